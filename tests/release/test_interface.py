"""This build offers all that each release did."""

import functools
import json

import pytest

import interface


def held(release, part):
    return json.loads((release / "interface.json").read_text())[part]


def lost(then, now, path=""):
    """What `then` has and `now` lacks. Lists count as sets."""
    if isinstance(then, dict) and isinstance(now, dict):
        return [loss for key in then for loss in lost(then[key], now.get(key), f"{path} / {key}")]
    if isinstance(then, list) and isinstance(now, list):
        return [f"{path}: {item} is gone" for item in then if item not in now]
    return [] if then == now else [f"{path}: {then} became {now}"]


@pytest.fixture(scope="module")
def observe(tmp_path_factory):
    return functools.cache(lambda part: interface.PARTS[part](tmp_path_factory.mktemp(part)))


def test_additions_pass_and_losses_do_not():
    then = {"a": {"b": ["x", "y"], "c": 1}, "d": []}
    assert lost(then, {"a": {"b": ["z", "y", "x"], "c": 1, "e": 2}, "d": ["x"]}) == []
    assert len(lost(then, {"a": {"b": ["y"], "c": 2}})) == 3


@pytest.mark.parametrize("part", interface.PARTS)
def test_nothing_is_lost(release, observe, part):
    assert held(release, part)
    assert lost(held(release, part), observe(part)) == []


def test_each_choice_and_both_ends_of_each_range_are_taken(release, daemon):
    def typed(value):
        if isinstance(value, list):
            return ",".join(map(typed, value))
        return {True: "on", False: "off"}[value] if isinstance(value, bool) else str(value)

    limits = held(release, "limits")
    # Left on, it would grab this machine's keyboard.
    assert limits.pop("input") == ["on", "off"]
    daemon.ok("set", "input", "on", "input", "off")
    daemon.ok("set", "model", "cube")
    for key, values in limits.items():
        before = daemon.ok("get", key)["value"]
        for value in values:
            assert typed(daemon.ok("set", key, value)["settings"][key]["value"]) == value, key
        daemon.ok("set", key, typed(before))


def test_each_built_in_can_be_chosen(release, daemon):
    names = held(release, "names")
    for kind, key in ("ramps", "ramp"), ("models", "model"), ("images", "logo"), ("looks", "look"):
        for name in names[kind]:
            assert daemon.ok("set", key, name)["settings"][key]["value"] == name
    assert daemon.status()["problems"] == []
