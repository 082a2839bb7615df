"""One problem from start to result: analytic bounds, a first code, the search, and a proof if one is asked for."""

import platform
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from fcspc_exact._bounds.listing import best_evidence, list_bounds
from fcspc_exact._checker.rules.walk import TooManyStates
from fcspc_exact._claims.code import Code
from fcspc_exact._claims.evidence import Subgraph
from fcspc_exact._claims.interval import Interval
from fcspc_exact._claims.known import Known
from fcspc_exact._constructions.start import starting_code
from fcspc_exact._encodings.size import model_for
from fcspc_exact._errors import InputError, UpdatedError
from fcspc_exact._interrupts import uninterrupted
from fcspc_exact._options import Options
from fcspc_exact._problems.functions.matrices import on_all_messages
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.matrix import matrix_problem
from fcspc_exact._problems.problem import GraphProblem, Problem
from fcspc_exact._problems.question import Span
from fcspc_exact._results.describe import outlook
from fcspc_exact._results.proof_folder import draft_path, write_proof_folder
from fcspc_exact._results.record import AllKRecord, Record, Run, Sandwich
from fcspc_exact._results.result import Result
from fcspc_exact._solving.checkpoint import Checkpoint, opened
from fcspc_exact._version import VERSION

if TYPE_CHECKING:
    from fcspc_exact._running.cluster import Cluster

R = TypeVar("R", Record, AllKRecord)
T = TypeVar("T")

_SEARCH_SHARE = 0.7  # of the time, when the rest is needed for a proof


@cache
def versions() -> dict[str, str]:
    from importlib import metadata

    libraries = {name: metadata.version(name) for name in ("numba", "numpy", "ortools", "python-sat")}
    return {"fcspc-exact": VERSION, "python": platform.python_version(), **libraries}


def signed(record: R, options: Options) -> R:
    """With how it was computed, and its label."""
    run = Run(options.method, options.seed, options.time_limit, round(time.monotonic() - options.started, 3))
    return replace(record, run=run, versions=dict(versions()), label=options.label)


class Resources(NamedTuple):
    """What all the searches of one call share."""

    checkpoint: Checkpoint | None = None
    cluster: "Cluster[int] | None" = None


@contextmanager
def resources_for(problem: Problem, options: Options) -> Iterator[Resources]:
    with opened(options.checkpoint, problem) as checkpoint:
        if not options.scheduler:
            yield Resources(checkpoint)
            return
        from fcspc_exact._running.cluster import Cluster  # asyncio is slow to load

        with Cluster[int](options.scheduler, options.warn) as cluster:
            yield Resources(checkpoint, cluster)


def narrow_if_open(
    interval: Interval,
    options: Options,
    deadline: float,
    tick: Callable[[], None],
    cluster: "Cluster[int] | None" = None,
    to_certify: Subgraph | None = None,
) -> None:
    """The engine is loaded only if there is something for it to do."""
    if interval.is_open and time.monotonic() < deadline:
        from fcspc_exact._running.engine import narrow

        narrow(interval, options, deadline, tick, cluster, to_certify)


def _without_a_search(problem: Problem) -> Record:
    listed = list_bounds(problem)
    evidence = best_evidence(problem, listed)
    code = starting_code(problem, problem.question.worse(evidence.value))
    return Record(problem, code, evidence, tuple(one.bound for one in listed))


