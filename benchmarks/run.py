"""Measures the search, saves the figures in speed.json, and rewrites docs/speed.md from them."""

import argparse
import compileall
import json
import platform
import re
import sys
import tempfile
import time
from pathlib import Path

from benchmarks import cases, measure, peers, release, splitting
from benchmarks.pages import ROOT, filled
from benchmarks.speed_page import FIGURES, speed_blocks
from fcspc_exact._options import cores
from fcspc_exact._solving.solve import versions

TECHNIQUES = (
    "local",
    "quotients",
    "linear",
    "groups",
    "greedy",
    "conflicts",
    "backtracking",
    "cliques",
    "pigeonhole",
    "plotkin",
    "delsarte",
    "columns",
    "sat",
)


def each(group, figures):
    rows = {}
    for case in group:
        rows[case["id"]] = figures(case) | ({"known": [case["lower"], case["upper"]]} if "lower" in case else {})
        print(case["id"], rows[case["id"]], file=sys.stderr, flush=True)
    return rows


def core():
    def figures(case):
        return measure.warm(case, 10) | {"plain": measure.baseline(["cnf"], case, 60), "cold": measure.cold(case, 10)}

    return each(cases.known("core"), figures)


def hard():
    def figures(case):
        plain = measure.baseline(["cnf", "cpsat"], case, 20)
        both = measure.warm(case, 60, seeds=5)
        with measure.one_core():
            single = measure.warm(case, 60, seeds=5, workers=1)
        with tempfile.TemporaryDirectory() as cache:
            first = measure.cold(case, 60, cache)
        return both | {"plain": plain, "one_core": single, "cold": measure.cold(case, 60), "first": first}

    return each(cases.known("hard"), figures)


def techniques():
    """The same cases with each technique left out in turn."""
    chosen = cases.known("hard", "reach", "published") + cases.other_shapes()
    chosen += [case for case in cases.known("frontier") if "size" in case]
    return {
        name: {case["id"]: measure.once(case, 4, without=frozenset([name])) for case in chosen}
        for name in ("nothing", *TECHNIQUES)
    }


def against_peers():
    def figures(case, peer, limit):
        own = measure.warm(case, 60, seeds=5)
        return own | {"cold": measure.cold(case, 60), "peer": peer(case, own["upper"], limit)}

    return {
        "kissat": each(cases.known("hard"), lambda case: figures(case, peers.kissat, 10)),
        "cliquer": each(cases.for_cliquer(), lambda case: figures(case, peers.cliquer, 20)),
    }


def alphabets():
    def figures(case):
        return measure.cold(case, 10) | measure.checked(case, 10)

    def harder(case):
        own = measure.warm(case, 20)
        plain = measure.baseline(["cnf", "cpsat"], case | own, 10)
        return own | measure.checked(case, 20) | {"plain": plain, "cold": measure.cold(case, 20)}

    return {"given": each(cases.known("alphabet", "data"), figures), "harder": each(cases.harder_alphabets(), harder)}


def long():
    lengths = {case["id"]: length for case, length in cases.long_refutations()}
    return each(
        [case for case, _ in cases.long_refutations()], lambda case: splitting.figures(case, lengths[case["id"]])
    )


PARTS = {
    "core": core,
    "hard": hard,
    "reach": lambda: each(cases.known("reach"), lambda case: measure.warm(case, 20)),
    "published": lambda: each(cases.known("published"), lambda case: measure.warm(case, 20)),
    "frontier": lambda: each(cases.known("frontier"), lambda case: measure.warm(case, 30, seeds=1)),
    "growth": lambda: each(cases.growth(), lambda case: measure.cold(case, 20)),
    "techniques": techniques,
    "checking": lambda: {
        group: each(cases.known(group), lambda case: measure.checked(case, 20))
        for group in ("core", "hard", "published")
    },
    "release": lambda: release.side_by_side(cases.known("hard"), cases.large_matrices(), 15),
    "peers": against_peers,
    "alphabets": alphabets,
    "tables": lambda: each(cases.known("tables"), lambda case: measure.once(case, 10)),
    "landmarks": lambda: each(cases.landmarks(), lambda case: measure.warm(case, 20, seeds=5)),
    "long": long,
}


def machine():
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return f"{cores()} cores of {model[1] if model else platform.machine()}, {platform.system()}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; all by default")
    parts = parser.parse_args().parts or list(PARTS)
    if unknown := set(parts) - set(PARTS):
        parser.error(f"unknown part {min(unknown)!r}")
    figures = json.loads(FIGURES.read_text()) if FIGURES.exists() else {"minutes": {}}
    figures |= {"machine": machine(), "versions": versions()}
    compileall.compile_dir(ROOT / "fcspc_exact", quiet=1)  # as pip does when it installs
    for case in cases.known("core", "hard", "reach", "published"):  # so that every library and kernel is loaded
        measure.checked(case, 20)
    for part in parts:
        started = time.perf_counter()
        figures[part] = PARTS[part]()
        figures["minutes"][part] = (time.perf_counter() - started) / 60
        rounded = json.loads(json.dumps(figures), parse_float=lambda text: round(float(text), 4))
        FIGURES.write_text(json.dumps(rounded, separators=(",", ":")).replace('},"', '},\n"') + "\n")
    if set(PARTS) <= set(figures):
        page = ROOT / "docs" / "speed.md"
        page.write_text(filled(page, speed_blocks()))
        print(page.read_text())


if __name__ == "__main__":
    main()
