"""Which results share a grid or a curve, and where each stands in it.

Two parameters of a problem give its place. Results share a grid if they agree in all the others, which its title names.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from fcspc_exact._errors import InputError, printable
from fcspc_exact._options import one_of
from fcspc_exact._reports.records import USUAL
from fcspc_exact._spaces.metrics import space_named

Row = dict[str, Any]

LETTERS = {"alphabet": "q", "length": "n", "k": "k", "t": "t", "size": "M", "distance": "d", "data_distance": "data d"}
PARAMETERS = ("function", "matrix", *LETTERS, "metric", "linear")  # as a sweep names them

# For each kind of problem: its two usual axes, and then its other parameters.
_PARAMETERS_OF = {
    "function": ("k", "t", "distance", "data_distance", "function", "metric", "alphabet", "linear"),
    "all-k": ("k", "t", "distance", "function", "metric", "alphabet"),
    "uniform": ("size", "distance", "metric", "alphabet", "linear"),
    "largest-code": ("length", "distance", "metric", "alphabet", "linear"),
    "best-distance": ("length", "size", "metric", "alphabet", "linear"),
    "matrix": ("matrix", "metric", "alphabet"),
}
_ONE_PARAMETER = {"t", "distance"}  # for a function, these say the same in two ways
_UNLESS_GIVEN = {name: USUAL[name] for name in ("alphabet", "data_distance", "linear")}


class Axes(NamedTuple):
    down: str
    across: str


class Grid(NamedTuple):
    parts: tuple[str, ...]  # of its title
    axes: Axes | None  # None for a list of matrices
    rows: list[Row]


def grids(rows: list[Row], down: str | None = None, across: str | None = None) -> Iterator[Grid]:
    """An axis that is not chosen, or that a kind of problem does not have, is a usual one for that kind."""
    down, across = _checked(down, rows), _checked(across, rows)
    if down and across and _is_same(down, across):
        raise InputError(f"the rows and the columns must be different parameters, not {down} and {across}")
    groups: dict[tuple[str, Axes | None, tuple[Any, ...]], list[Row]] = defaultdict(list)
    for row in map(_with_every_parameter, rows):
        axes = _axes(row["kind"], down, across)
        shared = tuple(row[name] for name in _in_the_title(row["kind"], axes) if name != "t")
        groups[row["kind"], axes, shared].append(row)
    for (kind, axes, _), members in groups.items():
        has_t = all(row["t"] is not None for row in members)
        if axes and "t" in axes and not has_t:
            if "t" in (down, across):
                raise InputError("some results have a distance that gives no t, so put distance on that axis")
            axes = Axes(*("distance" if name == "t" else name for name in axes))
        needless = "distance" if has_t else "t"
        named = [name for name in _in_the_title(kind, axes) if name != needless]
        for copy, part in enumerate(_one_a_cell(members, axes), 1):
            yield Grid(_title(part[0], named, copy), axes, part)


def _checked(axis: str | None, rows: list[Row]) -> str | None:
    if axis is None:
        return None
    name = one_of("parameter for an axis,", axis, PARAMETERS)
    kinds = {row["kind"] for row in rows} - {"all-k"}
    if not kinds:
        raise InputError("results for every k are listed by their ranges of k, and take no choice of axes")
    possible = [one for one in PARAMETERS if any(one in _PARAMETERS_OF[kind] for kind in kinds)]
    if name not in possible:
        raise InputError(f"{axis} cannot be an axis for these results: choose from {', '.join(possible)}")
    return name


def _is_same(first: str, second: str) -> bool:
    return first == second or {first, second} == _ONE_PARAMETER


def _with_every_parameter(row: Row) -> Row:
    distance = row["distance"] if row["t"] is None else 2 * row["t"] + 1
    return _UNLESS_GIVEN | row | {"function": row["name"], "matrix": row["name"], "distance": distance}


def _axes(kind: str, down: str | None, across: str | None) -> Axes | None:
    own = _PARAMETERS_OF[kind]
    down, across = (name if name in own and kind != "all-k" else None for name in (down, across))
    if kind == "matrix" and not down and not across:
        return None
    first, second = own[:2]
    down = down or (second if across and _is_same(first, across) else first)
    across = across or (first if _is_same(second, down) else second)
    return Axes(down, across)


def _in_the_title(kind: str, axes: Axes | None) -> list[str]:
    on_an_axis = axes or ("matrix",)
    return [name for name in _PARAMETERS_OF[kind] if not any(_is_same(name, axis) for axis in on_an_axis)]


def _one_a_cell(rows: list[Row], axes: Axes | None) -> list[list[Row]]:
    """Two functions may have one name. The second then goes into a second grid."""
    parts: dict[int, dict[object, Row]] = defaultdict(dict)
    for row in rows:
        place = (row[axes.down], row[axes.across]) if axes else row["id"]
        copy = 0
        while place in parts[copy]:
            copy += 1
        parts[copy][place] = row
    return [list(part.values()) for part in parts.values()]


def _title(row: Row, named: list[str], copy: int) -> tuple[str, ...]:
    subject = row["name"]
    if row["kind"] == "matrix" and "matrix" not in named:
        subject = "matrices"
    elif row["kind"] == "function" and "function" not in named:
        subject = "redundancy"
    if "linear" in named and row["linear"]:
        subject = f"linear {subject}"
    if copy > 1:
        subject += f" ({copy})"
    if row["kind"] == "all-k":
        subject += " for every k"
    return printable(subject), *_space_in_words(row, named), *_numbers_in_words(row, named)


def _space_in_words(row: Row, named: list[str]) -> Iterator[str]:
    space = space_named(row["metric"], row["alphabet"])
    if "metric" in named:
        yield str(space) if "alphabet" in named else space.title
    elif "alphabet" in named:
        yield f"q = {space.q}"


def _numbers_in_words(row: Row, named: list[str]) -> Iterator[str]:
    for name in ("length", "k", "size", "distance", "t"):
        if name in named:
            yield f"{LETTERS[name]} = {row[name]}"
    if "data_distance" in named and row["data_distance"]:
        yield f"data distance {row['data_distance']}"
