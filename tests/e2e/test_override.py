"""override and release: values above every other source, which are never saved."""

import pytest

from harness import wait_until
from swatches import (BASE, BLUE, GREEN, RED, WHITE, middle, play, value_and_source, wait_for,
                      words, write)


@pytest.fixture
def daemon(start):
    started = start()
    started.ok("set", *words(BASE))
    return started


def setting(key, value, source):
    return {"key": key, "value": value, "source": source}


def test_both_reply_and_tell_subscribers_as_a_change_does(daemon):
    with daemon.connect() as client:
        client.ask("subscribe")
        over = {"ramp": setting("ramp", RED, "override"), "spin": setting("spin", 2, "override")}
        assert daemon.ok("override", "RAMP", RED, "spin", 2) == {"settings": over, "warnings": []}
        assert (middle(daemon), daemon.status()["ramp"]) == (RED, RED)
        for _ in over:
            event = client.read()
            assert event == {"event": "change", **over[event["key"]]}
        back = setting("ramp", WHITE, "socket")
        assert daemon.ok("release", "ramp") == {"settings": {"ramp": back}, "warnings": []}
        assert client.read() == {"event": "change", **back}
    assert (middle(daemon), value_and_source(daemon, "spin")) == (WHITE, (2, "override"))
    assert daemon.ok("release")["settings"] == {"spin": setting("spin", 0, "default")}
    assert daemon.ok("release")["settings"] == {}
    daemon.ok("release", "spin")


def test_after_an_error_nothing_has_changed(daemon, tmp_path):
    daemon.ok("override", "ramp", RED)
    before = daemon.ok("get")
    for expected, *command in [
        ("usage", "override"), ("usage", "override", "spin"), ("usage", "release", "ramp", "spin"),
        ("unknown_setting", "override", "ramp", BLUE, "spinn", 1),
        ("unknown_setting", "release", "spinn"),
        ("bad_value", "override", "ramp", BLUE, "spin", "fast"),
        ("unknown_ramp", "override", "spin", 1, "ramp", "nothing"),
        ("not_found", "override", "ramp", BLUE, "logo", tmp_path / "gone.png"),
    ]:
        assert daemon.refused(*command)["code"] == expected, command
    assert (daemon.ok("get"), middle(daemon)) == (before, RED)


def test_it_lies_above_every_other_source(start, tmp_path):
    (tmp_path / "rampd.conf").write_text(f"look = plain\nmodel = cube\nramp = {BLUE}\n")
    daemon = start("--set", f"ramp={GREEN}")
    daemon.ok("override", "ramp", RED)
    play(daemon, tmp_path, f"[a]\nramp = {BLUE}\n[b]\nlook = plain\nramp = {GREEN}\n")
    assert middle(daemon) == RED
    (tmp_path / "rampd.conf").write_text(f"look = plain\nmodel = cube\nramp = {WHITE}\n")
    for command in ("reload",), ("look", "plain"), ("reset", "ramp"), ("playlist", "next"):
        daemon.ok(*command)
        assert (value_and_source(daemon, "ramp"), middle(daemon)) == ((RED, "override"), RED)
    daemon.ok("release")
    assert (value_and_source(daemon, "ramp"), middle(daemon)) == ((GREEN, "playlist"), GREEN)
    daemon.ok("override", "ramp", RED)
    daemon.ok("reset")
    assert value_and_source(daemon, "ramp") == (RED, "override")


def test_an_entry_that_was_loaded_before_it_does_not_undo_it(daemon, tmp_path):
    play(daemon, tmp_path, f"[a]\n[b]\nramp = {BLUE}\n[c]\nramp = {GREEN}\n")
    for command, color in (("override", "ramp", RED), RED), (("release",), GREEN):
        wait_until(lambda: daemon.status()["playlist"]["next_loaded"])
        daemon.ok(*command)
        daemon.ok("playlist", "next")
        assert middle(daemon) == color


def test_a_look_can_be_overridden_and_the_settings_under_it_return(daemon, tmp_path):
    daemon.ok("set", "outline.width", 3)
    before = daemon.ok("get")
    daemon.ok("override", "look", write(tmp_path / "red.look", RED))
    assert (middle(daemon), daemon.ok("get", "outline.width")["value"]) == (RED, 0)
    daemon.ok("release", "look")
    assert (middle(daemon), daemon.ok("get")) == (WHITE, before)


def test_a_set_under_it_is_checked_saved_hidden_and_warned_of(daemon, start, tmp_path):
    daemon.ok("override", "ramp", RED)
    assert daemon.refused("ramp", "nothing")["code"] == "unknown_ramp"
    assert daemon.refused("ramp", tmp_path / "gone.ramp")["code"] == "not_found"
    assert daemon.ok("set", "clip.speed", 2)["warnings"] == []
    [warning] = daemon.ok("set", "ramp", BLUE)["warnings"]
    assert "ramp" in warning and "overrid" in warning
    assert (value_and_source(daemon, "ramp"), middle(daemon)) == ((RED, "override"), RED)
    daemon.ok("release")
    assert (value_and_source(daemon, "ramp"), middle(daemon)) == ((BLUE, "socket"), BLUE)
    daemon.ok("override", "ramp", RED, "caption", "Sale")
    daemon.ok("ramp", GREEN)
    daemon.stop()
    daemon = start()
    assert (value_and_source(daemon, "ramp"), value_and_source(daemon, "caption")) == (
        (GREEN, "saved"), ("", "default"))


def test_save_leaves_it_out(daemon):
    daemon.ok("set", "ramp", BLUE)
    daemon.ok("override", "ramp", RED, "outline.width", 3)
    daemon.ok("save", "mine")
    daemon.ok("release")
    daemon.ok("look", "mine")
    assert (middle(daemon), daemon.ok("get", "outline.width")["value"]) == (BLUE, 0)


def test_its_files_are_followed(daemon, tmp_path):
    daemon.ok("override", "ramp", write(tmp_path / "a.ramp", RED))
    write(tmp_path / "a.ramp", GREEN)
    wait_for(daemon, GREEN)


def test_a_stream_of_them_writes_nothing(daemon, start, tmp_path):
    def snapshot():
        return {path: (path.stat().st_ino, path.stat().st_size, path.stat().st_mtime_ns)
                for path in [daemon.state, *daemon.state.rglob("*")]}

    daemon.ok("set", "logo", write(tmp_path / "logo.png", BLUE), "surface", "grid")
    daemon.stop()
    daemon = start()
    before, pictures = snapshot(), set()
    for step in range(1, 13):
        for pair in [("caption", f"Now serving {step}"), ("spin", step), ("logo.size", 10 + step),
                     ("surface.line", step / 13),
                     ("ramp", write(tmp_path / f"{step}.ramp", f"#{20 * step:02x}8080"))]:
            daemon.ok("override", *pair)
        daemon.ok("release", "spin")
        pictures.add(daemon.picture().tobytes())
    daemon.ok("release")
    assert len(pictures) == 12
    assert daemon.status()["process"]["settings_writes"] == 0
    assert daemon.stop() == 0
    assert snapshot() == before


def test_rampctl_knows_both(daemon, tmp_path):
    write(tmp_path / "a.ramp", RED)
    assert daemon.rampctl("override", "ramp", "a.ramp", cwd=tmp_path).returncode == 0
    assert middle(daemon) == RED
    assert daemon.rampctl("release", "ramp").stdout == f"ramp = {WHITE}\n"
    assert daemon.rampctl("override", "ramp").returncode == 2
