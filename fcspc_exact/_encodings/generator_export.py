"""Writes a linear instance for another solver."""

from collections.abc import Iterator

from fcspc_exact._encodings.column_counts import MOST_MESSAGES, column_counts
from fcspc_exact._encodings.generator import GeneratorModel, require_a_model
from fcspc_exact._encodings.generator_back_ends import add_to_cpsat, as_clauses
from fcspc_exact._errors import InputError
from fcspc_exact._limits import whole
from fcspc_exact._problems.linear_instance import LinearInstance
from fcspc_exact._spaces.words import spelt_out


def _what_is_fixed(instance: LinearInstance) -> str:
    return f"The generator {'starts with the identity matrix' if instance.is_systematic else 'is in echelon form'}."


def dimacs(instance: LinearInstance, title: str) -> Iterator[str]:
    require_a_model(instance)
    model = GeneratorModel(instance)
    clauses = [" ".join(map(str, [*clause, 0])) for clause in as_clauses(model)]
    yield f"c {title}"
    yield f"c {_what_is_fixed(instance)} Rows and positions count from 0."
    yield "c Each line 'entry ROW POSITION: ...' gives the variables that say that this entry is 1, 2, and so on."
    yield from (f"c entry {i} {p}: {' '.join(map(str, symbol[1:]))}" for i, p, symbol in model.unknown_entries())
    yield f"p cnf {model.variables} {len(clauses)}"
    yield from clauses


def cpsat(instance: LinearInstance, title: str) -> Iterator[str]:
    from ortools.sat.python import cp_model

    require_a_model(instance)
    target = cp_model.CpModel()
    for _ in add_to_cpsat(GeneratorModel(instance), target):
        pass
    yield f"# {title}"
    yield f"# A CpModelProto in text form. {_what_is_fixed(instance)}"
    yield "# g_I_P_S says that its entry in row I and position P, both from 0, is the symbol S."
    yield str(target.proto)


def lp(instance: LinearInstance, title: str) -> Iterator[str]:
    if not instance.space.columns_may_move:
        raise InputError(
            f"the ILP of a linear code needs the Hamming metric or weights on symbols, not the {instance.space.title}"
        )
    whole("for the ILP of a linear code, the number of words", instance.goal.size, 2, MOST_MESSAGES)
    whole("for the ILP of a linear code, the length", instance.length, instance.dimension)
    ilp = column_counts(instance)
    names = [f"x_{spelt_out(column)}" for column in ilp.columns]

    def row(name: str, terms: list[str], condition: str) -> Iterator[str]:
        pieces = [f"{name}:", *(f"+ {term}" for term in terms), condition]
        return (" " + " ".join(pieces[start : start + 6]) for start in range(0, len(pieces), 6))

    yield f"\\ {title}"
    yield f"\\ {_what_is_fixed(instance)} x_C counts its further columns that are equal to C."
    yield from ("Minimize", f" objective: 0 {names[0]}", "Subject To")
    yield from row("checks", names, f"= {instance.checks}")
    for number, (gains, missing) in enumerate(zip(ilp.gains.tolist(), ilp.missing, strict=True)):
        terms = [name if gain == 1 else f"{gain} {name}" for gain, name in zip(gains, names, strict=True) if gain]
        yield from row(f"weight_{number}", terms, f">= {missing}")
    yield from ("General", *(f" {name}" for name in names), "End")
