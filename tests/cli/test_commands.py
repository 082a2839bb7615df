import json
import os
import shlex
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

import fcspc_exact as fx
from fcspc_exact._cli import delivery
from tests.helpers import DATA, ENDLESS, FCSPC, ROOT

COMMANDS = ["code", "redundancy", "bounds", "export", "verify", "sweep", "table", "plot", "paper"]


def test_the_headline(fcspc):
    assert fcspc("redundancy pair-weight -k 10 -t 3").out.startswith("r_p^f(10, 3) = 6, proved optimal")


def test_json_and_out_are_one_object(fcspc):
    record = json.loads(fcspc("code --size 7 --distance 6 --json --out r.json").out)
    assert record == json.loads(Path("r.json").read_text())
    assert (record["format"], record["status"], record["lower"], len(record["words"])) == (1, "optimal", 7, 7)
    assert record["versions"]["fcspc-exact"] == fx.__version__ == fcspc("--version").out.split()[1]


def test_the_sandwich(fcspc):
    assert "N_p(D^(1)) = 2 <= 4 <= N_p(D^(2)) = 4" in fcspc("redundancy pair-weight -k 6 -t 2 --sandwich").out


def test_bounds_for_either_problem(fcspc):
    assert "from 5 to 7" in fcspc("bounds pair-weight -k 1000 -t 3").out
    assert json.loads(fcspc("bounds --size 7 --distance 6 --json").out)["lower"] == 7


def test_a_users_own_code_from_a_file(fcspc):
    Path("words.txt").write_text("word\n000\n011\n101\n")
    Path("encoder.csv").write_text("message,redundancy\n1,11\n0,00\n")
    assert fcspc("verify words.txt --size 3 --distance 3").status == 0
    assert fcspc("verify words.txt --size 3 --distance 3 --metric hamming").status == 1
    assert fcspc("verify encoder.csv --function or -k 1 -t 1").status == 0
    assert "messages 0 and 1" in fcspc("verify encoder.csv --function or -k 1 -t 2").out


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("code", "either a matrix file"),
        ("code nothing.csv", "nothing.csv: cannot be read"),
        ("code --size x", "--size"),
        ("code --sise 3", "--size"),
        ("cod", "code"),
        ("code --size 5000 --distance 2", "limit of 4096"),
        ("code --size 4 --distance 2 --length 3", "two of"),
        ("code --size 9 --length 3", "only 8 words"),
        ("redundancy pair_weight -t 1", "did you mean 'pair-weight'"),
        ("redundancy or -t 1", "-k"),
        ("redundancy or -k 2..4 -t 1", "sweep"),
        ("redundancy pair-weight -k all -t 2 --method sat", "auto"),
        ("redundancy pair-weight -k 12 -t 2 --sandwich", "limit of 11"),
        ("redundancy or -k 2 -k 3 -t 1", "-k is given 2 times"),
        ("sweep --size 2 --distance 2 --out a --out=b", "--out is given 2 times"),
        ("bounds parity -k 3", "-t"),
        ("export --size 3 --distance 3 --length 4 --format cnf", "dimacs"),
        ("verify .", "result.json"),
        (" ".join(ENDLESS) + " --time-limit inf --out missing/r.json", "cannot write missing/r.json"),
        (" ".join(ENDLESS) + " --time-limit inf --out .", "folder"),
        (" ".join(ENDLESS) + f" --time-limit inf --proof {os.devnull}/p", "cannot make"),
        ("table s.jsonl --out s.jsonl", "overwrite"),
        ("plot s.jsonl --out p.gif", "png"),
    ],
)
def test_bad_input_is_one_line_and_status_2(line, cause, fcspc):
    run = fcspc(line)
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert cause in run.err


@pytest.mark.parametrize("command", COMMANDS)
def test_every_flag_is_in_the_manual(command, fcspc):
    manual = (ROOT / "docs" / "command-line.md").read_text()
    flags = [line.split()[0] for line in fcspc(f"{command} --help").out.splitlines() if line.startswith("  --")]
    assert flags
    assert [flag for flag in flags if flag not in manual] == []


