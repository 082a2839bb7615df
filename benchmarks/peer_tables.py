"""The tables and the plot that set other solvers beside ours. Only a run that finished enters a ratio."""

from collections import Counter
from statistics import geometric_mean

from benchmarks.pages import grid
from benchmarks.peers import SECONDS, has_finished

PEERS = {"cnf": "plain CNF", "cpsat": "plain CP-SAT", "kissat": "Kissat"}
_BANDS = {"under 0.1 s": (0, 0.1), "0.1 to 1 s": (0.1, 1), "over 1 s": (1, float("inf"))}
_RESOLUTION = 1e-4  # of the saved times, in seconds
_LARGEST_K_DRAWN = 16


def _finished(pairs):
    return [(theirs, ours) for theirs, ours in pairs if has_finished(theirs)]


def ratio(pairs):
    """The geometric mean of their time over ours, to two digits."""
    if not (finished := _finished(pairs)):
        return ""
    mean = geometric_mean(max(theirs["seconds"], _RESOLUTION) / ours["seconds"] for theirs, ours in finished)
    return f"{float(f'{mean:.2g}'):,g}"


def _by_band(pairs):
    finished = _finished(pairs)
    for band, (least, most) in _BANDS.items():
        yield band, [(theirs, ours) for theirs, ours in finished if least <= theirs["seconds"] < most]


def _in_three_ways(pairs):
    """A way in which we were not timed has no ratio."""
    one_core, cold = ([(theirs, ours[way]) for theirs, ours in pairs if way in ours] for way in ("one_core", "cold"))
    return [ratio(pairs), ratio(one_core), ratio(cold)]


def _pairs(figures, peer):
    """Its run and ours, on every case that it was given. A case that is in two groups counts once."""
    runs = dict(figures["peers"])
    for family in figures["families"].values():
        runs |= family
    return [(run["peers"][peer], run) for run in runs.values() if peer in run["peers"]]


def _comparisons(figures):
    """By the kind of problem and the peer: its run and ours, on each case."""

    def pairs(*groups):
        return [(run["peer"], run) for runs in groups for run in runs.values()]

    return {
        **{("general", name): _pairs(figures, peer) for peer, name in PEERS.items()},
        ("uniform codes", "cliquer"): pairs(figures["cliquer"]),
        ("linear encoders", "the faster plain model"): pairs(*figures["linear"]["baselines"].values()),
        ("weights on symbols", PEERS["cnf"]): pairs(*figures["lee"]["baselines"].values()),
    }


def ratios(figures):
    rows = []
    for names, pairs in _comparisons(figures).items():
        rows += [[*names, band, len(some), *_in_three_ways(some)] for band, some in _by_band(pairs) if some]
        unfinished = Counter(theirs["outcome"] for theirs, _ in pairs if not has_finished(theirs))
        rows += [[*names, outcome, count, "", "", ""] for outcome, count in unfinished.items()]
    return grid(["problems", "peer", "its solving time", "cases", "ratio, warm", "one core", "cold"], rows)


def _times_by_k(family, solver):
    """None where it did not settle the case."""
    if solver in PEERS:
        return {run["k"]: run["peers"][solver].get("seconds") for run in family.values() if solver in run["peers"]}
    proved = {run["k"]: run.get(solver, run) for run in family.values()}
    return {k: run["seconds"] if run["lower"] == run["upper"] else None for k, run in proved.items()}


def _largest_settled(times):
    largest = max(k for k in times if times[k] is not None)
    missed = [str(k) for k in times if k < largest and times[k] is None]
    return f"{largest}, but not {' or '.join(missed)}" if missed else str(largest)


def largest_k(figures):
    rows = [
        [name, *(_largest_settled(_times_by_k(family, solver)) for solver in ("cold", *PEERS))]
        for name, family in figures["families"].items()
    ]
    return grid(["family", "fcspc-exact, cold", *PEERS.values()], rows)


def headline(figures):
    """For the README."""
    rows = []
    for peer, name in PEERS.items():
        *_, (_, slowest) = _by_band(_pairs(figures, peer))
        warm, _, cold = _in_three_ways(slowest)
        rows.append([name, len(slowest), f"{warm} times", f"{cold} times"])
    return grid(["solver", f"cases that take it 1 to {SECONDS} s", "we are faster, warm", "from a cold start"], rows)


def plot(figures, path):
    from matplotlib.figure import Figure

    names = {"warm": "fcspc-exact, warm", "cold": "fcspc-exact, cold"} | PEERS
    colours = {"warm": "black", "cold": "0.55", "cnf": "#D55E00", "cpsat": "#0072B2", "kissat": "#009E73"}
    figure = Figure(figsize=(10, 3.8), layout="constrained")
    panels = figure.subplots(1, len(figures["families"]), sharey=True)
    for axes, (title, family) in zip(panels, figures["families"].items(), strict=True):
        for place, (solver, name) in enumerate(names.items()):
            times = {k: time for k, time in _times_by_k(family, solver).items() if k <= _LARGEST_K_DRAWN}
            heights = [None if time is None else max(time, _RESOLUTION) for time in times.values()]
            axes.plot(list(times), heights, "o-", color=colours[solver], markersize=3, linewidth=1, label=name)
            unsettled = [k for k, time in times.items() if time is None]
            own_row = SECONDS * 1.6 ** (place + 1)  # above the limit, so that it is not read as a time
            axes.plot(unsettled, [own_row] * len(unsettled), "x", color=colours[solver], markersize=5)
        axes.axhspan(SECONDS, SECONDS * 16, color="0.94", linewidth=0)
        axes.set_title(title, fontsize=10)
        axes.set(xlabel="message length k", yscale="log", ylim=(_RESOLUTION / 2, SECONDS * 16))
        axes.set_xticks(range(2, _LARGEST_K_DRAWN + 1, 2))
    panels[0].set_ylabel("seconds")
    panels[0].set_yticks(
        [0.001, 0.01, 0.1, 1, SECONDS, 4 * SECONDS], ["0.001", "0.01", "0.1", "1", SECONDS, "not settled"]
    )
    panels[0].minorticks_off()
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=len(names), frameon=False)
    figure.savefig(path, dpi=150, metadata={"Software": None})
