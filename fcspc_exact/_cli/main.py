"""The fcspc command: its subcommands and its exit statuses."""

import gc
import io
import sys
import warnings
from functools import cache
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from fcspc_exact import _options
from fcspc_exact._cli import checking, solving, sweeping
from fcspc_exact._cli.output import BROKEN_PIPE, drop_what_cannot_be_written, emit, say
from fcspc_exact._errors import CrossingError, InputError, MissingExtraError, SearchError
from fcspc_exact._interrupts import ending_like_ctrl_c
from fcspc_exact._version import VERSION

_INTERRUPTED = 130


class _Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Typer would keep only the last value of a flag that takes one."""
        given = self.make_parser(ctx).parse_args(list(args))[2]
        for option in given:
            if given.count(option) > 1 and not option.multiple and not getattr(option, "is_flag", False):
                raise InputError(f"{option.opts[0]} is given {given.count(option)} times, but takes one value")
        return super().parse_args(ctx, args)


app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    *(solving.code, solving.redundancy, solving.bounds, solving.export, checking.verify, checking.explain),
    *(sweeping.sweep, sweeping.table, sweeping.plot, checking.paper),
):
    app.command(cls=_Command, short_help=str(command.__doc__).partition(". ")[0].rstrip(".") + ".")(command)


@app.callback(invoke_without_command=True)
def _root(
    context: typer.Context, version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False
) -> None:
    """Exact values for function-correcting symbol-pair codes.

    \b
    For example:
      fcspc code --size 7 --distance 6
      fcspc redundancy pair-weight -k 10 -t 3

    Exit status: 0 for a value or an interval, 1 for a failed check, 2 for bad input, 130 after Ctrl-C.
    """
    if version or context.invoked_subcommand is None:
        emit(f"fcspc-exact {VERSION}" if version else context.get_help())
        raise typer.Exit


@cache
def _parser() -> Any:
    """Typer would build it anew for each command, which takes longer than most commands do."""
    return typer.main.get_command(app)


def run(arguments: list[str]) -> int:
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_: say(f"fcspc: warning: {message}")
            return int(_parser()(arguments, prog_name="fcspc", standalone_mode=False) or 0)
    except (InputError, MissingExtraError, typer.TyperException) as error:
        message = error.format_message() if hasattr(error, "format_message") else str(error)
        say(f"fcspc: {' '.join(message.splitlines())}")
        return 1 if isinstance(error, CrossingError) else 2
    except SearchError as error:
        for line in f"fcspc: a fault in fcspc-exact itself; please report it: {error}".splitlines():
            say(line)
        return 1
    except KeyboardInterrupt:
        return _INTERRUPTED
    except SystemExit as ending:  # Typer turns a closed pipe into status 1
        if isinstance(ending.__context__, BrokenPipeError):
            return BROKEN_PIPE
        raise


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a label must not fail on a narrow encoding
    gc.freeze()  # what is imported stays, so collections need not walk it, nor come often
    gc.set_threshold(100_000)
    _options.may_fork = True
    with ending_like_ctrl_c() as signals:
        status = run(sys.argv[1:])
    drop_what_cannot_be_written()
    sys.exit(128 + signals[0] if signals and status != 1 else status)  # a fault is never hidden
