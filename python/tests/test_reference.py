"""The reference has every public name, with its words."""

import inspect
import re
import subprocess
import sys
from functools import cached_property
from pathlib import Path

import gpci


def test_every_class_method_and_function_is_explained(tmp_path: Path) -> None:
    script, page = Path(__file__).parents[2] / "packaging/reference.py", tmp_path / "reference.html"
    subprocess.run([sys.executable, "-W", "error::UserWarning", script, page], check=True)
    sections = re.split(r' id="([\w.]+)"', page.read_text("utf-8"))
    texts = dict(zip(sections[1::2], sections[2::2], strict=True))
    assert set(gpci.__all__) <= set(texts)

    names = [name for name in gpci.__all__ if callable(getattr(gpci, name)) and name != "ShapeLike"]
    for kind in [one for name in names if inspect.isclass(one := getattr(gpci, name))]:
        own = [base for base in kind.__mro__ if base.__module__.startswith("gpci")]
        for name, member in [item for base in own for item in vars(base).items()]:
            is_code = inspect.isroutine(member) or isinstance(member, property | cached_property)
            if is_code and not name.startswith("_"):
                names.append(f"{kind.__name__}.{name}")
    assert "Scene.plan" in names and "Document.write_routes" in names
    assert [name for name in names if 'class="docstring"' not in texts.get(name, "")] == []
