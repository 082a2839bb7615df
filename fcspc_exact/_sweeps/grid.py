"""A sweep's description, from keywords or a TOML file, expanded into tasks."""

import re
import tomllib
from collections.abc import Iterable, Iterator, Sized
from dataclasses import dataclass
from itertools import product, starmap
from pathlib import Path
from typing import Any

import numpy as np

from fcspc_exact._errors import InputError, brief, printable, unknown
from fcspc_exact._files import PathLike, as_path
from fcspc_exact._input.function_argument import resolve_function
from fcspc_exact._input.layouts import Hints
from fcspc_exact._input.matrices.file import matrix_reading
from fcspc_exact._input.text import naming, read_text
from fcspc_exact._limits import whole
from fcspc_exact._options import Options, require_a_label
from fcspc_exact._problems.functions.every_k import long_problem
from fcspc_exact._problems.functions.matrices import on_all_messages
from fcspc_exact._problems.functions.redundancy import function_problem
from fcspc_exact._problems.linear import from_two_of, is_asked_for, restricted
from fcspc_exact._problems.matrix import matrix_problem, random_matrix
from fcspc_exact._problems.parsing import problem_from_record
from fcspc_exact._problems.problem import Problem
from fcspc_exact._problems.question import Span
from fcspc_exact._spaces.metrics import space_named
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import longest_within

_PROBLEM_KEYS = ("function", "k", "t", "data_distance", "sandwich", "size", "distance", "length", "random", "matrix")
_READING_KEYS = ("layout", "sheet", "outputs", "dont_care")
_KEYS = (*_PROBLEM_KEYS, "metric", "alphabet", "linear", "method", "time_limit", "seed", "label", *_READING_KEYS)
_MOST_TASKS = 100_000

Grid = dict[str, Any]


@dataclass(frozen=True, eq=False)
class Task:
    problem: Problem
    label: str | None
    method: str
    time_limit: float | None
    seed: int
    is_labelled: bool = False  # by the user; otherwise the label only names its file or its place
    with_proof: bool = False
    checkpoints: Path | None = None  # the folder for them
    serves: "tuple[Task, ...]" = ()  # if it is a decider, the tasks that wait for it
    wanted: Span | None = None  # and their sizes

    @property
    def checkpoint(self) -> Path | None:
        return self.checkpoints / f"{self.problem.id}-{self.method}" if self.checkpoints else None

    @property
    def name(self) -> str:
        return printable(f"{self.problem.symbol} ({self.label or self.problem.subject})")


def read_grids(path: PathLike) -> list[Grid]:
    """Keys at the top of the file hold for each [[grid]], or are the one grid if there is none."""
    with naming(path):
        try:
            shared = tomllib.loads(read_text(path))
        except tomllib.TOMLDecodeError as error:
            raise InputError(f"this is not TOML: {error}") from None
        grids = shared.pop("grid", [{}])
        if not isinstance(grids, list) or not all(isinstance(grid, dict) for grid in grids):
            raise InputError("write each grid under its own [[grid]] heading")
        grids = [{key.replace("-", "_"): value for key, value in (shared | grid).items()} for grid in grids]
        if strays := [key for grid in grids for key in grid if key not in _KEYS]:
            raise unknown("key", strays[0], _KEYS)
        return [grid | {"folder": as_path(path).parent} for grid in grids]


