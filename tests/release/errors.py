"""Provokes every error code. Each function yields a cause, and the code that the build gave."""

import json
import os
import resource
import shutil
import signal
import socket
import struct
import subprocess
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from harness import BUILD, PATIENCE, ROOT, Daemon, run, wait_until

Codes = Iterator[tuple[str, str]]
GL_INVALID_OPERATION, GL_OUT_OF_MEMORY = 0x502, 0x505
FILES = {"broken.png": "no picture", "typo.look": "spinn = 1\n", "notes.txt": "text",
         "unclosed.look": "ramp = 'rgb\n", "long.playlist": "[a]\n" * 1001,
         "locked.ramp": "#ffffff\n"}
REQUESTS = [b'{"command":', b"get 'spin", b"get \xff", b"get \0", b"dance", b"set spin", b"list x",
            b"get spinn", b"set spin fast", b"set spin 9999", b"playlist next", b"ramp nothing",
            b"look nothing", b"set model nothing", b"set logo nothing", b"set clip nothing",
            b"set model @/gone.obj", b"remove nothing", b"playlist @/gone",
            b"set caption a caption.font @/gone.ttf", b"ramp @/locked.ramp", b"ramp @/loop.ramp",
            b"set logo @/broken.png", b"look @/typo.look", b"look @/unclosed.look",
            b"add @/notes.txt", b"playlist @/long.playlist"]


@contextmanager
def running(folder: Path, *arguments: object, **options: object) -> Iterator[Any]:
    daemon = Daemon(folder, "--set", "look=plain", "--set", "model=cube", *arguments, **options)
    try:
        yield daemon
    finally:
        daemon.stop()


def code_of(reply: Any) -> str:
    return str(reply.get("error", {}).get("code"))


def problem_of(daemon: Any) -> str:
    return " ".join(problem["code"] for problem in daemon.status()["problems"])


def by_requests(folder: Path) -> Codes:
    for name, text in FILES.items():
        (folder / name).write_text(text)
    (folder / "locked.ramp").chmod(0)
    (folder / "loop.ramp").symlink_to("loop.ramp")
    # Modes bind root too, once it lacks these two capabilities.
    as_user = ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] * (os.getuid() == 0)
    with running(folder, program=[*as_user, BUILD / "rampd"]) as daemon, daemon.connect() as client:
        for line in REQUESTS:
            client.socket.sendall(line.replace(b"@", bytes(folder)) + b"\n")
            yield repr(line)[2:-1], code_of(client.read())
        client.socket.sendall(b"a" * 1000000 + b"\n")
        yield "a line of 1 MB", code_of(client.read())
        daemon.ok("power", "off")
        yield "a screenshot of a dark screen", code_of(daemon.ask("screenshot"))


def by_a_crowd(folder: Path) -> Codes:
    with running(folder) as daemon, ExitStack() as clients:
        for _ in range(256):
            clients.enter_context(daemon.connect()).ask("subscribe")
        yield "a client past 256 subscribers", code_of(
            clients.enter_context(daemon.connect()).read())


def by_the_importer(folder: Path) -> Codes:
    (folder / "a.ramp").write_text("#ffffff\n")
    importer = folder / "rampd-import"
    importer.write_text("#!/bin/sh\nkill -KILL $$\n")
    importer.chmod(0o755)
    with running(folder, program=[shutil.copy(BUILD / "rampd", folder)]) as daemon:
        yield "an importer that dies", code_of(daemon.ask("ramp", folder / "a.ramp"))
        importer.write_text(f"#!/bin/sh\n: >'{folder}/began'\nexec /bin/sleep {PATIENCE}\n")
        with daemon.connect() as client:
            client.send("ramp", folder / "a.ramp")
            wait_until((folder / "began").exists)
            daemon.stop()
            yield "a stop during a load", code_of(client.read())


def by_crashes(folder: Path) -> Codes:
    with running(folder) as daemon:
        daemon.ok("set", "rotate", 90)
    for _ in range(3):
        with running(folder) as daemon:
            resource.prlimit(daemon.process.pid, resource.RLIMIT_CORE, (0, 0))
            daemon.process.send_signal(signal.SIGABRT)
            daemon.process.wait(PATIENCE)
    with running(folder) as daemon:
        yield "three crashes", problem_of(daemon)


def by_the_board(folder: Path) -> Codes:
    """faults.c is built here, as an earlier release's build does not have it."""
    subprocess.run(["cc", "-shared", "-fPIC", "-D_GNU_SOURCE", f"-I{ROOT}", "-o",
                    folder / "faults.so", Path(__file__).with_name("faults.c")], check=True)
    fault = folder / "fault"
    fault.write_bytes(bytes(4))
    environment = {"LD_PRELOAD": str(folder / "faults.so"), "RAMPD_GL_FAULT": str(fault),
                   "ASAN_OPTIONS": "verify_asan_link_order=0:detect_leaks=0"}
    with running(folder, "--set", "schedule=08:00-20:00", env=environment) as daemon:
        yield "a schedule in 1970", problem_of(daemon)
        for number in GL_INVALID_OPERATION, GL_OUT_OF_MEMORY:
            with fault.open("r+b") as shared:
                shared.write(struct.pack("I", number))
            yield f"GL error {number:#x}", code_of(daemon.ask("set", "logo", "dot"))


def by_rampctl(folder: Path) -> Codes:
    def ask() -> str:
        done = run("rampctl", "--socket", folder / "s", "--json", "--timeout", 0.1, "status")
        return code_of(json.loads(done.stdout))

    yield "no daemon", ask()
    with socket.socket(socket.AF_UNIX) as mute:
        mute.bind(str(folder / "s"))
        mute.listen()
        yield "a mute daemon", ask()


def provoke_errors(folder: Path) -> dict[str, str]:
    codes: dict[str, str] = {}
    for way in by_requests, by_a_crowd, by_the_importer, by_crashes, by_the_board, by_rampctl:
        (folder / way.__name__).mkdir()
        codes.update(way(folder / way.__name__))
    return codes
