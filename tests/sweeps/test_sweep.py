import json
import os
import signal
import subprocess
from pathlib import Path

import psutil
import pytest

import fcspc_exact as fx
from fcspc_exact._claims.evidence import Subgraph
from fcspc_exact._solving import solve
from tests.helpers import DATA, FCSPC, python, wait_for

GRID = {"function": "pair-weight", "k": "2..6", "t": [1, 3]}
FLAGS = ["--function", "pair-weight", "-k", "2..8", "-t", "1..4"]


@pytest.fixture
def out(tmp_path):
    return tmp_path / "sweep.jsonl"


def lines(path):
    return path.read_text().splitlines() if path.exists() else []


def test_running_again_adds_nothing_and_a_wider_grid_adds_only_what_is_new(out):
    assert [result.value for result in fx.sweep(out=out, jobs=2, **GRID)] == [1, 5, 1, 5, 1, 5, 1, 5, 1, 6]
    before = lines(out)
    fx.sweep(out=out, time_limit=None, **GRID)
    assert lines(out) == before
    assert len(fx.sweep(out=out, **GRID | {"k": range(2, 8)})) == len(lines(out)) == 12
    assert lines(out)[:10] == before


@pytest.mark.parametrize("k", [7, "all"])
def test_an_interval_is_tried_again_only_with_more_time(k, out):
    def statuses(seconds):
        return [result.status for result in fx.sweep(out=out, function="pair-weight", k=k, t=3, time_limit=seconds)]

    assert (statuses(0), statuses(0), len(lines(out))) == (["bounded"], ["bounded"], 1)
    assert (statuses(60), len(lines(out)), len(fx.load_sweep(out))) == (["optimal"], 2, 1)
    assert fx.verify(fx.load_sweep(out)[0])


def test_a_retry_starts_from_the_stored_bounds_and_code(out):
    record = fx.optimal_redundancy("pair-weight", 8, 4).to_dict()
    record.update(lower=0, status="bounded", lower_evidence={"rule": "trivial", "length": -1})
    record["run"]["time_limit"], record["upper_evidence"]["origin"] = 0, "an earlier run"
    out.write_text(json.dumps(record) + "\n")
    fx.sweep(out=out, function="pair-weight", k=8, t=4)
    assert json.loads(lines(out)[1])["upper_evidence"]["origin"] == "an earlier run"


def test_every_kind_of_grid_from_toml(fcspc):
    Path("d.csv").write_text("0,3\n3,0")
    Path("grid.toml").write_text(
        'metric = ["pair", "hamming"]\n[[grid]]\nfunction = "or"\nk = 3\nt = 1\nsandwich = true\n'
        '[[grid]]\nsize = "3..4"\ndistance = 3\nmethod = ["sat", "cpsat"]\n'
        '[[grid]]\nsize = 5\ndistance = 4\nrandom = 2\n[[grid]]\nmatrix = "d.csv"\n'
    )
    assert fcspc("sweep grid.toml --out s.jsonl").out.startswith("s.jsonl: 15 of 15 proved")
    assert len(lines(Path("s.jsonl"))) == 19  # the Hamming metric's D^(1) and D^(2) are one matrix
    assert fcspc("verify s.jsonl").status == 0


@pytest.mark.parametrize(
    ("toml", "cause"),
    [
        ("funtion = 'or'", "did you mean 'function'"),
        ("function = ", "not TOML"),
        ("function = 'or'\nk = '9..2'\nt = 1", "rising range"),
        ("function = 'or'\nk = '1..999999'\nt = 1", "limit"),
        ("function = 'or'\nk = 2", "needs t"),
        ("size = 3\ndistance = 2\nk = 2", "no function"),
        ("function = 'identity'\nk = [2, 17]\nt = 1", "limit of 16"),
    ],
)
def test_a_bad_grid_is_refused_before_anything_runs(toml, cause, fcspc):
    Path("grid.toml").write_text(toml)
    run = fcspc("sweep grid.toml --out s.jsonl")
    assert run.status == 2
    assert cause in run.err
    assert not Path("s.jsonl").exists()


@pytest.fixture(scope="module")
def swept(tmp_path_factory):
    fx.sweep(out=(path := tmp_path_factory.mktemp("swept") / "sweep.jsonl"), **GRID)
    return path.read_text()


@pytest.mark.parametrize("kept", [1, 5, 300, -1])
def test_a_torn_last_line_loses_nothing_else(kept, swept, out):
    *whole, last = swept.splitlines(keepends=True)
    out.write_text("".join(whole) + last[:kept])
    assert len(fx.load_sweep(out)) == 9 + (kept < 0)
    assert len(fx.sweep(out=out, size=2, distance=2, **GRID)) == len(list(map(json.loads, lines(out)))) == 11


@pytest.mark.parametrize(
    "content", ["my notes", '{"a": 1}', '{"format":1,"edited":2,}', '{"format": 1, "cut\n{"format": 1, "cut\n']
)
def test_a_file_that_is_not_a_sweep_is_left_alone(content, out):
    out.write_text(content)
    with pytest.raises(fx.InputError):
        fx.sweep(out=out, **GRID)
    assert out.read_text() == content


