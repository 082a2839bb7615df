"""Valid records, edited at random: whatever is still called verified must be true by brute force."""

import json
from functools import cache
from random import Random

import fcspc_exact as fx
from fcspc_exact._checker.counting import RULES
from tests import oracle
from tests.helpers import solve
from tests.records import GONE, at, changed, paths, stored, verified

NAMES = ["pair", "hamming", "3-symbol", "0-symbol", "optimal", "bounded", "lower", "upper", "all", "or", "parity"]
JUNK = [None, True, False, -1, 0, 1, 2, 1.0, 10**30, "", "0", "1", [], [[]], {}, GONE]


def edit(random, record, others):
    way = random.choice([path for path in paths(record) if path[0] not in ("versions", "run", "bounds")] or [("run",)])
    value, kind = at(record, way), random.random()
    if kind < 0.15:
        value = random.choice(JUNK)
    elif kind < 0.25:  # a field of another record
        other = random.choice(others)
        way = random.choice([path for path in paths(other) if len(path) == 1 or path[0] == "lower_evidence"])
        value = at(other, way)
    elif isinstance(value, bool):
        value = not value
    elif isinstance(value, int):
        value += random.choice((-1, 1))
    elif isinstance(value, str) and value.isdigit():
        p = random.randrange(len(value))
        value = value[:p] + random.choice(("0", "1", "2", "", "00")) + value[p + 1 :]
    elif isinstance(value, str):
        value = random.choice([*NAMES, *RULES, "subgraph", "trivial"])
    elif isinstance(value, list) and value:
        value = random.choice([value[1:], value[::-1], [*value, value[0]], random.sample(value, len(value))])
    return changed(record, {way: value})


def raised(record):
    """A forgery with no loose ends: a longer code, and the old evidence for one more length."""
    key = "encoder.words" if "encoder" in record else "words"
    longer = [word + "0" for word in at(record, key.split("."))]
    bounds = {"lower": record["lower"] + 1, "upper": record["upper"] + 1, "lower_evidence.length": record["lower"]}
    return changed(record, {key: longer, **bounds})


@cache
def truth(problem):
    return oracle.case_of(json.loads(problem))


def is_true(record):
    if "ranges" in record:
        return all(
            stated["lower"] <= truth(json.dumps(record["problem"] | {"k": k})).optimum <= stated["upper"]
            for stated in record["ranges"]
            for k in range(stated["k_from"], min(stated["k_to"] or 4, 4) + 1)
        )
    case, held = truth(json.dumps(record["problem"])), record.get("encoder", record)
    words = [oracle.by_rule(held, u) for u in case.prefixes] if "period" in held else held["words"]
    exact = record["lower"] == record["upper"]
    in_order = record["lower"] <= case.optimum and {len(word) for word in words} == {record["upper"]}
    return in_order and case.accepts(words) and (record["status"] == "optimal") == exact


def test_no_edit_gives_a_false_verdict_or_a_traceback(metric, tmp_path):
    random, others, passed = Random(metric), stored(), []
    records = [solve(case).to_dict() for case in oracle.cases(metric) if len(case.required) <= 8]
    named = [fx.optimal_redundancy(name, 3, 1, metric=metric, time_limit=0) for name in ("pair-weight", "or", "parity")]
    records += [result.to_dict() for result in named] * 3
    records += [fx.redundancy_for_all_k("parity", 1, metric=metric, time_limit=0).to_dict()] * 3
    for _ in range(700):
        record = random.choice(records)
        if "ranges" not in record:
            record = record | {"bounds": []}  # or their formulas would give most forgeries away
            record = raised(record) if random.random() < 0.4 else record
        for _ in range(random.choice((1, 1, 2, 3))):
            try:
                record = edit(random, record, others)
            except (LookupError, TypeError):  # the other record's field has no place here
                continue
        try:
            passed.append(verified(record, tmp_path).ok)
        except fx.InputError as error:
            assert "\n" not in str(error)
            continue
        assert not passed[-1] or is_true(record), record
    assert 25 < sum(passed) < len(passed) / 2
