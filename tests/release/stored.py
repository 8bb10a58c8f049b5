"""What a release stores, and what a build reads from that and from a shop's own files."""

import json
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from PIL import Image

from gltf_writer import Gltf
from harness import Daemon, wait_until

# Stands for the shop's folder in all that is committed.
SHOP = "/srv/shop"
KINDS = "models", "ramps", "images", "looks"


def start(folder: Path) -> Any:
    return Daemon(folder, "--config", folder / "shop/rampd.conf", size="160x120")


def replace_in(path: Path, old: str, new: str) -> None:
    path.write_text(path.read_text().replace(old, new))


def unpack(release: Path, folder: Path) -> None:
    for name in "shop", "state":
        shutil.copytree(release / name, folder / name)
    replace_in(folder / "state/settings.ini", SHOP, str(folder / "shop"))


def write_obj(path: Path, color: str) -> Path:
    (path.parent / "parts").mkdir(parents=True, exist_ok=True)
    (path.parent / "parts/paint.mtl").write_text(f"newmtl Paint\nKd {color}\n")
    path.write_text("mtllib parts/paint.mtl\nusemtl Paint\n"
                    "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nf 1 2 3 4\n")
    return path


def write_glb(path: Path, *color: int) -> Path:
    gltf = Gltf()
    gltf.square({"pbrMetallicRoughness": {"baseColorFactor": [*color, 1]}})
    gltf.write(path)
    return path


def fill_library(daemon: Any, folder: Path) -> None:
    """Every kind of entry, in every layout of docs/library.md."""
    def add(*arguments: object) -> None:
        daemon.rampctl("add", *arguments).check_returncode()

    add(write_obj(folder / "robot.obj", "1 0 0"))
    add(write_glb(folder / "dice.gltf", 0, 1, 0), "--name", "Mein Würfel")
    add(write_glb(folder / "cube.glb", 0, 0, 1))
    Image.frombytes("RGB", (2, 1), bytes.fromhex("400080 80ff40")).save(folder / "strip.png")
    add(folder / "strip.png", *(folder / "shop/ramps" / name
                                for name in ("dusk.ramp", "moss.ggr", "brick.gpl", "ice.hex")))
    for name, color in ("badge.png", "#e02080"), ("photo.jpg", "#808080"):
        Image.new("RGB", (4, 4), color).save(folder / name)
        add(folder / name, "--as", "image")
    add(folder / "shop/looks/evening wear.look")

    library = folder / "state/library"
    write_glb(library / "models/Flat.GLB", 1, 1, 0)
    write_obj(library / "models/nested/a second choice.obj", "0 0 0")
    write_glb(library / "models/nested/scene.glb", 0, 1, 1)
    Image.new("RGB", (4, 4), "#2080e0").save(library / "images/poster.webp", lossless=True)
    (library / "ramps/.hidden.ramp").write_text("#000000\n")
    (library / "ramps/notes.txt").write_text("Not a ramp.\n")


def write_state(release: Path, folder: Path) -> None:
    """Two runs with an edit between them, so that settings.ini has all its sections."""
    shop = shutil.copytree(release / "shop", folder / "shop")
    with (shop / "rampd.conf").open("a") as config:
        config.write("\nbackground = #000000\n")
    daemon = start(folder)
    try:
        fill_library(daemon, folder)
        daemon.ok("set", "look", "plain", "ramp", "brick", "light", "0,0,1", "color", "#ff00ff",
                  "background", "#405060", "outline.width", 1.5, "surface.offset", "0.25,-1")
        daemon.ok("save", "mine")
        daemon.ok("set", "look", "mine", "ramp", "dusk", "model", shop / "models/tile.obj",
                  "caption", ' "Café" ; #1 \\', "caption.size", 5, "logo", "badge", "rotate", 180,
                  "ramp.materials", "Gold=metal; Eye*=ice", "model.triangles", 5000,
                  "earth.toon", "on", "sprites.drift", "0.5,2", "pulse", "")
    finally:
        daemon.stop()
    shutil.copy(release / "shop/rampd.conf", shop)
    start(folder).stop()
    replace_in(folder / "state/settings.ini", str(shop), SHOP)
    shutil.copytree(folder / "state", release / "state", ignore=shutil.ignore_patterns("cache"))


def read_library(daemon: Any) -> dict[str, list[str]]:
    wait_until(lambda: all("colors" in ramp or "problem" in ramp
                           for ramp in daemon.ok("list", "ramps")))
    return {kind: [entry["name"] for entry in daemon.ok("list", kind)
                   if entry["origin"] == "library" and "problem" not in entry] for kind in KINDS}


def read_values(daemon: Any, folder: Path, keys: list[str]) -> dict[str, str]:
    """Each value with its source. Defaults are left out, as a release may improve them."""
    settings = daemon.ok("get")
    values = {key: "default" if settings[key]["source"] == "default" else
              "{source}: {value!r}".format(**settings[key]).replace(str(folder / "shop"), SHOP)
              for key in keys}
    playlist = daemon.status()["playlist"]
    return {**values, "(entry)": "{entry} of {entries}: {name}".format(**playlist)
            if "entry" in playlist else "default"}


def take_tour(daemon: Any, folder: Path,
              keys: list[str]) -> Iterator[tuple[dict[str, Any], dict[str, str]]]:
    """Runs each step of tour.json, and yields it with the values that it changed."""
    before: dict[str, str] = {}
    for step in json.loads((folder / "shop/tour.json").read_text()):
        daemon.ok(*(word.replace(SHOP, str(folder / "shop")) for word in step["command"]))
        now = read_values(daemon, folder, keys)
        yield step, {key: now[key] for key in now if now[key] != before.get(key, "default")}
        before = now
