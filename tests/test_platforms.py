"""A compile cache at fault, and a system without the POSIX calls."""

import os

from fcspc_exact._running import link
from fcspc_exact._version import BUILD
from tests.helpers import python

KERNEL = """
from fcspc_exact._jit import kernel

@kernel
def triple(x):
    return 3 * x + 1234567

def run():
    print(triple(2), sum(triple.__closure__[0].cell_contents.stats.cache_hits.values()))
"""


def test_a_faulty_cache_costs_only_time(tmp_path):
    # Under the limit on a file's size, Python would leave cut bytecode in the libraries' folders.
    settings = {"NUMBA_CACHE_DIR": "cache", "PYTHONDONTWRITEBYTECODE": "1"}

    def run(first=""):
        done = python(f"{first}import loop; loop.run()", cwd=tmp_path, env=os.environ | settings)
        assert (done.stdout.split()[0], done.stderr) == ("1234573", "")
        return done.stdout.split()[1] == "1"  # whether the cache was used

    (tmp_path / "loop.py").write_text(KERNEL)
    assert not run("import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)); ")
    assert run() is False
    assert run() is True
    (index,), (data,) = tmp_path.rglob("*.nbi"), tmp_path.rglob("*.nbc")
    assert (1234567).to_bytes(4, "little") in data.read_bytes()
    data.write_bytes(data.read_bytes().replace((1234567).to_bytes(4, "little"), b"oops"))
    assert not run()
    index.write_bytes(b"")
    assert run() is False
    assert run() is True


HELPER = """
import numba

@numba.njit(inline="always")
def factor():
    return {}
"""


def test_a_kernel_is_compiled_again_when_its_helper_in_another_file_changes(tmp_path):
    (tmp_path / "loop.py").write_text("from helper import factor\n" + KERNEL.replace("3 * x + 1234567", "factor() * x"))
    printed = []
    for factor in (3, 50):
        (tmp_path / "helper.py").write_text(HELPER.format(factor))
        printed.append(python("import loop; loop.run()", cwd=tmp_path).stdout)
    assert printed == ["6 0\n", "100 0\n"]


# Workers load this too, as it is found on the path.
WITHOUT_POSIX = """
import ctypes, os, signal, subprocess, sys
sys.modules["fcntl"] = None
for module, name in ((os, "pread"), (os, "fork"), (os, "sched_getaffinity"), (signal, "SIGKILL")):
    delattr(module, name)
os.getppid = lambda: 1
load = ctypes.CDLL.__init__
ctypes.CDLL.__init__ = lambda self, name, *more, **options: load(self, name + "", *more, **options)
"""


def test_a_sweep_with_proofs_runs_without_the_posix_calls(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(WITHOUT_POSIX)
    script = """
import os, fcspc_exact as fx
assert not hasattr(os, "pread")
for k in (4, 7):
    (result,) = fx.sweep(out="s.jsonl", function="pair-weight", k=k, t=3, proof="p")
print(result.value, fx.verify("s.jsonl", strict=True).ok, fx.verify("p", strict=True).ok)
"""
    run = python(script, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(tmp_path)})
    assert run.stdout == "6 True True\n", run.stderr


def test_a_cluster_worker_imports_the_package_before_its_modules():
    """From Python 3.13 on, two threads can deadlock if one starts from a module that the package itself imports."""
    script = """
import pkgutil, sys
print(pkgutil.resolve_name(sys.argv[1]), "fcspc_exact._search" in sys.modules)
"""
    assert link._BUILD_BY_NAME.partition(":")[0] == "fcspc_exact"
    assert python(script, link._BUILD_BY_NAME).stdout == f"{BUILD} False\n"  # a task starts from a module in there
