"""Measures the search, saves the figures in speed.json, and rewrites the manual from them."""

import argparse
import compileall
import json
import platform
import re
import tempfile
import time
from datetime import UTC, datetime
from pathlib import Path

from benchmarks import cases, every_k, finding, lee, linear, measure, peers, report, splitting, techniques
from benchmarks.measure import each
from benchmarks.pages import ROOT
from benchmarks.speed_page import FIGURES
from fcspc_exact._options import cores
from fcspc_exact._solving.solve import versions


def given():
    groups = ("core", "hard", "alphabet", "data", "published", "reach")
    return {group: each(cases.known(group), measure.cold_and_checked) for group in groups}


def hard():
    def figures(case):
        runs = measure.warm(case, 60, seeds=5) | measure.on_one_core_and_cold(case, 60)
        with tempfile.TemporaryDirectory() as cache:
            return runs | {"first": measure.cold(case, 60, cache)}

    return each(cases.known("hard"), figures)


PARTS = {
    "families": peers.on_families,
    "peers": peers.on_given_cases,
    "cliquer": peers.on_cliques,
    "given": given,
    "hard": hard,
    "frontier": lambda: each(cases.known("frontier"), lambda case: measure.warm(case, 30, seeds=1)),
    "growth": lambda: each(cases.growth(), lambda case: measure.cold(case, 20)),
    "large": lambda: each(cases.large_matrices(), lambda case: measure.once(case, 5)),
    "tables": lambda: each(cases.known("tables"), lambda case: measure.once(case, 10)),
    "landmarks": lambda: each(cases.landmarks(), lambda case: measure.warm(case, 20, seeds=5)),
    "finding": finding.figures,
    "every-k": every_k.figures,
    "linear": linear.figures,
    "lee": lee.figures,
    "long": lambda: each(cases.long_refutations(), splitting.figures),
    "techniques": techniques.figures,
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
    figures = json.loads(FIGURES.read_text()) if FIGURES.exists() else {"parts": {}}
    this_run = datetime.now(UTC).isoformat(timespec="minutes")  # so that the page can tell whether there was only one
    figures |= {"machine": machine(), "versions": versions()}
    compileall.compile_dir(ROOT / "fcspc_exact", quiet=1)  # as pip does when it installs
    # So that every library and kernel is loaded.
    for case in cases.known("core", "hard", "reach", "published", "alphabet", "data"):
        measure.checked(case, 20)
    for part in parts:
        started = time.perf_counter()
        figures[part] = PARTS[part]()
        figures["parts"][part] = {"run": this_run, "minutes": (time.perf_counter() - started) / 60}
        rounded = json.loads(json.dumps(figures), parse_float=lambda text: round(float(text), 4))
        FIGURES.write_text(json.dumps(rounded, separators=(",", ":")).replace('},"', '},\n"') + "\n")
    if set(PARTS) <= set(figures):
        report.main()


if __name__ == "__main__":
    main()
