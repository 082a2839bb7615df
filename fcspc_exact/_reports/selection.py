"""Which results a table, a plot or a list of records holds."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from fcspc_exact._errors import InputError, brief, unknown
from fcspc_exact._limits import MAX_WEIGHT_K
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
_NO_LABELS = (None, "function", "<lambda>")  # the last is in files of earlier releases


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
        derived = [one.at(k) for one in records if isinstance(one, AllKRecord) for k in single_ks]
        ids = {one.problem.id for one in chosen}
        records = merged_records([*chosen, *(one for one in derived if one.problem.id not in ids)])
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
        name = key.replace("-", "_") if isinstance(key, str) else key
        if name not in (*_NUMBERS, *_TEXTS, "linear"):
            raise unknown("parameter to choose results by,", key, [*_NUMBERS, *_TEXTS, "linear"])
        conditions[name] = set(_values(name, given))
    return conditions


def _values(name: str, given: Any) -> list[Any]:
    if name in _NUMBERS:
        return numbers(name, given, "all" if name == "k" else None)
    several = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if name == "linear":
        spelt = {"true": True, "false": False}
        return [is_asked_for(spelt.get(one.lower(), one) if isinstance(one, str) else one) for one in several]
    if not all(isinstance(one, str) for one in several):
        raise InputError(f"{name} must be text, not {brief(given)}")
    if name == "metric":
        return [space_named(metric).name for names in several for metric in split_names(names)]
    return several


def _with_distinct_names(records: list[AnyRecord]) -> list[AnyRecord]:
    """Functions with neither a name nor a label are numbered as they come, if two have messages of one kind."""
    labelled = {one.problem.id for one in records if one.label not in _NO_LABELS}
    unnamed = {
        one: problem
        for one in records
        if isinstance(problem := one.problem.unrestricted, FunctionProblem)
        and not problem.function.name
        and one.problem.id not in labelled
    }
    kinds_of_message = {problem.function_id: (problem.k, problem.space.q) for problem in unnamed.values()}
    are_several = len(set(kinds_of_message.values())) < len(kinds_of_message)
    taken = {one.label for one in records}
    free = (name for number in range(1, 2 * len(records) + 1) if (name := f"function {number}") not in taken)
    names = dict(zip(kinds_of_message, free, strict=False))

    def renamed(record: AnyRecord) -> AnyRecord:
        if record in unnamed and are_several:
            return replace(record, label=names[unnamed[record].function_id])
        return replace(record, label="function") if record.label == "<lambda>" else record

    return list(map(renamed, records))
