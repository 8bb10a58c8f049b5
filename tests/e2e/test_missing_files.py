"""Only a command that names a bad file fails. Otherwise something stands in for the file."""

import numpy as np
import pytest

from harness import wait_until
from swatches import (BASE, BLUE, GREEN, KINDS, RED, WHITE, copy_font, file_for, lines, middle,
                      naming, play, problems, showing, value_and_source, wait_for, words, write)

# Each makes some content be fitted or baked again, and names no file.
REFITS = [("gpu.profile", "vc4"), ("rotate", 90), ("texture.size", 64), ("model.triangles", 100),
          ("model.crease", 20), ("logo.size", 30), ("caption.size", 9), ("overscan.left", 4),
          ("ramp.row", 1)]


def configure(folder, settings):
    (folder / "rampd.conf").write_text(lines(settings))


def wait_for_problem(daemon, path):
    wait_until(lambda: path.name in problems(daemon))


@pytest.fixture
def font(tmp_path):
    return copy_font(tmp_path / "mine.ttf")


@pytest.mark.parametrize("key", KINDS)
def test_a_configured_file_that_is_missing_blocks_nothing(start, tmp_path, key):
    path = file_for(key, tmp_path)
    configure(tmp_path, showing(key, path))
    daemon = start()
    for pair in REFITS:
        daemon.ok("set", *pair)
    for command in ("power", "off"), ("power", "on"), ("save", "kept"), ("reset",):
        daemon.ok(*command)
    assert path.name in problems(daemon)
    assert daemon.refused("set", *words(naming(key, path)))["code"] == "not_found"
    write(path, GREEN)
    wait_for(daemon, GREEN)
    wait_until(lambda: not problems(daemon))


@pytest.mark.parametrize("key, fault", [*((key, "deleted") for key in KINDS),
                                        *((key, "damaged") for key in ("model", "ramp", "logo"))])
def test_the_last_good_version_outlasts_every_refit(daemon, tmp_path, key, fault):
    path = write(file_for(key, tmp_path), RED)
    daemon.ok("set", *words(showing(key, path)))
    path.unlink()
    if fault == "damaged":
        path.write_text("damaged")
    wait_for_problem(daemon, path)
    for pair in REFITS:
        daemon.ok("set", *pair)
        assert middle(daemon) == RED, pair
    assert path.name in problems(daemon)


def test_the_default_font_stands_in(start, font):
    daemon = start("--set", "look=plain", "--set", "model=cube")
    daemon.ok("set", "caption", "Sale", "rotate", 90, "caption.size", 20)
    expected = daemon.picture()
    daemon.ok("set", "caption.font", font)
    assert not np.array_equal(daemon.picture(), expected)
    daemon.ok("set", "caption", "Open", "rotate", 0)
    daemon.stop()
    font.unlink()
    daemon = start("--set", "look=plain", "--set", "model=cube")
    daemon.ok("set", "rotate", 90)
    daemon.ok("set", "caption", "Sale")
    assert np.array_equal(daemon.picture(), expected)
    assert font.name in problems(daemon)
    assert daemon.refused("set", "caption.font", font)["code"] == "not_found"


def test_a_font_that_goes_missing_blocks_nothing(daemon, font):
    daemon.ok("set", "caption", "Sale", "caption.font", font)
    font.unlink()
    for pair in *REFITS, ("caption", "Open"), ("caption.color", RED), ("look", "toon"):
        daemon.ok("set", *pair)
    assert font.name in problems(daemon)


@pytest.mark.parametrize("key", ["model", "ramp", "logo", "backdrop.image"])
def test_the_next_lower_source_stands_in_and_the_choice_is_kept(start, tmp_path, key):
    configure(tmp_path, showing(key, write(file_for(key, tmp_path, "configured"), BLUE)))
    saved = write(file_for(key, tmp_path, "saved"), RED)
    daemon = start()
    daemon.ok("set", key, saved)
    daemon.stop()
    saved.unlink()
    daemon = start()
    for pair in REFITS:
        daemon.ok("set", *pair)
        assert middle(daemon) == BLUE, pair
    assert saved.name in problems(daemon)
    daemon.stop()
    write(saved, GREEN)
    assert middle(start()) == GREEN


