"""The outline, and which faces are drawn."""

import numpy as np
import pytest

import formulas
from gltf_writer import Gltf
from studio import patches

SIZE = "256x144"


def reach_of_ink(studio, width, **scene):
    """How far from the model the ink is unbroken, and how far it goes at most."""
    distance = formulas.distance_to(studio.silhouette(**scene))
    picture = studio.show(**scene, outline_width=width, outline_color="#00ff00")
    # Its red is 255 on the backdrop, so this is more than half covered.
    inked = picture[..., 0] < 128
    return distance[(distance > 0) & ~inked].min(), distance[inked].max()


@pytest.mark.parametrize("projection", ["perspective", "orthographic"])
@pytest.mark.parametrize("zoom, rotate, width",
                         [(1, 0, 2), (0.25, 0, 6), (0.8, 90, 6), (1.6, 0, 9)])
def test_its_width_is_even(studio, projection, zoom, rotate, width):
    unbroken, most = reach_of_ink(studio, width, camera_projection=projection, camera_zoom=zoom,
                                  rotate=rotate, camera_yaw=40, camera_pitch=25)
    assert width - 0.5 <= unbroken and most <= width + 1.1


def test_a_far_ball_has_the_width_of_a_near_one(studio):
    gltf = Gltf()
    for x, z in (-1.5, 4), (2.5, -4):
        gltf.sphere({}, rings=24)
        gltf.json["nodes"][-1]["translation"] = [x, 0, z]
    unbroken, most = reach_of_ink(studio, 8, model=gltf.write(studio.folder / "pair.glb"),
                                  camera_projection="perspective")
    assert 7.5 <= unbroken and most <= 9.2


def write_bracket(path):
    """An L-shaped STL part, with uneven triangles and no shared vertices."""
    outline = [(0, 0), (4, 0), (4, 1), (1, 1), (1, 3), (0, 3)]
    back, front = ([(x, y, z) for x, y in outline] for z in (0, 2))
    triangles = []
    for i in range(6):
        j = (i + 1) % 6
        triangles += [(back[i], back[j], front[j]), (back[i], front[j], front[i])]
        if 0 < i < 5:
            triangles += [(front[0], front[i], front[j]), (back[0], back[j], back[i])]
    facets = ["facet normal 0 0 0\nouter loop\n" + "".join(f"vertex {x} {y} {z}\n" for x, y, z in t)
              + "endloop\nendfacet\n" for t in triangles]
    path.write_text("solid part\n" + "".join(facets) + "endsolid part\n")
    return path


def write_twisted(path):
    """A ball whose skin its clip turns right round, so that unposed normals would point inward."""
    gltf = Gltf()
    ball = gltf.sphere({}, rings=16)
    count = gltf.json["accessors"][ball["attributes"]["POSITION"]]["count"]
    ball["attributes"].update(JOINTS_0=gltf.accessor([[0, 0, 0, 0]] * count, "uint8"),
                              WEIGHTS_0=gltf.accessor([[1, 0, 0, 0]] * count))
    joint = gltf.add("nodes", {})
    gltf.json["scenes"][0]["nodes"].append(joint)
    gltf.json["nodes"][0]["skin"] = gltf.add("skins", {"joints": [joint]})
    sampler = {"input": gltf.accessor([0, 1], min=[0], max=[1]),
               "output": gltf.accessor([[0, 0, 1, 0], [0, 0, 0, 1]])}
    gltf.add("animations", {"samplers": [sampler], "channels": [
        {"sampler": 0, "target": {"node": joint, "path": "rotation"}}]})
    return gltf.write(path)


@pytest.mark.parametrize("projection", ["perspective", "orthographic"])
@pytest.mark.parametrize("shape", ["cube", "bracket", "skinned"])
def test_it_is_unbroken(studio, shape, projection):
    model = {"cube": "cube", "bracket": write_bracket(studio.folder / "bracket.stl"),
             "skinned": write_twisted(studio.folder / "twisted.glb")}[shape]
    for yaw, pitch in (0, 0), (45, 35), (-110, -15):
        unbroken, most = reach_of_ink(studio, 5, model=model, camera_projection=projection,
                                      camera_zoom=0.8, camera_yaw=yaw, camera_pitch=pitch,
                                      clip_speed=0)
        print(shape, projection, yaw, unbroken, most)
        # Corners are round. The tip of one may be over a pixel from the model's last.
        assert 4.5 <= unbroken and most <= 6.8, (yaw, pitch)


def shaded_ink(studio, **scene):
    ball = studio.silhouette(**scene)
    picture = studio.show(**scene, outline_width=5, outline_shade=0.4)
    distance = formulas.distance_to(ball)
    # Clear of the line's soft sides.
    return picture, (distance > 1.5) & (distance < 4.2), ball


def test_shade_darkens_each_material(studio):
    gltf = Gltf()
    for x, color in (-1.5, [1, 0, 0, 1]), (1.5, [0, 1, 1, 1]):
        gltf.sphere({"pbrMetallicRoughness": {"baseColorFactor": color}}, rings=12)
        gltf.json["nodes"][-1]["translation"] = [x, 0, 0]
    picture, ink, _ = shaded_ink(studio, model=gltf.write(studio.folder / "two.glb"),
                                 color="#ffff80")
    on_left = formulas.centred(ink.shape)[0] < 0
    assert np.abs(picture[ink & on_left] - (102, 0, 0)).max() <= 1
    assert np.abs(picture[ink & ~on_left] - (0, 102, 51.2)).max() <= 1


@pytest.mark.parametrize("surface", ["uv", "image", "intensity", "blend"])
def test_shade_darkens_the_surface_beside_it(studio, surface):
    gltf = Gltf()
    gltf.sphere({}, rings=24)
    scene = dict(model=gltf.write(studio.folder / "ball.glb"), surface=surface, ramp="#ffffff",
                 surface_image=studio.save("first.png", patches(1, 2, 2)), surface_color="#2060ff",
                 surface_image2=studio.save("second.png", patches(2, 2, 2)), surface_wrap="clamp")
    picture, ink, ball = shaded_ink(studio, **scene)
    left, top, right, bottom = formulas.bounds(ball)
    rows, columns = np.nonzero(ink)
    # The nearest pixel that is well on the ball.
    outward = formulas.unit(np.stack([rows - 71.5, columns - 127.5], axis=-1))
    beside = np.rint((71.5, 127.5) + outward * ((right - left) / 2 - 2.5)).astype(int)
    error = np.abs(picture[ink] - 0.4 * picture[beside[:, 0], beside[:, 1]])
    assert error.mean() < 2


@pytest.mark.parametrize("sides, is_double_sided, shows", [
    ("auto", True, True), ("front", True, False), ("both", False, True), ("front", False, False)])
def test_sides_decides_whether_a_back_shows(studio, sides, is_double_sided, shows):
    gltf = Gltf()
    gltf.square({"doubleSided": is_double_sided})
    sheet = dict(model=gltf.write(studio.folder / f"sheet{is_double_sided}.glb"), model_sides=sides,
                 ramp="normal", light=(0, 0.8, 0.6))
    assert studio.show(**sheet)[72, 128] == pytest.approx([204] * 3, abs=1)
    assert studio.show(**sheet, camera_yaw=180)[72, 128] == pytest.approx(
        [204] * 3 if shows else formulas.MAGENTA, abs=1)


def test_a_hidden_model_draws_nothing(studio):
    assert not studio.silhouette(model_visible="off", outline_width=4, outline_shade=0.5,
                                 pulse="#ffffff", highlight_size=10).any()
    assert studio.status()["frames"]["triangles"] <= 2
