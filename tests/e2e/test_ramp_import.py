"""Ramp files through rampd-import, against the formulas."""

import numpy as np
import pytest
from PIL import Image

import formulas
from baked import Baked, refusal
from gradients import gradient_color, gradient_text
from harness import corpus

U = (np.arange(997) + 0.37) / 997
THREE = [(20, 10, 60), (200, 90, 90), (255, 255, 230)]
BLACK_TO_WHITE = [0, 0.5, 1, 0, 0, 0, 1, 1, 1, 1, 1, 0, 0, 0, 0]
TEXTS = {
    "a.gpl": "GIMP Palette\nName: Café\nColumns: 3\n#\n 20  10  60\tbleu foncé\n200 90 90\n"
             "255 255 230 #ffffe6\n",
    "a.hex": "; café\n140a3c\n#c85a5a\n\n0xffffe6",
    "a.ramp": "# café\n#140a3c\n#c85a5a\n#ffffe6\n",
    "a.ggr": gradient_text([[i / 3, (i + 0.5) / 3, (i + 1) / 3, *[*np.divide(color, 255), 1] * 2,
                             0, 0] for i, color in enumerate(THREE)]).replace("Test", "Café"),
}


def picture(folder, rows, name="a.png", **options):
    Image.fromarray(np.array(rows, np.uint8)).save(folder / name, **options)
    return folder / name


def gradient(folder, *segments):
    (folder / "a.ggr").write_text(gradient_text(segments))
    return folder / "a.ggr"


def error(baked, texels, smooth):
    return np.abs(baked.ramp(U) - formulas.ramp(texels, smooth, U)).max()


@pytest.mark.parametrize("turns", [0, 1, 3])
@pytest.mark.parametrize("thickness", [1, 3, 40])
def test_a_tiny_strip_is_steps_whichever_way_it_runs(tmp_path, thickness, turns):
    baked = Baked(picture(tmp_path, np.rot90([THREE] * thickness, turns)), "--ramp")
    assert error(baked, THREE, False) == 0 and baked.warnings == ""


def test_a_lying_strip_may_start_light(tmp_path):
    path = picture(tmp_path, [THREE[::-1]], "a.webp", lossless=True)
    assert error(Baked(path, "--ramp"), THREE[::-1], False) == 0


@pytest.mark.parametrize("width", [1, 17, 52, 256, 30000])
def test_a_wide_strip_runs_from_centre_to_centre(tmp_path, width):
    texels = np.linspace(0, 255, width).round()
    assert error(Baked(picture(tmp_path, [texels]), "--ramp"), texels, True) < 0.1


@pytest.mark.parametrize("name", ["stripes", "stripe", "5-level"])
def test_hard_edges_stay_hard(tmp_path, name):
    texels, _ = formulas.CLASSIC_RAMPS[name]
    assert error(Baked(picture(tmp_path, [texels]), "--ramp"), texels, False) == 0


def test_a_slope_may_end_in_an_edge(tmp_path):
    texels, _ = formulas.CLASSIC_RAMPS["smooth-solid"]
    baked = Baked(picture(tmp_path, [texels]), "--ramp")
    assert np.allclose(baked.ramp([0, 0.25, 0.4999, 0.5001])[:, 0], [64, 127.75, 191, 255], atol=.1)


@pytest.mark.parametrize("noun", ["row", "column"])
def test_rows_that_differ_are_reported_and_can_be_picked(tmp_path, noun):
    rows = np.array([np.repeat([20 * row, 255], 4) for row in range(5)])
    path = picture(tmp_path, rows if noun == "row" else rows.T)
    chosen, picked = Baked(path, "--ramp"), Baked(path, "--row", 2)
    assert f"{noun} 3 of 5 is used; ramp.row" in chosen.warnings and picked.warnings == ""
    assert error(chosen, rows[2], False) == error(picked, rows[1], False) == 0
    assert "from 1 to 5" in refusal(path, "--row", 6)
    assert error(Baked(picture(tmp_path, [THREE]), "--row", 6), THREE, False) == 0


@pytest.mark.parametrize("texels, expected, warning", [
    ([(9, 8, 7, 0), (90, 80, 70, 255)], [(9, 8, 7), (90, 80, 70)], "ignored"),
    ([(0, 0, 0, 255), (0, 0, 0, 55), (0, 0, 0, 0)], [0, 200, 255], "over white"),
    ([(0, 0, 0, 0), (255, 255, 255, 55), (255, 255, 255, 255)], [0, 55, 255], "over black"),
])
def test_alpha_counts_only_where_nothing_else_varies(tmp_path, texels, expected, warning):
    baked = Baked(picture(tmp_path, [texels]), "--ramp")
    assert error(baked, expected, False) == 0 and warning in baked.warnings


