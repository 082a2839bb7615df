"""Functions of many messages, whose codes are the hard side."""

from benchmarks import cases, measure
from benchmarks.functions import FUNCTIONS, tabulated

LENGTHS, SECONDS = range(8, 13), 10


def family(k):
    """Each function at t = 2 and 4, or at t = 3 and 5. The two choices alternate with the function and with k."""
    return [tabulated(name, k, t + (i + k) % 2) for i, name in enumerate(FUNCTIONS) for t in (2, 4)]


def figures():
    given = measure.each(cases.known("finding"), measure.until_reached)
    by_k = {k: measure.each(family(k), lambda case: measure.once(case, SECONDS)) for k in LENGTHS}
    return {"given": given, "family": by_k}
