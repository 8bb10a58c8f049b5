"""Framing, turning, rotation and the outline."""

import numpy as np
import pytest

from formulas import bounds, covered
from harness import corpus
from models import write_sphere

DAY = 86400


def differing(a, b):
    return (np.abs(a - b).max(axis=-1) > 3).mean()


@pytest.mark.parametrize("projection", ["perspective", "orthographic"])
@pytest.mark.parametrize("size", ["320x180", "180x320"])
def test_the_model_is_whole_and_large_from_every_side(start, size, projection):
    daemon = start(size=size)
    daemon.ok("set", "look", "plain", "background", "#ff00ff", "camera.projection", projection)
    random = np.random.default_rng(3)
    for model in "cube", "lucky-cat":
        for yaw, pitch in [(0, 0), (45, 90), *random.uniform((-180, -90), (180, 90), (4, 2))]:
            daemon.ok("set", "model", model, "camera.yaw", yaw, "camera.pitch", pitch)
            mask = covered(daemon.picture())
            (left, top, right, bottom), (height, width) = bounds(mask), mask.shape
            assert 0 < left and right < width and 0 < top and bottom < height
            assert max((right - left) / width, (bottom - top) / height) > 0.5


@pytest.mark.parametrize("scale, offset", [(1e-6, 0), (1e7, 0), (1, 300)])
def test_units_and_origin_do_not_matter(render, tmp_path, scale, offset):
    unit = render(model=write_sphere(tmp_path / "unit.obj", 16))
    other = render(model=write_sphere(tmp_path / "other.obj", 16, scale=scale, offset=offset))
    assert differing(unit, other) < 0.002


def test_a_split_model_has_no_gaps(render, tmp_path):
    still = dict(background="#ff00ff", ramp="normal")
    large = render(model=write_sphere(tmp_path / "large.obj", 190, normals=False), **still)
    assert differing(large, render(model="sphere", **still)) < 0.002


def test_yaw_moves_the_camera_toward_x_and_pitch_raises_it(render):
    cube = dict(model="cube", camera_projection="orthographic", ramp="normal")
    # The +z face is now seen to the left, and so faces a light from the left.
    turned = render(**cube, camera_yaw=30, light="-1,0,0")
    assert turned[128, 100, 0] == pytest.approx(255 * (1 + np.sin(np.radians(30))) / 2, abs=1.5)
    raised = render(**cube, camera_pitch=30, light="0,1,0")
    assert raised[80, 128, 0] == pytest.approx(255 * (1 + np.cos(np.radians(30))) / 2, abs=1.5)


def test_spin_is_degrees_a_second(render):
    assert differing(render(spin=20, time=2.5), render(camera_yaw=-50)) < 0.001
    assert differing(render(spin=20, time=2.5), render()) > 0.05


def test_day_400_looks_like_day_1(render):
    assert np.array_equal(render(spin=37.5, time=1.25), render(spin=37.5, time=400 * DAY + 1.25))


@pytest.mark.parametrize("turns", [1, 2, 3])
def test_rotate_turns_the_whole_picture_clockwise(render, turns):
    upright = render(size=(200, 300), outline_width=2)
    size = (300, 200) if turns % 2 else (200, 300)
    turned = render(size=size, outline_width=2, rotate=90 * turns)
    assert differing(turned, np.rot90(upright, -turns)) < 0.01


@pytest.mark.parametrize("projection", ["perspective", "orthographic"])
@pytest.mark.parametrize("size, zoom", [((400, 200), 1), ((200, 400), 0.5)])
def test_an_outline_is_as_wide_as_asked(render, projection, size, zoom):
    picture = render(model="sphere", size=size, camera_zoom=zoom, camera_projection=projection,
                     ramp="#ffffff", color="#ffffff", background="#ff00ff", outline_width=6,
                     outline_color="#00ff00")
    # Both count pixels that are more than half covered.
    outer, inner = bounds(picture[..., 1] > 127), bounds((picture > 127).all(axis=-1))
    assert np.abs(np.subtract(outer, inner)) == pytest.approx([6] * 4, abs=1)


def test_a_real_model_is_centred(render):
    spot = corpus("obj/spot/spot_triangulated.obj")
    picture = render(model=spot, camera_projection="orthographic", background="#ff00ff")
    left, top, right, bottom = bounds(covered(picture))
    assert (left + right, top + bottom) == pytest.approx((256, 256), abs=2)
