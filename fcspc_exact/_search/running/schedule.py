"""Shares a worker's time among techniques, so that none can stall the others."""

import time
from dataclasses import dataclass

from fcspc_exact._search.board import Board, Steps
from fcspc_exact._search.refuters.splitting import CASES, assigned_cases
from fcspc_exact._search.running.plan import Task, plan

_LONGEST_CHARGE = 0.05  # a task's first steps load libraries, which is no reason to starve it afterwards


@dataclass
class _Running:
    task: Task
    steps: Steps
    used: float
    idle_at: tuple[int, int] | None = None


def run(board: Board) -> None:
    """Work until the interval closes, the job is cancelled, or no technique is left."""
    above, below = plan(board)
    own, spare = (below, above) if board.job.lane % 2 else (above, below)
    if board.job.lanes == 1:
        own, spare = above + below, []
    own = [*own, Task(CASES, assigned_cases, 0)] if board.job.method == "auto" and not board.job.evidence else own
    started = time.monotonic()
    waiting, running = sorted(own, key=lambda task: task.delay), list[_Running]()
    while not board.cancelled and board.lower < board.upper:
        interval = board.lower, board.upper
        ready = [
            entry for entry in running if entry.idle_at != interval or (board.assignments and not entry.task.share)
        ]
        if waiting and (not ready or waiting[0].delay <= time.monotonic() - started):
            task = waiting.pop(0)
            running.append(_Running(task, task.start(board), min((entry.used for entry in ready), default=0)))
        elif ready:
            entry = min(ready, key=lambda entry: entry.used)
            others = [other for other in ready if other is not entry]
            if entry.idle_at and others:  # time spent idle earns no credit
                entry.used = max(entry.used, min(other.used for other in others))
            before = time.monotonic()
            try:
                entry.idle_at = interval if next(entry.steps) else None
            except StopIteration:
                running.remove(entry)
            except MemoryError:
                running.remove(entry)
                board.send("out of memory", entry.task.technique)
            # Assigned cases get their fraction of the time, however many techniques there are.
            odds = board.case_fraction / (1 - board.case_fraction)
            share = entry.task.share or odds * sum(other.task.share for other in others) or 1
            spent = time.monotonic() - before
            entry.used += (min(spent, _LONGEST_CHARGE) if entry.used < _LONGEST_CHARGE else spent) / share
        elif spare:  # this side has nothing to do, so it helps the other with a seed of its own
            waiting, spare = sorted(spare, key=lambda task: task.delay), []
        elif running:
            board.send("idle", interval)
            while (board.lower, board.upper) == interval and not board.cancelled and not board.assignments:
                time.sleep(0.002)
        else:
            return
