"""Generator and parity check matrices as programs print them. Each is read rightly, or refused for its cause."""

import json
import re
from functools import cache
from itertools import product
from pathlib import Path
from random import Random

import numpy as np
import openpyxl
import pandas as pd
import pytest

import fcspc_exact as fx
from fcspc_exact._input.code_file import code_reading
from fcspc_exact._input.layouts import Hints
from tests.helpers import DATA, rewrite
from tests.input.writers import lines

FOLDER = DATA / "inputs" / "generators-and-margins"
INDEX = json.loads((FOLDER / "index.json").read_text())
# q: its prime, and its Conway polynomial below the leading term, lowest power first.
CONWAY = {2: (2, [1]), 5: (5, [3]), 13: (13, [11]), 4: (2, [1, 1]), 8: (2, [1, 1, 0]), 9: (3, [2, 2])}
CONWAY[16] = 2, [1, 1, 0, 0]


@pytest.mark.parametrize("name", INDEX)
def test_a_file_is_read_rightly_or_refused_where_it_may_be(name, fcspc):
    about = INDEX[name]
    run = fcspc("verify", *about["flags"], FOLDER / name) if "flags" in about else fcspc("bounds -t 1", FOLDER / name)
    if run.status:
        assert run.status == 2
        assert about.get("may_refuse") or about.get("must_refuse")
        assert "; " in run.err
        assert about.get("refusal_names", "") in run.err.replace(name, "")
        return
    metric = about["flags"][-1].title()
    assert not about.get("must_refuse")
    assert f"M = {about['size']}, length {about['length']}," in run.out
    assert re.search(rf"{metric} metric.*: {about['distance']}$", run.out, re.MULTILINE)


@cache
def powers(q):
    """Of the Conway root, each as its coefficients from the lowest. An element is its exponent, and zero is None."""
    p, low = CONWAY[q]
    found = [(1,) + (0,) * (len(low) - 1)]
    while len(found) < q - 1:
        *shifted, top = 0, *found[-1]
        found.append(tuple((one - top * other) % p for one, other in zip(shifted, low, strict=True)))
    return found


def weights(matrix, q):
    """Of the words that the rows span."""
    p, words = CONWAY[q][0], set()
    for message in product([None, *range(q - 1)], repeat=len(matrix)):
        word = np.zeros((len(matrix[0]), len(powers(q)[0])), dtype=int)
        for factor, row in zip(message, matrix, strict=True):
            for j, entry in enumerate(row):
                if None not in (factor, entry):
                    word[j] += powers(q)[(factor + entry) % (q - 1)]
        words.add(tuple(map(tuple, word % p)))
    return sorted(sum(map(any, word)) for word in words)


def as_sum(x, q, root="a", times="*"):
    coefficients = () if x is None else powers(q)[x]
    terms = [
        str(c) if not i else f"{'' if c == 1 else f'{c}{times}'}{root}{f'^{i}' if i > 1 else ''}"
        for i, c in enumerate(coefficients)
        if c
    ]
    return " + ".join(terms[::-1]) or "0"


def as_power(x, q, root="w"):
    plain = as_sum(x, q)
    return plain if plain.isdecimal() else root if x == 1 else f"{root}^{x}"


def as_number(x, q):
    return 0 if x is None else sum(c * CONWAY[q][0] ** i for i, c in enumerate(powers(q)[x]))


