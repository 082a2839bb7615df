"""Starts a worker process.

It is a plain subprocess. So it needs no `__main__` guard, it starts from a daemon process such as a Dask worker, and it
can be killed while a solver holds the GIL. The command on Linux forks instead, which saves loading everything twice; a
library must not, as it does not know what else its process holds.
"""

import os
import signal
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any

from fcspc_exact import _options
from fcspc_exact._interrupts import ENDING
from fcspc_exact._version import BUILD

# The package's __init__ is skipped, since a worker needs little of what it imports. After an update the files hold
# another build, which must not work for this one.
_START = f"""
import gc, sys
gc.disable()  # until `main`, as nothing that is imported is garbage
sys.path[:] = sys.argv[3:]
sys.modules["fcspc_exact"] = package = type(sys)("fcspc_exact")
package.__path__ = [sys.argv[2]]
from fcspc_exact import _version
if getattr(_version, "BUILD", None) == "{BUILD}":
    from fcspc_exact._running.worker import main
    main(int(sys.argv[1]))
"""


class _Forked:
    """As much of Popen as the pool uses."""

    def __init__(self) -> None:
        from fcspc_exact._running.worker import main

        parent, jobs, replies = os.getpid(), os.pipe(), os.pipe()
        self.pid = os.fork()
        if not self.pid:
            try:
                os.setsid()
                for number in ENDING:
                    signal.signal(number, signal.SIG_DFL)
                os.dup2(jobs[0], 0)
                os.dup2(replies[1], 1)
                os.closerange(3, os.sysconf("SC_OPEN_MAX"))  # other workers' pipes, and the checkpoint's lock
                main(parent)
            finally:
                os._exit(1)
        os.close(jobs[0])
        os.close(replies[1])
        self.stdin, self.stdout = os.fdopen(jobs[1], "wb"), os.fdopen(replies[0], "rb")

    def kill(self) -> None:
        os.kill(self.pid, signal.SIGKILL)

    def wait(self) -> int:
        return os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])


Process = _Forked | subprocess.Popen[bytes]


def started() -> Process:
    """Ctrl-C goes to the parent alone."""
    if _options.may_fork and sys.platform == "linux" and threading.active_count() == 1:
        return _Forked()
    apart: dict[str, Any] = {"start_new_session": True}
    if sys.platform == "win32":
        apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    places = [str(Path(__file__).parents[1]), *filter(None, map(str, sys.path))]
    return subprocess.Popen(
        [sys.executable, "-c", _START, str(os.getpid()), *places],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"},
        **apart,
    )
