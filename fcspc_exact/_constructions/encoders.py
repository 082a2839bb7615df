"""The paper's encoders (sections 4 to 6), for any metric where the argument carries over."""

from fcspc_exact._bounds.on_redundancy import repetition_length
from fcspc_exact._claims.code import Code, WordList
from fcspc_exact._claims.rule import Rule, WeightClasses
from fcspc_exact._problems.functions.locality import local_maxima
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._spaces.words import Array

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
    classes = WeightClasses(problem.function.weight_window, problem.k + 1)
    return Rule(code.length, code.words, code.origin, classes) if by_weight else code


def repeated_bit(bits: Array, length: int) -> WordList:
    words = tuple((1 << length) - 1 if bit else 0 for bit in bits.tolist())
    return WordList(length, words, "locally binary construction")


def listed_pair_weight_code(t: int) -> Code:
    """Construction 5.1 on the words of Lemma 5.8."""
    texts = PAIR_WEIGHT_WORDS[t]
    words = tuple(int(text, 2) for text in texts)
    return Rule(len(texts[0]), words, "pair weight construction", WeightClasses(2, len(words)))


def distribution_code(step: int, t: int) -> Code:
    """Lemma 6.1: the weight mod T in unary, cut off at 2t."""
    words = tuple(((1 << 2 * t) - 1) ^ ((1 << max(2 * t - w, 0)) - 1) for w in range(step))
    return Rule(2 * t, words, "distribution construction", WeightClasses(2, step))
