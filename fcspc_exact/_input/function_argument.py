"""What a command's or a sweep's function argument stands for: a name, a table file, or file.py:function."""

import runpy
import sys
from contextlib import redirect_stdout
from pathlib import Path

from fcspc_exact import _options
from fcspc_exact._errors import InputError, unknown
from fcspc_exact._files import as_path
from fcspc_exact._input.layouts import Hints
from fcspc_exact._input.tables.file import table_reading
from fcspc_exact._problems.functions.function import FunctionLike, is_meant_as_a_name
from fcspc_exact._spaces.words import length_for


def resolve_function(
    argument: str, hints: Hints, shown: list[str], folder: Path = Path()
) -> tuple[FunctionLike, int | None]:
    """The function, and its k if it is a table. What was read from a file is added to `shown`."""
    file, colon, name = argument.rpartition(":")
    if colon and file.endswith(".py"):
        return _from_python(as_path(file, folder), name), None
    if argument.endswith(".py"):
        raise InputError(f"name the function to run, as in {argument}:my_function")
    if not _is_a_file(argument, folder):
        return argument, None
    reading = table_reading("-" if argument == "-" else as_path(argument, folder), hints)
    shown.append(reading.summary)
    return reading.content, length_for(len(reading.content), hints.alphabet)


def _is_a_file(argument: str, folder: Path) -> bool:
    if is_meant_as_a_name(argument):
        return False
    if argument == "-" or "." in argument or "/" in argument:
        return True
    return 0 < len(argument) < 200 and as_path(argument, folder).is_file()


def _from_python(path: Path, name: str) -> FunctionLike:
    if not path.is_file():
        raise InputError(f"{path}: there is no such file")
    _options.may_fork = False  # a user's file may leave this process holding anything
    sys.path.append(str(path.resolve().parent))  # for the modules beside it
    try:
        with redirect_stdout(sys.stderr):
            names = runpy.run_path(str(path), run_name=path.stem)
    except (Exception, SystemExit) as error:
        raise InputError(f"{path} failed to run: {type(error).__name__}: {' '.join(str(error).split())}") from error
    functions = {key: value for key, value in names.items() if callable(value) and not key.startswith("__")}
    if name not in functions:
        raise unknown(f"function in {path},", name, functions) if functions else InputError(f"{path} has no function")
    function: FunctionLike = functions[name]
    return function
