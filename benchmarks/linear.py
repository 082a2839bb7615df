"""Linear problems: the given cases, the plain baselines, and the codes that their search finds for others."""

from benchmarks import cases, measure, peers


def _beside_the_baselines(family):
    return peers.until_it_times_out("linear_baselines", ["cnf", "cpsat"], family)


def figures():
    for case in cases.known("linear", "linear-codes", "linear-reach"):  # so that every kernel is compiled
        measure.checked(case, 1)
    return {
        "encoders": measure.each(cases.known("linear"), measure.cold_and_checked),
        "codes": measure.each(cases.known("linear-codes"), measure.cold_and_checked),
        "baselines": {name: _beside_the_baselines(family) for name, family in cases.linear_families().items()},
        "reach": measure.each(cases.known("linear-reach"), measure.until_reached),
    }