@pytest.mark.parametrize("key", ["backdrop.image", "backdrop.ramp", "sky", "surface.image",
                                 "surface.image2", "sprites.image", "sprites.ramp", "earth.day",
                                 "earth.clouds"])
def test_a_technique_may_be_switched_on_without_its_file(start, render, tmp_path, key):
    switch = KINDS[key][1] if key in KINDS else (
        {"sprites": 50, "sprites.drift": "0,0"} if "sprites" in key else {"surface": "earth"})
    configure(tmp_path, {**BASE, key: tmp_path / "gone.png"})
    daemon = start()
    daemon.ok("set", *words(switch))
    assert "gone.png" in problems(daemon)
    if "sprites" not in switch:
        configure(tmp_path, {})
        assert np.array_equal(daemon.picture(), render(size=(160, 120), **{**BASE, **switch}))


@pytest.mark.parametrize("key", ["model", "ramp", "logo"])
@pytest.mark.parametrize("cover", ["set", "override", "playlist"])
def test_uncovering_a_missing_file_succeeds(start, tmp_path, key, cover):
    path = write(file_for(key, tmp_path), RED)
    configure(tmp_path, showing(key, path))
    daemon = start()
    other = write(file_for(key, tmp_path, "other"), BLUE)
    if cover == "playlist":
        play(daemon, tmp_path, f"[a]\n{key} = {other}\n")
    else:
        daemon.ok(cover, key, other)
    assert middle(daemon) == BLUE
    path.unlink()
    daemon.ok(*{"set": ["reset", key], "override": ["release"],
                "playlist": ["playlist", "stop"]}[cover])
    assert value_and_source(daemon, key) == (str(path), "config")
    wait_for_problem(daemon, path)
    write(path, GREEN)
    wait_for(daemon, GREEN)


@pytest.mark.parametrize("key", ["logo", "model", "caption.font"])
def test_an_entry_is_skipped_only_for_its_own_files(start, tmp_path, key):
    configure(tmp_path, {**BASE, "caption": "Sale", key: tmp_path / "gone"})
    daemon = start()
    refit = "logo.size = {0}\ncaption.size = {0}\nmodel.crease = {0}\n".format
    started = play(daemon, tmp_path,
                   f"[a]\n{refit(10)}[b]\n{refit(11)}[bad]\nramp = ./lost.ramp\n[c]\n{refit(12)}")
    assert "playlist" in started, started["warnings"]
    assert started["playlist"]["name"] == "a"
    assert [daemon.ok("playlist", "next")["playlist"]["name"] for _ in range(3)] == ["b", "c", "a"]
    assert "gone" in problems(daemon) and "lost.ramp" in problems(daemon)


def test_a_look_and_a_reload_fail_only_for_the_files_that_they_name(start, tmp_path):
    configure(tmp_path, BASE)
    logo = write(tmp_path / "logo.png", RED)
    daemon = start()
    daemon.ok("set", "logo", logo)
    logo.unlink()
    configure(tmp_path, {**BASE, "rotate": 90, "logo.size": 10})
    daemon.ok("reload")
    daemon.ok("look", write(tmp_path / "good.look", WHITE))
    before = daemon.ok("get")
    (tmp_path / "bad.look").write_text("ramp = ./lost.ramp\n")
    configure(tmp_path, {**BASE, "model": "./lost.ply"})
    for command in ("look", tmp_path / "bad.look"), ("reload",), ("set", "spin", 5, "logo", logo):
        assert daemon.refused(*command)["code"] == "not_found"
    assert daemon.ok("get") == before


def test_the_library_takes_changes_while_a_file_is_missing(start, tmp_path):
    configure(tmp_path, {**BASE, "ramp": "./gone.ramp"})
    daemon = start()
    daemon.ok("add", write(tmp_path / "mine.ramp", RED))
    daemon.ok("ramp", "mine")
    daemon.ok("remove", "mine")
    assert value_and_source(daemon, "ramp") == (str(tmp_path / "gone.ramp"), "config")
    assert "gone.ramp" in problems(daemon)
    daemon.ok("ramp", "next")
    assert not problems(daemon)