class Search:
    def __init__(
        self,
        problem: Problem,
        options: Options,
        resources: Resources | None = None,
        wanted: Span | None = None,
        first: Record | None = None,
        checked: Code | None = None,
    ) -> None:
        """`first` stands for the analytic bounds and the first code, if the caller has them already.

        `checked` is a code that the checker has passed. It is the start, unless the first code is better and there
        is time to check it.
        """
        self.problem, self.options = problem, options
        self.checkpoint, self.cluster = resources or Resources()
        first = first or _without_a_search(problem)
        self.bounds = first.bounds
        known = Known(problem, checked or first.code, first.evidence.without_proof())
        if not options.is_overdue:
            known = known.with_claim(first.code)
        try:
            self.interval = Interval(known, wanted, checked)
        except TooManyStates as reason:
            raise InputError(f"{problem.symbol} is out of reach: {reason}; lower t, or take shorter windows") from None
        if self.checkpoint:
            self.checkpoint.restore(self.interval)

    def resume(self, known: Known) -> None:
        for claim in (known.code, known.evidence.without_proof(), known.progress):
            self.interval.offer(claim)

    def work(self, share: float, proofs: Path | None = None) -> None:
        """Search for this share of the time that is left."""
        deadline = self.options.deadline(share)
        if self.options.method != "auto" and self.interval.is_open:
            self.interval.set_progress(None)
            self._require_a_model()
        if proofs and isinstance(self.problem, GraphProblem):  # a DRAT proof is of one graph
            self._narrow(self.interval, self.options.deadline(share * _SEARCH_SHARE))
            self._certify(proofs, deadline)
        else:
            self._narrow(self.interval, deadline)

    def _require_a_model(self) -> None:
        """Refuses a problem whose smallest undecided instance is already too large for one solver."""
        undecided = self.interval.known.undecided
        model_for(self.problem, min(undecided.easiest, undecided.hardest), as_cnf=self.options.method == "sat")

    def _certify(self, proofs: Path, deadline: float) -> None:
        """Replace a solver's word by a count or a proof, by deciding its one length again."""
        claimed = self.interval.known.evidence
        if not isinstance(claimed, Subgraph) or claimed.through:  # that is about another graph than the problem's
            return
        again = self.interval.reopened()
        self._narrow(again, deadline, replace(claimed, draft=str(draft_path(proofs))))
        self.interval.offer(again.known.code)  # a better one would cross the claim, which must not go unseen
        if claimed.value not in again.known.undecided:
            self.interval.known = replace(self.interval.known, evidence=again.known.evidence)

    def _narrow(self, interval: Interval, deadline: float, to_certify: Subgraph | None = None) -> None:
        own = self.interval
        with self.options.reporter(("proof for " if to_certify else "") + self.problem.symbol) as report:

            def tick() -> None:
                versions()  # slow the first time, and best paid for while the workers start
                if self.checkpoint:
                    self.checkpoint.keep(own.known)
                progress = own.known.progress
                remark = f"; {outlook(self.problem, progress)}" if progress else ""
                report(own.lower, own.upper, remark)

            try:
                narrow_if_open(interval, self.options, deadline, tick, None if to_certify else self.cluster, to_certify)
            finally:
                if self.checkpoint:
                    self.checkpoint.keep(own.known)
            tick()

    def record(self) -> Record:
        known = self.interval.known
        return Record(self.problem, known.code, known.evidence, self.bounds, progress=known.progress)


def keeping_best(work: Callable[[], None], finish: Callable[[], T]) -> T:
    """The result once the work is done. If it is cut short, the result so far hangs on the exception as `result`."""
    result = None
    try:
        work()
        with uninterrupted():  # it may be writing a proof
            result = finish()
    except (KeyboardInterrupt, UpdatedError) as interrupt:
        vars(interrupt)["result"] = result or finish()
        raise
    return result


def solve(
    problem: Problem,
    options: Options,
    proofs: Path | None = None,
    resume: Record | None = None,
    sandwich: bool = False,
    wanted: Span | None = None,
    first: Record | None = None,
) -> Result:
    """With `sandwich`, a function's D^(1) and D^(2) are solved too, within the same time limit.

    The search ends once the `wanted` values are decided, if any are named. `first` is as for `Search`.
    """

    def work() -> None:
        search.work(0.5 if sides else 1, proofs)
        for side, share in zip(sides, (0.5, 1), strict=False):
            side.work(share)

    def finish() -> Result:
        around = Sandwich.between(*(side.record() for side in sides)) if sides else None
        record = signed(replace(search.record(), sandwich=around), options)
        return Result(write_proof_folder(proofs, record) if proofs else record, proofs)

    with resources_for(problem, options) as resources:
        sides = []
        if sandwich and isinstance(problem, FunctionProblem):
            matrices = (matrix_problem(on_all_messages(problem, which), problem.space) for which in (1, 2))
            sides = [Search(matrix, options, resources) for matrix in matrices]
        search = Search(problem, options, resources, wanted, first)
        if resume:
            search.resume(resume)
        return keeping_best(work, finish)
