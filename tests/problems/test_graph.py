from itertools import combinations, product
from random import Random

import numpy as np

from fcspc_exact._problems.functions.function import DONT_CARE
from fcspc_exact._problems.functions.redundancy import function_problem
from fcspc_exact._problems.parsing import problem_from_record
from fcspc_exact._spaces.metrics import space_named
from tests import oracle


def test_edges_allow_exactly_what_the_definition_does(family):
    for case, length in product(oracle.cases(family), range(3)):
        graph = problem_from_record(case.record).graph()
        allowed = graph.demands.allowed(length)[:, graph.space.profile(np.arange(case.q**length), 0)]
        for i, j in combinations(range(graph.size), 2):
            first = case.prefixes[i] + "0" * length
            apart = [oracle.distance(first, case.prefixes[j] + x, case.b) for x in oracle.words(length, case.q)]
            assert allowed[graph.kinds[i, j]].tolist() == [d >= case.required[i][j] for d in apart], (case, length)


def test_a_subcube_of_long_messages_is_the_graph_of_its_messages(metric):
    problem = function_problem("pair-weight", 90, 3, space_named(metric))
    cube = problem.cube([0, 1, 40, 88, 89], base=0b1011 << 38).explicit()
    direct = problem.graph(cube.names)
    assert (cube.demands.allowed(5)[cube.kinds] == direct.demands.allowed(5)[direct.kinds]).all()
    assert cube.kinds.any()


def test_a_subcube_over_some_of_three_symbols_is_the_graph_of_its_messages(metric):
    values = Random(0).choices([0, 1, DONT_CARE], k=27)
    problem = function_problem(values, 3, 2, space_named(metric, 3), data_distance=3)
    whole = problem.graph()
    part = problem.cube([0, 2], base=14, radix=2).explicit()
    assert (part.demands.allowed(4)[part.kinds] == whole.demands.allowed(4)[whole.induced(part.names).kinds]).all()
