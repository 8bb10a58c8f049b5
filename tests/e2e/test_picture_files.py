"""Pictures through rampd-import, against Pillow's decoders and exact area means."""

import io
import struct
import zlib

import numpy as np
import pytest
from PIL import Image, ImageOps

from baked import Baked, refusal
from harness import corpus, run


def noise(*shape):
    return np.random.default_rng(shape).integers(0, 256, shape, np.uint8)


def slopes(width=96, height=64):
    y, x = np.mgrid[:height, :width]
    planes = [x * 255 // width, y * 255 // height, (x + y) * 200 // (width + height)]
    return Image.fromarray(np.stack(planes, axis=-1).astype(np.uint8))


def as_rgba(level):
    return np.asarray(Image.fromarray(
        (level[..., 0] if level.shape[2] == 1 else level).astype(np.uint8)).convert("RGBA"), int)


def difference(path, expected, *options):
    """The largest, leaving out the colours that clear pixels hide."""
    ours = as_rgba(Baked(path, *options).levels()[0])
    expected = np.asarray(expected.convert("RGBA"), int)
    assert ours.shape == expected.shape, path
    errors = np.abs(ours - expected)
    errors[expected[..., 3] == 0, :3] = 0
    return errors.max()


def area_mean(pixels, height, width):
    def weights(new, old):
        return np.repeat(np.eye(old), new, axis=0).reshape(new, old, old).mean(axis=1)

    return np.einsum("ya,abc,xb->yxc", weights(height, pixels.shape[0]), pixels.astype(float),
                     weights(width, pixels.shape[1]), optimize=True)


def chunk(name, body):
    return struct.pack(">I", len(body)) + name + body + struct.pack(">I", zlib.crc32(name + body))


def png(width=1, height=1, depth=8, color=0, interlace=0, rows=b"\0\0"):
    header = struct.pack(">IIBBBBB", width, height, depth, color, 0, 0, interlace)
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(rows)) +
            chunk(b"IEND", b""))


def encoded(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def png_reference(path):
    """Pillow clips 16-bit grey, and compares a transparent colour at the wrong depth."""
    image, depth = Image.open(path), path.read_bytes()[24]
    key = image.info.get("transparency")
    if image.mode == "P" or (key is None and not image.mode.startswith("I")):
        return image
    pixels = np.atleast_3d(np.asarray(image, int))
    if image.mode.startswith("I"):
        clear, pixels = pixels == key, (pixels + 128) // 257
    else:
        clear = pixels == np.array(key) * 255 // (2**depth - 1)
    alpha = np.where(clear.all(axis=-1, keepdims=True), 0, 255)
    return Image.fromarray(np.dstack([pixels, alpha]).astype(np.uint8))


def test_the_png_suite():
    paths = sorted(corpus("png/pngsuite").glob("[!x]*.png"))
    assert len(paths) > 150
    for path in paths:
        # Pillow cuts 16 bits to 8, where rampd rounds.
        assert difference(path, png_reference(path)) <= path.stem.endswith("16"), path


def test_real_jpeg_files():
    paths = sorted(corpus("png").glob("jpeg*/*.jp*g"))
    assert len(paths) > 15
    for path in paths:
        assert difference(path, ImageOps.exif_transpose(Image.open(path))) <= 1, path


@pytest.mark.parametrize("progressive", [False, True])
@pytest.mark.parametrize("mode", ["L", "RGB", "CMYK", "YCCK"])
def test_kinds_of_jpeg(tmp_path, mode, progressive):
    path = tmp_path / "a.JPG"
    data = bytearray(encoded(slopes().convert(mode.replace("YCCK", "CMYK")), "JPEG",
                             progressive=progressive))
    if mode == "YCCK":
        data[data.index(b"Adobe") + 11] = 2
    path.write_bytes(data)
    assert difference(path, Image.open(path)) <= 1
    assert Baked(path).levels()[0].shape[2] == (1 if mode == "L" else 3)


@pytest.mark.parametrize("kind", ["jpeg", "png", "webp"])
def test_every_orientation(tmp_path, kind):
    path, exif = tmp_path / f"a.{kind}", Image.Exif()
    for orientation in range(1, 9):
        exif[0x0112], exif.endian = orientation, "<>"[orientation % 2]
        slopes(33, 20).save(path, exif=exif.tobytes())
        expected = ImageOps.exif_transpose(Image.open(path))
        assert expected.size == ((33, 20) if orientation < 5 else (20, 33))
        assert difference(path, expected) <= 1


@pytest.mark.parametrize("lossless", [False, True])
@pytest.mark.parametrize("frames", [1, 3])
@pytest.mark.parametrize("margin", [0, 16])
def test_kinds_of_webp(tmp_path, lossless, frames, margin):
    path, first = tmp_path / "a.webp", Image.new("RGBA", (96 + margin, 64 + margin))
    first.paste(slopes(), (margin, margin))
    first.save(path, lossless=lossless, quality=100, save_all=frames > 1,
               append_images=[first.rotate(90 * i) for i in range(1, frames)])
    # Pillow makes the canvas around an opaque frame black.
    expected = Image.open(path).convert("RGBA")
    expected.putalpha(first.getchannel("A"))
    assert difference(path, expected) == 0
    half = expected.reduce(2)
    errors = np.abs(as_rgba(Baked(path, "--max-size", half.width).levels()[0]) - np.asarray(half))
    # A lossy file's chroma is scaled apart from its luma, so single pixels may stray.
    assert errors[..., 3].max() == 0 and errors[margin // 2:, margin // 2:].mean() < 1


@pytest.mark.parametrize("height, width, limit",
                         [(37, 101, 64), (200, 3, 7), (64, 64, 16), (5, 9, 8), (1, 300, 1)])
def test_scaling_and_mips_are_area_means(tmp_path, height, width, limit):
    finer = noise(height, width, 3)
    Image.fromarray(finer).save(tmp_path / "a.png")
    levels = Baked(tmp_path / "a.png", "--max-size", limit).levels()
    assert max(levels[0].shape[:2]) == limit and levels[-1].shape[:2] == (1, 1)
    for level in levels:
        expected = area_mean(finer, *level.shape[:2])
        assert np.abs(level - expected).max() <= 0.501
        finer = level


def test_an_interlaced_png_scales_like_a_plain_one(tmp_path):
    pixels = noise(45, 70, 3)
    passes = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2),
              (0, 1, 1, 2)]
    rows = b"".join(b"\0" + row.tobytes()
                    for x, y, across, down in passes for row in pixels[y::down, x::across])
    (tmp_path / "a.png").write_bytes(png(70, 45, color=2, interlace=1, rows=rows))
    level = Baked(tmp_path / "a.png", "--max-size", 28).levels()[0]
    assert np.abs(level - area_mean(pixels, 18, 28)).max() <= 0.501


