"""Result tables: a grid of values, or one row a problem beside the bounds."""

from fcspc_exact._errors import InputError, unknown
from fcspc_exact._problems.question import Span
from fcspc_exact._reports.grids import LETTERS, Grid, Row, grids
from fcspc_exact._reports.markup import WRITERS, Table
from fcspc_exact._reports.records import USUAL, records
from fcspc_exact._results.describe import gap, k_range
from fcspc_exact._results.merge import Source

_BOUNDS = {
    "plotkin": "Plotkin",
    "griesmer": "Griesmer",
    "gilbert_varshamov": "Gilbert-Varshamov",
    "construction": "construction",
}


def table(
    source: Source,
    *,
    format: str = "markdown",
    layout: str = "grid",
    rows: str | None = None,
    columns: str | None = None,
    timings: bool = False,
) -> str:
    """The text of a "markdown", "csv" or "latex" table of a sweep file, a result, or a list of either.

    The layout "grid" is k by t or M by d, unless `rows` or `columns` names another parameter of a sweep, such as
    "alphabet" or "data_distance". The layout "rows" sets each value beside its bounds and their gaps.
    An interval reads 10..11, or [10, 11] in LaTeX.
    """
    if format not in WRITERS:
        raise unknown("table format", format, WRITERS)
    if layout not in ("grid", "rows"):
        raise unknown("layout", layout, ("grid", "rows"))
    if layout == "rows" and (rows, columns) != (None, None):
        raise InputError("only the layout grid takes a choice of rows or columns")
    results = records(source, timings=timings)
    if not results:
        raise InputError("there are no results to put in a table")
    if layout == "rows":
        return WRITERS[format]([_listing("", results)])
    return WRITERS[format]([_grid_table(grid) for grid in grids(results, rows, columns)])


def _value(row: Row) -> str:
    return str(Span(row["lower"], row["upper"]))


def _k(row: Row) -> str:
    return k_range(row["k"], row["k_to"]) if row["kind"] == "all-k" else str(row["k"] or "")


def _timed(text: str, row: Row) -> str:
    return f"{text} ({row['seconds']} s)" if "seconds" in row else text


def _grid_table(grid: Grid) -> Table:
    title, axes, rows = grid
    if axes is None:
        return _listing(title, rows)
    down, across = axes
    if rows[0]["kind"] == "all-k":
        return _ranges_of_k(title, across, rows)
    cells = {(row[down], row[across]): _timed(_value(row), row) for row in rows}
    firsts, seconds = (sorted({row[axis] for row in rows}) for axis in axes)
    body = [[_label(down, first), *(cells.get((first, second), "") for second in seconds)] for first in firsts]
    corner = "codes" if down == "linear" else LETTERS.get(down, down)
    header = [corner, *(_heading(across, second) for second in seconds)]
    return Table(title, header, body, needs_its_title=any(row["linear"] for row in rows))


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


def _listing(title: str, rows: list[Row]) -> Table:
    axes = [axis for axis in LETTERS if any(row.get(axis) not in (None, USUAL.get(axis)) for row in rows)]
    header = ["problem", "metric", *(LETTERS[axis] for axis in axes), "value"]
    bounds = {key: name for key, name in _BOUNDS.items() if key in rows[0]}
    if all(row.get("linear") for row in rows):
        bounds["gilbert_varshamov"] = "Varshamov"
    header += [heading for name in bounds.values() for heading in (name, "gap")] + ["seconds"] * ("seconds" in rows[0])
    substituted = {f"{key}_substitution": name for key, name in bounds.items()}
    has_substitutions = any(row.get(key) for row in rows for key in substituted)
    if has_substitutions:
        header.append("substituted")
    body = []
    for row in rows:
        place = (_k(row) if axis == "k" else "" if row[axis] is None else str(row[axis]) for axis in axes)
        cells = [f"linear {row['name']}" if row.get("linear") else row["name"], row["metric"], *place, _value(row)]
        for bound in (row[key] for key in bounds):
            cells += ["", ""] if bound is None else [str(bound), str(gap(bound, Span(row["lower"], row["upper"])))]
        cells += [str(row.get("seconds"))] * ("seconds" in row)
        if has_substitutions:
            cells.append("; ".join(f"{name} {row[key]}" for key, name in substituted.items() if row.get(key)))
        body.append(cells)
    return Table(title, header, body)
