"""What lies behind the model."""

import numpy as np
import pytest

import formulas
from formulas import MAGENTA, compass, misfit, mix, sample, to_world
from studio import patches

SIZE = "240x160"
SHAPE = (160, 240)
EMPTY = dict(model_visible="off")


@pytest.fixture(scope="module")
def skies(studio):
    (studio.folder / "faces").mkdir()
    for name, rows in formulas.compass_faces().items():
        studio.save(f"faces/{name}.png", rows)
    return {"panorama": studio.save("compass.png", formulas.compass_panorama()),
            "folder": studio.folder / "faces", "face": studio.folder / "faces/ny.png"}


@pytest.mark.parametrize("source", ["panorama", "folder", "face"])
def test_the_sky_is_not_mirrored_and_follows_the_camera(studio, skies, source):
    studio.show("sky", **EMPTY, sky=skies[source])
    for yaw, pitch, field in (0, 0, 60), (100, 20, 90), (-140, -70, 120), (-60, 85, 30):
        studio.change(camera_yaw=yaw, camera_pitch=pitch, sky_field=field)
        expected = compass(to_world(formulas.view_rays(SHAPE, field), yaw, pitch))
        assert misfit(studio.picture(), expected) <= 2.5, (yaw, pitch)


def test_the_sky_turns_anticlockwise_as_seen_from_above(render, skies):
    picture = render(**EMPTY, size=(96, 64), backdrop="sky", sky=skies["panorama"], sky_spin=10,
                     time=400 * 86400 + 7)
    assert misfit(picture, compass(to_world(formulas.view_rays((64, 96), 60), -70))) <= 2.5


@pytest.mark.parametrize("field", [170, 330])
@pytest.mark.parametrize("yaw, pitch", [(0, 0), (70, -30)])
def test_fisheye(studio, skies, field, yaw, pitch):
    picture = studio.show("fisheye", **EMPTY, sky=skies["folder"], fisheye_field=field,
                          camera_yaw=yaw, camera_pitch=pitch)
    rays, fraction = formulas.fisheye_rays(SHAPE, field)
    assert misfit(picture, mix(MAGENTA, compass(to_world(rays, yaw, pitch)), fraction < 1)) <= 2.5


@pytest.mark.parametrize("backdrop", ["gradient", "image", "sky", "fisheye"])
def test_the_model_stands_in_front(studio, skies, backdrop):
    behind = dict(backdrop=backdrop, sky=skies["panorama"], backdrop_image=skies["panorama"])
    model = studio.show()
    expected = np.where(formulas.covered(model)[..., None], model, studio.show(**EMPTY, **behind))
    assert np.array_equal(studio.show(**behind), expected)


@pytest.mark.parametrize("size, rotate", [((1920, 1080), 0), ((1280, 64), 90)])
def test_a_gradient_has_no_bands(render, size, rotate):
    picture = np.rot90(render(**EMPTY, size=size, rotate=rotate, backdrop="gradient",
                              backdrop_ramp="linear #404850,#485868", background="#ffe0c0"),
                       rotate // 90)
    height, width = picture.shape[:2]
    up = 1 - (np.arange(height) + 0.5) / height
    ideal = mix((64, 72, 80), (72, 88, 104), up)[:, None] * (255, 224, 192) / 255
    error = picture - ideal
    local = error.reshape(height // 8, 8, width // 8, 8, 3).mean(axis=(1, 3))
    print("worst mean of 8x8 pixels:", np.abs(local).max())
    # Plain rounding would leave 0.5.
    assert np.abs(local).max() < 0.15
    assert np.abs(error).max() < 1.1


@pytest.mark.parametrize("fit", ["fill", "fit"])
@pytest.mark.parametrize("width, height", [(8, 2), (3, 5)])
def test_a_picture_keeps_its_shape(studio, fit, width, height):
    rows = patches(1, width, height)
    picture = studio.show(**EMPTY, backdrop="image", backdrop_fit=fit,
                          backdrop_image=studio.save("backdrop.png", rows))
    scale = (max if fit == "fill" else min)(SHAPE[1] / width, SHAPE[0] / height)
    x, y = formulas.centred(SHAPE)
    s, t = x / (scale * width), y / (scale * height)
    on_it = np.maximum(np.abs(s), np.abs(t)) < 0.5
    assert misfit(picture, mix(MAGENTA, sample(rows, s + 0.5, t + 0.5, "clamp"), on_it)) <= 1.5


def test_the_background_shows_through_a_clear_picture(studio):
    picture = studio.show(**EMPTY, backdrop="image", backdrop_image=studio.save(
        "veil.png", np.full((4, 4, 4), (0, 200, 100, 102))))
    assert np.abs(picture - mix(MAGENTA, (0, 200, 100), 0.4)).max() <= 1
