"""All talk with a Dask scheduler. Any of it may never be answered, so it runs as coroutines in a thread of its own."""

import asyncio
import math
import pickle
import pkgutil
from contextlib import suppress
from typing import Any

from fcspc_exact._errors import import_extra
from fcspc_exact._running import remote
from fcspc_exact._running.remote import POLL, Failure
from fcspc_exact._running.stalls import Stalls
from fcspc_exact._version import BUILD

CONNECTING = 5.0  # seconds
# The package is imported before its module. The other order can deadlock with a task's import, from Python 3.13 on.
_BUILD_BY_NAME = "fcspc_exact:_version.BUILD"


class _Stalled(Exception):
    def __init__(self, worker: str) -> None:
        self.worker = worker


class Link:
    """Other threads may read the attributes, which are replaced and never changed in place."""

    def __init__(self, address: str) -> None:
        self.address, self.distributed = address, import_extra("distributed", "cluster")
        self.client: Any = None
        self.workers: dict[str, int] = {}  # the threads of each
        self.has_our_build: dict[str, bool] = {}  # for the workers that have said
        self.silence = 0.0  # seconds for which the scheduler has owed an answer
        self.is_lost = False
        self.stalls = Stalls()
        self._questions: dict[str, asyncio.Task[None]] = {}
        self._trials: dict[str, asyncio.Task[None]] = {}  # of the workers that have stalled
        self._futures: dict[str, Any] = {}  # Dask's, by their keys

    @property
    def trusted(self) -> list[str]:
        return [worker for worker, same in self.has_our_build.items() if same]

    @property
    def strangers(self) -> list[str]:
        return [worker for worker, same in self.has_our_build.items() if not same]

    async def connect(self) -> None:
        self.client = self.distributed.Client(self.address, timeout=CONNECTING, set_as_default=False, asynchronous=True)
        await self.client
        self._watching = asyncio.create_task(self._watch())

    async def _watch(self) -> None:
        while not self.is_lost:
            survey = asyncio.create_task(self._look_around())
            while not (await asyncio.wait([survey], timeout=POLL))[0]:
                self.silence += POLL  # not by the clock, which also runs while this process is suspended
            self.silence = 0
            await asyncio.sleep(POLL)

    async def _look_around(self) -> None:
        await self._survey()
        if not self.is_lost and min(self.stalls.allowed_seconds.values(), default=math.inf) < math.inf:
            self.stalls.observe(await self._holders(), POLL)
        self.stalls.stalled.intersection_update(self.workers)
        for worker in self._trials.keys() - self.stalls.stalled:
            self._trials.pop(worker).cancel()
        for worker in self.stalls.stalled - self._trials.keys():
            self._trials[worker] = asyncio.create_task(self._try_again(worker))

    async def _holders(self) -> dict[str, str]:
        """The worker that has each call, or that has its value and has not handed it over."""
        try:
            processing = await self.client.processing()
            finished = await self.client.who_has(list(self._futures.values()))
        except Exception:  # as in the survey, which then finds the scheduler lost
            return {}
        holders = {key: worker for worker, keys in processing.items() for key in keys}
        return holders | {key: worker for key, workers in finished.items() for worker in workers}

    async def _try_again(self, worker: str) -> None:
        """A worker that has stalled gets calls again once it has done the least of tasks."""
        with suppress(Exception):  # if it dies of it, Dask drops it
            await self.client.submit(abs, 0, workers=[worker], pure=False)
        self.stalls.stalled.discard(worker)
        self._trials.pop(worker, None)

    async def meet_workers(self) -> None:
        """A survey that gives the new workers time to answer."""
        await self._survey()
        if self._questions:
            await asyncio.wait(self._questions.values(), timeout=CONNECTING)

    async def _survey(self) -> None:
        """Learn which workers there are, and ask each new one for its build."""
        try:
            workers = await self.client.nthreads() if self.client.status == "running" else None
        except Exception:  # a connection that is closing fails in many ways
            workers = None
        if workers is None:
            self.is_lost, self.workers, self.has_our_build = True, {}, {}
            return
        self.has_our_build = {worker: same for worker, same in self.has_our_build.items() if worker in workers}
        self.workers = workers
        for worker in workers.keys() - self.has_our_build.keys() - self._questions.keys():
            self._questions[worker] = asyncio.create_task(self._ask_for_build(worker))

    async def _ask_for_build(self, worker: str) -> None:
        """Through the standard library, since the worker may have any release of this package, or none."""
        try:
            answers = await self.client.run(pkgutil.resolve_name, _BUILD_BY_NAME, workers=[worker])
            self.has_our_build = self.has_our_build | {worker: answers[worker] == BUILD}
        except (OSError, KeyError):  # it has gone, or is asked again at the next survey
            pass
        except Exception:
            self.has_our_build = self.has_our_build | {worker: False}
        finally:
            del self._questions[worker]

    async def solve(self, call: bytes, seconds: float) -> Any:
        """The call's value, from a worker with our build, or a Failure. With no scheduler it waits for ever.

        If a worker takes more than these seconds, the call goes to another, which gets twice as long.
        """
        left_behind: str | None = None  # the last worker that stalled on it
        while True:
            if self.is_lost or (self.strangers and not self.trusted):
                await asyncio.sleep(POLL)
                continue
            # A task that is tied to no workers lets a cluster grow with its queue.
            is_tied = self.strangers or self.stalls.stalled or left_behind
            allowed = (self._at_work_but(left_behind) or self.trusted or None) if is_tied else None
            try:
                answer = await self._answer(call, allowed, seconds)
            except _Stalled as stall:
                left_behind, seconds = stall.worker, 2 * seconds
                continue
            except Exception as error:
                await self.meet_workers()
                if self.is_lost or (allowed is None and self.strangers):  # an older release fails at any task
                    continue
                return Failure(f"the cluster lost it ({type(error).__name__}: {' '.join(str(error).split())[:200]})")
            if answer is None:
                continue
            worker, build, outcome = answer
            self.stalls.answered(worker)
            if build == BUILD:
                return pickle.loads(outcome)
            self.has_our_build = self.has_our_build | {worker: False}

    def _at_work_but(self, other: str | None) -> list[str]:
        return [worker for worker in self.trusted if worker != other and worker not in self.stalls.stalled]

    async def _answer(
        self, call: bytes, allowed: list[str] | None, seconds: float
    ) -> tuple[str, str | None, bytes] | None:
        """None if the workers that were allowed have all gone. Dask gives a dead worker's tasks to the others."""
        future = self.client.submit(*remote.task(call), workers=allowed, pure=False)
        self._futures[future.key], self.stalls.allowed_seconds[future.key] = future, seconds
        fetching = asyncio.ensure_future(future.result())
        try:
            while not (await asyncio.wait([fetching], timeout=POLL))[0]:
                if allowed and self.workers.keys().isdisjoint(allowed):
                    return None
                if (holder := self.stalls.overdue.get(future.key)) and self._at_work_but(holder):
                    raise _Stalled(holder)
            answer: tuple[str, str | None, bytes] = fetching.result()
            return answer
        finally:
            del self._futures[future.key], self.stalls.allowed_seconds[future.key]
            fetching.cancel()
            future.release()

    async def set_event(self, name: str) -> None:
        await self.distributed.Event(name, self.client).set()

    async def close(self) -> None:
        """The scheduler then cancels this client's tasks."""
        if self.client is not None:
            await self.client.close()
