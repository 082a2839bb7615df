"""Whole scripts pass as they are written, and fail once a claim is false."""

import ast
import re
import subprocess
import sys
from random import Random

import pytest

import fcspc_exact as fx
from tests import oracle
from tests.helpers import DATA, solve
from tests.theorems.scripts import loaded, pair_weight, run, script_for_every_k


def by_itself(script, *arguments):
    command = [sys.executable, "-I", "-S", "-", *arguments]
    return subprocess.run(command, input=script, capture_output=True, text=True)


def test_a_script_needs_only_the_standard_library_and_claims_the_whole_theorem():
    done = by_itself(script_for_every_k(4))
    assert done.returncode == 0
    assert done.stdout.splitlines() == [
        *(f"upper bound, r_p^f(k, 4) <= 7 for k = {k}: checked" for k in (2, 3, 4)),
        "upper bound, r_p^f(k, 4) <= 8 for every k >= 5: checked",
        "lower bound, r_p^f(k, 4) > 6 for every k >= 2: checked",
        "lower bound, r_p^f(k, 4) > 7 for every k >= 5: checked",
    ]


def test_a_script_holds_only_what_it_uses():
    script = fx.explain(fx.shortest_code(fx.uniform(3, 4)), "python")
    defined = {node.name for node in ast.parse(script).body if isinstance(node, ast.FunctionDef)}
    assert defined == {
        "verdicts",
        "read",
        "distance",
        "are_words",
        "is_code",
        "most_added",
        "by_plotkin",
        "claim",
        "not_checked",
    }


def test_a_script_that_runs_out_of_time_does_not_pass():
    done = by_itself(script_for_every_k(4), "-55")
    assert done.returncode == 1
    assert "> 7 for every k >= 5: not checked, as the time ran out" in done.stdout


def test_a_script_says_which_side_is_beyond_it():
    (result,) = [one for one in fx.load_sweep(DATA / "format-1/sweep.jsonl") if "N(6, 21)" in repr(one)]
    done = by_itself(fx.explain(result, "python", time_limit=0))
    assert done.returncode == 1
    assert re.fullmatch(
        r"upper .*: checked\nlower .*: not checked, as it rests on the Delsarte LP bound\n", done.stdout
    )


@pytest.mark.parametrize(
    "make",
    [
        lambda: fx.largest_code(7, 3, metric="hamming", time_limit=0),
        lambda: fx.largest_code(4, 3, alphabet=4, metric="hamming", linear=True),
        lambda: fx.largest_code(3, 5, linear=True),
        lambda: fx.best_distance(4, 3),
        lambda: fx.optimal_redundancy("identity", 4, 1, metric="hamming", linear=True),
        lambda: fx.optimal_redundancy("identity", 7, 2, time_limit=0),
        lambda: fx.optimal_redundancy("majority", 17, 1, time_limit=0),
        lambda: fx.optimal_redundancy(fx.weight_function(lambda w: w * w % 5, weight="hamming"), 4, 1),
        lambda: fx.optimal_redundancy("pair-weight", 3, 2, data_distance=3),
        lambda: pair_weight(1).at(1000),
        lambda: fx.redundancy_for_all_k("parity", 1, alphabet=3),
        lambda: fx.redundancy_for_all_k("hamming-weight-distribution:2-capped:2", 1),
        lambda: fx.redundancy_for_all_k("lee-weight", 1, metric="lee", alphabet=5),
    ],
)
def test_every_kind_of_result_has_a_script_that_passes_and_prose(make):
    result = make()
    passed, printed = run(fx.explain(result, "python", time_limit=0))
    assert passed, printed
    assert {line.split()[0] for line in printed.splitlines()} == {"upper", "lower"}
    assert not re.search(r"[\\${}]", fx.explain(result, time_limit=0))


def with_data(script, name, value):
    return f"{script}\n{name} = {value!r}\n"


def explained_cases(family):
    for case in [case for case in oracle.cases(family) if case.optimum and len(case.required) <= 9][::4]:
        script = fx.explain(solve(case), "python", time_limit=None)
        assert run(script)[0], case
        yield case, script, loaded(script)


def test_a_spoilt_script_fails_whenever_its_claim_is_false(family):
    random, failures = Random(family), set()
    for case, script, names in explained_cases(family):
        for better in spoilt_bounds(script):
            assert not run(better)[0], case
            failures.add("bound")
        for spoilt, is_true in spoilt_codes(case, script, names, random):
            assert run(spoilt)[0] == is_true, case
            failures |= set() if is_true else {"code"}
        for spoilt, is_true in spoilt_witnesses(case, script, names, random):
            assert is_true or not run(spoilt)[0], case
            failures |= set() if is_true else {"witness"}
    assert failures == {"bound", "code", "witness"}


def spoilt_bounds(script):
    """Each claim on a length in turn, made one better."""
    for claim in re.finditer(r'claim\("(upper|lower).*\b[rn]=(\d+)', script):
        better = int(claim[2]) + (1 if claim[1] == "lower" else -1)
        yield script[: claim.start(2)] + str(better) + script[claim.end(2) :]


def spoilt_codes(case, script, names, random):
    """With one word changed, and whether it is still a code."""
    name = next((name for name in ("WORDS_1", "RULE_1") if name in names), None)
    held = names[name].words if name == "RULE_1" else names[name]
    for _ in range(4):
        key, word = random.choice(range(len(held))), random.choice(oracle.words(case.optimum, case.q))
        place = f"list({name}.words)[{key}]" if name == "RULE_1" else f"list({name})[{key}]"
        target = {"RULE_1": f"{name}.words[{place}]"}.get(name, f"{name}[{place if isinstance(held, dict) else key}]")
        spoilt = f"{script}\n{target} = {word!r}\n"
        after = loaded(spoilt)
        code = after[name]
        if name == "RULE_1":
            code = map(code, case.prefixes)
        elif isinstance(code, dict):
            code = [code[after["f"](u)] for u in case.prefixes]
        yield spoilt, case.accepts(list(code)[: len(case.required)])


def spoilt_witnesses(case, script, names, random):
    """With one vertex exchanged, and whether they still have no shorter code."""
    vertices = case.prefixes if case.matrix is None else list(range(len(case.required)))
    for _ in range(4 if "WITNESS_1" in names else 0):
        witness = list(names["WITNESS_1"])
        witness[random.randrange(len(witness))] = random.choice(vertices)
        chosen = [vertices.index(vertex) for vertex in witness]
        required = [[case.required[i][j] for j in chosen] for i in chosen]
        has_code = oracle.solvable([case.prefixes[i] for i in chosen], required, case.b, case.optimum - 1, case.q)
        yield with_data(script, "WITNESS_1", witness), not has_code


def test_a_spoilt_script_for_every_k_fails():
    script, random = script_for_every_k(2), Random(0)
    names = loaded(script)
    assert run(script)[0]
    spoilt = list(spoilt_bounds(script))
    assert len(spoilt) == script.count('claim("')
    for name in (name for name in names if name.startswith("WITNESS")):  # none of their messages can be dropped
        spoilt.append(with_data(script, name, random.sample(names[name], len(names[name]) - 1)))
    rule = re.search(r"is_encoder_from, (\w+)", script)[1]
    for place in random.sample(range(1, names[rule].period), 2):
        spoilt.append(f"{script}\n{rule}.words[{place}] = {rule}.words[{place - 1}]\n")
    spoilt.append(re.sub(r"no_encoder, (.*)", r"no_encoder_from, \1", script))  # its messages share no zero
    assert [i for i, one in enumerate(spoilt) if run(one)[0]] == []
