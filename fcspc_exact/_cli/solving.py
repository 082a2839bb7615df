"""The commands about one problem."""

import json
from dataclasses import asdict, replace
from typing import Annotated

import typer

from fcspc_exact._bounds.listing import analytic_bounds
from fcspc_exact._cli import arguments as flag
from fcspc_exact._cli.arguments import Flags, one_k, together
from fcspc_exact._cli.delivery import Delivery, deliver
from fcspc_exact._errors import InputError
from fcspc_exact._files import check_output
from fcspc_exact._input.layouts import Hints
from fcspc_exact._options import Options
from fcspc_exact._results.describe import bound_lines, value_text
from fcspc_exact._results.proof_folder import prepare_proof_folder
from fcspc_exact._spaces.metrics import space_named


def code(
    matrix_file: Annotated[str | None, typer.Argument(help="The required distances; - for standard input.")] = None,
    size: flag.Size = None,
    distance: flag.Distance = None,
    length: flag.Length = None,
    metric: flag.MetricName = "pair",
    alphabet: flag.Alphabet = None,
    linear: flag.Linear = False,
    layout: flag.LayoutName = None,
    sheet: flag.Sheet = None,
    method: flag.Method = "auto",
    time_limit: flag.TimeLimit = 60,
    seed: flag.Seed = 0,
    workers: flag.Workers = None,
    as_json: flag.Json = False,
    out: flag.Save = None,
    proof: flag.Proof = None,
    checkpoint: flag.CheckpointFile = None,
    scheduler: flag.Scheduler = None,
    label: flag.Label = None,
    verify: flag.Verify = False,
    quiet: flag.Quiet = False,
) -> None:
    """Find the shortest code for a matrix, or the best for two of --size, --distance and --length."""
    from fcspc_exact._solving.solve import solve

    options = Options(method, time_limit, seed, workers, False if quiet else None, checkpoint, scheduler, label=label)
    delivery = Delivery(options, as_json, out, proof, verify)
    flags = Flags(space_named(metric, alphabet), size, distance, hints=Hints(layout, sheet), linear=linear)
    problem = flags.matrix(matrix_file, length)
    deliver(lambda: solve(problem, options, prepare_proof_folder(proof)), flags, delivery)


def redundancy(
    function: Annotated[str, typer.Argument(help=flag.FUNCTION_HELP)],
    t: flag.T = None,
    distance: flag.Distance = None,
    data_distance: flag.DataDistance = None,
    k: flag.KOrAll = None,
    metric: flag.MetricName = "pair",
    alphabet: flag.Alphabet = None,
    linear: flag.Linear = False,
    layout: flag.LayoutName = None,
    sheet: flag.Sheet = None,
    outputs: flag.Outputs = None,
    dont_care: flag.DontCare = None,
    method: flag.Method = "auto",
    time_limit: flag.TimeLimit = 60,
    seed: flag.Seed = 0,
    workers: flag.Workers = None,
    sandwich: Annotated[bool, typer.Option("--sandwich", help="Also solve N_p(D^(1)) and N_p(D^(2)).")] = False,
    as_json: flag.Json = False,
    out: flag.Save = None,
    proof: flag.Proof = None,
    checkpoint: flag.CheckpointFile = None,
    scheduler: flag.Scheduler = None,
    label: flag.Label = None,
    verify: flag.Verify = False,
    quiet: flag.Quiet = False,
) -> None:
    """Find the least redundancy that protects a function's value, r_p^f(k, t)."""
    from fcspc_exact._solving.all_k import solve_all_k
    from fcspc_exact._solving.solve import solve

    options = Options(method, time_limit, seed, workers, False if quiet else None, checkpoint, scheduler, label=label)
    delivery = Delivery(options, as_json, out, proof, verify)
    hints = Hints(layout, sheet, outputs=together(outputs), dont_care=dont_care)
    flags = Flags(space_named(metric, alphabet), distance=distance, t=t, data_distance=data_distance, hints=hints)
    if linear and (sandwich or k == "all"):
        other = "--sandwich, which is about all encoders" if sandwich else "-k all; give one k"
        raise InputError(f"--linear cannot go with {other}")
    if k == "all":
        if sandwich:
            raise InputError("--sandwich needs one k, not all")
        long = flags.for_every_k(function)
        deliver(lambda: solve_all_k(long, options, prepare_proof_folder(proof)), flags, delivery)
        return
    problem = replace(flags, k=one_k(k), linear=linear).function(function)
    deliver(lambda: solve(problem, options, prepare_proof_folder(proof), sandwich=sandwich), flags, delivery)


def bounds(
    problem: flag.Either = None,
    size: flag.Size = None,
    distance: flag.Distance = None,
    length: flag.Length = None,
    k: flag.K = None,
    t: flag.T = None,
    data_distance: flag.DataDistance = None,
    metric: flag.MetricName = "pair",
    alphabet: flag.Alphabet = None,
    linear: flag.Linear = False,
    layout: flag.LayoutName = None,
    sheet: flag.Sheet = None,
    outputs: flag.Outputs = None,
    dont_care: flag.DontCare = None,
    as_json: flag.Json = False,
) -> None:
    """Print the analytic bounds for either problem, with no search."""
    hints = Hints(layout, sheet, outputs=together(outputs), dont_care=dont_care)
    flags = Flags(space_named(metric, alphabet), size, distance, k, t, data_distance, hints, linear)
    posed = flags.either(problem, length)
    found = list(analytic_bounds(posed))
    lower = max(bound.value for bound in found if bound.side == "lower")
    upper = min(bound.value for bound in found if bound.side == "upper")
    if as_json:
        flags.tell(json.dumps({"lower": lower, "upper": upper, "bounds": list(map(asdict, found))}), True)
    else:
        what = posed.symbol if linear else "the optimum"
        ends = (value_text(value, posed.question) for value in (lower, upper))
        heading = f"The analytic bounds put {what} from {' to '.join(ends)}:"
        flags.tell("\n".join([heading, *bound_lines(found, posed.question)]), False)


def export(
    length: Annotated[int, typer.Option(metavar="R", help="The length of the words.")],
    problem: flag.Either = None,
    size: flag.Size = None,
    distance: flag.Distance = None,
    k: flag.K = None,
    t: flag.T = None,
    data_distance: flag.DataDistance = None,
    metric: flag.MetricName = "pair",
    alphabet: flag.Alphabet = None,
    linear: flag.Linear = False,
    layout: flag.LayoutName = None,
    sheet: flag.Sheet = None,
    outputs: flag.Outputs = None,
    dont_care: flag.DontCare = None,
    format: Annotated[str, typer.Option(metavar="NAME", help="dimacs, cpsat, or lp for the column ILP.")] = "dimacs",
    out: flag.Out = None,
) -> None:
    """Write the model for one length, for a solver of your own."""
    from fcspc_exact._encodings.export import model_text

    if out is not None:
        check_output(out)
    hints = Hints(layout, sheet, outputs=together(outputs), dont_care=dont_care)
    flags = Flags(space_named(metric, alphabet), size, distance, k, t, data_distance, hints, linear)
    posed = flags.either(problem)
    flags.tell(model_text(posed, length, format), True, out)
