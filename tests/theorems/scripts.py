"""Runs the scripts that `explain` writes."""

import io
import sys
from contextlib import redirect_stdout
from functools import cache
from unittest.mock import patch

import fcspc_exact as fx
from benchmarks.scripts import EVERY_K, results_of


def loaded(script):
    """Its names, without running its claims."""
    names = {"__name__": "script"}
    exec(script, names)
    return names


def run(script):
    """Whether it passes, and what it prints. It runs in this process, which is quicker."""
    with patch.object(sys, "argv", ["check.py"]), redirect_stdout(io.StringIO()) as out:
        return all(loaded(script)["verdicts"]()), out.getvalue()


@cache
def pair_weight(t):
    return _stored()[t - 1]


@cache
def _stored():
    return results_of(EVERY_K)


@cache
def script_for_every_k(t):
    return fx.explain(pair_weight(t), "python", time_limit=None)
