"""Visitors, through a stand-in for libinput. Each view is compared with one made by settings."""

import os
import struct
from pathlib import Path

import pytest

from harness import BUILD, wait_until

ADDED, REMOVED, KEY, MOTION, POSITION, BUTTON, WHEEL = 1, 2, 300, 400, 401, 402, 404
DOWN, UP, MOVE, PINCH_BEGIN, PINCH = 500, 501, 502, 803, 804
KEY_ESC, KEY_BACKSPACE, KEY_SPACE, KEY_RIGHT, KEY_DOWN, BTN_LEFT = 1, 14, 57, 106, 108, 0x110
SIZE = (160, 120)
PICTURE = {"model": "cube", "background": "#ff00ff", "light": "1,0.5,1", "ramp": "4-step"}


class Kiosk:
    def __init__(self, start, folder):
        self.pipe = folder / "events"
        os.mkfifo(self.pipe)
        self.daemon = start(env={"LD_LIBRARY_PATH": str(BUILD / "tests/fake-input"),
                                 "FAKE_INPUT": str(self.pipe)})
        self.daemon.ok("set", "look", "plain", *(word for pair in PICTURE.items() for word in pair),
                       "input", "on", "input.pause", 3600)
        self.send(event(ADDED))
        wait_until(lambda: self.daemon.status()["input"]["devices"] == 1)

    def send(self, *events):
        self.pipe.write_bytes(b"".join(events))

    def wait_for(self, picture):
        wait_until(lambda: not self.daemon.status()["scene"]["moving"]
                   and (abs(self.daemon.picture() - picture) > 8).mean() < 0.002)

    def wait_for_ramp(self, name):
        wait_until(lambda: self.daemon.status()["ramp"] == name)


def event(kind, x=0, y=0, code=0, state=0, seconds=0, device=0):
    return struct.pack("=4iQ2d", kind, device, code, state, seconds * 1000000, x, y)


def press(key):
    return event(KEY, code=key, state=1) + event(KEY, code=key)


TAP = event(DOWN) + event(UP)


@pytest.fixture
def kiosk(start, tmp_path):
    return Kiosk(start, tmp_path)


@pytest.fixture
def view(render):
    return lambda **settings: render(size=SIZE, **{**PICTURE, **settings})


def test_input_costs_nothing_until_it_is_on_and_gives_its_descriptors_back(daemon):
    def threads():
        return [(task / "comm").read_text() for task in (process / "task").iterdir()]

    process = Path(f"/proc/{daemon.process.pid}")
    wait_until(lambda: daemon.status()["process"]["settings_writes"])
    descriptors = daemon.status()["process"]["descriptors"]
    assert "libinput" not in (process / "maps").read_text() and "input\n" not in threads()
    if list(Path("/dev/input").glob("event*")):
        pytest.skip("the real libinput would grab this machine's keyboard")
    daemon.ok("set", "input", "on")
    wait_until(lambda: "libinput" in (process / "maps").read_text())
    daemon.ok("set", "input", "off")
    wait_until(lambda: daemon.status()["process"]["descriptors"] <= descriptors)


def test_a_finger_follows_the_rotation_and_a_mouse_does_not(kiosk, view):
    # On the panel, 20 pixels toward the viewer's right: a sixth of the shorter side, so 30 degrees.
    for rotate, (x, y) in {0: (20, 0), 90: (0, 20), 180: (-20, 0), 270: (0, -20)}.items():
        kiosk.daemon.ok("set", "rotate", rotate)
        end = (0.5 + x / SIZE[0], 0.5 + y / SIZE[1])
        kiosk.send(event(DOWN, 0.5, 0.5), event(MOVE, *end), event(UP, seconds=1))
        kiosk.wait_for(view(rotate=rotate, camera_yaw=-30))
        down, up = event(BUTTON, code=BTN_LEFT, state=1), event(BUTTON, code=BTN_LEFT, seconds=1)
        kiosk.send(event(MOTION, 77, 77), down, event(MOTION, -200, 0), up)
        kiosk.wait_for(view(rotate=rotate, camera_yaw=30))
        kiosk.send(event(POSITION, 0.5, 0.5), down, event(POSITION, *end), up)
        kiosk.wait_for(view(rotate=rotate))


def test_keys_the_wheel_and_pinches_move_the_view(kiosk, view):
    kiosk.send(press(KEY_RIGHT), press(KEY_RIGHT), press(KEY_DOWN), event(WHEEL, y=75))
    turned = {"camera_yaw": -24, "camera_pitch": 12}
    kiosk.wait_for(view(camera_zoom=0.5, **turned))
    kiosk.send(event(PINCH_BEGIN), event(PINCH, 1.2), event(PINCH, 1.5))
    kiosk.wait_for(view(camera_zoom=0.75, **turned))
    kiosk.send(event(DOWN, 0.4, 0.5), event(DOWN, 0.6, 0.5, code=1),
               event(MOVE, 0.35, 0.5), event(MOVE, 0.65, 0.5, code=1))
    kiosk.wait_for(view(camera_zoom=1.125, **turned))
    kiosk.send(press(KEY_ESC))
    kiosk.wait_for(view())


