import io
import json
import pickle
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fcspc_exact as fx
from fcspc_exact._input import text as text_module
from tests.helpers import DATA

MATRIX = [[0, 4, 3], [4, 0, 2], [3, 2, 0]]
PLAIN = "0,4,3\n4,0,2\n3,2,0\n"
FRAME = pd.DataFrame(MATRIX)
NAMED = pd.DataFrame(MATRIX, index=list("abc"), columns=list("abc"))
TENS = pd.DataFrame(MATRIX, index=[10, 20, 30], columns=[10, 20, 30])


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("matrix") / "matrix.txt"

    def read(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return fx.read_matrix(path).tolist()

    return read


@pytest.mark.parametrize("path", sorted((DATA / "inputs" / "same").iterdir()), ids=lambda path: path.name)
def test_the_samples_are_one_matrix(path):
    assert fx.read_matrix(path).tolist() == [[max(5 - abs(i - j), 0) * (i != j) for j in range(6)] for i in range(6)]


@pytest.mark.parametrize(
    "content",
    [
        *(
            frame.to_csv(**options)
            for frame in (FRAME, NAMED, TENS)
            for options in ({}, {"sep": "\t"}, {"index_label": "id"})
        ),
        *(frame.to_csv(**options) for frame in (FRAME, NAMED) for options in ({"index": False}, {"header": False})),
        *(frame.to_string() for frame in (FRAME, NAMED, TENS)),
        *(FRAME.to_json(orient=orient) for orient in ("columns", "split", "records", "values")),
        FRAME.astype(float).to_csv(sep=";", decimal=","),
        json.dumps({"name": "D", "matrix": MATRIX}, indent=2),
        f"D = {MATRIX}  # from [1]",
        repr(tuple(map(tuple, MATRIX))),
        repr([[np.int64(cell) for cell in row] for row in MATRIX]),
        repr(np.array(MATRIX, dtype=np.int16)),
        str(np.array(MATRIX, dtype=float)),
        "[[0 4\n  3]\n [4 0\n  2]\n [3 2\n  0]]",
        "[0 4 3]\n[4 0 2]\n[3 2 0]",
        "matrix(ZZ, 3, 3, [0, 4, 3, 4, 0, 2, 3, 2, 0])",
        "D <- matrix(c(0, 4, 3,\n 4, 0, 2,\n 3, 2, 0), nrow = 3)",
        "D = [0, 4, 3; 4, 0, 2; 3, 2, 0];",
        "D =\n\n     0     4     3\n     4     0     2\n     3     2     0\n",
        "d = {{0, 4, 3}, {4, 0, 2}, {3, 2, 0}};",
        r"\[ D = \left[\begin{array}{c|cc} 0 & 4 & 3 \\ \hline 4 & 0 & 2 \\[2pt] 3 & 2 & 0 \\ \end{array}\right] \]",
        "\\begin{bmatrix}\n0 & 4 & 3 \\\\ % first\n4 & 0 & 2 \\\\\n3 & 2 & 0\n\\end{bmatrix}",
        r"\begin{tabular}{lrrr} \toprule & $p_1$ & $p_2$ & $p_3$ \\"
        r" $p_1$ & -- & 4 & 3 \\ $p_2$ & 4 & -- & 2 \\ $p_3$ & 3 & 2 & -- \end{tabular}",
        '"","V1","V2","V3"\n"1",0,4,3\n"2",4,0,2\n"3",3,2,0\n',
        '"V1" "V2" "V3"\n"1" 0 4 3\n"2" 4 0 2\n"3" 3 2 0\n',
        "     [,1] [,2] [,3]\n[1,]    0    4    3\n[2,]    4    0    2\n[3,]    3    2    0\n",
        "| | a | b | c |\n|---|---|---|---|\n| a | 0 | 4 | 3 |\n| b | 4 | 0 | 2 |\n| c | 3 | 2 | 0 |\n",
        "sep=;\n0;4;3\n4;0;2\n3;2;0",
        "0,0 4,0 3,0\n4,0 0,0 2,0\n3,0 2,0 0,0",
        '"0,0","4,0","3,0"\n"4,0","0,0","2,0"\n"3,0","2,0","0,0"',
        "Table 1\n" + PLAIN,
        "\N{FULLWIDTH DIGIT ZERO},\N{NO-BREAK SPACE}4,3\n4,0,2\n3,2,0",
        ",110,001,100\n110,0,4,3\n001,4,0,2\n100,3,2,0",
        "Distances for k = 6, t = 3 (draft)\n\n" + PLAIN + "\nSource: my notes\n",
        ",,,,\n,,0,4,3\n,,4,0,2\n,,,,\n,,3,2,0\n",
        "\N{EN DASH},4,3\n4,\N{EN DASH},2\n3,2,\N{EN DASH}".encode("cp1252"),
        ",4,3\n4,,2\n3,2,\n",
        "0\n4,0\n3,2,0",
        "0 4 3\n0 2\n0",
        "4\n3 2",
        "4 3\n2",
        ",4,3\n,,2\n,,",
        "0,4,3\n0,0,2\n0,0,0",
        ",a,b,c\na,0,,\nb,4,0,\nc,3,2,0",
        ",a,b,c\na,,4,3\nb,,,2\nc,,,",
        ",1,2,3\n1,-,,\n2,4,-,\n3,3,2,-",
        ",1,2,3\n1,0,4,3\n2,,0,2\n3,,,0",
        PLAIN.replace("\n", "\r"),
        *(PLAIN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
    ],
)
def test_each_way_of_saving_gives_the_matrix(content, read):
    assert read(content) == MATRIX


@given(
    st.lists(st.integers(0, 4), min_size=10, max_size=10),
    st.integers(1, 5),
    st.booleans(),
    st.booleans(),
    st.sampled_from(",;\t "),
)
def test_small_entries_are_never_taken_for_labels(read, entries, size, index, header, separator):
    matrix = np.zeros((size, size), dtype=int)
    matrix[np.triu_indices(size, 1)] = entries[: size * (size - 1) // 2]
    matrix += matrix.T
    if size > 1 or not (index or header):
        assert read(pd.DataFrame(matrix).to_csv(index=index, header=header, sep=separator)) == matrix.tolist()


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("asymmetric", "row 2, column 3 is 2, but row 3, column 2 is 5"),
        ("diagonal", "row 1, column 1 is 3"),
        ("fraction", "row 1, column 2 is '2.5', not a whole number"),
        ("negative", "row 1, column 2 is -2, which is negative"),
        ("ragged", "row 2 has 2 entries"),
    ],
)
def test_the_refused_samples(name, cause, fcspc):
    run = fcspc("code", DATA / "inputs" / "refused" / f"{name}.csv")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert cause in run.err


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no matrix"),
        ("x,4,3\n4,0,2\n3,2,0", "row 1, column 1 is 'x'"),
        (",4,3\n4,0,2\n3,2,0", "row 1, column 1 is ''"),
        ("0\n4,0\n#REF!,2,0", "row 3, column 1"),
        ("0,x,3\n4,0,2\n3,2,0", "row 1, column 2 is 'x'"),
        ("0,4,3\n4,0,2\n3,2,O", "row 3, column 3 is 'O'"),
        ("0,4,3\n,0,2\n3,2,0", "row 2, column 1 is empty"),
        ("0,4,3\n4,0,2", "square"),
        (PLAIN + PLAIN, "square"),
        ("0;1,000;3\n1,000;0;2\n3;2;0", "1 or 1000"),
        (",1,2\n1,,3\n2,3,", "labels or distances"),
        (",a,b,c\nb,0,4,3\na,4,0,2\nc,3,2,0", "different orders"),
        (f"2 * np.array({MATRIX})", "never evaluated"),
        (f"np.array({MATRIX}) + 1", "never evaluated"),
        ("[[0, 2+2], [2+2, 0]]", "row 1, column 2"),
        ("[[0, __import__('os').getpid()], [1, 0]]", "."),
        ("0,1001\n1001,0", "limit of 1000"),
        ("0\n" * 3000, "limit of 2048"),
        (b"PK\x03\x04workbook", "save it as CSV"),
        (pickle.dumps(MATRIX), "pickle"),
    ],
)
def test_what_is_wrong_or_in_doubt_is_refused(content, cause, read):
    with pytest.raises(fx.InputError, match=cause):
        read(content)


@given(st.text('0012 ,;\t\n\n[]{}()-."a&\\|', max_size=40))
def test_any_text_gives_a_matrix_or_one_line(read, text):
    try:
        matrix = np.array(read(text))
    except fx.InputError as error:
        assert "\n" not in str(error)
    else:
        assert (matrix == matrix.T).all()


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(PLAIN.encode("utf-16"))))
    assert fx.read_matrix("-").tolist() == MATRIX


def test_a_file_past_the_limit_is_not_read(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(text_module.MAX_FILE_BYTES + 1)
    with pytest.raises(fx.InputError, match="limit of 128 MB"):
        fx.read_matrix(tmp_path / "big.csv")
