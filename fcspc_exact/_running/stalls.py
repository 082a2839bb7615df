"""A cluster's worker has stalled if it holds calls, and has answered none for longer than any of them may take."""

from collections import defaultdict
from collections.abc import Mapping


class Stalls:
    """Calls are known by their keys in Dask. One may wait behind another, so its own age says nothing."""

    def __init__(self) -> None:
        self.allowed_seconds: dict[str, float] = {}  # for each call under way
        self.overdue: dict[str, str] = {}  # calls, with the stalled workers that hold them
        self.stalled: set[str] = set()  # workers that have done nothing since
        self.ever_stalled: frozenset[str] = frozenset()  # for other threads to read
        self._quiet: dict[str, float] = {}  # the seconds since each busy worker last answered

    def observe(self, holders: Mapping[str, str], seconds: float) -> None:
        """Which worker holds each call, this long after the last look."""
        held = defaultdict(list)
        for key in holders.keys() & self.allowed_seconds.keys():
            held[holders[key]].append(key)
        self._quiet = {worker: self._quiet.get(worker, 0) + seconds for worker in held}
        overdue: dict[str, str] = {}
        for worker, keys in held.items():
            if self._quiet[worker] > max(self.allowed_seconds[key] for key in keys):
                overdue |= dict.fromkeys(keys, worker)
        self.stalled |= {worker for key, worker in overdue.items() if key not in self.overdue}
        self.overdue, self.ever_stalled = overdue, self.ever_stalled | self.stalled

    def answered(self, worker: str) -> None:
        self._quiet.pop(worker, None)
        self.stalled.discard(worker)
        self.overdue = {key: holder for key, holder in self.overdue.items() if holder != worker}
