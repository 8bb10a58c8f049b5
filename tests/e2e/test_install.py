"""`cmake --install`. The VM tests run an installed copy where no checkout exists at all."""

import os
import re
import subprocess

from harness import BUILD

UNIT = "lib/systemd/system/rampd.service"


def install(prefix, destdir=""):
    subprocess.run(["cmake", "--install", BUILD, "--prefix", prefix], check=True,
                   env={**os.environ, "DESTDIR": str(destdir)})


def render(prefix, folder, *arguments):
    command = [prefix / "bin/rampd", "--render", "out.png", "--size", "64x64",
               "--state-dir", folder / "state", *arguments]
    environment = {**os.environ, "CACHE_DIRECTORY": str(folder / "cache")}
    return subprocess.run(command, cwd=folder, env=environment, timeout=120).returncode


def test_destdir_holds_everything_and_leaves_etc_alone(tmp_path):
    install("/usr", tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["usr"]
    for name in ("bin/rampd", "bin/rampctl", "libexec/rampd/rampd-import",
                 "lib/systemd/system/rampd.socket", "lib/sysusers.d/rampd.conf"):
        assert (tmp_path / "usr" / name).is_file()
    assert 'ExecStart="/usr/bin/rampd"\n' in (tmp_path / "usr" / UNIT).read_text()


def test_any_prefix_runs_on_its_own_files(tmp_path):
    prefix = tmp_path / "100% mine"
    install(prefix)
    assert f'ExecStart="{tmp_path}/100%% mine/bin/rampd"\n' in (prefix / UNIT).read_text()
    subprocess.run([prefix / "bin/rampctl", "--version"], check=True)

    (tmp_path / "a.obj").write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    (tmp_path / "b.obj").write_text("v 0 0 0\nv 2 0 0\nv 0 1 0\nf 1 2 3\n")
    assert render(prefix, tmp_path, "--set", f"model={tmp_path}/a.obj") == 0
    # Success now would mean that it had found the importer in the build tree.
    (prefix / "libexec/rampd/rampd-import").write_text("#!/bin/sh\nexit 1\n")
    assert render(prefix, tmp_path, "--set", f"model={tmp_path}/b.obj") == 1


def test_every_line_of_the_example_is_valid(tmp_path):
    install(tmp_path)
    example = (tmp_path / "share/doc/rampd/examples/rampd.conf").read_text()
    active, count = re.subn(r"^#(?=\w)", "", example, flags=re.MULTILINE)
    assert count > 0
    (tmp_path / "rampd.conf").write_text(active)
    assert render(tmp_path, tmp_path, "--config", "rampd.conf") == 0
