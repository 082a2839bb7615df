"""Hands the cases of the current refutation to workers and to a cluster, and takes in what they report."""

import warnings
from collections.abc import Callable

from fcspc_exact._problems.progress import Progress
from fcspc_exact._search.cases import Report
from fcspc_exact._search.refuters import splitting
from fcspc_exact._search.refuters.splitting import Assignment
from fcspc_exact._search.running.cluster import Cluster
from fcspc_exact._search.running.interval import Interval
from fcspc_exact._search.running.ledger import Ledger

_LOCAL_SECONDS, _REMOTE_SECONDS, _HUNGRY_SECONDS = 0.5, 2.0, 0.05  # of work between two reports
_PROBES = 3000
_WITHIN_REACH = 20  # times the time that is left; estimates can be that far out
_MOST_FAILURES = 20


class Dispatcher:
    """`horizon` gives the seconds for which each core may yet work, in this run or a later one."""

    def __init__(
        self, interval: Interval, lanes: int, cluster: Cluster[int] | None, horizon: Callable[[], float]
    ) -> None:
        self.interval, self.lanes, self.cluster, self.horizon = interval, lanes, cluster, horizon
        self.ledger = Ledger(interval.progress) if interval.progress else None
        self.holding: dict[int, int] = {}  # each lane's ticket
        self.failures = 0

    @property
    def is_busy(self) -> bool:
        return bool(self.ledger and self.ledger.is_workable)

    def offer(self, progress: Progress) -> None:
        if progress.level == self.interval.working_lower and not self.interval.progress:
            self.interval.progress, self.ledger, self.holding = progress, Ledger(progress), {}

    def lose(self, lane: int) -> None:
        if self.ledger and lane in self.holding:
            self.ledger.take_back(self.holding.pop(lane))

    def settle(self, ticket: int, report: Report) -> None:
        self.holding = {lane: held for lane, held in self.holding.items() if held != ticket}
        if report.code:
            self.interval.offer_code(self.interval.problem.fitted(report.code))
        if self.ledger and self.interval.progress:
            self.ledger.settle(ticket, report)
            self.interval.progress = self.ledger.progress
            if self.ledger.is_complete:
                self.interval.offer_bound(splitting.evidence(self.ledger.progress))

    def hand_out(self, free_lanes: list[int], send: Callable[[int, Assignment], None]) -> None:
        for ticket, report, failure in self.cluster.finished() if self.cluster else ():
            if not failure:
                self.settle(ticket, report)
            elif self.ledger:
                self.ledger.take_back(ticket)
                self.failures += 1
                if self.failures == _MOST_FAILURES:
                    warnings.warn(f"cases keep failing, so they are now solved here: {failure}", stacklevel=2)
        if not self.interval.progress:  # its level has been settled
            self.ledger, self.holding = None, {}
        if not self.ledger:
            return
        # With a cluster at work, this machine is left to look for codes.
        remote = self.cluster.threads if self.cluster and self.failures < _MOST_FAILURES else 0
        for lane in (lane for lane in free_lanes if lane not in self.holding and not remote):
            if assignment := self._assign(self.ledger, self.lanes, _LOCAL_SECONDS):
                self.holding[lane] = assignment.ticket
                send(lane, assignment)

        while self.cluster and len(self.cluster.running) < remote + remote // 4:
            if not (assignment := self._assign(self.ledger, remote, _REMOTE_SECONDS)):
                break
            self.cluster.submit(assignment.ticket, splitting.work_to_the_end, self.interval.problem, assignment)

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
