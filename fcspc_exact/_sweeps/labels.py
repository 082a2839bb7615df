"""A table takes results with one label for one function. So a sweep's labels must agree with those in its file."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import count

from fcspc_exact._sweeps.grid import Task
from fcspc_exact._sweeps.store import Store

_NUMBERED = r"function( [0-9]+)?"  # it says nothing of which function it is


def with_agreeing_labels(tasks: list[Task], store: Store) -> list[Task]:
    """A label that the user gives renames what the file holds. Any other gives way to the file's."""
    lines = store.knowledge.lines
    stored = {id: line.label for id in lines for line in lines[id] if line.label is not None}
    names = _names_in_the_file([task for task in tasks if not task.is_labelled], stored)
    agreeing = []
    for task in tasks:
        id = task.problem.id
        if not task.is_labelled or task.label is None:
            task = replace(task, label=stored.get(id, names.get(task.label, task.label)))
        elif lines[id] and stored.get(id) != task.label:
            store.append(replace(lines[id][-1], label=task.label).with_run(seconds=0))
            stored[id] = task.label
        agreeing.append(task)
    return agreeing


def _names_in_the_file(tasks: list[Task], stored: dict[str, str]) -> dict[str | None, str]:
    """A function that the file has at some k keeps its name there. A new one does not take another's number."""
    known_as: dict[str, list[str]] = defaultdict(list)
    for task in sorted(tasks, key=lambda task: -task.problem.k):  # two functions may be alike at a small k
        if task.problem.k and task.label is not None:
            known_as[task.label] += [stored[task.problem.id]] if task.problem.id in stored else []
    names: dict[str | None, str] = {}
    for label, found in known_as.items():
        if found and found[0] not in names.values():
            names[label] = found[0]
    taken = {*stored.values(), *known_as}
    free = (name for number in count(2) if (name := f"function {number}") not in taken)
    for label in known_as:
        if label not in names and re.fullmatch(_NUMBERED, label) and label in stored.values():
            names[label] = next(free)
    return names
