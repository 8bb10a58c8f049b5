"""The whole daemon, judged by what the fake screen scans out."""

import numpy as np
import pytest
from PIL import Image

from board import VC4, fresh_picture
from harness import wait_until
from models import write_sphere

# A white disc on magenta.
STILL = "look=plain", "model=sphere", "ramp=#ffffff", "background=#ff00ff"
MAGENTA, WHITE, GREEN = (255, 0, 255), (255, 255, 255), (0, 255, 0)


def corner(daemon):
    picture = daemon.board.picture()
    return None if picture is None else tuple(picture[0, 0])


def lit_picture(daemon):
    wait_until(lambda: daemon.board.picture() is not None)
    return daemon.board.picture()


def box_of(picture, color):
    """The left, top, width and height of what has this colour."""
    rows, columns = np.nonzero((picture == color).all(axis=2))
    return columns.min(), rows.min(), np.ptp(columns) + 1, np.ptp(rows) + 1


def problem_codes(daemon):
    return [problem["code"] for problem in daemon.status()["problems"]]


def green_logo(folder):
    Image.new("RGB", (64, 64), GREEN).save(folder / "logo.png")
    return folder / "logo.png"


def test_the_first_modeset_carries_the_right_picture(boot, tmp_path):
    daemon = boot(*STILL, f"logo={green_logo(tmp_path)}")
    picture = lit_picture(daemon)
    assert picture.shape == (120, 160, 3)
    assert (tuple(picture[0, 0]), tuple(picture[60, 80])) == (MAGENTA, WHITE)
    left, top, _, _ = box_of(picture, GREEN)
    assert left > 120 and top < 10
    assert (picture == daemon.picture()).all()
    assert daemon.board.ask()["modesets"] <= 1
    display = daemon.status()["display"]
    assert (display["backend"], display["connector"]) == ("kms-atomic", "HDMI-A-1")


@pytest.mark.parametrize("spin", [0, 30])
def test_a_reply_waits_for_the_flip(boot, spin):
    # A flip is pending for so long that an early reply would find the old picture.
    daemon = boot(*STILL, f"spin={spin}", mode=(160, 120, 8))
    for level in range(10, 60, 10):
        daemon.ok("set", "background", f"#{level:02x}0000")
        assert corner(daemon) == (level, 0, 0)


def test_another_screen_gets_a_caption_and_a_logo_of_its_size(boot, tmp_path):
    settings = {"look": "plain", "model": "sphere", "logo": green_logo(tmp_path), "logo.size": 25,
                "caption": "Open", "caption.size": 15, "caption.color": "#ff0000"}
    daemon = boot(*(f"{key}={value}" for key, value in settings.items()))
    small = lit_picture(daemon)
    daemon.board.ask(plugged=False)
    daemon.wait_for_display("waiting")
    daemon.board.ask(mode=(320, 240, 60))
    expected = fresh_picture(tmp_path / "fresh", settings, mode=(320, 240, 60))
    wait_until(lambda: np.array_equal(daemon.board.picture(), expected))
    assert (box_of(small, GREEN)[2:], box_of(expected, GREEN)[2:]) == ((30, 30), (60, 60))
    widths = [box_of(picture, (255, 0, 0))[2] for picture in (small, expected)]
    assert widths[1] == pytest.approx(2 * widths[0], abs=6)


def test_a_smaller_scale_is_the_planes_work(boot):
    daemon = boot(*STILL)
    whole = box_of(lit_picture(daemon), WHITE)
    daemon.ok("set", "render.scale", 0.5)
    (plane,) = daemon.board.ask()["planes"]
    assert (plane["source"], plane["target"]) == ([0, 0, 80, 60], [0, 0, 160, 120])
    assert box_of(daemon.board.picture(), WHITE) == pytest.approx(whole, abs=4)


def test_changes_made_with_the_power_off_show_when_it_returns(boot):
    daemon = boot(*STILL)
    lit_picture(daemon)
    daemon.ok("power", "off")
    daemon.wait_for_display("off")
    dark = daemon.board.ask()
    assert not dark["lit"]
    daemon.ok("set", "background", "#00ff00")
    assert daemon.board.ask() == dark
    daemon.ok("power", "on")
    assert corner(daemon) == GREEN


