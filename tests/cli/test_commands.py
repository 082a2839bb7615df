import json
import os
import subprocess
from pathlib import Path

import pytest

import fcspc_exact as fx
from tests.helpers import ENDLESS, FCSPC, ROOT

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
