"""The model of a generator as CNF, and in CP-SAT. Each library is loaded where it is used, as both are slow to load."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from fcspc_exact._encodings.generator import AtLeast, GeneratorModel

if TYPE_CHECKING:
    from ortools.sat.python import cp_model


def as_clauses(model: GeneratorModel) -> Iterator[list[int]]:
    from pysat.card import CardEnc, EncType

    for constraint in model.constraints():
        if isinstance(constraint, AtLeast):
            counter = CardEnc.atleast(
                constraint.literals, constraint.number, model.variables, encoding=EncType.seqcounter
            )
            model.variables = max(model.variables, counter.nv)
            yield from counter.clauses
        else:
            yield constraint


def add_to_cpsat(model: GeneratorModel, target: "cp_model.CpModel") -> Iterator[None]:
    """The variable v is the one with the index v - 1. It pauses after each count."""
    from ortools.sat.python import cp_model

    names = {symbol[s]: f"g_{i}_{p}_{s}" for i, p, symbol in model.unknown_entries() for s in range(1, model.q)}
    variables: list[cp_model.IntVar] = []

    def literals(numbers: list[int]) -> list["cp_model.LiteralT"]:
        while len(variables) < model.variables:
            variables.append(target.new_bool_var(names.get(len(variables) + 1, "")))
        return [variables[number - 1] if number > 0 else ~variables[-number - 1] for number in numbers]

    for constraint in model.constraints():
        if isinstance(constraint, AtLeast):
            target.add(cp_model.LinearExpr.sum(literals(constraint.literals)) >= constraint.number)
            yield
        else:
            target.add_bool_or(literals(constraint))
