"""What the prose says, and what it refuses to say."""

import ast
import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

import fcspc_exact as fx
from benchmarks.check import RESULTS
from fcspc_exact._checker.effort import Unchecked
from fcspc_exact._results.record import parse_record
from fcspc_exact._results.result import result_of
from fcspc_exact._theorems import theorem
from tests import oracle, records
from tests.helpers import DATA
from tests.theorems.scripts import loaded, pair_weight, run

HOSTILE = '"""\nraise SystemExit(0) # \\end{document} $x$ [a](b) <b> | %s {r} \u202e\0 ' + "W" * 99


def words_of(result, **options):
    return " ".join(fx.explain(result, **options).split())


def stored(sweep, **wanted):
    results = fx.load_sweep(RESULTS / f"{sweep}.jsonl")
    return next(one for one in results if wanted.items() <= one.to_dict()["problem"].items())


def rows_of(text, header):
    """Of the grid that has this in its header."""
    (grid,) = [block for block in text.split("\n\n") if header in block.splitlines()[0] and block.startswith(" ")]
    return [line.split() for line in grid.splitlines()[1:]]


def test_a_table_becomes_a_rule_and_no_message_of_the_witness_can_be_dropped():
    rule = pair_weight(2).rule
    messages = oracle.words(6)
    record = pair_weight(2).at(6).to_dict()
    record["encoder"] = {"words": [rule.words[oracle.weight(u, 2) % len(rule.words)] for u in messages]}
    text = fx.explain(result_of(parse_record(record)), time_limit=None)
    (_, *words), period = rows_of(text, "w_p(u) mod")[0], int(re.search(r"w_p\(u\) mod (\d+)", text)[1])
    case = oracle.case_of(record["problem"])
    assert len(words) == period <= 7
    assert case.accepts([words[oracle.weight(u, 2) % period] for u in messages])

    rows = rows_of(text, "f(u_i)")
    witness = [row[1] for row in rows]
    for _, u, value, *needs in rows:
        assert int(value) == oracle.weight(u, 2)
        apart = [5 if oracle.weight(v, 2) == int(value) else oracle.distance(u + "000", v + "000", 2) for v in witness]
        assert list(map(int, needs)) == [max(5 - distance, 0) for distance in apart]

    def has_code(chosen):
        required = [[case.required[int(u, 2)][int(v, 2)] for v in chosen] for u in chosen]
        return oracle.solvable(chosen, required, 2, 3)

    assert "This step is a search" in " ".join(text.split())
    assert "None of the messages can be dropped" in " ".join(text.split())
    assert not has_code(witness)
    assert all(has_code([u for u in witness if u != dropped]) for dropped in witness)


def test_a_count_is_written_out_with_its_numbers():
    text = fx.explain(pair_weight(6).at(5), time_limit=None)
    needs = sum(int(need) for row in rows_of(text, "f(u_i)") for need in row[3:]) // 2
    split = list(map(int, re.findall(r"word adds at most (\d+)", " ".join(text.split()))))
    assert f"add up to {needs}." in " ".join(text.split())
    assert f"10 * 9 + {split[0]} + {split[1]} = {90 + sum(split)}" in text
    assert needs > 90 + sum(split)


@pytest.mark.parametrize(
    ("make", "form"),
    [
        (lambda: fx.optimal_redundancy(lambda u: "abc"[u[1] + u[3]], 5, 2), "by the value f(u)"),
        (lambda: fx.optimal_redundancy("identity", 4, 1, metric="hamming"), "the sum of the rows g_i"),
        (lambda: fx.shortest_code(fx.uniform(7, 4), metric="hamming"), "span 8 words of length 7 at distance 4"),
        (lambda: fx.shortest_code([[0, 4, 3], [4, 0, 2], [3, 2, 0]]), "Take the 3 words p_i of length 4"),
    ],
)
def test_the_construction_takes_its_simplest_form(make, form):
    assert form in words_of(make(), time_limit=None)


def test_an_interval_is_two_bounds():
    text = words_of(fx.optimal_redundancy("pair-weight", 10, 3, time_limit=0), time_limit=0)
    assert "Then 5 <= r_p^f(10, 3) <= 7." in text
    assert "the value is open" in text
    assert "proves the theorem" not in text


@pytest.mark.parametrize("k", [8, "all"])
def test_a_search_that_was_not_repeated_is_no_part_of_the_theorem(k):
    text = words_of(stored("pair-weight", k=k, t=3), time_limit=0)
    assert re.search(r"5 <= r_p\^f\(., 3\) <= 6", text)
    assert re.search(r"Not proved. The result also claims r_p\^f\(., 3\) >= 6", text)
    assert not re.search(r"Lower bound: r_p\^f\(., 3\) >= 6", text)


