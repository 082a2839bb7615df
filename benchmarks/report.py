"""Regenerates every table and figure in the docs from the stored results. Nothing is solved."""

import json
from collections import defaultdict
from itertools import product
from statistics import mean

import fcspc_exact as fx
from benchmarks import peer_tables, scripts
from benchmarks.check import NOTES, RESULTS, too_long
from benchmarks.pages import ROOT, filled, grid, value
from benchmarks.speed_page import saved_figures, speed_blocks
from fcspc_exact import paper
from fcspc_exact._problems.matrix import matrix_problem
from fcspc_exact._results.describe import gap, k_range
from fcspc_exact._results.record import Span
from fcspc_exact._spaces.window_space import PAIR

IN_THE_MANUAL = ("locally-binary", "identity", "uniform", "largest", "linear-largest")
IN_LATEX = ("pair-weight", "hamming-weight", "every-k", "distribution", "pair-weight-alphabets", *IN_THE_MANUAL)
IN_LATEX += ("uniform-alphabets", "lee-weight", "lee-largest")


def stored(name):
    return RESULTS / f"{name}.jsonl"


def sandwich():
    rows = fx.records(stored("sandwich"))
    by_id, triples = {row["id"]: row for row in rows}, defaultdict(dict)
    for row in (row for row in rows if row["kind"] == "function"):
        matrices = (paper.message_matrix(row["name"], row["k"], row["t"], which) for which in (1, 2))
        below, above = (by_id[matrix_problem(matrix, PAIR).id] for matrix in matrices)
        triples[row["name"]][row["k"], row["t"]] = below, row, above
    places = sorted(next(iter(triples.values())))
    values = [
        [
            k,
            t,
            *(" / ".join(str(value(side)) for side in found[k, t]) for found in triples.values()),
        ]
        for k, t in places
    ]
    counts = []
    for name, found in triples.items():
        exact = [
            sides for sides in ([side["value"] for side in sides] for sides in found.values()) if None not in sides
        ]
        met = [sum(sides[1] == sides[side] for sides in exact) for side in (0, 2)]
        counts.append([name, len(exact), *met, sum(below < own < above for below, own, above in exact)])
    header = ["function", "cases with all three exact", "lower side met", "upper side met", "strictly between"]
    return grid(header, counts) + "\n" + grid(["k", "t", *triples], values)


def gaps():
    groups = defaultdict(list)
    for row in fx.records([stored("uniform"), stored("random")]):
        if row["value"] is not None:
            groups[
                ("uniform", "d", row["distance"]) if row["kind"] == "uniform" else ("random", "M", row["size"])
            ].append(row)
    lines = []
    for (kind, axis, number), rows in sorted(groups.items(), key=lambda item: (item[0][0] == "random", item[0])):
        cells = [f"{kind}, {axis} = {number}", len(rows)]
        for bound in ("plotkin", "gilbert_varshamov"):
            sizes = [gap(row[bound], value(row))[0] for row in rows]
            cells += [sizes.count(0), f"{mean(sizes):.1f}", max(sizes)]
        lines.append(cells)
    return grid(
        ["matrices", "exact values", "Plotkin tight", "mean gap", "largest", "GV tight", "mean gap", "largest"], lines
    )


def classical():
    rows = fx.records([stored("identity"), stored("pair-weight"), stored("locally-binary")])
    found = {(row["name"], row["k"], row["t"]): value(row) for row in rows if row["kind"] == "function"}
    lines = [
        [k, t, f"{paper.classical_estimate(k, t):.1f}", paper.classical_sphere_packing(k, t)]
        + [found[name, k, t] for name in ("identity", "pair-weight")]
        + [2 * t - 1]
        for t, k in product(range(1, 5), (4, 8, 12))
    ]
    return grid(
        ["k", "t", "estimate", "sphere packing", "classical (identity)", "pair weight", "locally binary, 2t-1"], lines
    )


def protected(format="markdown"):
    return fx.table(stored("protected"), format=format, columns="data_distance")


def _with_and_without_linearity():
    """By function, k and t: the linear and the unrestricted redundancy, where both are stored."""
    names = ("linear-redundancy", "identity", "pair-weight", "hamming-weight", "distribution", "locally-binary")
    found = defaultdict(dict)
    for row in fx.records(list(map(stored, names))):
        if row["kind"] == "function" and row["metric"] == "pair":
            found[row["name"], row["k"], row["t"]][row["linear"]] = value(row)
    return {place: (spans[True], spans[False]) for place, spans in found.items() if len(spans) == 2}


