"""Which value wins, as docs/settings.md gives it. Values are text."""

from contextlib import contextmanager

# The keys that the sequences use, and their defaults.
LOOK_DEFAULTS = {"ramp": "3-step", "background": "#203040", "camera.yaw": "0", "outline.width": "0",
                 "backdrop": "color", "backdrop.image": "tiles", "ramp.fade": "0",
                 "model.fade": "0", "antialias": "off"}
DEFAULTS = {**LOOK_DEFAULTS, "look": "toon", "model": "lucky-cat", "logo": "", "logo.size": "18",
            "caption": "", "rotate": "0", "gpu.profile": "auto",
            "texture.size": "auto", "power": "auto", "playlist": ""}
# From the highest down. `over entry` is what was set since the playlist's entry came on.
LAYERS = "override", "over entry", "playlist", "socket", "command-line", "saved", "config"
SET_LAYERS = "over entry", "socket", "saved"


class Precedence:
    def __init__(self, config, command_line):
        self.layers = {name: {} for name in LAYERS}
        self.layers["config"] = dict(config)
        self.layers["command-line"] = dict(command_line)
        # The keys for which the configuration wins over a saved look.
        self.edited = set()

    def layer_of(self, key):
        """None if the look or the default gives the value."""
        for name in LAYERS:
            if key in self.layers[name]:
                return name
            if key in LOOK_DEFAULTS and "look" in self.layers[name]:
                return "config" if name == "saved" and key in self.edited else None
        return None

    def value(self, key, look=None):
        """`look` has the values of the look in force."""
        layer = self.layer_of(key)
        return self.layers[layer][key] if layer else {**DEFAULTS, **(look or {})}[key]

    def source(self, key):
        layer = self.layer_of(key)
        return "socket" if layer == "over entry" else layer

    def _assign(self, name, values):
        layer = self.layers[name]
        for key, value in values.items():
            for covered in LOOK_DEFAULTS if key == "look" else ():
                layer.pop(covered, None)
            layer[key] = value

    def _drop(self, names, key):
        for name in names:
            for dropped in [key] if key else list(self.layers[name]):
                self.layers[name].pop(dropped, None)

    def set(self, values):
        for name in SET_LAYERS:
            self._assign(name, values)
        if "look" in values:
            self.edited.clear()
        self._end_stopped_playlist()

    def reset(self, key=None):
        self._drop(SET_LAYERS, key)
        if key in (None, "look"):
            self.edited.clear()
        self._end_stopped_playlist()

    def override(self, values):
        self._assign("override", values)

    def release(self, key=None):
        self._drop(["override"], key)

    @contextmanager
    def without_overrides(self):
        overrides, self.layers["override"] = self.layers["override"], {}
        try:
            yield
        finally:
            self.layers["override"] = overrides

    def play(self, entry):
        self.layers["over entry"] = {}
        self.layers["playlist"] = dict(entry)

    def _end_stopped_playlist(self):
        if not self.value("playlist"):
            self.play({})

    def reload(self, config):
        before, self.layers["config"] = self.layers["config"], dict(config)
        for key in DEFAULTS:
            if before.get(key) == config.get(key):
                continue
            self.reset(key)
            self.edited.discard(key)
            if key == "look":
                for covered in LOOK_DEFAULTS:
                    self.reset(covered)
            elif key in config and "look" in self.layers["saved"]:
                self.edited.add(key)

    def restart(self):
        self._drop(["override", "over entry", "playlist", "socket"], None)
