"""Real records, edited to trouble the checker: no traceback, no overrun, and no "Verified" for what was not read."""

import json
import time
import tracemalloc
from contextlib import suppress
from random import Random

import pytest

import fcspc_exact as fx
from fcspc_exact._checker.claims import check_record
from fcspc_exact._results import verify as verifying
from tests.helpers import DATA, ROOT
from tests.records import GONE, at, changed, claim, paths, sample, stored, verified

FOLDER = DATA / "troubling"
INDEX = json.loads((FOLDER / "index.json").read_text())
OVERRUN = 3  # seconds of one core, and not of the clock, which a busy machine would upset


@pytest.fixture(scope="module", autouse=True)
def compiled():
    """Compiling cannot be cut short."""
    assert all(fx.verify(DATA / f"format-{version}" / "sweep.jsonl", strict=True) for version in (1, 2))


@pytest.mark.parametrize("name", INDEX)
def test_a_troubling_file_gets_what_it_asks(name, fcspc):
    want, started = INDEX[name]["want"], time.process_time()
    tracemalloc.start()
    run = fcspc("verify --workers 1", FOLDER / name, *[flag.replace("2", "0.5") for flag in INDEX[name]["args"]])
    memory = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert time.process_time() - started < 0.5 + OVERRUN
    assert memory < 2**30
    assert "Verified" not in run.out
    if want == "mentions-torn-line":
        assert "line 3: the last line is torn" in run.out
        assert fcspc("verify --strict", FOLDER / name).status == 1
    elif want == "refused":
        assert run.status in (1, 2)
        assert "FAULT" in run.out or run.err.count("\n") == 1
        assert fcspc("table", FOLDER / name).status == 2


def test_checks_that_take_no_search_keep_to_the_time_limit_too(tmp_path, monkeypatch):
    monkeypatch.setattr(verifying, "_GRACE", 0)
    report = verified(claim({"metric": "pair", "size": 2, "distance": 2}, ["00", "11"]), tmp_path, time_limit=0)
    assert (report.faults, report.unchecked[0]) == ([], "upper bound 2: the time limit came first")


# The manual says that these are no claims, or that they are checked apart from the bounds.
NO_CLAIMS = {"format", "run", "versions", "label", "origin", "solver", "progress"}


def is_origin(value):
    return isinstance(value, dict) and list(value) == ["origin"]


class Watched(dict):
    """Notes which of its fields have been read."""

    def __init__(self, fields, every):
        super().__init__({name: watched(name, value, every) for name, value in fields.items()})
        self.unread = {name for name, value in fields.items() if name not in NO_CLAIMS and not is_origin(value)}
        every.append(self)

    def __getitem__(self, name):
        self.unread.discard(name)
        return super().__getitem__(name)

    def get(self, name, default=None):
        self.unread.discard(name)
        return super().get(name, default)

    def __eq__(self, other):
        self.unread.clear()
        return super().__eq__(other)


def watched(name, value, every):
    if name == "results":
        return [Watched(part, every) for part in value]
    return Watched(value, every) if name in ("lower_evidence", "upper_evidence", "encoder", "tail") else value


def real_records():
    """The format samples, and a few short lines of each stored sweep."""
    records, random = [*stored(), sample("proof-all-k")], Random(0)
    for path in sorted((ROOT / "benchmarks" / "results").glob("*.jsonl")):
        short = [line for line in path.read_text().splitlines() if len(line) < 4000]
        records += map(json.loads, random.sample(short, min(len(short), 8)))
    return records


def nested(depth):
    return json.loads("[" * depth + "]" * depth)


def edit(random, record, others):
    way = random.choice([way for way in paths(record) if way[0] not in ("versions", "run", "bounds")])
    value, kind = at(record, way), random.random()
    if kind < 0.35:  # a field of another record, which this one may have no use for
        other = random.choice(others)
        way = random.choice([way for way in paths(other) if len(way) == 1 or "evidence" in str(way[-2])])
        value = at(other, way)
    elif kind < 0.45:
        value = random.choice([None, True, "", "9" * 5, "\x1b\n", 1.5, [], {}, nested(300), GONE, record])
    elif type(value) is int:
        value = random.choice([0, -1, value + 1, value - 1, 2 * value, 16, 20, 256, 1000, 4096, 10**9, 10**30])
    elif type(value) is str:
        value = random.choice([value * 2, value * 200, value[1:], value + "2", "8-symbol", "hamming", "subgraph"])
    elif type(value) is list:
        value = random.choice([value[1:], value[:1], value[::-1], value * 2, value * 300])
    return changed(record, {way: value})


def stretched(random, record):
    """Longer words, and the old evidence for a length that they allow."""
    key = "encoder.words" if "encoder" in record else "generator" if "generator" in record else "words"
    more = random.choice((1, 3, 9, 15, 200))
    longer = [word + "0" * more for word in at(record, key.split("."))]
    ends = {"lower": record["lower"] + more, "upper": record["upper"] + more}
    return changed(record, {key: longer, **ends, "lower_evidence.length": ends["lower"] - 1, "bounds": []})


def test_real_records_edited_at_random(tmp_path, monkeypatch):
    random, records, every, verdicts = Random(0), real_records(), [], []
    monkeypatch.setattr(verifying, "check_record", lambda record, *more: check_record(Watched(record, every), *more))
    monkeypatch.setattr(verifying, "_GRACE", 0.1)
    for _ in range(400):
        record = random.choice(records)
        if "length" in record.get("lower_evidence", {}) and random.random() < 0.15:
            record = stretched(random, record)
        for _ in range(random.choice((1, 1, 2))):
            with suppress(LookupError, TypeError):  # the other record's field has no place here
                record = edit(random, record, records)
        every.clear()
        started, text = time.process_time(), ""
        with suppress(fx.InputError):
            text = repr(verified(record, tmp_path, time_limit=0.05, workers=1))
        assert time.process_time() - started < OVERRUN, record
        assert text.replace("\n", "").isprintable()
        verdicts.append("Verified" in text)
        unread = {name for held in every for name in held.unread}
        assert not verdicts[-1] or unread == ({"proof"} if "was not read" in text else set()), record
        if "time limit" not in text:  # loading has none
            with suppress(fx.InputError):
                assert repr(fx.load(tmp_path / "edited.json")).replace("\n", "").isprintable()
    assert 10 < sum(verdicts) < len(verdicts) / 2
