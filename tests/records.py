"""Valid records of every shape, and ways to change them."""

import copy
import json

import fcspc_exact as fx
from tests.helpers import DATA, rewrite

SAMPLES = DATA / "format-1"
GONE = object()


def stored():
    """Every record among the format samples."""
    files = [*sorted(DATA.glob("format-*/*.jsonl")), *sorted(DATA.glob("format-*/*/result.json"))]
    files += sorted(DATA.glob("format-4/*.json"))
    return [json.loads(line) for file in files for line in file.read_text().splitlines()]


def sample(name):
    return json.loads((SAMPLES / name / "result.json").read_text())


def paths(held, before=()):
    """The way to every field, and to the first two items of every list."""
    parts = held.items() if isinstance(held, dict) else enumerate(held[:2]) if isinstance(held, list) else ()
    for key, value in parts:
        yield (*before, key)
        yield from paths(value, (*before, key))


def at(record, path):
    for key in path:
        record = record[key]
    return record


def changed(record, changes):
    """A copy, with a new value or GONE at each path. A path is a tuple, or its keys joined by dots."""
    record = copy.deepcopy(record)
    for path, value in changes.items():
        *way, last = [int(key) if key.isdigit() else key for key in path.split(".")] if isinstance(path, str) else path
        if value is GONE:
            del at(record, way)[last]
        else:
            at(record, way)[last] = value
    return record


def claim(problem, code, lower=0, **evidence):
    """A record with this code, and this evidence for this lower bound."""
    words = code["words"] if isinstance(code, dict) else code
    held = {"encoder": code if isinstance(code, dict) else {"words": code}} if "k" in problem else {"words": code}
    return {
        "format": 1,
        "problem": problem,
        "status": "optimal" if lower == len(words[0]) else "bounded",
        "lower": lower,
        "upper": len(words[0]),
        "bounds": [],
        **held,
        "lower_evidence": {"rule": "trivial", "length": lower - 1, **evidence},
        "upper_evidence": {"origin": "a test"},
    }


def verified(record, folder, **options):
    return fx.verify(rewrite(folder / "edited.json", json.dumps(record)), strict=True, **options)
