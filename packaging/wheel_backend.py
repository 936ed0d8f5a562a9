"""pip's way into the build: maturin makes the wheel, and this adds the `gpci` command to it.

maturin packs a library or a program, but not both. With the setting `manylinux=2_28`, both are
linked by Zig against that version of glibc, in place of this machine's.
"""

import base64
import hashlib
import json
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import maturin  # type: ignore[import-untyped, unused-ignore]

Settings = Mapping[str, Any] | None

COMMAND = "gpci.exe" if sys.platform == "win32" else "gpci"

build_sdist = maturin.build_sdist
get_requires_for_build_sdist = maturin.get_requires_for_build_sdist
get_requires_for_build_editable = maturin.get_requires_for_build_wheel
prepare_metadata_for_build_wheel = maturin.prepare_metadata_for_build_wheel
prepare_metadata_for_build_editable = maturin.prepare_metadata_for_build_wheel


def portable_flags(settings: Settings) -> list[str]:
    glibc = (settings or {}).get("manylinux")
    return ["--zig", "--compatibility", f"manylinux_{glibc}"] if glibc else []


def get_requires_for_build_wheel(config_settings: Settings = None) -> list[str]:
    linker = ["ziglang"] if portable_flags(config_settings) else []
    return [*maturin.get_requires_for_build_wheel(config_settings), *linker]


def environment() -> Any:
    """On a machine with no Rust, maturin brings its own, and this says where."""
    return getattr(maturin, "_get_env", lambda: None)()


def build_command() -> bytes:
    cargo = ["cargo", "build", "--release", "--locked", "--bin", "gpci"]
    lines = subprocess.check_output(
        [*cargo, "--message-format", "json-render-diagnostics"], env=environment()
    )
    made = (json.loads(line).get("executable") for line in lines.splitlines())
    return Path(next(path for path in made if path)).read_bytes()


def build_portable_command(flags: list[str]) -> bytes:
    """maturin knows how to have Zig link it, so it is taken from a wheel of its own."""
    with tempfile.TemporaryDirectory() as folder:
        build = ["maturin", "build", "--release", "--bindings", "bin", "--features", "cli"]
        subprocess.run([*build, *flags, "--out", folder], env=environment(), check=True)
        with zipfile.ZipFile(next(Path(folder).glob("*.whl"))) as wheel:
            return wheel.read(next(name for name in wheel.namelist() if "/scripts/" in name))


def add_script(wheel: Path, program: bytes) -> None:
    """Puts a program where pip installs scripts from, and lists it in the wheel's record."""
    with zipfile.ZipFile(wheel) as old:
        entries = [(entry, old.read(entry)) for entry in old.infolist()]
    record, listed = next(one for one in entries if one[0].filename.endswith(".dist-info/RECORD"))
    folder = record.filename.removesuffix(".dist-info/RECORD")
    entry = zipfile.ZipInfo(f"{folder}.data/scripts/{COMMAND}", record.date_time)
    entry.external_attr, entry.compress_type = 0o100755 << 16, zipfile.ZIP_DEFLATED
    digest = base64.urlsafe_b64encode(hashlib.sha256(program).digest()).rstrip(b"=").decode()
    line = f"{entry.filename},sha256={digest},{len(program)}\n"
    with zipfile.ZipFile(wheel, "w") as new:
        for other, data in [(entry, program), *entries]:
            new.writestr(other, line.encode() + listed if other is record else data)


def build_wheel(
    wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None
) -> str:
    if flags := portable_flags(config_settings):
        program = build_portable_command(flags)
        others = maturin.get_maturin_pep517_args(config_settings)
        config_settings = {"maturin.build-args": [*others, *flags]}
    else:
        program = build_command()
    name: str = maturin.build_wheel(wheel_directory, config_settings, metadata_directory)
    add_script(Path(wheel_directory, name), program)
    return name


def build_editable(
    wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None
) -> str:
    name: str = maturin.build_editable(wheel_directory, config_settings, metadata_directory)
    add_script(Path(wheel_directory, name), build_command())
    return name
