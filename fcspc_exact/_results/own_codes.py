"""Hands a user's own code to the checker."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal

from numpy.typing import ArrayLike

from fcspc_exact._checker.claims import attempt
from fcspc_exact._checker.codes import check_code
from fcspc_exact._checker.definition import Definition, require
from fcspc_exact._checker.report import Report
from fcspc_exact._checker.rules.walk import TooManyStates
from fcspc_exact._constructions.channel import Encoder
from fcspc_exact._errors import InputError
from fcspc_exact._limits import MAX_MESSAGES, whole
from fcspc_exact._problems.functions.every_k import long_problem
from fcspc_exact._problems.functions.function import FunctionLike, evaluate
from fcspc_exact._problems.functions.redundancy import FunctionProblem, function_problem
from fcspc_exact._problems.matrix import matrix_problem
from fcspc_exact._problems.problem import GraphProblem, Json
from fcspc_exact._results.rule import Rule, rule_of, rule_record
from fcspc_exact._spaces.metrics import space_named
from fcspc_exact._spaces.words import Word, longest_within, parse_texts


def _report(problem: GraphProblem, code: Callable[[], Json], from_k: int | None = None) -> Report:
    """With `from_k`, the code is a rule that is claimed for every k from there on."""
    record, established = problem.to_record() | ({"k": from_k} if from_k else {}), ""
    for_which = f" for every k >= {from_k}" if from_k else ""

    def check() -> str:
        nonlocal established
        try:
            length = check_code(Definition(record), code(), every_larger_k=bool(from_k))
        except TooManyStates as reason:
            raise InputError(f"the rule cannot be checked: {reason}") from None
        established = f"{problem.symbol} <= {length}{for_which} ({problem.subject})"
        return f"it meets the definition{for_which}"

    return Report(tuple(attempt("the code", check)), established)


def verify_code(
    distances: ArrayLike, words: Iterable[Word], *, metric: str = "pair", alphabet: int | None = None
) -> Report:
    """Check a list of words, one for each row, against a distance matrix."""
    return check_words(matrix_problem(distances, space_named(metric, alphabet)), words)


def verify_encoder(
    function: FunctionLike,
    encoder: Rule | Encoder | Callable[[str], Word] | Iterable[Word],
    k: int | Literal["all"],
    t: int | None = None,
    *,
    distance: int | None = None,
    data_distance: int | None = None,
    metric: str = "pair",
    alphabet: int | None = None,
) -> Report:
    """Check an encoder against a function: a `Rule`, a map from a message to its whole codeword, or all the codewords.

    A rule is checked at any k, or at "all". If it fails, the report shows two messages that it confuses.
    """
    space = space_named(metric, alphabet)
    if k == "all":
        return check_words(long_problem(function, t, space, distance, data_distance), encoder)
    return check_words(function_problem(function, k, t, space, distance, data_distance), encoder)


def check_words(problem: GraphProblem, encoder: Any) -> Report:
    q = problem.space.q
    if not isinstance(problem, FunctionProblem):
        texts = parse_texts(encoder, "word", q)
        return _report(problem, lambda: {"words": texts})
    if isinstance(encoder, Encoder):
        is_for_this_k = problem.all_k or encoder.k == problem.k
        rule = rule_of(encoder._code, problem) if encoder._code and is_for_this_k and encoder._space.q == q else None
        encoder = rule or encoder.encode
    if isinstance(encoder, Rule):
        held = rule_record(encoder, problem.space)
        return _report(problem, lambda: held, encoder.from_k if problem.all_k else None)
    if problem.all_k:
        raise InputError("only a Rule can be checked for every k; give one k, or a Rule of the words")
    most = longest_within(MAX_MESSAGES, q)
    whole("k, for an encoder that is no Rule and must be tried on every message,", problem.k, 1, most)
    messages = problem.vertex_names(range(problem.size))
    if callable(encoder):
        codewords = parse_texts(
            [evaluate(lambda u: tuple(encoder(u)), u, f"message {u}") for u in messages], "codeword", q
        )
    elif isinstance(encoder, Mapping):
        given = dict(
            zip(parse_texts(encoder.keys(), "message", q), parse_texts(encoder.values(), "codeword", q), strict=True)
        )
        codewords = [given.get(message, "") for message in messages]
    else:
        codewords = sorted(parse_texts(encoder, "codeword", q))
    return _report(problem, lambda: _systematic(problem, messages, codewords))


def _systematic(problem: FunctionProblem, messages: list[str], codewords: list[str]) -> Json:
    require(len(codewords) == len(messages), f"there are {len(codewords)} codewords for {len(messages)} messages")
    for message, codeword in zip(messages, codewords, strict=True):
        require(codeword.startswith(message), f"message {message} has no codeword that starts with it")
    return {"encoder": {"words": [codeword[problem.k :] for codeword in codewords]}}
