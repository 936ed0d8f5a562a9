"""Every file of a folder gives the same answers from C, from Python and from the command, and again
after it has been written and read back. A file that one refuses, all refuse in the same words.

    python same_answers.py COMMAND ANSWERS FOLDER

ANSWERS is the program that answers.c makes.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import gpci

Answers = dict[str, Any] | str


def run(*words: str | Path) -> Any:
    """The JSON that a program prints, or the last line of its complaint."""
    done = subprocess.run(words, capture_output=True, text=True)
    if done.returncode == 2:
        return done.stderr.splitlines()[-1].removeprefix("gpci: ")
    return json.loads(done.stdout)


def of_command(command: str, file: Path) -> Answers:
    check = run(command, "check", file, "--json")
    if isinstance(check, str):
        return check
    move, meetings = (run(command, verb, file, "--json") for verb in ("move", "intersect"))
    return {
        "pairs": [[pair["a"], pair["b"]] for pair in check["collisions"]],
        "gap": check["clearance"] and check["clearance"]["gap"],
        "contact": None if move["clear"] else [move["time"], move["a"], move["b"]],
        "points": [record["point"] for record in meetings["intersections"]],
    }


def of_python(file: Path, copy: Path) -> Answers:
    try:
        document = gpci.read(file)
    except gpci.FileError as error:
        return str(error)
    scene = document.scene
    document.write(copy)
    pairs, least = scene.collisions().tolist(), scene.clearance()
    contact = scene.first_contact(document.movement)
    return {
        "pairs": pairs,
        "gap": None if pairs or least.a == gpci.NO_BODY else least.gap,
        "contact": contact and [contact.time, contact.a, contact.b],
        "points": scene.intersect()["point"].tolist(),
    }


def main(command: str, answers: str, folder: str, scratch: Path) -> None:
    read = refused = 0
    by_c, by_python, again = (scratch / name for name in ("c.json", "python.json", "again.json"))
    for file in sorted(path for path in Path(folder).rglob("*") if path.is_file()):
        expected = of_command(command, file)
        assert of_python(file, by_python) == expected, f"Python differs on {file}"
        assert run(answers, file, by_c) == expected, f"C differs on {file}"
        if isinstance(expected, str):
            refused += 1
            continue
        assert by_c.read_bytes() == by_python.read_bytes(), f"{file} is written in two ways"
        for found in of_command(command, by_c), of_python(by_c, again), run(answers, by_c, again):
            assert found == expected, f"{file} differs once it has been written"
        read += 1
    assert read, f"no file in {folder} can be read"
    print(f"{read} files give the same answers, and {refused} the same refusal")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(sys.argv[1], sys.argv[2], sys.argv[3], Path(name))
