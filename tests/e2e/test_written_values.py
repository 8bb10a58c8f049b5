"""Values that a comment cuts short, and values that are empty."""

import re

import numpy as np
import pytest

from swatches import play, value_and_source, write

CUT = "caption = Follow us #shoplocal\n"
SOUND = ("spin = 5  # comment\nramp = #000000, #ffffff # dark, then light\n"
         "look.model = 'cube' #quoted\n#camera.yaw = 5\n")


def warns(texts, file, line, whole="Follow us #shoplocal"):
    """Whether just one of them gives the file, the line and the value in quotes."""
    return 1 == sum(bool(file in text and re.search(rf"line {line}\b", text)
                         and re.search(f"([\"']){whole}\\1", text)) for text in texts)


def test_a_start_and_a_reload_warn_of_a_cut_value(start, tmp_path):
    config = tmp_path / "rampd.conf"
    config.write_text(f"look = plain\n{CUT}")
    daemon = start()
    assert value_and_source(daemon, "caption") == ("Follow us", "config")
    assert warns(daemon.log().splitlines(), "rampd.conf", 2)
    config.write_text(f"look = plain\n\n{CUT}")
    assert warns(daemon.ok("reload")["warnings"], "rampd.conf", 3)
    config.write_text('look = plain\ncaption = "Follow us #shoplocal"\n')
    assert daemon.ok("reload")["warnings"] == []
    assert daemon.ok("get", "caption")["value"] == "Follow us #shoplocal"


def test_a_look_warns_of_a_cut_value(daemon, tmp_path):
    look = tmp_path / "a.look"
    look.write_text("spin = 0\nramp = rgb #warm\n")
    assert warns(daemon.ok("look", look)["warnings"], "a.look", 2, "rgb #warm")
    assert daemon.status()["ramp"] == "rgb"


def test_a_playlist_warns_of_a_cut_value_in_any_entry(daemon, tmp_path):
    warnings = play(daemon, tmp_path, f"[a]\n{CUT}[b]\n[c]\n{CUT}")["warnings"]
    assert warns(warnings, "shop.playlist", 3) and warns(warnings, "shop.playlist", 6)
    assert value_and_source(daemon, "caption") == ("Follow us", "playlist")
    assert daemon.status()["problems"] == []


def test_ordinary_comments_draw_no_warning(start, tmp_path):
    (tmp_path / "rampd.conf").write_text(f"look = plain\ncaption = Take #2  # comment\n{SOUND}")
    (tmp_path / "a.look").write_text(SOUND)
    daemon = start()
    assert not re.search(r"line \d", daemon.log())
    assert daemon.ok("reload")["warnings"] == []
    assert daemon.ok("look", tmp_path / "a.look")["warnings"] == []
    assert play(daemon, tmp_path, f"[a]\n{SOUND}")["warnings"] == []


@pytest.mark.parametrize("key", ["earth.clouds", "earth.water"])
def test_an_empty_mask_is_a_black_one_and_is_kept(daemon, start, tmp_path, key):
    white, black = write(tmp_path / "w.png", "#ffffff"), write(tmp_path / "b.png", "#000000")
    daemon.ok("set", "surface", "earth", "light", "0,0,1", "earth.night", black,
              "earth.day", write(tmp_path / "day.png", "#204080"),
              "earth.clouds", black, "earth.water", black)
    clear = daemon.picture()
    daemon.ok("set", key, white)
    assert not np.array_equal(daemon.picture(), clear)
    daemon.ok("set", key, "")
    assert np.array_equal(daemon.picture(), clear)
    daemon.stop()
    daemon = start()
    assert (value_and_source(daemon, key), daemon.status()["problems"]) == (("", "saved"), [])
    assert np.array_equal(daemon.picture(), clear)
