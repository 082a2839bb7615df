"""The table in docs/contributing.md names every part of the package, and imports never point to a later row."""

import ast
import re

from tests.helpers import ROOT

PACKAGE = ROOT / "fcspc_exact"
MODULES = sorted(path.relative_to(PACKAGE).as_posix() for path in PACKAGE.rglob("*.py"))


def rows_of_the_table():
    section = (ROOT / "docs" / "contributing.md").read_text().split("## Layout")[1].split("\n## ")[0]
    first_cells = re.findall(r"(?m)^\| (`.*?) \|", section)
    return {place: row for row, cell in enumerate(first_cells) for place in re.findall("`(.*?)`", cell)}


ROWS = rows_of_the_table()


def row_of(module):
    """That of the file itself, or else of the nearest folder above it."""
    return ROWS[max((place for place in ROWS if module.startswith(place)), key=len, default=module)]


def imported_by(module):
    """Imports inside functions count too."""
    for node in ast.walk(ast.parse((PACKAGE / module).read_text())):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, module
            names = [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
        files = (
            name.removeprefix("fcspc_exact.").replace(".", "/") + ".py" for name in names if "fcspc_exact." in name
        )
        yield from (file for file in files if file in MODULES)


def test_the_table_names_only_what_exists_and_every_folder():
    assert [place for place in ROWS if not (PACKAGE / place).exists()] == []
    assert {module.split("/")[0] for module in MODULES} <= {place.split("/")[0] for place in ROWS}


def test_no_import_points_to_a_later_row():
    imports = [(module, other) for module in MODULES for other in imported_by(module)]
    assert len(imports) > len(MODULES)
    assert [(module, other) for module, other in imports if row_of(other) > row_of(module)] == []
