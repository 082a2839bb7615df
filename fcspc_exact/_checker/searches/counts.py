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


class Columns(NamedTuple):
    is_zero: Array  # [column, message]
    most: Array  # [column]: how often it can occur at all
    fewest_zeros: int  # that any column has


class Path(NamedTuple):
    """The column at each depth gets its counts in falling order."""

    depth: Array  # one number
    counts: Array  # [depth]: the count being tried, or before the first, one more than the most
    slacks: Array  # [depth, message]
    left: Array  # [depth]: the checks still to be chosen
    room_at_zeros: Array  # [message]: only for use within `can_be_filled`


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
    columns = Columns(is_zero, most_copies(is_zero, slacks[0], n - k), int(is_zero.sum(axis=1).min()))
    left, scratch = np.full(len(classes) + 1, n - k), np.zeros(len(classes), dtype=np.int64)
    path = Path(np.zeros(1, dtype=np.int64), left + 1, slacks, left, scratch)
    while (status := count_columns(columns, path, _SLICE)) == UNDECIDED:
        effort.stop_if_over()
    if status == REFUTED:
        return NO_CODE
    chosen = np.repeat(classes[: path.depth[0] + 1], path.counts[: path.depth[0] + 1])
    return np.hstack([np.eye(k, dtype=int), vectors[chosen].T])


def most_copies(is_zero: Array, slacks: Array, checks: int) -> Array:
    """The copies lemma."""
    shared = is_zero.astype(np.int64) @ is_zero.T  # [column, column]: the messages that are zero at both
    own, fewest = shared.diagonal(), shared.min(axis=1)
    spare = is_zero @ slacks - checks * fewest
    return np.where(own > fewest, spare // np.maximum(own - fewest, 1), checks).clip(0, checks)


@kernel
def count_columns(columns: Columns, path: Path, work: int) -> int:
    is_zero, depth = columns.is_zero, path.depth[0]
    while work > 0:
        path.counts[depth] -= 1
        if path.counts[depth] < 0:
            if depth == 0:
                return REFUTED
            depth -= 1
            continue
        work -= (len(is_zero) - depth) * len(is_zero)
        if not _take(is_zero, path, depth):
            continue
        if path.left[depth + 1] == 0:
            path.depth[0] = depth
            return SOLVED
        if can_be_filled(columns, path, depth + 1):
            depth += 1
            path.counts[depth] = min(path.left[depth], columns.most[depth]) + 1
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
def can_be_filled(columns: Columns, path: Path, depth: int) -> bool:
    """The filling lemma."""
    is_zero, slacks, left = columns.is_zero, path.slacks[depth], path.left[depth]
    all_room = 0
    for message in range(len(slacks)):
        path.room_at_zeros[message] = 0
    for column in range(depth, len(is_zero)):
        room = min(left, columns.most[column])
        for message in range(len(slacks)):
            room = min(room, slacks[message] if is_zero[column, message] else left)
        all_room += room
        for message in range(len(slacks)):
            path.room_at_zeros[message] += room if is_zero[column, message] else 0
    all_zeros = 0
    for message in range(len(slacks)):
        zeros = min(slacks[message], path.room_at_zeros[message])
        if zeros + all_room - path.room_at_zeros[message] < left:
            return False
        all_zeros += zeros
    return bool(all_zeros >= left * columns.fewest_zeros)
