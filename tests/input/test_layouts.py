"""Random content in each layout is read rightly; with small damage, rightly or not at all."""

import re
import warnings
from contextlib import suppress
from random import Random

import numpy as np
import openpyxl
import pytest

import fcspc_exact as fx
from fcspc_exact._input.code_file import code_reading
from fcspc_exact._input.layouts import Hints
from tests import oracle
from tests.helpers import rewrite
from tests.input.writers import CODES, MATRICES, TABLES, lines, wrapped

FREE = fx.DONT_CARE


@pytest.fixture
def saved(tmp_path):
    def save(text, name="input.txt"):
        return rewrite(tmp_path / name, text)

    return save


def partition(values):
    return [values.index(value) for value in values]


def damaged(random, text):
    """One number is spoilt, lost or doubled; or one line is."""
    rows = text.splitlines(keepends=True)
    if len(rows) > 3 and random.random() < 0.4:
        i = random.randrange(1, len(rows) - 1)
        return "".join(rows[:i] + rows[i : i + 1] * random.choice((0, 2)) + rows[i + 1 :])
    cell = random.choice(list(re.finditer(r"\b[0-9][0-9a-fx]*\b|True|False|\b[TF]\b", text)))
    spoilt = random.choice([cell[0] + "?", "#REF!", "", f"{cell[0]}l{cell[0]}"])
    return text[: cell.start()] + spoilt + text[cell.end() :]


@pytest.mark.parametrize("layout", TABLES)
def test_tables(layout, saved):
    random, name = Random(layout), f"input.{layout if layout == 'truth' else 'txt'}"
    for _ in range(25):
        values = random.choices(
            range(random.choice((2, 3, 16))), k=2 ** random.randint(3 if "grid" in layout else 2, 5)
        )
        text = TABLES[layout](values)
        assert partition(fx.read_table(saved(text, name))) == partition(values), text
        for _ in range(6 if layout != "truth" else 0):  # a lost line leaves a sound .truth file
            with suppress(fx.InputError):
                spoilt = damaged(random, text)
                assert partition(fx.read_table(saved(spoilt, name))) == partition(values), spoilt


@pytest.mark.parametrize("layout", MATRICES)
def test_matrices(layout, saved):
    random = Random(layout)
    for _ in range(25):
        matrix = oracle.random_matrix(random, random.randint(4, 7), 0, random.choice((2, 12)))
        text = MATRICES[layout](matrix)
        assert fx.read_matrix(saved(text)).tolist() == matrix, text
        for _ in range(6):
            with suppress(fx.InputError):
                spoilt = damaged(random, text)
                assert fx.read_matrix(saved(spoilt)).tolist() == matrix, spoilt


@pytest.mark.parametrize("layout", CODES)
def test_codes(layout, saved):
    random = Random(layout)
    for _ in range(25):
        words = random.sample(oracle.words(random.randint(4, 7)), random.randint(3, 9))
        text = CODES[layout](words)
        assert code_reading(saved(text), Hints(size=len(words))).content == words, text


SBOX = Random(0).sample(range(256), 256)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("s.truth", lines(["".join(str(v >> j & 1) for v in SBOX[::-1])] for j in range(8))),
        ("s.txt", lines(wrapped([f"{v:02x}" for v in SBOX], 16))),
        (
            "s.txt",
            lines(
                [
                    [f"{i:x}" for i in range(16)],
                    *([f"{i:x}0", *row] for i, row in enumerate(wrapped([f"{v:02x}" for v in SBOX], 16))),
                ]
            ),
        ),
        ("s.py", f"SBOX = {wrapped(SBOX, 16)}"),
        ("s.txt", lines([f"{v:08b}"] for v in SBOX)),
    ],
    ids=range(5),
)
def test_an_s_box_has_k_8(name, text, saved):
    assert len(set(values := fx.read_table(saved(text, name)))) == len(values) == 256


