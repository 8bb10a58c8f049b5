"""The quality of drawn lines: how smooth, how exact and how steady they are."""

import numpy as np
import pytest

import formulas
from gltf_writer import Gltf
from harness import corpus

SIZE = "320x240"
# A white model on white, so that a pixel's darkness is its share of ink.
PAPER = dict(background="#ffffff", ramp="#ffffff", color="#ffffff", outline_color="#000000",
             gpu_profile="vc4", camera_zoom=0.8)
MODELS = {"lucky-cat": None, "Spot": "obj/spot/spot_triangulated.obj", "Fox": "gltf/Fox/Fox.glb",
          "GlamVelvetSofa": "gltf/GlamVelvetSofa/GlamVelvetSofa.glb",
          "slotted_disk": "stl/threejs/slotted_disk.stl"}
PROJECTIONS = ["perspective", "orthographic"]
RED = {"pbrMetallicRoughness": {"baseColorFactor": [1, 0, 0, 1]}}


def ink(studio, **settings):
    return 1 - studio.show(**{**PAPER, **settings})[..., 0] / 255


def body(studio, **settings):
    return ink(studio, **{**settings, "color": "#000000"}) > 0.5


def ball(rings):
    """Points and triangles."""
    down, around = np.mgrid[0:np.pi:(rings + 1) * 1j, 0:2 * np.pi:(2 * rings + 1) * 1j]
    points = np.stack([np.sin(down) * np.sin(around), np.cos(down), np.sin(down) * np.cos(around)],
                      axis=-1).reshape(-1, 3)
    grid = np.arange(len(points)).reshape(down.shape)
    a, b, c, d = grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]
    return points.round(6), np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)


def write(studio, name, *meshes):
    gltf = Gltf()
    for material, points, triangles in meshes:
        gltf.show(material, triangles, {"POSITION": points})
    return gltf.write(studio.folder / f"{name}.glb")


def band(distance, inner, outer):
    """The share of each pixel that is between two distances."""
    return np.clip(np.minimum(distance - inner, outer - distance) + 0.5, 0, 1)


@pytest.mark.parametrize("name", MODELS)
def test_the_edge_error_is_small(render, name):
    scene = dict(look="toon", model=corpus(MODELS[name]) if MODELS[name] else name, antialias="off",
                 shadow_self="off")
    picture = render(**scene, size=(960, 720), outline_width=3, gpu_profile="vc4")
    large = render(**scene, size=(3840, 2880), outline_width=12, gpu_profile="v3d")
    exact = large.reshape(720, 4, 960, 4, 3).mean(axis=(1, 3))
    grey = exact.mean(axis=-1)
    edges = np.abs(np.diff(grey, axis=0))[:, :-1] + np.abs(np.diff(grey, axis=1))[:-1] > 60
    error = np.sqrt(np.mean((picture - exact)[:-1, :-1][edges] ** 2))
    print(f"edge error of {name}: {error:.1f}")
    assert edges.sum() > 2000 and error <= 18


@pytest.mark.parametrize("projection", PROJECTIONS)
@pytest.mark.parametrize("width, profile", [(2, "vc4"), (3.5, "vc4"), (9, "vc4"), (3.5, "lima")])
def test_a_balls_line_is_a_ring(studio, projection, width, profile):
    scene = dict(model=write(studio, "ball", ({}, *ball(64))), camera_projection=projection,
                 camera_yaw=17, gpu_profile=profile)
    radius = np.sqrt(body(studio, **scene).sum() / np.pi)
    ring = band(np.hypot(*formulas.centred((240, 320))) - radius, -0.3, width)
    error = np.abs(ink(studio, **scene, outline_width=width) - ring)
    assert error.max() < 0.4 and error[ring > 0].mean() < 0.05


@pytest.mark.parametrize("projection", PROJECTIONS)
def test_a_sheets_border_has_round_corners(studio, projection):
    scene = dict(model=studio.square, camera_projection=projection)
    drawn = ink(studio, **scene, outline_width=8)
    # One side's line is 8.3 wide, with its middle 3.85 outside the sheet.
    x, y = formulas.centred(drawn.shape)
    half = np.average(x[120, 160:], weights=drawn[120, 160:]) - 3.85
    assert 2 * half == pytest.approx(body(studio, **scene)[120].sum(), abs=1)
    beyond = np.abs([x, y]) - half
    distance = np.hypot(*beyond.clip(0)) + beyond.max(axis=0).clip(None, 0)
    assert np.abs(drawn - band(distance, -0.3, 8))[distance > 0.5].max() < 0.4


