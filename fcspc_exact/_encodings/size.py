"""Refuses a complete model before it is built, if it would not fit."""

from fcspc_exact._errors import InputError
from fcspc_exact._limits import MAX_MODEL_SIZE, MAX_TABLE_K, MAX_UNIFORM_WORDS, whole
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.problem import GraphProblem

_MAX_MODEL_K = 13


def model_size(edges: int, length: int, spare: int, clauses: bool) -> int:
    """About how many clauses, or CP-SAT terms, edges take if each may leave `spare` windows equal."""
    return edges * (length + 1) * (5 + 2 * max(min(spare, length - spare), 0) if clauses else 16)


def graph_size(graph: Graph, length: int, clauses: bool = True) -> int:
    edges = int((graph.kinds != 0).sum()) // 2
    typical_need = int(graph.demands.excess.astype("int16")[graph.kinds].sum()) // (2 * edges or 1)
    space = graph.space
    symbols = (len(space.weight_steps) + 2) * (space.q - 2) * edges * length
    return model_size(edges, space.diameter(length), space.diameter(length) - typical_need, clauses) + symbols


def graph_for_model(problem: GraphProblem, length: int, clauses: bool) -> Graph:
    """The whole graph, or an error with the size of the model that it would make."""
    if problem.is_uniform:  # an instance of the largest code can ask for any number
        whole("the number of words", problem.size, 1, MAX_UNIFORM_WORDS)
    if problem.size <= 2**_MAX_MODEL_K:
        graph = problem.graph()
        size = graph_size(graph, length, clauses)
        if size <= MAX_MODEL_SIZE:
            return graph
        amount = f"about {size:,} {'clauses' if clauses else 'terms'}, above the limit of {MAX_MODEL_SIZE:,}"
    else:
        assert isinstance(problem, FunctionProblem)
        edges = (
            f" and up to {len(problem.cube().steps) * problem.size // 2:,} edges" if problem.k <= MAX_TABLE_K else ""
        )
        amount = f"{problem.space.q}^{problem.k} words{edges}, above the limit of 2^{_MAX_MODEL_K} words"
    raise InputError(f'the complete model at length {length} has {amount}; the method "auto" needs no such model')
