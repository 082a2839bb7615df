"""Hands results, files and users' own codes to the checker."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from fcspc_exact._checker.claims import attempt, check_record
from fcspc_exact._checker.codes import check_code
from fcspc_exact._checker.definition import Definition, require
from fcspc_exact._checker.report import Finding, Report
from fcspc_exact._constructions.channel import Encoder
from fcspc_exact._errors import InputError, brief
from fcspc_exact._files import PathLike
from fcspc_exact._problems.functions import FunctionLike, evaluate
from fcspc_exact._problems.limits import MAX_TABLE_K, whole
from fcspc_exact._problems.matrix import matrix_problem
from fcspc_exact._problems.metric import Word, parse_word, to_text
from fcspc_exact._problems.problem import FunctionProblem, Problem, function_problem
from fcspc_exact._results.describe import Record, subject, symbol
from fcspc_exact._results.load import locate, read_records
from fcspc_exact._results.result import AllKResult, Result, Saved


def verify(result: Result | AllKResult | PathLike, *, strict: bool = False) -> Report:
    """Check a result, a result file, a proof folder or a sweep file, with no solver and no search code.

    A lower bound that rests on a solver's word is reported as not checked. With `strict`, that fails the report.
    """
    if isinstance(result, Saved):
        records, proofs = [result._record], result._proofs
    else:
        file, proofs = locate(result)
        records = read_records(file)
        if not records:
            raise InputError(f"{file} holds no whole result")
    if len(records) == 1:
        return Report(tuple(check_record(records[0], proofs)), strict)
    return Report(tuple(_sweep_findings(records, proofs)), strict)


def _sweep_findings(records: list[Record], proofs: Path | None) -> Iterator[Finding]:
    """What is wrong or unchecked, and a count of the rest."""
    checked = 0
    shortest: dict[str, int] = {}
    keys = [repr(sorted(record["problem"].items())) for record in records]
    for key, record in zip(keys, records, strict=True):
        shortest[key] = min(shortest.get(key, 10**9), record.get("upper", 10**9))
    for number, (key, record) in enumerate(zip(keys, records, strict=True), 1):
        findings = list(check_record(record, proofs))
        if record.get("lower", 0) > (upper := shortest[key]):
            findings.append(Finding("FAULT", f"its lower bound crosses an upper bound of {upper} in this file"))
        checked += all(verdict == "checked" for verdict, _ in findings)
        name = f"result {number}, {symbol(record['problem'])} ({subject(record['problem'])})"
        yield from (Finding(verdict, f"{name}, {text}") for verdict, text in findings if verdict != "checked")
    yield Finding("checked", f"{len(records)} results, of which {checked} are established on both sides")


def _report(problem: Problem, code: Callable[[], Record]) -> Report:
    record = problem.to_record()

    def check() -> Finding:
        length = check_code(Definition(record), code())
        return Finding("checked", f"it meets the definition, so {symbol(record)} <= {length}")

    return Report(tuple(attempt("the code", check)))


def _texts(words: Any, what: str) -> list[str]:
    if isinstance(words, str) or not isinstance(words, Iterable):
        raise InputError(f"expected a list of {what}s, not {brief(words)}")
    return [to_text(*parse_word(word, what)) for word in words]


def verify_code(distances: ArrayLike, words: Iterable[Word], *, metric: str = "pair") -> Report:
    """Check a list of words, one for each row, against a distance matrix."""
    problem, texts = matrix_problem(distances, metric), _texts(words, "word")
    return _report(problem, lambda: {"words": texts})


def verify_encoder(
    function: FunctionLike,
    encoder: Encoder | Callable[[str], Word] | Iterable[Word],
    k: int,
    t: int,
    *,
    metric: str = "pair",
) -> Report:
    """Check an encoder against a function. It is a map from a message to its whole codeword, or all the codewords."""
    problem = function_problem(function, k, t, metric)
    if isinstance(encoder, Encoder):
        code = encoder._code
        if code and code.rule and encoder.k == problem.k and code.rule.weight_window == problem.function.weight_window:
            return _report(problem, lambda: code.to_record(problem))
        encoder = encoder.encode
    whole("k, for an encoder that must be tried on every message,", problem.k, 1, MAX_TABLE_K)
    messages = [to_text(u, problem.k) for u in range(1 << problem.k)]
    if callable(encoder):
        encode = encoder
        codewords = _texts([evaluate(lambda u: tuple(encode(u)), u, f"message {u}") for u in messages], "codeword")
    elif isinstance(encoder, Mapping):
        given = dict(zip(_texts(encoder.keys(), "message"), _texts(encoder.values(), "codeword"), strict=True))
        codewords = [given.get(message, "") for message in messages]
    else:
        codewords = sorted(_texts(encoder, "codeword"))
    return _report(problem, lambda: _systematic(problem, messages, codewords))


def _systematic(problem: FunctionProblem, messages: list[str], codewords: list[str]) -> Record:
    require(len(codewords) == len(messages), f"there are {len(codewords)} codewords for {len(messages)} messages")
    for message, codeword in zip(messages, codewords, strict=True):
        require(codeword.startswith(message), f"message {message} has no codeword that starts with it")
    return {"encoder": {"words": [codeword[problem.k :] for codeword in codewords]}}
