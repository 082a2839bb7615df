"""Hands the cases of the current split search to workers and to a cluster, and takes in what they report."""

import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING

from fcspc_exact._claims.interval import Interval
from fcspc_exact._claims.progress import Progress
from fcspc_exact._errors import SearchError
from fcspc_exact._running.ledger import Ledger
from fcspc_exact._running.remote import Failure
from fcspc_exact._search import splitting
from fcspc_exact._search.cases import CaseReport
from fcspc_exact._search.messages import Assignment

if TYPE_CHECKING:
    from fcspc_exact._running.cluster import Cluster

_LOCAL_SECONDS, _REMOTE_SECONDS, _HUNGRY_SECONDS = 0.5, 2.0, 0.05  # of work between two reports
_PROBES, _PROBING_SHARE = 3000, 1 / 20  # random paths for the estimate, and the part of the work that goes to them
_WITHIN_REACH = 20  # times the time that is left; estimates can be that far out
_IN_REACH_FRACTION, _HOPELESS_FRACTION = 0.85, 0.1  # of a worker's time; the other techniques get the rest
_MOST_FAILURES = 20  # in a row


class Dispatcher:
    """`horizon` gives the seconds for which each core may yet work, in this run or a later one.

    Whenever the cluster cannot work, its cases are taken back and solved on this machine.
    """

    def __init__(
        self,
        interval: Interval,
        workers: int,
        cluster: "Cluster[int] | None",
        horizon: Callable[[], float],
        warn: Callable[[str], object] = warnings.warn,
    ) -> None:
        self.interval, self.workers, self.cluster, self.horizon, self.warn = interval, workers, cluster, horizon, warn
        if interval.known.progress and interval.known.progress.technique not in splitting.TREES:
            interval.set_progress(None)  # it was saved by another version
        self.ledger = Ledger(interval.known.progress) if interval.known.progress else None
        self.holding: dict[int, int] = {}  # the ticket of each worker that has cases
        self.probing_debt = 0.0  # seconds beyond their share; a random path cannot be cut short
        self.failures = 0

    @property
    def has_cases(self) -> bool:
        return bool(self.ledger and self.ledger.is_workable)

    @property
    def has_cluster(self) -> bool:
        return self.cluster is not None and not self.cluster.is_lost and self.failures < _MOST_FAILURES

    def offer(self, progress: Progress) -> None:
        to_decide = self.interval.to_decide
        if to_decide and progress.value == to_decide.hardest and not self.interval.known.progress:
            self._begin(progress)

    def _begin(self, progress: Progress) -> None:
        self.interval.set_progress(progress)
        self.ledger, self.holding, self.probing_debt = Ledger(progress), {}, 0.0

    def lose(self, worker: int) -> None:
        if self.ledger and worker in self.holding:
            self.ledger.take_back(self.holding.pop(worker))

    def recall(self) -> None:
        """Take back all that the cluster holds."""
        tickets = self.cluster.cancel() if self.cluster else []
        if self.ledger:
            for ticket in tickets:
                self.ledger.take_back(ticket)

    def settle(self, ticket: int, report: CaseReport) -> None:
        self.holding = {worker: held for worker, held in self.holding.items() if held != ticket}
        if report.code:  # these searches' codes are small, so checking one cannot overrun the time limit
            self.interval.offer(report.code.fitted(self.interval.problem))
        if not self.ledger or not (progress := self.interval.known.progress):
            return
        if report.foreign and ticket in self.ledger.lent:  # their checksum does not match the worker's tree
            self.warn("the saved cases are from a version that splits the search differently, and are done again")
            self._begin(Progress(progress.technique, progress.value, progress.hint))
            return
        self.ledger.settle(ticket, report)
        self.probing_debt += report.probing_seconds - _PROBING_SHARE * report.seconds
        if self.ledger.is_complete:  # progress with no case left is never kept, as no report could then complete it
            self.interval.offer(splitting.TREES[progress.technique].evidence(progress.value, progress.hint))
        else:
            self.interval.set_progress(self.ledger.progress)

    def hand_out(self, present: list[int], send: Callable[[int, Assignment], None]) -> None:
        """With a cluster at work, it gets all cases, and this machine's workers are left to look for codes."""
        threads = 0
        if self.cluster:
            self._take_in(self.cluster)
            self.cluster.review()
            threads = self.cluster.threads if self.has_cluster else 0
        if not threads:
            self.recall()
        if not self.interval.known.progress:  # its value has been decided
            self.ledger, self.holding = None, {}
        if self.ledger and self.cluster and threads:
            self._to_the_cluster(self.ledger, self.cluster, threads)
        elif self.ledger:
            self._to_the_workers(self.ledger, present, send)

    def _to_the_workers(self, ledger: Ledger, present: list[int], send: Callable[[int, Assignment], None]) -> None:
        for worker in present:
            if worker not in self.holding and (assignment := self._assign(ledger, self.workers, _LOCAL_SECONDS)):
                self.holding[worker] = assignment.ticket
                send(worker, assignment)

    def _to_the_cluster(self, ledger: Ledger, cluster: "Cluster[int]", threads: int) -> None:
        in_flight = threads + threads // 4  # some wait there, so that no thread waits for us
        while len(cluster.running) < in_flight and (assignment := self._assign(ledger, threads, _REMOTE_SECONDS)):
            cluster.submit(assignment.ticket, splitting.work_to_the_end, self.interval.problem, assignment)

    def _take_in(self, cluster: "Cluster[int]") -> None:
        for ticket, outcome in cluster.finished():
            if not isinstance(outcome, Failure):
                self.failures = 0
                self.settle(ticket, outcome)
                continue
            if outcome.is_ours:
                raise SearchError(f"a search technique failed on the cluster:\n{outcome.cause}")
            if self.ledger:
                self.ledger.take_back(ticket)
            self.failures += 1
            if self.failures == 1:
                self.warn(f"some cases are handed out again: {outcome.cause}")
            elif self.failures == _MOST_FAILURES:
                self.warn(f"cases keep failing on the cluster, so they are now solved here: {outcome.cause}")

    def _assign(self, ledger: Ledger, workers: int, seconds: float) -> Assignment | None:
        lent = ledger.lend(2 * workers if workers > 1 else 1)  # a bundle in reserve for each, if there are several
        if lent is None:
            return None
        (ticket, cases), progress = lent, ledger.progress
        others_may_wait = workers > 1 and len(ledger.waiting) + len(ledger.lent) <= workers
        if others_may_wait or not progress.probes:  # an early report gives them cases, and gives a first estimate
            seconds = _HUNGRY_SECONDS
        hopeless = (progress.seconds_left or 0) > _WITHIN_REACH * workers * self.horizon()
        fraction = _HOPELESS_FRACTION if hopeless else _IN_REACH_FRACTION
        may_probe = not progress.probes or (progress.probes < _PROBES and self.probing_debt <= 0)
        probing = seconds * _PROBING_SHARE if may_probe else 0
        return Assignment(
            ticket, progress.technique, progress.value, progress.hint, cases, seconds * fraction, probing, fraction
        )
