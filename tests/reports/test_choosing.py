"""Which results and bounds are shown, and under which names."""

import json

import pytest

import fcspc_exact as fx


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    grid = {"function": ["or", "pair-weight"], "k": [2, 3, "all"], "t": [1, 2]}
    in_another_metric = fx.optimal_redundancy("or", 2, 2, metric="hamming")
    return [*fx.sweep(out=tmp_path_factory.mktemp("choosing") / "s.jsonl", **grid), in_another_metric]


def places(results, **where):
    return [(row["name"], row["metric"], row["k"], row["t"]) for row in fx.records(results, where=where)]


@pytest.mark.parametrize("ks", [range(2, 4), [2, 3], "2..3", ["2", 3]])
def test_where_takes_values_as_a_sweep_does(ks, results):
    found = places(results, function="or", metric="2-symbol", distance=5, k=ks)
    assert found == [("or", "pair", 2, 2), ("or", "pair", 3, 2)]


def test_a_result_for_every_k_is_chosen_by_all_and_stands_in_for_a_missing_k(results):
    assert {row["kind"] for row in fx.records(results, where={"k": "all"})} == {"all-k"}
    (row,) = fx.records(results, where={"k": 40, "t": 2, "function": "pair-weight", "metric": "pair"})
    assert (row["kind"], row["k"], row["value"], row["best_lower_bound"]) == ("function", 40, 4, 3)


def test_results_that_are_not_chosen_still_help():
    hurried, every = fx.optimal_redundancy("pair-weight", 9, 2, time_limit=0), fx.redundancy_for_all_k("pair-weight", 2)
    assert fx.records([hurried, every], where={"kind": "function"})[0]["value"] == 4
    assert fx.records([hurried, every], where={"status": "bounded"}) == []


def test_bounds_stand_beside_the_value_in_rows_and_in_a_grid(results):
    options = {"format": "csv", "where": {"k": 3, "t": 2, "function": "pair-weight", "metric": "pair"}}
    bounds = ["best_upper_bound", "plotkin"]
    assert fx.table(results, layout="rows", bounds=bounds, **options).splitlines() == [
        "problem,metric,k,t,value,best upper bound,gap,Plotkin,gap",
        "pair-weight,pair,3,2,3,4,1,2,1",
    ]
    assert fx.table(results, layout="rows", bounds=[], **options).startswith("problem,metric,k,t,value\n")
    title, _, cell = fx.table(results, bounds=bounds, **options).splitlines()
    assert title.endswith('Plotkin / value / best upper bound"')
    assert cell == "3,2 / 3 / 4"


def test_for_the_most_words_plotkins_bound_is_the_upper_one():
    text = fx.table(fx.largest_code(4, 4), bounds=["plotkin", "gilbert_varshamov"])
    assert "Gilbert-Varshamov / value / Plotkin" in text


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--where k", "a name and its values"),
        ("--where alfabet=2", "did you mean 'alphabet'"),
        ("--where t=one", "not a number"),
        ("--where linear=perhaps", "True or False"),
        ("--where t=9", "no result meets"),
        ("--bounds plotkn", "did you mean 'plotkin'"),
    ],
)
def test_a_bad_choice_gets_one_line(flags, cause, fcspc):
    fx.optimal_redundancy("or", 2, 1).save("r.json")
    for command in ("table r.json", "plot r.json --out p.png"):
        done = fcspc(f"{command} {flags}")
        assert done.status == 2
        assert cause in done.err


def test_the_command_labels_and_chooses(fcspc):
    assert "  any bit: f = or" in fcspc("redundancy or -k 2 -t 1 --out r.json --label", "any bit").out
    fcspc("sweep --function or --function parity -k 2..3 -t 2 --label A --label B --out s.jsonl")
    chosen = "--where k=2 --where function=B --where linear=false --bounds none --layout rows --format csv"
    lines = fcspc(f"table r.json s.jsonl {chosen} --where", "function=any bit").out.splitlines()
    assert lines[1:] == ["B,pair,2,2,3", "any bit,pair,2,1,1"]


