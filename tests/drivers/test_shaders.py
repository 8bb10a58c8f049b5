"""Every variant in render/gl/variants.c, through each driver's own compiler."""

import pytest

import boards
from budgets import BUDGETS, limit

TITLE = "Fragment/vertex instructions (= is a shader that an earlier row shares)"


def cell(log):
    return "/".join(str(log.instructions(*stages) or "=")
                    for stages in (["FRAGMENT"], ["VERTEX", "POSITION"]))


def test_every_variant_compiles_and_draws_without_a_spill_or_a_warning(
        variants, textbook, driver, tabulate):
    logs = variants(driver)
    for name, log in {"textbook": textbook(driver)["good"], **logs}.items():
        tabulate(TITLE, name, driver, cell(log))
    assert set(logs) >= set(BUDGETS)
    assert {name: log.shader_faults() for name, log in logs.items() if log.shader_faults()} == {}


@pytest.mark.parametrize("name", BUDGETS)
def test_the_budget_holds(variants, textbook, driver, name):
    count = variants(driver)[name].instructions("FRAGMENT")
    assert count, "an earlier variant has the same fragment shader: give that one the budget"
    assert count <= limit(BUDGETS[name], driver, textbook(driver)["good"].instructions("FRAGMENT"))


@pytest.mark.parametrize("name", [
    f"surface+PER_PIXEL{accents}{color}" for accents in ("", "+ACCENTS")
    for color in ("", "+VERTEX_COLOR", "+TEXTURE", "+VERTEX_COLOR+TEXTURE")])
def test_occlusion_costs_at_most_one_instruction(variants, driver, name):
    without, folded = (variants(driver)[each].instructions("FRAGMENT")
                       for each in (name, f"{name}+OCCLUSION"))
    assert folded <= without + 1


@pytest.mark.parametrize("name", [name for name in BUDGETS if BUDGETS[name].settings])
def test_the_look_really_uses_the_variant(variants, name, tmp_path):
    # v3d compiles only what is drawn with, and its counts tell the variants apart.
    settings = [word for pair in BUDGETS[name].settings.split() for word in ("--set", pair)]
    log = boards.rampd("v3d", tmp_path, "--render", "/dev/null", "--size", boards.SIZE, *settings)
    assert variants("v3d")[name].instructions("FRAGMENT") in log.counts("FRAGMENT")
