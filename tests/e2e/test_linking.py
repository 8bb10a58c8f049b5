"""What the programs link from import/, and what the daemon can do without rampd-import."""

import shutil
import subprocess

import pytest

from harness import BUILD, PATIENCE, ROOT, empty_config, read_png

CHILD_FOLDERS = sorted(path.name for path in (ROOT / "import").iterdir()
                       if path.is_dir() and path.name != "client")


def symbols(path, *options):
    lines = subprocess.check_output(["nm", "--defined-only", *options, path], text=True)
    return {words[2] for words in map(str.split, lines.splitlines()) if len(words) == 3}


@pytest.mark.parametrize("folder", CHILD_FOLDERS)
def test_only_the_child_has_code_from(folder):
    # Sanitized builds link tests/support/keep_loaded.c into every library.
    offered = symbols(BUILD / f"import/{folder}/lib{folder}.a", "--extern-only") - {"dlclose"}
    assert offered & symbols(BUILD / "rampd-import", "--extern-only")
    for program in "rampd", "rampctl":
        assert offered & symbols(BUILD / program, "--extern-only") == set()


def test_only_the_daemon_has_the_baked_models():
    assert [program for program in ("rampd", "rampctl", "rampd-import")
            if "baked_models" in symbols(BUILD / program)] == ["rampd"]


def test_the_default_picture_needs_no_child(tmp_path):
    shutil.copy(BUILD / "rampd", tmp_path)
    shutil.copy("/bin/false", tmp_path / "rampd-import")
    for folder, name in (tmp_path, "alone.png"), (BUILD, "whole.png"):
        subprocess.run([folder / "rampd", "--render", tmp_path / name, "--size", "64x64",
                        "--state-dir", tmp_path / "state", "--config", empty_config(tmp_path)],
                       check=True, timeout=PATIENCE)
    alone = read_png(tmp_path / "alone.png")
    assert alone.std() > 10 and (alone == read_png(tmp_path / "whole.png")).all()
