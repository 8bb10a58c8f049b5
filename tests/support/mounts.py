"""File systems in a mount namespace of their own, so that none outlives its test."""

import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest


class Mount:
    """`outside` is where the test sees it; `enter` runs a program where it is mounted."""

    def __init__(self, holder, point):
        self.holder, self.point = holder, point
        self.outside = Path(f"/proc/{holder.pid}/root{point}")
        self.enter = "nsenter", f"--target={holder.pid}", "-U", "-m", "--preserve-credentials"


@contextmanager
def mounted(point, *command):
    """The command gets the mount point as its last argument, mounts, prints a line and stays."""
    point.mkdir()
    with subprocess.Popen(["unshare", "-r", "-m", *command, point], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as holder:
        try:
            if not holder.stdout.readline():
                pytest.skip("this user may not make a mount namespace, or mount this in one")
            yield Mount(holder, point)
        finally:
            holder.kill()


def small_disk(point, mebibytes):
    return mounted(point, "sh", "-c",
                   f'mount -t tmpfs -o size={mebibytes}m state "$0" && echo mounted && exec cat')
