"""Real input devices, and the sandbox that the installed service uses them from."""

import base64
import json
import struct

import numpy as np
import pytest

from harness import BUILD
from machine import wait_for
from test_service import PLAIN, is_background, screen, unit_property

EV_SYN, EV_KEY, EV_ABS, BTN_TOUCH = 0, 1, 3, 0x14A
MT_X, MT_Y, MT_ID = 0x35, 0x36, 0x39
LIFT = [(EV_ABS, MT_ID, -1), (EV_KEY, BTN_TOUCH, 0), (EV_SYN, 0, 0)]


def status(vm):
    reply = json.loads(vm.run("rampctl --json status").stdout)
    return reply.get("result", reply)


def move(x, y):
    """In thousandths of the panel."""
    return [(EV_ABS, MT_X, x), (EV_ABS, MT_Y, y), (EV_SYN, 0, 0)]


def land(x, y):
    return [(EV_ABS, MT_ID, 1), (EV_KEY, BTN_TOUCH, 1), *move(x, y)]


def touch(vm, events):
    """In one write, so that a tap is short however slow the guest is."""
    records = b"".join(struct.pack("16xHHi", *event) for event in events)
    vm.run(f"echo {base64.b64encode(records).decode()} | base64 -d >/run/touch")


def picture_with(vm, settings, afterwards):
    vm.run(f"rampctl set {settings}")
    picture = screen(vm)
    vm.run(f"rampctl set {afterwards}")
    assert not is_like(picture, screen(vm))
    return picture


def is_like(one, other):
    return (abs(one - other) > 8).mean() < 0.002


def wait_for_picture(vm, picture, name):
    wait_for(lambda: is_like(screen(vm, name), picture), name, timeout=60)


def held_files(vm, pid):
    # One may be closed between the listing and the reading.
    return vm.run(f"readlink /proc/{pid}/fd/*", check=False).stdout


@pytest.fixture
def kiosk(vm):
    """A still cube, with input on and QEMU's own keyboard found."""
    vm.run(f"{PLAIN} model cube ramp 4-step input on input.pause 3600")
    wait_for(lambda: status(vm)["input"]["devices"], "the input devices", timeout=60)
    yield vm
    vm.run("rampctl set input off")


def test_a_hotplugged_touch_screen_turns_the_model_and_taps_to_the_next_ramp(kiosk):
    vm = kiosk
    vm.copy_in(BUILD / "tests/touchscreen", "/srv/touchscreen")
    devices = status(vm)["input"]["devices"]
    vm.run("""
        modprobe uinput; chmod +x /srv/touchscreen; mkfifo /run/touch
        systemd-run --unit touchscreen sh -c 'exec /srv/touchscreen <>/run/touch'
    """)
    wait_for(lambda: status(vm)["input"]["devices"] > devices, "the touch screen", timeout=60)

    # 80 pixels toward the viewer's right are a sixth of the shorter side, so 30 degrees each time.
    for rotate, end, yaw in (0, (625, 500), -30), (90, (500, 667), -60):
        vm.run(f"rampctl set rotate {rotate}")
        turned = picture_with(vm, "camera.yaw -30", "camera.yaw 0")
        touch(vm, land(500, 500) + move(*end))
        wait_for_picture(vm, turned, f"dragged-to{yaw}")
        touch(vm, LIFT)

    before = screen(vm)
    touch(vm, land(400, 400) + LIFT)
    wait_for(lambda: not is_like(screen(vm, "tapped"), before), "the next ramp", timeout=60)
    assert (is_background(screen(vm)) == is_background(before)).all()
    assert vm.run("rampctl get ramp").stdout.strip() == status(vm)["ramp"] != "4-step"

    touch(vm, land(500, 500) + move(600, 600))
    vm.run("systemctl stop touchscreen; rm /run/touch")
    wait_for(lambda: status(vm)["input"]["devices"] == devices, "the unplugging", timeout=60)
    assert not status(vm)["problems"]


def test_keys_reach_the_model_and_never_the_console(kiosk):
    def press(*names):
        for down in True, False:
            events = [{"type": "key", "data": {"down": down, "key": {"type": "qcode", "data": key}}}
                      for key in names]
            vm.monitor("input-send-event", events=events)

    vm = kiosk
    wait_for(lambda: all(node in held_files(vm, unit_property(vm, "MainPID")) for node in
                         vm.run("readlink -f /dev/input/by-path/*-kbd").stdout.split()), "a grab")
    vm.run("echo 1 >/proc/sys/kernel/sysrq")
    for chord in ("ctrl", "alt", "f2"), ("alt", "sysrq", "h"), ("spc",):
        press(*chord)
    wait_for(lambda: status(vm)["ramp"] != "4-step", "the next ramp", timeout=60)
    assert vm.run("cat /sys/class/tty/tty0/active").stdout == "tty1\n"
    assert "sysrq: HELP" not in vm.run("dmesg").stdout

    vm.run("rampctl set input off")
    assert "/dev/input" not in held_files(vm, unit_property(vm, "MainPID"))
    press("alt", "sysrq", "h")
    wait_for(lambda: "sysrq: HELP" in vm.run("dmesg").stdout, "the kernel to hear", timeout=60)


def test_missing_permission_shows_in_status(vm):
    vm.run("chmod g-rw /dev/input/event0; rampctl set input on")
    try:
        problem, = wait_for(lambda: status(vm)["problems"], "the problem", timeout=60)
        assert problem["code"] == "permission_denied" and "group input" in problem["message"]
    finally:
        vm.run("chmod g+rw /dev/input/event0; rampctl set input off")


def test_the_importer_holds_no_display_socket_or_input_device(kiosk):
    vm, daemon = kiosk, unit_property(kiosk, "MainPID")
    held = vm.run(f"""
        (cat /srv/model.obj; echo '# not yet in the cache') >/tmp/fresh.obj
        rampctl set model /tmp/fresh.obj >/dev/null &
        until child=$(cat /proc/{daemon}/task/*/children | tr -d ' ') &&
              grep -qs rampd-import /proc/$child/comm; do :; done
        kill -STOP $child; readlink /proc/$child/fd/*; kill -CONT $child
        wait $!
    """).stdout
    assert "/dev/null" in held
    for kind in "/dev/dri/", "/dev/input/", "socket:":
        assert kind in held_files(vm, daemon) and kind not in held


def test_the_sandbox_is_tight_and_still_draws_a_caption(vm):
    print(vm.run("systemd-analyze security --threshold=20 rampd").stdout.splitlines()[-1])
    assert unit_property(vm, "RestrictAddressFamilies").split() == ["AF_NETLINK", "AF_UNIX"]
    vm.run(f"{PLAIN} model cube caption Sandbox caption.color '#ff0000'")
    red = (abs(screen(vm, "caption") - np.array([255, 0, 0])) <= 8).all(axis=-1)
    assert red.sum() > 100 and not status(vm)["problems"]
    vm.run("rampctl add /srv/model.obj --name sandboxed; rampctl remove sandboxed")