def test_a_full_disk_keeps_the_file_whole_and_prints_the_result(out, monkeypatch, capsys):
    fx.sweep(out=out, size=2, distance=2)
    before, write = out.read_bytes(), os.write

    def fill(descriptor, data):
        if data.startswith(b'{"format"'):
            return write(descriptor, data[:9])
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch, pytest.raises(fx.InputError, match="No space"):
        patch.setattr(os, "write", fill)
        fx.sweep(out=out, size=2, distance=3)
    assert (out.read_bytes(), json.loads(capsys.readouterr().out)["upper"]) == (before, 3)


def test_a_problem_that_fails_does_not_stop_the_others(out):
    with pytest.raises(fx.InputError, match="1 of 2 problems"):
        fx.sweep(out=out, function="pair-weight", k=[100, 5], t=2, method="sat")
    assert [result.value for result in fx.load_sweep(out)] == [4]


def test_two_sweeps_share_a_file_and_one_is_killed(out):
    command = [*FCSPC, "sweep", *FLAGS, "--quiet", "--out", out]
    with subprocess.Popen(command) as doomed, subprocess.Popen(command, stdout=subprocess.DEVNULL) as other:
        wait_for(lambda: len(lines(out)) > 8)
        doomed.kill()
    assert (other.returncode, len(fx.load_sweep(out))) == (0, 28)
    assert fx.verify(out)


def test_ctrl_c_keeps_the_running_problem_for_the_next_sweep(out):
    command = [*FCSPC, "sweep", "--size", "2,145", "--distance", "3", "--metric", "hamming", "--out", out]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        process.stderr.readline()
        wait_for(psutil.Process(process.pid).children)
        process.send_signal(signal.SIGINT)
        assert "resume" in process.stderr.read()
    assert process.returncode == 130
    assert [(line["status"], line["run"]["time_limit"]) for line in map(json.loads, lines(out))] == [
        ("optimal", 60),
        ("bounded", 0),
    ]


def halves():
    best = fx.optimal_redundancy("pair-weight", 7, 3).to_dict()
    first = fx.optimal_redundancy("pair-weight", 7, 3, time_limit=0).to_dict()
    lower = {key: best[key] for key in ("lower", "lower_evidence")}
    return first | lower, best | {key: first[key] for key in ("lower", "lower_evidence", "status")}


def test_results_merge_to_the_best_of_each_side_in_any_order(out):
    merged, parts = [], halves()
    for order in (parts, parts[::-1]):
        out.write_text("".join(json.dumps(part) + "\n" for part in order))
        merged += fx.load_sweep(out)
    assert (merged[0].value, merged[0].to_dict()) == (6, merged[1].to_dict())
    assert fx.verify(merged[0])


@pytest.mark.parametrize("command", ["table", "verify", "sweep --size 2 --distance 2 --out"])
def test_bounds_that_cross_are_a_loud_error(command, out, fcspc):
    below, above = halves()
    below.update(lower=7, status="optimal")
    below["lower_evidence"]["length"] = 6
    out.write_text(json.dumps(below) + "\n" + json.dumps(above) + "\n")
    run = fcspc(command, out)
    assert run.status == 1
    assert "cross" in run.out + run.err


def test_one_search_at_a_length_decides_many_sizes(out):
    results = fx.sweep(out=out, size="17..32", distance=5)
    assert [result.value for result in results] == [8] * 4 + [9] * 12
    assert "A_p(8, 5)" in results[4].to_dict()["run"]["helped_by"]
    assert all(fx.verify(result, strict=True) for result in fx.load_sweep(out)[3:6])


def test_a_sweep_from_the_first_release_resumes_with_nothing_to_do(out):
    out.write_bytes(before := (DATA / "format-1" / "grid.jsonl").read_bytes())
    assert len(fx.sweep(DATA / "format-1" / "grid.toml", out=out)) == len(lines(out))
    assert out.read_bytes() == before


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_second_sweep_starts_no_new_workers(jobs, tmp_path):
    script = """
import sys, psutil, fcspc_exact as fx
for name in ("first", "second"):
    fx.sweep(function=["pair-weight", "hamming-weight"], k=4, t=2, jobs=int(sys.argv[1]), out=name)
    print(sorted(child.pid for child in psutil.Process().children()))
"""
    first, second = map(json.loads, python(script, jobs, cwd=tmp_path).stdout.splitlines())
    assert len(first) == 2
    assert second == first


def test_an_interval_that_a_decider_leaves_is_not_searched_again(out):
    """Each of the three is open at one length, and gets a third of one search."""
    fx.sweep(out=out, size="145..147", distance=3, metric="hamming", time_limit=0.3)
    saved = [json.loads(line) for line in lines(out)]
    assert [(line["status"], line["run"]["time_limit"]) for line in saved] == [("bounded", 0.3)] * 3
    assert all(line["run"]["seconds"] >= 0.1 for line in saved)


def test_ctrl_c_during_a_decider_keeps_what_it_has_shown(out, monkeypatch):
    def refuted_and_interrupted(interval, *more):
        interval.offer(Subgraph(21, solver="a test"))
        os.kill(os.getpid(), signal.SIGINT)
        tick = more[2]
        wait_for(tick)  # it raises once the sweep has asked its tasks to stop

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(solve, "narrow_if_open", refuted_and_interrupted)
        fx.sweep(out=out, size="20..21", distance=5)
    assert [(result.lower, result.upper) for result in fx.load_sweep(out)] == [(8, 9), (9, 9)]
