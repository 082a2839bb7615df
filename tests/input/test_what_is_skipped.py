"""Other spellings of the files that are easily misread, and what the "Read" line says of them."""

import io
import zipfile
from pathlib import Path

import openpyxl
import pytest

import fcspc_exact as fx
from tests.helpers import DATA

WORDS = "00000\n01101\n10110\n"
TABLE = "00,0\n01,1\n10,1\n11,2\n"


@pytest.mark.parametrize(
    ("command", "text", "shown"),
    [
        ("verify", "Table 2\nword\n" + WORDS + "# mine\nSource: me", "'Table 2', 'word', 'Source me', 1 comment"),
        ("bounds", "```\n0,3\n3,0\n```", "M = 2"),
        ("bounds", "k = 3, t = 2\n0\n2 0", "skipped 'k = 3, t = 2'"),
        ("verify --alphabet 4", "id,barcode\n0,AACC\n1,ACGT\n2,CATG", "0011, 0123, 1032"),
        ("verify --generator", '[3, 2, 2] "Even code (r = 1)" Linear Code over GF(2)\n[1 0 1]\n[0 1 1]', "M = 4"),
        ("verify --generator", "sage: C = codes.HammingCode(GF(2), 3)\n[1 0 1]\n[0 1 1]\nsage:", "M = 4"),
        ("verify --generator", "C := LinearCode<GF(2), 3 | [1,0,1],[0,1,1]>;", "M = 4"),
        *(("verify --length 8", f"w[] = {{0, {word}}};", "M = 2") for word in ("255u", "0xFFu16", "UINT64_C(0xFF)")),
        ("verify --length 7", "array([ 0., 15., 51., 120.])", "M = 4"),
        ("verify --length 8", "0x00 (the zero word)\n0x0f", "00001111; skipped the notes"),
        ("verify", "[[0. 0. 0.]\n [0. 1. 1.]]", "000, 011"),
        ("verify", "A(5,3) = 4\n" + WORDS, "M = 3"),
        *(
            ("verify", f"11011{note}\n{WORDS}", "M = 4")
            for note in (",last word", ", last word", "#last", " (from message 111)")
        ),
        ("bounds", "2x2 matrix, made 2024-01-10 12:00\n0 3 # first\n3 0", "1 comment"),
        ("bounds -t 1", "2-input gate\n.i 2\n.o 1\n11 1", "skipped '2-input gate'"),
        ("verify", "3 words of length 5\n" + WORDS, "M = 3"),
        ("verify", WORDS + "11011  <- the last one, of weight 4", "M = 4"),
        ("verify", "a,00000,\nb,01101,odd weight\nc,10110,", "10110; skipped the notes, the names"),
        ("verify", "A [5,2,3] code\n[0 0 0 0 0] # zero\n[0 1 1 0 1]\nSee the paper [1].", "M = 2"),
        ("verify --generator", "int G[2][3] = {\n {1,0,1},\n {0,1,1}\n};", "M = 4"),
        ("verify --generator", "G = matrix(GF(2), 2, 3, [[1,0,1], [0,1,1]])", "M = 4"),
        ("verify --generator --alphabet 3", "[4, 2, 3] Linear Code over GF(3)\n[1 0 1 1]\n[0 1 1 2]", "M = 9"),
        ("verify --alphabet 4", "name,barcode\nbc1,acgu\nbc2,ggca", "0123, 2210; skipped 'name barcode', the names"),
        ("verify --alphabet 4", "12,AACC\n13,ACGT", "length 4"),
        ("verify --alphabet 4", "A,AACC\nG,ACGT", "length 4"),
        ("verify --alphabet 4", "A C G\nT T A", "012, 330"),
        ("verify --length 8", "u8 w[2] = { /* a */ 0x0fu,\n 0xF0U // b\n};", "00001111, 11110000"),
        ("verify --length 4", "word\n3.0\n12.0", "0011, 1100; skipped 'word'"),
        ("bounds", "Distances for k = 6\n0,1\n0,4\n4,0", "skipped 'Distances for k = 6', the column labels"),
        ("bounds -t 1", "u,f,note\n0,1,a\n1,2,", "skipped 'u f note', the column 'note'"),
        ("bounds -t 1", "AND of 2 bits\n.i 2\n.o 1\n11 1\n.e\nThe end", "skipped 'AND of 2 bits', 'The end'"),
        ("bounds -t 1 -k 2", "1778", "it starts 1, 7, 7, 8"),
    ],
)
def test_what_is_passed_over_is_named(command, text, shown, fcspc):
    Path("f.txt").write_text(text)
    run = fcspc(command, "f.txt")
    assert run.err == "", run.out
    assert shown in run.out, run.out


