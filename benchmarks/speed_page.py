"""The tables of docs/speed.md, from speed.json."""

import json
from statistics import mean, median

from benchmarks import peer_tables, techniques
from benchmarks.cases import FOLDER
from benchmarks.pages import grid, seconds, value
from fcspc_exact._problems.question import Span

FIGURES = FOLDER / "speed.json"


def _proved(runs):
    return f"{sum(run['lower'] == run['upper'] for run in runs)} of {len(runs)}"


def _given(groups):
    """Each case was solved from a cold start, and then warm and verified."""
    rows = []
    for name, cases in groups.items():
        runs = cases.values()
        verified = f"{sum(run['verified'] for run in runs)} of {len(runs)}"
        cold, megabytes, warm, check = (
            max(run[key] for run in runs) for key in ("seconds", "megabytes", "search", "check")
        )
        rows.append([name, _proved(runs), verified, f"{cold:.1f}", megabytes, f"{warm:.2f}", f"{check:.2f}"])
    return grid(["group", "proved", "verified", "slowest, cold", "most MB", "slowest, warm", "slowest check"], rows)


def _hard(runs):
    rows = [
        [case, value(run), seconds(run), *(seconds(run[way]) for way in ("one_core", "cold", "first"))]
        for case, run in runs.items()
    ]
    return grid(["case", "value", "warm", "one core", "cold", "first run"], rows)


def _against_known(runs, heading):
    rows = [[case, Span(*run["known"]), value(run), seconds(run)] for case, run in runs.items()]
    return grid(["case", heading, "found", "seconds"], rows)


def _published_tables(runs):
    found = sum(run["lower"] >= run["known"][0] for run in runs.values())
    still_open = {case: run for case, run in runs.items() if run["lower"] < run["upper"]}
    counts = f"The published code is found in {found} cases, and {_proved(runs.values())} are proved. These stay open:"
    return f"{counts}\n\n{_against_known(still_open, 'published')}"


def _long(runs):
    rows = []
    for case, run in runs.items():
        one, two = mean(run["one"]), mean(run["two"])
        spreads = (f"{min(run[way]):.0f} to {max(run[way]):.0f}" for way in ("one", "two"))
        check = f"{run['check']:.0f}" if run["verified"] else "not checked"
        rows.append([case, run["length"], *spreads, f"{one / two:.2f}", check])
    return grid(["case", "length refuted", "one worker", "two workers", "speed-up", "check, two threads"], rows)


def _estimates(runs):
    rows = [
        [case, *(f"{estimated:.0f} / {measured:.0f}" for estimated, measured in run["left"])]
        for case, run in runs.items()
    ]
    return grid(["case", "first estimate", "after a quarter of the time", "after half of it"], rows)


def _simulated(runs):
    rows = [[case, *(f"{gain:.0f}" for gain in run["simulated"].values())] for case, run in runs.items()]
    return grid(["case", "simulated speed-up on 64 workers", "on 1,000"], rows)


def _spread(runs):
    """A run that did not prove the value took its whole time, so times are shown only if some run did."""
    widths, times = ([run[key] for run in runs] for key in ("width", "seconds"))
    outcome = f"width {min(widths)}" + (f" to {max(widths)}" if max(widths) > min(widths) else "")
    if min(widths):
        return outcome
    return f"{outcome if max(widths) else 'proved'} in {min(times):.2f} to {max(times):.2f} s"


def _loss(with_it, without_it):
    return tuple(
        median(run[key] for run in without_it) / max(median(run[key] for run in with_it), least)
        for key, least in (("width", 0.5), ("seconds", 0))
    )


