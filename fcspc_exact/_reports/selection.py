"""Which results a table, a plot or a list of records holds."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import chain, count, islice
from typing import Any

from fcspc_exact._errors import InputError, brief
from fcspc_exact._limits import MAX_WEIGHT_K
from fcspc_exact._options import one_of, one_or_several
from fcspc_exact._problems.functions.every_k import at_length
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.linear import is_asked_for
from fcspc_exact._results.merge import Source, merged_records, records_in
from fcspc_exact._results.record import AllKRecord, AnyRecord
from fcspc_exact._results.sharing import shared
from fcspc_exact._spaces.metrics import space_named, split_names
from fcspc_exact._sweeps.grid import numbers

Where = Mapping[str, Any] | None

_NUMBERS = ("k", "t", "size", "distance", "length", "alphabet", "data_distance")
_TEXTS = ("function", "matrix", "name", "metric", "kind", "status")


def selected(source: Source, where: Where) -> list[AnyRecord]:
    """Merged, and bettered by all the others, chosen or not. A result for every k stands in for a k that is missing."""
    wanted = _conditions(where)
    ks = wanted.pop("k", None)
    statuses = wanted.pop("status", None)
    records = shared(merged_records(_with_distinct_names(records_in(source))))
    records = [one for one in records if all(_parameters(one).get(name) in wanted[name] for name in wanted)]
    if ks is not None:
        chosen = [one for one in records if _parameters(one).get("k") in ks]
        single_ks = sorted(k for k in ks - {"all"} if 2 <= k <= MAX_WEIGHT_K)
        ids = {one.problem.id for one in chosen}
        for_every_k = [one for one in records if isinstance(one, AllKRecord)]
        derived = [one.at(k) for one in for_every_k for k in single_ks if at_length(one.problem, k).id not in ids]
        records = merged_records([*chosen, *derived])
    return [one for one in records if statuses is None or one.status in statuses]


def nothing_in(what: str, where: Where) -> InputError:
    return InputError(f"no result meets where = {brief(where)}" if where else f"there are no results to {what}")


def _parameters(record: AnyRecord) -> dict[str, Any]:
    """As `where` names them."""
    problem, own = record.problem, record.problem.unrestricted
    found = {"linear": False, **problem.parameters(record.label)}
    found |= {"metric": problem.space.name, "alphabet": problem.space.q}
    if isinstance(own, FunctionProblem):
        found |= {"function": found["name"], "distance": own.distance, "data_distance": own.data_distance}
    else:
        found["matrix"] = record.label or found["name"]
    return found | ({"k": "all", "kind": "all-k"} if problem.all_k else {})


def _conditions(where: Where) -> dict[str, set[Any]]:
    if not isinstance(where, Mapping | None):
        raise InputError(f"where is a dict such as {{'t': 3, 'k': range(2, 13)}}, not {brief(where)}")
    conditions = {}
    for key, given in (where or {}).items():
        name = one_of("parameter to choose results by,", key, (*_NUMBERS, *_TEXTS, "linear"))
        conditions[name] = set(_values(name, given))
    return conditions


def _values(name: str, given: Any) -> list[Any]:
    if name in _NUMBERS:
        return numbers(name, given, "all" if name == "k" else None)
    several = one_or_several(given)
    if name == "linear":
        spelt = {"true": True, "false": False}
        return [is_asked_for(spelt.get(one.lower(), one) if isinstance(one, str) else one) for one in several]
    if not all(isinstance(one, str) for one in several):
        raise InputError(f"{name} must be text, not {brief(given)}")
    if name == "metric":
        return [space_named(metric).name for names in several for metric in split_names(names)]
    return several


def _with_distinct_names(records: list[AnyRecord]) -> list[AnyRecord]:
    """Different functions that have one label, or none, are numbered as they come. Older files have "<lambda>"."""
    labels = {one.problem.id: "function" if one.label == "<lambda>" else one.label for one in records if one.label}
    with_label: dict[str, dict[str, FunctionProblem]] = defaultdict(dict)
    for record in records:
        problem, label = record.problem.unrestricted, labels.get(record.problem.id)
        if isinstance(problem, FunctionProblem) and not problem.function.name:
            with_label[label or "function"][record.problem.id] = problem
    for label, problems in with_label.items():
        number_of = _numbers_of(problems.values())
        if max(number_of.values()) > 1:
            names = (f"{label} {n}" if label == "function" else f"{label} ({n})" for n in count(1))
            free = list(islice((name for name in names if name not in with_label), max(number_of.values())))
            labels |= {id: free[number_of[problem.function_id] - 1] for id, problem in problems.items()}
    named = ((one, labels.get(one.problem.id)) for one in records)
    return [one if label == one.label else replace(one, label=label) for one, label in named]


def _numbers_of(problems: Iterable[FunctionProblem]) -> dict[str, int]:
    """By their ids. If every k has equally many functions, the n-th of each are one; otherwise none are."""
    by_messages: dict[tuple[int, int], dict[str, None]] = defaultdict(dict)
    for problem in problems:
        by_messages[problem.k, problem.space.q][problem.function_id] = None
    groups = [list(ids) for ids in by_messages.values()]
    if len(set(map(len, groups))) > 1:
        groups = [list(chain(*groups))]
    return {id: number for group in groups for number, id in enumerate(group, 1)}
