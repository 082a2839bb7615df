"""The local search over whole words, its quotients, and their refinement, against the definition."""

from itertools import islice, product
from random import Random

import numpy as np
import pytest

from benchmarks.cases import _matrix
from benchmarks.functions import tabulated
from fcspc_exact import DONT_CARE
from fcspc_exact._constructions.start import starting_code
from fcspc_exact._problems.functions.redundancy import function_problem
from fcspc_exact._problems.parsing import problem_from_record
from fcspc_exact._search.finders import quotient_choice
from fcspc_exact._search.finders.quotient_choice import quotients_of
from fcspc_exact._search.finders.quotients import QUOTIENTS
from fcspc_exact._search.finders.runs import patiences
from fcspc_exact._search.kernels.neighbours import neighbours_in, quotient_of
from fcspc_exact._search.kernels.repair import Repair
from fcspc_exact._spaces.metrics import space_named
from fcspc_exact._spaces.window_space import PAIR
from tests.helpers import alone, board_with

# Lengths whose words fill a part of a limb, a part of a block, and several blocks.
SPACES = [
    ("pair", 2, 3),
    ("pair", 2, 8),
    ("pair", 2, 11),
    ("hamming", 2, 10),
    ("3-symbol", 2, 10),
    ("pair", 3, 7),
    ("hamming", 4, 5),
    ("lee", 5, 4),
    ("lee", 8, 4),
    ("pair", 7, 3),
]


def random_function(metric, q, length):
    """With a distance at which words of this length meet most edges, but not easily all."""
    random, k = Random(length), {2: 7, 3: 4, 4: 3}.get(q, 2)
    values = random.choices([0, 1, 2, DONT_CARE], k=q**k)
    return function_problem(
        values, k, None, space_named(metric, q), distance=length + 1, data_distance=random.choice([None, 3])
    )


def is_broken(graph, length, words):
    """[vertex, vertex], from the graph's own table of what its edges allow."""
    words = np.asarray(words)
    return ~graph.demands.allowed(length)[graph.kinds, graph.space.profile(words[:, None], words)]


def ended(search, patience):
    while not search.run(10**6, patience):
        pass
    return search


@pytest.mark.parametrize(("metric", "q", "length"), SPACES)
def test_the_neighbours_in_a_cube_are_those_of_its_graph(metric, q, length):
    cube = random_function(metric, q, length).cube()
    whole = cube.explicit()
    for graph, at in product((cube, whole), (0, length)):
        starts, others, kinds = neighbours_in(graph, at)
        listed = np.zeros((cube.size, cube.size), dtype=int)
        np.add.at(listed, (np.repeat(range(cube.size), np.diff(starts)), others[: starts[-1]]), kinds[: starts[-1]])
        allowed = cube.demands.allowed(at)
        assert (allowed[listed] == allowed[whole.kinds]).all()


@pytest.mark.parametrize(("metric", "q", "length"), SPACES)
def test_a_run_counts_the_edges_that_its_words_break(metric, q, length):
    cube = random_function(metric, q, length).cube()
    graph, search = cube.explicit(), Repair(cube, length, seed=1)
    given = np.random.default_rng(length).integers(q**length, size=cube.size)
    for start, patience in product((None, given), (0, 300)):
        search.restart(start)
        assert 2 * ended(search, patience).fewest_broken == is_broken(graph, length, search.best_words).sum()
    assert is_broken(graph, length, given).any()


@pytest.mark.parametrize(("metric", "q", "length"), SPACES)
def test_the_greedy_code_gives_each_vertex_a_cheapest_word(metric, q, length):
    graph = random_function(metric, q, length).graph()
    search, allowed, every_word = Repair(graph, length, seed=1), graph.demands.allowed(length), np.arange(q**length)
    search.restart()
    words = np.array(ended(search, 0).best_words)
    for vertex in range(1, graph.size):
        profiles = graph.space.profile(every_word[:, None], words[:vertex])
        costs = (~allowed[graph.kinds[vertex, :vertex], profiles]).sum(axis=1)
        assert costs[words[vertex]] == costs.min() or costs.min() >= 64


