"""The model's shade on itself: folds, and the shadow map."""

import numpy as np
import pytest

import formulas
from formulas import bounds, covered, shrunk
from gltf_writer import Gltf
from harness import corpus

FLAT = dict(camera_projection="orthographic", background="#ff00ff", size=(400, 400))
SHADE, LIT = (64, 32, 128), (255, 255, 255)
TWO_STEPS = "#402080,#ffffff"
DAYLIGHT = [(0x98, 0x90, 0xc0), (0xb0, 0xa4, 0xd0), (0xe4, 0xbc, 0xbc), (0xff, 0xfa, 0xf0)]
MASK = {"alphaMode": "MASK", "doubleSided": True}


def write_awning(path, material=lambda gltf: {}, turn=0):
    """A square of a third of the size, half a unit before the middle of a wall."""
    gltf = Gltf()
    gltf.square({})
    gltf.square(material(gltf), {"scale": [1 / 3] * 3, "translation": [0, 0, 0.5],
                                 "rotation": [0, 0, np.sin(turn / 2), np.cos(turn / 2)]})
    return gltf.write(path)


def wall_coordinates(picture):
    s, t = formulas.coordinates(picture.shape[:2], bounds(covered(picture)))
    return 2 * s - 1, 2 * t - 1


def in_square(x, y):
    return np.maximum(abs(x), abs(y)) < 1 / 3


@pytest.mark.parametrize("light", [(-1, 1, 1), (0.5, 0, 1), (0, -1, 2)])
def test_a_shadow_falls_where_the_light_puts_it_in_the_ramps_own_colour(render, tmp_path, light):
    picture = render(model=write_awning(tmp_path / "a.glb"), ramp=TWO_STEPS, shadow_self="on",
                     light="{},{},{}".format(*light), **FLAT)
    x, y = wall_coordinates(picture)
    shaded = in_square(x + 0.5 * light[0] / light[2], y + 0.5 * light[1] / light[2])
    shaded &= ~in_square(x, y)
    assert shrunk(shaded).any()
    assert (abs(picture[shrunk(shaded)] - SHADE) <= 1).all()
    assert (picture[shrunk(covered(picture) & ~shaded)] == LIT).all()


def test_light_passes_through_the_holes_of_a_mask(render, tmp_path):
    def half_clear(gltf):
        texture = gltf.texture([[(255, 255, 255, 0), (255, 255, 255, 255)]], magFilter=9728)
        return {**MASK, "pbrMetallicRoughness": {"baseColorTexture": texture}}

    picture = render(model=write_awning(tmp_path / "a.glb", half_clear), ramp=TWO_STEPS,
                     shadow_self="on", light="0,3,2", **FLAT)
    x, y = wall_coordinates(picture)
    under = in_square(x, y + 0.75) & covered(picture)
    assert (picture[shrunk(under & (x < 0))] == LIT).all()
    assert (abs(picture[shrunk(under & (x > 0))] - SHADE) <= 1).all()


@pytest.mark.parametrize("rings", [6, 48])
@pytest.mark.parametrize("precision", ["fp16", "fp32"])
def test_a_convex_model_has_no_acne(render, tmp_path, rings, precision):
    gltf = Gltf()
    gltf.sphere({}, rings)
    for model in gltf.write(tmp_path / "ball.glb"), "cube":
        for light in "-1,1,1", "1,0.1,0.2":
            settings = dict(model=model, ramp="daylight", ramp_stage="pixel", light=light,
                            camera_yaw=30, camera_pitch=20, gpu_precision=precision, **FLAT)
            without = render(**settings)
            # fp16 rounds the two shaders differently, which shows in the soft edges of the bands.
            in_a_band = np.any([shrunk(abs(without - color).max(axis=-1) <= 1)
                                for color in DAYLIGHT], axis=0)
            assert in_a_band.sum() > 0.8 * covered(without).sum()
            assert abs(render(shadow_self="on", **settings) - without)[in_a_band].max() <= 8


