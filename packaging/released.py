"""Checks that what was stored with the release still opens, and that its command lines still work.

    python3 packaging/released.py GPCI RELEASED_TREE STORED_FOLDER

released.txt has pairs of lines: a command line, and what the release answered to it. That is the
exit status, and each key of its JSON with the key's type, or else the first word of its output.
Today's answer may have more keys. `gpci` must be importable.
"""

import json
import math
import pickle
import shlex
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import gpci

RECORD = Path(__file__).with_name("released.txt")


def keys_of(value: Any, path: str = "") -> Iterator[str]:
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from keys_of(inner, f"{path}.{key}")
    elif isinstance(value, list) and value:
        for inner in value:
            yield from keys_of(inner, f"{path}[]")
    else:
        yield f"{path}:{'number' if type(value) in (int, float) else type(value).__name__}"


class Command:
    def __init__(self, program: Path, tree: Path, stored: Path) -> None:
        self.program, self.tree, self.stored = program, tree, stored

    def run(self, line: str) -> subprocess.CompletedProcess[str]:
        words = [word.replace("STORED", str(self.stored)) for word in shlex.split(line)]
        return subprocess.run([self.program, *words], cwd=self.tree, capture_output=True, text=True)

    def facts(self, line: str) -> set[str]:
        picture = self.tree / "out.svg"
        picture.unlink(missing_ok=True)
        done = self.run(line)
        facts = {f"status={done.returncode}", *(["drawn"] if picture.exists() else [])}
        if "--json" not in line:
            return facts | set(done.stdout.split()[:1])
        return facts.union(keys_of(json.loads(done.stdout)) if done.stdout else [])


def command_faults(command: Command) -> Iterator[str]:
    lines = RECORD.read_text().splitlines()
    for line, recorded in zip(lines[::2], lines[1::2], strict=True):
        if lost := set(recorded.split()) - command.facts(line):
            yield f"gpci {line}: no longer gives {' '.join(sorted(lost))}"


def stored_faults(command: Command) -> Iterator[str]:
    """The figures are those of the stored folder's README, to as many places as it gives."""
    check = json.loads(command.run("check STORED/every-key.json --json").stdout)
    move = json.loads(command.run("move STORED/every-key.json --json").stdout)
    document = gpci.read(command.stored / "every-key.json")
    scene, movement, outline, offset = pickle.loads(
        (command.stored / "d84373d.pickle").read_bytes()
    )
    contact, least = scene.first_contact(movement), check["clearance"]
    for name, found, wanted, places in [
        ("the file's colliding pairs", len(check["collisions"]), 0, 0),
        ("the file's least gap", least["gap"], 9.2749, 4),
        ("its first body", least["a"], 1, 0),
        ("its second body", least["b"], 2, 0),
        ("the file's least gap, in Python", document.scene.clearance().gap, 9.2749, 4),
        ("the file's first contact", move.get("time", math.inf), 1.2405, 3),
        ("the pickle's least gap", scene.clearance().gap, 4, 9),
        ("the pickle's first contact", contact.time if contact else math.inf, 0.267, 3),
    ]:
        if not abs(found - wanted) <= 0.5 * 10**-places:
            yield f"{name} is {found}, not {wanted}"
    if not 0 < outline.flatten(0.01).report().area < offset.flatten(0.01).report().area:
        yield "the pickle's offset is no larger than its outline"


def main() -> None:
    command = Command(*(Path(argument).resolve() for argument in sys.argv[1:]))
    if faults := [*command_faults(command), *stored_faults(command)]:
        sys.exit("\n".join(["A promise to the release is broken.", *faults]))
    print("The released files, pickles and command lines all work.")


if __name__ == "__main__":
    main()
