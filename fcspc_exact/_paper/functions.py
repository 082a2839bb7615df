"""Sections 4 to 6: locally binary functions, and the paper's encoders."""

from collections.abc import Callable, Hashable, Iterable
from functools import lru_cache

from fcspc_exact._bounds.on_redundancy import repetition_length
from fcspc_exact._checker.codes import check_code
from fcspc_exact._checker.definition import Definition
from fcspc_exact._claims.code import Code
from fcspc_exact._constructions import encoders
from fcspc_exact._constructions.channel import Encoder, encoder_of
from fcspc_exact._errors import InputError
from fcspc_exact._limits import MAX_LONG_T, MAX_TABLE_K, MAX_WEIGHT_K, whole
from fcspc_exact._problems.functions.function import FunctionLike, WeightFunction, evaluate, make_function
from fcspc_exact._problems.functions.locality import rival_classes
from fcspc_exact._problems.functions.redundancy import FunctionProblem, function_problem
from fcspc_exact._problems.matrix import uniform
from fcspc_exact._solving.calls import shortest_code
from fcspc_exact._spaces.metrics import binary_space
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.supports import light_words
from fcspc_exact._spaces.window_space import PAIR
from fcspc_exact._spaces.words import Word, parse_word, to_text


def _pointwise(function: FunctionLike, k: int, space: WordSpace = PAIR) -> Callable[[int], Hashable]:
    """The function on one message at a time, so that a callable needs no table."""
    if not callable(function) or isinstance(function, WeightFunction):
        return make_function(function, k, metric=space)
    return lambda u: evaluate(function, tuple(map(int, to_text(u, k))), f"message {to_text(u, k)}")


def function_ball(function: FunctionLike, message: Word, radius: int, *, metric: str = "pair") -> set[Hashable]:
    """Definition 4.1: the values of the messages within the radius of this one."""
    u, k = parse_word(message, "message")
    space = binary_space(metric)
    value = _pointwise(function, k, space)
    return {value(u ^ step) for step in (0, *light_words(k, whole("the radius", radius), space.b))}


def is_locally_binary(function: FunctionLike, k: int, radius: int) -> bool:
    """Definition 2.4: whether every Hamming ball of this radius holds at most two values."""
    return rival_classes(make_function(function, k), whole("the radius", radius), 1) is not None


def is_pair_locally_binary(function: FunctionLike, k: int, radius: int) -> bool:
    """Definition 4.2: whether every pair ball of this radius holds at most two values."""
    return rival_classes(make_function(function, k), whole("the radius", radius), 2) is not None


def indicator_function(code: Iterable[Word]) -> Callable[[Word], int]:
    """Example 4.4: the function that is i on the i-th codeword, counted from 1, and 0 elsewhere."""
    words = [parse_word(word, "codeword") for word in code]
    whole("the number of codewords", len(words), 1)
    if len({length for _, length in words}) > 1:
        raise InputError("the codewords must have one length")
    if len(set(words)) < len(words):
        raise InputError("the codewords must be different")
    numbers = {word: number for number, (word, _) in enumerate(words, 1)}
    return lambda message: numbers.get(parse_word(message, "message", words[0][1])[0], 0)


def _checked(problem: FunctionProblem, code: Code) -> Encoder:
    check_code(Definition(problem.to_record()), code.to_record(problem))
    return encoder_of(problem, code)


def locally_binary_encoder(function: FunctionLike, k: int, t: int) -> Encoder:
    """Lemma 4.3, for a 2t-pair-locally binary function: 2t - 1 bits, or 2t at k = 1.

    A callable on more than 16 bits is looked at one ball at a time, so there the hypothesis is tested only for the
    messages that are encoded, and its values must be comparable.
    """
    if callable(function) and not isinstance(function, WeightFunction) and whole("k", k) > MAX_TABLE_K:
        return _ball_by_ball(function, whole("k", k, 1, MAX_WEIGHT_K), whole("t", t, 1, MAX_LONG_T))
    problem = function_problem(function, k, t, PAIR)
    if code := encoders.locally_binary_code(problem):
        return _checked(problem, code)
    if problem.k > MAX_TABLE_K:
        raise InputError(f"the function takes three values within {2 * problem.t} of one weight")
    if (rival := rival_classes(problem.function, 2 * problem.t, 2)) is None:
        raise InputError(f"the function is not {2 * problem.t}-pair-locally binary")
    return _checked(problem, encoders.repeated_bit(problem.function.table >= rival, repetition_length(problem)))


def _ball_by_ball(function: FunctionLike, k: int, t: int) -> Encoder:
    value = _pointwise(function, k)

    @lru_cache(maxsize=4096)
    def word(u: int) -> int:
        own = value(u)
        others = {value(u ^ step) for step in light_words(k, 2 * t, 2)} - {own}
        if len(others) > 1:
            raise InputError(f"the function is not {2 * t}-pair-locally binary around {to_text(u, k)}")
        return (1 << 2 * t - 1) - 1 if all(own > other for other in others) else 0  # type: ignore[operator]

    return Encoder(k, t, 2 * t - 1, PAIR, value, word)


def pair_weight_encoder(k: int, t: int, *, time_limit: float | None = 10) -> Encoder:
    """Construction 5.1, on the paper's codes for t <= 3, and otherwise on the shortest code found in time."""
    problem = function_problem("pair-weight", whole("k", k, 2), whole("t", t, 1), PAIR)
    if problem.t in encoders.PAIR_WEIGHT_WORDS:
        return _checked(problem, encoders.listed_pair_weight_code(problem.t))
    found = shortest_code(uniform(problem.distance, 2 * problem.t), time_limit=time_limit)
    return _checked(problem, encoders.pair_weight_code(found.words or ()))


def distribution_encoder(k: int, t: int, step: int) -> Encoder:
    """Lemma 6.1: 2t bits for the pair weight distribution with T = `step`, if T divides k + 1 and T >= 2t + 1."""
    problem = function_problem(f"pair-weight-distribution:{whole('T', step, 1)}", whole("k", k, 2), t, PAIR)
    if (problem.k + 1) % step:
        raise InputError(f"Lemma 6.1 needs T to divide k + 1, but T = {step} and k = {k}")
    if step < problem.distance:
        raise InputError(f"Lemma 6.1 needs T >= 2t + 1, but T = {step} and t = {t}")
    return _checked(problem, encoders.distribution_code(int(step), problem.t))