def _techniques(cases):
    rows = []
    for name in sorted({name for runs in cases.values() for name in runs} - {"nothing"}):
        pairs = {case: (runs["nothing"], runs[name]) for case, runs in cases.items() if name in runs}
        whole = {case: pair for case, pair in pairs.items() if len(pair[1]) == techniques.SEEDS}
        helped = [case for case, (full, less) in whole.items() if techniques.are_all_worse(less, full)]
        hindered = [case for case, (full, less) in whole.items() if techniques.are_all_worse(full, less)]
        example = ["no effect seen" if not hindered else "no gain seen", "", ""]
        if helped:
            clearest = max(helped, key=lambda case: _loss(*pairs[case]))
            example = [clearest, *map(_spread, pairs[clearest])]
        rows.append([name, len(pairs), len(helped), len(hindered), *example])
    return grid(["technique", "cases", "it helps", "it hinders", "where it helps most", "with it", "without it"], rows)


def _reached(runs):
    rows = [[case, run["code"], value(run), seconds(run), f"{run['slowest']:.2f}"] for case, run in runs.items()]
    return grid(["case", "code wanted", "interval", "median", "slowest"], rows)


def _family(by_k):
    rows = []
    for k, cases in by_k.items():
        times = [run["seconds"] for run in cases.values() if run["lower"] == run["upper"]]
        widest = max(run["upper"] - run["lower"] for run in cases.values())
        rows.append([k, len(cases), sum(time <= 1 for time in times), len(times), widest])
    return grid(["k", "problems", "proved in 1 s", "proved in 10 s", "widest gap left"], rows)


def _every_k(cases):
    runs = cases.values()
    counts = [
        len(runs),
        sum(run["upper"] <= run["rule"] for run in runs),
        sum(run["lower"] == run["upper"] for run in runs),
        sum(run["verified"] for run in runs),
        sum(run["search"] < 2 for run in runs),
        f"{median(run['search'] for run in runs):.2f}",
        max(run["megabytes"] for run in runs),
    ]
    header = ["cases", "rule as short as known", "exact for large k", "verified", "in 2 s", "median", "most MB"]
    still_open = "; ".join(f"{case}, at {value(run)}" for case, run in cases.items() if run["lower"] < run["upper"])
    return grid(header, [counts]) + (f"\nThese stay open for large k: {still_open}." if still_open else "")


def saved_figures():
    return json.loads(FIGURES.read_text())


def speed_blocks():
    figures = saved_figures()
    versions = ", ".join(f"{name} {version}" for name, version in figures["versions"].items())
    minutes = sum(figures["minutes"].values())
    linear = figures["linear"]
    given = figures["given"] | {"linear": linear["encoders"], "linear-codes": linear["codes"]}
    growth = [[case, value(run), seconds(run), run["megabytes"]] for case, run in figures["growth"].items()]
    landmarks = [
        [case, value(run), seconds(run), f"{run['slowest']:.2f}"] for case, run in figures["landmarks"].items()
    ]
    return {
        "machine": f"Measured on {figures['machine']}, with {versions}. The run took {minutes:.0f} minutes.",
        "speed-headline": peer_tables.headline(figures),
        "largest-k": peer_tables.largest_k(figures),
        "ratios": peer_tables.ratios(figures),
        "outcomes": peer_tables.outcomes(figures),
        "cliquer": peer_tables.cliquer(figures["cliquer"]),
        "linear-baselines": peer_tables.beside_baselines(linear["baselines"]),
        "lee-baselines": peer_tables.beside_baselines(figures["lee"]["baselines"]),
        "given": _given(given | {"lee": figures["lee"]["given"]}),
        "hard": _hard(figures["hard"]),
        "reach": _against_known(figures["reach"], "known"),
        "published": _against_known(figures["published"], "published"),
        "frontier": _against_known(figures["frontier"], "known before"),
        "tables": _published_tables(figures["tables"]),
        "landmarks": grid(["case", "value", "median", "slowest"], landmarks),
        "reached": _reached(linear["reach"] | figures["finding"]["given"]),
        "family": _family(figures["finding"]["family"]),
        "every-k": _every_k(figures["every-k"]),
        "large": grid(["case", "after 5 s"], [[case, value(run)] for case, run in figures["large"].items()]),
        "growth": grid(["case", "value", "seconds", "MB"], growth),
        "long": _long(figures["long"]),
        "estimates": _estimates(figures["long"]),
        "simulated": _simulated(figures["long"]),
        "techniques": _techniques(figures["techniques"]),
    }
