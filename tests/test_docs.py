"""The manual's examples run, its links lead somewhere, and its generated parts are current."""

import doctest
import re
import shutil
from itertools import count
from pathlib import Path

import pytest

import fcspc_exact as fx
from benchmarks import baselines, check, linear_baselines, peers, recompute, report, symbol_baseline, theorems
from benchmarks.clock import SolverClock
from fcspc_exact._problems.problem import content_id
from fcspc_exact._theorems.prose.statement import statement_of
from tests import linear_oracle, oracle
from tests.helpers import ROOT

PAGES = [ROOT / "README.md", ROOT / "models" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@pages_with("pycon")
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, tried = doctest.testfile(str(page), module_relative=False)
    assert failed == 0
    assert tried > 0


@pages_with("console")
def test_command_examples(page, fcspc):
    shutil.copytree(ROOT / "models", "models")
    for example in "".join(blocks(page, "console")).split("$ fcspc ")[1:]:
        line, _, expected = example.partition("\n")
        run = fcspc(line)
        assert run.status == 0, line
        assert doctest.OutputChecker().check_output(expected, run.out, doctest.ELLIPSIS), (line, run.out)


@pages_with("toml")
def test_sweep_file_examples(page, fcspc):
    for block in blocks(page, "toml"):
        Path("grid.toml").write_text(block)
        assert fcspc("sweep grid.toml --time-limit 0 --out s.jsonl").status == 0


def test_the_notebook_runs_and_is_saved_with_its_output(tmp_path):
    import nbclient
    import nbformat

    saved, fresh = (nbformat.read(ROOT / "examples" / "verified-table.ipynb", 4) for _ in range(2))
    nbclient.execute(fresh, cwd=str(tmp_path))
    for notebook in (saved, fresh):
        cells = [cell.outputs[-1] for cell in notebook.cells if cell.cell_type == "code"]
        _, linear, _, verified, table, plot, theorem, script = cells
        assert "Generator over GF(2)" in linear.data["text/plain"]
        assert "Verified: 24 exact values" in verified.data["text/plain"]
        assert table.text == (tmp_path / "table.tex").read_text() + "\n"
        assert "image/png" in plot.data
        assert "$r_p^f(6, 2) = 4$" in theorem.data["text/markdown"]
        assert script.text.count(": checked") == 2
    assert [line for line in table.text.splitlines() if line.startswith("6 &")] == [
        r"6 & 1 & 4 \\",
        r"6 & 4 & 4 \\",
        r"6 & 6 & 6 \\",
    ]


def test_the_citation_names_this_version():
    assert f"\nversion: {fx.__version__}\n" in (ROOT / "CITATION.cff").read_text()


def test_links_lead_to_files_and_headings():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text()):
            assert (page.parent / target).exists(), (page, target)
            headings = re.findall(r"^#+ (.*)", (page.parent / target).read_text(), re.MULTILINE) if anchor else [""]
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings], (page, anchor)


def test_ci_runs_the_readmes_test_command():
    assert blocks(ROOT / "README.md", "sh")[1] in (ROOT / ".ci" / "run").read_text()


@pytest.mark.parametrize(("module", "page"), [(fx, "python.md"), (fx.paper, "paper.md")])
def test_every_public_name_is_in_the_manual(module, page):
    words = set(re.findall(r"\w+", (ROOT / "docs" / page).read_text()))
    assert set(module.__all__) - words <= {"__version__"}


def test_the_manual_counts_the_trusted_lines():
    lines = sum(len(path.read_text().splitlines()) for path in (ROOT / "fcspc_exact" / "_checker").rglob("*.py"))
    assert f"about {round(lines, -2):,} lines" in (ROOT / "docs" / "proofs.md").read_text()


def test_the_theorems_are_those_of_the_stored_results():
    stated = re.findall(r"^\*\*Theorem.\*\* (.*)", theorems.PAGE.read_text(), re.MULTILINE)
    assert stated == [statement_of(result._record, "") for result in theorems.results()]


def test_the_sweeps_that_the_manual_gives_as_a_formula():
    for row in fx.records(report.stored("distribution")):
        is_constant = int(row["name"].partition(":")[2]) > row["k"]
        assert row["value"] == (0 if is_constant else 2 * row["t"] - 1), row
    for row in fx.records(report.stored("uniform-alphabets")):
        dimension = next(m for m in count() if row["alphabet"] ** m >= row["size"])
        assert row["value"] == dimension + row["distance"] - 2, row


def test_generated_tables_are_current():
    assert [path.name for path, text in report.texts().items() if path.read_text() != text] == []


@pytest.mark.parametrize("spec", sorted((ROOT / "benchmarks" / "sweeps").glob("*.toml")), ids=lambda spec: spec.stem)
def test_stored_results_verify_and_cover_their_sweep(spec, tmp_path):
    stored = report.stored(spec.stem)
    parts = [stored]
    if spec.stem in check.ONE_BY_ONE:
        too_long = check.too_long()
        parts = [result for result in fx.load_sweep(stored) if content_id(result.to_dict()) not in too_long]
    assert all(fx.verify(part, strict=True, time_limit=None) for part in parts)
    fx.sweep(spec, out=(copy := shutil.copy(stored, tmp_path)), time_limit=0)
    assert Path(copy).read_bytes() == stored.read_bytes()


def test_recomputing_notices_an_entry_that_is_wider_or_gone(tmp_path):
    grid = {"function": "pair-weight", "t": 3}
    fx.sweep(out=(proved := tmp_path / "proved.jsonl"), k=[9, 10], **grid)
    fx.sweep(out=(hurried := tmp_path / "hurried.jsonl"), k=10, time_limit=0, **grid)
    lost = [line.partition(" with ")[2] for line in recompute.losses(proved, hurried)]
    assert lost == ["k = 9 was 6, and is now None", "k = 10 was 6, and is now 5..7"]
    assert not list(recompute.losses(hurried, proved))


def test_a_peer_that_runs_out_of_time_has_no_time():
    case = {"id": "hard", "metric": "pair", "size": 17, "distance": 8, "lower": 12, "upper": 12}
    assert peers.run("baselines", "cnf", case, limit=0.01) == {"outcome": "timed out"}


@pytest.mark.parametrize("name", baselines.BASELINES)
def test_the_baselines_are_right(name, metric):
    for case in linear_oracle.function_cases(metric)[:6]:
        assert linear_baselines.shortest(name, case.record, SolverClock()) == linear_oracle.least_redundancy(case)
    for case in oracle.cases(metric)[::4]:
        assert baselines.shortest(name, case.record, SolverClock()) == case.optimum


def test_the_baseline_for_weights_on_symbols_is_right():
    for case in oracle.symbol_cases():
        if case.optimum and oracle.DONT_CARE not in (case.values or ()):
            assert symbol_baseline.shortest("cnf", case.record, SolverClock()) == case.optimum, case
