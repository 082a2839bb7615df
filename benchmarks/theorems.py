"""Writes the theorems on the pair weight into docs/results.md, as `explain` gives them for the stored results.

It searches for simple codes and small witnesses, so it stands apart from `benchmarks.report`, which solves nothing.
"""

import fcspc_exact as fx
from benchmarks.pages import ROOT, filled
from benchmarks.scripts import EVERY_K, results_of

PAGE = ROOT / "docs" / "results.md"


def results():
    """Every k for t <= 4, and the least k at which five messages raise the bound for t = 6."""
    for_every_k = results_of(EVERY_K)
    return [*for_every_k[:4], for_every_k[5].at(5)]


if __name__ == "__main__":
    PAGE.write_text(filled(PAGE, {"theorems": fx.explain(results(), "markdown", time_limit=None)}))