def tasks_of(grid: Grid, shown: list[str]) -> Iterator[Task]:
    """Every problem is built, and so checked, before any is solved. What was read from files goes to `shown`."""
    if not any(grid.get(key) is not None for key in ("function", "size", "length", "matrix")):
        raise InputError("a sweep needs a function with k and t, two of size, distance and length, or a matrix")
    for key, needs in (
        ("k", "function"),
        ("t", "function"),
        ("sandwich", "function"),
        ("data_distance", "function"),
        ("distance", "size" if grid.get("t") is not None or grid.get("function") is None else "function"),
        ("random", "size"),
    ):
        if grid.get(key) and grid.get(needs) is None and not (key == "distance" and grid.get("length")):
            raise InputError(f"{key} is given, but no {needs}")
    is_labelled = bool(_labels(grid))
    settings = [
        Options(method, grid.get("time_limit", 60), grid.get("seed", 0))
        for method in _several(grid.get("method", "auto"))
    ]
    alphabets = numbers("alphabet", grid["alphabet"]) if "alphabet" in grid else [None]
    spaces = list(starmap(space_named, product(_several(grid.get("metric", "pair")), alphabets)))
    # Linear problems go first: they are quick, and their codes serve the others.
    for linear, space in product(sorted(map(is_asked_for, _several(grid.get("linear", False))), reverse=True), spaces):
        for problem, label in (*_functions(grid, space, linear, shown), *_matrices(grid, space, linear, shown)):
            for options in settings:
                if not problem.all_k or options.method == "auto" or len(settings) == 1:
                    yield Task(problem, label, options.method, options.time_limit, options.seed, is_labelled)


def _hints(grid: Grid, space: WordSpace) -> Hints:
    for key in _READING_KEYS:
        if not isinstance(grid.get(key, ""), (str, list) if key == "outputs" else str):
            raise InputError(f"{key} must be text, not {brief(grid[key])}")
    return Hints(alphabet=space.q, **{key: grid.get(key) for key in _READING_KEYS})


def _several(given: Any) -> list[Any]:
    return [] if given is None else list(given) if isinstance(given, list | tuple) else [given]


def numbers(name: str, given: Any, word: str | None = None) -> list[Any]:
    """Whole numbers from 5, "2..10", "2,4..6", a range or a list. `word` may stand among them."""
    if given is None:
        raise InputError(f"the sweep needs {name}")
    if isinstance(given, range):
        whole(f"the number of values of {name}", len(given), 1, _MOST_TASKS)
    if not isinstance(given, Iterable):
        return [whole(name, given)]
    if not isinstance(given, str):
        return [n for part in given for n in numbers(name, part, word)]
    found: list[Any] = []
    for part in map(str.strip, given.split(",")):
        match = re.fullmatch(r"([0-9]{1,9})(?:\s*(?:\.\.|-)\s*([0-9]{1,9}))?", part)
        if part != word and (not match or int(match[1]) > int(match[2] or match[1])):
            raise InputError(f"{name} is {brief(given)}, not a number or a rising range such as 2..10")
        found += numbers(name, range(int(match[1]), int(match[2] or match[1]) + 1)) if match else [word]
    return found


def _pairs(first: list[Any], second: list[Any], copies: int = 1) -> Iterator[tuple[Any, Any]]:
    whole("the number of problems", len(first) * len(second) * copies, 1, _MOST_TASKS)
    return product(first, second)


def _function_entries(grid: Grid) -> list[Any]:
    entries = _several(grid.get("function"))
    is_one_table = not all(isinstance(entry, str | list | tuple) or callable(entry) for entry in entries)
    return [entries] if is_one_table else entries


def _matrix_entries(grid: Grid) -> list[Any]:
    entries = _several(grid.get("matrix"))
    is_in_memory = isinstance(grid.get("matrix"), list | tuple) and entries and not isinstance(entries[0], str | Path)
    is_one_matrix = is_in_memory and np.ndim(entries[0]) < 2
    return [entries] if is_one_matrix else entries


def _labels(grid: Grid) -> list[str]:
    """None, or one for each function and then one for each matrix."""
    labels, count = _several(grid.get("label")), len(_function_entries(grid)) + len(_matrix_entries(grid))
    for label in labels:
        require_a_label(label)
    if labels and len(labels) != count:
        raise InputError(f"give one label for each function and matrix: there are {count}, and {len(labels)} labels")
    return labels


