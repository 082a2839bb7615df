"""A refutation in cases: the trees lose no code, and the ledger lets no case go missing."""

import json
import zlib
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

import fcspc_exact as fx
from fcspc_exact._claims.progress import ROOT, Progress, progress_from_record, share
from fcspc_exact._constructions.start import starting_code
from fcspc_exact._problems.matrix import UniformProblem
from fcspc_exact._problems.parsing import problem_from_record
from fcspc_exact._problems.question import Span
from fcspc_exact._running.dispatch import Dispatcher
from fcspc_exact._search.cases import CaseReport, Verdict, explore, scattered
from fcspc_exact._search.refuters import backtracking, cliques
from fcspc_exact._search.splitting import work_to_the_end
from fcspc_exact._spaces.window_space import PAIR
from tests import oracle
from tests.helpers import DATA, interval_with, texts


def dispatcher(problem, progress, workers=3):
    interval = interval_with(problem, replace(code := starting_code(problem, 0), length=code.length + 1))
    interval.wanted = Span(progress.value, progress.value)
    cases = Dispatcher(interval, workers, None, lambda: 1e9)
    cases.offer(progress)
    return cases


def drive(cases, deliver=lambda cases, worker, ticket, report: cases.settle(ticket, report)):
    """One node for each assignment, until nothing more is handed out. Returns the number of reports."""
    reports = 0
    while True:
        handed = {}
        cases.hand_out(list(range(cases.workers)), handed.__setitem__)
        if not handed:
            return reports
        for worker, assignment in handed.items():
            report = work_to_the_end(cases.interval.problem, assignment._replace(seconds=1e-9, probing=0))
            deliver(cases, worker, assignment.ticket, report)
            reports += 1


@pytest.fixture
def shallow(monkeypatch):
    """Nodes are split wherever they can be."""
    monkeypatch.setattr(cliques, "_MOST_CANDIDATES", 2)
    attempt = backtracking.BacktrackTree.attempt

    def deep_only(tree, path):
        return (yield from attempt(tree, path)) if len(path) > 3 or len(tree.hint) < 4 else Verdict.TOO_HARD

    monkeypatch.setattr(backtracking.BacktrackTree, "attempt", deep_only)


@pytest.mark.usefixtures("shallow")
@pytest.mark.parametrize("technique", ["cliques", "backtracking"])
def test_the_cases_find_a_code_or_refute_the_length(technique, metric):
    reports = 0
    for case in oracle.cases(metric):
        problem = problem_from_record(case.record)
        fits = problem.is_uniform if technique == "cliques" else case.q**case.optimum <= 64
        for length in (case.optimum - 1, case.optimum) if fits and case.optimum > 1 else ():
            cases = dispatcher(problem, Progress(technique, length, tuple(range(1, problem.size + 1))))
            reports += drive(cases)
            if length < case.optimum:
                assert cases.interval.lower == case.optimum, case
            else:
                assert case.accepts(texts(cases.interval.known.code.words, length, case.q)), case
                assert (cases.interval.lower, cases.interval.upper) == (0, length)
    assert reports > 50


@pytest.fixture
def cases(monkeypatch):
    monkeypatch.setattr(cliques, "_MOST_CANDIDATES", 8)
    return dispatcher(UniformProblem(6, 7, PAIR), Progress("cliques", 8))


def test_a_dropped_case_keeps_the_bound_down(cases):
    first = {}
    cases.hand_out([0], first.__setitem__)
    report = work_to_the_end(cases.interval.problem, first[0]._replace(seconds=1e-9))
    stop, parts = report.left[0].stop, report.left[0].parts
    fewer = replace(cases.interval.known.progress, left=(report.left[0]._replace(stop=stop - 1),))
    again = dispatcher(cases.interval.problem, fewer)
    drive(again)
    assert (again.interval.known.progress.done, again.interval.lower) == (1 - Fraction(1, parts), 0)


def test_a_case_that_is_never_reported_keeps_the_bound_down_until_it_is_done_again(cases):
    kept_back = []

    def deliver(cases, worker, ticket, report):
        if worker == 1 and not kept_back:
            kept_back.append(ticket)
        else:
            cases.settle(ticket, report)

    drive(cases, deliver)
    assert cases.interval.lower == 0
    assert 0 < cases.interval.known.progress.done < 1
    cases.lose(1)
    drive(cases)
    assert cases.interval.lower == 9


