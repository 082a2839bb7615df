"""Writes a problem at one length for another solver."""

import json
from collections.abc import Iterator

from fcspc_exact._encodings import generator_export
from fcspc_exact._encodings.columns import Columns, most_words
from fcspc_exact._encodings.size import graph_for_model
from fcspc_exact._errors import InputError, unknown
from fcspc_exact._limits import MAX_DISTANCE, whole
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.linear_instance import linear_instance
from fcspc_exact._problems.problem import GraphProblem, Problem
from fcspc_exact._spaces.words import unit


def model_text(problem: Problem, length: int, format: str) -> str:
    """For a problem that asks for the least length."""
    length = whole("the length", length, 0, 4 * MAX_DISTANCE)
    if format not in ("dimacs", "cpsat", "lp"):
        raise unknown("model format", format, ["dimacs", "cpsat", "lp"])
    summary = {key: value for key, value in problem.to_record().items() if not isinstance(value, list)}
    title = f"fcspc-exact: is there a code of length {length} for {json.dumps(summary)}?"
    if problem.is_linear:
        writers = {"dimacs": generator_export.dimacs, "cpsat": generator_export.cpsat, "lp": generator_export.lp}
        lines = writers[format](linear_instance(problem.instance(length)), title)
    else:
        lines = _of_the_graph(problem.instance(length).problem, length, format, title)
    return "".join(f"{line}\n" for line in lines)


def _of_the_graph(problem: GraphProblem, length: int, format: str, title: str) -> Iterator[str]:
    graph = (
        _graph_for_columns(problem, length) if format == "lp" else graph_for_model(problem, length, format == "dimacs")
    )
    writer = {"dimacs": _dimacs, "cpsat": _cpsat, "lp": _lp}[format]
    return writer(graph, length, problem.vertex_names(graph.names), title, "message" if problem.k else "row (from 0)")


def _graph_for_columns(problem: GraphProblem, length: int) -> Graph:
    if not (most := most_words(problem.space)):
        raise InputError(f"the column ILP needs windows of at most two symbols, not of {problem.space.b}")
    whole("for the column ILP, the length", length, 1)
    if problem.size > most:
        raise InputError(
            f"the column ILP has a variable for each kind of column; its limit is {most} words ({problem.space})"
        )
    return problem.graph()


def _dimacs(graph: Graph, length: int, names: list[object], title: str, what: str) -> Iterator[str]:
    from fcspc_exact._encodings.cnf import Cnf

    cnf = Cnf(graph, length)
    clauses = [" ".join(map(str, [*clause, 0])) for clause in cnf.clauses()]
    yield f"c {title}"
    yield f"c Each line 'word NAME: ...' gives the variables of that {what}'s word, first {unit(cnf.q)} first."
    if not graph.space.is_binary:
        yield f"c A symbol has {cnf.q - 1} variables, and is the number of them that are true."
    for vertex, name in enumerate(names):
        yield f"c word {name}: " + " ".join(str(variable) for p in range(length) for variable in cnf.cell(vertex, p))
    yield f"p cnf {cnf.variables} {len(clauses)}"
    yield from clauses


def _cpsat(graph: Graph, length: int, names: list[object], title: str, what: str) -> Iterator[str]:
    from fcspc_exact._encodings.cpsat import CpModel

    model = CpModel(graph, length, names)
    for _ in model.build():
        pass
    meaning = "p_NAME_I is bit I" if graph.space.is_binary else "The sum over S of p_NAME_I_S is symbol I"
    yield f"# {title}"
    yield f"# A CpModelProto in text form. {meaning}, from 0, of the word of that {what}."
    yield str(model.model.proto)


def _lp(graph: Graph, length: int, names: list[object], title: str, what: str) -> Iterator[str]:
    model = Columns(graph, length, connected=True)
    yield f"\\ {title}"
    each = f"one {unit(graph.space.q)} for each {what}"
    yield f"\\ A pattern is a column of the code, with {each}: {', '.join(map(str, names))}."
    if model.walks:
        yield "\\ x_P_Q counts neighbouring columns P and Q. An Euler walk from first_P lists the columns."
    else:
        yield "\\ x_P counts the columns equal to P."
    yield from ("Minimize", " objective: length", "Subject To", f" given: length = {length}")
    for row in model.rows:
        terms = [f"{factor:+d} {model.names[v]}" for v, factor in zip(row.variables, row.coefficients, strict=True)]
        terms = [f"{row.name}:", *(terms or ["0 length"]), f"{row.sense} {row.bound}"]
        yield from (" " + " ".join(terms[start : start + 6]) for start in range(0, len(terms), 6))
    yield "Bounds"
    yield from (f" 0 <= {name} <= {limit}" for name, limit in zip(model.names, model.limits, strict=True))
    yield from ("General", *(f" {name}" for name in model.names), "End")
