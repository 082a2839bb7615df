"""Accounts for the cases of one refutation, in exact fractions of its tree.

Cases are lent out under a ticket, which counts once. A report is taken only if what it finished and what it left add up
to what was lent. So a lost, repeated, late or short report changes nothing, and the refutation stands only when the
finished shares add up to 1.
"""

from dataclasses import replace
from heapq import heappop, heappush
from itertools import chain, count

from fcspc_exact._claims.progress import Case, Progress, share
from fcspc_exact._search.cases import CaseReport

Bundle = tuple[Case, ...]
_tickets = count(1)  # shared, so that no ledger takes a report that was meant for an earlier one


def halves(bundle: Bundle) -> tuple[Bundle, Bundle]:
    """Each case is cut in two, so both halves hold some of the large work near the root."""
    first: list[Case] = []
    second: list[Case] = []
    for case in bundle:
        middle = (case.start + case.stop) // 2
        if len(first) < len(second):  # an odd child goes to the half with fewer cases
            middle = (case.start + case.stop + 1) // 2
        if case.start < middle:
            first.append(case._replace(stop=middle))
        if middle < case.stop:
            second.append(case._replace(start=middle))
    return tuple(first), tuple(second)


class Ledger:
    def __init__(self, progress: Progress) -> None:
        self.progress = progress
        self.waiting: list[tuple[float, Bundle]] = []  # a heap, with the largest share first
        self.lent: dict[int, Bundle] = {}
        self._put(progress.left)

    def _put(self, bundle: Bundle) -> None:
        if bundle:
            heappush(self.waiting, (-sum((case.stop - case.start) / case.parts for case in bundle), bundle))

    @property
    def is_complete(self) -> bool:
        return self.progress.done == 1 and not self.waiting and not self.lent

    @property
    def is_workable(self) -> bool:
        return bool(self.waiting or self.lent)

    def lend(self, bundles: int) -> tuple[int, Bundle] | None:
        """The largest bundle, after cutting bundles until there are so many, lent or waiting."""
        while self.waiting:
            _, bundle = heappop(self.waiting)
            parts = halves(bundle)
            if len(self.waiting) + len(self.lent) + 1 >= bundles or not all(parts):
                ticket = next(_tickets)
                self.lent[ticket] = bundle
                return ticket, bundle
            for part in parts:
                self._put(part)
        return None

    def take_back(self, ticket: int) -> None:
        self._put(self.lent.pop(ticket, ()))

    def settle(self, ticket: int, report: CaseReport) -> None:
        if ticket not in self.lent or report.done + share(report.left) != share(self.lent[ticket]):
            self.take_back(ticket)
            return
        del self.lent[ticket]
        self._put(report.left)
        before = self.progress
        self.progress = replace(
            before,
            left=tuple(chain(*(bundle for _, bundle in self.waiting), *self.lent.values())),
            done=before.done + report.done,
            seconds=before.seconds + report.seconds,
            probes=before.probes + report.probes,
            probed=before.probed + report.probed,
        )
