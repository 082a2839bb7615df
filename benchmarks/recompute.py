"""Runs every sweep in sweeps/ into results/. It resumes; empty results/ first to start afresh."""

import fcspc_exact as fx
from benchmarks.cases import FOLDER

if __name__ == "__main__":
    for spec in sorted((FOLDER / "sweeps").glob("*.toml")):
        fx.sweep(spec, out=FOLDER / "results" / f"{spec.stem}.jsonl", jobs=2, progress=True)
    # This code is rare, and one worker may miss it.
    fx.sweep(out=FOLDER / "results" / "pair-weight.jsonl", function="pair-weight", k=10, t=5, time_limit=1200)
