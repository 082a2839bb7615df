"""A branching tree over the kinds of window, with Farkas multipliers at its leaves.

A window sorts the vertices into classes by the symbols that it holds: its pattern. A code has some number of windows of
each pattern, and a pair's distance is the number that separate it. In the Hamming metric any such numbers make a code.
In the others neighbouring windows must also fit together, which is ignored here and only weakens the bound.

The tree is listed depth first. A node names some pairs and a number: either at most so many windows separate all those
pairs, or more do. A leaf has a multiplier for each pair's demand and for each choice above it. The sum that they weight
must fall short even if every window has the pattern that adds most.
"""

from collections import Counter

import numpy as np

from fcspc_exact._checker.definition import Array, Definition, Record, require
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


def patterns(problem: Definition, evidence: Record, length: int) -> tuple[Array, Array, list[tuple[slice, int]]]:
    """What each pair misses; which pairs each pattern separates; and each kind of window's patterns and number."""
    missing, windows = open_windows(problem, evidence, length)
    one, other = np.triu_indices(len(missing), 1)
    separates, kinds = np.zeros((0, len(one)), dtype=bool), []
    for (free, fixed), number in Counter(windows).items():
        labels, bits = _partitions(len(missing), problem.q**free), np.array(fixed)
        kinds.append((slice(len(separates), len(separates) + len(labels)), number))
        separates = np.vstack([separates, (labels[:, one] != labels[:, other]) & (bits[one] == bits[other])])
    return missing[one, other], separates, kinds


def refutes(problem: Definition, evidence: Record, length: int) -> bool:
    missing, separates, kinds = patterns(problem, evidence, length)
    # Each case is a list of rows, which say that the sum over all windows of row[pattern] is at least a number.
    cases = [list(zip(separates.T.astype(np.int8), missing.tolist(), strict=True))]
    for node in evidence["tree"]:
        keep_time()
        require(cases, "the tree goes on after its last leaf")
        rows = cases.pop()
        if isinstance(node, dict):
            require(all(pair < len(missing) for pair in node["pairs"]), "the tree names a pair that is not there")
            counted = separates[:, node["pairs"]].all(axis=1).astype(np.int8)
            cases += [[*rows, (counted, node["most"] + 1)], [*rows, (-counted, -node["most"])]]
            continue
        require(len(node) == len(rows), "a leaf does not have a multiplier for each row")
        gains, needed = np.zeros(len(separates), dtype=np.int64), 0
        for multiplier, (row, least) in zip(node, rows, strict=False):
            gains, needed = gains + np.int64(multiplier) * row, needed + multiplier * least
        if sum(number * int(gains[members].max()) for members, number in kinds) >= needed:
            return False
    return not cases
