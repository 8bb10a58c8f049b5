"""Starting, stopping, and what is kept in between."""

import socket
import subprocess

import pytest

from harness import BUILD, PATIENCE, empty_config, run, wait_until
from models import write_sphere


def writes(daemon):
    return daemon.status()["process"]["settings_writes"]


def test_settings_are_saved_on_exit(start):
    first = start()
    first.ok("ramp", "rgb")
    assert first.stop() == 0
    assert not first.socket_path.exists()
    assert start().status()["ramp"] == "rgb"


def test_many_changes_make_few_writes_and_survive_a_kill(start):
    first = start("--set", "look=plain", "--set", "model=cube")
    for i in range(60):
        first.ok("set", "camera.yaw", i)
    saved = first.state / "settings.ini"
    wait_until(lambda: saved.exists() and "camera.yaw = 59" in saved.read_text())
    assert writes(first) <= 1 + first.status()["uptime_seconds"]
    first.kill()
    second = start()
    assert second.ok("get", "camera.yaw")["value"] == 59
    assert second.status()["model"] != "cube", "the command line is never saved"


def test_an_edited_key_beats_its_saved_value(start, tmp_path):
    config = tmp_path / "rampd.conf"
    config.write_text("ramp = 3-step\nspin = 5\n")
    first = start()
    first.ok("set", "ramp", "rgb", "spin", 9)
    first.stop()
    config.write_text("ramp = stripes\nspin = 5\n")
    second = start()
    assert (second.status()["ramp"], second.ok("get", "spin")["value"]) == ("stripes", 9)


def test_render_reads_no_saved_settings(daemon, render):
    daemon.stop()

    def picture():
        assert run("rampd", "--render", render.output, "--size", "160x90", "--state-dir",
                   daemon.state, "--config", "/dev/null").returncode == 0
        return render.output.read_bytes()

    with_state = picture()
    (daemon.state / "settings.ini").unlink()
    assert picture() == with_state


def test_a_vanished_model_gives_a_stand_in_and_is_not_forgotten(start, tmp_path):
    ball = write_sphere(tmp_path / "ball.obj", 4)
    first = start()
    first.ok("set", "model", ball)
    first.stop()
    ball.rename(tmp_path / "away")
    second = start()
    second.ok("ramp", "rgb")
    assert second.status()["frames"]["triangles"] > 0
    assert "ball.obj" in second.status()["problems"][0]["message"]
    second.stop()
    (tmp_path / "away").rename(ball)
    status = start().status()
    assert (status["scene"]["triangles"], status["problems"]) == (48, [])


def test_a_failed_save_is_reported_and_the_picture_goes_on(start, tmp_path):
    (tmp_path / "state").write_text("a file where the folder should be")
    daemon = start()
    daemon.ok("set", "model", write_sphere(tmp_path / "ball.obj", 4))
    wait_until(lambda: daemon.status()["problems"])
    assert "not saved" in daemon.status()["problems"][0]["message"]


def test_a_second_daemon_leaves_the_first_alone(daemon):
    second = run("rampd", *daemon.command)
    assert second.returncode == 1 and str(daemon.socket_path) in second.stderr
    assert daemon.status()["process"]["pid"] == daemon.process.pid


def test_stopping_during_a_load_answers_the_client(daemon, tmp_path):
    with daemon.connect() as client:
        client.send("set", "model", write_sphere(tmp_path / "large.obj", 300, normals=False))
        wait_until(lambda: daemon.status()["scene"]["loading"] == 1)
        assert daemon.stop() == 0
        assert client.read()["error"]["code"] == "cancelled"


def test_systemd_is_told_when_it_is_ready(start, tmp_path):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(str(tmp_path / "notify"))
        manager.settimeout(PATIENCE)
        start(env={"NOTIFY_SOCKET": str(tmp_path / "notify")})
        messages = list(iter(lambda: manager.recv(4096), b"READY=1"))
    assert any(b"160x120" in message for message in messages)


def test_with_no_display_it_waits_and_never_goes_headless(tmp_path):
    options = ["--socket", tmp_path / "s"]
    missing = ["--config", empty_config(tmp_path), "--set", "display.card=/dev/dri/card99"]
    assert run("rampd", "--probe", *missing).returncode == 1
    with subprocess.Popen([BUILD / "rampd", *options, "--state-dir", tmp_path, *missing]) as daemon:
        try:
            wait_until(lambda: run("rampctl", *options, "ramp", "rgb").returncode == 0)
            assert "waiting" in run("rampctl", *options, "status").stdout
            assert "no_display" in run("rampctl", *options, "--json", "screenshot",
                                       tmp_path / "shot.png").stdout
        finally:
            daemon.terminate()
    assert daemon.returncode == 0


@pytest.mark.parametrize("arguments, hint", [
    (["--hedless", "1x1"], "--headless"), (["--headless"], "takes a value"),
    (["--headless", "0x5"], "1280x720"), (["--headless", "5"], "1280x720"),
    (["--size", "5x5"], "--render"), (["--render", "x", "--time", "-1"], "seconds"),
    (["--render", "x", "--set", "rmap=1"], "'ramp'"), (["--render", "x", "--set", "spin"], "="),
    (["--render", "x", "--set", "look=plian"], "'plain'"),
])
def test_wrong_usage_exits_with_2(arguments, hint, tmp_path):
    result = run("rampd", *arguments, cwd=tmp_path)
    assert result.returncode == 2 and hint in result.stderr


def test_a_failed_render_names_the_file_and_writes_nothing(render, tmp_path):
    result = render.attempt(model=tmp_path / "gone\x1b[2J.obj")
    assert result.returncode == 1 and "gone\\x1b[2J.obj" in result.stderr
    assert not render.output.exists()


def test_a_bad_configuration_names_its_line(render, tmp_path):
    (tmp_path / "rampd.conf").write_text("spin = 1\nbackgroud = #000000\n")
    result = render.attempt()
    assert result.returncode == 1
    assert all(part in result.stderr for part in ("rampd.conf", "2", "'background'"))


def test_the_daemon_links_no_decoder():
    libraries = subprocess.check_output(["ldd", BUILD / "rampd"], text=True)
    assert "libGLESv2" in libraries
    assert [name for name in ("assimp", "meshopt", "png", "jpeg", "webp", "freetype")
            if name in libraries] == []
