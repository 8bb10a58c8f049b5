"""Storage that stops answering: a FUSE file system whose server is stopped. rampd's time limits
are seconds long, so the cases that wait for one run side by side."""

import os
import select
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import numpy as np
import pytest

from harness import BUILD, ROOT, Daemon, wait_until
from mounts import mounted
from swatches import (BASE, BLUE, GREEN, RED, WHITE, copy_font, lines, middle, problems,
                      value_and_source, wait_for, write)

FILES = {"logo": "a.png", "model": "a.ply", "ramp": "a.ramp", "look": "a.look",
         "playlist": "a.playlist", "caption.font": "a.ttf"}
SCENE = {**BASE, "logo.position": "center", "caption": "Sale", "caption.size": 15}


class Storage:
    """Holds a green file of each kind, and a font."""

    def __init__(self, mount, folder):
        self.mount, self.folder, self.daemons = mount, folder, []

    def __getitem__(self, key):
        return self.mount.point / FILES[key]

    def hang(self):
        self.mount.holder.send_signal(signal.SIGSTOP)
        os.waitid(os.P_PID, self.mount.holder.pid, os.WSTOPPED)

    def resume(self):
        self.mount.holder.send_signal(signal.SIGCONT)

    def start(self, name, settings):
        folder = self.folder / name
        folder.mkdir(exist_ok=True)
        (folder / "rampd.conf").write_text(lines(settings))
        # A thread that is stuck at exit still holds its memory.
        daemon = Daemon(folder, program=(*self.mount.enter, BUILD / "rampd"),
                        env={"ASAN_OPTIONS": "detect_leaks=0"})
        self.daemons.append(daemon)
        return daemon


def write_each(folder, color):
    paths = {key: write(folder / name, color) for key, name in FILES.items() if "font" not in key}
    return {**paths, "caption.font": copy_font(folder / FILES["caption.font"])}


@pytest.fixture
def storage(tmp_path):
    write_each(tmp_path / "served", GREEN)
    with mounted(tmp_path / "share", sys.executable, ROOT / "tests/support/fuse_mirror.py",
                 tmp_path / "served") as mount:
        storage = Storage(mount, tmp_path)
        yield storage
        storage.resume()
        statuses = [daemon.stop() for daemon in storage.daemons]
    for daemon in storage.daemons:
        print(daemon.log())
    assert not any(statuses)


@pytest.fixture
def begin():
    """Sends a command on a connection of its own, which it returns."""
    def send(daemon, *command):
        client = clients.enter_context(daemon.connect())
        client.send(*command)
        # Clients are served in turn, so the command has been taken once this is answered.
        daemon.status()
        return client

    with ExitStack() as clients:
        yield send


def is_answered(client):
    return bool(select.select([client.socket], [], [], 0)[0])


def code(client):
    return client.read().get("error", {}).get("code")


def test_stand_ins_show_first_and_the_files_once_storage_answers(storage):
    def start(key):
        # A look sets the ramp only where the configuration does not.
        scene = {name: SCENE[name] for name in SCENE if (key, name) != ("look", "ramp")}
        return storage.start(key, {**scene, key: storage[key]})

    default_font = storage.start("plain", SCENE).picture()
    storage.hang()
    with ThreadPoolExecutor(len(FILES)) as threads:
        daemons = dict(zip(FILES, threads.map(start, FILES)))
    for key, daemon in daemons.items():
        wait_until(lambda: daemon.status()["frames"]["shown"])
        assert middle(daemon) != GREEN, key
    assert np.array_equal(daemons["caption.font"].picture(), default_font)
    for key, daemon in daemons.items():
        wait_until(lambda: FILES[key] in problems(daemon))
    storage.resume()
    for key, daemon in daemons.items():
        if key == "caption.font":
            wait_until(lambda: not np.array_equal(daemon.picture(), default_font))
        else:
            wait_for(daemon, GREEN)
        wait_until(lambda: not problems(daemon))


def test_commands_that_name_it_time_out_and_others_go_on(storage, begin, tmp_path):
    daemon = storage.start("naming", SCENE)
    showing = storage.start("showing", {**SCENE, "logo": storage["logo"]})
    reloading = storage.start("reloading", SCENE)
    (tmp_path / "reloading/rampd.conf").write_text(lines({**SCENE, "model": storage["model"]}))
    before = daemon.ok("get")
    storage.hang()
    # The look comes first, as a later one would cancel the choice of a ramp.
    waiting = {key: begin(daemon, "set", key, storage[key])
               for key in sorted(FILES, key=lambda key: key != "look")}
    waiting["add"] = begin(daemon, "add", storage["model"])
    waiting["reload"] = begin(reloading, "reload")
    refit = begin(showing, "set", "logo.size", 30, "gpu.profile", "vc4")

    materials = f"*={write(tmp_path / 'local.ramp', BLUE)}"
    daemon.ok("set", "ramp.materials", materials)
    assert middle(daemon) == BLUE
    assert not any(map(is_answered, waiting.values()))
    assert {key: code(client) for key, client in waiting.items()} == dict.fromkeys(waiting,
                                                                                   "timeout")
    assert refit.read()["ok"] and middle(showing) == GREEN

    storage.resume()
    daemon.ok("reset", "ramp.materials")
    assert (daemon.ok("get"), middle(daemon)) == (before, WHITE)
    daemon.ok("set", "model", storage["model"])
    assert middle(daemon) == GREEN


@pytest.mark.parametrize("key", FILES)
def test_a_newer_choice_cancels_an_older_load(storage, begin, tmp_path, key):
    local = write_each(tmp_path / "local", RED)[key]
    daemon = storage.start("shop", SCENE)
    storage.hang()
    older = begin(daemon, "set", key, storage[key])
    daemon.ok("set", key, local)
    assert code(older) == "cancelled"
    storage.resume()
    wait_until(lambda: daemon.status()["scene"]["loading"] == 0)
    assert value_and_source(daemon, key) == (str(local), "socket")
    assert middle(daemon) == (WHITE if key == "caption.font" else RED)


def test_many_stuck_loads_leave_room_for_a_sound_one(storage, begin, tmp_path):
    daemon = storage.start("shop", SCENE)
    storage.hang()
    stuck = [begin(daemon, "set", "model", storage.mount.point / f"{i}.ply") for i in range(12)]
    daemon.ok("set", "model", write(tmp_path / "local.ply", RED))
    assert [code(client) for client in stuck] == ["cancelled"] * 12
    assert middle(daemon) == RED


@pytest.mark.parametrize("key", ["model", "look", "playlist", "add"])
def test_a_stop_saves_the_settings_and_does_not_wait(storage, begin, key):
    daemon = storage.start("shop", {**SCENE, "logo": storage["logo"]})
    storage.hang()
    stuck = begin(daemon, *(("add", storage["model"]) if key == "add" else
                            ("set", key, storage[key])))
    daemon.ok("set", "clip.speed", 7)
    assert daemon.stop() == 0
    assert code(stuck) == "cancelled"
    assert value_and_source(storage.start("shop", SCENE), "clip.speed") == (7, "saved")
