"""What each technique contributes: the problems that it applies to, solved with it and without it on several seeds."""

import statistics
import sys
from itertools import chain

from benchmarks import cases, measure
from fcspc_exact._options import Options
from fcspc_exact._problems.parsing import problem_from_record
from fcspc_exact._search.board import Board
from fcspc_exact._search.messages import Job
from fcspc_exact._search.running.plan import sides_for
from fcspc_exact._search.technique import Fit
from fcspc_exact._solving.solve import Search

SEEDS, SECONDS = 3, 2


def _applying(case):
    interval = Search(problem_from_record(case), Options()).interval
    board = Board(Job(interval.problem, interval.code, interval.evidence.value, worker=1, workers=2), print)
    return [one.name for one in chain(*sides_for(board.problem)) if interval.is_open and one.fit(board) is not Fit.NONE]


def _in_turns(names, run):
    """For each name, the width left on each seed and the mean time."""
    turns = [{name: run(name, seed) for name in names} for seed in range(SEEDS)]
    return {
        name: {
            "widths": [turn[name]["upper"] - turn[name]["lower"] for turn in turns],
            "seconds": statistics.geometric_mean(turn[name]["seconds"] for turn in turns),
        }
        for name in names
    }


def _warm(case):
    measure.once(case, 4 * SECONDS)  # so that its kernels are compiled
    names = ["nothing", *_applying(case)]
    return _in_turns(names, lambda name, seed: measure.once(case, SECONDS, seed=seed, without=frozenset([name])))


def _cold(case):
    return _in_turns(["nothing", "sat"], lambda name, seed: measure.cold(case | {"without": [name]}, 4 * SECONDS))


def figures():
    """For each case, by what is left out. SAT is meant for tiny problems in a new process, so it is tried there too."""
    found = {}
    for case in cases.for_techniques():
        found[case["id"]] = _warm(case)
        print(case["id"], found[case["id"]], file=sys.stderr, flush=True)
    return found | {f"{case['id']}, cold": _cold(case) for case in cases.tiny()}
