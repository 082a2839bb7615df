"""A real Dask scheduler and its workers on this machine, each a process that a test may stop or kill."""

import json
import subprocess
import sys
from contextlib import ExitStack

from tests.helpers import wait_for

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Dask(ExitStack):
    def __init__(self, folder):
        super().__init__()
        self.folder, file = folder, folder / "scheduler.json"
        self.scheduler = self._start("scheduler", folder, "--port", "0", "--scheduler-file", file)
        wait_for(lambda: file.exists() and file.read_text().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def _start(self, what, home, *flags):
        command = [sys.executable, "-m", f"distributed.cli.dask_{what}", *LOOPBACK, *flags]
        process = self.enter_context(subprocess.Popen(command, cwd=home, stderr=subprocess.DEVNULL))
        self.callback(process.kill)
        return process

    def worker(self, *flags, home=None):
        """It loads the package that is in `home`, if one is."""
        own = "--no-nanny", "--nthreads", "1", "--local-directory", self.folder
        return self._start("worker", home or self.folder, self.address, *own, *flags)

    def workers(self, count):
        """Their addresses by name, once there are so many."""
        from distributed import Client

        with Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(count, timeout=90)
            return {about["name"]: address for address, about in client.scheduler_info()["workers"].items()}
