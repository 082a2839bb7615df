"""The simplest witness that some messages or rows have no code: a count if there is one, and else the fewest."""

import math
from collections.abc import Iterator
from contextlib import nullcontext, suppress
from dataclasses import replace
from itertools import cycle, islice
from random import Random

import numpy as np

from fcspc_exact._checker.definition import Definition
from fcspc_exact._checker.effort import Unchecked, keep_time, until
from fcspc_exact._claims.code import WordList
from fcspc_exact._claims.evidence import Evidence, Subgraph, Trivial, WeightedPlotkin
from fcspc_exact._claims.known import Known
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.problem import GraphProblem
from fcspc_exact._search.finders.runs import SymbolRuns, least_patience
from fcspc_exact._search.messages import Refuted, Reply
from fcspc_exact._search.refuters.backtracking import SOLVER, decide
from fcspc_exact._search.refuters.cores import small_core
from fcspc_exact._search.refuters.plotkin import weighted_plotkin
from fcspc_exact._spaces.words import all_digits, to_texts
from fcspc_exact._theorems.count import Count
from fcspc_exact._theorems.steps import board_for, finished

_MOST_VERTICES = 1024
_FEW_MESSAGES = 128  # up to so many, a core is sought among all of them too
_STARTS = 12  # orders in which vertices are dropped, for a witness of a few
_FEW = 40  # vertices; a larger witness is not read by eye, so one order will do
_QUICK_SLICES, _PATIENT_SLICES = 40, 4000  # for one refutation
_MOST_WORDS_TO_TRY = 2**14  # beyond these, words for a part are sought by local search


def lengthening_place(problem: GraphProblem, evidence: Evidence) -> int | None:
    """Where the lengthening lemma carries the evidence to every larger k, if it does."""
    if isinstance(problem, FunctionProblem) and problem.function.ending and evidence.vertices and not evidence.through:
        return problem.lengthening_place(evidence.vertices)
    return None


def simplest_witness(problem: GraphProblem, evidence: Evidence, for_every_k: bool) -> Evidence:
    """The best that is found before the time is over. For every k, one that can be lengthened comes before all else."""

    def rank(witness: Evidence) -> tuple[bool, bool, bool, int]:
        is_for_one_k = lengthening_place(problem, witness) is None
        if isinstance(witness, WeightedPlotkin):
            return for_every_k and is_for_one_k, False, is_for_one_k, sum(witness.weights)
        size = len(witness.vertices or range(_MOST_VERTICES))
        return for_every_k and is_for_one_k, True, not isinstance(witness, Subgraph), size

    best = evidence
    with suppress(Unchecked):
        for count in _counts(problem, evidence):
            best = min(count, best, key=rank)
        if isinstance(best, WeightedPlotkin) and not (for_every_k and lengthening_place(problem, best) is None):
            return best
        for core in _cores(problem, evidence):
            best = min(best, core, *_as_counts(problem, core), key=rank)
        if isinstance(best, Subgraph) and best.vertices:
            best = _core(problem.graph(best.vertices), best.value, _PATIENT_SLICES) or best
    return best


def _as_counts(problem: GraphProblem, evidence: Evidence) -> Iterator[WeightedPlotkin]:
    """The counts on the same vertices that refute the same length."""
    vertices = evidence.vertices or tuple(range(min(problem.size, _MOST_VERTICES)))
    weights = evidence.weights if isinstance(evidence, WeightedPlotkin) else [1] * len(vertices)
    wraps_twice = evidence.value > 0 and problem.k + evidence.value < problem.space.b  # which is hard to explain
    if sum(weights) > (2 if wraps_twice else _MOST_VERTICES):
        return
    for even in (False, True) if problem.space.has_parity_bit else (False,):
        count = Count(problem, WeightedPlotkin(evidence.value, vertices, weights=weights, even=even))
        if count.refutes:
            yield count.least()
            return


