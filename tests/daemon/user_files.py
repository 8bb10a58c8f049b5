"""A user's files, each of which can be written afresh, broken, deleted or swapped with its folder.

The name of each is unlike any other's, so that a message can be searched for it.
"""

import io
import itertools
import math
import shutil
from pathlib import Path

from PIL import Image

from precedence import LOOK_DEFAULTS

# A symbolic link to a folder, and a folder that is replaced whole. No file lies beside either, as
# watching that file would show the swap by chance.
LINK, FOLDER = "shows/current", "stock/season"
PATHS = {
    "model": ["statue.obj", f"{LINK}/vase.obj", f"{FOLDER}/toy.obj"],
    "image": ["badge.png", f"{LINK}/poster.png", f"{FOLDER}/banner.png"],
    "ramp": ["warm.ramp", f"{LINK}/cool.ramp"],
    "look": ["daytime.look", f"{FOLDER}/festive.look"],
    "playlist": ["window.playlist"],
}
LIBRARY = {"model": "own-figure", "image": "own-picture", "ramp": "own-shades", "look": "own-style"}
# Nothing here moves, so that two daemons' pictures can be compared.
BUILT_IN = {"model": ["cube", "sphere"], "image": [], "ramp": ["rgb", "#402020,#f0e0c0"],
            "look": ["plain"]}
KINDS = {"model": "model", "logo": "image", "backdrop.image": "image", "ramp": "ramp",
         "look": "look"}
PLAIN_VALUES = {
    "background": ["#102030", "#805010", "#207040"], "camera.yaw": ["15", "40", "77"],
    "outline.width": ["0", "2"], "ramp.fade": ["0", "0.1"], "model.fade": ["0", "0.1"],
    "antialias": ["off", "on"], "logo.size": ["25", "40"], "caption": ["", "Open", "Sale today"],
    "rotate": ["0", "90", "180"], "gpu.profile": ["auto", "vc4", "lima"],
    "texture.size": ["auto", "64"],
}
ENTRY_KEYS = ["model", "logo", "look", "ramp", "background", "camera.yaw", "caption"]
GARBAGE = b"\x01\x02 this is no kind of file\n"


def ini_text(values):
    return "".join(f'{key} = "{value}"\n' for key, value in values.items())


