"""Results as flat records, which tables, plots and pandas all read."""

from collections.abc import Iterator, Sequence
from typing import Any

from fcspc_exact._bounds.bound import Bound, kind_of, substitution_in
from fcspc_exact._bounds.titles import Kind
from fcspc_exact._problems.question import Span
from fcspc_exact._results.merge import Source, gather
from fcspc_exact._results.record import AllKRecord, AnyRecord, Record
from fcspc_exact._results.sharing import shared

# Columns that appear only if some problem needs them.
USUAL = {"alphabet": 2, "data_distance": 0, "length": None, "linear": False, "griesmer": None}
USUAL |= {"plotkin_substitution": None, "gilbert_varshamov_substitution": None}


def records(source: Source, *, timings: bool = False) -> list[dict[str, Any]]:
    """One flat dict for each problem, or for each range of k in a result for every k. Pass it to pandas.DataFrame.

    `source` is a sweep file, a result, or a list of either. Results narrow each other's intervals where that is sound.
    """
    rows = []
    for record in shared(gather(source)):
        seconds = {"seconds": record.run.seconds if record.run else None} if timings else {}
        rows += [row | seconds for row in _rows(record)]
    usual = {name: value for name, value in USUAL.items() if any(name in row for row in rows)}
    return [row | {name: row.get(name, value) for name, value in usual.items()} for row in rows]


def _rows(record: AnyRecord) -> Iterator[dict[str, Any]]:
    problem = record.problem
    if isinstance(record, AllKRecord):
        parts = [
            ({"kind": "all-k", "k": one.k_from, "k_to": one.k_to}, Span(one.lower, one.upper)) for one in record.ranges
        ]
    else:
        parts = [({}, record.span)]
    bounds = record.bounds if isinstance(record, Record) else ()
    refuting, building = problem.question.side_of_the_evidence, problem.question.side_of_the_code
    columns = {"plotkin": _best(bounds, refuting, Kind.PLOTKIN)}
    if problem.is_linear:
        columns["griesmer"] = _best(bounds, refuting, Kind.GRIESMER)
    columns["gilbert_varshamov"] = _best(bounds, building, Kind.GILBERT_VARSHAMOV)
    columns["construction"] = _best(bounds, building, Kind.CONSTRUCTION)
    substitutions = {f"{name}_substitution": substitution_in(bound) for name, bound in columns.items() if bound}
    columns |= {"best_lower_bound": _best(bounds, "lower"), "best_upper_bound": _best(bounds, "upper")}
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


def _best(bounds: Sequence[Bound], side: str, kind: Kind | None = None) -> Bound | None:
    """Of one kind, or of all."""
    chosen = [bound for bound in bounds if bound.side == side and kind in (None, kind_of(bound))]
    best = max if side == "lower" else min
    return best(chosen, key=lambda bound: bound.value, default=None)