def test_a_label_is_saved_with_every_kind_of_result(tmp_path):
    labelled = [
        fx.optimal_redundancy(lambda u: u[0], 2, 1, label="first bit", proof=tmp_path),
        fx.redundancy_for_all_k("parity", 1, label="sum"),
        fx.shortest_code([[0, 2, 3], [2, 0, 2], [3, 2, 0]], label="D"),
    ]
    assert [row["name"] for row in fx.records([tmp_path, *labelled[1:]])] == ["first bit", "sum", "D"]
    assert fx.records(labelled[1].at(9))[0]["name"] == "sum"
    with pytest.raises(fx.InputError, match="a label is some text"):
        fx.optimal_redundancy("or", 2, 1, label=3)


def test_a_sweep_renames_what_it_has_solved_and_keeps_the_name(tmp_path):
    grid = {"out": tmp_path / "s.jsonl", "function": lambda u: u[0], "t": 1}
    fx.sweep(k=2, **grid)
    (before,) = fx.records(grid["out"], timings=True)
    fx.sweep(k=2, label="the first bit", **grid)
    assert fx.records(grid["out"], timings=True) == [before | {"name": "the first bit"}]
    fx.sweep(k=2, method="sat", **grid)
    assert [row["name"] for row in fx.records(grid["out"])] == ["the first bit"]
    with pytest.raises(fx.InputError, match="one label for each"):
        fx.sweep(k=2, label=["a", "b"], **grid)


def test_unnamed_functions_are_numbered_as_given_and_share_a_grid(tmp_path):
    functions = [lambda u: u[1], lambda u: u[0]]
    grid = "function,t = 2\nfunction 1,2\nfunction 2,3\n"
    swept = fx.sweep(out=tmp_path / "s.jsonl", function=functions, k=3, t=2)
    alone = [fx.optimal_redundancy(function, 3, 2) for function in functions]
    earlier = tmp_path / "earlier.jsonl"
    earlier.write_text("".join(json.dumps(result.to_dict() | {"label": "<lambda>"}) + "\n" for result in alone))
    for source in (swept, alone, earlier):
        assert fx.table(source, format="csv", rows="function") == grid


def columns(source):
    """The values of each function, with k rising."""
    rows = fx.records(source)
    return {name: [row["value"] for row in rows if row["name"] == name] for name in (row["name"] for row in rows)}


def first_bit():
    return lambda u: u[0]


def second_bit():
    return lambda u: u[1]


def test_a_later_sweep_knows_a_function_again_and_gives_a_new_one_a_new_number(tmp_path):
    grid = {"out": tmp_path / "s.jsonl", "t": 2}
    fx.sweep(function=[first_bit(), second_bit()], k=3, **grid)
    fx.sweep(function=[second_bit(), first_bit()], k=[3, 4], **grid)
    fx.sweep(function=[lambda u: 0, lambda u: u[2]], k=5, **grid)
    assert columns(grid["out"]) == {"function 1": [3, 3], "function 2": [2, 2], "function 3": [0], "function 4": [2]}


def test_functions_with_one_name_are_never_interleaved(tmp_path):
    def bit(place):
        def bit(u):
            return u[place]

        return bit

    ks = range(3, 7)
    assert columns(fx.sweep(out=tmp_path / "s.jsonl", function=[bit(0), bit(1)], k=ks, t=2)) == {
        "bit 1": [3] * 4,
        "bit 2": [2] * 4,
    }
    alone = [fx.optimal_redundancy(bit(place), k, 2) for place in (0, 1) for k in ks]
    assert columns(alone) == {"function 1": [3] * 4, "function 2": [2] * 4}
    assert len(columns(alone[1:])) == 7


def test_a_sweep_says_where_two_functions_are_one(tmp_path):
    with pytest.warns(UserWarning, match="'capped' and 'weight' are the same function at k = 2, so"):
        functions = [lambda u: min(sum(u), 2), sum]
        fx.sweep(out=tmp_path / "s.jsonl", function=functions, label=["capped", "weight"], k=[2, 3], t=1)


def test_the_labels_of_a_toml_file_do_not_pass_to_other_functions(tmp_path):
    (tmp_path / "g.toml").write_text('function = "or"\nlabel = "any bit"\nk = 2\nt = 1')
    for function in (None, "parity"):
        fx.sweep(tmp_path / "g.toml", out=tmp_path / "s.jsonl", function=function)
    assert list(columns(tmp_path / "s.jsonl")) == ["any bit", "parity"]
