"""What a user may do next. Each step acts on the daemon and on the model of it.

A step that does not apply just now, or whose outcome the manual leaves open, does nothing.
"""

from board import VC4
from harness import wait_until
from precedence import LOOK_DEFAULTS, SET_LAYERS
from user_files import FOLDER, KINDS, LIBRARY, LINK, PLAIN_VALUES, ini_text
from walk import pairs

KEYS = [*KINDS, *PLAIN_VALUES]
CONFIG_KEYS = ["look", "model", "logo", "ramp", "background", "caption"]
MODES = [(160, 120, 60), (200, 112, 60), (96, 128, 50)]
WEIGHTS = {}


def step(weight):
    def register(function):
        WEIGHTS[function] = weight
        return function

    return register


def some_settings(walk):
    """Often those that a playlist's entry has too, where the layers meet."""
    contested = [key for key in walk.rules.layers["playlist"] if key in KEYS]
    if contested and walk.random.random() < 0.5:
        return walk.files.choose_some(contested, 1)
    keys = walk.random.choice([KEYS, list(KINDS)])
    return walk.files.choose_some(keys, walk.random.randint(1, 3))


def key_to_drop(walk, *layers):
    """Mostly one of the first of these layers that has any. None stands for all."""
    held = next((list(walk.rules.layers[name]) for name in layers if walk.rules.layers[name]), KEYS)
    return walk.random.choices([walk.random.choice(held), walk.random.choice(KEYS), None],
                               [8, 1, 1])[0]


def some_path(walk):
    """Mostly one that is on show."""
    shown = [value for key, value in walk.values().items()
             if key in KINDS and value in walk.files.kinds]
    return walk.random.choice(shown if shown and walk.random.random() < 0.7
                              else list(walk.files.kinds))


def change_file(walk, how, name, **options):
    walk.note(how, name, *["by rename"] * options.get("by_rename", False))
    getattr(walk.files, how)(name, **options)
    walk.playlist_is_disturbed = True
    if how in ("write", "swap"):
        for path, values in walk.files.looks.items():
            if path.startswith(str(walk.files.root / name)):
                walk.note("    it holds", values)


# Commands


@step(10)
def set_values(walk):
    values = some_settings(walk)
    if walk.command("set", *pairs(values), may_fail=walk.files.names_bad(values)):
        walk.rules.set(values)


@step(4)
def reset(walk):
    key = key_to_drop(walk, *SET_LAYERS)
    walk.command("reset", *[key] * bool(key))
    walk.rules.reset(key)


@step(4)
def set_and_reset(walk):
    set_values(walk)
    walk.check_settings()
    reset(walk)


@step(2)
def choose_look(walk):
    values = walk.files.choose("look")
    if walk.command("look", values["look"], may_fail=walk.files.names_bad(values)):
        walk.rules.set(values)


@step(2)
def step_ramp(walk):
    if {"ramp", "look"} & set(walk.rules.layers["override"]) or "ramp" not in walk.values():
        return
    names = [ramp["name"] for ramp in walk.daemon.ok("list", "ramps")]
    current, way = walk.values()["ramp"], walk.random.choice([1, -1])
    index = names.index(current) + way if current in names else min(way, 0)
    walk.command("ramp", "next" if way > 0 else "prev")
    walk.rules.set({"ramp": names[index % len(names)]})


@step(2)
def choose_twice(walk):
    """A second client chooses before the first has its reply."""
    key = walk.random.choice(["model", "logo", "ramp"])
    older, newer = walk.files.choose(key), walk.files.choose(key)
    if walk.files.names_bad(older) or walk.files.names_bad(newer):
        return
    with walk.daemon.connect() as client:
        client.ask("get", key)
        walk.note("without waiting: set", *pairs(older))
        client.send("set", *pairs(older))
        # Clients are served in turn, so the older choice has been read once this is answered.
        walk.daemon.status()
        walk.command("set", *pairs(newer))
        reply = client.read()
    assert reply["ok"] or reply["error"]["code"] == "cancelled", reply
    walk.rules.set(newer)


@step(4)
def override(walk):
    values = some_settings(walk)
    if walk.command("override", *pairs(values), may_fail=walk.files.names_bad(values)):
        walk.rules.override(values)


@step(3)
def release(walk):
    key = key_to_drop(walk, "override")
    walk.command("release", *[key] * bool(key))
    walk.rules.release(key)


def add_file(walk, kind, path):
    name = LIBRARY[kind]
    walk.playlist_is_disturbed = True
    if walk.command("add", path, "--name", name, "--as", kind, may_fail=path in walk.files.bad):
        assert path not in walk.files.bad, "a bad file was added"
        walk.files.bad.discard(name)
        if kind == "look":
            walk.files.looks[name] = walk.files.looks[path]


@step(4)
def add(walk):
    kind = walk.random.choice(list(LIBRARY))
    add_file(walk, kind, walk.random.choice(walk.files.paths[kind]))


@step(2)
def remove(walk):
    kind = walk.random.choice(list(LIBRARY))
    name, rules = LIBRARY[kind], walk.rules
    in_force = [key for key, value in walk.values().items() if value == name]
    # Which settings are reset is clear only if the name hides no other, and is not hidden.
    held = [(key, value) for layer in SET_LAYERS for key, value in rules.layers[layer].items()]
    if (name in walk.files.bad or name in rules.layers["override"].values()
            or any((key in in_force) != (value == name) for key, value in held)):
        return
    walk.command("remove", kind, name)
    walk.files.bad.add(name)
    walk.playlist_is_disturbed = True
    for key in in_force:
        rules.reset(key)