def test_empty_canvas_around_a_strip_is_left_out(tmp_path):
    canvas = np.zeros((6, 9, 4))
    assert "wholly transparent" in refusal(picture(tmp_path, canvas), "--ramp")
    canvas[5, 2:5] = [(*color, 255) for color in THREE]
    baked = Baked(picture(tmp_path, canvas), "--ramp")
    assert error(baked, THREE, False) == 0 and baked.warnings == ""


@pytest.mark.parametrize("coloring", range(3))
@pytest.mark.parametrize("blend", range(6))
def test_every_blend_and_colouring_of_a_gradient(tmp_path, blend, coloring):
    random = np.random.default_rng([blend, coloring])
    segments = [[left, left + 0.25 * random.uniform(0.1, 0.9), left + 0.25, *random.random(3), 1,
                 *random.random(3), 1, blend, coloring] for left in (0, 0.25, 0.5, 0.75)]
    segments[3][7:10] = segments[3][3:6]
    expected = [gradient_color(segments, u) for u in U]
    assert np.abs(Baked(gradient(tmp_path, *segments)).ramp(U) - expected).max() < 0.5


@pytest.mark.parametrize("sources, ends", [((1, 3), [0, 255]), ((3, 1), [255, 0]),
                                           ((1, 2), [0, 255]), ((4, 3), [0, 255])])
def test_foreground_is_black_and_background_is_white(tmp_path, sources, ends):
    path = gradient(tmp_path, [0, 0.5, 1, 1, 0, 0, 1, 0, 1, 0, 1, 0, 0, *sources])
    assert error(Baked(path), ends, True) < 0.01


@pytest.mark.parametrize("middle, ends", [(0, [127.5, 255]), (1, [0, 127.5])])
def test_a_midpoint_may_lie_at_an_end(tmp_path, middle, ends):
    assert error(Baked(gradient(tmp_path, [0, middle, *BLACK_TO_WHITE[2:]])), ends, True) < 0.01


@pytest.mark.parametrize("name", TEXTS)
def test_text_reads_the_same_however_it_was_saved(tmp_path, name):
    text, path = TEXTS[name], tmp_path / name.upper()
    for data in (text.encode(), text.encode("utf-8-sig"), text.encode("utf-16"),
                 text.encode("cp1252"), text.upper().encode(), text.replace("\n", "\r").encode(),
                 ("\n " + text.replace(" ", " \t").replace("\n", " \r\n")).encode()):
        path.write_bytes(data)
        assert error(Baked(path), THREE, False) == 0, data


@pytest.mark.parametrize("name, text, cause", [
    ("a.gpl", "GIMP Palette\n1 2 3\n1 2 300\n", "line 3"),
    ("a.gpl", "GIMP Palette\n", "no colour"),
    ("a.hex", "112233\nff112233\n", "line 2: 'ff112233'"),
    ("a.hex", "112233\n" * 4097, "more than 4096"),
    ("a.hex", "\0\0\0", "neither text nor an image"),
    ("a.ramp", "#000\nlinaer #fff\n", "linear"),
    ("a.ramp", " " * (4 * 2**20 + 1), "4 MiB"),
    ("a.ggr", "", "number of segments"),
    ("a.ggr", gradient_text([BLACK_TO_WHITE]).replace("\n1\n", "\n2\n"), "after 1 of its 2"),
    ("a.ggr", gradient_text([BLACK_TO_WHITE] * 2), "line 5: the positions"),
    ("a.ggr", gradient_text([BLACK_TO_WHITE[:9]]), "not 9"),
    ("a.ggr", gradient_text([BLACK_TO_WHITE[:11] + [6, 0]]), "6 is not a known blend"),
    ("a.ggr", gradient_text([["nan", *BLACK_TO_WHITE[1:]]]), "'nan' is not a number"),
], ids=lambda value: ascii(value[:24]))
def test_bad_text_is_refused(tmp_path, name, text, cause):
    (tmp_path / name).write_text(text)
    assert cause in refusal(tmp_path / name)


def test_real_strips_keep_their_texels():
    paths = [path for path in corpus("ramps").glob("*/*") if path.suffix in (".png", ".jpg")]
    assert paths
    for path in paths:
        pixels = np.asarray(Image.open(path).convert("RGB"))
        row = pixels[(len(pixels) - 1) // 2]
        baked = Baked(path, "--ramp")
        assert np.abs(baked.ramp(np.linspace(0, 1, len(row))) - row).max() < 0.01, path
        assert "differ" not in baked.warnings
