"""A sweep hides no fault of ours, and loses no checkpoint or proof."""

import signal
from pathlib import Path

import pytest

import fcspc_exact as fx
from fcspc_exact._claims.code import WordList
from fcspc_exact._claims.evidence import Subgraph
from fcspc_exact._locks import locked
from fcspc_exact._problems.fixed_length import LargestCode
from fcspc_exact._problems.question import MOST_WORDS
from fcspc_exact._results import proof_folder
from fcspc_exact._solving import solve
from fcspc_exact._spaces.window_space import PAIR

PROVED = "sweep --function pair-weight -k 5 -t 2 --proof p --quiet --out s.jsonl"
SHARED = "sweep --size 19..21 --distance 5 --quiet --out s.jsonl"  # A_p(8, 5) decides them


def wrong_code(interval):
    length, size = (8, 21) if interval.problem.question == MOST_WORDS else (3, 32)
    interval.offer(WordList(length, (0,) * size, "a test"))


def crossing_bound(interval):
    interval.offer(Subgraph(interval.known.undecided.reached, solver="a test"))


@pytest.mark.parametrize(
    ("technique", "cause"), [(wrong_code, "is wrong"), (crossing_bound, "bounds cross"), (len, "TypeError")]
)
@pytest.mark.parametrize("line", [SHARED, PROVED.replace("-k 5", "-k 5,2")], ids=["shared", "alone"])
def test_a_fault_of_our_own_is_seen_with_status_1(line, technique, cause, fcspc, monkeypatch):
    narrow_if_open = solve.narrow_if_open

    def faulty(interval, *more):
        if interval.problem.question == MOST_WORDS or interval.problem.k == 5:
            technique(interval)
        narrow_if_open(interval, *more)

    monkeypatch.setattr(solve, "narrow_if_open", faulty)
    run = fcspc(line)
    assert run.status == 1
    assert cause in run.err
    assert len(fx.load_sweep("s.jsonl")) == (3 if line == SHARED else 1)


def test_a_wrong_code_for_one_problem_is_one_line_with_status_1(fcspc, monkeypatch):
    monkeypatch.setattr(solve, "narrow_if_open", lambda interval, *more: wrong_code(interval))
    run = fcspc("redundancy pair-weight -k 5 -t 2")
    assert (run.status, run.out, run.err.count("\n")) == (1, "", 1)


@pytest.mark.filterwarnings("always")
def test_a_second_sweep_leaves_a_live_checkpoint_alone(fcspc):
    Path("c").mkdir()
    (live := Path("c", f"{LargestCode(PAIR, 8, 5).id}-auto")).write_text("")
    with locked(live):
        run = fcspc(SHARED, "--checkpoint", "c")
        assert run.status == 0
        assert "another run is using" in run.err
        assert len(list(Path("c").iterdir())) == 2
    assert live.exists()


def test_ctrl_c_waits_until_a_proof_folder_is_written(fcspc, monkeypatch):
    write = proof_folder.write_file

    def interrupted(path, content):
        if path.resolve().is_relative_to(Path("p").resolve()):
            signal.raise_signal(signal.SIGINT)
        write(path, content)

    monkeypatch.setattr(proof_folder, "write_file", interrupted)
    assert fcspc(PROVED).status == 130
    assert "a DRAT proof shows" in fcspc("verify --strict p").out
    run = fcspc("redundancy pair-weight -k 5 -t 2 --proof p/one")
    assert run.status == 130
    assert "proved optimal" in run.out
    assert "a DRAT proof shows" in fcspc("verify p/one").out


@pytest.mark.parametrize("earlier", [False, True])
def test_a_proof_that_ctrl_c_cut_short_is_made_by_the_next_sweep(earlier, fcspc, monkeypatch):
    narrow_if_open = solve.narrow_if_open

    def interrupted(*given):
        if given[-1]:  # the value is known, and its proof is being sought
            raise KeyboardInterrupt
        narrow_if_open(*given)

    if earlier:
        assert "0 of 1 proved" in fcspc(PROVED, "--time-limit", 0).out
    with monkeypatch.context() as patch:
        patch.setattr(solve, "narrow_if_open", interrupted)
        fcspc(PROVED)
    assert (fx.load_sweep("s.jsonl")[0].value, list(Path("p").rglob("*.drat"))) == (4, [])
    assert fcspc(PROVED).status == 0
    assert "a DRAT proof shows" in fcspc("verify --strict p").out


def test_a_proof_folder_that_lost_a_file_is_made_again(fcspc):
    fcspc(PROVED)
    next(Path("p").rglob("*.drat")).unlink()
    assert fcspc(PROVED).status == 0
    assert "a DRAT proof shows" in fcspc("verify --strict p").out
    before = Path("s.jsonl").read_text()
    assert (fcspc(PROVED).status, Path("s.jsonl").read_text()) == (0, before)
