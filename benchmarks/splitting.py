"""A long refutation: on one worker and on two, its estimates against the truth, and simulated on many."""

import heapq
import time
from unittest import mock

import fcspc_exact as fx
from fcspc_exact._claims.progress import Progress
from fcspc_exact._options import Options
from fcspc_exact._problems.parsing import problem_from_record
from fcspc_exact._problems.question import Span
from fcspc_exact._results.result import Result
from fcspc_exact._running.dispatch import Dispatcher
from fcspc_exact._running.ledger import Ledger
from fcspc_exact._search.splitting import work_to_the_end
from fcspc_exact._solving.solve import Search

RUNS = 2
LATENCY = 0.005  # seconds that a simulated case and its report spend on the way


def refute(case, workers, seed=0):
    """The seconds taken, each state of the progress with the seconds at which it was reached, and the result."""
    length, seen = case["refuted"], []
    settle = Ledger.settle

    def settle_and_look(ledger, *report):
        settle(ledger, *report)
        seen.append((time.monotonic() - options.started, ledger.progress))

    options = Options(time_limit=None, workers=workers, seed=seed)
    search = Search(problem_from_record(case), options, wanted=Span(length, length))
    with mock.patch.object(Ledger, "settle", settle_and_look):
        search.work(1)
    if search.interval.lower <= length:
        raise SystemExit(f"{case['id']}: length {length} was not refuted")
    return time.monotonic() - options.started, seen, Result(search.record())


def simulate(case, first, workers):
    """The real dispatcher on a virtual clock. Each case is solved here and timed, and so is the dispatcher."""
    problem = problem_from_record(case)
    interval = Search(problem, Options(), wanted=Span(first.value, first.value)).interval
    cases, now, arriving, idle = Dispatcher(interval, workers, None, lambda: 1e9), 0, [], list(range(workers))
    cases.offer(Progress(first.technique, first.value, first.hint))
    while interval.is_open:
        handed, started = {}, time.perf_counter()
        while arriving and arriving[0][0] <= now:
            _, worker, ticket, report = heapq.heappop(arriving)
            cases.settle(ticket, report)
            idle.append(worker)
        cases.hand_out(idle, handed.__setitem__)
        now += time.perf_counter() - started
        idle = [worker for worker in idle if worker not in handed]
        for worker, assignment in handed.items():
            started = time.perf_counter()
            report = work_to_the_end(problem, assignment)
            heapq.heappush(arriving, (now + LATENCY + time.perf_counter() - started, worker, assignment.ticket, report))
        now = max(now, arriving[0][0]) if arriving else now
    return now


def _estimated_and_measured(states, total):
    """The seconds left at the first estimate, after a quarter of the time, and after half of it."""
    for part in (0, 0.25, 0.5):
        now, state = next((now, state) for now, state in states if state.probes and now >= part * total)
        yield state.seconds_left, total - now


def figures(case):
    ones, twos = [], []
    for seed in range(RUNS):  # in turns, since the machine's speed drifts
        one, states, result = refute(case, 1, seed)
        ones.append(one)
        twos.append(refute(case, 2, seed)[0])
    started = time.perf_counter()
    verified = fx.verify(result, strict=True, time_limit=120).ok
    check = time.perf_counter() - started
    (_, first), (_, last) = states[0], states[-1]
    return {
        "length": case["refuted"],
        "one": ones,
        "two": twos,
        "check": check,
        "verified": verified,
        "left": list(_estimated_and_measured(states, one)),
        "simulated": {workers: last.seconds / simulate(case, first, workers) for workers in (64, 1000)},
    }
