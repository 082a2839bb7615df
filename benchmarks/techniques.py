"""What each technique contributes: the problems that it applies to, solved with it and without it on several seeds.

An effect counts only if it separates the two sets of runs: every run of one is worse than every run of the other.
Techniques that can cover for each other are also left out together.
"""

from itertools import chain, product

from benchmarks import cases, measure
from fcspc_exact._options import Options
from fcspc_exact._problems.parsing import problem_from_record
from fcspc_exact._search.board import Board
from fcspc_exact._search.messages import Job
from fcspc_exact._search.plan import sides_for
from fcspc_exact._search.technique import Fit
from fcspc_exact._solving.solve import Search

SEEDS, SECONDS = 5, 2
TOGETHER = (("linear", "rows"), ("groups", "linear", "rows"), ("groups", "local"))
_SLOWER = 2  # times; less than that is within the noise of a shared machine


def _is_worse(run, other):
    if run["width"] == other["width"] == 0:
        return run["seconds"] >= _SLOWER * other["seconds"]
    return run["width"] > other["width"]


def are_all_worse(runs, others):
    return all(_is_worse(run, other) for run, other in product(runs, others))


def _applying(case):
    interval = Search(problem_from_record(case), Options()).interval
    board = Board(Job(interval.known, worker=1, workers=2), print)
    offered = chain(*sides_for(board.problem))
    names = [one.name for one in offered if interval.is_open and one.fit(board) is not Fit.NONE]
    return names + [" + ".join(group) for group in TOGETHER if set(group) <= set(names)]


def _in_turns(names, solve):
    """The runs, by what is left out. Once two sets overlap no later seed can separate them, so none is tried."""
    runs = {name: [] for name in ("nothing", *names)}
    for seed in range(SEEDS):
        for name in ("nothing", *names):
            run = solve(name, seed)
            runs[name].append({"width": run["upper"] - run["lower"], "seconds": run["seconds"]})
        full = runs["nothing"]
        names = [name for name in names if are_all_worse(runs[name], full) or are_all_worse(full, runs[name])]
        if not names:
            break
    return runs


def _warm(case):
    measure.once(case, 4 * SECONDS)  # so that its kernels are compiled
    return _in_turns(
        _applying(case), lambda name, seed: measure.once(case, SECONDS, seed=seed, without=frozenset(name.split(" + ")))
    )


def _cold(case):
    return _in_turns(["sat"], lambda name, seed: measure.cold(case | {"without": [name], "seed": seed}, 4 * SECONDS))


def figures():
    """SAT is meant for tiny problems in a new process, so it is tried there too."""
    tiny = [case | {"id": f"{case['id']}, cold"} for case in cases.tiny()]
    return measure.each(cases.for_techniques(), _warm) | measure.each(tiny, _cold)
