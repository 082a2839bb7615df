"""A rule as users give it and get it."""

from collections.abc import Iterable, Set
from dataclasses import dataclass
from numbers import Integral

import numpy as np

from fcspc_exact._claims.code import Code
from fcspc_exact._claims.rule import RuleCode, WeightClasses
from fcspc_exact._errors import InputError, brief
from fcspc_exact._limits import MAX_ALPHABET, MAX_RULE_ENDS, MAX_WEIGHT_K, whole
from fcspc_exact._problems.functions.weights import weight_name, weight_named
from fcspc_exact._problems.problem import Json, Problem
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import Word, parse_texts


@dataclass(frozen=True, init=False)
class Rule:
    """An encoder for messages of any length. It appends the word whose number is the weight mod the number of words.

    Args:
        words: The words, all of one length.
        weight: "pair", "hamming", "3-symbol" and so on, "lee", "metric" for the weight in the problem's metric, or
            "sum" for the sum of the symbols.
        ends: It also reads so many symbols at each end of the message; True is one. Each weight then has a word for
            each way in which a message can start and end, in the order of those symbols as one number.
        sum: It also reads the sum of the symbols mod q. In the place of each word there are then q, one for each sum.
        start: Each weight below this has words of its own, and the others repeat from there on.
        from_k: For every k at once, the least length of the messages that it is meant for.
    """

    words: tuple[str, ...]
    weight: str
    ends: int
    sum: bool
    start: int
    from_k: int

    def __init__(
        self,
        words: Iterable[Word],
        weight: str = "pair",
        *,
        ends: int = 0,
        sum: bool = False,
        start: int = 0,
        from_k: int = 2,
    ) -> None:
        if isinstance(words, Set):
            raise InputError("the order of a rule's words matters, so give a list and not a set")
        if not isinstance(sum, Integral | np.bool_) or sum not in (False, True):
            raise InputError(f"sum is True or False, not {brief(sum)}")
        vars(self).update(
            words=tuple(parse_texts(words, "word", MAX_ALPHABET)),
            weight=weight_name(weight),
            ends=whole("ends", int(ends) if isinstance(ends, bool) else ends, 0, MAX_RULE_ENDS),
            sum=bool(sum),
            start=whole("start", start),
            from_k=whole("from_k", from_k, 2, MAX_WEIGHT_K),
        )
        if not self.words:
            raise InputError("a rule needs at least one word")


def rule_of(code: Code, problem: Problem, from_k: int = 2) -> Rule | None:
    if not isinstance(code, RuleCode):
        return None
    by = code.classes
    return Rule(code.texts(problem), by.weight.name, ends=by.ends, sum=by.has_sum, start=by.start, from_k=from_k)


def rule_record(rule: Rule, space: WordSpace) -> Json:
    """As the checker takes it. Only the alphabet tells how many words go to one weight, and so the period."""
    weight, words = weight_named(rule.weight, space.q, space), parse_texts(rule.words, "word", space.q)
    for_a_weight = WeightClasses(weight, 1, rule.ends, rule.sum).size
    weights, rest = divmod(len(words), for_a_weight)
    if rest:
        raise InputError(f"the rule needs {for_a_weight} words for each weight, but has {len(words)} in all")
    if weights <= rule.start:
        raise InputError(f"the rule has words for {weights} weights, so its start must be less, not {rule.start}")
    classes = WeightClasses(weight, weights - rule.start, rule.ends, rule.sum, rule.start)
    return {"encoder": classes.to_record() | {"words": words}}