class UserFiles:
    def __init__(self, root, random):
        self.root, self.random = root, random
        self.serial = itertools.count(1)
        self.paths = {kind: [str(root / name) for name in names] for kind, names in PATHS.items()}
        self.kinds = {path: kind for kind, paths in self.paths.items() for path in paths}
        # The paths and library names that cannot be loaded now.
        self.bad = set(LIBRARY.values())
        # The values of each look, and of each entry that any version of the playlist has had.
        self.looks = {"plain": {}}
        self.entries = {}
        self.entry_names = []
        root.mkdir()
        for path in self.kinds:
            if Path(path).parent == root:
                self.write(path)
        for folder in LINK, FOLDER:
            self.swap(folder)

    def choose(self, key):
        """Settings that give `key` a random value, and let it show."""
        if key not in KINDS:
            return {key: self.random.choice(PLAIN_VALUES[key])}
        kind = KINDS[key]
        names = [*self.paths[kind] * 2, *BUILT_IN[kind], *[""] * (key == "logo")]
        # Now and then it is named although the library lacks it.
        if LIBRARY[kind] not in self.bad or self.random.random() < 0.2:
            names += [LIBRARY[kind]] * 3
        shown = {"backdrop": "image"} if key == "backdrop.image" else {}
        return {key: self.random.choice(names), **shown}

    def choose_some(self, keys, count):
        """A look comes first, where it drops none of the others."""
        chosen = sorted(self.random.sample(keys, count), key=lambda key: key != "look")
        return {key: value for each in chosen for key, value in self.choose(each).items()}

    def names_bad(self, values):
        """Whether these settings name a bad file, themselves or through their look."""
        look = self.looks.get(values.get("look"), {})
        return not self.bad.isdisjoint([*values.values(), *look.values()])

    def _color(self):
        return [self.random.randrange(64, 256) for _ in range(3)]

    def _material(self):
        return "newmtl paint\nKd {:.2f} {:.2f} {:.2f}\n".format(*(c / 255 for c in self._color()))

    def _model(self, path):
        """Two pyramids, base to base."""
        sides, height = self.random.randrange(3, 8), self.random.uniform(0.5, 1.5)
        lines = ["mtllib paint.mtl", "usemtl paint", f"v 0 {height:.3f} 0", "v 0 -1 0"]
        for i in range(sides):
            turn = 2 * math.pi * i / sides
            lines.append(f"v {math.sin(turn):.3f} 0 {math.cos(turn):.3f}")
        for i in range(sides):
            here, following = 3 + i, 3 + (i + 1) % sides
            lines += [f"f 1 {here} {following}", f"f 2 {following} {here}"]
        return "\n".join([*lines, ""]).encode()

    def _image(self, path):
        image = Image.new("RGB", (96, 96), tuple(self._color()))
        image.paste(tuple(self._color()), (0, 0, 41, 59))
        data = io.BytesIO()
        image.save(data, "png")
        return data.getvalue()

    def _ramp(self, path):
        return "".join("{} #{:02x}{:02x}{:02x}\n".format(at, *self._color())
                       for at in (0, 0.6)).encode()

    def _look(self, path):
        keys = [key for key in LOOK_DEFAULTS if key != "backdrop"]
        self.looks[path] = self.choose_some(keys, 3)
        return ini_text(self.looks[path]).encode()

    def _playlist(self, path):
        """Two entries name no file, so that there is always another to step to."""
        version = next(self.serial)
        entries = {f"a{version}": self.choose_some(["camera.yaw", "background"], 2),
                   f"b{version}": self.choose_some(ENTRY_KEYS, 3),
                   f"c{version}": self.choose_some(["camera.yaw", "caption"], 1),
                   f"d{version}": self.choose_some(ENTRY_KEYS, 2)}
        self.entries.update(entries)
        self.entry_names = list(entries)
        sections = (f"[{name}]\n{ini_text(values)}" for name, values in entries.items())
        return "".join(["duration = 1h\n", *sections]).encode()

    def _new_version(self, path):
        self.bad.discard(path)
        return getattr(self, f"_{self.kinds[path]}")(path)

    @staticmethod
    def _put(path, data, by_rename):
        target = Path(f"{path}.new" if by_rename else path)
        target.write_bytes(data)
        if by_rename:
            target.rename(path)

    def write(self, path, by_rename=False):
        if self.kinds[path] == "model" and not Path(path).with_name("paint.mtl").exists():
            self.repaint(path)
        self._put(path, self._new_version(path), by_rename)

    def repaint(self, model, by_rename=False):
        """Changes only a file that the model refers to."""
        self._put(Path(model).with_name("paint.mtl"), self._material().encode(), by_rename)

    def damage(self, path, by_rename):
        self.bad.add(path)
        self._put(path, GARBAGE, by_rename)

    def delete(self, path):
        self.bad.add(path)
        Path(path).unlink(missing_ok=True)

    def swap(self, name):
        """Puts a folder with a new version of each file in the old one's place."""
        place = self.root / name
        new = place.with_name(f"version-{next(self.serial)}")
        new.mkdir(parents=True)
        (new / "paint.mtl").write_text(self._material())
        for path in self.kinds:
            if Path(path).parent == place:
                (new / Path(path).name).write_bytes(self._new_version(path))
        if name == LINK:
            link = place.with_name("link")
            link.symlink_to(new.name)
            link.rename(place)
            return
        old = place.with_name(f"version-{next(self.serial)}")
        if place.exists():
            place.rename(old)
        new.rename(place)
        if self.random.random() < 0.5:
            shutil.rmtree(old, ignore_errors=True)
