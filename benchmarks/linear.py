"""Linear problems: the given cases, the plain baselines, and the codes that their search finds for others."""

import sys

from benchmarks import cases, measure
from fcspc_exact._problems.question import Span

_BASELINE_SECONDS = 20


def _given(case):
    return measure.cold(case, 10) | measure.checked(case, 10)


def _beside_the_baselines(family):
    """By k, up to the first at which both baselines time out."""
    runs = {}
    for case in family:
        own = measure.warm(case, _BASELINE_SECONDS, seeds=5)
        plain = measure.baseline(["cnf", "cpsat"], case | own, _BASELINE_SECONDS, "benchmarks.linear_baselines")
        runs[case["k"]] = own | {"plain": plain}
        print(case["id"], runs[case["k"]], file=sys.stderr, flush=True)
        if not plain["solver"]:
            break
    return runs


def _reached(case):
    """The search stops once it has the code."""
    return measure.warm(case, 10, wanted=Span(case["code"], case["code"])) | {"code": case["code"]}


def figures():
    for case in cases.known("linear", "linear-codes", "linear-reach"):  # so that every kernel is compiled
        measure.checked(case, 1)
    return {
        "encoders": measure.each(cases.known("linear"), _given),
        "codes": measure.each(cases.known("linear-codes"), _given),
        "baselines": {name: _beside_the_baselines(family) for name, family in cases.linear_families().items()},
        "reach": measure.each(cases.known("linear-reach"), _reached),
    }
