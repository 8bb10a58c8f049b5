"""The shipped looks, and features all at once."""

import itertools
import re

import numpy as np
import pytest

import formulas
from harness import ROOT
from studio import hex_color, patches

SIZE = "96x96"
LOOKS = ["toon", "plain", "classic", "two-tone", "gradient-map", "pulse", "uv", "grid", "stripes",
         "image", "intensity", "blend", "checker", "earth", "toon-earth", "sky", "fisheye",
         "sprites"]
# What cannot be stopped is slowed to an hour.
STILL = dict(spin=0, light_spin=0, sky_spin=0, ramp_fade=0, model_fade=0, pulse_period=3600,
             sprites_life=3600, sprites_drift="0,0", sprites_sway=0)
DRESSED = dict(model="knot", outline_width=2, outline_shade=0.5, highlight_size=12, rim_size=0.3,
               reflection=0.3, shadow=0.5, camera_pitch=20, camera_yaw=30, post_ramp="rgb",
               sprites=30, sprites_life=3600, sprites_drift="0,0", backdrop_ramp="rgb")


def differing(a, b):
    return (np.abs(a - b).max(axis=-1) > 6).mean()


@pytest.fixture(scope="module")
def pictures(studio):
    photo = studio.save("photo.png", patches(1, 12, 6))
    return dict(sky=studio.save("compass.png", formulas.compass_panorama(64)), backdrop_image=photo,
                sprites_image=photo, logo=photo)


@pytest.mark.parametrize("backdrop", ["gradient", "image", "sky", "fisheye"])
def test_rotate_turns_everything(render, pictures, backdrop):
    scene = dict(DRESSED, **pictures, backdrop=backdrop)
    turns = 1 + ["gradient", "image", "sky", "fisheye"].index(backdrop) % 3
    upright = render(**scene, size=(96, 144), overscan_left=10, overscan_top=20)
    turned = render(**scene, size=(144, 96) if turns % 2 else (96, 144), rotate=90 * turns,
                    overscan_left=10, overscan_top=20)
    assert differing(np.rot90(turned, turns), upright) < 0.02


@pytest.mark.parametrize("backdrop", ["image", "fisheye"])
def test_overscan_keeps_all_that_matters_within_its_margins(render, studio, pictures, backdrop):
    scene = dict(DRESSED, **pictures, backdrop=backdrop, backdrop_fit="fit", sprites=0)
    inset = studio.show(**scene, overscan_left=12, overscan_right=4, overscan_top=6,
                        overscan_bottom=26)
    small = render(**scene, size=(80, 64), background="#ff00ff", camera_projection="orthographic")
    assert differing(inset[6:-26, 12:-4], small) < 0.01


@pytest.mark.parametrize("backdrop", ["gradient", "image", "sky"])
def test_a_backdrop_runs_under_the_margins(studio, pictures, backdrop):
    scene = dict(pictures, logo="", backdrop=backdrop, model_visible="off")
    assert np.array_equal(studio.show(**scene, overscan_left=12, overscan_bottom=26),
                          studio.show(**scene))


def test_the_looks_are_the_promised_ones():
    assert {path.stem for path in (ROOT / "assets/looks").glob("*.look")} >= set(LOOKS)


def every_pair(count):
    """A walk in which each number follows every other, once (a de Bruijn sequence)."""
    for first in range(count):
        for second in range(first + 1, count):
            yield from (first, second)
    yield 0


def test_no_look_leaves_anything_to_the_next(studio):
    def apply(look):
        studio.change(look=look, **STILL)
        gpu = studio.status()["gpu"]
        return studio.picture(), (gpu["textures"], gpu["texture_bytes"])

    studio.show(model="cube", logo="", texture_size=64)
    firsts = {}
    for look in LOOKS:
        apply("plain")
        firsts[look] = apply(look)
    for a, b in itertools.combinations(LOOKS, 2):
        assert differing(firsts[a][0], firsts[b][0]) > 0.05, (a, b)
    walk = [LOOKS[i] for i in every_pair(len(LOOKS))]
    assert set(zip(walk, walk[1:])) >= set(itertools.permutations(LOOKS, 2))
    for before, look in zip([None, *walk], walk):
        picture, textures = apply(look)
        assert differing(picture, firsts[look][0]) < 0.002, (before, look)
        assert textures == firsts[look][1], (before, look)


def random_value(random, setting, files):
    """From what `help` says of the setting, so that a new one is covered too."""
    name, kind, values = setting["name"], setting["type"], setting["values"]
    if name in files:
        return random.choice(files[name])
    if kind == "color":
        return hex_color(random.integers(0, 256, 3))
    if kind == "vector":
        return tuple(random.normal(size=3))
    if kind in ("choice", "boolean"):
        return random.choice(re.split(r", or |, | or ", values))
    low, high = map(float, re.search(r"(-?[\d.]+) to (-?[\d.]+)", values).groups())
    numbers = [random.choice([low, high, *random.uniform(low, high, 2)]) for _ in range(2)]
    return {"pair": tuple(numbers), "integer": int(numbers[0]), "number": numbers[0]}[kind]


def test_random_settings_combine_and_leave_nothing_behind(studio):
    images = [studio.save(f"{channels}.png", patches(channels, 10, 5, channels).squeeze())
              for channels in (1, 2, 3, 4)]
    ramps = ["rgb", "5-level", "#000000", "linear #ff0000,#0000ff"]
    files = {"look.model": ["", "cube", "knot", studio.square], "ramp.row": ["auto"],
             "sprites": [0, 1, 40],
             "sky": [images[2], images[0], "stars"],
             **dict.fromkeys(["ramp", "backdrop.ramp", "sprites.ramp"], ramps),
             **dict.fromkeys(["pulse", "post.ramp", "ramp.metal", "ramp.glass", "ramp.bare"],
                             ["", *ramps]),
             **dict.fromkeys(["surface.image", "surface.image2", "backdrop.image", "sprites.image",
                              "earth.day", "earth.night", "earth.water", "earth.clouds"], images)}
    settings = [setting for setting in studio.ok("help", "settings")["settings"]
                if setting["scope"] == "look" or setting["name"] in (
                    "ramp.stage", "rotate", "model.sides", "gpu.profile")]

    def at_rest():
        picture = studio.show(model="cube", logo="", texture_size=64, camera_yaw=30)
        gpu = studio.status()["gpu"]
        return picture.tolist(), gpu["textures"], gpu["texture_bytes"]

    before = at_rest()
    random = np.random.default_rng(5)
    for turn in range(36):
        studio.change(**{setting["name"]: random_value(random, setting, files)
                         for setting in settings if random.random() < 0.4})
        assert studio.status()["problems"] == []
        if turn % 12 == 11:
            assert at_rest() == before, turn
    assert studio.gl_errors() == []
