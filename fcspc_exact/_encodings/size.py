"""The model of an instance. One that would not fit is refused before it is built."""

from fcspc_exact._encodings.generator import GeneratorModel, light_messages
from fcspc_exact._encodings.graph import GraphModel
from fcspc_exact._encodings.model import Model
from fcspc_exact._errors import InputError
from fcspc_exact._limits import MAX_MESSAGES, MAX_MODEL_SIZE, MAX_UNIFORM_WORDS
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.linear_instance import LinearInstance, linear_instance
from fcspc_exact._problems.problem import Instance, Problem

_MAX_MODEL_K = 13


class TooLarge(InputError):
    pass


def model_for(problem: Problem, value: int, as_cnf: bool, most: int = MAX_MODEL_SIZE) -> Model:
    """`most` counts clauses, or for CP-SAT the terms of a graph's model."""
    instance = problem.instance(value)
    if problem.is_linear:
        _require_a_small_generator(linear_instance(instance), most)
        return GeneratorModel(problem, value)
    return GraphModel(instance, _small_graph(instance, as_cnf, most))


def graph_size(graph: Graph, length: int, as_cnf: bool = True) -> int:
    """About how many clauses, or CP-SAT terms, its model has."""
    space, edges = graph.space, int((graph.kinds != 0).sum()) // 2
    typical_need = int(graph.demands.excess.astype("int16")[graph.kinds].sum()) // (2 * edges or 1)
    spans = space.diameter(length)
    counted_up_to = max(min(typical_need, spans - typical_need), 0)
    for_each_span = 5 + 2 * counted_up_to if as_cnf else 16
    for_symbols = (len(space.weight_steps) + 2) * (space.q - 2) * length
    return edges * ((spans + 1) * for_each_span + for_symbols)


def _small_graph(instance: Instance, as_cnf: bool, most: int) -> Graph:
    problem = instance.problem
    if problem.is_uniform and problem.size > MAX_UNIFORM_WORDS:  # the largest code can ask for any number
        raise TooLarge(f"the number of words is {problem.size}, above the limit of {MAX_UNIFORM_WORDS}")
    if problem.size <= 2**_MAX_MODEL_K:
        graph = problem.graph()
        size = graph_size(graph, instance.length, as_cnf)
        if size <= most:
            return graph
        amount = f"about {size:,} {'clauses' if as_cnf else 'terms'}, above the limit of {most:,}"
    else:
        assert isinstance(problem, FunctionProblem)
        edges = ""
        if problem.size <= MAX_MESSAGES:
            edges = f" and up to {problem.cube().most_edges // 2:,} edges"
        amount = f"{problem.space.q}^{problem.k} words{edges}, above the limit of 2^{_MAX_MODEL_K} words"
    way_out = 'the method "auto" needs no such model'
    raise TooLarge(f"the complete model at length {instance.length} has {amount}; {way_out}")


def _require_a_small_generator(instance: LinearInstance, most: int) -> None:
    if instance.goal.size > MAX_MESSAGES:
        amount = f"{instance.space.q}^{instance.dimension} words, above the limit of {MAX_MESSAGES}"
    elif (size := _generator_size(instance)) > most:
        amount = f"about {size:,} clauses, above the limit of {most:,}"
    else:
        return
    raise TooLarge(f'the model of a generator of length {instance.length} has {amount}; the method "auto" needs none')


def _generator_size(instance: LinearInstance) -> int:
    space, n = instance.space, instance.length
    free = instance.checks if instance.is_systematic else n
    spare = space.diameter(n) - instance.distance
    counter = 2 * space.heaviest * max(min(instance.distance, spare), 1)
    return len(light_messages(instance)) * max(free, 1) * (space.q * space.q + counter)
