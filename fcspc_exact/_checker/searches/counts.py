"""Decides whether a linear code of few words exists in the Hamming metric, by how often each column occurs.

The generator starts with the identity matrix. The order of the other columns changes no weight, nor does scaling one by
a unit, and a zero column may be replaced by any other. So only their counts are tried, for one column of each class.
A message's slack is the number of further columns at which its codeword may still be zero.
"""

from typing import NamedTuple

import numpy as np

from fcspc_exact._checker.arithmetic import arithmetic, span
from fcspc_exact._checker.definition import Array, Definition
from fcspc_exact._checker.effort import NO_CODE, Effort, Refuted
from fcspc_exact._checker.searches.bits import all_words, place_values
from fcspc_exact._checker.searches.placing import REFUTED, SOLVED, UNDECIDED
from fcspc_exact._jit import kernel, step

MOST_MESSAGES = 2**10
_SLICE = 2_000_000  # entries of `is_zero` looked at, between two looks at the clock


class Path(NamedTuple):
    """The column at each depth gets its counts in falling order."""

    depth: Array  # one number
    counts: Array  # [depth]: the count being tried, or before the first, one more than the most
    slacks: Array  # [depth, message]
    left: Array  # [depth]: the columns still to be chosen
    room: Array  # [message]: only for use within `can_be_filled`


def find_counts(problem: Definition, n: int, k: int, effort: Effort) -> Array | Refuted:
    """A generator, or that there is none."""
    q, vectors = problem.q, all_words(problem.q, k)
    times = arithmetic(q).times
    multiples = times[(times == 1).any(axis=1)][:, vectors] @ place_values(q, k)  # [unit, vector]
    classes = np.unique(multiples.min(axis=0))[1:]  # the least vector of each, but zero
    needs = problem.linear_needs if problem.k else np.full(len(vectors), max(problem.classical_distance, 1))
    missing = needs[multiples].max(axis=0) - (vectors != 0).sum(axis=1)
    is_zero = np.ascontiguousarray(span(vectors[classes].T, q)[classes].T == 0)  # [column, message]
    slacks = np.tile(n - k - missing[classes], (len(classes) + 1, 1))
    if slacks.min() < 0:
        return NO_CODE
    by_depth = np.full(len(classes) + 1, n - k)
    path = Path(np.zeros(1, dtype=np.int64), by_depth + 1, slacks, by_depth, np.zeros(len(classes), dtype=np.int64))
    while (status := count_columns(is_zero, path, _SLICE)) == UNDECIDED:
        effort.stop_if_over()
    if status == REFUTED:
        return NO_CODE
    chosen = np.repeat(classes[: path.depth[0] + 1], path.counts[: path.depth[0] + 1])
    return np.hstack([np.eye(k, dtype=int), vectors[chosen].T])


@kernel
def count_columns(is_zero: Array, path: Path, work: int) -> int:
    columns, depth = len(is_zero), path.depth[0]
    while work > 0:
        path.counts[depth] -= 1
        if path.counts[depth] < 0:
            if depth == 0:
                return REFUTED
            depth -= 1
            continue
        work -= (columns - depth) * columns
        if not _take(is_zero, path, depth):
            continue
        if path.left[depth + 1] == 0:
            path.depth[0] = depth
            return SOLVED
        if can_be_filled(is_zero, path, depth + 1):
            depth += 1
            path.counts[depth] = path.left[depth] + 1
    path.depth[0] = depth
    return UNDECIDED


@step
def _take(is_zero: Array, path: Path, depth: int) -> bool:
    """Write the next depth. False if some slack is overdrawn."""
    path.left[depth + 1] = path.left[depth] - path.counts[depth]
    for message in range(is_zero.shape[1]):
        path.slacks[depth + 1, message] = path.slacks[depth, message]
        if is_zero[depth, message]:
            path.slacks[depth + 1, message] -= path.counts[depth]
            if path.slacks[depth + 1, message] < 0:
                return False
    return True


@step
def can_be_filled(is_zero: Array, path: Path, depth: int) -> bool:
    """The filling lemma. A column can occur no more often than the least slack of a message that is zero at it."""
    messages, left, all_room = is_zero.shape[1], path.left[depth], 0
    for message in range(messages):
        path.room[message] = path.slacks[depth, message]
    for column in range(depth, len(is_zero)):
        most = left
        for message in range(messages):
            most = min(most, path.slacks[depth, message] if is_zero[column, message] else left)
        all_room += most
        for message in range(messages):
            path.room[message] += 0 if is_zero[column, message] else most
    for message in range(messages):
        all_room = min(all_room, path.room[message])
    return bool(all_room >= left)
