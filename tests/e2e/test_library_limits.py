"""A full library, a full disk, and entries that others depend on."""

import os
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image

from harness import BUILD, wait_until
from mounts import small_disk
from swatches import (BASE, BLUE, GREEN, RED, middle, naming, problems, value_and_source, words,
                      write)

LIMIT = 4096
# The setting that shows an entry of each folder, and its extension.
FOLDERS = {"models": ("model", ".ply"), "images": ("logo", ".png"), "looks": ("look", ".look"),
           "ramps": ("ramp", ".ramp")}


def fill(state, folder, count):
    """With red entries. Returns their names."""
    suffix = FOLDERS[folder][1]
    first = write(state / "library" / folder / f"n0{suffix}", RED)
    for number in range(1, count):
        os.link(first, first.with_stem(f"n{number}"))
    return {f"n{number}" for number in range(count)}


def listed(daemon, folder):
    return {entry["name"] for entry in daemon.ok("list", folder) if entry["origin"] == "library"}


def show(daemon, folder, name):
    daemon.ok("set", *words(BASE))
    daemon.ok("set", *words(naming(FOLDERS[folder][0], name)))
    return middle(daemon)


@pytest.mark.parametrize("folder", FOLDERS)
def test_a_full_folder_takes_replacements_and_no_new_name(start, tmp_path, folder):
    names = fill(tmp_path / "state", folder, LIMIT - 1)
    daemon = start("--set", "look=plain")
    add = "add", write(tmp_path / f"new{FOLDERS[folder][1]}", GREEN), "--as", folder[:-1], "--name"
    daemon.ok(*add, "last")
    error = daemon.refused(*add, "extra")
    assert error["code"] == "too_large" and "remove" in error["message"]
    if folder == "looks":
        assert daemon.refused("save", "extra")["code"] == "too_large"
    assert daemon.ok(*add, "N7")["replaced"]
    assert show(daemon, folder, "n7") == GREEN
    assert {name.lower() for name in listed(daemon, folder)} == names | {"last"}
    assert not problems(daemon)
    daemon.ok("remove", "n8")
    daemon.ok(*add, "extra")


@pytest.mark.parametrize("folder", ["models", "images", "looks"])
def test_files_copied_in_past_the_limit_work_by_name(start, tmp_path, folder):
    names = fill(tmp_path / "state", folder, LIMIT + 3)
    daemon = start("--set", "look=plain")
    wait_until(lambda: len(listed(daemon, folder)) >= LIMIT)
    unlisted = sorted(names - listed(daemon, folder)) or sorted(names)[:3]
    for name in unlisted:
        assert show(daemon, folder, name.upper()) == RED
    wait_until(lambda: folder in problems(daemon))
    for name in unlisted:
        daemon.ok("remove", name)
    wait_until(lambda: not problems(daemon))


def test_reading_the_library_is_linear(start, tmp_path):
    if subprocess.run(["strace", "-o", os.devnull, "true"]).returncode:
        pytest.skip("this user may not trace a process")

    def count_calls(entries):
        """Those that touch the library, until every ramp has been read. Children are let go."""
        shutil.rmtree(tmp_path / "state", ignore_errors=True)
        for folder in "ramps", "models":
            fill(tmp_path / "state", folder, entries)
        trace = tmp_path / f"trace-{entries}"
        daemon = start("--set", "look=plain", "--set", "model=cube", program=(
            "strace", "-D", "-f", "-b", "execve", "-y", "-e", "trace=%file,%stat,getdents64", "-o",
            trace, BUILD / "rampd"), env={"ASAN_OPTIONS": "detect_leaks=0"})
        wait_until(lambda: entries == sum(ramp["origin"] == "library" and "colors" in ramp
                                          for ramp in daemon.ok("list", "ramps")))
        assert daemon.stop() == 0
        return trace.read_text().count("/state/library/")

    few, many = count_calls(40), count_calls(160)
    assert 40 <= few < many <= 5 * few


