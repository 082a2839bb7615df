"""Whether a rule keeps apart the codewords of all the close pairs that the walk reaches."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import count
from math import lcm
from typing import NamedTuple

import numpy as np

from fcspc_exact._checker.definition import Array, Definition, Fault, require
from fcspc_exact._checker.rules.outlines import Message, Outline, Pair, Reader
from fcspc_exact._checker.rules.rule import Cycle, Rule
from fcspc_exact._checker.rules.walk import Layer, State, Walk

_BATCH = 2**17  # weights or limbs of words that are tried at once, which bounds the memory
_COMPARED_A_MOVE, _READ_A_MOVE = 256, 8  # limbs of words; so many cost as much as a move of the walk


class _Confusion(NamedTuple):
    """Where the walk holds a pair with different values and codewords that are too close."""

    state: State
    weight: int
    distance: int


def check_rule(problem: Definition, rule: Rule, every_larger_k: bool) -> None:
    """For a function of a weight. Protected data would ask more, of pairs that have one value."""
    require(not problem.data_distance, "a rule for every k cannot protect the data")
    require(problem.ending or not every_larger_k, "this function is not the same at every k")
    if not every_larger_k and _has_one_value(problem):
        return
    judge = _Judge(problem, rule, every_larger_k)
    walk = judge.walk
    for length in count(1):
        layer = walk.lengthen()
        if length >= problem.k and (confusion := judge.confusion_in(layer)):
            raise Fault(_too_close(problem, rule, *walk.messages(*confusion)))
        if length == problem.k and not every_larger_k:
            return
        # All longer pairs are looked at in one pass now and then, if that would spare several layers.
        is_power_of_two = length > 1 and length.bit_count() == 1
        looks_ahead = is_power_of_two and (every_larger_k or 2 * length < problem.k)
        if looks_ahead and not judge.confusion_in(walk.from_here_on()):
            return


def _has_one_value(problem: Definition) -> bool:
    assert problem.weight
    weights = np.arange(problem.k * max(problem.weight.values) + 1)
    return len(np.unique(problem.value_of_weight(weights))) == 1


def _too_close(problem: Definition, rule: Rule, one: str, other: str) -> str:
    word, other_word = rule.words_for([one, other])
    apart = problem.metric.all_distances([one + word, other + other_word])[0, 1]
    return f"messages {one} and {other} have codewords at distance {apart}, but need {problem.least_distance}"


def _cycle_of_both(problem: Definition, rule: Rule) -> Cycle | None:
    """With the gap, the lighter weight's place in it tells both classes, and whether the values differ."""
    if problem.ending is None:
        return None
    step, cap, _ = problem.ending
    of_values = Cycle(step * cap, 1) if cap else Cycle(0, step)
    of_classes = rule.cycle if rule.weight == problem.weight else Cycle(0, 1)
    return Cycle(max(of_values.start, of_classes.start), lcm(of_values.period, of_classes.period))


class _Judge:
    def __init__(self, problem: Definition, rule: Rule, every_larger_k: bool) -> None:
        assert problem.weight
        self.problem, self.rule = problem, rule
        self.reader = Reader(problem.metric, problem.weight, rule)
        heaviest, cycle = problem.k * max(problem.weight.values), _cycle_of_both(problem, rule)
        if cycle and (every_larger_k or cycle.size <= heaviest):
            self.cycle, self.too_heavy = cycle, np.inf
        else:  # each weight has a place of its own, and one more stands for those that no message of length k has
            self.cycle, self.too_heavy = Cycle(heaviest + 1, 1), heaviest + 1
        self.walk = Walk(self.reader, self.cycle, problem.least_distance)
        self.reads = lru_cache(maxsize=2)(self._reads)

    def confusion_in(self, layer: Layer) -> _Confusion | None:
        for pair, gaps, distances, lighter in self._entries(layer):
            weights = lighter + np.maximum(-gaps, 0) + pair.one.outline.wrapped
            others = lighter + np.maximum(gaps, 0) + pair.other.outline.wrapped
            exists = np.flatnonzero(np.maximum(weights, others) < self.too_heavy)
            value = self.problem.value_of_weight
            differ = exists[value(weights[exists]) != value(others[exists])]
            if not len(differ):
                continue
            classes = self._classes(pair.one, weights[differ])
            other_classes = self._classes(pair.other, others[differ])
            apart = distances[differ] + self._added(pair.difference, classes, other_classes)
            for i in differ[apart < self.problem.least_distance]:
                return _Confusion((pair, int(gaps[i])), int(lighter[i]), int(distances[i]))
        return None

    def _entries(self, layer: Layer) -> Iterator[tuple[Pair, Array, Array, Array]]:
        """The gaps, the distances and the lighter weights that go with a pair, as arrays of one length."""
        by_pair = defaultdict(list)
        for distance, states in enumerate(layer):
            for (pair, gap), weights in states.items():
                by_pair[pair].append((gap, distance, weights.to_bytes(self.cycle.size // 8 + 1, "little")))
        at_once = _BATCH // self.cycle.size + 1
        for pair in sorted(by_pair, key=lambda pair: pair.difference):  # so that the same reads serve many in a row
            entries = by_pair[pair]
            for start in range(0, len(entries), at_once):
                gaps, distances, sets = zip(*entries[start : start + at_once], strict=True)
                octets = np.frombuffer(b"".join(sets), dtype=np.uint8).reshape(len(sets), -1)
                entry, lighter = np.nonzero(np.unpackbits(octets, axis=1, bitorder="little"))
                yield pair, np.take(gaps, entry), np.take(distances, entry), lighter

    def _classes(self, message: Message, weights: Array) -> Array:
        if self.reader.has_second_weight:
            weights = np.full_like(weights, message.second_weight + message.second_outline.wrapped)
        ends = int(message.first + message.last or "0", self.rule.q)
        return np.asarray(self.rule.index(weights, ends, message.total))

    def _added(self, difference: Outline, classes: Array, other_classes: Array) -> Array:
        """To the distance of two messages, by the words of these classes. It depends only on the outline.

        So it is measured on two short messages whose difference has that outline. It is not zero, as the values differ.
        """
        metric = self.problem.metric
        trail = metric.b - 1 - difference.reach
        one, other = ("0" * difference.lead + symbol + "0" * trail for symbol in "10")
        already = metric.weights[1] + trail
        reads, other_reads = self.reads(one), self.reads(other)
        self.walk.count(len(classes) * reads[0].size // _COMPARED_A_MOVE)
        at_once = _BATCH // reads[0].size + 1
        batches = [slice(start, start + at_once) for start in range(0, len(classes), at_once)]
        apart = [metric.distance(reads[classes[batch]], other_reads[other_classes[batch]]) for batch in batches]
        return np.asarray(np.concatenate(apart) - already)

    def _reads(self, message: str) -> Array:
        """Of this message with each word behind it."""
        reads = self.problem.metric.reads([message + word for word in self.rule.words])
        self.walk.count(reads.size // _READ_A_MOVE)
        return reads