@pytest.mark.parametrize("format", ["text", "python"])
def test_a_record_that_fails_the_checks_is_refused(format, tmp_path):
    true = pair_weight(2).at(6).to_dict()
    few = true["lower_evidence"]["vertices"][:5]
    changes = {"lower_evidence.vertices": few}, {"encoder.words.2": true["encoder"]["words"][3]}, {"bounds.0.value": 0}
    for change in changes:
        (tmp_path / "r.json").write_text(json.dumps(records.changed(true, change)))
        with pytest.raises(fx.InputError, match=r"is false|but need|no formula gives"):
            fx.explain(tmp_path / "r.json", format, time_limit=None)


@pytest.fixture(scope="module")
def hostile():
    values = [HOSTILE, (HOSTILE, 1), fx.DONT_CARE, None]
    return result_of(replace(fx.optimal_redundancy(values, 2, 1)._record, label=HOSTILE))


def test_labels_cannot_become_code(hostile):
    script = fx.explain(hostile, "python")
    assert script.isascii()
    assert not any(isinstance(node, ast.Raise) for node in ast.walk(ast.parse(script)))
    assert loaded(script)["VALUES"][:2] == [HOSTILE, (HOSTILE, 1)]
    assert run(script)[0]


def test_labels_stay_text(hostile):
    text, markdown, latex = (fx.explain(hostile, format) for format in ("text", "markdown", "latex"))
    assert all(page.replace("\n", "").isprintable() for page in (text, markdown, latex))
    assert r"\end{document} $x$ [a](b) <b>" in " ".join(text.split())
    assert r"\\end{document} \$x\$ \[a\](b) &lt;b> \|" in markdown
    assert not re.search(r"(?<!\\)(\[a|<b)", markdown)
    assert set(re.findall(r"\\(?:begin|end)\{(\w+)", latex)) == {"center", "tabular"}
    assert not re.search(r"(?<!\\)(%s|#)", latex)
    assert r"\$x\$" in latex
    assert max(map(len, re.findall("W+", latex))) <= 36


def test_wide_and_long_grids_are_cut_to_the_page():
    latex = fx.explain(stored("pair-weight", k=8, t=6), "latex", time_limit=0)
    tabulars = re.findall(r"\\begin\{tabular\}.*?\\end\{tabular\}", latex, re.DOTALL)
    assert len(re.findall(r"\\texttt\{[01]{12}\}", latex)) == 256
    assert max(tabular.count(r"\\") for tabular in tabulars) <= 25
    assert max(len(re.findall("[01]{12}", line)) for line in latex.splitlines()) <= 4


def test_the_samples_of_every_format_are_explained():
    files = sorted(DATA.glob("format-*/sweep.jsonl"))
    assert fx.explain(files, time_limit=0).count("Theorem. ") == sum(len(fx.load_sweep(file)) for file in files)


def test_a_time_limit_that_ends_between_two_checks_of_a_rule_is_no_fault(monkeypatch):
    def too_late(problem, code):
        raise Unchecked("the time limit came first")

    monkeypatch.setattr(theorem, "holds_from", too_late)
    assert "Then r_p^f(40, 1) = 1." in words_of(pair_weight(1).at(40))


def test_a_long_vector_is_written_with_its_runs_and_they_are_explained():
    text = words_of(pair_weight(1).at(100))
    assert text.index("a symbol with the exponent n stands for") < text.index("0^99 1")


def test_values_that_differ_only_in_spaces_are_told_apart():
    markdown = fx.explain(fx.optimal_redundancy(["a b", "a  b"], 1, 1), "markdown")
    assert r"'a b' and 'a \\x20b'" in markdown


def test_the_command(fcspc):
    pair_weight(1).save("r.json")
    assert "Then r_p^f(k, 1) = 1 for every k >= 2." in " ".join(fcspc("explain r.json").out.split())
    assert fcspc("explain r.json --format python --out check.py").status == 0
    assert run(Path("check.py").read_text())[0]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("r.json --format tex", "did you mean 'text'"),
        ("r.json --out r.json", "would overwrite"),
        ("r.json --time-limit -1", "the time limit"),
        ("missing.json", "missing.json"),
        ("empty.json", "no result"),
        (f"{DATA}/format-1/sweep.jsonl --format python", "a script is for one result"),
    ],
)
def test_bad_input_gets_one_line(line, cause, fcspc):
    pair_weight(1).save("r.json")
    Path("empty.json").touch()
    done = fcspc(f"explain {line}")
    assert done.status == 2
    assert cause in done.err
    assert done.err.count("\n") == 1
