"""A file that was replaced never comes back, however it was replaced."""

import pytest

from harness import wait_until
from swatches import (BASE, BLUE, GREEN, KINDS, RED, file_for, lines, middle, naming, play,
                      problems, showing, wait_for, words, write)

THREE = "[a]\ncamera.yaw = 1\n[b]\ncamera.yaw = 2\n[c]\ncamera.yaw = 3\n"
MAIN = ["model", "ramp", "logo"]


def wait_for_next_entry(daemon):
    wait_until(lambda: daemon.status()["playlist"]["next_loaded"])


def settle(daemon):
    """Waits for the save. Until then, the watcher's check after the change might see a swap."""
    wait_until(lambda: daemon.status()["process"]["settings_writes"])


def replace(daemon, path, color, way):
    if way == "rename":
        write(path.with_stem("new"), color).rename(path)
    else:
        write(path, color)
    if way == "add":
        daemon.ok("add", path, *["--as", "image"] * (path.suffix == ".png"))


def link(path, target):
    """As ln -sfn does it."""
    path.with_name("new-link").symlink_to(target)
    path.with_name("new-link").rename(path)


@pytest.mark.parametrize("owner", ["settings", "playlist"])
@pytest.mark.parametrize("key, way", [*((key, "rename") for key in KINDS),
                                      *((key, way) for key in MAIN for way in ("write", "add"))])
def test_no_later_entry_shows_the_old_version(daemon, tmp_path, key, way, owner):
    path = file_for(key, tmp_path)
    replace(daemon, path, RED, way)
    name = path.stem if way == "add" else path
    daemon.ok("set", *words(showing(key, name) if owner == "settings" else BASE))
    play(daemon, tmp_path, (lines(naming(key, name)) if owner == "playlist" else "") + THREE)
    wait_for_next_entry(daemon)
    assert middle(daemon) == RED
    replace(daemon, path, GREEN, way)
    wait_for(daemon, GREEN)
    for step in "next", "next", "next", "prev", *["stop"] * (owner == "settings"):
        daemon.ok("playlist", step)
        assert middle(daemon) == GREEN, step


@pytest.mark.parametrize("key", [*MAIN, "look"])
def test_a_file_that_only_the_next_entry_uses(daemon, tmp_path, key):
    path = write(file_for(key, tmp_path), RED)
    daemon.ok("set", *words(BASE))
    play(daemon, tmp_path, f"[a]\n[b]\n{lines(naming(key, path))}")
    wait_for_next_entry(daemon)
    write(path, GREEN)
    daemon.ok("playlist", "next")
    wait_for(daemon, GREEN)


@pytest.mark.parametrize("key", MAIN)
@pytest.mark.parametrize("cover", ["playlist", "override"])
def test_a_file_that_was_replaced_while_it_was_covered(daemon, tmp_path, key, cover):
    path, other = write(file_for(key, tmp_path), RED), write(file_for(key, tmp_path, "other"), BLUE)
    daemon.ok("set", *words(showing(key, path)))
    if cover == "playlist":
        play(daemon, tmp_path, f"[a]\n{key} = {other}\n")
    else:
        daemon.ok("override", key, other)
    write(path, GREEN)
    daemon.ok(*(["playlist", "stop"] if cover == "playlist" else ["release"]))
    wait_for(daemon, GREEN)


def swap_link(top):
    link(top / "current", "v2")


def swap_inner_link(top):
    link(top / "stable", "v2")


def swap_folder(top):
    (top / "v1").rename(top / "old")
    (top / "v2").rename(top / "v1")


@pytest.mark.parametrize("key, through, inside, swap", [
    *((key, "current", "", swap_link) for key in [*MAIN, "look", "sky"]),
    ("logo", "current", "deep/down", swap_link),
    ("logo", "chain", "", swap_inner_link),
    ("logo", "v1", "", swap_folder),
    ("model", "v1", "deep/down", swap_folder),
    ("ramp", "current", "deep", swap_folder),
])
def test_a_swapped_folder_or_link_is_noticed_and_followed(daemon, tmp_path, key, through, inside,
                                                          swap):
    top = tmp_path / "shows"
    for version, color in ("v1", RED), ("v2", GREEN):
        write(file_for(key, top / version / inside), color)
    for name, target in ("current", "v1"), ("stable", "v1"), ("chain", "stable"):
        link(top / name, target)
    path = file_for(key, top / through / inside)
    daemon.ok("set", *words(showing(key, path)))
    assert middle(daemon) == RED
    settle(daemon)
    swap(top)
    wait_for(daemon, GREEN)
    write(path, BLUE)
    wait_for(daemon, BLUE)
    assert not problems(daemon)


def test_a_file_that_is_a_link_into_a_swapped_folder(daemon, tmp_path):
    for version, color in ("v1", RED), ("v2", GREEN):
        write(tmp_path / "shows" / version / "a.ramp", color)
    link(tmp_path / "shows/current", "v1")
    (tmp_path / "links").mkdir()
    link(tmp_path / "links/a.ramp", "../shows/current/a.ramp")
    daemon.ok("ramp", tmp_path / "links/a.ramp")
    settle(daemon)
    swap_link(tmp_path / "shows")
    wait_for(daemon, GREEN)


def test_a_look_in_a_swapped_folder_takes_the_files_beside_it(daemon, tmp_path):
    for version, color in ("v1", RED), ("v2", GREEN):
        ramp = write(tmp_path / "shows" / version / "a.ramp", color)
        ramp.with_suffix(".look").write_text("ramp = ./a.ramp\n")
    link(tmp_path / "shows/current", "v1")
    daemon.ok("look", tmp_path / "shows/current/a.look")
    assert middle(daemon) == RED
    settle(daemon)
    swap_link(tmp_path / "shows")
    wait_for(daemon, GREEN)


def test_a_swapped_library(daemon, tmp_path):
    daemon.ok("add", write(tmp_path / "mine.ramp", RED))
    daemon.ok("ramp", "mine")
    for name in "mine", "more":
        write(tmp_path / f"restored/ramps/{name}.ramp", GREEN)
    settle(daemon)
    (daemon.state / "library").rename(tmp_path / "old")
    (tmp_path / "restored").rename(daemon.state / "library")
    wait_for(daemon, GREEN)
    wait_until(lambda: daemon.ok("list", "ramps")[-1]["name"] == "more")
