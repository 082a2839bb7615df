"""Files in the layouts of real ones, each with its meaning in index.json."""

import json

import pytest

import fcspc_exact as fx
from fcspc_exact._input.code_file import code_reading
from fcspc_exact._input.layouts import Hints
from tests.helpers import DATA

FOLDER = DATA / "inputs" / "as-saved"
INDEX = json.loads((FOLDER / "index.json").read_text())
# These are refused with the name of the flag, and read with it.
SETTLED = {
    "dontcare.csv": ("--dont-care=X", {"dont_care": "X"}),
    "words-hex.txt": ("--length 6", {"length": 6}),
    "generator-sage.txt": ("--generator", {"layout": "generator"}),
}


def partition(values, free):
    return [None if value is free else values.index(value) for value in values]


@pytest.mark.parametrize("name", INDEX)
def test_a_file_has_its_meaning(name, fcspc):
    meant, path, (flags, options) = INDEX[name], FOLDER / name, SETTLED.get(name, ("", {}))
    if "table" in meant:
        command = "redundancy -t 1 --metric hamming"
        assert partition(fx.read_table(path, **options), fx.DONT_CARE) == partition(meant["table"], None)
        shown = [
            f"= {meant['value']}, proved",
            f"k = {meant['k']}, {len(set(meant['table']) - {None})} distinct values",
        ]
    elif "matrix" in meant:
        command, shown = "code --metric hamming", [f"= {meant['value']}, proved", f"M = {len(meant['matrix'])}, "]
        assert fx.read_matrix(path).tolist() == meant["matrix"]
    else:
        command, shown = (
            "verify",
            [f"Hamming metric: {meant['least_hamming_distance']}", f"M = {len(meant['words'])}, "],
        )
        assert sorted(code_reading(path, Hints(**options)).content) == sorted(meant["words"])
    run = fcspc(f"{command} {flags}", path)
    assert (run.status, [text for text in shown if text not in run.out]) == (0, [])
    if flags:
        refused = fcspc(command, path)
        assert meant["may_refuse"] is True
        assert refused.status == 2
        assert flags.split()[0] in refused.err


def test_row_numbers_add_nothing_to_a_distance(fcspc):
    assert fcspc("verify --size 2 --distance 3 --metric hamming", FOLDER / "words-indexed.txt").status == 1


def test_what_was_read_stays_out_of_json(fcspc):
    run = fcspc("code --json", FOLDER / "matrix.npy")
    assert json.loads(run.out)["status"] == "optimal"
    assert "M = 4" in run.err
