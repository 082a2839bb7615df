"""Writes a problem at one length for another solver. Each library is loaded where it is used, as both are slow."""

import json
from collections.abc import Iterator

from fcspc_exact._encodings.lp import lp_lines
from fcspc_exact._encodings.size import model_for
from fcspc_exact._errors import unknown
from fcspc_exact._limits import MAX_DISTANCE, whole
from fcspc_exact._problems.problem import Problem


def model_text(problem: Problem, length: int, format: str) -> str:
    """For a problem that asks for the least length."""
    length = whole("the length", length, 0, 4 * MAX_DISTANCE)
    summary = {key: value for key, value in problem.to_record().items() if not isinstance(value, list)}
    title = f"fcspc-exact: is there a code of length {length} for {json.dumps(summary)}?"
    return "".join(f"{line}\n" for line in _lines(problem, length, format, title))


def _lines(problem: Problem, length: int, format: str, title: str) -> Iterator[str]:
    if format == "dimacs":
        from fcspc_exact._encodings.cnf import dimacs_lines

        return dimacs_lines(model_for(problem, length, as_cnf=True), title)
    if format == "cpsat":
        from fcspc_exact._encodings.cpsat import proto_lines

        return proto_lines(model_for(problem, length, as_cnf=False), title)
    if format == "lp":
        return lp_lines(problem, length, title)
    raise unknown("model format", format, ["dimacs", "cpsat", "lp"])
