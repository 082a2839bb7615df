"""Copies from pieces.py what a script needs, and sets its data."""

import ast
import inspect
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache

from fcspc_exact._theorems.script import pieces

_WIDTH = 120
_TABLES = "VALUES = ", "D = ", "PLUS = ", "TIMES = "  # these constants go with the data, at the end
_CASE = "__"  # between a piece's name and the case that it is for


def literal(value: object, lead: int = 0) -> str:
    """Plain data as Python, in ASCII, so that no text of a user's can end its string or its line."""
    whole = ascii(value)
    if lead + len(whole) <= _WIDTH or not isinstance(value, list | tuple | dict):
        return whole
    items = [f"{key!a}: {value[key]!a}," for key in value] if isinstance(value, dict) else [f"{v!a}," for v in value]
    lines = [items[0]]
    for item in items[1:]:
        if len(lines[-1]) + len(item) + 5 <= _WIDTH:
            lines[-1] += f" {item}"
        else:
            lines.append(item)
    return "\n    ".join([whole[0], *lines]) + f"\n{whole[-1]}"


@dataclass
class Script:
    cases: set[str] = field(default_factory=set)
    constants: dict[str, object] = field(default_factory=dict)  # in place of those of pieces.py
    data: dict[str, str] = field(default_factory=dict)  # the codes and witnesses, as Python
    claims: list[str] = field(default_factory=list)  # each is a call

    def named(self, stem: str, source: str) -> str:
        """Adds to the data, and gives the name."""
        name = f"{stem}_{sum(other.startswith(stem) for other in self.data) + 1}"
        self.data[name] = source
        return name

    def text(self, docstring: str) -> str:
        calls = "".join(f"        {call},\n" for call in self.claims)
        main = f"def verdicts():\n    return [\n{calls}    ]"
        data = [f"{name} = {source}" for name, source in self.data.items()]
        ending = 'if __name__ == "__main__":\n    sys.exit(0 if all(verdicts()) else "Not every claim is established.")'
        tree, lines = _without_types()
        available = self._pieces(tree, lines)
        used = _used_by("\n".join([main, *data, ending]), available)
        chosen = [piece for name, piece in available.items() if name in used]
        constants = [piece for piece in chosen if re.match("[A-Z_]+ = ", piece)]
        functions = [piece for piece in chosen if piece not in constants]
        tables = [piece for piece in constants if piece.startswith(_TABLES)]
        blocks = [
            f'"""{docstring}\n"""',
            "\n".join(_imports(tree, used)),
            "\n".join(piece for piece in constants if piece not in tables),
            main,
            *functions,
            "\n".join(["# The data.", *tables, *data]),
            ending,
        ]
        return "\n\n".join(blocks) + "\n"

    def _pieces(self, tree: ast.Module, lines: list[str]) -> dict[str, str]:
        """The source of each name, in this script's case. Of several cases, the last in the module counts."""
        found = {}
        for node in tree.body:
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                own, start = node.name, min([node.lineno, *(decorator.lineno for decorator in node.decorator_list)])
            elif isinstance(node, ast.Assign | ast.AnnAssign):
                own, start = re.split("[ :]", lines[node.lineno - 1])[0], node.lineno
            else:
                continue
            name, _, case = own.partition(_CASE)
            if not case or case in self.cases:
                found[name] = "\n".join(lines[start - 1 : node.end_lineno]).replace(own, name, 1)
        for name, value in self.constants.items():
            comment = found[name].partition("  # ")[2]
            found[name] = f"{name} = {literal(value, len(name) + 3)}" + (f"  # {comment}" if comment else "")
        return found


@cache
def _without_types() -> tuple[ast.Module, list[str]]:
    """The tree and the lines of pieces.py, where every `def` has one line. A mathematician reads it better so."""
    source = inspect.getsource(pieces)
    tree, lines = ast.parse(source), source.splitlines()
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            for argument in ast.walk(node.args):
                if isinstance(argument, ast.arg):
                    argument.annotation = None
            lines[node.lineno - 1] = f"{' ' * node.col_offset}def {node.name}({ast.unparse(node.args)}):"
    return tree, lines


def _used_by(source: str, available: Mapping[str, str]) -> set[str]:
    """The names that it reads, those that these read, and so on."""
    used, waiting = set[str](), [source]
    while waiting:
        names = {node.id for node in ast.walk(ast.parse(waiting.pop())) if isinstance(node, ast.Name)}
        waiting += [available[name] for name in names - used if name in available]
        used |= names
    return used


def _imports(tree: ast.Module, used: set[str]) -> Iterator[str]:
    for node in tree.body:
        if isinstance(node, ast.Import | ast.ImportFrom):
            names = ", ".join(alias.name for alias in node.names if alias.name in used)
            if names:
                yield f"from {node.module} import {names}" if isinstance(node, ast.ImportFrom) else f"import {names}"
