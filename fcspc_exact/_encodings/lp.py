"""The two integer programs on columns, as LP files."""

from collections.abc import Iterator

from fcspc_exact._encodings.column_counts import MOST_MESSAGES, column_counts
from fcspc_exact._encodings.columns import Columns, most_words
from fcspc_exact._encodings.generator import what_is_fixed
from fcspc_exact._encodings.graph import owner_of_a_word
from fcspc_exact._errors import InputError
from fcspc_exact._limits import whole
from fcspc_exact._problems.linear_instance import LinearInstance, linear_instance
from fcspc_exact._problems.problem import GraphProblem, Problem
from fcspc_exact._spaces.words import spelt_out, unit

_PIECES_A_LINE = 6


def lp_lines(problem: Problem, length: int, title: str) -> Iterator[str]:
    instance = problem.instance(length)
    yield f"\\ {title}"
    yield from _of_a_generator(linear_instance(instance)) if problem.is_linear else _of_words(instance.problem, length)
    yield "End"


def _row(name: str, terms: list[str], condition: str) -> Iterator[str]:
    pieces = [f"{name}:", *terms, condition]
    for start in range(0, len(pieces), _PIECES_A_LINE):
        yield " " + " ".join(pieces[start : start + _PIECES_A_LINE])


def _of_words(problem: GraphProblem, length: int) -> Iterator[str]:
    space, most = problem.space, most_words(problem.space)
    if not most:
        raise InputError(f"the column ILP needs windows of at most two symbols, not of {space.b}")
    whole("for the column ILP, the length", length, 1)
    if problem.size > most:
        raise InputError(f"the column ILP has a variable for each kind of column; its limit is {most} words ({space})")
    model = Columns(problem.graph(), length, connected=True)
    owners = ", ".join(map(str, problem.vertex_names(model.graph.names)))
    each = f"one {unit(space.q)} for each {owner_of_a_word(problem)}"
    yield f"\\ A pattern is a column of the code, with {each}: {owners}."
    if model.walks:
        yield "\\ x_P_Q counts neighbouring columns P and Q. An Euler walk from first_P lists the columns."
    else:
        yield "\\ x_P counts the columns equal to P."
    yield from ("Minimize", " objective: length", "Subject To", f" given: length = {length}")
    for row in model.rows:
        terms = [f"{factor:+d} {model.names[v]}" for v, factor in zip(row.variables, row.coefficients, strict=True)]
        yield from _row(row.name, terms or ["0 length"], f"{row.sense} {row.bound}")
    yield "Bounds"
    yield from (f" 0 <= {name} <= {limit}" for name, limit in zip(model.names, model.limits, strict=True))
    yield from ("General", *(f" {name}" for name in model.names))


def _of_a_generator(instance: LinearInstance) -> Iterator[str]:
    if not instance.space.columns_may_move:
        raise InputError(
            f"the ILP of a linear code needs the Hamming metric or weights on symbols, not the {instance.space.title}"
        )
    whole("for the ILP of a linear code, the number of words", instance.goal.size, 2, MOST_MESSAGES)
    whole("for the ILP of a linear code, the length", instance.length, instance.dimension)
    ilp = column_counts(instance)
    names = [f"x_{spelt_out(column)}" for column in ilp.columns]
    yield f"\\ {what_is_fixed(instance)} x_C counts its further columns that are equal to C."
    yield from ("Minimize", f" objective: 0 {names[0]}", "Subject To")
    yield from _row("checks", [f"+ {name}" for name in names], f"= {instance.checks}")
    for number, (gains, missing) in enumerate(zip(ilp.gains.tolist(), ilp.missing, strict=True)):
        counted = [(gain, name) for gain, name in zip(gains, names, strict=True) if gain]
        terms = [f"+ {name}" if gain == 1 else f"+ {gain} {name}" for gain, name in counted]
        yield from _row(f"weight_{number}", terms, f">= {missing}")
    yield from ("General", *(f" {name}" for name in names))