def test_a_lost_context_is_filled_again_without_the_files(boot, tmp_path):
    model, logo = write_sphere(tmp_path / "ball.obj", 4), green_logo(tmp_path)
    daemon = boot("look=plain", f"model={model}", f"logo={logo}", "caption=Open", "antialias=on")
    before = lit_picture(daemon)
    model.unlink()
    logo.unlink()
    daemon.board.ask(lose_context=True, renderer="llvmpipe, again")
    daemon.ok("set", "camera.yaw", 40)
    wait_until(lambda: daemon.status()["gpu"].get("renderer") == "llvmpipe, again")
    daemon.wait_for_display("lit")
    daemon.ok("set", "camera.yaw", 0)
    assert np.array_equal(daemon.board.picture(), before)


def test_a_card_that_comes_late_is_lit(boot):
    daemon = boot(*STILL, card_present=False, renderer=VC4)
    assert problem_codes(daemon) == ["no_display"]
    daemon.ok("set", "background", "#00ff00")
    daemon.board.ask(card_present=True)
    assert tuple(lit_picture(daemon)[0, 0]) == GREEN
    assert (daemon.status()["gpu"]["profile"], problem_codes(daemon)) == ("vc4", [])


def test_a_playlist_stands_still_while_unplugged(boot, tmp_path):
    path = tmp_path / "shop.playlist"
    path.write_text("duration = 0.1\n[a]\nbackground = #00ff00\n[b]\nbackground = #ffffff\n")
    daemon = boot(*STILL, f"playlist={path}")
    wait_until(lambda: corner(daemon) == GREEN)
    daemon.board.ask(plugged=False)
    daemon.wait_for_display("waiting")
    wait_until(lambda: daemon.status()["playlist"]["next_loaded"])
    paused = daemon.status()
    assert paused["playlist"]["state"] == "paused"

    def has_stood_for_long():
        status = daemon.status()
        assert status["playlist"] == paused["playlist"]
        return status["uptime_seconds"] >= paused["uptime_seconds"] + 2

    wait_until(has_stood_for_long)
    daemon.board.ask(plugged=True)
    for color in WHITE, GREEN:
        wait_until(lambda: corner(daemon) == color)


@pytest.mark.parametrize("last", [["set", "spin", 30], ["power", "off"]])
def test_an_exit_gives_the_console_back_and_leaks_nothing(boot, last):
    daemon = boot(*STILL)
    lit_picture(daemon)
    running = daemon.board.ask()
    assert not running["shows_console"] and not running["echoes"]
    assert running["alive"]["framebuffers"] and running["alive"]["gpu_objects"]
    daemon.ok(*last)
    left = daemon.stop()
    assert left["lit"] and left["shows_console"] and left["echoes"]
    assert set(left["alive"].values()) == {0}


@pytest.mark.parametrize("renderer", ["", VC4])
def test_a_missing_model_blocks_nothing_after_a_boot_with_no_screen(boot, tmp_path, renderer):
    model = tmp_path / "statue.obj"
    (tmp_path / "rampd.conf").write_text(f"look = plain\nmodel = {model}\n")
    daemon = boot(plugged=False, renderer=renderer)
    daemon.board.ask(plugged=True)
    daemon.wait_for_display("lit")
    daemon.ok("set", "background", "#00ff00")
    assert corner(daemon) == GREEN
    for command in (["ramp", "next"], ["set", "rotate", 90], ["set", "gpu.profile", "lima"],
                    ["set", "caption", "Open"], ["look", "plain"], ["reset"], ["power", "off"],
                    ["power", "on"]):
        daemon.ok(*command)
    (problem,) = daemon.status()["problems"]
    assert str(model) in problem["message"]
    write_sphere(model, 4)
    expected = fresh_picture(tmp_path / "fresh", {"look": "plain", "model": model},
                             renderer=renderer)
    wait_until(lambda: np.array_equal(daemon.board.picture(), expected))
    assert problem_codes(daemon) == []
