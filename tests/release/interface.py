"""Uses a build as other programs do, and describes what they can rely on. Each part of PARTS takes
an empty folder. In a command, @ stands for that folder."""

import os
import re
import shlex
import socket
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from prometheus_client.parser import text_string_to_metric_families

from errors import provoke_errors, running
from gltf_writer import Gltf
from harness import run, wait_until
from stored import KINDS, write_obj

JSON_TYPES = {dict: "object", list: "array", str: "string", bool: "boolean", int: "integer",
              float: "number", type(None): "null"}
FILES = {"a.ramp": "#000000,#ffffff\n", "a.playlist": "duration = 1h\n[one]\n[two]\nspin = 1\n",
         "bad.playlist": "duration = 1h\n[one]\nmodel = ./gone.obj\n[two]\n"}
# Each run of rampd also gets a configuration, a socket and a state folder of its own.
COMMAND_LINES = {
    "rampd": ["--help", "-h", "--version", "--nonsense", "--size 8x8", "--headless 0x0",
              "--render @/a.png --size 16x16 --time 1.5 --set look=plain --set=model=cube",
              "--render @/a.png --set spinn=1", "--render @/a.png --set model=@/gone.obj",
              "--render @/a.png --config @/gone.conf", "--render @/a.png --size 8x8 --socket @/t"
              " --state-dir @/other --config @/rampd.conf",
              "--sheet @/b.png --size 320x240 --set look=plain --set model=cube",
              "--bench --size 16x16 --set look=plain --set model=cube", "--shaders",
              "--check --headless 16x16", "--check --headless 16x16 --set model=@/gone.obj",
              "--probe --set display.card=@/no-card"],
    "rampctl": ["--help", "-h", "--version", "--nonsense", "dance", "set spin", "ramp nothing",
                "help settings", "--json get spin", "status --prometheus", "--timeout 100 status",
                "set light -1,0,1", "set -- caption --json", "screenshot @/c.png",
                "add @/a.ramp --name other --as ramp", "--socket @/nobody status",
                "--socket @/nobody status --prometheus"],
    "rampd-import": ["--help", "-h", "--version", "-V", "--nonsense", "@/gone.obj",
                     "--anywhere --crease 30 --max-size 64 --cache-dir @/baked @/a.obj",
                     "--sources @/a.obj", "--ramp --row 1 @/c.png"],
}
REQUESTS = ["subscribe", "ramp", "ramp rgb", "ramp next", "ramp prev", "look", "look plain", "get",
            "get spin", "set spin 0.5 light 1,2,3 earth.toon on", "reset spin", "add @/a.ramp",
            "ramp a", "add @/a.ramp --name a --as ramp", "save mine", "remove mine",
            "remove ramp a", "upload a.ramp", "add a.ramp", "set model @/a.glb", "list clips",
            "list ramps", "list models", "list images", "list looks", "screenshot", "help",
            "help set", "help settings", "playlist", "playlist @/a.playlist", "playlist next",
            "playlist prev", "set schedule 10:00-11:00", "power", "power off", "power on", "status",
            "playlist stop", "power auto", "reset schedule", "reload", "reset", "dance"]


def members(value: object, path: str = "") -> Iterator[str]:
    """Such as '.result[].name: string'. In a map of settings, KEY stands for each name."""
    yield f"{path or '.'}: {JSON_TYPES[type(value)]}"
    if isinstance(value, list):
        for item in value:
            yield from members(item, f"{path}[]")
    if isinstance(value, dict):
        for name, item in value.items():
            is_setting = isinstance(item, dict) and item.get("key") == name
            yield from members(item, f"{path}.{'KEY' if is_setting else name}")


def split(command: str, folder: Path) -> list[str]:
    return [word.replace("@", str(folder)) for word in shlex.split(command)]


def write_files(folder: Path) -> None:
    for name, text in FILES.items():
        (folder / name).write_text(text)
    write_obj(folder / "a.obj", "1 1 1")
    gltf = Gltf()
    gltf.square({})
    sampler = {"input": gltf.accessor([0, 1], min=[0], max=[1]),
               "output": gltf.accessor([[0, 0, 0], [1, 0, 0]])}
    gltf.add("animations", {"name": "Slide", "samplers": [sampler], "channels": [
        {"sampler": 0, "target": {"node": 0, "path": "translation"}}]})
    gltf.write(folder / "a.glb")


