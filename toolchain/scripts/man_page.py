"""Prints a man page, with each @PART@ of its template filled in from the built programs.

Usage: man_page.py TEMPLATE BUILD_FOLDER [EMULATOR [ARG]...]
"""

import json
import re
import subprocess
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

Ask = Callable[..., str]
# A term, and its description.
Entry = tuple[str, str]

ESCAPES = str.maketrans({"\\": r"\e", "-": r"\-", "'": r"\(aq", "`": r"\(ga", "~": r"\(ti",
                         "^": r"\(ha", '"': r"\(dq"})
MARK = re.compile(r"@([A-Z]+) ?(\w*)@")
# Options and their placeholders, which the description may follow after a single space.
OPTION = re.compile(r"(--?[-a-z]*(?:,? (?:--?[a-z][-a-z]*|\[?(?:[A-Z]{2}|WxH|N\b)\S*))*)(.*)")


def escape(text: str) -> str:
    return r"\&" + text.translate(ESCAPES)


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:].rstrip(".") + "." if text else ""


def format_term(term: str) -> str:
    """Placeholders are in italics, and what is typed as it stands is bold."""
    def style(word: re.Match[str]) -> str:
        return rf"\f{'I' if word[0][0].isupper() else 'B'}{escape(word[0])}\fR"
    return re.sub(r"[-\w]+(?:\.\w+)*", style, term)


def format_list(entries: Iterable[Entry]) -> str:
    items = [f".TP\n{format_term(term)}\n{escape(text)}" for term, text in entries]
    if not items:
        raise ValueError("a list is empty; has the layout of --help changed?")
    return "\n".join(items)


def options(help_text: str) -> Iterable[Entry]:
    """An option begins in the third column, and deeper lines continue it."""
    for block in re.findall(r"^  (-.*(?:\n   .*)*)", help_text, re.MULTILINE):
        first, *rest = re.split(r"\s{2,}", block)
        if match := OPTION.fullmatch(first):
            yield match[1], sentence(" ".join([match[2], *rest]).strip())


def commands(ask: Ask) -> Iterable[Entry]:
    for command in json.loads(ask("rampctl", "--json", "help"))["result"]["commands"]:
        # rampctl's own line, as its arguments may be more than the protocol's.
        line = ask("rampctl", "help", command["name"]).partition(command["help"])[0]
        yield line.strip(), sentence(command["help"])


def settings(ask: Ask, scope: str) -> Iterable[Entry]:
    for row in json.loads(ask("rampctl", "--json", "help", "settings"))["result"]["settings"]:
        if row["scope"] == scope:
            yield row["name"], (f"{row['help']}. Takes {row['values']}. "
                                f"Default: {row['default'] or 'empty'}.")


def fill(ask: Ask, part: str, argument: str) -> str:
    parts: dict[str, Callable[[], str]] = {
        "VERSION": lambda: ask("rampctl", "--version").split()[-1],
        "OPTIONS": lambda: format_list(options(ask(argument, "--help"))),
        "COMMANDS": lambda: format_list(commands(ask)),
        "SETTINGS": lambda: format_list(settings(ask, argument)),
    }
    return parts[part]()


def main(template: str, build: str, *emulator: str) -> None:
    def ask(program: str, *arguments: str) -> str:
        command = [*emulator, str(Path(build).resolve() / program), *arguments]
        return subprocess.check_output(command, encoding="utf-8")

    text = Path(template).read_text(encoding="utf-8")
    print(MARK.sub(lambda mark: fill(ask, mark[1], mark[2]), text), end="")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