def _counts(problem: GraphProblem, evidence: Evidence) -> Iterator[WeightedPlotkin]:
    """From the evidence itself, and from the search for counts, also among messages that can be lengthened."""
    is_quick = 0 < len(evidence.vertices or ()) <= _FEW  # then its count is worth having however late it is
    with until(math.inf) if is_quick else nullcontext():
        own = list(_as_counts(problem, evidence))
    yield from own
    if own and len(own[0].vertices or ()) == 2:
        return
    posed = [problem]
    if isinstance(problem, FunctionProblem) and problem.function.ending:
        posed.append(replace(problem, all_k=True))
    for one in posed:
        for found in _found_by_the_search(one, evidence.value):
            yield from _as_counts(problem, replace(found, value=evidence.value))


def _found_by_the_search(problem: GraphProblem, length: int) -> list[Evidence]:
    replies: list[Reply] = []
    no_rival = WordList(2**30, (), "none")  # a board must have a code, of which only the length is read here
    for _ in weighted_plotkin(board_for(Known(problem, no_rival, Trivial(length - 1)), replies.append)):
        keep_time()
        if replies:
            break
    return [reply.evidence for reply in replies if isinstance(reply, Refuted)]


def _cores(problem: GraphProblem, evidence: Evidence) -> Iterator[Subgraph]:
    """From several sets of vertices, each in several orders."""
    if len(evidence.vertices or ()) > _MOST_VERTICES or (not evidence.vertices and problem.size > _MOST_VERTICES):
        return
    starts = [problem.graph(evidence.vertices)]
    first = _core(starts[0], evidence.value, _QUICK_SLICES)
    if first is None:
        return
    yield first
    if len(first.vertices or ()) > _FEW:
        return
    for graph in _other_starts(problem):
        if core := _core(graph, evidence.value, _QUICK_SLICES):
            yield core
            starts.append(graph)
    random = Random(0)
    for graph in islice(cycle(starts), _STARTS):
        shuffled = graph.induced(sorted(range(graph.size), key=lambda _: random.random()))
        if core := _core(shuffled, evidence.value, _QUICK_SLICES, random):
            yield core


def _other_starts(problem: GraphProblem) -> Iterator[Graph]:
    """All of a few messages, and those that share a run of zeros in the middle."""
    if not isinstance(problem, FunctionProblem) or problem.size > _FEW_MESSAGES:
        return
    yield problem.graph()
    run, digits = problem.zero_run, all_digits(problem.k, problem.space.q)
    for start in range(1, problem.k - run) if problem.function.ending and run else ():
        yield problem.graph(np.flatnonzero(~digits[:, start : start + run].any(axis=1)).tolist())


def _core(graph: Graph, length: int, slices: int, random: Random | None = None) -> Subgraph | None:
    core = finished(small_core(graph, length, slices, random))
    return Subgraph(length, tuple(int(name) for name in core.names), solver=SOLVER) if core else None


def none_can_be_dropped(problem: GraphProblem, evidence: Evidence) -> bool:
    """Whether, without any one vertex, the others have been given words that the checker passes."""
    vertices, definition = evidence.vertices or (), Definition(problem.to_record())
    with suppress(Unchecked):
        for dropped in vertices if len(vertices) > 2 else ():
            rest = [vertex for vertex in vertices if vertex != dropped]
            words, names = _words_for(problem, rest, evidence.value), problem.vertex_names(rest)
            if words is None:
                return False
            texts = to_texts(words, evidence.value, problem.space.q)
            codewords = [prefix + word for prefix, word in zip(definition.prefixes(names), texts, strict=True)]
            if (definition.metric.all_distances(codewords) < definition.required(names)).any():
                return False
        return True
    return False


def _words_for(problem: GraphProblem, vertices: list[int], length: int) -> list[int] | None:
    graph = problem.graph(vertices)
    if problem.space.count(length) <= _MOST_WORDS_TO_TRY:
        has_words, search = finished(decide(graph, length, _PATIENT_SLICES))
        return search.words() if has_words else None
    if length < problem.space.b:
        return None
    runs = SymbolRuns(board_for(Known(problem, WordList(length, (), "none"), Trivial(-1))), graph, length)
    outcome = finished(runs.run(least_patience(graph.size)))
    return None if outcome.broken else list(outcome.words.tolist())
