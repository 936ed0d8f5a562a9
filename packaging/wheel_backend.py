"""pip's way into the build: maturin makes the wheel, and this adds the `gpci` command to it.

maturin packs a library or a program, but not both.
"""

import base64
import hashlib
import json
import subprocess
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import maturin  # type: ignore[import-untyped, unused-ignore]

Settings = Mapping[str, Any] | None

build_sdist = maturin.build_sdist
get_requires_for_build_sdist = maturin.get_requires_for_build_sdist
get_requires_for_build_wheel = maturin.get_requires_for_build_wheel
get_requires_for_build_editable = maturin.get_requires_for_build_wheel
prepare_metadata_for_build_wheel = maturin.prepare_metadata_for_build_wheel
prepare_metadata_for_build_editable = maturin.prepare_metadata_for_build_wheel


def build_command() -> Path:
    cargo = ["cargo", "build", "--release", "--locked", "--bin", "gpci"]
    # On a machine with no Rust, maturin brings its own, and this says where.
    environment = getattr(maturin, "_get_env", lambda: None)()
    lines = subprocess.check_output(
        [*cargo, "--message-format", "json-render-diagnostics"], env=environment
    )
    made = (json.loads(line).get("executable") for line in lines.splitlines())
    return Path(next(path for path in made if path))


def add_script(wheel: Path, script: Path) -> None:
    """Puts a program where pip installs scripts from, and lists it in the wheel's record."""
    with zipfile.ZipFile(wheel) as old:
        entries = [(entry, old.read(entry)) for entry in old.infolist()]
    record, listed = next(one for one in entries if one[0].filename.endswith(".dist-info/RECORD"))
    folder = record.filename.removesuffix(".dist-info/RECORD")
    entry = zipfile.ZipInfo(f"{folder}.data/scripts/{script.name}", record.date_time)
    entry.external_attr, entry.compress_type = 0o100755 << 16, zipfile.ZIP_DEFLATED
    program = script.read_bytes()
    digest = base64.urlsafe_b64encode(hashlib.sha256(program).digest()).rstrip(b"=").decode()
    line = f"{entry.filename},sha256={digest},{len(program)}\n"
    with zipfile.ZipFile(wheel, "w") as new:
        for other, data in [(entry, program), *entries]:
            new.writestr(other, line.encode() + listed if other is record else data)


def build_wheel(
    wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None
) -> str:
    name: str = maturin.build_wheel(wheel_directory, config_settings, metadata_directory)
    add_script(Path(wheel_directory, name), build_command())
    return name


def build_editable(
    wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None
) -> str:
    name: str = maturin.build_editable(wheel_directory, config_settings, metadata_directory)
    add_script(Path(wheel_directory, name), build_command())
    return name
