"""Checks that the ABI has only grown.

    python3 packaging/abi.py target/release/libgpci.so [--record]

abi.txt has one fact a line: a function's types, a typedef, a constant, a struct's size or a
field's place, as a C compiler sees the header on a 64-bit system. A fact that no longer holds
always fails. A new one fails until --record adds it, so that it is guarded from then on.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

HEADER = Path(__file__).parents[1] / "include/gpci.h"
RECORD = Path(__file__).with_name("abi.txt")
STRUCT = re.compile(r"typedef struct \{(.*?)\} (\w+);")


def output(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def declarations(code: str) -> Iterator[str]:
    """Typedefs and functions, less the names of parameters."""
    for statement in STRUCT.sub("", code).replace('extern "C" {', "").split(";"):
        if "gpci_" in statement:
            bare = re.sub(r"(?<=[ *])\w+(?=,|\)$)", "", statement.strip())
            bare = re.sub(r" (?=[,)])", "", bare)
            yield bare if bare.startswith("typedef") else f"function {bare}"


def measurements(code: str, constants: list[str]) -> Iterator[str]:
    """Statements of C that print the facts which only a compiler knows."""
    for name in constants:
        yield f'printf("constant {name} = %lld\\n", (long long){name});'
    for fields, name in STRUCT.findall(code):
        size = f"sizeof({name}), _Alignof({name})"
        yield f'printf("struct {name}: size %zu, alignment %zu\\n", {size});'
        for kind, field in re.findall(r" ?([^;]+?) ?(\w+);", fields):
            yield f'printf("field {name}.{field}: {kind} at %zu\\n", offsetof({name}, {field}));'


def facts_of(header: Path) -> set[str]:
    text = re.sub(r"/\*.*?\*/|//[^\n]*", "", header.read_text("utf-8"), flags=re.S)
    constants = re.findall(r"^#define (GPCI_(?!VERSION_)\w+) +\S", text, re.M)
    code = " ".join(re.sub(r"^#.*", "", text, flags=re.M).split())
    body = "\n".join(measurements(code, constants))
    with tempfile.TemporaryDirectory() as folder:
        source, program = Path(folder, "facts.c"), Path(folder, "facts")
        source.write_text(f"#include <stdio.h>\nint main(void) {{\n{body}\n}}\n")
        output(os.environ.get("CC", "cc"), "-include", header, source, "-o", program)
        return {*declarations(code), *output(program).splitlines()}


def faults(recorded: set[str], facts: set[str], exported: set[str]) -> list[str]:
    """Every change but an addition."""
    declared = set(re.findall(r"^function .*?(\w+)\(", "\n".join(facts), re.M))
    old_structs = set(re.findall(r"^struct (\w+)", "\n".join(recorded), re.M))
    # A new field that fits in the padding changes no size or place, but old callers leave it unset.
    slipped_in = (f for f in facts - recorded if f.split()[1].split(".")[0] in old_structs)
    return [
        *(f"changed or removed: {fact}" for fact in sorted(recorded - facts)),
        *(f"new in a recorded struct: {fact}" for fact in sorted(slipped_in)),
        *(f"declared but not exported: {name}" for name in sorted(declared - exported)),
        *(f"exported but not declared: {name}" for name in sorted(exported - declared)),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description="Checks that the ABI has only grown.")
    parser.add_argument("library", type=Path)
    parser.add_argument("--header", type=Path, default=HEADER)
    parser.add_argument("--record", action="store_true", help="add what is new to abi.txt")
    arguments = parser.parse_args()

    recorded, facts = set(RECORD.read_text().splitlines()), facts_of(arguments.header)
    symbols = output("nm", "--dynamic", "--defined-only", arguments.library).splitlines()
    if found := faults(recorded, facts, {line.split()[-1] for line in symbols}):
        sys.exit("\n".join(["The ABI is broken.", *found]))
    if arguments.record:
        RECORD.write_text("".join(f"{fact}\n" for fact in sorted(facts)))
    elif facts != recorded:
        sys.exit("\n".join(["These additions need --record:", *sorted(facts - recorded)]))
    print(f"The ABI keeps all {len(facts)} recorded facts.")


if __name__ == "__main__":
    main()
