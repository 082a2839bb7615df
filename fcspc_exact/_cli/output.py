"""Standard output and standard error. No control character in a user's text reaches either."""

import os
import sys

import typer

from fcspc_exact._errors import InputError, printable
from fcspc_exact._files import as_path, check_output, write_file
from fcspc_exact._remarks import Remarks

BROKEN_PIPE = 141  # what a shell reports for SIGPIPE


def emit(text: str, out: str | None = None) -> None:
    """An answer, to standard output or to a file."""
    text = text if text.endswith("\n") else text + "\n"
    if out is not None:
        write_file(out, text)
        return
    if not text.replace("\n", "").isprintable():
        text = "\n".join(map(printable, text.split("\n")))
    if sys.stdout is None:
        raise InputError("cannot write to standard output: it is closed")
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except BrokenPipeError:
        raise typer.Exit(BROKEN_PIPE) from None
    except OSError as error:
        raise InputError(f"cannot write to standard output: {error.strerror}") from None


def spare(files: list[str], out: str | None) -> None:
    """Refuses an output file that cannot be written, or that is one of those read."""
    if out is not None:
        check_output(out)
        if as_path(out).resolve() in (as_path(file).resolve() for file in files):
            raise InputError(f"--out would overwrite the results in {out}")


def say(line: str) -> None:
    """A remark, on standard error."""
    Remarks().write(printable(line) + "\n")


def drop_what_cannot_be_written() -> None:
    """Or Python would try again as it exits, and change the exit status."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