@pytest.mark.parametrize(
    ("text", "options", "values"),
    [
        (".i 2\n.o 1\n.type fr\n1- 1\n00 0\n.e", {}, [0, FREE, 1, 1]),
        (".i 2\n.o 1\n.type f\n1- 1\n00 -", {}, [0, 0, 1, 1]),
        (".i 2\n.o 1\n1- 1\n-1 2", {}, [0, FREE, 1, FREE]),
        (".i 2\n.o 2\n.ob p q\n1-\n1~\n01 | 0-", {"outputs": "p"}, [0, 0, 1, 1]),
        ("a b | y\n~~~~~~~\n0 - | 1\n1 0 | -\n1 1 | 0", {}, [1, 1, FREE, 0]),
        ("0,0\n1,X", {"dont_care": "none"}, [0, "X"]),
        ("0,0\n1,-", {"dont_care": "-"}, [0, FREE]),
        ("0,caf\u00e9\n1,cafe\u0301", {}, ["caf\u00e9"] * 2),
        ("0,5\n1,6\n2,5", {"alphabet": 3}, [5, 6, 5]),
        (lines([*u, int(u[0]) * int(u[1])] for u in oracle.words(2, 3)), {"alphabet": 3}, [0, 0, 0, 0, 1, 2, 0, 2, 4]),
        ("u,f,kind\n0,1,a\n1,1,b", {"outputs": ["f", 2]}, [(1, "a"), (1, "b")]),
        ("0110\n1000", {"k": 1}, ["0110", 1000]),
        ("0111", {"layout": "truth"}, [1, 1, 1, 0]),
    ],
)
def test_what_a_file_or_an_option_settles(text, options, values, saved):
    assert fx.read_table(saved(text), **options) == values


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (".i 2\n.o 1\n.type fr\n1- 1\n-1 0", "message 11 has two values"),
        (".i 2\n.o 2\n1- 1-", "--outputs"),
        (".i 2\n.o 1\n.p 2\n11 1", ".p says"),
        (".i 17\n.o 1", "limit of 16"),
        (".mv 3 2 4\n", "not supported"),
        ("u,f,kind\n0,1,a\n1,1,b", "values or notes"),
        ("0110\n1000", "--layout or -k"),
        ("0111", "--layout"),
        ("0 1\n1 1\n1 0\n1 1\n1 1\n0 1\n0 0\n0 0", "--layout or -k"),
        ("2'd0: y = 1;\n2'd1: y = 0;\ndefault: y = 1;", "default"),
        ("00,1\n01,1\n02,0\n10,1", "--alphabet"),
    ],
)
def test_what_is_in_doubt_is_refused_with_the_way_out(text, cause, saved):
    with pytest.raises(fx.InputError, match=cause):
        fx.read_table(saved(text))


@pytest.mark.parametrize("other", ["yes", "Yes."])
def test_values_that_look_alike_stay_apart_with_a_message(other, saved, fcspc):
    with warnings.catch_warnings(action="default"):
        run = fcspc("redundancy -t 1", saved(f"0,Yes\n1,{other}"))
    assert "2 distinct values" in run.out
    assert "differ only in letter case" in run.err


def test_workbooks(tmp_path):
    book = openpyxl.Workbook()
    for row in (["u", "f"], [0, True], [1, False], [10, False], [11, True]):
        book.active.append(row)
    book.save(tmp_path / "one.xlsx")
    assert partition(fx.read_table(tmp_path / "one.xlsx")) == [0, 1, 1, 0]
    for row in ([0, "=1+2"], [3, 0]):
        (book["D"] if "D" in book else book.create_sheet("D")).append(row)
    book.save(tmp_path / "two.xlsx")
    with pytest.raises(fx.InputError, match="--sheet"):
        fx.read_matrix(tmp_path / "two.xlsx")
    with pytest.raises(fx.InputError, match="row 1, column 2"):
        fx.read_matrix(tmp_path / "two.xlsx", sheet="D")


def test_arrays(tmp_path):
    np.save(tmp_path / "vector.npy", np.array([0.0, 4, 3]))
    np.save(tmp_path / "objects.npy", np.array([{}]))
    assert fx.read_matrix(tmp_path / "vector.npy").tolist() == [[0, 0, 4], [0, 0, 3], [4, 3, 0]]
    with pytest.raises(fx.InputError, match="pickle"):
        fx.read_matrix(tmp_path / "objects.npy")


def test_a_condensed_vector_from_python():
    assert fx.shortest_code(np.array([4.0, 3, 2])).to_dict()["problem"]["matrix"] == [[0, 4, 3], [4, 0, 2], [3, 2, 0]]


@pytest.mark.parametrize(
    ("text", "flags", "shown"),
    [
        ("11, 22, 37, 56", "--length 6", "it starts 001011, 010110"),
        ("1 0 1 1\n0 1 1 2", "--generator --alphabet 3", "Hamming metric, q = 3: 3"),
        ("message,codeword\n0,000\n1,111", "--function or -k 1 -t 1", "r_p^f(1, 1) <= 2"),
        ("0 00\n1 11", "--function or -k 1 -t 1", "--layout"),
        ("0,0,1,1\n1,0,1,0", "", "--layout or --length"),
        ("enum logic [1:0] {A = 2'b01, B, C = 2'b11} e;", "", "'B' does not have one sized literal"),
        ("011\n11", "", "has length 2, not 3"),
        ("1 1 2\n", "--generator --alphabet 4 --metric lee", "combined over Z4"),
        ("1 1 2\n", "--generator --alphabet 4", "combined over GF(4)"),
        ("[[1, a]]", "--generator --alphabet 13 --metric lee", "Lee metric, q = 13: 4"),
        ("2 2 0\n0 2 2\n", "--generator --alphabet 4 --metric lee", "over Z4: M = 4"),
        ("00\n12\n24\n31\n43\n", "--alphabet 5 --size 5 --distance 3", "(5 words, pair metric, q = 5)"),
        ('{"format": 3, "problem": {}}', "--metric lee", "to check a result file, leave out --metric"),
    ],
)
def test_a_code_from_the_command_line(text, flags, shown, saved, fcspc):
    run = fcspc(f"verify {flags}", saved(text))
    assert shown in run.out + run.err