@pytest.mark.parametrize(
    ("command", "text"),
    [
        *(("verify", f"{row}\n{WORDS}") for row in ("l1011", "1 1 0 1 1 x", "xxxxx", "zero word 11011", "-1 1 1 1 1")),
        *(
            ("verify", WORDS + row)
            for row in ("TODO", "#####", "-----", "...", "11011 or 11111", "#VALUE!", "Last: 1101")
        ),
        ("verify", "s1,0101\ns2,0110\ns3,to be found"),
        ("verify", "[0 1 1]\n[1 0 1]\n 1 1 0]"),
        ("verify", "[[0 1 1]\n ...\n [1 0 1]]"),
        ("verify", "[[0,1,1],\n missing,\n [1,0,1]]"),
        ("verify", "G = [1 0 1; 0 1 1]'"),
        ("verify", "0,0,0,0\n1,1\n1,1"),
        ("verify", "A = 3'b001,\nB = 3'b110,\nC = 3b011"),
        ("verify", "ACGT\nTTGA"),
        ("verify --alphabet 3", "the first word is 212\n000\n111"),
        ("verify --alphabet 4", "ACNT\nACGT\nTTGA"),
        ("verify --generator", "matrix(GF(2), 2, 3, [1,0,1, 0,1,1])"),
        ("verify --length 16", "0x00 0x0f\n0xf0 0x33\n0x5a 0xa5"),
        ("verify --length 7", "1,15\n2,51\n3,60"),
        ("verify --length 7", "3\n15\n51\n60"),
        ("verify --length 7", "BASE=16\n15\n51\n60"),
        ("verify --length 60", "1.2e+17\n3.4e+17"),
        ("verify", "00 ++++\n01 +-+-\n10 ++--"),
        ("verify", "00 ABC\n01 BCA\n10 CAB"),
        ("verify --alphabet 4", "RYSWKM\nAACCGG\nACGTAC"),
        ("verify", "0 abba\n1 baab\n2 bbaa"),
        ("verify", "Generator matrix:\n1100\n1111"),
        ("verify", "\\begin{pmatrix}0&0&0\\\\0&1&1\\end{pmatrix}\n1 1 0"),
        ("verify --generator", "Linear Code over GF(3)\n[1 0 1]\n[0 1 1]"),
        ("verify --generator", "Parity check matrix:\n[1 0 1]\n[0 1 1]"),
        ("verify --generator", "int G[2][3] = {1,0,1, 0,1,1};"),
        ("verify --generator --alphabet 4", "1 0 w\n0 1 w"),
        ("verify --alphabet 4", "AANNNG\nAACCGG\nACGTAC"),
        *(("verify --length 7", text) for text in ("0,0\n15,4\n120,4", "[1] 0 15 120", "l5\n0\n120", "{0, 017, 0146}")),
        *(("verify --length 16", f"{first}\n0x00FF,\n0x0F0F") for first in ("OxFFFF", "w[] = {\nZERO,")),
        ("verify --length 12", "w[2][2] = {\n0x00, 0x00,\n0x0f, 0xf0};"),
        ("verify --length 33", "0\n4.29497E+09\n1.43166E+09"),
        ("bounds", "2\\begin{pmatrix}0&1\\\\1&0\\end{pmatrix}"),
        ("bounds -t 1", "00 A # first\n01 A\n10 B\n11 B"),
        ("bounds -t 1", "0,non-zero\n1,non\N{EN DASH}zero"),
        ("bounds", "0 4 3 is the first row\n0 2\n0"),
        ("bounds -t 1", TABLE + "1O,7"),
        ("bounds -t 1", "u,f,g\n00,0,a\n01,0,b\n10,1,\n11,1,a"),
        ("bounds -t 1", "u,f,source\n0,0,1\n1,0,2"),
        ("bounds -t 1", ".i 2\n.o 1\n11 1\n.e\n01 1"),
        ("bounds -t 1", "0,A\n1,\N{CYRILLIC CAPITAL LETTER A}"),
        ("bounds -t 1", '["a", "a\N{WORD JOINER}", "b", "b"]'),
    ],
)
def test_what_could_be_data_is_not_passed_over(command, text, fcspc):
    Path("f.txt").write_text(text, encoding="utf-8")
    run = fcspc(command, "f.txt")
    assert (run.status, run.out) == (2, "")


