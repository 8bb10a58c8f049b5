#!/usr/bin/python3
"""Draws the manual's pictures: gallery.py RAMPD FOLDER."""

import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

LOOKS = Path(__file__).resolve().parents[2] / "assets" / "looks"
# What a Pi 3 draws, pixel for pixel: nothing is drawn larger and shrunk.
BOARD = "gpu.profile=vc4"
# Lines and sprites are sized in pixels, and so are scaled for a third of 1920x1080.
THIRD_SIZE = "outline.relative=on", "sprites.size=10"
# In the middle of the default turn's pass across the front.
SECONDS = "0.6"


def draw(rampd: str, mode: str, size: str, *settings: str) -> Image.Image:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "frame.png"
        options = [word for setting in (BOARD, *settings) for word in ("--set", setting)]
        subprocess.run([rampd, "--config", "/dev/null", "--state-dir", folder, mode, str(path),
                        "--size", size, "--time", SECONDS, *options], check=True)
        with Image.open(path) as frame:
            picture: Image.Image = frame.convert("RGB")
            return picture


def save_small(picture: Image.Image, path: Path) -> None:
    picture.save(path, quality=85, subsampling=0, optimize=True)


def main(rampd: str, folder: Path) -> None:
    (folder / "looks").mkdir(parents=True, exist_ok=True)
    draw(rampd, "--render", "1920x1080").save(folder / "toon.png", optimize=True)
    save_small(draw(rampd, "--sheet", "1280x720"), folder / "ramps.jpg")
    save_small(draw(rampd, "--render", "960x540", "caption=Open every day", "outline.relative=on"),
               folder / "caption.jpg")
    for look in sorted(LOOKS.glob("*.look")):
        save_small(draw(rampd, "--render", "640x360", f"look={look.stem}", *THIRD_SIZE),
                   folder / "looks" / f"{look.stem}.jpg")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
