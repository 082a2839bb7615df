"""Standard output and standard error. No control character in a user's text reaches either."""

import os
import sys
from contextlib import suppress
from typing import TextIO

import typer

from fcspc_exact._errors import InputError, printable
from fcspc_exact._files import write_file

BROKEN_PIPE = 141  # what a shell reports for SIGPIPE


def _write(stream: TextIO, text: str) -> None:
    try:
        stream.write(text)
        stream.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())  # or Python fails again as it exits
        raise


def emit(text: str, out: str | None = None) -> None:
    """An answer, to standard output or to a file."""
    text = text if text.endswith("\n") else text + "\n"
    if out is not None:
        write_file(out, text)
        return
    if not text.replace("\n", "").isprintable():
        text = "\n".join(map(printable, text.split("\n")))
    try:
        _write(sys.stdout, text)
    except BrokenPipeError:
        raise typer.Exit(BROKEN_PIPE) from None
    except OSError as error:
        raise InputError(f"cannot write to standard output: {error.strerror}") from None


def say(line: str) -> None:
    """A remark, on standard error. That nobody reads it must not cost a search its result."""
    with suppress(OSError):
        _write(sys.stderr, printable(line) + "\n")