@pytest.mark.parametrize("seed", range(3))
def test_lost_repeated_late_and_short_reports_change_nothing(seed, cases):
    random, sent = Random(seed), []

    def deliver(cases, worker, ticket, report):
        fate = random.random()
        if fate < 0.2:
            cases.lose(worker)
        elif fate < 0.4:
            cases.settle(
                ticket, CaseReport(report.done, report.left[1:], 0) if report.left else CaseReport(Fraction(2), (), 0)
            )
        else:
            cases.settle(ticket, report)
        sent.append((ticket, report))
        before = cases.interval.known.progress
        cases.settle(*random.choice(sent))
        assert cases.interval.known.progress == before
        assert not before or (before.done + share(before.left), cases.interval.lower) == (1, 0)

    assert drive(cases, deliver) > 10
    assert cases.interval.lower == 9


def test_the_order_of_children_is_the_releases_on_any_python(monkeypatch):
    monkeypatch.delattr(Random, "shuffle")
    assert scattered(range(13)) == [8, 7, 0, 11, 5, 1, 6, 9, 3, 2, 10, 12, 4]
    assert zlib.crc32(repr([scattered(range(count)) for count in (*range(70), 4097)]).encode()) == 3041277419


@pytest.mark.parametrize("path", sorted(DATA.glob("format-2/checkpoint*")), ids=lambda path: path.name)
def test_saved_cases_are_nodes_of_todays_trees(path):
    """If this fails, a tree has changed: raise SPLITTING."""
    function = {"metric": "pair", "function": "pair-weight", "k": 8, "t": 6}
    problem = problem_from_record(function) if "backtracking" in path.name else UniformProblem(17, 8, PAIR)
    saved = progress_from_record(json.loads(path.read_text().splitlines()[-1])["progress"], problem)
    cases = dispatcher(problem, saved, workers=1)
    handed = {}
    cases.hand_out([0], handed.__setitem__)
    report = work_to_the_end(problem, handed[0]._replace(seconds=1e-9, probing=0))
    assert report.foreign is False
    assert handed[0].cases == saved.left


@pytest.mark.parametrize(
    ("other_order", "has_lineage"), [(lambda words: words[::-1], True), (lambda words: scattered(words)[1:], False)]
)
def test_cases_from_another_tree_are_done_again(other_order, has_lineage, cases, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(cliques, "scattered", other_order)
        tree, left = cliques.CliqueTree(cases.interval.problem, 8), [ROOT]
        while not (done := 1 - share(left)):
            left = to_the_end(explore(tree, left, 1e-9)).left
    left = tuple(case._replace(lineage=case.lineage * has_lineage) for case in left)
    resumed, shares = dispatcher(cases.interval.problem, Progress("cliques", 8, (), left, done), workers=1), []
    with pytest.warns(UserWarning, match="splits the search differently"):
        drive(resumed, lambda cases, worker, ticket, report: (shares.append(report.done), cases.settle(ticket, report)))
    assert (sum(shares), resumed.interval.lower) == (1, 9)


def to_the_end(steps):
    try:
        while True:
            next(steps)
    except StopIteration as stop:
        return stop.value


def test_a_split_that_arrives_after_the_code_leaves_no_progress():
    solved = fx.shortest_code(fx.uniform(6, 7))._record
    cases = Dispatcher(interval_with(solved.problem, solved.code, solved.evidence), 1, None, float)
    cases.offer(Progress("cliques", solved.code.length))
    assert cases.interval.known.progress is None


def test_ctrl_c_on_the_last_report_leaves_cases_that_can_be_finished(cases, monkeypatch):
    def interrupted(evidence):
        raise KeyboardInterrupt

    monkeypatch.setattr(cases.interval, "offer", interrupted)
    with pytest.raises(KeyboardInterrupt):
        drive(cases)
    drive(again := dispatcher(cases.interval.problem, cases.interval.known.progress))
    assert again.interval.lower == 9


def test_random_paths_that_overran_their_share_are_paid_back_before_the_next():
    cases = dispatcher(UniformProblem(19, 9, PAIR), Progress("cliques", 12), workers=1)

    def may_probe_after(**times):
        (ticket,) = cases.holding.values()
        cases.settle(ticket, CaseReport(Fraction(0), (ROOT,), probes=1, probed=1, **times))
        handed = {}
        cases.hand_out([0], handed.__setitem__)
        return handed[0].probing > 0

    cases.hand_out([0], lambda worker, assignment: None)
    assert not may_probe_after(seconds=1, probing_seconds=1)
    assert not may_probe_after(seconds=10)
    assert may_probe_after(seconds=10)
