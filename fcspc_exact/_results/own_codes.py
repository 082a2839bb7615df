"""Hands a user's own code to the checker."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from numpy.typing import ArrayLike

from fcspc_exact._checker.claims import attempt
from fcspc_exact._checker.codes import check_code
from fcspc_exact._checker.definition import Definition, require
from fcspc_exact._checker.report import Report
from fcspc_exact._claims.rule import Rule
from fcspc_exact._constructions.channel import Encoder
from fcspc_exact._errors import InputError, brief
from fcspc_exact._limits import MAX_TABLE_K, whole
from fcspc_exact._problems.functions.function import FunctionLike, evaluate
from fcspc_exact._problems.functions.redundancy import FunctionProblem, function_problem
from fcspc_exact._problems.matrix import matrix_problem
from fcspc_exact._problems.problem import GraphProblem, Json
from fcspc_exact._spaces.metrics import space_named
from fcspc_exact._spaces.words import Word, parse_word, to_text


def _report(problem: GraphProblem, code: Callable[[], Json]) -> Report:
    record, established = problem.to_record(), ""

    def check() -> str:
        nonlocal established
        established = f"{problem.symbol} <= {check_code(Definition(record), code())} ({problem.subject})"
        return "it meets the definition"

    return Report(tuple(attempt("the code", check)), established)


def _texts(words: Any, what: str, q: int) -> list[str]:
    if isinstance(words, str) or not isinstance(words, Iterable):
        raise InputError(f"expected a list of {what}s, not {brief(words)}")
    return [to_text(*parse_word(word, what, q=q), q) for word in words]


def verify_code(
    distances: ArrayLike, words: Iterable[Word], *, metric: str = "pair", alphabet: int | None = None
) -> Report:
    """Check a list of words, one for each row, against a distance matrix."""
    return check_words(matrix_problem(distances, space_named(metric, alphabet)), words)


def verify_encoder(
    function: FunctionLike,
    encoder: Encoder | Callable[[str], Word] | Iterable[Word],
    k: int,
    t: int | None = None,
    *,
    distance: int | None = None,
    data_distance: int | None = None,
    metric: str = "pair",
    alphabet: int | None = None,
) -> Report:
    """Check an encoder against a function. It is a map from a message to its whole codeword, or all the codewords."""
    return check_words(
        function_problem(function, k, t, space_named(metric, alphabet), distance, data_distance), encoder
    )


def check_words(problem: GraphProblem, encoder: Any) -> Report:
    q = problem.space.q
    if not isinstance(problem, FunctionProblem):
        texts = _texts(encoder, "word", q)
        return _report(problem, lambda: {"words": texts})
    if isinstance(encoder, Encoder):
        code = encoder._code
        reads_the_same_weight = isinstance(code, Rule) and code.classes.weight_window == problem.function.weight_window
        if code and reads_the_same_weight and encoder.k == problem.k:
            return _report(problem, lambda: code.to_record(problem))
        encoder = encoder.encode
    whole("k, for an encoder that must be tried on every message,", problem.k, 1, MAX_TABLE_K)
    messages = problem.vertex_names(range(problem.size))
    if callable(encoder):
        codewords = _texts([evaluate(lambda u: tuple(encoder(u)), u, f"message {u}") for u in messages], "codeword", q)
    elif isinstance(encoder, Mapping):
        given = dict(zip(_texts(encoder.keys(), "message", q), _texts(encoder.values(), "codeword", q), strict=True))
        codewords = [given.get(message, "") for message in messages]
    else:
        codewords = sorted(_texts(encoder, "codeword", q))
    return _report(problem, lambda: _systematic(problem, messages, codewords))


def _systematic(problem: FunctionProblem, messages: list[str], codewords: list[str]) -> Json:
    require(len(codewords) == len(messages), f"there are {len(codewords)} codewords for {len(messages)} messages")
    for message, codeword in zip(messages, codewords, strict=True):
        require(codeword.startswith(message), f"message {message} has no codeword that starts with it")
    return {"encoder": {"words": [codeword[problem.k :] for codeword in codewords]}}
