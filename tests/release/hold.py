"""Records the release that is built in $RAMPD_BUILD_DIR. See docs/releases.md."""

import json
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

import interface
import stored
from harness import run


def write_json(path: Path, data: dict[str, Any]) -> None:
    """Each list stays on one line."""
    def lines(value: object, depth: int) -> str:
        if not isinstance(value, dict) or not value:
            return json.dumps(value, ensure_ascii=False)
        rows = [f"{' ' * depth}{lines(key, 0)}: {lines(value[key], depth + 1)}" for key in value]
        return "{\n" + ",\n".join(rows) + "\n" + " " * (depth - 1) + "}"

    path.write_text(lines(data, 1) + "\n")


def find_gaps(held: dict[str, Any]) -> list[str]:
    """Flags and commands that the release offers, and that interface.py does not try."""
    gaps = [f"{program} {flag}" for program, facts in held["programs"].items()
            for flag in facts["flags"] if flag not in " ".join(facts["exit statuses"]).split()]
    tried = {request.split()[0] for request in held["replies"]}
    return gaps + [command for command in held["names"]["commands"] if command not in tried]


def read_back(release: Path, folder: Path, keys: list[str]) -> dict[str, Any]:
    stored.unpack(release, folder)
    daemon = stored.start(folder)
    try:
        return {"library": stored.read_library(daemon), "tour": {
            f"{number}: {' '.join(step['command'])}": changed for number, (step, changed)
            in enumerate(stored.take_tour(daemon, folder, keys), 1)}}
    finally:
        daemon.stop()


def hold(release: Path, scratch: Path) -> None:
    def fresh() -> Path:
        return Path(tempfile.mkdtemp(dir=scratch)).resolve()

    held = {name: part(fresh()) for name, part in interface.PARTS.items()}
    if gaps := find_gaps(held):
        sys.exit(f"hold.py: add to interface.py a use of each of these: {', '.join(gaps)}")
    write_json(release / "interface.json", {**held, "limits": interface.list_limits(fresh())})
    shutil.rmtree(release / "state", ignore_errors=True)
    stored.write_state(release, fresh())
    write_json(release / "readings.json",
               read_back(release, fresh(), list(held["names"]["settings"])))


def main() -> None:
    release = Path(__file__).with_name(run("rampd", "--version").stdout.split()[1])
    if not (release / "shop").is_dir():
        sys.exit(f"hold.py: {release}/shop is missing; copy the last release's, and add to it")
    with tempfile.TemporaryDirectory() as scratch:
        hold(release, Path(scratch))


if __name__ == "__main__":
    main()
