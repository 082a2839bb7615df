"""Every k at once: a periodic rule, a lower bound that survives lengthening, and the small k one by one."""

from bisect import bisect_left
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from fcspc_exact._bounds.listing import analytic_bounds
from fcspc_exact._checker.codes import check_code
from fcspc_exact._checker.definition import Definition, Fault
from fcspc_exact._claims.code import Code
from fcspc_exact._claims.evidence import Evidence
from fcspc_exact._errors import InputError, brief
from fcspc_exact._limits import whole
from fcspc_exact._options import Options
from fcspc_exact._problems.functions.function import FunctionLike, make_function
from fcspc_exact._problems.functions.redundancy import (
    FunctionProblem,
    function_problem,
    require_limits_of_long_messages,
)
from fcspc_exact._results.proof_folder import write_proof_folder
from fcspc_exact._results.record import AllKRecord, Record
from fcspc_exact._results.result import AllKResult
from fcspc_exact._solving.solve import Resources, Search, keeping_best, resources_for, signed
from fcspc_exact._spaces.space import WordSpace

_MOST_STEP = 32
_LAST_SINGLE_K = 12  # how far single k are tried where the rule leaves an interval


def long_problem(
    function: FunctionLike,
    t: int | None,
    space: WordSpace,
    distance: int | None = None,
    data_distance: int | None = None,
) -> FunctionProblem:
    """The problem at a k so large that the messages which matter share a long run of zeros."""
    if not space.counts_windows:
        raise InputError(f"every k at once is only for metrics that count windows, not for {space.name}; give one k")
    period = make_function(function, 2).period if isinstance(function, str) else None
    if period is None:
        raise InputError(
            "every k at once takes pair-weight, hamming-weight, their distributions or parity, "
            f"not {brief(function) if isinstance(function, str) else 'a function of your own'}"
        )
    whole("for every k at once, T", period, 1, _MOST_STEP)
    short = function_problem(function, 2, t, space, distance, data_distance)
    if space.q > 2:
        raise InputError(f"every k at once is only for binary messages, not for {space.q} symbols; give one k")
    if short.data_distance:
        raise InputError("every k at once takes no data distance; give one k")
    require_limits_of_long_messages(short, "for every k at once", is_given_t=t is not None)
    return replace(_at(short, 3 * period + 4 * (short.distance // 2) + 32), all_k=True)


def _at(problem: FunctionProblem, k: int) -> FunctionProblem:
    return replace(problem, function=make_function(problem.function.name, k), all_k=False)


@lru_cache(maxsize=1)
def _holds_from(problem: FunctionProblem, code: Code) -> int:
    """The least k from which the rule holds. Short messages can differ in ways that long ones cannot."""

    def holds(k: int) -> bool:
        try:
            check_code(Definition({**problem.to_record(), "k": k}), code.to_record(problem), every_larger_k=True)
        except Fault:
            return False
        return True

    return 2 if holds(2) else bisect_left(range(problem.distance + problem.space.b), True, 3, key=holds)


def _shortened(problem: FunctionProblem, evidence: Evidence, code: Code) -> tuple[int, Evidence]:
    """The least k at which both sides stand, found by deleting shared zeros that no window needs."""
    least = max(_holds_from(problem, code), problem.space.b + 1)
    run = problem.zero_run
    if evidence.vertices is None:
        return least, evidence
    columns = ["".join(bits) for bits in zip(*problem.vertex_names(evidence.vertices), strict=True)]

    def zeros_at(count: int) -> int:
        return "".join("1" if "1" in column else "0" for column in columns).find("0" * count)

    while len(columns) > least and (position := zeros_at(run + 1)) >= 0:
        del columns[position]
    vertices = tuple(int("".join(bits), 2) for bits in zip(*columns, strict=True))
    return len(columns), replace(evidence, vertices=vertices, lengthen_at=zeros_at(run))


def solve_all_k(
    problem: FunctionProblem, options: Options, proofs: Path | None = None, resume: AllKRecord | None = None
) -> AllKResult:
    if options.method != "auto":
        raise InputError(f'every k at once has no complete model for the method "{options.method}"; use "auto"')
    with resources_for(problem, options) as resources:
        return _solve(problem, options, proofs, resume, resources)


def _solve(
    problem: FunctionProblem,
    options: Options,
    proofs: Path | None,
    resume: AllKRecord | None,
    resources: Resources,
) -> AllKResult:
    tail = Search(problem, options, resources)
    singles: dict[int, Search] = {}

    def single(k: int) -> Search:
        if k not in singles:
            singles[k] = Search(_at(problem, k), options, resources)
        return singles[k]

    def finish() -> AllKResult:
        first, evidence = _shortened(problem, tail.interval.known.evidence, tail.interval.known.code)
        shortest = _at(problem, first)
        results = tuple(single(k).record() for k in sorted({*range(2, first), *singles}))
        bounds = analytic_bounds(shortest)
        record = signed(AllKRecord(results, Record(shortest, tail.interval.known.code, evidence, bounds)), options)
        return AllKResult(write_proof_folder(proofs, record) if proofs else record, proofs)

    def work() -> None:
        tail.work(0.5, proofs)
        first = _shortened(problem, tail.interval.known.evidence, tail.interval.known.code)[0]
        for k in range(2, first):
            single(k).work(1 / min(first - k + 1, 4), proofs)
        for k in range(first, _LAST_SINGLE_K + 1 if tail.interval.lower < tail.interval.upper else 0):
            single(k).work(0.8, proofs)
            if single(k).interval.lower < single(k).interval.upper:
                break

    if resume:
        tail.resume(resume.tail_at(problem.k))
        for part in resume.results:
            single(part.problem.k).resume(part)
    return keeping_best(work, finish)
