"""A branching tree over the kinds of window, with Farkas multipliers at its leaves.

A window sorts the vertices into classes by the symbols that it holds: its pattern. A code has some number of windows of
each pattern, and a pair's distance is the number that separate it. In the Hamming metric any such numbers make a code.
In the others neighbouring windows must also fit together, which is ignored here and only weakens the bound.

The tree is listed depth first. A node names some pairs and a number: either at most so many windows separate all those
pairs, or more do. A leaf has a multiplier for each pair's demand and for each choice above it. The sum that they weight
must fall short even if every window has the pattern that adds most.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from fcspc_exact._checker.definition import Array, Definition, Json, require
from fcspc_exact._checker.effort import keep_time
from fcspc_exact._checker.windows import open_windows

_MOST_PATTERNS = 2**14


def _partitions(size: int, classes: int) -> Array:
    """Each way to sort `size` items into at most so many classes, numbered as they first occur."""
    rows = [[0]]
    for _ in range(size - 1):
        rows = [[*row, label] for row in rows for label in range(min(max(row) + 2, classes))]
        require(len(rows) <= _MOST_PATTERNS, "there are too many vertices for this rule")
    return np.array(rows)


class Patterns(NamedTuple):
    missing: Array  # [pair]: the windows that must still separate it
    separates: Array  # [pattern, pair]
    kinds: list[tuple[slice, int]]  # for each kind of window: its patterns, and how many such windows there are


class _Row(NamedTuple):
    """Says that the sum of counts[pattern] over all windows is at least `least`."""

    counts: Array
    least: int


def patterns(problem: Definition, evidence: Json, length: int) -> Patterns:
    missing, windows = open_windows(problem, evidence, length)
    one, other = np.triu_indices(len(missing), 1)
    separates = np.zeros((0, len(one)), dtype=bool)
    kinds = []
    for window, number in Counter(windows).items():
        labels = _partitions(len(missing), problem.q**window.free)
        fixed = np.array(window.fixed)
        newly_separated = (labels[:, one] != labels[:, other]) & (fixed[one] == fixed[other])
        kinds.append((slice(len(separates), len(separates) + len(labels)), number))
        separates = np.vstack([separates, newly_separated])
    return Patterns(missing[one, other], separates, kinds)


def refutes(problem: Definition, evidence: Json, length: int) -> bool:
    known = patterns(problem, evidence, length)
    demands = zip(known.separates.T.astype(np.int8), known.missing.tolist(), strict=True)
    open_cases = [[_Row(counts, least) for counts, least in demands]]  # the last is the one that the next node is about
    for node in evidence["tree"]:
        keep_time()
        require(open_cases, "the tree goes on after its last leaf")
        rows = open_cases.pop()
        if isinstance(node, dict):
            require(all(pair < len(known.missing) for pair in node["pairs"]), "the tree names a pair that is not there")
            counted = np.asarray(known.separates[:, node["pairs"]].all(axis=1), dtype=np.int8)
            more, at_most = _Row(counted, node["most"] + 1), _Row(-counted, -node["most"])
            open_cases += [[*rows, more], [*rows, at_most]]
        elif not _falls_short(known, rows, node):
            return False
    return not open_cases


def _falls_short(known: Patterns, rows: list[_Row], multipliers: list[int]) -> bool:
    require(len(multipliers) == len(rows), "a leaf does not have a multiplier for each row")
    gains = np.zeros(len(known.separates), dtype=np.int64)
    needed = 0
    for multiplier, row in zip(multipliers, rows, strict=False):
        gains += np.int64(multiplier) * row.counts
        needed += multiplier * row.least
    return sum(number * int(gains[members].max()) for members, number in known.kinds) < needed