def _names_of(entries: list[Any]) -> list[str]:
    """Of functions with no label: those of their files or their `def`s, with their numbers where these are alike."""
    names = [
        Path(entry).name if isinstance(entry, str) else getattr(entry, "__name__", "<lambda>") for entry in entries
    ]
    names = ["function" if name == "<lambda>" else name for name in names]
    needs_a_number = [
        names.count(name) > 1 and not isinstance(entry, str) for name, entry in zip(names, entries, strict=True)
    ]
    return [f"{name} {place + 1}" if needs_a_number[place] else name for place, name in enumerate(names)]


def _functions(grid: Grid, space: WordSpace, linear: bool, shown: list[str]) -> Iterator[tuple[Problem, str | None]]:
    if linear and grid.get("sandwich"):
        raise InputError("linear cannot go with sandwich, which is about all encoders")
    entries, labels = _function_entries(grid), _labels(grid)
    for entry, label in zip(entries, labels or _names_of(entries), strict=False):
        function, own_k = entry, None
        if isinstance(entry, str):
            function, own_k = resolve_function(entry, _hints(grid, space), shown, grid.get("folder", Path()))
        if not isinstance(function, str) and isinstance(function, Sized):
            own_k = own_k or longest_within(len(function), space.q)
        own_label = label if labels or not isinstance(function, str) else None  # a named function needs none
        if grid.get("t") is None and grid.get("distance") is not None:
            demands = [(None, distance) for distance in numbers("distance", grid["distance"])]
        else:
            demands = [(t, None) for t in numbers("t", grid.get("t"))]
        protections = numbers("data_distance", grid.get("data_distance", 0))
        ks = numbers("k", own_k or grid.get("k"), "all")
        for data, (k, (t, distance)) in product(protections, _pairs(ks, demands, len(protections))):
            if k == "all":
                yield restricted(long_problem(function, t, space, distance, data), linear), label if labels else None
                continue
            problem = function_problem(function, k, t, space, distance, data)
            # Through its record, so that it holds only values which any process can read.
            portable = problem_from_record(problem.to_record())
            yield restricted(portable, linear), own_label
            if grid.get("sandwich"):
                for which in (1, 2):
                    name = f"D{which} of {label}, k = {k}, {problem.demands_in_words}"
                    yield matrix_problem(on_all_messages(problem, which), space), name


def _matrices(grid: Grid, space: WordSpace, linear: bool, shown: list[str]) -> Iterator[tuple[Problem, str | None]]:
    if grid.get("length") is not None:
        if (grid.get("size") is None) == (grid.get("distance") is None) or grid.get("random"):
            raise InputError("with a length, give either sizes or distances; the other is computed")
        given = "distance" if grid.get("size") is None else "size"
        for length, other in _pairs(numbers("length", grid["length"]), numbers(given, grid[given])):
            if given == "distance" or other <= space.count(min(length, 64)):  # a grid may pass the number of all words
                size, distance = (other, None) if given == "size" else (None, other)
                yield from_two_of(space, size, distance, length, linear), None
    elif grid.get("size") is not None:
        copies, first = whole("random", grid.get("random") or 0), whole("the seed", grid.get("seed", 0))
        for size, distance in _pairs(
            numbers("size", grid["size"]), numbers("distance", grid.get("distance")), copies or 1
        ):
            if not copies:
                yield from_two_of(space, size, distance, None, linear), None
            for seed in range(first, first + copies):
                problem = matrix_problem(random_matrix(size, distance, seed), space)
                yield restricted(problem, linear), f"random, M = {size}, d <= {distance}, seed {seed}"
    labels = _labels(grid)[len(_function_entries(grid)) :]
    for place, entry in enumerate(_matrix_entries(grid)):
        from_file = isinstance(entry, str | Path)
        matrix = entry
        if from_file:
            reading = matrix_reading(as_path(entry, grid.get("folder", Path())), _hints(grid, space))
            shown.append(reading.summary)
            matrix = reading.content
        label = labels[place] if labels else Path(entry).name if from_file else None
        yield restricted(matrix_problem(matrix, space), linear), label