@pytest.mark.parametrize("projection", PROJECTIONS)
@pytest.mark.parametrize("inner", [0, 0.125, 0.5, 1])
def test_a_crease_has_its_share_of_the_width(studio, projection, inner):
    drawn = ink(studio, model="cube", camera_yaw=45, camera_projection=projection, outline_width=4,
                outline_inner=inner)[120]
    assert drawn[140:180].sum() == pytest.approx(4 * inner, abs=0.1)
    assert drawn[140:160].sum() == pytest.approx(2 * inner, abs=0.1)


@pytest.mark.parametrize("mode, factor", [("screenCoordinates", 0.025), ("worldCoordinates", 0.07)])
def test_mtoon_has_its_own_width_and_colour(studio, mode, factor):
    gltf = Gltf()
    gltf.sphere({"extensions": {"VRMC_materials_mtoon": {
        "outlineWidthMode": mode, "outlineWidthFactor": factor, "outlineColorFactor": [0, 0, 1],
        "shadeColorFactor": [1, 1, 1]}}})
    scene = dict(model=gltf.write(studio.folder / f"{mode}.glb"), ramp_mtoon="on")
    radius = np.sqrt(body(studio, **scene).sum() / np.pi)
    width = factor * (240 if mode == "screenCoordinates" else radius)
    picture = studio.show(**PAPER, **scene, outline_width=1)
    ring = band(np.hypot(*formulas.centred((240, 320))) - radius, -0.3, width)
    assert np.abs(1 - picture[..., 0] / 255 - ring).max() < 0.4 and (picture[..., 2] == 255).all()


def test_a_relative_width_follows_the_shorter_side(studio):
    relative = ink(studio, outline_width=18, outline_relative="on")
    assert relative.any() and np.abs(relative - ink(studio, outline_width=4)).max() < 0.01


@pytest.mark.parametrize("rings, noise", [(8, 0), (48, 0), (48, 0.012)])
def test_a_ball_has_no_stroke_inside(studio, rings, noise):
    points, triangles = ball(rings)
    places, place_of = np.unique(points + 0.0, axis=0, return_inverse=True)
    heights = np.random.default_rng(1).normal(1, noise, len(places))[place_of.ravel()]
    model = write(studio, f"ball{rings}-{noise}", ({}, points * heights[:, None], triangles))
    for yaw, pitch in (0, 0), (31, 20), (100, -70):
        scene = dict(model=model, camera_yaw=yaw, camera_pitch=pitch)
        inside = formulas.shrunk(body(studio, **scene), 3)
        drawn = ink(studio, **scene, outline_width=3, outline_inner=1)
        assert drawn.sum() > 1000 and drawn[inside].sum() <= (10 if noise else 0)


def test_a_wide_line_leaves_a_close_patch_whole(render):
    """The cat's ginger patch lies a thousandth of its height over white fur."""
    cat = dict(model="lucky-cat", size=(1280, 720), camera_yaw=28, camera_pitch=12, ramp="#ffffff")
    bare, inked = render(**cat), render(**cat, outline_width=12, outline_color="#000000")
    ginger = formulas.shrunk((bare[..., 0] > 220) & (bare[..., 2] < 90), 2)
    assert ginger.sum() > 5000 and (inked[ginger][:, 2] > 200).mean() < 1 / 2000


@pytest.mark.parametrize("model", ["knot", "lucky-cat"])
def test_lines_do_not_flicker(studio, model):
    """A pixel flickers if it is inked, or bare, in one frame and in neither of those beside it."""
    frames = np.array([ink(studio, model=model, camera_pitch=12, outline_width=2, outline_inner=0.5,
                           camera_yaw=20 + 0.3 * step) for step in range(24)])
    before, now, after = frames[:-2], frames[1:-1], frames[2:]
    flickers = np.maximum(now - np.maximum(before, after), np.minimum(before, after) - now) > 0.5
    print(f"{flickers.sum()} of {now.sum():.0f} inked pixels flicker")
    assert now.sum() > 20000 and flickers.sum() < now.sum() / 1000


