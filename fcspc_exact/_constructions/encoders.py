"""The paper's encoders (sections 4 to 6), for any metric where the argument carries over."""

from collections.abc import Sequence

from fcspc_exact._bounds.on_redundancy import repetition_length
from fcspc_exact._claims.code import Code, WordList
from fcspc_exact._claims.rule import RuleCode, WeightClasses
from fcspc_exact._problems.functions.locality import local_maxima
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.functions.weights import weight_named
from fcspc_exact._spaces.words import Array

_PAIR_WEIGHT = weight_named("pair", 2)
# The codes that Xia, Liu and Chen list in Lemma 5.8, for t = 1, 2 and 3.
PAIR_WEIGHT_WORDS = {
    1: ("00", "10", "01"),
    2: ("00000", "11100", "10110", "11001", "01111"),
    3: ("0001100", "0011011", "0100010", "0110101", "1000111", "1010000", "1101001"),
}


def locally_binary_code(problem: FunctionProblem) -> Code | None:
    """Lemma 4.3: repeat the bit that says whether f(u) is the larger of the two values nearby."""
    if (found := local_maxima(problem)) is None:
        return None
    bits, by_weight = found
    code = repeated_bit(bits, repetition_length(problem))
    if by_weight and (weight := problem.function.weight):
        return RuleCode(code.length, code.words, code.origin, WeightClasses(weight, len(bits)))
    return code


def repeated_bit(bits: Array, length: int) -> WordList:
    words = tuple((1 << length) - 1 if bit else 0 for bit in bits.tolist())
    return WordList(length, words, "locally binary construction")


def listed_pair_weight_code(t: int) -> Code:
    """Construction 5.1 on the words of Lemma 5.8."""
    return pair_weight_code(PAIR_WEIGHT_WORDS[t])


def pair_weight_code(texts: Sequence[str]) -> Code:
    """Construction 5.1."""
    words = tuple(int(text, 2) for text in texts)
    return RuleCode(len(texts[0]), words, "pair weight construction", WeightClasses(_PAIR_WEIGHT, len(words)))


def distribution_code(step: int, t: int) -> Code:
    """Lemma 6.1: the weight mod T in unary, cut off at 2t."""
    words = tuple(((1 << 2 * t) - 1) ^ ((1 << max(2 * t - w, 0)) - 1) for w in range(step))
    return RuleCode(2 * t, words, "distribution construction", WeightClasses(_PAIR_WEIGHT, step))
