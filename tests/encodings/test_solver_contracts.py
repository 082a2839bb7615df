"""The behaviour of python-sat and ortools that the search relies on."""

import signal
from types import SimpleNamespace

from ortools.sat.python import cp_model
from pysat.card import CardEnc, EncType
from pysat.examples.genhard import PHP
from pysat.solvers import Cadical195

from fcspc_exact._search.refuters.cpsat import run_solver
from fcspc_exact._search.refuters.sat import solve_in_slices


def test_a_spent_conflict_budget_is_unknown_and_the_solver_goes_on():
    with Cadical195(bootstrap_with=PHP(7).clauses) as solver:
        solver.conf_budget(10)
        assert solver.solve_limited() is None
        assert solver.solve_limited() is False


def test_slices_end_in_a_definite_answer():
    def answer(clauses):
        with Cadical195() as solver:
            yield (yield from solve_in_slices(solver, clauses))

    *pauses, refuted = answer(PHP(7).clauses)
    assert len(pauses) > 1
    assert refuted is False
    assert list(answer(PHP(7).clauses[1:]))[-1] is True
    assert list(answer([[]]))[-1] is False


def test_a_counter_numbers_its_variables_above_top_id():
    counter = CardEnc.atleast([1, 2, 3, 4, 5], 3, top_id=20, encoding=EncType.seqcounter)
    assert {abs(literal) for clause in counter.clauses for literal in clause} <= {
        *range(1, 6),
        *range(21, counter.nv + 1),
    }


def test_a_stopped_cp_sat_is_unknown_and_leaves_ctrl_c_alone():
    model, formula = cp_model.CpModel(), PHP(30)
    variables = [model.new_bool_var("") for _ in range(formula.nv + 1)]
    for clause in formula.clauses:
        model.add_bool_or(variables[literal] if literal > 0 else ~variables[-literal] for literal in clause)
    handler = signal.getsignal(signal.SIGINT)
    solver = run_solver(SimpleNamespace(seed=lambda: 0, cancelled=True), model, lambda: True)
    assert solver.response_proto.status == cp_model.UNKNOWN
    assert signal.getsignal(signal.SIGINT) is handler
