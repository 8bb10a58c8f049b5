"""What the frames of the real rampd ask of each GPU."""

import re

import pytest

import boards
from boards import LEAN_JOB
from harness import ROOT, Daemon, wait_until

# A look that has one of these settings draws more than one pass.
POST_PROCESSING = re.compile(r"^\s*(post\.|\[post\])", re.MULTILINE)
LOOKS = sorted(path.stem for path in (ROOT / "assets/looks").glob("*.look")
               if not POST_PROCESSING.search(path.read_text()))
# Emulation is slow: the default model takes seconds to build, and `auto` would draw smaller.
TOURING = "--set", "model=cube", "--set", "render.scale=1"


def watch(daemon, driver, *command):
    """The log from a command until a few frames after its reply."""
    start = len(daemon.log())
    daemon.ok(*command)
    shown = daemon.status()["frames"]["shown"]
    wait_until(lambda: daemon.status()["frames"]["shown"] >= shown + 4)
    text = daemon.log()
    return boards.Log(driver, text[text.rfind("\n", 0, start) + 1:text.rfind("\n")])


def import_pictures(driver, folder):
    """Into the cache, by the host's build: an emulated daemon cannot start the importer."""
    daemon = Daemon(folder, "--set", f"gpu.profile={driver}", *TOURING, size=boards.SIZE)
    for look in LOOKS:
        daemon.ok("look", look)
    daemon.ok("reset")
    assert daemon.stop() == 0


def tour(driver, folder):
    import_pictures(driver, folder)
    daemon = Daemon(folder, "--set", "gpu.precision=auto", *TOURING, size=boards.SIZE,
                    program=boards.command(driver, "rampd"))
    try:
        seen = {"status": daemon.status()}
        for look in LOOKS:
            watch(daemon, driver, "set", "look", look, "spin", 20, "model.fade", 0,
                  "shadow.self", "off")
            seen[look, "steady"] = watch(daemon, driver, "status")
            seen[look, "switch"] = watch(daemon, driver, "ramp", "next")
        watch(daemon, driver, "set", "look", "toon", "shadow.self", "on")
        seen["shadow map"] = watch(daemon, driver, "status")
        seen["log"] = boards.Log(driver, daemon.log())
    finally:
        status = daemon.stop()
    assert status == 0, daemon.log()[-3000:]
    return seen


@pytest.fixture(scope="module")
def headless(on_each_driver):
    return on_each_driver(tour)


@pytest.fixture(scope="module", params=["plain", "toon"])
def rendered(request, on_each_driver):
    return on_each_driver(lambda driver, folder: boards.rampd(
        driver, folder, "--render", "/dev/null", "--size", boards.SIZE,
        "--set", f"look={request.param}", "--set", "shadow.self=off"))


def test_a_rendered_frame_is_one_lean_job(rendered, driver):
    frame = rendered(driver).frames()[-1]
    # Loading comes before it, and on panfrost an upload is a job of the texture's size.
    assert [job for job in frame.jobs if job.size == boards.SIZE] == [LEAN_JOB]
    assert [fault for fault in frame.shader_faults() if "AFBC write" not in fault] == []


@pytest.mark.parametrize("look", LOOKS)
def test_a_steady_frame_is_one_lean_job_and_compiles_nothing(headless, driver, look):
    log = headless(driver)[look, "steady"]
    # The log may begin in the middle of the first.
    frames = log.frames()[1:]
    assert frames and [fault for frame in frames for fault in frame.frame_faults()] == []
    assert log.shaders == []


@pytest.mark.parametrize("look", LOOKS)
def test_a_ramp_switch_adds_no_job_and_compiles_nothing(headless, driver, look):
    assert headless(driver)["log"].shaders, "the daemon's compiles must be visible"
    log = headless(driver)[look, "switch"]
    assert log.shaders == [] and log.complaints == []
    assert set(log.jobs) == {LEAN_JOB}


def test_a_shadow_map_is_one_more_job_that_loads_nothing(headless, driver):
    log = headless(driver)["shadow map"]
    side = 1024 if driver in ("vc4", "lima") else 2048
    depth_job = LEAN_JOB._replace(size=f"{side}x{side}", stores_depth=True)
    assert {tuple(frame.jobs) for frame in log.frames()[1:]} == {(depth_job, LEAN_JOB)}
    assert log.shaders == [] and log.complaints == []


def test_the_profile_is_detected(headless, driver):
    assert headless(driver)["status"]["gpu"]["profile"] == driver