@pytest.mark.parametrize("kind", ["skinned", "morphed"])
def test_a_posed_model_has_the_lines_of_its_shape(studio, kind):
    """The clip pulls a ball's poles to one side."""
    points, triangles = ball(16)
    share = points[:, 1:2] ** 2
    gltf = Gltf()
    primitive = gltf.show({}, triangles, {"POSITION": points})
    if kind == "morphed":
        primitive["targets"] = [{"POSITION": gltf.accessor(share * [1.5, 0, 0])}]
        target, values = {"node": 0, "path": "weights"}, [1, 1]
    else:
        primitive["attributes"].update(
            JOINTS_0=gltf.accessor([[0, 1, 0, 0]] * len(points), "uint8"),
            WEIGHTS_0=gltf.accessor(np.hstack([1 - share, share, 0 * share, 0 * share])))
        joints = [gltf.add("nodes", {}), gltf.add("nodes", {})]
        gltf.json["scenes"][0]["nodes"] += joints
        gltf.json["nodes"][0]["skin"] = gltf.add("skins", {"joints": joints})
        target, values = {"node": joints[1], "path": "translation"}, [[1.5, 0, 0]] * 2
    sampler = {"input": gltf.accessor([0, 1], min=[0], max=[1]), "output": gltf.accessor(values)}
    gltf.add("animations", {"samplers": [sampler], "channels": [{"sampler": 0, "target": target}]})
    scene = dict(model=gltf.write(studio.folder / f"{kind}.glb"), clip_speed=0, camera_yaw=25,
                 camera_projection="perspective")
    shape = body(studio, **scene)
    distance, drawn = formulas.distance_to(shape), ink(studio, **scene, outline_width=4)
    assert not shape[120, formulas.bounds(shape)[2] - 5], "it is bent"
    assert drawn[(distance > 0) & (distance < 3.5)].min() > 0.75 and not drawn[distance > 6].any()


@pytest.mark.parametrize("kind", ["doubled", "own-shell", "room", "jumbled"])
def test_a_line_never_covers_a_model(studio, kind):
    points, triangles = ball(16)
    inward = triangles[:, ::-1]
    is_turned = np.random.default_rng(1).random((len(triangles), 1)) < 0.5
    model = write(studio, kind, *{
        "doubled": [(RED, points, np.vstack([triangles, inward]))],
        "own-shell": [(RED, points, triangles), ({}, points * 1.05, inward)],
        "room": [(RED, points, triangles), ({}, points * 2, inward)],
        "jumbled": [({**RED, "doubleSided": True}, points, np.where(is_turned, inward, triangles))],
    }[kind])
    scene = dict(model=model, camera_yaw=20, camera_pitch=15)
    red = (studio.show(**PAPER, **scene) == (255, 0, 0)).all(axis=-1)
    drawn = ink(studio, **scene, outline_width=3, outline_inner=1)
    assert red.sum() > 3000 and not drawn[formulas.shrunk(red, 2)].any()
    distance = formulas.distance_to(body(studio, **scene))
    assert drawn[(distance > 0) & (distance < 2.5)].min() > 0.75


def test_with_no_outline_a_silhouette_is_smoothed_in_its_own_colour(studio):
    scene = {**PAPER, "model": write(studio, "red", (RED, *ball(64)))}
    errors = {}
    for antialias in "off", "auto":
        picture = studio.show(**scene, antialias=antialias)
        assert (picture[..., 0] == 255).all()
        coverage = 1 - picture[..., 1] / 255
        radius = np.sqrt(coverage.sum() / np.pi)
        disc = np.clip(radius + 0.5 - np.hypot(*formulas.centred(coverage.shape)), 0, 1)
        errors[antialias] = np.sqrt(((coverage - disc) ** 2).sum() / (2 * np.pi * radius))
    print(errors)
    assert errors["auto"] < 0.5 * errors["off"]
