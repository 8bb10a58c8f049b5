"""The most fragment instructions that a look's shaders may take on each driver."""

from collections import namedtuple

Budget = namedtuple("Budget", "settings vc4 v3d lima midgard bifrost")

# What shaders/textbook.frag took when the limits were set, on Mesa 22.3.
TEXTBOOK = Budget("", 49, 35, 14, 31, 27)

TOON = "look=toon shadow.self=off"

# Each variant, the settings under which rampd draws with it, and its limits.
BUDGETS = {
    "surface+PER_PIXEL": Budget("look=plain model=sphere ramp.stage=pixel", 32, 19, 7, 16, 11),
    "surface": Budget("look=plain model=sphere ramp.stage=vertex", 16, 11, 1, 8, 2),
    "surface+PER_PIXEL+ACCENTS": Budget(f"{TOON} model=sphere ramp.stage=pixel", *TEXTBOOK[1:]),
    "surface+PER_PIXEL+ACCENTS+OCCLUSION": Budget(f"{TOON} ramp.stage=pixel", *TEXTBOOK[1:]),
    "surface+ACCENTS": Budget(f"{TOON} model=sphere ramp.stage=vertex", *TEXTBOOK[1:]),
    # No built-in model has vertex colours.
    "surface+PER_PIXEL+ACCENTS+VERTEX_COLOR": Budget("", *TEXTBOOK[1:]),
    "surface+PER_PIXEL+ACCENTS+VERTEX_COLOR+OCCLUSION": Budget("", *TEXTBOOK[1:]),
}


def limit(budget, driver, textbook):
    """A compiler that is worse for the textbook shader is allowed to be as much worse for ours."""
    stated = getattr(budget, driver)
    return max(stated, stated * textbook // getattr(TEXTBOOK, driver))
