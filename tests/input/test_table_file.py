import json
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fcspc_exact as fx
from tests import oracle
from tests.helpers import DATA, rewrite

VALUES = [0, 2, 2, 3, 2, 3, 3, 1]
FRAME = pd.DataFrame({"message": oracle.words(3), "value": VALUES})
COLUMNS = pd.DataFrame([[*map(int, u), value] for u, value in zip(oracle.words(3), VALUES, strict=True)])
PLAIN = FRAME.to_csv(index=False)


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("table") / "table.txt"
    return lambda text: fx.read_table(rewrite(path, text))


@pytest.mark.parametrize("path", sorted((DATA / "inputs" / "tables").iterdir()), ids=lambda path: path.name)
def test_the_samples_are_the_pair_weight(path, fcspc):
    values = [str(value).removeprefix("weight ") for value in fx.read_table(path)]
    assert values == [str(oracle.weight(u, 2)) for u in oracle.words(5)]
    assert json.loads(fcspc("redundancy -t 2 --json", path).out)["upper"] == 4


@pytest.mark.parametrize(
    "text",
    [
        *(
            frame.to_csv(index=index, header=header)
            for frame in (FRAME, COLUMNS)
            for index in (0, 1)
            for header in (0, 1)
        ),
        FRAME.to_string(index=False),
        COLUMNS.to_string(index=False, header=False),
        COLUMNS.astype(float).to_csv(index=False, header=False, sep=" ", float_format="%.18e"),
        FRAME[::-1].to_csv(index=False, sep=";"),
        FRAME[["value", "message"]].to_csv(index=False),
        FRAME.astype(float).to_csv(index=False, sep=";", decimal=","),
        FRAME.to_json(orient="records"),
        FRAME["value"].to_csv(),
        FRAME["value"].to_csv(index=False),
        json.dumps(VALUES),
        json.dumps(dict(FRAME.to_numpy().tolist())),
        json.dumps(FRAME.to_numpy().tolist()),
        ",".join(map(str, VALUES)),
        f"f = {VALUES}",
        "My function, version 2\n\n" + PLAIN + "011,3.0\n# done\n",
        PLAIN.replace("\n0", "\n'0"),
    ],
)
def test_each_way_of_saving_gives_the_table(text, read):
    assert read(text) == VALUES


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("0 no ones\n1 a one", ["no ones", "a one"]),
        ("class\nitem #1\nitem #2", ["item #1", "item #2"]),
        ('0,"a,b"\n1,"a;b"', ["a,b", "a;b"]),
        ("0,01\n1,1", ["01", 1]),
        ("0,0,1\n0,1,0\n1,0,0\n1,1,1", [1, 0, 0, 1]),
        ("0\n1\n1\n0", [0, 1, 1, 0]),
        ("u,f\n0,(1 2)\n1,(1 3)", ["(1 2)", "(1 3)"]),
    ],
)
def test_values_stay_apart(text, values, read):
    assert read(text) == values


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ((DATA / "inputs" / "refused" / "table-missing-row.csv").read_text(), "message 01101 is missing"),
        (PLAIN + "011,4", "message 011 has two values"),
        (PLAIN.replace("011,3", "011,"), "message 011 has no value"),
        (PLAIN.replace("111,1", "111,"), "message 111 has no value"),
        (PLAIN.replace("011", "021"), "'021' is not made of 0 and 1"),
        (PLAIN.replace("011", "1.1E+12"), "spreadsheet"),
        (PLAIN.replace("011,3", "011,3,4"), "cells after its message"),
        ('{"0": 1, "1": 2, "0": 3}', "two different values"),
        ("1 2 3", "3 values"),
        (PLAIN.replace("011,3", "011,#DIV/0!"), "message 011 has no value"),
        (PLAIN.replace("011,3", "011,NA"), "message 011 has no value"),
        (FRAME["message"].to_csv(index=False), "no values"),
        ("message,value", "no values"),
        ("1" * 17 + ",1\n0,0", "limit of 16"),
        ("0\n" * 2**17, "limit of 2"),
        ("", "no table"),
        (f"{'1' * 30} 0\n{'10' * 15} 1\n1 1\n", "limit of 16"),
        ("a#b | y\n~~~~~\n0 | 1\n1 | 0\n", "output bits"),
    ],
    ids=lambda text: text[-20:],
)
def test_what_is_wrong_is_refused(text, cause, read):
    with pytest.raises(fx.InputError, match=cause):
        read(text)


@given(st.text('0011 ,,;\t\n\n[]{}:"a', max_size=30))
def test_any_text_gives_a_table_or_one_line(read, text):
    try:
        assert len(read(text)).bit_count() == 1
    except fx.InputError as error:
        assert "\n" not in str(error)


def test_a_python_function_runs_only_when_it_is_named(fcspc):
    Path("mine.py").write_text("print('loading')\ndef first(u): return u[0]\ndef broken(u): return 1 // (sum(u) - 2)")
    assert json.loads(fcspc("redundancy mine.py:first -k 3 -t 2 --json").out)["upper"] == 3
    assert "message 011: ZeroDivisionError" in fcspc("redundancy mine.py:broken -k 3 -t 2").err
    assert "did you mean 'first'" in fcspc("redundancy mine.py:frist -k 3 -t 2").err
    assert fcspc("redundancy mine.py -k 3 -t 2").err == "fcspc: name the function to run, as in mine.py:my_function\n"