def test_a_run_from_a_code_ends_at_once_with_that_code():
    graph = problem_from_record(_matrix(30, 0, 6)).graph()
    first, second = Repair(graph, 8, seed=1), Repair(graph, 8, seed=2)
    first.restart()
    second.restart(np.array(ended(first, 10**4).best_words))
    assert (ended(second, 10**4).fewest_broken, second.best_words) == (0, first.best_words)


@pytest.mark.parametrize("length", [0, 1, 2])
def test_a_run_ends_although_no_two_words_meet_an_edge(length):
    search = Repair(problem_from_record(_matrix(80, 4, 6)).graph(), length, seed=1)
    search.restart()
    assert ended(search, 500).fewest_broken == 80 * 79 // 2


def test_patience_follows_the_sequence_of_luby_and_grows_with_the_graph():
    small, large = (list(islice(patiences(size), 15)) for size in (10, 4000))
    assert [steps / small[0] for steps in small] == [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]
    assert large[0] > 50 * small[0]


@pytest.mark.parametrize("seed", range(5))
def test_a_quotient_asks_what_its_members_ask(metric, seed):
    random = Random(seed)
    problem = function_problem([random.randrange(3) for _ in range(32)], 5, 2, space_named(metric))
    labels = 2 * problem.function.table + np.array([random.randrange(2) for _ in range(32)])
    whole, quotient = problem.graph(), quotient_of(problem.cube(), labels, 6)
    asked = whole.demands.allowed(4)[whole.kinds]
    for one, other in product(range(6), repeat=2):
        expected = asked[labels == one][:, labels == other].all(axis=(0, 1))
        assert (quotient.demands.allowed(4)[quotient.kinds[one, other]] == expected).all()


def test_a_quotient_that_joins_close_messages_is_impossible():
    assert quotient_of(function_problem("parity", 3, 2, PAIR).cube(), np.zeros(8, dtype=int), 1) is None


def test_a_quotient_over_three_symbols_asks_what_its_members_ask(metric):
    random = Random(0)
    values = random.choices([0, 1, DONT_CARE], k=27)
    problem, labels = (
        function_problem(values, 3, 2, space_named(metric, 3), data_distance=3),
        np.random.default_rng(0).permutation(27),
    )
    whole, quotient = problem.graph(), quotient_of(problem.cube(), labels, 27)
    assert (
        quotient.demands.allowed(4)[quotient.kinds[labels][:, labels]] == whole.demands.allowed(4)[whole.kinds]
    ).all()


def test_no_two_quotients_have_the_same_classes(metric):
    problem = function_problem("pair-weight", 7, 3, space_named(metric))
    quotients = [one for one in quotients_of(board_with(problem, starting_code(problem, 0), 0, None)) if one]
    partitions = {(one.labels[:, None] == one.labels).tobytes() for one in quotients}
    assert len(partitions) == len(quotients) > 2


def test_refinement_carries_the_miss_of_a_quotient_to_a_code():
    interval = alone(QUOTIENTS, problem_from_record(tabulated("argmin", 8, 4)), lower=7, steps=10**4)
    assert (interval.lower, interval.upper, interval.known.code.origin) == (0, 7, "refining a quotient")


def test_the_quotients_by_traits_share_one_budget(monkeypatch):
    problem = problem_from_record(tabulated("tenths", 8, 3))

    def pairs_of_classes():
        board = board_with(problem, starting_code(problem, 0), 0, None)
        return sum(quotient.graph.size**2 for quotient in quotients_of(board) if quotient)

    assert pairs_of_classes() > 8000
    monkeypatch.setattr(quotient_choice, "_PAIRS_OF_CLASSES", 8000)
    assert 4000 < pairs_of_classes() <= 8000
