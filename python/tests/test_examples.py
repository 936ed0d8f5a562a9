"""The examples do what they say."""

import runpy
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import gpci

EXAMPLES = Path(__file__).parents[2] / "examples/python"


def test_fibres_go_on_targets_and_are_drawn(
    tmp_path: Path, capsys: pytest.CaptureFixture[str]
) -> None:
    runpy.run_path(str(EXAMPLES / "fibres.py"))["main"](tmp_path / "fibres.svg")
    counts, _, miss = (line.split() for line in capsys.readouterr().out.splitlines())
    assert int(counts[0]) > 30 and int(counts[5]) >= 4 and float(miss[5]) < 1e-12
    verdict = ElementTree.parse(tmp_path / "fibres.svg").getroot()[0].text
    assert verdict.startswith(f"{counts[0]} of 60 targets taken") and "The routes take" in verdict


def test_a_night_on_a_dask_cluster_is_the_night_planned_here() -> None:
    command = [sys.executable, EXAMPLES / "survey.py", "4", "20"]
    printed = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, timeout=300)
    here = runpy.run_path(str(EXAMPLES / "survey.py"))
    document = gpci.read(here["INSTRUMENT"])
    scene, robots, lines = document.scene, document.robots, []
    start = robots.parked
    for field in range(4):
        best = scene.assign(robots, here["targets_of"](field, 20))
        plan, start = scene.plan(robots, start, best.configuration), best.configuration
        assert best.weight > 12 and plan.duration > 0
        lines.append(f"field {field}: weight {best.weight:g}, reached in {plan.duration:.1f} s")
    assert printed.stdout.splitlines() == lines
