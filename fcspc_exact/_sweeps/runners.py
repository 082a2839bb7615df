"""The two places where a sweep's tasks run: this machine, and a Dask cluster. Only this process writes the file."""

import math
import threading
import time
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager
from typing import Protocol

from fcspc_exact._running.cluster import Cluster
from fcspc_exact._running.pool import own_pool
from fcspc_exact._running.remote import Failure, stop_signal
from fcspc_exact._sweeps.execute import Outcome, Start, run_task
from fcspc_exact._sweeps.grid import Task

_SECONDS_TO_STOP = 20


class Runner(Protocol):
    @property
    def has_room(self) -> bool: ...

    def submit(self, task: Task, start: Start) -> None: ...

    def wait(self) -> None:
        """Briefly, for a task to end."""

    def finished(self) -> Iterator[tuple[Task, Outcome]]: ...

    def stop(self) -> None:
        """Asks the running tasks to end with what they have reached, and waits for that."""


class OnThisMachine:
    """Each search is a subprocess, so threads are enough to drive them."""

    def __init__(self, jobs: int) -> None:
        self._threads, self._stopping = own_pool().threads(jobs), threading.Event()
        self._running: dict[int, tuple[Task, Future[Outcome]]] = {}  # by the number of its thread

    @property
    def has_room(self) -> bool:
        return len(self._running) < len(self._threads)

    def submit(self, task: Task, start: Start) -> None:
        free = next(number for number in range(len(self._threads)) if number not in self._running)
        workers = None if len(self._threads) == 1 else 1
        self._running[free] = task, self._threads[free].submit(run_task, task, start, workers, self._stopping.is_set)

    def wait(self) -> None:
        wait([future for _, future in self._running.values()], 0.2, FIRST_COMPLETED)

    def finished(self) -> Iterator[tuple[Task, Outcome]]:
        for number, (task, future) in list(self._running.items()):
            if future.done():
                del self._running[number]
                yield task, future.result()

    def stop(self) -> None:
        self._stopping.set()
        wait([future for _, future in self._running.values()])


class OnACluster:
    def __init__(self, cluster: Cluster[Task]) -> None:
        self._cluster = cluster

    @property
    def has_room(self) -> bool:
        """A few tasks wait, so that a cluster which grows with its queue has one."""
        return len(self._cluster.running) < 2 * self._cluster.threads + 4

    def submit(self, task: Task, start: Start) -> None:
        self._cluster.submit(task, _run_remotely, task, start, self._cluster.signal)

    def wait(self) -> None:
        self._cluster.review()
        wait(self._cluster.running, 0.2, FIRST_COMPLETED)

    def finished(self) -> Iterator[tuple[Task, Outcome]]:
        for task, outcome in self._cluster.finished():
            yield task, Outcome(failure=outcome) if isinstance(outcome, Failure) else outcome

    def stop(self) -> None:
        self._cluster.stop_tasks()
        deadline = time.monotonic() + _SECONDS_TO_STOP
        while wait(self._cluster.running, 0.02).not_done:
            if not self._cluster.threads or time.monotonic() > deadline:
                return


def _run_remotely(task: Task, start: Start, signal: str) -> Outcome:
    with stop_signal(signal) as stop:
        return Outcome() if stop() else run_task(task, start, 1, stop)


def _time_limit(task: Task) -> float:
    return math.inf if task.time_limit is None else task.time_limit


@contextmanager
def runner_for(jobs: int, scheduler: str | None) -> Iterator[Runner]:
    if scheduler is None:
        yield OnThisMachine(jobs)
        return
    with Cluster(scheduler, time_limit=_time_limit, is_needed=True) as cluster:
        cluster.connect()
        yield OnACluster(cluster)
