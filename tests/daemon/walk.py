"""A daemon beside a model of it: what the steps of a sequence act on, and the checks after them."""

import os
import shutil
import time
from pathlib import Path

import numpy as np
from PIL import Image

from board import BoardDaemon, fresh_picture
from harness import PATIENCE
from precedence import DEFAULTS, LOOK_DEFAULTS, Precedence
from user_files import KINDS, UserFiles, ini_text

SETTLE_SECONDS = float(os.environ.get("RAMPD_SETTLE_SECONDS", PATIENCE / 4))


def eventually(check):
    """Repeats a check until it passes, as a changed file or screen takes a while to show."""
    deadline = time.monotonic() + SETTLE_SECONDS
    while time.monotonic() < deadline:
        try:
            return check()
        except AssertionError:
            time.sleep(0.01)
    return check()


def as_text(value):
    return value if isinstance(value, str) else f"{value:g}"


def pairs(values):
    return [word for pair in values.items() for word in pair]


class Walk:
    def __init__(self, folder, random):
        self.folder, self.random = folder, random
        self.history = []
        self.files = UserFiles(folder / "files", random)
        self.config_path = folder / "rampd.conf"
        config = {**self.files.choose_some(["look", "model", "logo"], 3),
                  **self.files.choose("background")}
        self.config_path.write_text(ini_text(config))
        # No file, as a bad one there stops the daemon at start.
        self.command_line = self.files.choose_some(["logo.size", "camera.yaw", "background"], 1)
        self.rules = Precedence(config, self.command_line)
        self.board = {"mode": (160, 120, 60), "plugged": random.random() < 0.8, "renderer": ""}
        self.reload_failed = False
        # Whether the playlist may have skipped an entry, or still have an older list.
        self.playlist_is_disturbed = False
        self.note("configuration", config, "command line", self.command_line, "board", self.board)

    def note(self, *words):
        self.history.append(" ".join(map(str, words)).replace(f"{self.files.root}/", ""))

    def start(self):
        arguments = (word for key, value in self.command_line.items()
                     for word in ("--set", f"{key}={value}"))
        self.daemon = BoardDaemon(self.folder, *arguments, **self.board)

    def command(self, *words, may_fail=False):
        """The result, or None after a failure, which only naming a bad file excuses."""
        self.note(*words)
        reply = self.daemon.ask(*words)
        if not reply["ok"]:
            self.note("    refused:", reply["error"]["code"])
            assert may_fail, f"it names no bad file, but: {reply['error']['message']}"
        return reply.get("result")

    def follow_playlist(self, status):
        self.note("    entry", status["name"], self.files.entries[status["name"]])
        self.rules.play(self.files.entries[status["name"]])

    def values(self):
        """The settings in force. While the look is bad, those that it would give are left out."""
        look = self.rules.value("look")
        return {key: self.rules.value(key, self.files.looks.get(look)) for key in DEFAULTS
                if look not in self.files.bad or key not in LOOK_DEFAULTS
                or self.rules.layer_of(key)}

    def bad_in_force(self):
        return {key: value for key, value in self.values().items()
                if key in KINDS and value in self.files.bad}

    def is_lit(self):
        return self.board["plugged"] and self.rules.value("power") != "off"

    def _check_get(self, keys):
        got, values = self.daemon.ok("get"), self.values()
        for key in keys:
            assert as_text(got[key]["value"]) == values[key], f"get {key} gives {got[key]}"
            sources = [self.rules.source(key)] if self.rules.source(key) else ["look", "default"]
            assert got[key]["source"] in sources, f"get {key} gives {got[key]}"

    def check_settings(self):
        keys = self.values()
        self._check_get([key for key in keys if self.rules.layer_of(key)])
        eventually(lambda: self._check_get(keys))

    def _check_problems(self):
        """Each bad file on show is named, and nothing else is."""
        bad = self.bad_in_force()
        problems = self.daemon.status()["problems"]
        messages = [problem["message"] for problem in problems]
        for key, value in bad.items():
            if key != "backdrop.image" or self.values().get("backdrop") == "image":
                assert any(Path(value).name in message for message in messages), \
                    f"status does not name {value}: {messages}"
        # A bad look keeps its last values, which may name any bad file.
        excuses = [Path(name).name for name in (self.files.bad if "look" in bad else bad.values())]
        excuses += [self.rules.value("playlist")] if self.rules.value("playlist") else []
        excuses += [str(self.config_path)] if self.reload_failed else []
        for problem in problems:
            assert (any(excuse in problem["message"] for excuse in excuses)
                    or problem["code"] == "no_display" and not self.board["plugged"]), \
                f"status still has {problem}"

    def _fresh_picture(self):
        """From a daemon that shares the user's files, but no state and no cache."""
        folder = self.folder / "fresh"
        shutil.rmtree(folder, ignore_errors=True)
        if (self.daemon.state / "library").exists():
            shutil.copytree(self.daemon.state / "library", folder / "state/library")
        settings = {key: self.rules.value(key) for key in ["look", *DEFAULTS]
                    if self.rules.layer_of(key) and key not in ("playlist", "power")}
        return fresh_picture(folder, settings, **self.board)

    def _check_picture(self, expected):
        assert self.daemon.is_at_rest()
        picture = self.daemon.board.picture()
        assert picture is not None, "the screen is dark"
        if not np.array_equal(picture, expected):
            for name, pixels in ("shown", picture), ("fresh", expected):
                Image.fromarray(pixels.astype(np.uint8)).save(self.folder / f"{name}.png")
            raise AssertionError(f"shown.png is not fresh.png, in {self.folder}")

    def _check_lit(self):
        assert (self.daemon.board.picture() is not None) == self.is_lit()

    def check_screen(self):
        """Returns whether the picture could be compared with a fresh daemon's."""
        self.note("check the screen")
        eventually(self._check_lit)
        eventually(self._check_problems)
        if not self.is_lit() or self.bad_in_force():
            return False
        expected = self._fresh_picture()
        eventually(lambda: self._check_picture(expected))
        return True