def test_true_is_1_to_the_reader_the_solver_and_the_checker(tmp_path):
    (tmp_path / "f.csv").write_text("00,1\n01,true\n10,TRUE\n11,1.0")
    with pytest.warns(UserWarning, match="taken as 1 and 0"):
        values = fx.read_table(tmp_path / "f.csv")
    results = [fx.optimal_redundancy(table, 2, 1) for table in (values, [1, True, True, 1.0])]
    assert [(result.value, fx.verify(result, strict=True).ok) for result in results] == [(0, True)] * 2


def workbook(name, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        book.create_sheet(title)
        for row in rows:
            book[title].append(row)
    book.save(name)
    return book


def test_a_sheet_is_passed_over_only_if_it_is_hidden_or_explains(fcspc):
    book = workbook("a.xlsx", About=[["Read me"], ["These are the values"]], Text=[["a"], ["b"]], D=[[0, 3], [3, 0]])
    assert "choose one with --sheet" in fcspc("bounds a.xlsx").err
    book["Text"].sheet_state = "veryHidden"
    book.save("a.xlsx")
    assert "sheet 'D', as a matrix" in (shown := fcspc("bounds a.xlsx").out)
    assert "skipped the sheet 'About', the hidden sheet 'Text'" in shown
    assert fx.read_table("a.xlsx", sheet="Text") == ["a", "b"]


def test_verify_takes_the_sheet_for_the_file_that_has_it(fcspc):
    workbook("d.xlsx", Near=[[0, 2], [2, 0]], Far=[[0, 4], [4, 0]])
    workbook("c.xlsx", Words=[["000"], ["011"]])
    Path("c.txt").write_text("000\n011")
    lines = (
        f"verify {code} --matrix d.xlsx --sheet {sheet}" for code in ("c.txt", "c.xlsx") for sheet in ("Near", "Far")
    )
    assert [fcspc(line).status for line in lines] == [0, 1, 0, 1]


def test_merged_cells_hold_their_value_and_a_merged_title_stays_one(tmp_path):
    book = workbook(path := tmp_path / "a.xlsx", S=[["My function"], [0, 1, 2, 3], ["a", None, "b"]])
    for cells in ("A1:D1", "A3:B3", "C3:D3"):
        book["S"].merge_cells(cells)
    book.save(path)
    assert fx.read_table(path) == ["a", "a", "b", "b"]


def test_a_formula_that_a_spreadsheet_has_computed_to_0_is_read(tmp_path):
    source = zipfile.ZipFile(io.BytesIO((DATA / "inputs/easily-misread/formulas-never-computed.xlsx").read_bytes()))
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w") as saved:
        for name in source.namelist():
            saved.writestr(name, source.read(name).replace(b'fullCalcOnLoad="1"', b""))
    assert fx.read_table(tmp_path / "a.xlsx") == [0] * 8


def test_words_that_a_spreadsheet_has_rounded_are_refused(fcspc):
    workbook("a.xlsx", S=[[10101010101010100], [11001100110011000]])
    assert "format the cells as text" in fcspc("verify a.xlsx").err


def test_formats_pad_words_but_part_no_values_and_hidden_rows_are_told(fcspc):
    book = workbook("a.xlsx", S=[[1001], [1001], [1110], [1110]])
    for cell, number_format in (("A1", "000000_ "), ("A3", '[$-409]"0b"000000')):
        book["S"][cell].number_format = number_format
    book["S"].row_dimensions[2].hidden = True
    book.save("a.xlsx")
    assert "001001, 001001, 001110, 001110" in (shown := fcspc("verify a.xlsx").out)
    assert "with its hidden rows" in shown
