"""Ramps that the material chooses, true colour, and hatching."""

import numpy as np
import pytest

import formulas
from formulas import covered, shrunk
from gltf_writer import Gltf
from studio import hex_color

FLAT = dict(camera_projection="orthographic", background="#ff00ff", size=(256, 256))
RED, GREEN, BLUE, WHITE = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255)
ROLES = dict(ramp_metal="#ff0000", ramp_glass="#00c000")


def linear(color):
    value = np.divide(color, 255)
    return list(np.where(value <= 0.04045, value / 12.92, ((value + 0.055) / 1.055) ** 2.4))


def pbr(**members):
    return {"pbrMetallicRoughness": members}


def write_square(path, material):
    gltf = Gltf()
    gltf.square(material)
    return gltf.write(path)


def middle(picture):
    return tuple(picture[picture.shape[0] // 2, picture.shape[1] // 2])


@pytest.mark.parametrize("color", [(0x00, 0x70, 0xba), (0xe0, 0x80, 0x40), (1, 254, 127)])
@pytest.mark.parametrize("kind", ["factor", "texture"])
@pytest.mark.parametrize("profile", ["vc4", "v3d"])
def test_true_color_lights_a_surface_in_exactly_its_colour(render, tmp_path, color, kind, profile):
    gltf = Gltf()
    gltf.sphere(pbr(baseColorFactor=[*linear(color), 1], roughnessFactor=0.2) if kind == "factor"
                else pbr(baseColorTexture=gltf.texture([[color]])))
    picture = render(look="true-color", model=gltf.write(tmp_path / "a.glb"), gpu_profile=profile)
    assert middle(picture) == color
    assert (picture == color).all(axis=-1).mean() > 0.25


@pytest.mark.parametrize("material, is_metal", [
    (pbr(metallicFactor=1, roughnessFactor=0.3), True), (pbr(roughnessFactor=0), True),
    (pbr(metallicFactor=0.2, roughnessFactor=0.1), False), ({}, False),
    ({**pbr(roughnessFactor=0), "extensions": {"KHR_materials_unlit": {}}}, False)])
def test_polished_metal_takes_its_own_ramp(render, tmp_path, material, is_metal):
    model = write_square(tmp_path / "a.glb", material)
    assert middle(render(model=model, light="0,0,1", **ROLES, **FLAT)) == (RED if is_metal
                                                                           else WHITE)


def test_the_users_own_ramps_come_first(render, tmp_path):
    model = write_square(tmp_path / "a.glb", {**pbr(roughnessFactor=0), "name": "Tap"})
    assert middle(render(model=model, ramp="#0000ff", **ROLES, **FLAT)) == BLUE
    assert middle(render(model=model, ramp_materials="Tap=#00ff00", **ROLES, **FLAT)) == GREEN


def test_a_texture_says_which_pieces_are_metal(render, tmp_path):
    gltf = Gltf()
    # Rough metal, polished metal, and polished plastic.
    texture = gltf.texture([[(0, 255, 255)] * 4 + [(0, 40, 255)] * 4 + [(0, 40, 0)] * 4])
    corners = np.array([[0, 1], [0, 0], [1, 0], [1, 1]])
    gltf.show(pbr(metallicRoughnessTexture=texture),
              [4 * i + corner for i in range(3) for corner in (0, 1, 2, 0, 2, 3)],
              {"POSITION": [[i + 0.9 * x, y, 0] for i in range(3) for x, y in corners],
               "TEXCOORD_0": [[(i + x) / 3, y] for i in range(3) for x, y in corners]})
    picture = render(model=gltf.write(tmp_path / "a.glb"), light="0,0,1", **ROLES, **FLAT)
    assert [tuple(picture[128, x]) for x in (55, 128, 200)] == [WHITE, RED, WHITE]


def test_glass_keeps_its_tint_and_its_glints_are_white_and_nearly_opaque(render, tmp_path):
    tint = (255, 128, 0)
    model = write_square(tmp_path / "a.glb", {"extensions": {
        "KHR_materials_transmission": {"transmissionFactor": 1},
        "KHR_materials_volume": {"attenuationColor": linear(tint)}}})
    settings = {**FLAT, "model": model, "background": "#000000"}
    body = middle(render(ramp_glass="#c0c0c0", **settings))
    assert np.allclose(body, np.multiply(tint, 0.3 * 0xc0 / 255), atol=1.5)
    assert np.allclose(middle(render(ramp_glass="#ffffff", **settings)), 208, atol=1.5)


@pytest.mark.parametrize("seconds", np.arange(0, 5, 0.5))
def test_the_top_of_a_white_box_differs_from_each_side_at_any_angle(render, seconds):
    picture = render(look="toon", model="cube", time=seconds, backdrop="color", shadow=0,
                     background="#ff00ff", outline_width=0, antialias="off", gpu_profile="vc4")
    left, top, right, bottom = formulas.bounds(covered(picture))
    column = picture[:, (left + right) // 2]
    on_top = column[np.argmax(covered(picture)[:, (left + right) // 2]) + 2]
    sides = picture[(top + bottom) // 2, left + 3:right - 3]
    assert abs(sides - on_top).max(axis=-1).min() >= 16


@pytest.mark.parametrize("pattern", ["lines", "cross", "dots"])
@pytest.mark.parametrize("shade", [64, 160, 255])
def test_ink_covers_a_share_that_follows_the_depth_of_the_shade(render, tmp_path, pattern, shade):
    picture = render(model=write_square(tmp_path / "a.glb", {}), light="0,0,-1", hatch=pattern,
                     ramp=f"{hex_color([shade] * 3)},#ffffff", hatch_size=16, **FLAT)
    grey = picture[shrunk(covered(picture)), 0]
    paper = 255 - (255 - shade) * 96 / 255
    assert grey.max() == pytest.approx(paper, abs=2)
    assert 1 - grey.mean() / paper == pytest.approx(208 / 255 * (1 - shade / 255), abs=0.03)


@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
def test_lines_keep_their_spacing_and_slant_on_a_tilted_surface(render, tmp_path, rotate):
    picture = render(model=write_square(tmp_path / "a.glb", {}), light="0,0,-1", hatch="lines",
                     ramp="#606060,#ffffff", hatch_size=16 / np.sqrt(2), camera_yaw=35,
                     camera_zoom=4, rotate=rotate, size=(256, 192))
    upright = np.rot90(picture, rotate // 90)[32:160, 32:160, 0]
    spectrum = abs(np.fft.fft2(upright - upright.mean()))[:64]
    assert np.unravel_index(spectrum.argmax(), spectrum.shape) == (8, 8)


def test_grey_hatching_takes_the_colour_from_lit_and_unlit_parts(render):
    picture = render(look="manga", model="lucky-cat")
    assert np.ptp(picture, axis=-1).max() <= 2