def as_gap(x, q):
    p, low = CONWAY[q]
    if x is None:
        return f"0*Z({p})"
    degree = next(m for m in (1, 2, 3, 4) if len(low) % m == 0 and x % ((q - 1) // (p**m - 1)) == 0)
    exponent = x // ((q - 1) // (p**degree - 1))
    return f"Z({p}{f'^{degree}' if degree > 1 else ''})" + ("" if exponent == 1 else f"^{exponent}")


def spelt(matrix, q, entry, *more):
    return [[str(entry(x, q, *more)) for x in row] for row in matrix]


def aligned(rows):
    width = max(len(cell) for row in rows for cell in row)
    return lines([f"[{' '.join(cell.rjust(width) for cell in row)}]"] for row in rows)


def listed(rows):
    return "[ " + ",\n  ".join(f"[ {', '.join(row)} ]" for row in rows) + " ]"


def magma_heading(matrix, q):
    dimension = round(np.log(len(weights(matrix, q))) / np.log(q))
    return f"[{len(matrix[0])}, {dimension}, 2] Linear Code over GF({CONWAY[q][0]}^{len(CONWAY[q][1])})\n"


PROGRAMS = {
    "magma": lambda m, q: f"{magma_heading(m, q)}Generator matrix:\n{aligned(spelt(m, q, as_power))}",
    "magma, unnamed": lambda m, q: aligned(spelt(m, q, as_power, "$.1")),
    "magma source": lambda m, q: f"F<w> := GF({q});\nG := Matrix(F, {listed(spelt(m, q, as_power))});",
    "magma code": lambda m, q: (
        f"K<w> := GF({q});\nC := LinearCode<K, {len(m[0])} | {listed(spelt(m, q, as_power))[1:-1]}>;"
    ),
    "gap": lambda m, q: listed(spelt(m, q, as_gap)),
    "gap session": lambda m, q: f"gap> GeneratorMat(C);\n{listed(spelt(m, q, as_gap))}\ngap>",
    "gap source": lambda m, q: f"w := Z({q});;\nG := {listed(spelt(m, q, as_power))} * One(GF({q}));",
    "gap display": lambda m, q: (
        f"z = Z({q})\n" + re.sub(r"\b0\b", ".", lines(spelt(m, q, as_power, "z"))).replace("z ", "z^1 ")
    ),
    "sage": lambda m, q: f"sage: C.generator_matrix()\n{aligned(spelt(m, q, as_sum, 'z4'))}",
    "sage space": lambda m, q: (
        f"Vector space of degree {len(m[0])} over Finite Field in a of size {q}\nBasis matrix:\n"
        + aligned(spelt(m, q, as_sum))
    ),
    "sage rows": lambda m, q: "[" + ", ".join(f"({', '.join(row)})" for row in spelt(m, q, as_sum, "z2")) + "]",
    "sage source": lambda m, q: (
        f"F.<b> = GF({q})\nG = matrix(F, {len(m)}, {len(m[0])}, {listed(spelt(m, q, as_sum, 'b'))})"
    ),
    "latex": lambda m, q: (
        "\\begin{pmatrix}\n" + " \\\\\n".join(map(" & ".join, spelt(m, q, as_power, "\\omega"))) + "\n\\end{pmatrix}"
    ),
    "sage latex": lambda m, q: (
        "\\begin{array}{rr}\n" + " \\\\\n".join(map(" & ".join, spelt(m, q, as_sum, "z_{2}", " "))) + "\n\\end{array}"
    ),
    "csv": lambda m, q: f"# over F_{q}\n" + lines(spelt(m, q, as_sum, "x"), ","),
    "galois": lambda m, q: f"GF({listed(spelt(m, q, as_number))}, order={q})",
    "galois in a root": lambda m, q: f"GF({listed(spelt(m, q, as_sum, chr(0x3B1), ''))}, order={q})",
}


@pytest.mark.parametrize("program", PROGRAMS)
def test_a_generator_as_a_program_prints_it(program, tmp_path):
    random = Random(program)
    for q, rows in product(CONWAY, (1, 2, 3)):
        length = random.randint(3, 6)
        matrix = [[0, *random.choices([None, *range(q - 1)], k=length - 1)] for _ in range(min(rows, 2))]
        matrix += matrix[:1] * (rows == 3)  # a dependent row
        text = PROGRAMS[program](matrix, q)
        words = code_reading(rewrite(tmp_path / "g.txt", text), Hints("generator", alphabet=q)).content
        assert sorted(len(word) - word.count("0") for word in words) == weights(matrix, q), text


@pytest.mark.parametrize("q", [2, 3, 4, 5, 6, 8, 9, 12])
def test_rows_mod_q_span_and_check_what_brute_force_says(q, tmp_path):
    random = Random(q)
    for rows in (1, 2, 2, 3, 3):
        matrix = np.array([random.choices(range(q), k=3) for _ in range(rows)]) * random.choice((1, 2)) % q
        path = rewrite(tmp_path / "m.txt", f"# mod {q}\n{matrix}")
        spanned = {tuple(np.array(u) @ matrix % q) for u in product(range(q), repeat=rows)}
        checked = {x for x in product(range(q), repeat=3) if not (matrix @ x % q).any()}
        for layout, code in (("generator", spanned), ("parity-check", checked)):
            words = code_reading(path, Hints(layout, alphabet=q)).content
            assert sorted(tuple(int(symbol, 16) for symbol in word) for word in words) == sorted(code), matrix


HAMMING_CHECKS = lines(np.array([list(format(column, "05b")) for column in range(1, 32)]).T)
PANDAS = pd.DataFrame([[1, 0, 2, 1], [0, 1, 1, 1]])
Z4 = "[1 1 2 3 0 0]\n[0 2 0 0 2 2]"


@pytest.mark.parametrize(
    ("flags", "text", "shown"),
    [
        ("--parity-check", HAMMING_CHECKS, "M = 2^26, length 31"),
        ("--parity-check", HAMMING_CHECKS, "Hamming metric: 3"),
        ("--parity-check --alphabet 4", "[6, 3, 4] code\n[1 0 0 1 w w]\n[0 1 0 w 1 w]\n[0 0 1 w w 1]", "q = 4: 4"),
        ("--parity-check --function identity -k 1 -t 1 --metric hamming", "1 1 0\n1 0 1", "Verified: r^f(1, 1) <= 2"),
        ("--parity-check", "Parity check matrix:\n[1 0]\n[0 1]", "M = 1,"),
        ("--generator --alphabet 9", "[1 0 5]\n[0 1 7]", "GF(9) modulo x^2 + 1"),
        ("--generator --alphabet 9", "# modulo x^2 + x + 2\n[1 0 5]\n[0 1 7]", "GF(9) modulo x^2 + x + 2"),
        ("--generator --alphabet 9", "F.<a> = GF(9, modulus=x^2 + 1)\n[1 a a^2]", "a is a root of x^2 + 1"),
        ("--generator --alphabet 9", "F<w> := ext<GF(3) | x^2 + 1>;\n[1 w w^2]", "w is a root of x^2 + 1"),
        ("--generator --alphabet 8", "GF(8), where w^3 = w^2 + 1\n[1 w w^2]", "w is a root of x^3 + x^2 + 1"),
        ("--generator --alphabet 4", "1 \N{GREEK SMALL LETTER OMEGA}\N{SUPERSCRIPT TWO} 0", "it starts 000, 130"),
        *(
            ("--generator --alphabet 4", f"{heading}\n{Z4}", "combined over Z4: M = 8")
            for heading in (
                "(6, 8, 3) Linear Code over IntegerRing(4)",
                "((6, 4^1 2^1)) Linear Code over IntegerRing(4)",
                "2 x 6 dense matrix over Ring of integers modulo 4",
                "matrix over Integers mod 4:",
                "# a [6, 2] code over Z/4Z",
                "% $\\mathbb{Z}_4$-linear",
                "\N{DOUBLE-STRUCK CAPITAL Z}\N{SUBSCRIPT FOUR}",
            )
        ),
        ("--generator --alphabet 4", "matrix(Zmod(4), [[2, 0], [0, 2]])", "over Z4: M = 4"),
        ("--generator --alphabet 4", "[[2, 0], [0, 2]] * One(Integers mod 4);", "over Z4: M = 4"),
        ("--generator --alphabet 4", "[ [ ZmodnZObj( 2, 4 ),\n ZmodnZObj( 0, 4 ) ] ]", "over Z4: M = 2"),
        ("--generator", "a linear [4,2,2]1 Hamming (3,2) code over GF(2)\n 1 1 . .\n . . 1 1", "M = 4, length 4"),
        ("--parity-check", "a linear [3,2,1..2]1 code defined by generator matrix over GF(2)\n 1 1 .", "M = 4"),
        *(
            ("--generator", f"# {remark}\n[1 0 1 1]\n[0 1 1 0]", "M = 4")
            for remark in (
                "n - k = 1, n = 2^3 - 4",
                "G = [I | P], P is 2x2, and the first 2 columns are the identity",
                "dual of the [4,3] code, see [12, 15]",
                "for additive noise, with roots in GF(8)",
                "N = 4 codewords",
            )
        ),
        ("--generator", '{"n": 3, "k": 2, "d": 2, "G": [[1,1,0],[0,1,1]]}', "M = 4"),
        ("--generator", "One(GF(2)) * [[1,1,0],[0,1,1]]", "M = 4"),
        (
            "--generator --alphabet 4",
            "1 & 0 & \\omega & \\bar{\\omega} \\\\ 0 & 1 & \\bar\\omega & $\\omega$",
            "q = 4: 3",
        ),
        ("--generator --alphabet 4", "1 0 zeta zeta^2\n0 1 zeta^2 zeta", "q = 4: 3"),
        *(
            ("--generator --alphabet 8", f"{heading}\n1 0 1 2\n0 1 4 3", "Hamming metric, q = 8: 3")
            for heading in (
                "G = GF(2^3) array. Primitive polynomial = D^3+D^2+1 (13 decimal)\n\nArray elements =\n",
                "# primitive polynomial 1 + X^2 + X^3",
            )
        ),
        ("--generator --alphabet 4", "[1] 1 0 2 1\n[2] 0 1 1 2\n[3] 1 1 1 1", "length 4"),
        ("--generator", "    [1 0 0]\nG = [0 1 0]\n    [0 0 1]", "M = 8"),
        ("--alphabet 4", "strand\nAACCGG\nACGTAC", "M = 2"),
        ("--generator", "[1 0|1 1]\n[0 1|1 0]", "M = 4, length 4"),
        ("--generator", "1 0 1\n\n0 1 1\n\n1 1 1", "M = 8"),
        ("--generator", "# k = 3\n1 0 1\n0 1 1\n\n1 1 1", "M = 8"),
        ("--generator", "F1,F2,F3\n1,0,1\n0,1,1", "M = 4"),
        ("--generator", "0 1 1 0\n1 1 0 1", "M = 4, length 4"),
        *(("--generator --alphabet 3", text, "M = 9, length 4") for text in (PANDAS.to_csv(), PANDAS.to_string())),
        ("--generator --alphabet 3", "row,a,b,c\n1,1,0,2\n2,0,1,1", "skipped 'row a b c', the row numbers"),
        ("--generator --alphabet 3", "0: 1 1 2\n1: 1 2 0", "length 3"),
        ("--generator --alphabet 3 --length 3", "1,1,0,2\n2,0,1,1", "length 3"),
        ("--generator --alphabet 3 --length 4", "1,1,0,2\n2,0,1,1", "length 4"),
        ("--generator --alphabet 5", "[0 1 2 3 4]\n[1 1 1 1 1]", "M = 25"),
        ("--alphabet 5 --layout words", "0,1,2,3,4\n1,1,1,1,1", "M = 2"),
        ("--alphabet 13 --layout words", "1,0,0\n2,5,5", "length 3"),
    ],
)
def test_what_is_read(flags, text, shown, fcspc):
    run = fcspc(f"verify {flags}", rewrite(Path("g.txt"), text))
    assert shown in run.out, run.err


@pytest.mark.parametrize(
    ("flags", "text", "cause"),
    [
        *(
            ("--generator", f"{heading}\n[1 0 1 1]\n[0 1 1 0]", cause)
            for heading, cause in {
                "[5, 2, 2] Linear Code over GF(2)": "the rows have length 4",
                "[4, 3] code": "the code has dimension 2",
                "# [4,3,2]": "the code has dimension 2",
                "# n = 7, k = 2": "length 4",
                "A code of length 4 and dimension 3": "dimension 2",
                "The (7,4) Hamming code": "length 4",
                "3 x 4 matrix": "has 2 rows",
                "# [n,k,d] = [5,2,2]": "length 4",
                "Hamming (8,4) code": "length 4",
                "# BCH(15,7)": "length 4",
                "# length of the code: 8": "length 4",
                "# 3-dimensional code": "dimension 2",
                "# 8 codewords": "has 4 words",
                "# shape (3, 4)": "has 2 rows",
                "# 3-ary code": "--alphabet 3",
                "# rows: 3": "has 2 rows",
                "The ternary tetracode": "--alphabet 3",
                "// over F_4": "--alphabet 4",
                "# q = 5": "--alphabet 5",
                "A code over R": "only GF(q) and Zq",
                "Parity-check matrix:": "--parity-check",
            }.items()
        ),
        ("--parity-check", "Generator matrix:\n[1 0 1]\n[0 1 1]", "--generator"),
        ("--parity-check", "[3, 2] code\n[1 0 1]\n[0 1 1]", "dimension 1"),
        ("--generator", '{"n": 5, "G": [[1,1,0],[0,1,1]]}', "length 3"),
        ("--generator", "G := Matrix(GF(2), [[1,1,1]]);\nC := ExtendCode(LinearCode(G));", "never evaluated"),
        ("--generator --alphabet 4", "1 0 w wb\n0 1 wb w", "no entry"),
        ("--generator --alphabet 4", "G = matrix(Zmod(q), [[1,1,3],[0,2,2]])", "ring is in doubt"),
        ("--generator --alphabet 8", "G = gf([1 0 1 2; 0 1 4 3], 3, 13);", "is not read"),
        ("--generator", "0\t1110\n1\t0111", "number the rows"),
        ("--alphabet 4", "ACNTAC,sample\nAACCGG\nACGTAC", "could be data"),
        ("--parity-check --generator", "1 1", "either"),
        ("--parity-check", "1 " * 257, "limit of 256"),
        ("--generator", "int G[3][3] = {{1,0,1},{0,1,1}};", "has 2 rows"),
        ("--generator", "Dual(LinearCode<GF(2), 3 | [1,0,1], [0,1,1]>)", "never evaluated"),
        ("--generator", "[1 0 w]\n[0 1 w^2]", "not in GF(2)"),
        ("--generator", "[[Z(2)^0, Z(2^2)]]", "--alphabet 4"),
        ("--generator --alphabet 8", "[[Z(2)^0, Z(2^2)]]", "--alphabet 4"),
        ("--generator --alphabet 4 --metric lee", "over GF(4)\n[1 2]", "see --metric"),
        ("--generator --alphabet 4 --metric lee", "[[Z(2)^0, Z(2^2)]]", "see --metric"),
        ("--generator --alphabet 6", "over GF(6)\n[1 2]", "no field has 6"),
        ("--generator --alphabet 4", "over GF(4) or Z4\n[1 2]", "several rings"),
        ("--generator --alphabet 4", "Additive Code over GF(4)\n[1 w]", "only GF(q) and Zq"),
        ("--generator --alphabet 4", "[1 u 1 + u]", "only GF(q) and Zq"),
        ("--generator --alphabet 4", "[1 u 0]", "no field"),
        ("--generator --alphabet 4", "[1 a b]\n[0 1 a]", "one root"),
        ("--generator --alphabet 4", "[1 w 2]", "not reduced mod 2"),
        ("--generator --alphabet 4", "matrix(GF(4), [[1, 2, 3]])", "would reduce the entry 3"),
        ("--generator --alphabet 4", "[1 O w]\n[0 1 w]", "could be data"),
        ("--generator --alphabet 9", "# modulo x^2 + 2\n[1 5]", "cannot define GF(9)"),
        ("--generator --alphabet 9", "F.<a> = GF(9, modulus=[1, 0, 1])\n[1 a]", "is not read; write it in a comment"),
        ("--generator --alphabet 16", "[1 0 a]", "a symbol above 9 or a root"),
        ("--generator --alphabet 4 --metric lee", lines(np.eye(9, dtype=int)), "more than 65536 words"),
        *(
            ("--generator", text, "several")
            for text in (
                "1 0 1\n0 1 1\n\n1 1 0\n0 0 1",
                "# G1\n101\n011\n# G2\n110\n001",
                "1,0,1\n0,1,1\n,,\n1,1,0\n0,0,1",
                "[[[1,0,1]], [[0,1,1]]]",
                "G1 = [1 1 1]\nG2 = [1 1 0]",
                "[1 0 1]  [1 0 0]\n[0 1 0]  [1 1 0]",
                "```\n1 0 1\n0 1 1\n```\n```\n1 1 0\n0 0 1\n```",
                "10000 01001 00101\n11010 01101 00110",
                "G1 = [[1,0,1],[0,1,1]]\nG2 = [[1,1,0],[0,0,1]]",
                "[[1 0 1]\n[0 1 1], [1 0 1]\n[0 0 1]]",
                "G = [1 0 1\n0 1 1]\nH = [1 1 1\n0 0 1]",
                str(np.ones((2, 2, 3), dtype=int)),
            )
        ),
        ("", "[[[1,1,1],[0,1,1]], [[1,1,0],[0,0,1]]]", "several matrices"),
        ("--alphabet 4", "LinearCode<Z4, 3 | [1,1,1], [2,0,2]>", "--generator"),
        ("--generator --alphabet 5", "1 2 3 4\n1 0 1 1\n0 1 2 3", "number the columns"),
        ("--generator --alphabet 13", "0,1,2\n1,0,12\n0,1,5", "number the columns"),
        ("--alphabet 5", "0,1,2,3,4\n4,4,4,4,4\n3,2,1,1,0", "number the columns"),
        ("--alphabet 4", "acntac\nAACCGG\nACGTAC", "could be data"),
        ("--alphabet 13", "1;2;3\n0;0;12\n5;5;5", "number the columns"),
        ("--generator --alphabet 3", "1,1,0,2\n2,0,1,1", "number the rows"),
        ("--generator", "0,1,0,1\n1,0,1,1", "number the rows"),
        ("--generator --alphabet 3", "0 1102\n1 0111\n2 0001", "number the rows"),
        ("--alphabet 11", "0 0 0\n1 10 4\n2 5 5", "number the rows"),
        *(("--alphabet 4", f"{word}\nAACCGG\nACGTAC", "could be data") for word in ("NNNNN", "NDHVBN", "id0,NNNNNN")),
        ("--alphabet 4", "nnnn\naacc\nacgt", "could be data"),
        ("--alphabet 4", "N N N\nA C G\nT T A", "could be data"),
        ("--alphabet 4", "NN\nAC\nGT", "could be data"),
        ("", "true false flase\n0 1 1\n1 1 1", "not a word"),
    ],
)
def test_what_is_refused(flags, text, cause, fcspc):
    run = fcspc(f"verify {flags}", rewrite(Path("g.txt"), text))
    assert run.status == 2, run.out
    assert cause in run.err


def saved(name, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(name)
    return name


def test_a_workbooks_comments_and_gaps_count(fcspc):
    assert "over Z4: M = 2" in fcspc("verify --generator --alphabet 4", saved("a.xlsx", S=[["# Z4"], [2, 0, 2]])).out
    two = saved("b.xlsx", S=[[1, 0, 1], [0, 1, 1], [], [1, 1, 0], [0, 0, 1]])
    assert "several" in fcspc("verify --generator", two).err


@pytest.mark.parametrize("values", [(False, True), ("no", "yes"), ("F", "T"), ("switched off now", "switched on now")])
def test_a_sheet_of_truth_values_is_no_explanation(values, tmp_path):
    table = [["The AND of two inputs"], *([values[a], values[b], values[a & b]] for a, b in product((0, 1), repeat=2))]
    with pytest.raises(fx.InputError, match="choose one with --sheet"):
        fx.read_table(saved(tmp_path / "a.xlsx", Table=table, Scratch=[[0], [1]]))


@pytest.mark.parametrize(
    "heading",
    [
        "in1,in2,in3,out",
        "x[2],x[1],x[0],g",
        "a,b,c,f",
        "A,B,Cin,S",
        "sel,p,q,output",
        "x,y,z,maj",
        "rain,wind,cold,out",
    ],
)
def test_half_of_the_rows_are_no_table_of_fewer_inputs(heading, tmp_path):
    random, messages = Random(heading), list(product((0, 1), repeat=3))
    for rows in ([messages[i] for i in (1, 2, 4, 7)], *(sorted(random.sample(messages, 4)) for _ in range(20))):
        path = rewrite(tmp_path / "f.csv", f"{heading}\n" + lines(([*u, random.randrange(3)] for u in rows), ","))
        with pytest.raises(fx.InputError):
            fx.read_table(path)


@pytest.mark.parametrize(
    ("heading", "options"), [("a,b,s,c", {}), ("x1,x2,y1,y2", {}), ("a,b,carry,out", {}), ("in1,in2,in3,out", {"k": 2})]
)
def test_two_outputs_are_still_read(heading, options, tmp_path):
    path = rewrite(tmp_path / "f.csv", f"{heading}\n0,0,0,0\n0,1,1,0\n1,0,1,0\n1,1,0,1")
    assert fx.read_table(path, **options) == [(0, 0), (1, 0), (1, 0), (0, 1)]


def test_a_bar_says_how_many_inputs_there_are(tmp_path):
    with pytest.raises(fx.InputError, match="3 inputs stand before the bar"):
        fx.read_table(rewrite(tmp_path / "f.txt", "0 0 0 | 0\n0 1 1 | 0\n1 0 1 | 1\n1 1 0 | 1"))


@pytest.mark.parametrize("rows", [[[True], [False]], [["yes", "no", "no", "yes"]], [["ACGTAC"], ["CATGCA"]]])
def test_a_title_does_not_make_a_short_sheet_an_explanation(rows, tmp_path):
    with pytest.raises(fx.InputError, match="choose one with --sheet"):
        fx.read_table(saved(tmp_path / "a.xlsx", Table=[["These are the values"], *rows], Scratch=[[0], [1]]))
