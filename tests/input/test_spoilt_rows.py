"""A row that could be data is never passed over: a file with one spoilt row means the same, or is refused."""

import json
import re
import warnings
from contextlib import suppress
from random import Random

import pytest

import fcspc_exact as fx
from fcspc_exact._input.code_file import code_reading
from fcspc_exact._input.layouts import Hints
from tests import oracle
from tests.helpers import DATA, rewrite
from tests.input.writers import CODES, MATRICES, TABLES, lines

INPUTS = DATA / "inputs"
MISREAD = json.loads((INPUTS / "easily-misread" / "index.json").read_text())
NUMBER = re.compile(r"(?<![\w.'\[-])[0-9]+(?![\w'])|(?<=\[)[0-9]+\b|(?<='b)[01]+|(?<=0x)[0-9a-fA-F]+|\b[ACGT]{4,}\b")


def partition(values):
    return [None if value is fx.DONT_CARE else values.index(value) for value in values]


def meaning(kind, path, **options):
    if kind == "words":
        return sorted(code_reading(path, Hints(**options)).content)
    return fx.read_matrix(path).tolist() if kind == "matrix" else partition(fx.read_table(path, **options))


def asked(about):
    """The kind of a file in an index, and the options that its user would give."""
    flags = about.get("flags", [])
    options = {"alphabet": about["alphabet"]} if "alphabet" in about else {}
    options |= {"layout": "generator"} if "--generator" in flags else {}
    options |= {"length": int(flags[1])} if "--length" in flags else {}
    return next(kind for kind in ("words", "table", "matrix") if kind in about), options


@pytest.mark.parametrize("name", MISREAD)
def test_a_file_is_read_rightly_or_refused_with_a_way_out(name):
    about, (kind, options) = MISREAD[name], asked(MISREAD[name])
    try:
        read = meaning(kind, INPUTS / "easily-misread" / name, **options)
    except fx.InputError as refusal:
        assert about["may_refuse"] is True
        assert "; " in str(refusal)
        assert "was found" not in str(refusal)
    else:
        expected = {"words": sorted, "table": partition, "matrix": list}[kind](about[kind])
        assert (read, about.get("must_refuse")) == (expected, None)


def samples():
    """The name, the text, the kind and the options of each."""
    settled = {"words-hex.txt": {"length": 6}, "generator-sage.txt": {"layout": "generator"}}
    settled["dontcare.csv"] = {"dont_care": "X"}
    for folder in ("as-saved", "easily-misread"):
        for name, about in json.loads((INPUTS / folder / "index.json").read_text()).items():
            kind, options = asked(about)
            readable = folder == "as-saved" or not about["may_refuse"]
            if readable and not name.endswith((".xlsx", ".npy")):
                yield name, (INPUTS / folder / name).read_text(), kind, options | settled.get(name, {})
    for folder, kind in (("same", "matrix"), ("tables", "table")):
        for path in sorted((INPUTS / folder).iterdir()):
            if path.name != "bit-columns.tsv":  # its values are text, and a spoilt text is just another value
                yield path.name, path.read_text(encoding="utf-8-sig"), kind, {}
    random = Random(0)
    contents = {
        "words": (CODES, random.sample(oracle.words(6), 5)),
        "table": (TABLES, random.choices(range(16), k=16)),
        "matrix": (MATRICES, oracle.random_matrix(random, 5, 1, 12)),
    }
    for kind, (writers, content) in contents.items():
        for name, write in writers.items():
            yield f"{kind} {name}.{'truth' if name == 'truth' else 'txt'}", write(content), kind, {}
    for name, text in {
        "upper triangle": lines(row[i:] for i, row in enumerate(contents["matrix"][1])),
        "no diagonal": lines(row[:i] for i, row in enumerate(contents["matrix"][1])),
        "sage": lines([f"[{' '.join(map(str, row))}]"] for row in contents["matrix"][1]),
    }.items():
        yield f"{name}.txt", text, "matrix", {}


def spoilt(random, row, kind):
    """As a slip of the hand, a spreadsheet or a remark would leave it."""
    numbers = list(NUMBER.finditer(row))
    for number in {numbers[0], numbers[-1], random.choice(numbers)} if numbers else ():
        text, place = number[0], random.randrange(len(number[0]))
        slips = [text[:place] + letter + text[place + 1 :] for letter in "O?"] if len(text) > 1 else ["O", "?"]
        slips += [] if kind == "table" else [f"-{text}.5"]  # which is a sound value
        for other in (*slips, text + "?", "#REF!", "NA"):
            yield row[: number.start()] + other + row[number.end() :]
    if numbers:
        yield from (f"{row} (to be checked)", f"{row} see the note below", f"{row} *", f"and now {row}", f"> {row}")
        yield NUMBER.sub(lambda number: "?" * len(number[0]), row)


@pytest.mark.parametrize(("name", "text", "kind", "options"), [pytest.param(*one, id=one[0]) for one in samples()])
def test_one_spoilt_row_changes_nothing_or_is_refused(name, text, kind, options, tmp_path):
    def read(rows):
        path = rewrite(tmp_path / name, "\n".join(rows))
        with suppress(fx.InputError), warnings.catch_warnings(action="ignore"):
            return meaning(kind, path, **options)
        return None

    random, rows = Random(name), text.splitlines()
    meant, filled = read(rows), [i for i, row in enumerate(rows) if NUMBER.search(row)]
    assert meant is not None
    wrong = []
    for i in sorted({*filled[:2], *filled[-1:], *random.sample(filled, min(len(filled), 1))}):
        for row in sorted(spoilt(random, rows[i], kind)):
            if read([*rows[:i], row, *rows[i + 1 :]]) not in (None, meant):
                wrong.append((i, row))
    assert not wrong, str(wrong)
