"""Figures and LaTeX that can go into a paper as they are."""

import re

import pytest
from matplotlib.figure import Figure

import fcspc_exact as fx
from benchmarks.check import RESULTS

PAIR_WEIGHT = RESULTS / "pair-weight.jsonl"


@pytest.fixture(scope="module")
def two():
    labels = {"or": r"_any $\bit", "identity": "all bits"}
    return [fx.optimal_redundancy(name, k, t, label=labels[name]) for name in labels for k in (2, 3) for t in (1, 2)]


def lines_of(axes):
    return {line.get_label(): (list(line.get_xdata()), list(line.get_ydata())) for line in axes.lines}


def test_a_plot_is_returned_at_its_size_and_shows_in_a_notebook(two):
    figure = fx.plot(two, where={"t": 1, "function": "all bits"}, bounds=["best_lower_bound"], size=(3, 2))
    assert tuple(figure.get_size_inches()) == (3, 2)
    assert set(lines_of(*figure.axes)) == {"exact value", "best lower bound"}
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_functions_share_a_panel(two, tmp_path):
    figure = fx.plot(two, tmp_path / "p.svg", overlay="function")
    assert [axes.get_title() for axes in figure.axes] == ["pair metric\nt = 1", "pair metric\nt = 2"]
    assert lines_of(figure.axes[1])[r"_any $\bit"] == ([2, 3], [3, 3])
    assert [text.get_text() for text in figure.legends[0].get_texts()] == [r"_any $\bit", "all bits"]


def test_all_results_go_on_the_callers_axes_beside_what_is_there(two):
    figure = Figure()
    own, other = figure.subplots(1, 2)
    own.plot([2, 3], [1, 1], label="mine")
    assert fx.plot(two, where={"function": "all bits"}, ax=own) is figure
    assert [text.get_text() for text in own.get_legend().get_texts()] == ["mine", "t = 1", "t = 2"]
    assert not other.lines
    with pytest.raises(fx.InputError, match="need different axes"):
        fx.plot([*two, fx.largest_code(4, 4)], ax=other)


def test_a_plot_for_every_k_has_its_bounds_and_goes_on():
    lines = lines_of(*fx.plot(PAIR_WEIGHT, where={"k": "all", "t": 3}).axes)
    assert lines["exact value"] == (list(range(2, 10)), [5] * 4 + [6] * 4)
    assert lines["Plotkin"][1] == [4] * 8
    along, values = lines["and so on, for every larger k"]
    assert min(along) > 9
    assert values == [6, 6]


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"size": 3}, "a width and a height"), ({"ax": "left"}, "matplotlib axes"), ({"overlay": "funktion"}, "function")],
)
def test_a_bad_canvas_is_refused(options, cause, two):
    with pytest.raises(fx.InputError, match=cause):
        fx.plot(two, **options)


def test_ranges_are_mathematics():
    latex = fx.table(PAIR_WEIGHT, format="latex", where={"k": "all", "t": 5})
    assert r"9 for $2 \le k \le 4$; 10 for $5 \le k \le 11$; $[10, 11]$ for $k \ge 12$" in latex


def test_a_wide_table_says_once_what_its_rows_share():
    latex = fx.table(PAIR_WEIGHT, format="latex", layout="rows", where={"k": 8})
    assert latex.count("pair-weight") == latex.count("pair-weight, pair metric, $k = 8$") == 1
    assert r"3 & 6 & 4 & 2 & 8 & 2 & 7 & 1 \\" in latex


def test_a_table_that_is_cut_loses_no_cell_and_keeps_each_gap_beside_its_bound():
    options = {"source": RESULTS / "every-k.jsonl", "layout": "rows", "where": {"k": 3}}
    latex, (header, *rows) = fx.table(format="latex", **options), fx.table(format="csv", **options).splitlines()
    tabulars = [re.findall(r"^(.* & .*) \\\\$", part, re.MULTILINE) for part in latex.split(r"\end{tabular}")[:-1]]
    assert max(map(len, tabulars)) <= 33 < len(rows)
    keys, columns = tabulars[0][0].split(" & ").index("value"), header.partition("value")[2].count(",") + 1
    assert sum(len(line.split(" & ")) - keys for _, *lines in tabulars for line in lines) == len(rows) * columns
    assert not any(top.split(" & ")[keys] == "gap" for top, *_ in tabulars)


def test_two_calls_on_one_pair_of_axes_are_told_apart(two):
    axes = Figure().subplots()
    for name in ("all bits", r"_any $\bit"):
        fx.plot(two, where={"function": name, "t": 2}, ax=axes)
    assert axes.get_title() == "pair metric\nt = 2"
    assert list(lines_of(axes)) == ["all bits", r"_any $\bit"]
    assert len({line.get_color() for line in axes.lines}) == 2
    axes.clear()
    fx.plot(two, where={"function": "all bits", "t": 1}, bounds=[], ax=axes)
    assert list(lines_of(axes)) == ["exact value"]


@pytest.mark.parametrize("options", [{}, {"layout": "rows"}, {"columns": "function"}])
def test_a_label_is_not_set_as_mathematics(options):
    result = fx.optimal_redundancy("or", 2, 1, label="weights 2..4, k = 5")
    assert "weights 2..4, k = 5" in fx.table(result, format="latex", **options)
