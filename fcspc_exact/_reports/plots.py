"""Exact values between their bounds."""

import io
import numbers
import textwrap
from collections.abc import Iterable, Sequence
from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np

from fcspc_exact._errors import InputError, brief, import_extra, unknown
from fcspc_exact._files import PathLike, as_path, check_output, write_file
from fcspc_exact._reports.curves import Curve, Panel, curves_of, one_panel, panels_of, points, value_name
from fcspc_exact._reports.grids import Row
from fcspc_exact._reports.records import chosen_bounds, name_with_substitutions
from fcspc_exact._reports.selection import Where, nothing_in, selected
from fcspc_exact._results.merge import Source

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Without dates and versions, the same results give the same file.
_METADATA = {"png": {"Software": None}, "svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}}
_AXES = {
    "k": "message length $k$",
    "t": "errors $t$",
    "length": "length $n$",
    "size": "words $M$",
    "distance": "distance $d$",
    "place": "matrix, by value",
}
# Colours that stay apart for colour-blind readers, and marks that do so in grey.
_BOUND_STYLES = {
    "gilbert_varshamov": ("v--", "#D55E00"),
    "plotkin": ("^:", "#0072B2"),
    "griesmer": ("s:", "#009E73"),
    "construction": ("x--", "#CC79A7"),
    "best_lower_bound": ("+-.", "#56B4E9"),
    "best_upper_bound": ("1-.", "#E69F00"),
}
_MARKS, _COLOURS = "os^DvPX", ("black", "#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00")  # 42 pairs in turn
_MOST_PANELS, _MOST_INCHES = 60, 60
_LETTERS_AN_INCH = 16  # of a title

Legend = dict[str, Any]


def plot(
    source: Source,
    out: PathLike | None = None,
    *,
    where: Where = None,
    bounds: Iterable[str] | None = None,
    overlay: str | None = None,
    size: tuple[float, float] | None = None,
    ax: "Axes | None" = None,
) -> "Figure":
    """Draw a sweep file, a result or a list of either, and return the matplotlib figure.

    Args:
        out: A file to save it in, as PNG, SVG or PDF by its ending.
        where: Chooses the results, as in {"t": 3, "k": range(2, 13)}.
        bounds: The columns of `records` to draw beside the values. Curves that share a panel have none unless asked.
        overlay: A parameter whose values share a panel, such as "function" or "t".
        size: The width and the height in inches.
        ax: Your own axes, in your own style. All the results are drawn on them.
    """
    format = None if out is None else as_path(out).suffix.lower().lstrip(".")
    if format is not None and format not in _METADATA:
        raise unknown("file ending for a plot,", format, _METADATA)
    import_extra("matplotlib", "plot")
    _check_the_canvas(size, ax)
    if out is not None:
        check_output(out)
    chosen, rows = chosen_bounds(bounds), points(selected(source, where))
    if not rows:
        raise nothing_in("plot", where)
    curves = list(curves_of(rows))
    if ax is None:
        figure = _new_figure(panels_of(curves, overlay), chosen, rows, size)
    else:
        figure = _on_the_callers_axes(ax, curves, chosen)
    if out is not None and format is not None:
        image = io.BytesIO()
        figure.savefig(image, format=format, dpi=200, metadata=_METADATA[format])
        write_file(out, image.getvalue())
    return figure


def _check_the_canvas(size: Any, ax: Any) -> None:
    from matplotlib.axes import Axes

    if not isinstance(ax, Axes | None):
        raise InputError(f"ax is one pair of matplotlib axes, not {brief(ax)}")
    if size is None:
        return
    if ax is not None:
        raise InputError("your own axes have their size already, so give either size or ax")
    is_a_pair = isinstance(size, Sequence) and len(size) == 2 and all(isinstance(side, numbers.Real) for side in size)
    if not is_a_pair or not all(1 <= side <= _MOST_INCHES for side in size):
        raise InputError(f"size is a width and a height, each from 1 to {_MOST_INCHES} inches, not {brief(size)}")


def _new_figure(
    panels: list[Panel], bounds: list[str] | None, rows: list[Row], size: tuple[float, float] | None
) -> "Figure":
    from matplotlib import rc_context

    from fcspc_exact._reports.figure import STYLE, StyledFigure

    if len(panels) > _MOST_PANELS:
        raise InputError(f"the results make {len(panels)} panels, but a plot takes {_MOST_PANELS}; choose with where")
    columns = 2 if len(panels) == 4 else min(len(panels), 3)
    lines = -(-len(panels) // columns)
    width, height = size or (max(2.4 * columns, 4.4), 2.1 * lines + 0.5)
    with rc_context(STYLE):
        figure, legend, styles = StyledFigure(figsize=(width, height), layout="constrained"), Legend(), _styles(panels)
        for number, panel in enumerate(panels, 1):
            legend |= _draw(figure.add_subplot(lines, columns, number), panel, bounds, rows, styles, width / columns)
        across = _columns_of_the_legend(list(legend), width)
        _as_text(figure.legend(legend.values(), legend, loc="outside lower center", ncols=across, frameon=False))
    return figure


def _columns_of_the_legend(names: list[str], inches: float) -> int:
    """The most that fit. Matplotlib fills them one after another, and a mark takes about nine letters."""

    def letters(columns: int) -> int:
        return sum(max(map(len, column)) + 9 for column in np.array_split(names, columns))

    fitting = (columns for columns in range(1, len(names) + 1) if letters(columns) <= 1.1 * inches * _LETTERS_AN_INCH)
    return max(fitting, default=1)


def _on_the_callers_axes(axes: Any, curves: list[Curve], bounds: list[str] | None) -> "Figure":
    """What an earlier call drew there is drawn again with the new curves, so that all are told apart."""
    earlier, drawn = vars(axes).get("_fcspc_drawing", ([], []))
    if not all(artist.axes is axes for artist in drawn if hasattr(artist, "axes")):  # they have been cleared since
        earlier, drawn = [], []
    panel = one_panel(list({curve.parts: curve for curve in (*earlier, *curves)}.values()))
    for artist in drawn:
        if artist in axes.containers:
            axes.containers.remove(artist)
        else:
            artist.remove()
    figure: Figure = axes.figure.figure  # the first may be a part of a figure
    legend = {label: handle for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)}  # the caller's
    before = {*axes.lines, *axes.collections, *axes.containers}
    rows = [row for curve in panel.curves for row in curve.rows]
    legend |= _draw(axes, panel, bounds, rows, _styles([panel]), 0.7 * axes.bbox.width / figure.dpi)
    drawn = [artist for artist in (*axes.lines, *axes.collections, *axes.containers) if artist not in before]
    vars(axes)["_fcspc_drawing"] = panel.curves, drawn
    _as_text(axes.legend(legend.values(), legend, fontsize="small"))
    return figure


def _as_text(legend: Any) -> None:
    """Users' labels are no mathematics."""
    for text in legend.get_texts():
        text.set_parse_math(False)


def _styles(panels: list[Panel]) -> dict[str, tuple[str, str]]:
    """A curve that has one name in several panels looks the same in all."""
    names = dict.fromkeys(panel.name_of(curve) for panel in panels for curve in panel.curves if len(panel.curves) > 1)
    return {"": (_MARKS[0], _COLOURS[0])} | dict(zip(names, zip(cycle(_MARKS), cycle(_COLOURS)), strict=False))


def _wrapped(title: str, inches: float) -> str:
    """No line ends within an equation such as q = 6."""
    bound = "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}"
    lines = title.replace(" = ", bound).splitlines()
    return "\n".join(textwrap.fill(line, max(int((inches - 0.3) * _LETTERS_AN_INCH), 12)) for line in lines).replace(
        bound, " = "
    )


def _draw(
    axes: Any,
    panel: Panel,
    bounds: list[str] | None,
    rows: list[Row],
    styles: dict[str, tuple[str, str]],
    inches: float,
) -> Legend:
    """`rows` are those of all panels, which share one legend."""
    legend, first, is_alone = Legend(), panel.curves[0], len(panel.curves) == 1
    for place, curve in enumerate(panel.curves):
        name, (mark, colour) = panel.name_of(curve), styles[panel.name_of(curve)]
        if is_alone and bounds is None:
            legend |= _draw_the_usual_bounds(axes, curve, rows)
        else:
            legend |= _draw_bounds(axes, curve, bounds or [], rows, None if is_alone else colour)
        # Equal values would hide each other, so later marks are larger and hollow.
        size = (3.2 if len(curve.rows) < 20 else 2) * (1 + 0.55 * min(place, 3))
        style = {"color": colour, "markersize": size, "markerfacecolor": "none" if place else colour}
        legend |= _draw_the_values(axes, curve, name, mark, style | {"markeredgewidth": 0.7})
    axes.set_title(_wrapped(panel.title, inches), parse_math=False)
    axes.set(xlabel=_AXES[first.along], ylabel=value_name(first))
    if first.rows[0]["kind"] == "largest-code":
        axes.set_yscale("log", base=first.rows[0]["alphabet"])
        axes.yaxis.set_major_formatter("{x:.7g}")
        axes.minorticks_off()
    _tick_whole_numbers(axes)
    return legend


def _tick_whole_numbers(axes: Any) -> None:
    from matplotlib.ticker import MaxNLocator

    for axis in (axes.xaxis, axes.yaxis):
        if isinstance(axis.get_major_locator(), MaxNLocator):
            axis.get_major_locator().set_params(integer=True, min_n_ticks=1)


def _column(rows: list[Row], key: str) -> list[float]:
    return [float("nan") if row.get(key) is None else float(row[key]) for row in rows]


def _draw_the_usual_bounds(axes: Any, curve: Curve, rows: list[Row]) -> Legend:
    band = (_column(curve.rows, key) for key in (curve.along, "best_lower_bound", "best_upper_bound"))
    name = "left open by the analytic bounds"
    legend = {name: axes.fill_between(*band, color="0.88", linewidth=0, label=name)}
    return legend | _draw_bounds(axes, curve, ["gilbert_varshamov", "plotkin", "griesmer"], rows, None)


def _draw_bounds(axes: Any, curve: Curve, bounds: list[str], rows: list[Row], colour: str | None) -> Legend:
    """In their own colours, or in that of their curve."""
    legend, alike = Legend(), [row for row in rows if bool(row.get("linear")) == curve.rows[0]["linear"]]
    for key in bounds:
        if any(row.get(key) is not None for row in curve.rows):
            marks, own_colour = _BOUND_STYLES[key]
            name = name_with_substitutions(key, alike)
            along, values = _column(curve.rows, curve.along), _column(curve.rows, key)
            style = {"color": colour or own_colour, "linewidth": 1, "markersize": 2.5}
            (legend[name],) = axes.plot(along, values, marks, label=name, **style)
    return legend


def _draw_the_values(axes: Any, curve: Curve, name: str, mark: str, style: dict[str, Any]) -> Legend:
    legend, last = Legend(), curve.rows[-1]
    if exact := [row for row in curve.rows if row["value"] is not None]:
        along, label = _column(exact, curve.along), name or "exact value"
        (legend[label],) = axes.plot(along, _column(exact, "value"), mark, label=label, **style)
    if bounded := [row for row in curve.rows if row["value"] is None]:
        widths = [[0] * len(bounded), [float(row["upper"] - row["lower"]) for row in bounded]]
        label = f"{name}, interval" if name and not exact else "interval"
        bars = {"fmt": "none", "color": style["color"], "elinewidth": 0.8, "capsize": 1.5, "label": label}
        legend[label] = axes.errorbar(_column(bounded, curve.along), _column(bounded, "lower"), widths, **bars)
    if last["kind"] == "all-k":
        label, onward = "and so on, for every larger k", [last["k"] + 0.3, last["k"] + 1.2]
        for end in {last["lower"], last["upper"]}:
            arrow = {"color": style["color"], "linewidth": 0.8, "markersize": 3, "markevery": [1], "label": label}
            (legend[label],) = axes.plot(onward, [end, end], ">-", **arrow)
    return legend