def run_programs(folder: Path) -> dict[str, Any]:
    write_files(folder)
    own = {"rampd": "--config @/rampd.conf --socket @/none --state-dir @/other",
           "rampctl": "--socket @/s", "rampd-import": ""}
    with running(folder):
        return {program: {
            "flags": sorted(set(re.findall(r"(?<=[ \[])--[a-z][a-z-]*|(?<= )-[A-Za-z]\b",
                                           run(program, "--help").stdout))),
            "exit statuses": {line: run(program, *split(f"{own[program]} {line}", folder),
                                        cwd=folder).returncode for line in lines},
        } for program, lines in COMMAND_LINES.items()}


def read_reply(client: Any) -> Any:
    while "event" in (line := client.read()):
        continue
    return line


def hear_replies(folder: Path) -> dict[str, Any]:
    write_files(folder)
    (folder / "state/library/ramps").mkdir(parents=True)
    (folder / "state/library/ramps/broken.ramp").write_text("no ramp\n")
    replies = {}
    with running(folder) as daemon, daemon.connect() as client, (folder / "a.ramp").open() as file:
        wait_until(lambda: "problem" in daemon.ok("list", "ramps")[-1])
        for request in REQUESTS:
            line = shlex.join(split(request, folder)).encode() + b"\n"
            socket.send_fds(client.socket, [line], [file.fileno()] * request.startswith("upload"))
            replies[request] = read_reply(client)
        client.socket.sendall(b'{"id":7,"command":["set","light",[1,0,1],"earth.toon",true]}\n')
        replies["JSON with an id"] = read_reply(client)
        daemon.ok("playlist", folder / "bad.playlist")
        replies["status with a problem"] = {"problems": daemon.status()["problems"]}
    return {request: sorted(set(members(reply))) for request, reply in replies.items()}


def hear_events(folder: Path) -> dict[str, Any]:
    write_files(folder)
    events: dict[str, set[str]] = {}

    def hear_until(wanted: str) -> None:
        while wanted not in events:
            event = client.read()
            name = event["event"] + (f" from {event['source']}" if "code" in event else "")
            events.setdefault(name, set()).update(members(event))

    with running(folder) as daemon, daemon.connect() as client:
        client.ask("subscribe")
        for request in ("ramp @/a.ramp", "power off", "power on", "playlist @/bad.playlist",
                        "playlist stop", "reload"):
            daemon.ok(*split(request, folder))
        hear_until("reload")
        (folder / "rampd.conf").write_text("spinn = 1\n")
        daemon.refused("reload")
        hear_until("error from config")
        (folder / "a.ramp").write_text("no ramp\n")
        hear_until("error from load")
        os.rename(daemon.state, folder / "moved")
        daemon.state.write_text("no folder")
        daemon.ok("set", "rotate", 90)
        hear_until("error from save")
    return {name: sorted(events[name]) for name in sorted(events)}


def scrape_metrics(folder: Path) -> dict[str, Any]:
    write_files(folder)
    with running(folder) as daemon:
        daemon.ok("playlist", folder / "a.playlist")
        text = daemon.rampctl("status", "--prometheus").stdout
    parse: Callable[[str], Iterator[Any]] = text_string_to_metric_families
    # The labels of rampd_info hold names. Those of the others tell series apart.
    return {family.samples[0].name: {"type": family.type, "labels": sorted({
        label if family.name == "rampd_info" else f"{label}={value}"
        for sample in family.samples for label, value in sample.labels.items()})}
        for family in parse(text)}


def ask_names(folder: Path) -> dict[str, Any]:
    def describe(setting: dict[str, str]) -> str:
        value = daemon.ok("get", setting["name"])["value"]
        in_json = JSON_TYPES[type(value)].replace("integer", "number")
        return f"{setting['scope']} {setting['type']}, in JSON {in_json}"

    with running(folder) as daemon:
        return {"commands": [command["name"] for command in daemon.ok("help")["commands"]],
                **{kind: [entry["name"] for entry in daemon.ok("list", kind)] for kind in KINDS},
                "settings": {each["name"]: describe(each)
                             for each in daemon.ok("help", "settings")["settings"]}}


def list_limits(folder: Path) -> dict[str, list[str]]:
    """For each setting that has them, every choice or both ends of the range."""
    def limits(kind: str, values: str) -> list[str]:
        if kind in ("choice", "boolean"):
            return re.split(", | or ", values)
        ends = re.search(r"(\S+) to (\S+)", values)
        return ["auto"] * values.startswith("auto") + [
            f"{end},{end}" if kind == "pair" else end for end in (ends.groups() if ends else ())]

    with running(folder) as daemon:
        return {each["name"]: found for each in daemon.ok("help", "settings")["settings"]
                if (found := limits(each["type"], each["values"]))}


PARTS: dict[str, Callable[[Path], dict[str, Any]]] = {
    "programs": run_programs, "replies": hear_replies, "events": hear_events,
    "metrics": scrape_metrics, "names": ask_names, "errors": provoke_errors}
