"""Tables, matrices and codes, written in each layout as text."""

import json
from itertools import combinations

import numpy as np
import pandas as pd

from tests import oracle


def lines(rows, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def wrapped(cells, width):
    return [cells[start : start + width] for start in range(0, len(cells), width)]


def keyed(values):
    return list(zip(oracle.words(len(values).bit_length() - 1), values, strict=True))


def bits(value):
    return format(value, "04b")


def names(values):
    return list("abcdefgh"[: len(values).bit_length() - 1])


# For values from 0 to 15.
TABLES = {
    "csv": lambda values: lines([["message", "value"], *keyed(values)], ","),
    "notes": lambda values: lines(
        [["u", "f", "note"], *([u, v, "see above" * (v % 2)] for u, v in keyed(values))], ","
    ),
    "lost zeros": lambda values: lines(([int(u), v] for u, v in keyed(values)), "\t"),
    "decimal keys": lambda values: lines(enumerate(values), ";"),
    "pandas": lambda values: pd.DataFrame([[*u, v] for u, v in keyed(values)], columns=[*names(values), "y"]).to_csv(),
    "bit columns": lambda values: lines([*u, v] for u, v in keyed(values)),
    "outputs": lambda values: lines([[*names(values), *"wxyz"], *([*u, *bits(v)] for u, v in keyed(values))], ","),
    "true and false": lambda values: lines([bit == "1" for bit in u + bits(v)] for u, v in keyed(values)),
    "T and F": lambda values: lines((["FT"[int(bit)] for bit in u + bits(v)] for u, v in keyed(values)), " | "),
    "colons": lambda values: lines(keyed(values), ": "),
    "arrows": lambda values: lines(([f"f({','.join(u)})", v] for u, v in keyed(values)), " = "),
    "dict": lambda values: repr(dict(keyed(values))),
    "json": lambda values: json.dumps(dict(keyed(values)), indent=1),
    "verilog": lambda values: lines([f"{len(u)}'b{u}:", "y =", f"4'h{v:x};"] for u, v in keyed(values)),
    "two rows": lambda values: lines([["x", *range(len(values))], ["S(x)", *values]]),
    "two rows of hex": lambda values: lines([[f"{v:X}" for v in row] for row in (range(len(values)), values)]),
    "column": lambda values: lines([v] for v in values),
    "list": repr,
    "numpy": lambda values: repr(np.array(values, dtype=np.uint8)),
    "c": lambda values: "uint8_t s[] = {\n" + lines(wrapped([f"0x{v:02x}," for v in values], 5)) + "};\n",
    "grid": lambda values: lines(wrapped(values, 8)),
    "hex grid": lambda values: lines(wrapped([f"{17 * v:02x}" for v in values], 8)),
    "pla": lambda values: (
        f".i {len(names(values))}\n.o 4\n.p {len(values)}\n" + lines([u, bits(v)] for u, v in keyed(values)) + ".e\n"
    ),
    "logisim": lambda values: lines(
        [[*names(values), "|", "y[3..0]"], ["~~~~~"], *([*u, "|", bits(v)] for u, v in keyed(values))]
    ),
    "truth": lambda values: lines(["".join(bits(v)[j] for v in values[::-1])] for j in range(4)),
}


def triangle(matrix):
    return [matrix[i][j] for i, j in combinations(range(len(matrix)), 2)]


def r_dist(matrix, labels):
    return lines([["", *labels[: len(matrix) - 1]], *([labels[i], *matrix[i][:i]] for i in range(1, len(matrix)))])


MATRICES = {
    "csv": lambda matrix: lines(matrix, ","),
    "pandas": lambda matrix: pd.DataFrame(matrix).to_csv(),
    "aligned": lambda matrix: pd.DataFrame(matrix, *[list("pqrstuvw"[: len(matrix)])] * 2).to_string(),
    "numpy": lambda matrix: repr(np.array(matrix)),
    "lower": lambda matrix: lines(row[: i + 1] for i, row in enumerate(matrix)),
    "r": lambda matrix: r_dist(matrix, range(1, 9)),
    "r with names": lambda matrix: r_dist(matrix, "pqrstuvw"),
    "phylip": lambda matrix: lines([[len(matrix)], *([f"w{i}", *row] for i, row in enumerate(matrix))]),
    "condensed": lambda matrix: repr(np.array(triangle(matrix), dtype=float)),
    "pairs": lambda matrix: lines(
        ([f"w{i}", f"w{j}", matrix[i][j]] for i, j in combinations(range(len(matrix)), 2)), ","
    ),
    "numbered pairs": lambda matrix: lines(
        [i + 1, j + 1, matrix[i][j]] for i, j in combinations(range(len(matrix)), 2)
    ),
}

CODES = {
    "words": lambda words: lines([word] for word in words),
    "numbered": lambda words: lines(enumerate(words, 1)),
    "with dots": lambda words: lines([f"{i}.", word] for i, word in enumerate(words, 1)),
    "named": lambda words: lines([["name", "word"], *([f"s{i}", word] for i, word in enumerate(words))], ","),
    "assigned": lambda words: lines([f"STATE_{i}", "=", word] for i, word in enumerate(words)),
    "list": repr,
    "numpy": lambda words: repr(np.array([list(map(int, word)) for word in words])),
    "numpy text": lambda words: repr(np.array(words)),
    "savetxt": lambda words: lines([f"{int(bit):.18e}" for bit in word] for word in words),
    "pandas": lambda words: pd.DataFrame(map(list, words)).to_csv(),
    "pandas without index": lambda words: pd.DataFrame(map(list, words)).to_csv(index=False),
    "pandas aligned": lambda words: pd.DataFrame(map(list, words)).to_string(),
    "series": lambda words: repr(pd.Series(words)),
    "verilog": lambda words: lines(["localparam", f"S{i} =", f"{len(w)}'h{int(w, 2):x};"] for i, w in enumerate(words)),
}
