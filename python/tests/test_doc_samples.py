"""Runs every Python sample of the README and of docs/."""

import re
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SAMPLES = {
    f"{page.name}-{number}": textwrap.dedent(code)
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    for number, code in enumerate(
        re.findall(r"^ *```python\n(.*?)^ *```", page.read_text("utf-8"), re.M | re.S), 1
    )
}


def test_there_are_samples() -> None:
    assert SAMPLES


@pytest.mark.parametrize("name", SAMPLES)
def test_sample(name: str, tmp_path: Path) -> None:
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    (tmp_path / "sample.py").write_text(SAMPLES[name], "utf-8")
    subprocess.run([sys.executable, "sample.py"], cwd=tmp_path, check=True, timeout=300)
