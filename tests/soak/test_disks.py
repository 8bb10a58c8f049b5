"""A state directory that is full or read-only: a real tmpfs, in a mount namespace of its own."""

import errno
import os
import shutil
import subprocess

import pytest

import preloads
import versions
from harness import BUILD, wait_until
from mounts import small_disk


class Disk:
    def __init__(self, mount):
        self.mount_point, self.state, self.enter = mount.point, mount.outside, mount.enter

    def remount(self, options):
        subprocess.run([*self.enter, "mount", "-o", f"remount,{options}", self.mount_point],
                       check=True)

    def spoil(self, fault):
        if fault == errno.EROFS:
            self.remount("ro")
            return
        with pytest.raises(OSError, match=os.strerror(fault)):
            (self.state / "filler").write_bytes(bytes(shutil.disk_usage(self.state).total))

    def mend(self):
        self.remount("rw")
        (self.state / "filler").unlink(missing_ok=True)


@pytest.fixture
def disk(tmp_path):
    with small_disk(tmp_path / "state", 8) as mount:
        yield Disk(mount)


def problems(daemon):
    return " ".join(problem["message"] for problem in daemon.status()["problems"])


@pytest.mark.parametrize("fault", [errno.ENOSPC, errno.EROFS], ids=["full", "read-only"])
def test_a_disk_that_takes_nothing(start, disk, tmp_path, short, fault):
    clock = preloads.FastClock(tmp_path)

    def soon(condition):
        with clock.unpaced():
            wait_until(condition)

    def start_on_disk():
        options = preloads.with_preloads(clock)
        # nsenter must not use up the preload.
        preload = f"LD_PRELOAD={options['env'].pop('LD_PRELOAD')}"
        return start(program=(*disk.enter, "env", preload, BUILD / "rampd"), **options)

    daemon = start_on_disk()
    old = versions.furnish(daemon, disk.state, tmp_path, clock)
    assert daemon.stop() == 0
    shutil.rmtree(disk.state / "cache")
    disk.spoil(fault)

    for end in ["stop"] if short else ["kill", "stop"]:
        daemon = start_on_disk()
        assert versions.holds(daemon, disk.state, old)
        for kind in "model", "ramp":
            refused = daemon.rampctl(*versions.command_for(kind, 2, tmp_path))
            assert refused.returncode == 1
            assert "no room" in refused.stderr or os.strerror(fault) in refused.stderr
        assert os.strerror(fault) in daemon.refused("save", "mine")["message"]
        daemon.ok(*versions.command_for("settings", 2, tmp_path))
        assert versions.holds(daemon, disk.state, {**old, "settings": 2})
        soon(lambda: "not saved" in problems(daemon))
        assert os.strerror(fault) in problems(daemon) and "not saved" in daemon.log()
        assert "not saved" in daemon.rampctl("set", "camera.zoom", 0.9).stderr
        assert not getattr(daemon, end)()
        assert versions.leftovers(disk.state) == [] or end == "kill"

    daemon = start_on_disk()
    assert versions.holds(daemon, disk.state, old)
    daemon.ok(*versions.command_for("settings", 3, tmp_path))
    soon(lambda: "not saved" in problems(daemon))
    disk.mend()
    soon(lambda: not problems(daemon))
    assert daemon.ok(*versions.command_for("model", 3, tmp_path))["warnings"] == []
    daemon.kill()
    assert versions.holds(start_on_disk(), disk.state, {**old, "settings": 3, "model": 3})
