"""The upper bound: does the code meet the definition?"""

import numpy as np

from fcspc_exact._checker.definition import Array, Definition, Fault, Record, all_distances, distance, reads, require
from fcspc_exact._checker.weight_rule import check_rule, expand_rule


def check_code(problem: Definition, code: Record, every_larger_k: bool = False) -> int:
    """The length of a valid code. `code` has `words`, or for a function an `encoder` that has them."""
    held = code["encoder"] if problem.k else code
    words = held["words"]
    require(words, "the code has no words")
    for number, word in enumerate(words, 1):
        require(not word.strip("01"), f"word {number} is not a string of 0 and 1")
        require(len(word) == len(words[0]), f"word {number} has {len(word)} bits, but word 1 has {len(words[0])}")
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
    matrix = problem.matrix
    require(len(words) == len(matrix), f"the code has {len(words)} words, but the matrix has {len(matrix)} rows")
    vectors = reads(words, problem.b)
    for j in range(len(words)):
        apart = distance(vectors[:j], vectors[j])
        for i in np.flatnonzero(apart < matrix[j, :j])[:1]:
            raise Fault(f"words {i + 1} and {j + 1} are at distance {apart[i]}, but need {matrix[j, i]}")


def _check_table(problem: Definition, words: list[str]) -> None:
    messages = problem.messages
    require(len(words) == len(messages), f"the encoder has {len(words)} words for {len(messages)} messages")
    vectors = reads([message + word for message, word in zip(messages, words, strict=True)], problem.b)
    if _is_affine(vectors) and distance(vectors[1:], vectors[0]).min() >= problem.least_distance:
        return  # any two codewords differ by what some codeword differs from the first
    values = problem.values(messages)
    # Two codewords are no nearer than their messages and their words together, less b - 1.
    assured = distance(reads(messages, problem.b)) + max(_nearest_words(words, values, problem.b) - problem.b + 1, 0)
    differences = np.flatnonzero(assured < problem.least_distance)
    index = np.arange(len(messages))
    for batch in np.array_split(differences, 1 + len(differences) * vectors.size // 2**17):
        partner = batch[:, None] ^ index
        apart = distance(vectors.take(partner, axis=0), vectors)
        for row, u in np.argwhere((apart < problem.least_distance) & (values[partner] != values))[:1]:
            raise Fault(
                f"messages {messages[u]} and {messages[partner[row, u]]} have different values, "
                f"but their codewords are at distance {apart[row, u]} and need {problem.least_distance}"
            )


def _is_affine(vectors: Array) -> bool:
    halves = (1 << bit for bit in range(len(vectors).bit_length() - 1))
    return all((vectors[half : 2 * half] == vectors[:half] ^ vectors[half] ^ vectors[0]).all() for half in halves)


def _nearest_words(words: list[str], values: Array, b: int) -> int:
    """A lower bound on the distance between the words of two different values."""
    uses = list(set(zip(words, values.tolist(), strict=True)))
    if len(uses) > 128:
        return 0
    used_for = np.array([value for _, value in uses])
    return int(all_distances([word for word, _ in uses], b)[used_for[:, None] != used_for].min(initial=10**6))
