"""Users' files of one colour, and for each setting that names a file, how to see that colour."""

import shutil

import numpy as np
from PIL import Image

from harness import wait_until

RED, GREEN, BLUE, WHITE = "#ff0000", "#00ff00", "#0000ff", "#ffffff"
# A white cube, lit from the front. Each kind adds its own settings.
BASE = {"look": "plain", "model": "cube", "ramp": WHITE, "light": "0,0,1"}
BEHIND = {"model.visible": "off", "background": WHITE}
KINDS = {
    "model": (".ply", {}),
    "look.model": (".ply", {}),
    "ramp": (".ramp", {}),
    "ramp.materials": (".ramp", {}),
    "pulse": (".ramp", {"pulse.mode": "tint"}),
    "post.ramp": (".ramp", {}),
    "backdrop.ramp": (".ramp", {"backdrop": "gradient", **BEHIND}),
    "backdrop.image": (".png", {"backdrop": "image", **BEHIND}),
    "sky": (".png", {"backdrop": "sky", **BEHIND}),
    "surface.image": (".png", {"surface": "image"}),
    "surface.image2": (".png", {"surface": "blend", "surface.blend": "mix", "surface.mix": 1}),
    "logo": (".png", {"logo.position": "center"}),
    "look": (".look", {}),
}
SQUARE = """ply
format ascii 1.0
element vertex 4
property float x
property float y
property float z
property uchar red
property uchar green
property uchar blue
element face 1
property list uchar int vertex_indices
end_header
-1 -1 0 {0}
1 -1 0 {0}
1 1 0 {0}
-1 1 0 {0}
4 0 1 2 3
"""


def channels(color):
    return list(bytes.fromhex(color[1:]))


def write(path, color):
    """The extension gives the kind of file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.suffix == ".png":
        Image.new("RGB", (64, 32), color).save(path)
    else:
        path.write_text({".ply": SQUARE.format(" ".join(map(str, channels(color)))),
                         ".ramp": f"{color}\n", ".look": f"ramp = {color}\n",
                         ".playlist": f"duration = 1h\n[only]\nramp = {color}\n"}[path.suffix])
    return path


def copy_font(path):
    """It is unlike the default font."""
    return shutil.copy("/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf", path)


def file_for(key, folder, name="mine"):
    return folder / (name + KINDS[key][0])


def naming(key, file):
    """The settings that put the file's colour in the middle of the picture."""
    if key == "look":
        return {"look": file}
    return {**KINDS[key][1], key: f"*={file}" if key == "ramp.materials" else file}


def showing(key, file):
    """The same, whatever was set before."""
    if key == "look":
        return {"model": "cube", "look": file}
    # In one file, model would hide look.model.
    base = {name: BASE[name] for name in BASE if (key, name) != ("look.model", "model")}
    return {**base, **naming(key, file)}


def words(settings):
    return [word for pair in settings.items() for word in pair]


def lines(settings):
    return "".join(f"{key} = {value}\n" for key, value in settings.items())


def middle(daemon):
    """The colour there, with the last bits of dither and shading rounded off."""
    picture = daemon.picture()
    pixel = picture[picture.shape[0] // 2, picture.shape[1] // 2]
    return "#" + bytes(np.where(pixel > 247, 255, np.where(pixel < 8, 0, pixel)).tolist()).hex()


def wait_for(daemon, color):
    wait_until(lambda: middle(daemon) == color)


def problems(daemon):
    return "\n".join(problem["message"] for problem in daemon.status()["problems"])


def value_and_source(daemon, key):
    setting = daemon.ok("get", key)
    return setting["value"], setting["source"]


def play(daemon, folder, text):
    """Entries last an hour, so only commands step through them."""
    path = folder / "shop.playlist"
    path.write_text(f"duration = 1h\n{text}")
    return daemon.ok("playlist", path)
