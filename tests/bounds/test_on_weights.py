"""The bounds that list no messages, tried on messages so short that the optimum is known."""

from random import Random

import numpy as np
import pytest

import fcspc_exact as fx
from fcspc_exact._bounds import on_redundancy
from fcspc_exact._problems.functions.matrices import value_distances, weight_gaps
from fcspc_exact._problems.functions.redundancy import function_problem
from fcspc_exact._spaces.metrics import space_named
from tests import weight_oracle

SPACES = pytest.mark.parametrize(("metric", "q"), weight_oracle.SPACES)


@SPACES
def test_they_hold_the_optimum_between_them(metric, q, monkeypatch):
    random, space = Random(metric + str(q)), space_named(metric, q)
    for turn in range(6):
        function, k = weight_oracle.random_function(random), random.randint(1, 4 if q == 2 else 2)
        distance = random.randint(2, 4)
        table = weight_oracle.values(function, k, metric, q).tolist()
        optimum = fx.optimal_redundancy(table, k, distance=distance, metric=metric, alphabet=q).value
        with monkeypatch.context() as patch:
            patch.setattr(on_redundancy, "in_its_sharpest_form", lambda problem: problem)
            patch.setattr(on_redundancy, "FEW_MESSAGES", 0)
            patch.setattr(on_redundancy, "_FEW_WEIGHTS", 999 * (turn % 2))
            listed = list(on_redundancy.on_redundancy(function_problem(function, k, None, space, distance)))
        for bound, _ in listed:
            assert bound.value <= optimum if bound.side == "lower" else bound.value >= optimum, (function, k, bound)


@SPACES
def test_values_are_at_least_as_far_apart_as_their_weights_say(metric, q):
    random, space = Random(metric + str(q)), space_named(metric, q)
    for _ in range(10):
        k = random.randint(1, weight_oracle.longest_listed(q))
        function = function_problem(weight_oracle.random_function(random), k, None, space, 2).function
        are_two = ~np.eye(function.image_size, dtype=bool)
        assert (weight_gaps(function, space) <= value_distances(function, space))[are_two].all()