def linearity():
    costs = defaultdict(list)
    for (name, _, _), (linear, free) in _with_and_without_linearity().items():
        if linear.lower == linear.upper and free.lower == free.upper:
            costs[name].append(linear.lower - free.lower)
    counts = [
        [name, len(bits), *(bits.count(cost) for cost in (0, 1)), sum(cost > 1 for cost in bits), max(bits)]
        for name, bits in costs.items()
    ]
    return grid(["function", "cases with both exact", "no cost", "one bit", "more", "the most"], counts)


def other_weights():
    """A line for each function and word space. Ranges of k are named only where the value is not the same for all."""
    ranges = defaultdict(lambda: defaultdict(list))
    for row in fx.records(stored("every-k")):
        ranges[row["name"], row["metric"], row.get("alphabet", 2)][row["t"]].append(row)
    ts = sorted({t for by_t in ranges.values() for t in by_t})
    lines = [[*problem, *(_in_short(by_t[t]) for t in ts)] for problem, by_t in ranges.items()]
    return grid(["function", "metric", "q", *(f"t = {t}" for t in ts)], lines)


def _in_short(ranges):
    return value(ranges[0]) if len(ranges) == 1 else _with_their_ks(ranges)


def _with_their_ks(ranges):
    return "; ".join(f"{value(row)} for {k_range(row['k'], row['k_to'])}" for row in ranges)


def lee_weight():
    return fx.table(stored("lee-weight"), bounds=["plotkin", "gilbert_varshamov"])


def lee_largest():
    return fx.table(stored("lee-largest"), bounds=["plotkin", "gilbert_varshamov"])


def outside_ci():
    linear = [note["seconds"] for note in too_long().values() if note["claim"].startswith("linear")]
    rows = [note.values() for note in too_long().values() if not note["claim"].startswith("linear")]
    together = [f"{len(linear)} linear refutations, listed in checked.json", f"{min(linear)} to {max(linear)}"]
    return grid(["claim", "seconds to check"], [*rows, together])


def effort():
    lines, checks = [], json.loads(NOTES.read_text())["seconds"]
    for path in sorted(RESULTS.glob("*.jsonl")):
        results = fx.load_sweep(path)
        seconds = sum(result.to_dict()["run"]["seconds"] for result in results)
        proved = sum(result.status == "optimal" for result in results)
        lines.append([path.stem, len(results), proved, f"{seconds / 60:.1f}", checks[path.stem]])
    return grid(["sweep", "problems", "proved", "minutes of search", "seconds to check"], lines)


def headline():
    ranges = defaultdict(list)
    for row in fx.records(stored("pair-weight"), where={"k": "all"}):
        ranges[row["t"]].append(row)
    lines = [
        [row["t"], Span(row["best_lower_bound"], row["best_upper_bound"]), _with_their_ks(ranges[row["t"]])]
        for row in fx.records(stored("pair-weight"), where={"k": 100})
    ]
    return grid(["t", "the paper's bounds at k = 100", "computed"], lines)


def texts():
    """Each generated text file, by its path."""
    blocks = {name: fx.table(stored(name)) for name in IN_THE_MANUAL} | speed_blocks()
    blocks |= {
        part.__name__: part()
        for part in (
            sandwich,
            gaps,
            classical,
            protected,
            linearity,
            other_weights,
            lee_weight,
            lee_largest,
            outside_ci,
            effort,
            headline,
        )
    }
    blocks["scripts"] = scripts.table()
    blocks |= {name: fx.table(stored(name), where={"k": "all"}) for name in ("pair-weight", "hamming-weight")}
    blocks["pair-weight-bounds"] = fx.table(
        stored("pair-weight"), layout="rows", where={"k": 8}, bounds=["best_lower_bound", "best_upper_bound"]
    )
    paths = [ROOT / "README.md", *(ROOT / "docs" / f"{page}.md" for page in ("results", "speed", "theorems"))]
    pages = {path: filled(path, blocks) for path in paths}
    latex = [fx.table(stored(name), format="latex") for name in IN_LATEX]
    return pages | {RESULTS / "tables.tex": "\n".join([*latex, protected("latex")])}


def main():
    for path, text in texts().items():
        path.write_text(text)
    figures = ROOT / "docs" / "figures"
    fx.plot(stored("pair-weight"), figures / "pair-weight.png", where={"k": "all"})
    fx.plot(stored("uniform"), figures / "uniform.png", where={"distance": "2..10"})
    fx.plot(stored("random"), figures / "random.png")
    peer_tables.plot(saved_figures(), figures / "speed.png")


if __name__ == "__main__":
    main()