def test_an_add_takes_the_caches_room_on_a_small_disk(start, tmp_path):
    def free():
        return shutil.disk_usage(disk.outside).free

    def noise(path, seed):
        Image.fromarray(np.random.default_rng(seed).integers(0, 256, (512, 512, 3), np.uint8)).save(
            path)
        return path

    with small_disk(tmp_path / "state", 8) as disk:
        daemon = start("--set", "look=plain", program=(*disk.enter, BUILD / "rampd"))
        daemon.ok("add", write(tmp_path / "first.ramp", BLUE))
        for seed in range(6):
            daemon.ok("set", "surface", "image", "surface.image", noise(tmp_path / "a.png", seed))
        # An add leaves 4 MiB free. This one needs the cache's room even if that keeps them too.
        size = max(free() - (4 << 20), 0) + (1 << 20)
        assert size < 3.5 * (1 << 20), "the cache is too small to be in the way"
        large = write(tmp_path / "large.png", GREEN)
        os.truncate(large, size)
        assert daemon.rampctl("add", large, "--as", "image").stderr == ""
        assert (show(daemon, "ramps", "first"), show(daemon, "images", "large")) == (BLUE, GREEN)
        os.truncate(large, 6 << 20)
        assert daemon.refused("add", large, "--name", "huge")["code"] == "io_error"
        assert daemon.stop() == 0


@pytest.mark.parametrize("rules, left", [
    ("Gold=metal; *=mine; Eye*=#000000,#ffffff", ["Gold=metal", "Eye*=#000000,#ffffff"]),
    ("A=MINE; mine=mine-too; *=mine", ["mine=mine-too"]),
    ("*=mine", [])])
def test_remove_takes_the_name_out_of_the_materials_rules(daemon, start, tmp_path, rules, left):
    def rules_now():
        return [rule.strip() for rule in daemon.ok("get", "ramp.materials")["value"].split(";")
                if rule.strip()]

    for name in "mine", "mine-too":
        daemon.ok("add", write(tmp_path / f"{name}.ramp", RED))
    daemon.ok("set", "ramp", BLUE, "ramp.materials", rules)
    assert middle(daemon) == RED
    result = daemon.ok("remove", "mine")
    assert (rules_now(), middle(daemon)) == (left, BLUE)
    assert "ramp.materials" in result["settings"]
    assert "ramp.materials" in " ".join(result["warnings"])
    daemon.stop()
    daemon = start()
    assert (rules_now(), problems(daemon)) == (left, "")
    assert value_and_source(daemon, "ramp") == (BLUE, "saved")


@pytest.mark.parametrize("by_upload", [False, True])
def test_adding_a_look_warns_of_each_thing_that_the_library_lacks(daemon, tmp_path, by_upload):
    daemon.ok("add", write(tmp_path / "held.ramp", RED))
    home = tmp_path / "home"
    lacking = {"ramp": write(home / "beside.ramp", RED).name, "pulse": "unknown-ramp",
               "backdrop.image": "pictures/below.png", "look.model": "unknown-model",
               "sky": write(tmp_path / "elsewhere.png", RED), "earth.night": "unknown-image"}
    write(home / lacking["backdrop.image"], RED)
    sound = {"post.ramp": "held", "backdrop.ramp": "#000000,#ffffff", "sprites.ramp": "sunset",
             "surface.image": "tiles"}
    look = home / "mine.look"
    look.write_text("".join(f"{key} = {value}\n" for key, value in {**lacking, **sound}.items()))
    warnings = (daemon.rampctl("add", look).stderr.splitlines() if by_upload else
                daemon.ok("add", look)["warnings"])
    assert [name for name in map(os.path.basename, lacking.values())
            if not any(name in warning for warning in warnings)] == []
    assert len(warnings) == len(lacking) and ".incoming" not in " ".join(warnings)
    assert "mine" in listed(daemon, "looks")