@pytest.mark.parametrize("limit", [400, 150, 64, 20])
def test_a_jpeg_that_shrinks_as_it_decodes(tmp_path, limit):
    slopes(643, 481).save(tmp_path / "a.jpg", quality=95)
    size = limit, round(481 * limit / 643)
    assert difference(tmp_path / "a.jpg", slopes(643, 481).resize(size, Image.BOX),
                      "--max-size", limit) <= 5


def test_hidden_colours_leave_no_fringe(tmp_path):
    image = Image.new("RGBA", (75, 51), (0, 255, 0, 0))
    image.paste((200, 40, 10, 255), (21, 13, 40, 30))
    image.save(tmp_path / "a.png")
    for limit in 75, 31:
        for level in Baked(tmp_path / "a.png", "--max-size", limit).levels():
            assert (level[..., :3] == (200, 40, 10)).all()
            assert abs(level[..., 3].mean() - 255 * 19 * 17 / (75 * 51)) < 1


@pytest.mark.parametrize("color, channels", [((9, 9, 9, 255), 1), ((9, 9, 9, 99), 2),
                                             ((9, 9, 8, 255), 3), ((9, 8, 9, 254), 4)])
def test_only_the_channels_in_use_are_kept(tmp_path, color, channels):
    Image.new("RGBA", (3, 2), color).save(tmp_path / "a.png")
    level = Baked(tmp_path / "a.png").levels()[0]
    assert level.shape[2] == channels and (as_rgba(level) == color).all()


def jpeg_claiming(width, height):
    data = encoded(slopes(), "JPEG")
    at = data.index(b"\xff\xc0") + 5
    return data[:at] + struct.pack(">HH", height, width) + data[at + 4:]


BAD_PICTURES = {
    "empty": (b"", "empty"),
    "web page": (b"<!DOCTYPE html>", "not an image"),
    "gif": (encoded(slopes(), "GIF"), "GIF images are not supported"),
    "line ends": (png().replace(b"\r\n", b"\n"), "damaged"),
    "seven bits": (b"\x09" + png()[1:], "damaged"),
    "header checksum": (png()[:29] + b"oops" + png()[33:], "CRC"),
    "data checksum": (png()[:-16] + b"oops" + png()[-12:], "CRC"),
    "no data": (png()[:33] + png()[-12:], "damaged"),
    "depth": (png(depth=3), "damaged"),
    "colour type": (png(color=9), "damaged"),
    "no width": (png(width=0), "damaged"),
    "few rows": (png(height=9), "damaged"),
    "png bomb": (png(20000, 20000), "20000x20000, and the limit"),
    "long png": (png(2**31 - 1, 2), "the limit"),
    "jpeg bomb": (jpeg_claiming(65000, 65000), "65000x65000, and the limit"),
    "cut png": (encoded(slopes(), "PNG")[:-40], "cut short"),
    "cut jpeg": (encoded(slopes(), "JPEG")[:-99], "damaged"),
    "cut progressive": (encoded(slopes(), "JPEG", progressive=True)[:-99], "damaged"),
    "cut webp": (encoded(slopes(), "WEBP")[:-40], "cut short"),
}


@pytest.mark.parametrize("name", BAD_PICTURES)
def test_a_bad_picture_is_refused(tmp_path, name):
    data, cause = BAD_PICTURES[name]
    (tmp_path / "a.png").write_bytes(data)
    assert cause in refusal(tmp_path / "a.png").split("a.png")[-1]


def test_sources_are_the_files_that_a_model_really_uses(tmp_path):
    (tmp_path / "a.obj").write_text("mtllib My Paint.mtl\nusemtl a\n"
                                    "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    assert run("rampd-import", "--sources", tmp_path / "a.obj").stdout == ""
    for name in "my paint.MTL", "other.mtl":
        (tmp_path / name).write_text("newmtl a\nKd 1 0 0\n")
    assert run("rampd-import", "--sources", tmp_path / "a.obj").stdout == (
        f"{tmp_path.resolve()}/my paint.MTL\0")
    assert "gone.obj" in refusal(tmp_path / "gone.obj", "--sources")


@pytest.mark.parametrize("options", [["--row", "0"], ["--max-size", "1.5"], ["--row"], ["--rows"]])
def test_wrong_usage(options):
    result = run("rampd-import", "a.png", *options)
    assert result.returncode == 2 and options[0] in result.stderr
