"""Results as flat records, which tables, plots and pandas all read."""

from collections.abc import Iterable, Iterator
from typing import Any

from fcspc_exact._bounds.bound import best_bound, substitution_in
from fcspc_exact._bounds.titles import Kind
from fcspc_exact._options import one_of, one_or_several
from fcspc_exact._problems.question import Span
from fcspc_exact._reports.selection import Where, selected
from fcspc_exact._results.merge import Source
from fcspc_exact._results.record import AllKRecord, AnyRecord, Record

# Columns that appear only if some problem needs them.
USUAL = {"alphabet": 2, "data_distance": 0, "length": None, "linear": False, "griesmer": None}
USUAL |= {"plotkin_substitution": None, "gilbert_varshamov_substitution": None}
# The columns that hold bounds, with their headings.
BOUNDS = {
    "plotkin": "Plotkin",
    "griesmer": "Griesmer",
    "gilbert_varshamov": "Gilbert-Varshamov",
    "construction": "construction",
    "best_lower_bound": "best lower bound",
    "best_upper_bound": "best upper bound",
}


def records(source: Source, *, timings: bool = False, where: Where = None) -> list[dict[str, Any]]:
    """One flat dict for each problem, or for each range of k in a result for every k. Pass it to pandas.DataFrame.

    `source` is a sweep file, a result, or a list of either. Results narrow each other's intervals where that is sound.
    `where` chooses among them, as in {"t": 3, "k": range(2, 13)}.
    """
    rows = []
    for record in selected(source, where):
        seconds = {"seconds": record.run.seconds if record.run else None} if timings else {}
        rows += [row | seconds for row in rows_of(record)]
    return with_the_same_columns(rows)


def with_the_same_columns(rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    usual = {name: value for name, value in USUAL.items() if any(name in row for row in rows)}
    return [row | {name: row.get(name, value) for name, value in usual.items()} for row in rows]


def chosen_bounds(bounds: Iterable[str] | None) -> list[str] | None:
    """Of a user's, the names of their columns."""
    if bounds is None:
        return None
    return list(dict.fromkeys(one_of("bound", name, BOUNDS) for name in one_or_several(bounds)))


def name_of_bound(column: str, rows: list[dict[str, Any]]) -> str:
    is_varshamovs = column == "gilbert_varshamov" and all(row.get("linear") for row in rows)
    return "Varshamov" if is_varshamovs else BOUNDS[column]


def name_with_substitutions(column: str, rows: list[dict[str, Any]]) -> str:
    """For a legend or a title, which must not pass a substituted bound off as the paper's."""
    name, substitutions = name_of_bound(column, rows), {row.get(f"{column}_substitution") for row in rows}
    how = " or ".join(sorted(filter(None, substitutions)))
    if not how:
        return name
    return f"{name}, in part {how}" if None in substitutions else f"{name} {how}"


def rows_of(record: AnyRecord) -> Iterator[dict[str, Any]]:
    problem = record.problem
    if isinstance(record, AllKRecord):
        parts = [
            ({"kind": "all-k", "k": one.k_from, "k_to": one.k_to}, Span(one.lower, one.upper)) for one in record.ranges
        ]
    else:
        parts = [({}, record.span)]
    bounds = record.bounds if isinstance(record, Record) else ()
    refuting, building = problem.question.side_of_the_evidence, problem.question.side_of_the_code
    columns = {"plotkin": best_bound(bounds, refuting, Kind.PLOTKIN)}
    if problem.is_linear:
        columns["griesmer"] = best_bound(bounds, refuting, Kind.GRIESMER)
    columns["gilbert_varshamov"] = best_bound(bounds, building, Kind.GILBERT_VARSHAMOV)
    columns["construction"] = best_bound(bounds, building, Kind.CONSTRUCTION)
    substitutions = {f"{name}_substitution": substitution_in(bound) for name, bound in columns.items() if bound}
    columns |= {"best_lower_bound": best_bound(bounds, "lower"), "best_upper_bound": best_bound(bounds, "upper")}
    for covered, (lower, upper) in parts:
        yield {
            "id": problem.id,
            **dict.fromkeys(("kind", "name", "metric", "k", "k_to", "t", "size", "distance")),
            **problem.parameters(record.label),
            **covered,
            **problem.space.to_record(),
            "status": "optimal" if lower == upper else "bounded",
            "value": upper if lower == upper else None,
            "lower": lower,
            "upper": upper,
            **{name: bound.value if bound else None for name, bound in columns.items()},
            **{name: how for name, how in substitutions.items() if how},
        }
