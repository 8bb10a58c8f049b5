"""A set during a playlist covers the entry's value, and does not take its place."""

import pytest

from harness import wait_until
from swatches import BASE, BLUE, GREEN, RED, middle, play, value_and_source, words, write


def test_a_reset_gives_the_entrys_value_back(daemon, tmp_path):
    play(daemon, tmp_path, "[a]\nspin = 5\n")
    assert daemon.ok("set", "spin", 77)["settings"]["spin"]["source"] == "socket"
    assert value_and_source(daemon, "spin") == (77, "socket")
    assert daemon.ok("reset", "spin")["settings"]["spin"]["value"] == 5
    assert value_and_source(daemon, "spin") == (5, "playlist")
    daemon.ok("playlist", "stop")
    assert value_and_source(daemon, "spin") == (0, "default")


@pytest.mark.parametrize("entry, key, suffix", [
    ("model", "model", ".ply"), ("ramp", "ramp", ".ramp"), ("look", "look", ".look"),
    ("look", "ramp", ".ramp"), ("ramp", "look", ".look")])
def test_a_reset_gives_the_entrys_picture_back(daemon, tmp_path, entry, key, suffix):
    daemon.ok("set", *words(BASE))
    theirs = write(tmp_path / f"entry.{'ply' if entry == 'model' else entry}", RED)
    play(daemon, tmp_path, f"[a]\n{entry} = {theirs}\n")
    daemon.ok("set", key, write(tmp_path / f"mine{suffix}", BLUE))
    assert middle(daemon) == BLUE
    daemon.ok("reset", key)
    assert value_and_source(daemon, entry) == (str(theirs), "playlist")
    wait_until(lambda: middle(daemon) == RED)


def test_a_reset_of_everything_does_too(start, tmp_path):
    (tmp_path / "a.playlist").write_text(f"duration = 1h\n[a]\nramp = {RED}\nclip.speed = 5\n")
    (tmp_path / "rampd.conf").write_text("look = plain\nmodel = cube\nplaylist = a.playlist\n")
    daemon = start()
    daemon.ok("playlist", "next")
    daemon.ok("set", "ramp", GREEN, "clip.speed", 7)
    daemon.ok("reset")
    assert (middle(daemon), value_and_source(daemon, "clip.speed")) == (RED, (5, "playlist"))
