"""Every k at once: a periodic rule, a lower bound that survives lengthening, and the small k one by one."""

from dataclasses import replace
from pathlib import Path

from fcspc_exact._bounds.listing import analytic_bounds
from fcspc_exact._claims.evidence import Evidence
from fcspc_exact._claims.known import Known
from fcspc_exact._claims.rule import holds_from
from fcspc_exact._errors import InputError
from fcspc_exact._options import Options
from fcspc_exact._problems.functions.every_k import at_length
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._results.proof_folder import write_proof_folder
from fcspc_exact._results.record import AllKRecord, Record
from fcspc_exact._results.result import AllKResult
from fcspc_exact._solving.solve import Resources, Search, keeping_best, resources_for, signed

_LAST_SINGLE_K = 12  # how far single k are tried where the rule leaves an interval


def _shortened(problem: FunctionProblem, known: Known) -> tuple[int, Evidence]:
    """The least k at which both sides stand, found by deleting shared zeros that no window needs."""
    least, evidence = max(holds_from(problem, known.code), problem.space.b + 1), known.evidence
    if evidence.vertices is None:
        return least, evidence
    k, messages = problem.without_spare_zeros(evidence.vertices, least)
    return k, replace(evidence, vertices=messages, lengthen_at=at_length(problem, k).lengthening_place(messages))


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
            rule = tail.interval.known.code
            holding = rule if k >= holds_from(problem, rule) else None
            singles[k] = Search(at_length(problem, k), options, resources, checked=holding)
        return singles[k]

    def finish() -> AllKResult:
        first, evidence = _shortened(problem, tail.interval.known)
        shortest = at_length(problem, first)
        results = tuple(single(k).record() for k in sorted({*range(2, first), *singles}))
        bounds = analytic_bounds(shortest)
        record = signed(AllKRecord(results, Record(shortest, tail.interval.known.code, evidence, bounds)), options)
        return AllKResult(write_proof_folder(proofs, record) if proofs else record, proofs)

    def work() -> None:
        tail.work(0.5, proofs)
        first = _shortened(problem, tail.interval.known)[0]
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
