"""Removes each guard of the checker in turn, and fails if the checker's tests still pass: python -m tests.mutate

A guard is a `require`, each part of its condition, a `raise`, a call made only for what it raises, or the test of a
field in form.py. Name files or lines, as in `python -m tests.mutate claims.py form.py:55`, to try only theirs.
"""

import ast
import copy
import shutil
import subprocess
import sys
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tests.helpers import ROOT

CHECKER = Path("fcspc_exact/_checker")
CHECKING_CALLS = ("check", "_check", "_fields", "_notes", "_one_spelling", "_result", "_weights", "problem.vertices")
_LIKELIEST = {"form.py": "test_form.py", "searches": "test_searches.py", "rules": "test_walk.py"}
own = threading.local()


def weakened(condition):
    yield ast.Constant(True)
    if isinstance(condition, ast.BoolOp) and isinstance(condition.op, ast.And):
        for i in range(len(condition.values)):
            yield ast.BoolOp(ast.And(), [*condition.values[:i], ast.Constant(True), *condition.values[i + 1 :]])


def replacements(node, file):
    """What was removed, and the node without it."""
    if isinstance(node, ast.Raise):
        yield ast.unparse(node), ast.Pass()
    elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
        if ast.unparse(node.value.func) == "require":
            condition, message = node.value.args
            for weaker in weakened(condition):
                call = ast.Call(node.value.func, [weaker, message], [])
                yield f"{ast.unparse(condition)} -> {ast.unparse(weaker)}", ast.Expr(call)
        elif ast.unparse(node).startswith(CHECKING_CALLS):
            yield ast.unparse(node), ast.Pass()
    elif isinstance(node, ast.Dict) and file == "form.py":
        for i, (key, test) in enumerate(zip(node.keys, node.values, strict=True)):
            if not isinstance(test, ast.Tuple):
                anything = ast.parse("lambda value: True").body[0].value
                yield (
                    f"the test of {ast.unparse(key)}",
                    ast.Dict(node.keys, [*node.values[:i], anything, *node.values[i + 1 :]]),
                )


def mutants(file):
    tree = ast.parse((ROOT / CHECKER / file).read_text())
    for node in ast.walk(tree):
        for removed, other in replacements(node, file):
            yield file, f"{file}:{node.lineno}: {removed[:130]}", ast.unparse(copy.deepcopy(tree, {id(node): other}))


def keep_kernels(copied):
    """Every mutant is another build, and would compile the kernels again. No guard is inside one."""
    version = copied / "fcspc_exact" / "_version.py"
    version.write_text(version.read_text().replace("return digest.hexdigest()[:16]", "return 'mutant'"))


def passes(folder, file=""):
    likeliest = _LIKELIEST.get(file.split("/")[0], "test_guards.py")
    tests = [f"tests/checker/{likeliest}", "tests/checker"]
    command = [sys.executable, "-B", "-m", "pytest", "-xq", "-p", "no:hypothesispytest", "--keep-duplicates", *tests]
    return subprocess.run(command, cwd=folder, capture_output=True).returncode == 0


def survives(mutant, scratch):
    file, name, source = mutant
    if not hasattr(own, "folder"):
        own.folder = Path(tempfile.mkdtemp(dir=scratch))
        for part in ("fcspc_exact", "tests"):
            shutil.copytree(Path(scratch, part), own.folder / part)
        shutil.copy(ROOT / "pyproject.toml", own.folder)
        if not passes(own.folder):
            raise SystemExit("the tests fail with nothing removed")
    (own.folder / CHECKER / file).write_text(source)
    survived = passes(own.folder, file)
    shutil.copy2(Path(scratch, CHECKER, file), own.folder / CHECKER / file)
    print("SURVIVED" if survived else "caught  ", name, flush=True)
    return survived


if __name__ == "__main__":
    wanted = tuple(f"{place}:" for place in sys.argv[1:]) or ""
    files = sorted(path.relative_to(ROOT / CHECKER).as_posix() for path in (ROOT / CHECKER).rglob("*.py"))
    every = [mutant for file in files for mutant in mutants(file) if mutant[1].startswith(wanted)]
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as threads:
        for part in ("fcspc_exact", "tests"):
            shutil.copytree(ROOT / part, Path(scratch, part))
        keep_kernels(Path(scratch))
        survivors = sum(threads.map(lambda mutant: survives(mutant, scratch), every))
    print(f"{len(every) - survivors} of {len(every)} removals made a test fail")
    sys.exit(bool(survivors))
