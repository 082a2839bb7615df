"""The figures of docs/speed.md, from speed.json."""

import json
from statistics import mean, median

from benchmarks import peer_tables, techniques
from benchmarks.cases import FOLDER
from benchmarks.pages import grid, seconds, value
from fcspc_exact._problems.question import Span

FIGURES = FOLDER / "speed.json"


def _is_proved(run):
    return run["lower"] == run["upper"]


def _so_many(verdicts):
    verdicts = list(verdicts)
    return f"{sum(verdicts)} of {len(verdicts)}"


def _machine(figures):
    versions = ", ".join(f"{name} {version}" for name, version in figures["versions"].items())
    parts = figures["parts"].values()
    minutes, runs = sum(part["minutes"] for part in parts), len({part["run"] for part in parts})
    where = f"on {figures['machine']}, with {versions}"
    if runs == 1:
        return f"The figures are from one run of {minutes:.0f} minutes {where}."
    return f"The figures are from {runs} runs, of {minutes:.0f} minutes together. The latest was {where}."


def _given(groups):
    """Each case was solved from a cold start, and then warm and verified."""
    rows = []
    for name, cases in groups.items():
        runs = cases.values()
        proved, verified = _so_many(map(_is_proved, runs)), _so_many(run["verified"] for run in runs)
        cold, megabytes, warm, check = (
            max(run[key] for run in runs) for key in ("seconds", "megabytes", "search", "check")
        )
        rows.append([name, proved, verified, f"{cold:.1f}", megabytes, f"{warm:.2f}", f"{check:.2f}"])
    return grid(["group", "proved", "verified", "slowest, cold", "most MB", "slowest, warm", "slowest check"], rows)


def _start_up(cases):
    warm = median(run["seconds"] for run in cases.values())
    one_core, cold, first = ([run[way]["seconds"] for run in cases.values()] for way in ("one_core", "cold", "first"))
    return (
        f"The median case of the group `hard` takes {warm:.3f} s warm, {median(one_core):.3f} s on one core, "
        f"{median(cold):.1f} s cold, and {median(first):.1f} s in a first run. "
        f"The slowest first run takes {max(first):.1f} s."
    )


def _every_k(cases):
    runs = cases.values()
    return (
        f"For large k, {_so_many(map(_is_proved, runs))} are exact, "
        f"and {_so_many(run['upper'] <= run['rule'] for run in runs)} have a rule as short as the known one. "
        f"The checker passes {_so_many(run['verified'] for run in runs)}. "
        f"The median call takes {median(run['search'] for run in runs):.2f} s, "
        f"{sum(run['search'] < 2 for run in runs)} take under 2 s, "
        f"and the most memory is {max(run['megabytes'] for run in runs)} MB."
    )


def _hard_codes(runs):
    rows = [
        [case, run.get("code", ""), value(run), seconds(run), f"{run['slowest']:.2f}"] for case, run in runs.items()
    ]
    return grid(["case", "target", "interval", "median", "slowest"], rows)


def _family(by_k):
    rows = []
    for k, cases in by_k.items():
        times = [run["seconds"] for run in cases.values() if _is_proved(run)]
        widest = max(run["upper"] - run["lower"] for run in cases.values())
        rows.append([k, len(cases), sum(time <= 1 for time in times), len(times), widest])
    return grid(["k", "problems", "proved in 1 s", "proved in 10 s", "greatest width left"], rows)


def _left_open(figures):
    tables, frontier = figures["tables"].values(), figures["frontier"].values()
    counts = (
        f"Of the group `tables`, the known code is found in "
        f"{_so_many(run['lower'] >= run['known'][0] for run in tables)} cases, "
        f"and {_so_many(map(_is_proved, tables))} are proved. "
        f"Of the group `frontier`, {_so_many(map(_is_proved, frontier))} are proved. These cases stay open:"
    )
    rows = [
        [group, case, Span(*run["known"]) if group == "tables" else "", value(run)]
        for group in ("tables", "frontier", "large", "every-k")
        for case, run in figures[group].items()
        if not _is_proved(run)
    ]
    return f"{counts}\n\n{grid(['group', 'case', 'known', 'found'], rows)}"


def _growth(runs):
    rows = [[case, value(run), seconds(run), run["megabytes"]] for case, run in runs.items()]
    return grid(["case", "value", "seconds", "MB"], rows)


def _long_refutation(run):
    first, quarter, half = (f"{estimated:.0f} / {measured:.0f}" for estimated, measured in run["left"])
    return {
        "length refuted": run["length"],
        "one worker": f"{min(run['one']):.0f} to {max(run['one']):.0f}",
        "two workers": f"{min(run['two']):.0f} to {max(run['two']):.0f}",
        "speed-up": f"{mean(run['one']) / mean(run['two']):.2f}",
        "check, on two threads": f"{run['check']:.0f}" if run["verified"] else "not checked",
        "first estimate / time left": first,
        "the same after a quarter of the time": quarter,
        "the same after half of it": half,
        **{f"simulated speed-up on {workers} workers": f"{gain:.0f}" for workers, gain in run["simulated"].items()},
    }


def _long(runs):
    columns = [_long_refutation(run) for run in runs.values()]
    return grid(["figure", *runs], [[name, *(column[name] for column in columns)] for name in columns[0]])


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


def saved_figures():
    return json.loads(FIGURES.read_text())


def speed_blocks():
    figures = saved_figures()
    linear = figures["linear"]
    more_groups = {"linear": linear["encoders"], "linear-codes": linear["codes"], "lee": figures["lee"]["given"]}
    return {
        "machine": _machine(figures),
        "speed-headline": peer_tables.headline(figures),
        "largest-k": peer_tables.largest_k(figures),
        "ratios": peer_tables.ratios(figures),
        "given": _given(figures["given"] | more_groups),
        "start-up": _start_up(figures["hard"]),
        "every-k": _every_k(figures["every-k"]),
        "hard-codes": _hard_codes(figures["landmarks"] | linear["reach"] | figures["finding"]["given"]),
        "family": _family(figures["finding"]["family"]),
        "left-open": _left_open(figures),
        "growth": _growth(figures["growth"]),
        "long": _long(figures["long"]),
        "techniques": _techniques(figures["techniques"]),
    }
