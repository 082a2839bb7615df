"""The tables of docs/speed.md, from speed.json."""

import json
from statistics import geometric_mean

from benchmarks.cases import FOLDER
from benchmarks.pages import grid
from fcspc_exact._results.record import Span

FIGURES = FOLDER / "speed.json"


def _value(run):
    return Span(run["lower"], run["upper"])


def _seconds(run):
    return f"{run['seconds']:.3f}" if run["seconds"] < 1 else f"{run['seconds']:.1f}"


def _proved(runs):
    return f"{sum(run['lower'] == run['upper'] for run in runs.values())} of {len(runs)}"


def _ratio(hard, way=None):
    ratios = (run["plain"]["seconds"] / (run[way] if way else run)["seconds"] for run in hard.values())
    return f"{geometric_mean(ratios):,.0f} times"


def _summary(figures):
    core, hard, frontier = figures["core"], figures["hard"], figures["frontier"]
    colds = [run["cold"] for run in (*core.values(), *hard.values())]
    behind = max(run["seconds"] - run["plain"]["seconds"] for run in core.values())
    wider = sum(run["lower"] < run["known"][0] or run["upper"] > run["known"][1] for run in frontier.values())
    rows = [
        ["hard: against the faster plain baseline, warm", _ratio(hard)],
        ["hard: the same on one core", _ratio(hard, "one_core")],
        ["hard: the same from a cold start", _ratio(hard, "cold")],
        ["hard: the same on the first run after installing", _ratio(hard, "first")],
        ["core: the most that a case is behind plain CNF, warm", f"{behind:.3f} s"],
        ["core and hard: proved from a cold start", _proved(dict(enumerate(colds)))],
        ["core and hard: the slowest cold start", f"{max(run['seconds'] for run in colds):.1f} s"],
        ["core and hard: the most memory, workers included", f"{max(run['megabytes'] for run in colds)} MB"],
        *(
            [
                f"{group}: proved",
                f"{_proved(runs)}, the slowest run in {max(run['slowest'] for run in runs.values()):.1f} s",
            ]
            for group, runs in ((group, figures[group]) for group in ("reach", "published"))
        ),
        ["frontier: closed within 60 s", f"{_proved(frontier)}; {wider} wider than before"],
    ]
    return grid(["measure", "figure"], rows)


def _hard(hard):
    names = {"cnf": " (CNF)", "cpsat": " (CP-SAT)", None: " (both timed out)"}
    rows = [
        [case, _value(run), _seconds(run["plain"]) + names[run["plain"]["solver"]], _seconds(run)]
        + [_seconds(run[way]) for way in ("one_core", "cold", "first")]
        for case, run in hard.items()
    ]
    return grid(["case", "value", "faster baseline", "warm", "one core", "cold", "first run"], rows)


def _against_known(runs, heading):
    rows = [[case, Span(*run["known"]), _value(run), _seconds(run)] for case, run in runs.items()]
    return grid(["case", heading, "found", "seconds"], rows)


def _techniques(runs):
    full, rows = runs["nothing"], []
    for name, without in runs.items():
        ratios = {case: without[case]["seconds"] / full[case]["seconds"] for case in full}
        worst = max(full, key=lambda case: without[case]["seconds"] - full[case]["seconds"])
        before, after = (f"{_value(side[worst])} in {_seconds(side[worst])}" for side in (full, without))
        example = "" if name == "nothing" else f"{worst}: {after}, not {before}"
        width = sum(run["upper"] - run["lower"] for run in without.values())
        rows.append([name, _proved(without), width, f"{geometric_mean(ratios.values()):.2f}", example])
    return grid(["left out", "proved", "width left", "time ratio", "most time lost"], rows)


def speed_blocks():
    figures = json.loads(FIGURES.read_text())
    versions = ", ".join(f"{name} {version}" for name, version in figures["versions"].items())
    minutes = sum(figures["minutes"].values())
    growth = [[case, _value(run), _seconds(run), run["megabytes"]] for case, run in figures["growth"].items()]
    return {
        "machine": f"Measured on {figures['machine']}, with {versions}. The run took {minutes:.0f} minutes.",
        "summary": _summary(figures),
        "hard": _hard(figures["hard"]),
        "reach": _against_known(figures["reach"], "known"),
        "published": _against_known(figures["published"], "published"),
        "frontier": _against_known(figures["frontier"], "known before"),
        "growth": grid(["case", "value", "seconds", "MB"], growth),
        "techniques": _techniques(figures["techniques"]),
    }
