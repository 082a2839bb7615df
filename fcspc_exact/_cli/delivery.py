"""What a command does with a result: it saves it, prints it, and if asked checks it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import typer

from fcspc_exact._cli.arguments import Flags
from fcspc_exact._cli.output import emit, say
from fcspc_exact._errors import InputError, UpdatedError, printable
from fcspc_exact._files import check_output
from fcspc_exact._interrupts import uninterrupted
from fcspc_exact._options import Options
from fcspc_exact._problems.problem import content_id
from fcspc_exact._results import describe
from fcspc_exact._results.record import to_json
from fcspc_exact._results.result import AllKResult, Result
from fcspc_exact._results.verify import verify

_WORTH_KEEPING = 2  # seconds of search; a quicker one is simply run again with --out
_LEAST_SECONDS_TO_VERIFY = 60  # as fcspc verify has


@dataclass(frozen=True)
class Delivery:
    options: Options
    as_json: bool
    out: str | None
    proof: str | None
    verify: bool


def deliver(solve: Callable[[], Result | AllKResult], flags: Flags, delivery: Delivery) -> None:
    """The result, or the best so far if the search is cut short."""
    if delivery.out is not None:
        check_output(delivery.out)
    try:
        result = solve()
    except (KeyboardInterrupt, UpdatedError) as interrupt:
        if "result" in vars(interrupt):
            _hand_over(vars(interrupt)["result"], flags, delivery)
        raise
    _hand_over(result, flags, delivery)
    if delivery.verify:
        options = delivery.options
        check_strictly([result], options.time_limit, options.workers, options.progress is False, delivery.as_json)


def _hand_over(result: Result | AllKResult, flags: Flags, delivery: Delivery) -> None:
    rest = None  # if saving fails, the whole code is printed
    try:
        with uninterrupted():
            if delivery.out is not None:
                result.save(delivery.out)
            rest = None if delivery.as_json else _where_the_code_is(result, delivery)
    finally:
        record = result._record
        flags.tell(to_json(record) if delivery.as_json else describe.text(record, rest), delivery.as_json)


def _where_the_code_is(result: Result | AllKResult, delivery: Delivery) -> str | None:
    """A long code is not printed whole. If it took long to find and has no file, it gets one here."""
    record, place = result._record, delivery.out or delivery.proof
    if place:
        return f"all saved in {printable(place)}"
    if not record.parts[-1].code.is_too_long_to_show or record.seconds < _WORTH_KEEPING:
        return "not saved; --out FILE saves them all"
    name = f"fcspc-{content_id(record.to_dict())}.json"
    try:
        result.save(name)
    except InputError:
        return None
    return f"all saved in {name}"


def check_strictly(
    sources: Sequence[Result | AllKResult | str],
    seconds: float | None,
    workers: int | None,
    quiet: bool,
    aside: bool = False,
) -> None:
    """For --verify. Checking gets as long as the search had. With `aside`, the report stays out of standard output."""
    limit = None if seconds is None else max(seconds, _LEAST_SECONDS_TO_VERIFY)
    for source in sources:
        report = verify(source, strict=True, time_limit=limit, workers=workers, progress=False if quiet else None)
        for line in repr(report).splitlines():
            (say if aside else emit)(line)
        if not report.ok:
            raise typer.Exit(1)