def test_a_shadows_edge_is_straight_and_does_not_crawl(render, tmp_path):
    """Texels that slide along an edge show only as far as they bend it."""
    model = write_awning(tmp_path / "a.glb", turn=0.12)
    for step in range(4):
        picture = render(model=model, ramp="#000000,#ffffff", shadow_self="on", gpu_profile="v3d",
                         light=f"{-1 - step / 300},{step / 500},1", gpu_precision="auto",
                         **{**FLAT, "size": (1920, 1080)})
        left, top, right, bottom = bounds(covered(picture))
        rows = np.arange(480, 600)
        beyond = picture[rows, int(left + 0.83 * (right - left)):right - 4, 0]
        edge = (1 - beyond / 255).sum(axis=1)
        assert edge.min() > 10
        assert abs(edge - np.polyval(np.polyfit(rows, edge, 1), rows)).max() < 0.5


@pytest.mark.parametrize("profile, is_on", [("vc4", False), ("lima", False), ("v3d", True),
                                            ("midgard", True), ("bifrost", True)])
def test_auto_goes_by_the_gpu(render, tmp_path, profile, is_on):
    picture = render(model=write_awning(tmp_path / "a.glb"), ramp=TWO_STEPS, shadow_self="auto",
                     light="-1,1,1", gpu_profile=profile, **FLAT)
    assert (picture == SHADE).all(axis=-1).any() == is_on


def write_groove(path, cells):
    """A plate that faces +z, with a narrow V down its middle."""
    y, x = np.mgrid[1:-1:(cells + 1) * 1j, -1:1:(cells + 1) * 1j]
    points = np.stack([x, y, np.minimum(3 * abs(x) - 0.3, 0)], axis=-1).reshape(-1, 3)
    grid = np.arange(len(points)).reshape(x.shape)
    a, b, c, d = grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]
    gltf = Gltf()
    # All face the viewer, so that only the folds change the ramp coordinate.
    gltf.show({}, np.stack([a, b, c, a, c, d], axis=-1),
              {"POSITION": points, "NORMAL": [[0, 0, 1]] * len(points)})
    return gltf.write(path)


@pytest.mark.parametrize("stage", ["vertex", "pixel"])
def test_a_fold_falls_along_the_ramp_in_step_with_the_setting(render, tmp_path, stage):
    settings = dict(model=write_groove(tmp_path / "a.glb", 80), ramp="normal", light="0,0,1",
                    ramp_stage=stage, **FLAT)
    whole, half = (render(shadow_folds=depth, **settings) for depth in (0.8, 0.4))
    x, y = wall_coordinates(whole)
    inside = shrunk(covered(whole))
    assert (whole[inside & (abs(x) > 0.25)] >= 254).all()
    bottom = whole[(abs(x) < 0.02) & (abs(y) < 0.7), 0]
    assert bottom.max() < 255 * (1 - 0.8 / 2) and np.ptp(bottom) < 40
    assert abs((255 - whole) / 2 - (255 - half))[inside].max() <= 2


def test_flat_convex_and_coarse_meshes_get_no_blotches(render, tmp_path):
    for model in ("sphere", "cube", write_groove(tmp_path / "coarse.glb", 8),
                  write_awning(tmp_path / "awning.glb")):
        settings = dict(model=model, ramp="normal", camera_yaw=25, camera_pitch=15, **FLAT)
        assert np.array_equal(render(shadow_folds=1, **settings), render(**settings)), model


def test_a_machined_part_darkens_only_in_its_narrow_notch(render):
    settings = dict(model=corpus("stl/threejs/slotted_disk.stl"), ramp="normal", camera_pitch=40,
                    **FLAT)
    darkened = abs(render(shadow_folds=1, **settings) - render(**settings)).max(axis=-1) > 1
    left, top, right, bottom = bounds(darkened)
    assert right - left <= 8 and bottom - top <= 32
