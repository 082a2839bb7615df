"""Hands the cases of the current refutation to workers and to a cluster, and takes in what they report."""

import time
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING

from fcspc_exact._errors import SearchError
from fcspc_exact._problems.progress import Progress
from fcspc_exact._search.cases import Report
from fcspc_exact._search.refuters import splitting
from fcspc_exact._search.refuters.splitting import Assignment
from fcspc_exact._search.running.interval import Interval
from fcspc_exact._search.running.ledger import Ledger
from fcspc_exact._search.running.remote import Failure

if TYPE_CHECKING:
    from fcspc_exact._search.running.cluster import Cluster

_LOCAL_SECONDS, _REMOTE_SECONDS, _HUNGRY_SECONDS = 0.5, 2.0, 0.05  # of work between two reports
_PROBES = 3000
_WITHIN_REACH = 20  # times the time that is left; estimates can be that far out
_MOST_FAILURES = 20  # in a row
_PATIENCE = 15.0  # seconds with no report from a cluster; its first task may have to compile


class Dispatcher:
    """`horizon` gives the seconds for which each core may yet work, in this run or a later one.

    Whenever the cluster cannot work, its cases are taken back and solved on this machine.
    """

    def __init__(
        self,
        interval: Interval,
        lanes: int,
        cluster: "Cluster[int] | None",
        horizon: Callable[[], float],
        warn: Callable[[str], object] = warnings.warn,
    ) -> None:
        self.interval, self.lanes, self.cluster, self.horizon, self.warn = interval, lanes, cluster, horizon, warn
        self.ledger = Ledger(interval.progress) if interval.progress else None
        self.holding: dict[int, int] = {}  # each lane's ticket
        self.failures, self.patience = 0, _PATIENCE
        self.heard_at = self.left_alone_until = time.monotonic()

    @property
    def is_busy(self) -> bool:
        return bool(self.ledger and self.ledger.is_workable)

    @property
    def has_cluster(self) -> bool:
        return self.cluster is not None and not self.cluster.is_lost and self.failures < _MOST_FAILURES

    def offer(self, progress: Progress) -> None:
        if progress.level == self.interval.working_lower and not self.interval.progress:
            self._begin(progress)

    def _begin(self, progress: Progress) -> None:
        self.interval.progress, self.ledger, self.holding = progress, Ledger(progress), {}

    def lose(self, lane: int) -> None:
        if self.ledger and lane in self.holding:
            self.ledger.take_back(self.holding.pop(lane))

    def recall(self) -> None:
        """Take back all that the cluster holds."""
        for ticket in self.cluster.cancel() if self.cluster else ():
            if self.ledger:
                self.ledger.take_back(ticket)

    def settle(self, ticket: int, report: Report) -> None:
        self.holding = {lane: held for lane, held in self.holding.items() if held != ticket}
        if report.code:
            self.interval.offer_code(self.interval.problem.fitted(report.code))
        if not self.ledger or not (progress := self.interval.progress):
            return
        if report.foreign and ticket in self.ledger.lent:
            self.warn("the saved cases are from a version that splits the search differently, and are done again")
            self._begin(Progress(progress.technique, progress.level, progress.hint))
            return
        self.ledger.settle(ticket, report)
        self.interval.progress = self.ledger.progress
        if self.ledger.is_complete:
            self.interval.offer_bound(splitting.evidence(self.ledger.progress))

    def hand_out(self, free_lanes: list[int], send: Callable[[int, Assignment], None]) -> None:
        remote = 0
        if self.cluster:
            self._take_in(self.cluster)
            remote = self._remote_threads(self.cluster)
        if not remote:
            self.recall()
        if not self.interval.progress:  # its level has been settled
            self.ledger, self.holding = None, {}
        if not self.ledger:
            return
        # With a cluster at work, this machine is left to look for codes.
        for lane in (lane for lane in free_lanes if lane not in self.holding and not remote):
            if assignment := self._assign(self.ledger, self.lanes, _LOCAL_SECONDS):
                self.holding[lane] = assignment.ticket
                send(lane, assignment)

        while self.cluster and len(self.cluster.running) < remote + remote // 4:
            if not (assignment := self._assign(self.ledger, remote, _REMOTE_SECONDS)):
                break
            self.cluster.submit(assignment.ticket, splitting.work_to_the_end, self.interval.problem, assignment)

    def _take_in(self, cluster: "Cluster[int]") -> None:
        for ticket, outcome in cluster.finished():
            self.heard_at = time.monotonic()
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

    def _remote_threads(self, cluster: "Cluster[int]") -> int:
        """How many are to be given cases now."""
        now = time.monotonic()
        if cluster.is_lost:
            cluster.warn_once(f"lost the scheduler at {cluster.address}; the search goes on here")
        if cluster.has_only_strangers:
            cluster.warn_once(cluster.naming_strangers())
        if not cluster.running:
            self.heard_at = now
        elif now - self.heard_at > self.patience:  # the scheduler or a worker has stalled, or is slower than we thought
            cluster.warn_once(f"the cluster at {cluster.address} does not answer; its cases are solved here meanwhile")
            self.patience *= 2
            self.left_alone_until = now + self.patience
        return cluster.threads if self.has_cluster and now >= self.left_alone_until else 0

    def _assign(self, ledger: Ledger, workers: int, seconds: float) -> Assignment | None:
        if not (lent := ledger.lend(2 * workers if workers > 1 else 1)):
            return None
        progress = ledger.progress
        # While others may be waiting, or there is no estimate yet, reports come soon.
        if (workers > 1 and len(ledger.waiting) + len(ledger.lent) <= workers) or not progress.probes:
            seconds = _HUNGRY_SECONDS
        hopeless = (progress.seconds_left or 0) > _WITHIN_REACH * workers * self.horizon()
        probing = seconds / 20 if progress.probes < _PROBES else 0
        fraction = 0.1 if hopeless else 0.85
        return Assignment(
            lent[0], progress.technique, progress.level, progress.hint, lent[1], seconds * fraction, probing, fraction
        )
