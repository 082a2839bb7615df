"""Results as flat records, which tables, plots and pandas all read."""

from collections.abc import Iterator
from typing import Any

from fcspc_exact._results.describe import Record, function_name
from fcspc_exact._results.merge import Source, content_id, gather


def records(source: Source, *, timings: bool = False) -> list[dict[str, Any]]:
    """One flat dict for each problem, or for each range of k in a result for every k. Pass it to pandas.DataFrame.

    `source` is a sweep file, a result, or a list of either.
    """
    rows = []
    for record in gather(source):
        seconds = {"seconds": record.get("run", {}).get("seconds")} if timings else {}
        rows += [row | seconds for row in _rows(record)]
    return rows


def _rows(record: Record) -> Iterator[dict[str, Any]]:
    problem = record["problem"]
    label = record.get("label")
    if "t" in problem:
        kind, name = (
            "all-k" if "ranges" in record else "function",
            problem.get("function") or label or function_name(problem),
        )
    else:
        kind, name = ("uniform", "uniform") if "size" in problem else ("matrix", label or "matrix")
    matrix = problem.get("matrix")
    for part in record.get("ranges", [record]):
        exact = part["lower"] == part["upper"]
        bounds = part.get("bounds", [])
        yield {
            "id": content_id(problem),
            "kind": kind,
            "name": str(name),
            "metric": problem["metric"],
            "k": part.get("k_from", problem.get("k")),
            "k_to": part.get("k_to", None if "ranges" in record else problem.get("k")),
            "t": problem.get("t"),
            "size": len(matrix) if matrix else problem.get("size"),
            "distance": max(map(max, matrix)) if matrix else problem.get("distance"),
            "status": "optimal" if exact else "bounded",
            "value": part["upper"] if exact else None,
            "lower": part["lower"],
            "upper": part["upper"],
            "plotkin": _best(bounds, "lower", "Plotkin"),
            "gilbert_varshamov": _best(bounds, "upper", "Gilbert-Varshamov"),
            "construction": _best(bounds, "upper", "construction", "Hadamard"),
            "best_lower_bound": _best(bounds, "lower", ""),
            "best_upper_bound": _best(bounds, "upper", ""),
        }


def _best(bounds: list[Record], side: str, *names: str) -> int | None:
    values = [bound["value"] for bound in bounds if bound["side"] == side and any(n in bound["name"] for n in names)]
    return (max if side == "lower" else min)(values, default=None)


def families(rows: list[dict[str, Any]]) -> Iterator[tuple[str, list[dict[str, Any]]]]:
    """Rows that belong in one grid or one curve, with a title. Two functions with one name never share a cell."""
    groups: dict[tuple[str, str, str, int], dict[object, dict[str, Any]]] = {}
    for row in rows:
        place = row["id"] if row["kind"] == "matrix" else (row["k"], row["t"], row["size"], row["distance"])
        family, copy = (row["kind"], "matrices" if row["kind"] == "matrix" else row["name"], row["metric"]), 1
        while place in groups.setdefault((*family, copy), {}):
            copy += 1
        groups[(*family, copy)][place] = row
    for (kind, name, metric, copy), members in groups.items():
        name += (f" ({copy})" if copy > 1 else "") + (" for every k" if kind == "all-k" else "")
        yield f"{name}, {metric.replace('hamming', 'Hamming')} metric", list(members.values())
