"""Result tables: a grid of values, or one row a problem beside the bounds."""

from collections.abc import Iterable

from fcspc_exact._errors import InputError, printable, unknown
from fcspc_exact._problems.question import Span
from fcspc_exact._reports.grids import LETTERS, Grid, Row, grids
from fcspc_exact._reports.latex import latex
from fcspc_exact._reports.markup import Table, comma_separated, markdown
from fcspc_exact._reports.records import USUAL, chosen_bounds, name_of_bound, name_with_substitutions, records
from fcspc_exact._reports.selection import Where, nothing_in
from fcspc_exact._results.describe import gap, k_range
from fcspc_exact._results.merge import Source

_WRITERS = {"markdown": markdown, "csv": comma_separated, "latex": latex}
_USUAL_BOUNDS = ("plotkin", "griesmer", "gilbert_varshamov", "construction")


def table(
    source: Source,
    *,
    format: str = "markdown",
    layout: str = "grid",
    rows: str | None = None,
    columns: str | None = None,
    timings: bool = False,
    where: Where = None,
    bounds: Iterable[str] | None = None,
) -> str:
    """The text of a "markdown", "csv" or "latex" table of a sweep file, a result, or a list of either.

    The layout "grid" is k by t or M by d, unless `rows` or `columns` names another parameter of a sweep, such as
    "alphabet" or "data_distance". The layout "rows" sets each value beside its bounds and their gaps.
    An interval reads 10..11, or [10, 11] in LaTeX.

    `where` chooses the results, as in {"k": 8}. `bounds` names the columns of `records` that stand beside the value.
    """
    if format not in _WRITERS:
        raise unknown("table format", format, _WRITERS)
    if layout not in ("grid", "rows"):
        raise unknown("layout", layout, ("grid", "rows"))
    if layout == "rows" and (rows, columns) != (None, None):
        raise InputError("only the layout grid takes a choice of rows or columns")
    results, chosen = records(source, timings=timings, where=where), chosen_bounds(bounds)
    if not results:
        raise nothing_in("put in a table", where)
    if layout == "rows":
        tables = [_listing("", results, chosen)]
    else:
        tables = [_grid_table(grid, chosen) for grid in grids(results, rows, columns)]
    labels = frozenset(spelling for row in results for spelling in (row["name"], printable(row["name"])))
    return _WRITERS[format]([one._replace(labels=labels) for one in tables])


def _value(row: Row) -> str:
    return str(Span(row["lower"], row["upper"]))


def _k(row: Row) -> str:
    return k_range(row["k"], row["k_to"]) if row["kind"] == "all-k" else str(row["k"] or "")


def _timed(text: str, row: Row) -> str:
    return f"{text} ({row['seconds']} s)" if "seconds" in row else text


def _in_their_order(bounds: list[str], kind: str) -> list[str]:
    """The bounds from below, the value, and the bounds from above."""
    is_a_length = kind not in ("largest-code", "best-distance")
    below = ("best_lower_bound", *(_USUAL_BOUNDS[:2] if is_a_length else _USUAL_BOUNDS[2:]))
    return [*(name for name in bounds if name in below), "value", *(name for name in bounds if name not in below)]


def _cell(row: Row, shown: list[str]) -> str:
    parts = (_value(row) if name == "value" else row.get(name) for name in shown)
    return _timed(" / ".join("-" if part is None else str(part) for part in parts), row)


def _grid_table(grid: Grid, bounds: list[str] | None) -> Table:
    title, axes, rows = ", ".join(grid.parts), grid.axes, grid.rows
    if axes is None:
        return _listing(title, rows, bounds)
    down, across = axes
    if rows[0]["kind"] == "all-k":
        return _ranges_of_k(title, across, rows)
    shown = _in_their_order(bounds or [], rows[0]["kind"])
    if bounds:
        title += ": " + " / ".join(name if name == "value" else name_with_substitutions(name, rows) for name in shown)
    cells = {(row[down], row[across]): _cell(row, shown) for row in rows}
    firsts, seconds = (sorted({row[axis] for row in rows}) for axis in axes)
    body = [[_label(down, first), *(cells.get((first, second), "") for second in seconds)] for first in firsts]
    corner = "codes" if down == "linear" else LETTERS.get(down, down)
    header = [corner, *(_heading(across, second) for second in seconds)]
    return Table(title, header, body, needs_its_title=bool(bounds) or any(row["linear"] for row in rows))


def _label(parameter: str, value: object) -> str:
    if parameter == "linear":
        return "linear" if value else "unrestricted"
    return str(value)


def _heading(parameter: str, value: object) -> str:
    return f"{LETTERS[parameter]} = {value}" if parameter in LETTERS else _label(parameter, value)


def _ranges_of_k(title: str, demand: str, rows: list[Row]) -> Table:
    """`demand` is t or the distance. Each of its values gets a line."""
    body = []
    for value in dict.fromkeys(row[demand] for row in rows):
        ranges = [row for row in rows if row[demand] == value]
        text = "; ".join(f"{_value(row)} for {_k(row)}" for row in ranges)
        body.append([str(value), _timed(text, ranges[0])])
    return Table(title, [LETTERS[demand], "redundancy"], body)


def _listing(title: str, rows: list[Row], chosen: list[str] | None) -> Table:
    axes = [axis for axis in LETTERS if any(row.get(axis) not in (None, USUAL.get(axis)) for row in rows)]
    header = ["problem", "metric", *(LETTERS[axis] for axis in axes), "value"]
    if chosen is None:
        chosen = [key for key in _USUAL_BOUNDS if key in rows[0]]
    bounds = {key: name_of_bound(key, rows) for key in chosen}
    header += [heading for name in bounds.values() for heading in (name, "gap")] + ["seconds"] * ("seconds" in rows[0])
    substituted = {f"{key}_substitution": name for key, name in bounds.items()}
    has_substitutions = any(row.get(key) for row in rows for key in substituted)
    if has_substitutions:
        header.append("substituted")
    body = []
    for row in rows:
        place = (_k(row) if axis == "k" else "" if row[axis] is None else str(row[axis]) for axis in axes)
        cells = [f"linear {row['name']}" if row.get("linear") else row["name"], row["metric"], *place, _value(row)]
        for bound in map(row.get, bounds):
            cells += ["", ""] if bound is None else [str(bound), str(gap(bound, Span(row["lower"], row["upper"])))]
        cells += [str(row.get("seconds"))] * ("seconds" in row)
        if has_substitutions:
            cells.append("; ".join(f"{name} {row[key]}" for key, name in substituted.items() if row.get(key)))
        body.append(cells)
    return Table(title, header, body, keys=2 + len(axes))
