"""What each release stored, and files in its syntax, open whole."""

import json

import numpy as np
import pytest
from PIL import ImageColor

import stored
from harness import wait_until


@pytest.fixture
def readings(release):
    return json.loads((release / "readings.json").read_text())


@pytest.fixture
def keys(release):
    return list(json.loads((release / "interface.json").read_text())["names"]["settings"])


@pytest.fixture
def open_shop(release, start, tmp_path):
    stored.unpack(release, tmp_path)
    return lambda: start("--config", tmp_path / "shop/rampd.conf")


def contents(folder):
    return {path.relative_to(folder): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}


def test_every_value_source_and_picture(open_shop, readings, keys, tmp_path):
    daemon = open_shop()
    tour = stored.take_tour(daemon, tmp_path, keys)
    for (step, changed), (label, expected) in zip(tour, readings["tour"].items(), strict=True):
        assert changed == expected, label
        assert daemon.status()["problems"] == [], label
        picture = daemon.picture()
        for place, pixel in ("middle", picture[60, 80]), ("corner", picture[0, 0]):
            if place in step:
                assert np.abs(pixel - ImageColor.getrgb(step[place])).max() <= 2, (label, pixel)


def test_the_library_is_listed_and_left_as_it_was(release, open_shop, readings):
    daemon = open_shop()
    assert stored.read_library(daemon) == readings["library"]
    assert daemon.stop() == 0
    assert contents(daemon.state / "library") == contents(release / "state/library")
    assert [path.name for path in daemon.state.glob("settings*")] == ["settings.ini"]


def test_saving_again_loses_nothing(open_shop, keys, tmp_path):
    daemon = open_shop()
    before = stored.read_values(daemon, tmp_path, keys)
    daemon.ok("set", "clip.fade", 7)
    assert daemon.stop() == 0
    assert stored.read_values(open_shop(), tmp_path, keys) == {**before, "clip.fade": "saved: 7"}


def test_an_edit_made_during_the_upgrade_wins_and_alone(open_shop, keys, readings, tmp_path):
    stored.replace_in(tmp_path / "shop/rampd.conf", "CAPTION.Size=4", "CAPTION.Size=3")
    values = stored.read_values(open_shop(), tmp_path, keys)
    assert {key: value for key, value in values.items() if value != "default"} == {
        **readings["tour"]["1: status"], "caption.size": "config: 3"}


def test_no_newer_built_in_hides_a_stored_entry(release, start, tmp_path):
    released = json.loads((release / "interface.json").read_text())["names"]
    daemon = start()

    def listed(kind, origin):
        return [entry["name"] for entry in daemon.ok("list", kind)
                if entry["origin"] == origin]

    # Only looks know how to give way so far.
    for kind in "models", "ramps", "images":
        assert listed(kind, "built-in") == released[kind]
    newer = sorted(set(listed("looks", "built-in")) - set(released["looks"]))
    assert daemon.stop() == 0
    folder = daemon.state / "library/looks"
    folder.mkdir(parents=True, exist_ok=True)
    for name in newer:
        (folder / f"{name}.look").write_text("background = #123456\n")

    daemon = start()
    assert listed("looks", "library") == newer
    assert listed("looks", "built-in") == released["looks"]
    for name in newer:
        daemon.ok("look", name)
        assert tuple(daemon.picture()[0, 0]) == (0x12, 0x34, 0x56)
        (folder / f"{name}.look").unlink()
        wait_until(lambda: tuple(daemon.picture()[0, 0]) != (0x12, 0x34, 0x56))
        assert daemon.status()["problems"] == []
