"""Exact values between their bounds."""

import io
import textwrap
from collections.abc import Iterator
from typing import Any

from fcspc_exact._errors import InputError, import_extra, unknown
from fcspc_exact._files import PathLike, as_path, check_output, write_file
from fcspc_exact._reports.grids import Row, grids
from fcspc_exact._reports.records import records
from fcspc_exact._results.merge import Source

# Without dates and versions, the same results give the same file.
_METADATA = {"png": {"Software": None}, "svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}}
_STYLE = {
    "font.family": "serif",
    "font.size": 8,
    "axes.titlesize": 8,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "text.parse_math": False,  # titles hold users' labels
    "pdf.fonttype": 42,
    "svg.hashsalt": "fcspc",
}
_AXES = {
    "k": "message length k",
    "t": "errors t",
    "length": "length n",
    "size": "words M",
    "distance": "distance d",
    "place": "matrix, by value",
}
_VALUES = {"matrix": "length", "uniform": "length", "largest-code": "words", "best-distance": "distance"}
_MOST_PANELS, _TITLE_WIDTH = 60, 36


def plot(source: Source, out: PathLike) -> None:
    """Draw a sweep file, a result or a list of either, as PNG, SVG or PDF by the ending of `out`."""
    format = as_path(out).suffix.lower().lstrip(".")
    if format not in _METADATA:
        raise unknown("file ending for a plot,", format, _METADATA)
    matplotlib, figures = import_extra("matplotlib", "plot"), import_extra("matplotlib.figure", "plot")
    check_output(out)
    results = records(source)
    panels = list(_panels(results))
    if not 0 < len(panels) <= _MOST_PANELS:
        raise InputError(f"the results make {len(panels)} panels, but a plot takes from 1 to {_MOST_PANELS}")
    columns = 2 if len(panels) == 4 else min(len(panels), 3)
    lines = -(-len(panels) // columns)
    with matplotlib.rc_context(_STYLE):
        figure = figures.Figure(figsize=(max(2.4 * columns, 4.4), 2.1 * lines + 0.5), layout="constrained")
        legend: dict[str, Any] = {}
        for number, (title, axis, rows) in enumerate(panels, 1):
            axes = figure.add_subplot(lines, columns, number)
            _draw(axes, axis, rows, results)
            axes.set(title=_wrapped(title), xlabel=_AXES[axis], ylabel=_VALUES.get(rows[0]["kind"], "redundancy"))
            handles, labels = axes.get_legend_handles_labels()
            legend |= zip(labels, handles, strict=True)
        figure.legend(legend.values(), legend, loc="outside lower center", ncols=max(columns, 2), frameon=False)
        image = io.BytesIO()
        figure.savefig(image, format=format, dpi=200, metadata=_METADATA[format])
    write_file(out, image.getvalue())


def _wrapped(title: str) -> str:
    """No line ends within an equation such as q = 6."""
    bound = "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}"
    lines = title.replace(" = ", bound).splitlines()
    return "\n".join(textwrap.fill(line, _TITLE_WIDTH) for line in lines).replace(bound, " = ")


def _panels(rows: list[Row]) -> Iterator[tuple[str, str, list[Row]]]:
    for title, axes, members in grids(rows):
        if axes is None:
            members.sort(key=lambda row: (row["lower"], row["upper"], row["gilbert_varshamov"] or 0))
            yield title, "place", [row | {"place": place} for place, row in enumerate(members, 1)]
            continue
        along, fixed = axes
        if members[0]["kind"] == "all-k":
            last = max(row["k"] for row in members) + 3
            members = [row | {"k": k} for row in members for k in range(row["k"], (row["k_to"] or last) + 1)]
        if len({row[along] for row in members}) == 1:
            along, fixed = fixed, along
        for value in sorted({row[fixed] for row in members}):
            yield f"{title}\n{_AXES[fixed][-1]} = {value}", along, [row for row in members if row[fixed] == value]


def _legend(name: str, key: str, results: list[Row]) -> str:
    """Of a bound, with anything that was substituted in it."""
    substitutions = {row.get(f"{key}_substitution") for row in results}
    how = " or ".join(sorted(filter(None, substitutions)))
    if not how:
        return name
    return f"{name}, in part {how}" if None in substitutions else f"{name} {how}"


def _draw(axes: Any, along: str, rows: list[Row], results: list[Row]) -> None:
    """The `rows` are some of the `results`, whose panels share one legend."""

    def column(key: str, chosen: list[Row] = rows) -> list[Any]:
        return [None if row[key] is None else float(row[key]) for row in chosen]

    if None not in column("gilbert_varshamov"):
        band = column("best_lower_bound"), column("best_upper_bound")
        axes.fill_between(column(along), *band, color="0.88", linewidth=0, label="left open by the analytic bounds")
        line = {"linewidth": 1, "markersize": 2.5}
        name, marks = ("Varshamov", "d--") if rows[0].get("linear") else ("Gilbert-Varshamov", "v--")
        if not rows[0].get("linear"):
            name = _legend(name, "gilbert_varshamov", results)
        axes.plot(column(along), column("gilbert_varshamov"), marks, color="#D55E00", label=name, **line)
        name = _legend("Plotkin", "plotkin", results)
        axes.plot(column(along), column("plotkin"), "^:", color="#0072B2", label=name, **line)
        if rows[0].get("linear"):
            axes.plot(column(along), column("griesmer"), "s:", color="#009E73", label="Griesmer", **line)
    if exact := [row for row in rows if row["value"] is not None]:
        size = 3.2 if len(rows) < 20 else 2
        axes.plot(
            column(along, exact), column("value", exact), "o", color="black", markersize=size, label="exact value"
        )
    if bounded := [row for row in rows if row["value"] is None]:
        widths = [[0] * len(bounded), [float(row["upper"] - row["lower"]) for row in bounded]]
        style = {"fmt": "none", "color": "black", "elinewidth": 0.8, "capsize": 1.5}
        axes.errorbar(column(along, bounded), column("lower", bounded), widths, label="interval", **style)
    for axis in (axes.xaxis, axes.yaxis):
        axis.get_major_locator().set_params(integer=True, min_n_ticks=1)
    if rows[0]["kind"] == "largest-code":
        axes.set_yscale("log", base=rows[0].get("alphabet", 2))
        axes.yaxis.set_major_formatter("{x:.7g}")  # the usual labels are mathematics, which is switched off
        axes.minorticks_off()
