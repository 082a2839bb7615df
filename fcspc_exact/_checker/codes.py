"""The upper bound: does the code meet the definition?"""

import numpy as np

from fcspc_exact._checker.arithmetic import Arithmetic, all_words_plus, digit_places
from fcspc_exact._checker.definition import MOST_LISTED, Array, Definition, Fault, Json, require
from fcspc_exact._checker.generators import check_generator
from fcspc_exact._checker.metric import Metric, digits_of
from fcspc_exact._checker.rules.check import check_rule
from fcspc_exact._checker.rules.rule import Rule, rule_of
from fcspc_exact._checker.rules.walk import TooManyStates

_FEW_MESSAGES = 1024
_BATCH = 2**17  # limbs compared at once, which bounds the memory


def check_code(problem: Definition, code: Json, every_larger_k: bool = False) -> int:
    """The length of a valid code. `code` has `words`, a `generator`, or for a function an `encoder` with words."""
    if problem.is_linear:
        _check_spelling(problem, code["generator"])
        check_generator(problem, code["generator"])
        return length_of(problem, code)
    held = code["encoder"] if problem.k else code
    words = held["words"]
    require(words, "the code has no words")
    _check_spelling(problem, words)
    if not problem.k:
        _check_words(problem, words)
    elif "period" not in held:
        require(not every_larger_k, "a table of words covers one k only")
        _check_table(problem, words)
    elif every_larger_k:
        check_rule(problem, rule_of(problem, held), every_larger_k=True)
    else:
        _check_rule_at_one_k(problem, rule_of(problem, held))
    return length_of(problem, code)


def _check_rule_at_one_k(problem: Definition, rule: Rule) -> None:
    """By the walk, if it applies and is the quicker way. Otherwise the rule is written out as a table."""
    if problem.weight and not problem.data_distance and problem.size > _FEW_MESSAGES:
        try:
            return check_rule(problem, rule, every_larger_k=False)
        except TooManyStates:
            if problem.size > MOST_LISTED:
                raise
    return _check_table(problem, rule.words_for(problem.messages))


def length_of(problem: Definition, code: Json) -> int:
    """Without the message. A generator with no rows spans the zero word, of whatever length is given."""
    if not problem.is_linear:
        return len(code.get("encoder", code)["words"][0])
    rows = code["generator"]
    return len(rows[0]) - problem.k if rows else int(problem.record.get("length", 0))


def _check_spelling(problem: Definition, words: list[str]) -> None:
    symbols = problem.symbols.encode()
    for number, word in enumerate(words, 1):
        others = word.encode(errors="replace").translate(None, symbols)
        require(not others, f"word {number} has a symbol that is not one of {problem.symbols}")
        require(len(word) == len(words[0]), f"word {number} has length {len(word)}, but word 1 has {len(words[0])}")


def _check_words(problem: Definition, words: list[str]) -> None:
    require(len(words) == problem.size, f"the code has {len(words)} words, but the problem has {problem.size}")
    metric, vectors = problem.metric, problem.metric.reads(words)
    uniform = "matrix" not in problem.record
    largest = problem.classical_distance if uniform else problem.matrix.max()
    if len(words) > 64 and is_affine(words, metric.ring) and _least_from_the_ends(vectors, metric) >= largest:
        return
    for i in range(len(words)):
        apart = metric.distance(vectors[i + 1 :], vectors[i])
        needed = np.broadcast_to(largest if uniform else problem.matrix[i, i + 1 :], len(apart))
        too_close = np.flatnonzero(apart < needed)
        if len(too_close):
            j = too_close[0]
            raise Fault(f"words {i + 1} and {i + j + 2} are at distance {apart[j]}, but need {needed[j]}")


def _check_table(problem: Definition, words: list[str]) -> None:
    """Compares each message u with u + s, for each step s that could leave two codewords too close."""
    metric, messages = problem.metric, problem.messages
    require(len(words) == len(messages), f"the encoder has {len(words)} words for {len(messages)} messages")
    codewords = [message + word for message, word in zip(messages, words, strict=True)]
    vectors, values = metric.reads(codewords), problem.values(messages)
    has_two_values = len(np.unique(values[values >= 0])) > 1
    largest = problem.least_distance if has_two_values else problem.data_distance
    if metric.distance(vectors[1:], vectors[0]).min() >= largest and is_affine(codewords, metric.ring):
        return
    steps = _doubtful_steps(problem, words, values, largest)
    batches = 1 + len(steps) * min(vectors.size, _BATCH) // _BATCH
    for batch in np.array_split(steps, batches):
        partners = all_words_plus(batch, metric.ring, problem.k)
        apart = metric.distance(vectors.take(partners, axis=0), vectors)
        step, u = np.nonzero(apart < largest)
        v, apart = partners[step, u], apart[step, u]
        needed = problem.needed(values[u], values[v])
        too_close = np.flatnonzero(apart < needed)
        if len(too_close):
            i = too_close[0]
            raise Fault(
                f"messages {messages[u[i]]} and {messages[v[i]]} have codewords at distance {apart[i]}, "
                f"but need {needed[i]}"
            )


def _doubtful_steps(problem: Definition, words: list[str], values: Array, largest: int) -> Array:
    """Two codewords are no nearer than their messages, nor than their messages and their words together, less b - 1."""
    weights = problem.metric.weights_of(problem.messages)
    added_between_values = max(_nearest_words(words, values, problem) - (problem.b - 1), 0)
    doubtful = (weights + added_between_values < largest) | (weights < problem.data_distance)
    doubtful[0] = False  # the step from a message to itself
    return np.flatnonzero(doubtful)


def is_affine(words: list[str], ring: Arithmetic) -> bool:
    """Whether the words, in their order, begin a coset of a group.

    Any two then differ as the first word and some other do; or, if the coset is cut short, the last and some other.
    """
    p = ring.p
    digits = np.hstack([digits_of(words) // place % p for place in digit_places(p, ring.q)])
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
    uses = [(word, value) for word, value in set(zip(words, values.tolist(), strict=True)) if value >= 0]
    if not 0 < len(uses) <= 128:
        return 0
    used_for = np.array([value for _, value in uses])
    apart = problem.metric.all_distances([word for word, _ in uses])
    return int(apart[used_for[:, None] != used_for].min(initial=10**6))


def least_distance(words: list[str], metric: Metric) -> int:
    """For two words or more."""
    vectors = metric.reads(words)
    if is_affine(words, metric.ring):
        return _least_from_the_ends(vectors, metric)
    return min(int(metric.distance(vectors[i + 1 :], vectors[i]).min()) for i in range(len(words) - 1))


def _least_from_the_ends(vectors: Array, metric: Metric) -> int:
    """The least distance between the first or the last word and any other."""
    return min(int(np.delete(metric.distance(vectors, vectors[i]), i).min()) for i in (0, len(vectors) - 1))
