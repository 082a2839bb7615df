"""Every k at once: a periodic rule, a lower bound that survives lengthening, and the small k one by one."""

from bisect import bisect_left
from dataclasses import replace
from pathlib import Path

from fcspc_exact._bounds.listing import list_bounds
from fcspc_exact._checker.codes import check_code
from fcspc_exact._checker.definition import Definition, Fault
from fcspc_exact._errors import InputError, brief
from fcspc_exact._options import Options
from fcspc_exact._problems import limits
from fcspc_exact._problems.code import Code, Evidence
from fcspc_exact._problems.functions import FunctionLike, make_function
from fcspc_exact._problems.metric import window_size
from fcspc_exact._problems.redundancy import FunctionProblem, function_problem
from fcspc_exact._results.describe import Record
from fcspc_exact._results.proof_folder import write_proof_folder
from fcspc_exact._results.ranges import all_k_record, lengthened
from fcspc_exact._results.result import AllKResult
from fcspc_exact._solving.solve import Search, keeping_best, provenance, result_record

_MOST_STEP = 32
_LAST_SINGLE_K = 12  # how far single k are tried where the rule leaves an interval


def long_problem(function: FunctionLike, t: int, metric: str) -> FunctionProblem:
    """The problem at a k so large that the messages which matter share a long run of zeros."""
    period = make_function(function, 2).period if isinstance(function, str) else None
    if period is None:
        raise InputError(
            "every k at once takes pair-weight, hamming-weight, their distributions or parity, "
            f"not {brief(function) if isinstance(function, str) else 'a function of your own'}"
        )
    limits.whole("for every k at once, T", period, 1, _MOST_STEP)
    limits.whole("for every k at once, the metric's window", window_size(metric), 1, limits.MAX_LONG_WINDOW)
    t = limits.whole("for every k at once, t", t, 0, limits.MAX_LONG_T)
    return replace(function_problem(function, 3 * period + 4 * t + 32, t, metric), all_k=True)


def _at(problem: FunctionProblem, k: int) -> FunctionProblem:
    return FunctionProblem(make_function(problem.function.name, k), problem.t, problem.b)


def _holds_from(problem: FunctionProblem, code: Code) -> int:
    """The least k from which the rule holds. Short messages can differ in ways that long ones cannot."""

    def holds(k: int) -> bool:
        try:
            check_code(Definition({**problem.to_record(), "k": k}), code.to_record(problem), every_larger_k=True)
        except Fault:
            return False
        return True

    return 2 if holds(2) else bisect_left(range(problem.distance + problem.b), True, 3, key=holds)


def _shortened(problem: FunctionProblem, evidence: Evidence, code: Code) -> tuple[int, Evidence]:
    """The least k at which both sides stand, found by deleting shared zeros that no window needs."""
    least = max(_holds_from(problem, code), problem.b + 1)
    run = problem.zero_run
    if "vertices" not in evidence:
        return least, evidence
    columns = ["".join(bits) for bits in zip(*evidence["vertices"], strict=True)]

    def zeros_at(count: int) -> int:
        return "".join("1" if "1" in column else "0" for column in columns).find("0" * count)

    while len(columns) > least and (position := zeros_at(run + 1)) >= 0:
        del columns[position]
    vertices = ["".join(bits) for bits in zip(*columns, strict=True)]
    return len(columns), {**evidence, "vertices": vertices, "lengthen_at": zeros_at(run)}


def solve_all_k(
    problem: FunctionProblem, options: Options, proofs: Path | None = None, resume: Record | None = None
) -> AllKResult:
    if options.method != "auto":
        raise InputError(f'every k at once has no complete model for the method "{options.method}"; use "auto"')
    tail = Search(problem, options)
    singles: dict[int, Search] = {}

    def single(k: int) -> Search:
        if k not in singles:
            singles[k] = Search(_at(problem, k), options)
        return singles[k]

    def finish() -> AllKResult:
        first, evidence = _shortened(problem, tail.interval.evidence, tail.interval.code)
        shortest = _at(problem, first)
        results = [single(k).record() for k in sorted({*range(2, first), *singles})]
        record = all_k_record(
            results, result_record(shortest, list_bounds(shortest), dict(evidence), tail.interval.code)
        )
        record |= provenance(options)
        if proofs:
            write_proof_folder(proofs, record)
        return AllKResult(record, proofs)

    if resume:
        tail.resume(lengthened(resume["tail"], problem.k))
        for part in resume["results"]:
            single(part["problem"]["k"]).resume(part)
    with keeping_best(finish):
        tail.settle(0.5, proofs)
        first = _shortened(problem, tail.interval.evidence, tail.interval.code)[0]
        for k in range(2, first):
            single(k).settle(1 / min(first - k + 1, 4), proofs)
        for k in range(first, _LAST_SINGLE_K + 1 if tail.interval.lower < tail.interval.upper else 0):
            single(k).settle(0.8, proofs)
            if single(k).interval.lower < single(k).interval.upper:
                break
    return finish()