def test_a_held_key_repeats_until_its_keyboard_is_unplugged(kiosk, view):
    kiosk.send(event(KEY, code=KEY_DOWN, state=1))
    steepest = view(camera_pitch=80)
    wait_until(lambda: (abs(kiosk.daemon.picture() - steepest) > 8).mean() < 0.002)
    kiosk.send(event(REMOVED))
    kiosk.wait_for(steepest)
    assert kiosk.daemon.status()["input"]["devices"] == 0


def test_a_visit_saves_nothing_and_ends_in_a_still_picture(kiosk, view):
    daemon = kiosk.daemon
    names = [ramp["name"] for ramp in daemon.ok("list", "ramps")]
    following = names[(names.index("4-step") + 1) % len(names)]
    kiosk.send(TAP, press(KEY_RIGHT))
    kiosk.wait_for(view(ramp=following, camera_yaw=-12))
    daemon.ok("set", "input.pause", 1)
    kiosk.wait_for_ramp("4-step")
    saved = daemon.state / "settings.ini"
    wait_until(lambda: saved.exists() and "pause = 1\n" in saved.read_text())
    before = saved.stat()

    kiosk.send(TAP, press(KEY_RIGHT))
    kiosk.wait_for(view())
    assert daemon.status()["input"] == {"devices": 1, "in_use": False}
    assert daemon.stop() == 0
    assert (saved.stat().st_ino, saved.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


def test_taps_reach_the_library_and_the_owners_ramp_needs_no_file_to_return(kiosk, view, tmp_path):
    daemon, theirs = kiosk.daemon, tmp_path / "theirs.ramp"
    theirs.write_text("#ff0000,#00ff00\n")
    assert daemon.rampctl("add", theirs).returncode == 0
    daemon.ok("ramp", "#000080,#ffff00")
    kiosk.send(press(KEY_BACKSPACE))
    kiosk.wait_for(view(ramp="#ff0000,#00ff00"))
    kiosk.send(press(KEY_ESC))
    kiosk.wait_for_ramp("#000080,#ffff00")

    daemon.ok("ramp", theirs)
    kiosk.send(press(KEY_SPACE))
    kiosk.wait_for_ramp(daemon.ok("list", "ramps")[0]["name"])
    theirs.unlink()
    kiosk.send(press(KEY_ESC))
    kiosk.wait_for_ramp(str(theirs))
    kiosk.wait_for(view(ramp="#ff0000,#00ff00"))


def test_a_tap_is_an_override_until_the_visit_ends(kiosk):
    daemon = kiosk.daemon
    with daemon.connect() as client:
        client.ask("subscribe")
        kiosk.send(TAP)
        wait_until(lambda: daemon.status()["ramp"] != "4-step")
        tapped = {"key": "ramp", "value": daemon.status()["ramp"], "source": "override"}
        assert daemon.ok("get", "ramp") == tapped
        assert client.read() == {"event": "change", **tapped}
    assert [ramp["name"] for ramp in daemon.ok("list", "ramps") if ramp["current"]] == [
        tapped["value"]]
    kiosk.send(press(KEY_ESC))
    kiosk.wait_for_ramp("4-step")
    assert daemon.ok("get", "ramp") == {"key": "ramp", "value": "4-step", "source": "socket"}


@pytest.mark.parametrize("same", [False, True])
def test_a_ramp_that_the_owner_sets_during_a_visit_stays(kiosk, view, same):
    kiosk.send(TAP, press(KEY_RIGHT))
    wait_until(lambda: kiosk.daemon.status()["ramp"] != "4-step")
    name = kiosk.daemon.status()["ramp"] if same else "#000080,#ffff00"
    kiosk.daemon.ok("ramp", name)
    kiosk.daemon.ok("set", "input", "off")
    kiosk.wait_for(view(ramp=name))
    assert kiosk.daemon.status()["ramp"] == name


def test_a_failure_to_start_is_a_problem_with_a_remedy(start):
    daemon = start("--set", "input=on", env={"LD_LIBRARY_PATH": str(BUILD / "tests/fake-input")})
    wait_until(lambda: daemon.status()["problems"])
    assert "check that udev is running" in daemon.status()["problems"][0]["message"]
    daemon.ok("set", "input", "off")
    assert not daemon.status()["problems"]
