"""Which curves a plot has, and which of them share a panel."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from fcspc_exact._errors import InputError, printable
from fcspc_exact._options import one_of
from fcspc_exact._reports.grids import LETTERS, PARAMETERS, Row, grids
from fcspc_exact._reports.records import rows_of, with_the_same_columns
from fcspc_exact._results.record import AllKRecord, AnyRecord

_BEYOND = 3  # so many further k of the last range are drawn


class Curve(NamedTuple):
    parts: tuple[str, ...]  # of its name: its subject, its space and its parameters
    along: str  # the parameter on the horizontal axis
    rows: list[Row]


class Panel(NamedTuple):
    curves: list[Curve]

    @property
    def shared(self) -> list[str]:
        return [part for part in self.curves[0].parts if all(part in curve.parts for curve in self.curves)]

    @property
    def title(self) -> str:
        """What is fixed along the curves has a line of its own."""
        *first, last = self.shared or [""]
        return f"{', '.join(first)}\n{last}" if first and " = " in last else ", ".join(self.shared)

    def name_of(self, curve: Curve) -> str:
        return ", ".join(part for part in curve.parts if part not in self.shared)


def points(records: list[AnyRecord]) -> list[Row]:
    """A result for every k gives one for each k, with the bounds there."""
    last = max((one.ranges[-1].k_from for one in records if isinstance(one, AllKRecord)), default=0) + _BEYOND
    rows: list[Row] = []
    for record in records:
        if isinstance(record, AllKRecord):
            rows += [row | {"kind": "all-k"} for k in range(2, last + 1) for row in rows_of(record.at(k))]
        else:
            rows += rows_of(record)
    return with_the_same_columns(rows)


def curves_of(rows: list[Row]) -> Iterator[Curve]:
    for grid in grids(rows):
        if grid.axes is None:
            members = sorted(grid.rows, key=lambda row: (row["lower"], row["upper"], row["gilbert_varshamov"] or 0))
            yield Curve(grid.parts, "place", [row | {"place": place} for place, row in enumerate(members, 1)])
            continue
        along, fixed = grid.axes
        if len({row[along] for row in grid.rows}) == 1:
            along, fixed = fixed, along
        for value in sorted({row[fixed] for row in grid.rows}):
            members = sorted((row for row in grid.rows if row[fixed] == value), key=lambda row: row[along])
            yield Curve((*grid.parts, f"{LETTERS[fixed]} = {value}"), along, members)


def panels_of(curves: list[Curve], overlay: str | None) -> list[Panel]:
    """Curves share a panel if they differ in the parameter `overlay` alone."""
    if overlay is None:
        return [Panel([curve]) for curve in curves]
    name = one_of("parameter to overlay,", overlay, PARAMETERS)
    aliases = next((same for same in ({"function", "matrix"}, {"t", "distance"}) if name in same), {name})
    groups = defaultdict(list)
    for curve in curves:
        row, varying = curve.rows[0], aliases | {curve.along} | ({"t", "distance"} if curve.along == "t" else set())
        others = () if curve.along == "place" else tuple(row.get(one) for one in PARAMETERS if one not in varying)
        space = tuple(row[one] for one in ("metric", "alphabet") if one not in varying)
        groups[row["kind"], curve.along, space, others].append(curve)
    return [Panel(members) for members in groups.values()]


def one_panel(curves: list[Curve]) -> Panel:
    """For a caller's axes."""
    for curve in curves:
        if curve.along != curves[0].along or value_name(curve) != value_name(curves[0]):
            names = " and ".join(printable(curve.parts[0]) for curve in (curves[0], curve))
            raise InputError(f"{names} need different axes; choose the results for one with where")
    return Panel(curves)


def value_name(curve: Curve) -> str:
    names = {"matrix": "length", "uniform": "length", "largest-code": "words", "best-distance": "distance"}
    return names.get(curve.rows[0]["kind"], "redundancy")
