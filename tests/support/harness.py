"""Runs the built programs as a user would."""

import base64
import io
import json
import os
import socket
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("RAMPD_BUILD_DIR", ROOT / "build/host"))
SHARED = ROOT.parent / "shared"
# Only a hang reaches this; no test measures speed.
PATIENCE = 120
# As on a Mali-400, so that a shader that needs more precision fails here.
FP16 = ["--set", "gpu.precision=fp16"]


def corpus(name):
    path = SHARED / "corpus" / name
    if not path.exists():
        pytest.skip("the corpus is absent")
    return path


def read_png(source):
    return np.asarray(Image.open(source).convert("RGB")).astype(int)


def run(program, *arguments, **options):
    return subprocess.run([BUILD / program, *map(str, arguments)], capture_output=True, text=True,
                          timeout=PATIENCE, **options)


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)


def empty_config(folder):
    """Named explicitly, so that this machine's /etc/rampd plays no part."""
    path = folder / "rampd.conf"
    if not path.exists():
        path.write_text("")
    return path


class Renderer:
    """rampd --render, on look=plain. In a setting's name, _ stands for a dot."""

    def __init__(self, folder):
        self.folder = folder
        self.output = folder / "frame.png"

    def attempt(self, size=(256, 256), time=0, look="plain", **settings):
        arguments = ["--render", self.output, "--size", "{}x{}".format(*size), "--time", time,
                     "--state-dir", self.folder / "state", "--config", empty_config(self.folder),
                     *FP16]
        for key, value in {"look": look, **settings}.items():
            arguments += ["--set", f"{key.replace('_', '.')}={value}"]
        return run("rampd", *arguments)

    def __call__(self, **settings):
        result = self.attempt(**settings)
        assert result.returncode == 0, result.stderr
        self.log = result.stderr
        return read_png(self.output)


class Client:
    def __init__(self, path):
        self.socket = socket.socket(socket.AF_UNIX)
        try:
            self.socket.connect(str(path))
        except OSError:
            self.socket.close()
            raise
        self.socket.settimeout(PATIENCE)
        self.lines = self.socket.makefile("rb")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.lines.close()
        self.socket.close()

    def send(self, *command):
        self.socket.sendall(json.dumps({"command": list(map(str, command))}).encode() + b"\n")

    def read(self):
        return json.loads(self.lines.readline())

    def ask(self, *command):
        self.send(*command)
        return self.read()


class Daemon:
    """Headless, unless `size` is None."""

    def __init__(self, folder, *arguments, size="160x120", env=None, program=(BUILD / "rampd",),
                 pass_fds=()):
        self.socket_path = folder / "s"
        self.state = folder / "state"
        self.log_path = folder / f"log-{time.monotonic_ns()}"
        self.command = [*(["--headless", size] if size else []), "--socket", self.socket_path,
                        "--state-dir", self.state, "--config", empty_config(folder), *FP16,
                        *arguments]
        with self.log_path.open("w") as log:
            self.process = subprocess.Popen([*program, *self.command], stderr=log,
                                            pass_fds=pass_fds, env={**os.environ, **(env or {})})
        try:
            wait_until(self._answers)
        except BaseException:
            self.process.kill()
            raise

    def _answers(self):
        assert self.process.poll() is None, self.log()
        try:
            return self.ask("status")["ok"]
        except (FileNotFoundError, ConnectionError):
            return False

    def log(self):
        return self.log_path.read_text()

    def connect(self):
        return Client(self.socket_path)

    def ask(self, *command):
        with self.connect() as client:
            return client.ask(*command)

    def ok(self, *command):
        reply = self.ask(*command)
        assert reply["ok"], reply
        return reply["result"]

    def refused(self, *command):
        reply = self.ask(*command)
        assert not reply["ok"], reply
        return reply["error"]

    def status(self):
        return self.ok("status")

    def picture(self):
        return read_png(io.BytesIO(base64.b64decode(self.ok("screenshot")["data"])))

    def rampctl(self, *arguments, **options):
        return run("rampctl", "--socket", self.socket_path, *arguments, **options)

    def stop(self):
        self.process.terminate()
        return self.process.wait(PATIENCE)

    def kill(self):
        self.process.kill()
        self.process.wait(PATIENCE)
