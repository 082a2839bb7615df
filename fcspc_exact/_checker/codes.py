"""The upper bound: does the code meet the definition?"""

from functools import cache

import numpy as np

from fcspc_exact._checker.definition import (
    Array,
    Definition,
    Fault,
    Record,
    all_distances,
    digits_of,
    distance,
    reads,
    require,
)
from fcspc_exact._checker.weight_rule import check_rule, expand_rule


def check_code(problem: Definition, code: Record, every_larger_k: bool = False) -> int:
    """The length of a valid code. `code` has `words`, or for a function an `encoder` that has them."""
    held = code["encoder"] if problem.k else code
    words = held["words"]
    require(words, "the code has no words")
    symbols = problem.symbols.encode()
    for number, word in enumerate(words, 1):
        others = word.encode(errors="replace").translate(None, symbols)
        require(not others, f"word {number} has a symbol that is not one of {problem.symbols}")
        require(len(word) == len(words[0]), f"word {number} has length {len(word)}, but word 1 has {len(words[0])}")
    if not problem.k:
        _check_words(problem, words)
    elif "period" not in held:
        require(not every_larger_k, "a table of words covers one k only")
        _check_table(problem, words)
    elif problem.k <= 8 and not every_larger_k:
        _check_table(problem, expand_rule(problem, held))
    else:
        check_rule(problem, held, every_larger_k)
    return len(words[0])


def _check_words(problem: Definition, words: list[str]) -> None:
    require(len(words) == problem.size, f"the code has {len(words)} words, but the problem has {problem.size}")
    vectors, uniform = reads(words, problem.b, problem.q), "matrix" not in problem.record
    largest = problem.classical_distance if uniform else problem.matrix.max()
    if len(words) > 64 and is_affine(words, problem.q) and _least_from(vectors, (0, len(words) - 1)) >= largest:
        return
    for i in range(len(words)):
        apart = distance(vectors[i + 1 :], vectors[i])
        needed = np.broadcast_to(problem.classical_distance if uniform else problem.matrix[i, i + 1 :], len(apart))
        for j in np.flatnonzero(apart < needed)[:1]:
            raise Fault(f"words {i + 1} and {i + j + 2} are at distance {apart[j]}, but need {needed[j]}")


def _check_table(problem: Definition, words: list[str]) -> None:
    messages = problem.messages
    require(len(words) == len(messages), f"the encoder has {len(words)} words for {len(messages)} messages")
    b, q, codewords = problem.b, problem.q, [message + word for message, word in zip(messages, words, strict=True)]
    vectors, values = reads(codewords, b, q), problem.values(messages)
    largest = problem.least_distance if len(np.unique(values[values >= 0])) > 1 else problem.data_distance
    if distance(vectors[1:], vectors[0]).min() >= largest and is_affine(codewords, q):
        return
    # Two codewords are no nearer than their messages and their words together, less b - 1.
    inside = distance(reads(messages, b, q))
    assured = inside + max(_nearest_words(words, values, problem) - b + 1, 0)
    steps = np.flatnonzero((assured < largest) | (inside < problem.data_distance))[1:]
    heads, tails = _sums(q, problem.k // 2), _sums(q, problem.k - problem.k // 2)
    for batch in np.array_split(steps, 1 + len(steps) * min(vectors.size, 2**17) // 2**17):
        partner = heads[batch // len(tails), :, None] * len(tails) + tails[batch % len(tails), None, :]
        partner = partner.reshape(len(batch), len(messages))
        apart = distance(vectors.take(partner, axis=0), vectors)
        row, u = np.nonzero(apart < largest)
        v, apart = partner[row, u], apart[row, u]
        for i in np.flatnonzero(apart < (needed := problem.needed(values[u], values[v])))[:1]:
            raise Fault(
                f"messages {messages[u[i]]} and {messages[v[i]]} have codewords at distance {apart[i]}, "
                f"but need {needed[i]}"
            )


@cache
def _sums(q: int, length: int) -> Array:
    """Of each two words, symbol by symbol mod q."""
    sums = np.zeros((1, 1), dtype=np.int64)
    for _ in range(length):
        sums = (q * sums[:, None, :, None] + np.add.outer(range(q), range(q))[:, None, :] % q).reshape(
            q * len(sums), -1
        )
    return sums


def is_affine(words: list[str], q: int) -> bool:
    """Whether the words, in their order, begin a coset of a group.

    Any two then differ where the first word and some other do; or, if the coset is cut short, the last and some other.
    Symbols add as digits in base p if q is a power of p, and otherwise mod q.
    """
    p = {4: 2, 8: 2, 9: 3}.get(q, q)
    digits = np.hstack([digits_of(words) // power % p for power in (1, p, p * p) if power < q])
    block = 1
    while block < len(words):  # each word is the one a block before it, plus one step
        step = (digits[block] + p - digits[0]) % p
        end = min(p * block, len(words))
        if ((digits[: end - block] + step) % p != digits[block:end]).any():
            return False
        block = end
    return True


def _nearest_words(words: list[str], values: Array, problem: Definition) -> int:
    """A lower bound on the distance between the words of two different values."""
    uses = [use for use in set(zip(words, values.tolist(), strict=True)) if use[1] >= 0]
    if not 0 < len(uses) <= 128:
        return 0
    used_for, apart = (
        np.array([value for _, value in uses]),
        all_distances([word for word, _ in uses], problem.b, problem.q),
    )
    return int(apart[used_for[:, None] != used_for].min(initial=10**6))


def least_distance(words: list[str], b: int, q: int) -> int:
    """For two words or more."""
    vectors = reads(words, b, q)
    if is_affine(words, q):
        return _least_from(vectors, (0, len(words) - 1))
    return min(int(distance(vectors[i + 1 :], vectors[i]).min()) for i in range(len(words) - 1))


def _least_from(vectors: Array, chosen: tuple[int, ...]) -> int:
    """The least distance between one of these words and any other."""
    return min(int(np.delete(distance(vectors, vectors[i]), i).min()) for i in chosen)
