"""The errors that a user is told of, and the text that goes into them."""

import difflib
import importlib
from collections.abc import Iterable
from types import ModuleType


class InputError(ValueError):
    """Input that is wrong, ambiguous or past the limits. The message is one line."""


class DecodingError(InputError):
    """A read that is more than t errors from every codeword."""


class CrossingError(InputError):
    """Stored results for one problem contradict each other."""


class UpdatedError(InputError):
    """The package's files were replaced while this process was using them."""


class SearchError(RuntimeError):
    """A fault of our own: a wrong code, false evidence, bounds that cross, or a technique that failed."""


class MissingExtraError(ImportError):
    """An optional dependency is not installed."""


def printable(text: str) -> str:
    """A user's text as one line that a terminal or an SVG only shows. Any other character is spelt as its escape."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else char.encode("unicode_escape").decode() for char in text)


def brief(value: object) -> str:
    """A user's value as it may stand in a one-line message."""
    text = " ".join(repr(value).split())
    return text if len(text) <= 60 else text[:57] + "..."


def unknown(what: str, name: object, choices: Iterable[str]) -> InputError:
    """The error for a name that is not on offer, with the nearest one that is."""
    choices = list(choices)
    close = difflib.get_close_matches(str(name).lower(), choices, n=1)
    hint = f"did you mean {close[0]!r}?" if close else "choose from " + ", ".join(choices)
    return InputError(f"unknown {what} {brief(name)}: {hint}")


def import_extra(module: str, extra: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError:
        raise MissingExtraError(
            f'{module.partition(".")[0]} is not installed: run pip install ".[{extra}]" in the fcspc-exact checkout '
            f"(the extra fcspc-exact[{extra}])"
        ) from None
