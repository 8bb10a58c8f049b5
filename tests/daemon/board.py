"""The whole daemon on the fake board of tests/fake-drm/live, which has one card and one screen."""

import json
import socket

import numpy as np
from PIL import Image

from harness import BUILD, PATIENCE, Daemon, wait_until

VC4 = "VC4 V3D 2.1"


class Board:
    def __init__(self, connection):
        self.connection = connection
        self.connection.settimeout(PATIENCE)
        self.replies = connection.makefile("rb")

    def close(self):
        self.replies.close()
        self.connection.close()

    def send(self, **request):
        self.connection.sendall(json.dumps(request).encode() + b"\n")

    def read(self):
        line = self.replies.readline()
        assert line, "the daemon has died"
        state = json.loads(line)
        assert not state["rejected"], state["rejection"]
        return state

    def ask(self, **request):
        """Takes `plugged`, `card_present`, `mode`, `renderer` and `lose_context`.

        A mode is (width, height, hertz), and plugs in a screen that has only that one. A renderer
        is the GL_RENDERER of the next context.
        """
        self.send(**request)
        return self.read()

    def picture(self):
        """What the screen scans out now; None while it is dark or has the console."""
        state = self.ask(pixels=True)
        screen = Image.new("RGB", state["size"])
        for plane in state["planes"]:
            width, height = plane["size"]
            # KMS takes alpha as premultiplied.
            layout = "RGBa" if plane["has_alpha"] else "RGBX"
            buffer = Image.frombytes(layout, (width, height), self.replies.read(width * height * 4),
                                     "raw", layout, 0, -1)
            x, y, width, height = plane["source"]
            shown = buffer.crop((x, y, x + width, y + height))
            shown = shown.resize(plane["target"][2:], Image.BILINEAR).convert("RGBA")
            screen.paste(shown, plane["target"][:2], shown if plane["has_alpha"] else None)
        return np.asarray(screen).astype(int) if state["lit"] and state["planes"] else None


class BoardDaemon(Daemon):
    """`board` is a request that the board takes before the daemon starts."""

    def __init__(self, folder, *arguments, **board):
        ours, theirs = socket.socketpair()
        self.board = Board(ours)
        self.board.send(boot=True, **board)
        with theirs:
            super().__init__(folder, *arguments, size=None, program=[BUILD / "rampd-fake-drm"],
                             env={"RAMPD_FAKE_BOARD": str(theirs.fileno())},
                             pass_fds=[theirs.fileno()])
        self.board.read()

    def wait_for_display(self, state):
        wait_until(lambda: self.status()["display"]["state"] == state)

    def is_at_rest(self):
        scene = self.status()["scene"]
        return not scene["loading"] and not scene["moving"]

    def stop(self):
        """Returns the board's last state, after checking that the exit was clean."""
        assert super().stop() == 0, self.log()
        state = self.board.read()
        self.board.close()
        assert not any(state["alive"].values()), state["alive"]
        return state


def fresh_picture(folder, settings, **board):
    """What a daemon that has just started with these settings puts on the screen."""
    folder.mkdir(exist_ok=True)
    arguments = (word for key, value in settings.items() for word in ("--set", f"{key}={value}"))
    daemon = BoardDaemon(folder, *arguments, **board)
    try:
        wait_until(lambda: daemon.is_at_rest() and daemon.board.picture() is not None)
        assert daemon.status()["problems"] == []
        # It is answered after a frame, so none from before the rest is left on the screen.
        daemon.ok("power", "on")
        return daemon.board.picture()
    finally:
        daemon.stop()
