"""Runs every sweep in sweeps/ into results/. It resumes; empty results/ first to start afresh."""

import fcspc_exact as fx
from benchmarks.cases import FOLDER

if __name__ == "__main__":
    for spec in sorted((FOLDER / "sweeps").glob("*.toml")):
        jobs = 1 if spec.stem.startswith("linear") else 2  # a linear sweep's few long refutations take both cores
        fx.sweep(spec, out=FOLDER / "results" / f"{spec.stem}.jsonl", jobs=jobs, progress=True)
    # This code is rare, and one worker may miss it.
    fx.sweep(out=FOLDER / "results" / "pair-weight.jsonl", function="pair-weight", k=10, t=5, time_limit=1200)
