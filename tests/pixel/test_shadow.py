"""The shadow on the floor, against the projection of the model along the light."""

import itertools

import numpy as np
import pytest

import formulas
from formulas import MAGENTA, mix, to_world
from gltf_writer import Gltf
from harness import corpus

SIZE = "400x300"
SHAPE = (300, 400)
VIEW = dict(camera_pitch=35, camera_zoom=0.4)
CORNERS = np.array(list(itertools.product((-1, 1), repeat=3)), float)
FACES = [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]]
BOX = np.array(FACES)[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
TALL = CORNERS * (0.5, 1, 0.3)
TILE = np.array([[-1, 0, -1], [-1, 0, 1], [1, 0, 1], [1, 0, -1]], float)
QUAD = [0, 1, 2, 0, 2, 3]


def ball_points(count=4000):
    y, around = np.linspace(-1, 1, count), np.arange(count) * np.pi * (3 - np.sqrt(5))
    radius = np.sqrt(1 - y * y)
    return np.stack([radius * np.cos(around), y, radius * np.sin(around)], axis=-1)


def flatten(points, light):
    """Onto the plane of the lowest point, along a light that is at least 45 degrees above it."""
    rise = max(abs(light[1]), np.hypot(light[0], light[2]))
    return points - (points[:, 1:2] - points[:, 1].min()) * [light[0] / rise, 1, light[2] / rise]


def hull(points):
    """Of complex numbers, anticlockwise."""
    chains = []
    for ordered in np.unique(points.round(6)), np.unique(points.round(6))[::-1]:
        chain = []
        for point in ordered:
            while len(chain) > 1 and ((point - chain[-1]) / (chain[-1] - chain[-2])).imag <= 0:
                chain.pop()
            chain.append(point)
        chains += chain[:-1]
    return np.array(chains)


def pixels():
    x, y = formulas.centred(SHAPE)
    return x + 1j * y


def outside(points):
    """How far each pixel is outside the convex hull of the points; negative within it."""
    corners, at = hull(points), pixels()
    sides = np.roll(corners, -1) - corners
    return np.max([-((at - corner) / side).imag * abs(side)
                   for corner, side in zip(corners, sides)], axis=0)


def seen(points, yaw, pitch):
    in_view = points @ to_world(np.eye(3), yaw, pitch).T
    return in_view[:, 0] + 1j * in_view[:, 1]


def expect(body, points, light, yaw, pitch):
    """`outside` for the shadow. The model's own pixels give the orthographic scale and offset."""
    corners = hull(seen(points, yaw, pitch))
    area = (corners.conj() * np.roll(corners, -1)).imag.sum() / 2
    shadow = seen(flatten(points, to_world(light, yaw, pitch)), yaw, pitch)
    return outside(shadow * np.sqrt(body.sum() / area) + pixels()[body].mean())


def cast(studio, **scene):
    """The model's pixels, and how much of each other pixel the shadow covers."""
    bare = studio.show(**scene)
    body = formulas.covered(bare)
    picture = studio.show(**scene, shadow=1)
    assert np.array_equal(picture[body], bare[body])
    return body, np.where(body, 0, 1 - picture[..., 0] / 255)


def check_place(body, coverage, distance):
    within = (distance < -1) & ~body
    assert within.sum() > 300
    assert (coverage[within] == 1).all()
    assert (coverage[distance > 2] == 0).all()


def write(studio, name, *meshes, material=None):
    gltf = Gltf()
    for points, indices in meshes:
        gltf.show(material or {}, indices, {"POSITION": points})
    return gltf.write(studio.folder / f"{name}.glb")


@pytest.fixture(scope="module")
def box(studio):
    return write(studio, "box", (TALL, BOX))


LIGHTS = {"high": (-0.5, 1, 0.6), "behind": (0.4, 1, -0.2), "low": (-1, 0.1, 0.2),
          "level": (1, 0, 0), "below": (-0.6, -1, -0.5)}


@pytest.mark.parametrize("light", LIGHTS)
@pytest.mark.parametrize("shape, yaw", [("ball", 0), ("box", 25), ("box", 160)])
def test_it_is_the_model_flattened_along_the_light(studio, box, shape, yaw, light):
    model, points = (box, TALL) if shape == "box" else ("sphere", ball_points())
    body, coverage = cast(studio, model=model, light=LIGHTS[light], camera_yaw=yaw, **VIEW)
    check_place(body, coverage, expect(body, points, LIGHTS[light], yaw, 35))


@pytest.mark.parametrize("more", [{"gpu_profile": "lima"}, {"antialias": "on"},
                                  {"post_ramp": "linear #000,#fff", "background": "#ffffff"}])
def test_it_is_the_same_on_a_canvas_and_at_fp16(studio, more):
    scene = dict(light=LIGHTS["high"], **VIEW)
    body, coverage = cast(studio, **scene)
    floor = formulas.shrunk(~body)
    other = 1 - studio.show(**scene, **more, shadow=1)[..., 0] / 255
    assert (other[floor & formulas.shrunk(coverage == 1, 1)] > 0.98).all()
    assert other[floor].sum() == pytest.approx(coverage[floor].sum(), rel=0.04)


def test_it_recedes_in_perspective(studio):
    light = (-1, 1.2, 0.5)
    body, coverage = cast(studio, camera_projection="perspective", camera_zoom=0.6, light=light)
    focus = 0.6 * SHAPE[0] / 2 / np.tan(np.radians(12))
    distance = np.hypot(1, focus / np.sqrt(body.sum() / np.pi))
    x, y, z = flatten(ball_points(), light).T
    check_place(body, coverage, outside((x + 1j * y) * focus / (distance - z)))


@pytest.mark.parametrize("spin, light_spin", [(40, 0), (0, 110)])
def test_it_follows_the_turntable_and_a_circling_light(render, studio, box, spin, light_spin):
    x, y, z = LIGHTS["high"]
    circled = (z + 1j * x) * np.exp(1j * np.radians(light_spin))
    scene = dict(look="plain", model=box, background="#ff00ff", camera_projection="orthographic",
                 light=f"{x},{y},{z}", spin=spin, light_spin=light_spin, time=1,
                 size=SHAPE[::-1], **VIEW)
    body = formulas.covered(render(**scene))
    coverage = np.where(body, 0, 1 - render(**scene, shadow=1)[..., 0] / 255)
    check_place(body, coverage, expect(body, TALL, (circled.imag, y, circled.real), -spin, 35))


def test_it_turns_with_the_screen(studio, box):
    scene = dict(model=box, light=LIGHTS["high"], **VIEW)
    upright, turned = (cast(studio, **scene, rotate=angle)[1] for angle in (0, 180))
    assert upright.sum() > 300 and np.abs(upright - turned[::-1, ::-1]).sum() < 10


@pytest.mark.parametrize("shape", ["box", "sheet"])
def test_its_edge_is_covered_in_proportion(studio, box, shape):
    model = box if shape == "box" else studio.square
    body, coverage = cast(studio, model=model, light=(0, 1, -0.3), camera_yaw=20, camera_pitch=35,
                          camera_zoom=0.5)
    columns = np.arange(188, 212)
    reach = (coverage + body)[150:, columns].sum(axis=0)
    line = np.polyfit(columns, reach, 1)
    assert (coverage[:, columns].sum(axis=0) > 10).all()
    assert line[0] == pytest.approx(np.tan(np.radians(20)) * np.sin(np.radians(35)), abs=0.01)
    # A hard edge is a staircase, which strays by half a pixel.
    assert np.abs(reach - np.polyval(line, columns)).max() < 0.05


def test_overlapping_parts_darken_once(studio):
    pile = write(studio, "pile", (TALL, BOX), (TALL, BOX[:, ::-1]), (TALL[:, [1, 0, 2]], BOX),
                 (TILE + (0, 0.5, 0), QUAD), (TILE * 0.8 + (0.4, 0.8, 0), QUAD))
    scene = dict(model=pile, light=LIGHTS["low"], camera_yaw=30, **VIEW)
    body, coverage = cast(studio, **scene)
    picture = studio.show(**scene, shadow=0.4, shadow_color="#004020")
    assert (coverage == 1).sum() > 1500
    assert np.abs(picture - mix(MAGENTA, (0, 64, 32), 0.4 * coverage))[~body].max() <= 1.5


@pytest.mark.parametrize("material, casts", [
    ({"alphaMode": "BLEND", "alpha": 0.9}, True), ({"alphaMode": "BLEND", "alpha": 0.2}, False),
    ({"alphaMode": "MASK", "alpha": 0.2, "alphaCutoff": 0.1}, True), ({"alpha": 0.2}, True)])
def test_what_is_mostly_clear_casts_nothing(studio, material, casts):
    color = {"pbrMetallicRoughness": {"baseColorFactor": [0, 1, 0, material["alpha"]]}}
    model = write(studio, "-".join(map(str, material.values())), (TALL, BOX),
                  material={**material, **color})
    scene = dict(model=model, light=LIGHTS["low"], **VIEW)
    assert np.array_equal(studio.show(**scene, shadow=1), studio.show(**scene)) != casts


def test_the_clear_half_of_a_mask_casts_nothing(studio):
    def area(right_alpha):
        gltf = Gltf()
        texture = gltf.texture([[(0, 255, 0, 255)] * 8 + [(0, 255, 0, right_alpha)] * 8])
        material = {"alphaMode": "MASK", "pbrMetallicRoughness": {"baseColorTexture": texture}}
        for left in 0, 1:
            gltf.square(material, {"translation": [2 * left, 0, 0]},
                        TEXCOORD_0=np.array([[0, 0], [0, 1], [0.5, 1], [0.5, 0]]) + (left / 2, 0))
        model = gltf.write(studio.folder / f"mask{right_alpha}.glb")
        coverage = cast(studio, model=model, light=(0, 1, -1), **VIEW)[1]
        return coverage[:, :200].sum(), coverage[:, 202:].sum()

    (left, right), (masked_left, masked_right) = area(255), area(0)
    assert left > 300 and right > 300
    assert (masked_left, masked_right) == (pytest.approx(left, rel=0.02), 0)


def lifted_tile(how):
    """A tile that rises by 1 each second from a height of 3, above a still speck on the floor."""
    gltf = Gltf()
    tile = gltf.show({}, QUAD, {"POSITION": TILE + (0, 3, 0)})
    gltf.show({}, QUAD, {"POSITION": TILE / 100})
    target, values = {"node": 0, "path": "translation"}, [[0, 0, 0], [0, 4, 0]]
    if how == "morph":
        tile["targets"] = [{"POSITION": gltf.accessor([[0, 4, 0]] * 4)}]
        target["path"], values = "weights", [0, 1]
    elif how == "skin":
        tile["attributes"].update(JOINTS_0=gltf.accessor([[0] * 4] * 4, "uint8"),
                                  WEIGHTS_0=gltf.accessor([[1, 0, 0, 0]] * 4))
        target["node"] = gltf.add("nodes", {})
        gltf.json["scenes"][0]["nodes"].append(target["node"])
        gltf.json["nodes"][0]["skin"] = gltf.add("skins", {"joints": [target["node"]]})
    gltf.add("animations", {"channels": [{"sampler": 0, "target": target}], "samplers": [
        {"input": gltf.accessor([0, 4], min=[0], max=[4]), "output": gltf.accessor(values)}]})
    return gltf


@pytest.mark.parametrize("how, time", [("node", 1), ("skin", 0.5), ("skin", 2), ("morph", 1.5)])
def test_it_follows_the_pose(render, tmp_path, how, time):
    picture = render(look="plain", model=lifted_tile(how).write(tmp_path / "tile.glb"), time=time,
                     size=SHAPE[::-1], background="#ff00ff", camera_projection="orthographic",
                     spin=0, camera_pitch=90, camera_zoom=0.2, light="-0.8,0,1", shadow=1,
                     shadow_color="#0000ff")
    tile, shadow = (np.nonzero(mask)[1] for mask in (picture[..., 1] > 0, picture[..., 0] == 0))
    assert (shadow.mean() - tile.mean()) / (np.ptp(tile) + 1) * 2 == pytest.approx(
        0.8 * (3 + time), abs=0.1)


def test_it_fades_out_before_the_edge_of_the_screen(studio):
    coverage = cast(studio, camera_pitch=60, light=(-1, 0.3, 0.5))[1]
    row = coverage[coverage[:, -35].argmax() + 20]
    share = (np.arange(400, 0, -1) - 0.5) / (0.14 * 200)
    assert np.abs(row - np.minimum(share, 1))[-40:].max() < 0.01


@pytest.mark.parametrize("scene", [dict(camera_pitch=-30), dict(camera_pitch=0),
                                   dict(camera_pitch=-30, camera_projection="perspective"),
                                   dict(camera_pitch=30, model_visible="off")])
def test_there_is_none_from_below_or_without_a_model(studio, scene):
    assert np.array_equal(studio.show(**scene, shadow=1), studio.show(**scene))


@pytest.mark.parametrize("name", ["lucky-cat", "Fox/Fox.glb", "ToyCar/ToyCar.gltf",
                                  "RobotExpressive/RobotExpressive.glb"])
def test_a_real_model_keeps_to_the_budget(studio, name):
    scene = dict(model=corpus(f"gltf/{name}") if "/" in name else name, light=LIGHTS["low"],
                 clip_speed=0, camera_pitch=20, camera_zoom=0.6)
    body = studio.silhouette(**scene)
    without = studio.status()["frames"]["triangles"]
    red = studio.show(**scene, shadow=0.5)[..., 0][~body]
    assert 0 < studio.status()["frames"]["triangles"] - without <= 4000
    # A second fragment blended over a whole one would leave less than half.
    assert red.min() in (127, 128)