def test_a_closed_pipe_is_quiet_and_the_file_is_still_saved(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    command = [*FCSPC, "code", "--size", "7", "--distance", "6", "--out", tmp_path / "r.json"]
    run = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (run.returncode, run.stderr, fx.load(tmp_path / "r.json").value) == (141, b"", 7)


@pytest.mark.parametrize("line", ["--help", "code --help", "sweep --size 2..3 --distance 2 --out s.jsonl"])
def test_a_closed_pipe_gives_141_on_either_stream(line, tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    run = subprocess.run([*FCSPC, *line.split()], stdout=writing, stderr=writing, cwd=tmp_path)
    os.close(writing)
    assert run.returncode == 141


def test_a_repeated_flag_adds_up_where_it_is_a_list(fcspc):
    assert "4 of 4" in fcspc("sweep --function or -k 2 -k 3 -t 1 -t 2 --quiet --quiet --out s.jsonl").out
    assert "8 of 8" in fcspc("sweep --size 3 --size 4 --distance 2 --distance 3 --alphabet 2 --alphabet 3 --out u").out
    Path("f.csv").write_text("u,a,b,c\n0,0,0,0\n1,0,1,1\n")
    assert "it starts (0, 0), (0, 1)" in fcspc("bounds f.csv -t 1 --outputs a --outputs b").out


@pytest.mark.parametrize(
    "line",
    ["code --size 7 --distance 6", "redundancy pair-weight -k all -t 2", "sweep --function or -k 2..3 -t 2 --out s"],
)
def test_verify_checks_in_the_same_command(line, fcspc):
    run = fcspc(line, "--verify")
    assert run.status == 0
    assert run.out.splitlines()[-1].startswith("Verified: ")


def test_verify_fails_a_false_bound_and_keeps_out_of_json(fcspc, monkeypatch):
    false = fx.load(DATA / "false-claims" / "raised-bound.json")
    monkeypatch.setattr("fcspc_exact._solving.solve.solve", lambda *given, **options: false)
    run = fcspc("redundancy pair-weight -k 5 -t 2 --verify --json --out r.json")
    assert run.status == 1
    assert "FAILED" in run.err
    assert json.loads(run.out) == fx.load("r.json").to_dict()
    false.save("s.jsonl")
    run = fcspc("sweep --function pair-weight -k 5 -t 2 --verify --out s.jsonl")
    assert run.status == 1
    assert "FAILED" in run.out


def test_a_long_code_is_said_to_be_saved_only_if_it_is(fcspc, monkeypatch):
    line = "code --size 64 --distance 3 --metric hamming --time-limit 0"
    monkeypatch.setattr(delivery, "_WORTH_KEEPING", 1000)
    assert "56 more, not saved" in fcspc(line).out
    assert list(Path().iterdir()) == []
    assert "56 more, all saved in r.json" in fcspc(line, "--out", "r.json").out
    monkeypatch.setattr(delivery, "_WORTH_KEEPING", 0)
    assert len(fx.load(fcspc(line).out.rpartition("all saved in ")[2].strip()).words) == 64

    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    assert [fcspc(line, *flags).out.splitlines()[-1].split()[0] for flags in ([], ["--out", "r.json"])] == ["64", "64"]


@pytest.mark.parametrize(
    "line",
    [
        "code loop",
        "code --size 3 --distance 3 --out loop",
        "code --size 3 --distance 3 --proof loop",
        "code --size 3 --distance 3 --checkpoint loop",
        "redundancy loop/f.py:f -k 2 -t 1",
        "sweep --size 3 --distance 3 --out loop",
        "table loop --out t",
        "verify loop",
        "verify " + "long" * 100,
        "code --size 3 --distance 3 --checkpoint locked",
        "sweep --size 3 --distance 3 --out locked",
    ],
)
def test_a_path_that_cannot_be_used_is_one_line(line, fcspc):
    Path("loop").symlink_to("loop")
    Path(".locked.lock").mkdir()
    run = fcspc(line)
    assert (run.status, run.err.count("\n"), len(list(Path().iterdir()))) == (2, 1, 2)


def test_a_name_may_start_with_a_tilde(fcspc):
    Path("~m.csv").write_text("0,3\n3,0")
    Path("~f.csv").write_text("0,a\n1,b")
    for line in (
        "code ./~m.csv --out ./~r",
        "verify ./~r",
        "redundancy ./~f.csv -t 1",
        "sweep --matrix ~m.csv --out ~s",
    ):
        assert fcspc(line).status == 0, line


def test_no_lock_stays_behind(fcspc):
    assert fcspc("code --size 7 --distance 6 --checkpoint run").status == 0
    assert fcspc("sweep --size 6..7 --distance 6 --checkpoint runs --out s.jsonl").status == 0
    assert sorted(path.name for path in Path().rglob("*")) == ["run", "runs", "s.jsonl"]


def test_control_characters_reach_neither_the_terminal_nor_an_svg(fcspc):
    Path(name := "f\x1b[2J\x07.csv").write_text("0,a\x1b]0;b\x9b\n1,c\u202e\n", encoding="utf-8")
    runs = [fcspc("redundancy -t 1", name), fcspc("redundancy -t 1 --json", name), fcspc("code", name)]
    runs += [
        fcspc("sweep -t 1 --out s.jsonl --function", name),
        fcspc("table s.jsonl"),
        fcspc("plot s.jsonl --out p.svg"),
    ]
    assert [run.status for run in runs] == [0, 0, 2, 0, 0, 0]
    assert "".join(run.out + run.err for run in runs).replace("\n", "").isprintable()
    assert ElementTree.parse("p.svg").getroot().tag.endswith("svg")


@pytest.mark.parametrize(("redirection", "status"), [("2>/dev/full", 0), ("2>&-", 0), (">&-", 2)])
def test_a_sweep_is_finished_whatever_becomes_of_its_output(redirection, status, tmp_path):
    line = f"{shlex.join(FCSPC)} sweep --size 2..4 --distance 2 --out s.jsonl {redirection}"
    run = subprocess.run(line, shell=True, cwd=tmp_path, capture_output=True)
    assert (run.returncode, len(fx.load_sweep(tmp_path / "s.jsonl"))) == (status, 3)
