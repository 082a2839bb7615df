"""The windows of some vertices' codewords that their words can still change."""

from fcspc_exact._checker.definition import Array, Definition, Record, all_distances, require
from fcspc_exact._checker.effort import keep_time

Window = tuple[int, tuple[str, ...]]  # how many of its places are free, and each vertex's message in the others


def open_windows(problem: Definition, evidence: Record, length: int) -> tuple[Array, list[Window]]:
    """What each pair misses when all words are equal, and the windows that can make up for it.

    With `even`, a parity bit is appended to every codeword, which rounds each Hamming distance up to even.
    """
    vertices = problem.vertices(evidence)
    required = problem.required(vertices)
    if evidence.get("even"):
        require(problem.b == 1 and problem.q == 2, "a parity bit makes only binary Hamming distances even")
        required, length = required + required % 2, length + 1
    prefixes = problem.prefixes(vertices)
    missing = (required - all_distances([prefix + "0" * length for prefix in prefixes], problem.b, problem.q)).clip(0)
    windows = []
    for start in range(problem.k + length):
        keep_time()
        places = {(start + i) % (problem.k + length) for i in range(problem.b)}
        fixed = sorted(place for place in places if place < problem.k)
        if free := len(places) - len(fixed):
            windows.append((free, tuple("".join(prefix[place] for place in fixed) for prefix in prefixes)))
    return missing, windows