@step(2)
def save(walk):
    with walk.rules.without_overrides():
        if "look" in walk.bad_in_force():
            return
        values = {key: walk.values()[key] for key in LOOK_DEFAULTS}
    walk.playlist_is_disturbed = True
    if walk.command("save", LIBRARY["look"], may_fail=walk.files.names_bad(values)):
        walk.files.bad.discard(LIBRARY["look"])
        walk.files.looks[LIBRARY["look"]] = values


@step(3)
def reload(walk):
    before, key = walk.rules.layers["config"], walk.random.choice(CONFIG_KEYS)
    if walk.rules.layers["over entry"].keys() & {key, *(LOOK_DEFAULTS if key == "look" else ())}:
        return
    config = {**before, **walk.files.choose(key)}
    # The default look moves, and the default model is slow to build.
    if key not in ("look", "model") and walk.random.random() < 0.3:
        del config[key]
    walk.note("configure", config)
    walk.config_path.write_text(ini_text(config))
    walk.reload_failed = not walk.command("reload", may_fail=walk.files.names_bad(config))
    if walk.reload_failed:
        walk.config_path.write_text(ini_text(before))
    else:
        walk.rules.reload(config)


@step(2)
def switch_power(walk):
    is_off = walk.rules.value("power") == "off"
    value = walk.random.choice(["on", "auto"]) if is_off else "off"
    walk.command("power", value)
    walk.rules.set({"power": value})


@step(1)
def restart(walk):
    # A playlist that is bad at start comes on at a time of its own.
    if walk.rules.value("playlist") in walk.files.bad:
        return
    walk.note("restart")
    walk.daemon.stop()
    walk.rules.restart()
    walk.reload_failed, walk.playlist_is_disturbed = False, True
    walk.start()
    if walk.rules.value("playlist"):
        wait_until(lambda: walk.daemon.status()["playlist"].get("entry"))
        walk.follow_playlist(walk.daemon.status()["playlist"])


# Playlists


def start_playlist(walk):
    files = walk.files
    (path,) = files.paths["playlist"]
    result = walk.command("playlist", path, may_fail=path in files.bad)
    if result:
        assert path not in files.bad, "a bad playlist was started"
        assert result["playlist"]["name"] == files.entry_names[0]
        walk.playlist_is_disturbed = any(files.names_bad(files.entries[name])
                                         for name in files.entry_names)
        walk.rules.set({"playlist": path})
        walk.follow_playlist(result["playlist"])


@step(12)
def step_playlist(walk):
    if not walk.rules.value("playlist") or walk.random.random() < 0.1:
        return start_playlist(walk)
    before, way = walk.daemon.status()["playlist"]["name"], walk.random.choice([1, 1, -1])
    status = walk.command("playlist", "next" if way > 0 else "prev")["playlist"]
    assert status["name"] != before
    if not walk.playlist_is_disturbed:
        names = walk.files.entry_names
        assert status["name"] == names[(names.index(before) + way) % len(names)]
    walk.follow_playlist(status)


@step(2)
def stop_playlist(walk):
    walk.command("playlist", "stop")
    walk.rules.set({"playlist": ""})


# Files


@step(8)
def write_file(walk):
    change_file(walk, "write", some_path(walk), by_rename=walk.random.random() < 0.5)


@step(1)
def write_companion(walk):
    model = walk.values()["model"]
    if model in walk.files.kinds:
        change_file(walk, "repaint", model, by_rename=walk.random.random() < 0.5)


@step(2)
def damage_file(walk):
    change_file(walk, "damage", some_path(walk), by_rename=walk.random.random() < 0.5)


@step(2)
def delete_file(walk):
    change_file(walk, "delete", some_path(walk))


@step(3)
def mend_file(walk):
    bad = sorted(walk.files.bad & set(walk.files.kinds))
    if bad:
        change_file(walk, "write", walk.random.choice(bad), by_rename=walk.random.random() < 0.5)


@step(3)
def swap_folder(walk):
    change_file(walk, "swap", walk.random.choice([LINK, LINK, FOLDER]))


# The board


def change_board(walk, **request):
    walk.note("board", request)
    walk.daemon.board.ask(**request)
    walk.board.update({key: value for key, value in request.items() if key in walk.board})


@step(2)
def plug_or_unplug(walk):
    change_board(walk, plugged=not walk.board["plugged"])


@step(3)
def swap_screen(walk):
    change_board(walk, mode=walk.random.choice(MODES), plugged=True)


@step(2)
def change_gpu(walk):
    """The loss is noticed at the next frame, which the udev event asks for."""
    change_board(walk, renderer=walk.random.choice(["", VC4, "Mali400"]), lose_context=True,
                 plugged=walk.board["plugged"])


def recover(walk):
    """Mends what is on show and lights the screen, so that the picture can be compared."""
    if not walk.board["plugged"]:
        plug_or_unplug(walk)
    if not walk.is_lit():
        switch_power(walk)
    while bad := list(walk.bad_in_force().values()):
        if bad[0] in walk.files.kinds:
            change_file(walk, "write", bad[0])
            continue
        kind = next(kind for kind, name in LIBRARY.items() if name == bad[0])
        path = walk.files.paths[kind][0]
        change_file(walk, "write", path)
        add_file(walk, kind, path)
    walk.check_settings()


def take_random_step(walk):
    (function,) = walk.random.choices(list(WEIGHTS), list(WEIGHTS.values()))
    function(walk)


def change_some_file(walk):
    """It must show with no help from another step, and still show in the next entry."""
    walk.random.choice([write_file, write_file, write_companion, swap_folder])(walk)
    if walk.rules.value("playlist"):
        walk.check_settings()
        walk.check_screen()
        step_playlist(walk)
