"""One problem from start to result: analytic bounds, a first code, the search, and a proof if one is asked for."""

import copy
import platform
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import TypeVar

from fcspc_exact._bounds.listing import best_evidence, list_bounds
from fcspc_exact._constructions.start import starting_code
from fcspc_exact._encodings.size import graph_for_model
from fcspc_exact._options import Options
from fcspc_exact._problems.code import Code, Evidence
from fcspc_exact._problems.function_matrices import on_all_messages
from fcspc_exact._problems.matrix import matrix_problem
from fcspc_exact._problems.problem import Problem
from fcspc_exact._problems.redundancy import FunctionProblem
from fcspc_exact._results.proof_folder import draft_path, write_proof_folder
from fcspc_exact._results.record import AllKRecord, Record, Run
from fcspc_exact._results.result import Result
from fcspc_exact._search.running.engine import Interval, squeeze
from fcspc_exact._version import VERSION

R = TypeVar("R", Record, AllKRecord)

_SEARCH_SHARE = 0.7  # of the time, when the rest is needed for a proof


@cache
def versions() -> dict[str, str]:
    libraries = {name: metadata.version(name) for name in ("numba", "numpy", "ortools", "python-sat")}
    return {"fcspc-exact": VERSION, "python": platform.python_version(), **libraries}


def signed(record: R, options: Options) -> R:
    """With how it was computed."""
    run = Run(options.method, options.seed, options.time_limit, round(time.monotonic() - options.started, 3))
    return replace(record, run=run, versions=dict(versions()))


class Search:
    def __init__(self, problem: Problem, options: Options) -> None:
        self.problem, self.options = problem, options
        listed = list_bounds(problem)
        self.bounds, evidence = tuple(bound for bound, _ in listed), best_evidence(listed)
        self.interval = Interval(problem, starting_code(problem, evidence.level + 1))
        self.interval.offer_bound(evidence)

    def resume(self, code: Code, evidence: Evidence) -> None:
        self.interval.offer_code(code)
        self.interval.offer_bound(replace(evidence, proof=None))

    def settle(self, share: float, proofs: Path | None = None) -> None:
        """Search for this share of the time that is left."""
        deadline = self.options.deadline(share)
        self._narrow(self.options.deadline(share * _SEARCH_SHARE) if proofs else deadline)
        if proofs:
            self._certify(deadline, proofs)

    def _narrow(self, deadline: float) -> None:
        interval, options = self.interval, self.options
        if options.method != "auto" and interval.lower < interval.upper:
            graph_for_model(self.problem, interval.lower, clauses=options.method == "sat")
        with options.reporter(self.problem.symbol) as report:

            def tick() -> None:
                report(interval.lower, interval.upper)

            squeeze(interval, options.method, deadline, options.seed, options.lanes, tick, without=options.without)
            tick()

    def _certify(self, deadline: float, proofs: Path) -> None:
        """Replace a solver's word by evidence that the checker can test, if some is found in time."""
        claimed, options = self.interval.evidence, self.options
        if not claimed.needs_search:
            return
        again = copy.copy(self.interval)
        again.evidence = replace(claimed, level=claimed.level - 1)
        with options.reporter(f"proof for {self.problem.symbol}") as report:

            def tick() -> None:
                report(self.interval.lower, self.interval.upper)

            squeeze(
                again,
                "certify",
                deadline,
                options.seed,
                1,
                tick,
                to_certify=replace(claimed, draft=str(draft_path(proofs))),
            )
        if again.lower >= self.interval.lower:
            self.interval.evidence = again.evidence

    def record(self) -> Record:
        return Record(self.problem, self.interval.code, self.interval.evidence, self.bounds)


@contextmanager
def keeping_best(finish: Callable[[], object]) -> Iterator[None]:
    """On Ctrl-C, hang the result so far on the exception as `result`."""
    try:
        yield
    except KeyboardInterrupt as interrupt:
        vars(interrupt)["result"] = finish()
        raise


def solve(
    problem: Problem, options: Options, proofs: Path | None = None, resume: Record | None = None, sandwich: bool = False
) -> Result:
    """With `sandwich`, a function's D^(1) and D^(2) are solved too, within the same time limit."""
    sides = []
    if sandwich and isinstance(problem, FunctionProblem):
        sides = [Search(matrix_problem(on_all_messages(problem, which), problem.metric), options) for which in (1, 2)]
    search = Search(problem, options)
    if resume:
        search.resume(resume.code, resume.evidence)

    def finish() -> Result:
        spans = (sides[0].record().span, sides[1].record().span) if sides else None
        record = signed(replace(search.record(), sandwich=spans), options)
        return Result(write_proof_folder(proofs, record) if proofs else record, proofs)

    with keeping_best(finish):
        search.settle(0.5 if sides else 1, proofs)
        for side, share in zip(sides, (0.5, 1), strict=False):
            side.settle(share)
    return finish()
