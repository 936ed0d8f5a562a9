"""Robots, joints, routes and targets go to files and come back."""

import pickle
from pathlib import Path

import numpy as np
import pytest
from conftest import row_of

import gpci

EXAMPLES = Path(__file__).parents[2] / "examples/robots"


def test_from_a_table_of_targets_to_a_table_of_routes(tmp_path):
    document, path = gpci.read(EXAMPLES / "miradas.json"), tmp_path / "table.csv"
    scene, robots = document.scene, document.robots
    targets = document.read_targets(EXAMPLES / "miradas-targets.csv")
    assert (targets.names[0], targets.weights[0], targets.classes[0]) == ("star 1", 8, "science")
    found = scene.assign(robots, targets, start=robots.parked)
    scene.set_joints(robots, found.configuration)
    busy = ~found.targets.mask
    assert busy.sum() > 6
    assert scene.tips(robots)[busy] == pytest.approx(targets.positions[found.targets.compressed()])

    document.write_joints(path, found.configuration, ["<a name>"] * 12)
    assert np.array_equal(document.read_joints(path), found.configuration)
    assert path.read_text().count("<a name>") == 12
    document.write_routes(path, found.plan.routes)
    assert all(map(np.array_equal, document.read_routes(path.read_bytes()), found.plan.routes))

    copy = pickle.loads(pickle.dumps(document))
    assert np.array_equal(copy.scene.joints(copy.robots), found.configuration)


def test_robots_made_in_python_are_written_as_robots(scene, tmp_path):
    robots, path = scene.add_robots(row_of(3)), tmp_path / "targets.csv"
    document = gpci.read(gpci.Document(scene, robots=robots).to_json().encode())
    assert np.array_equal(document.robots.joints, robots.joints) and document.names[3] == "0 beta"

    given = gpci.Targets([(1, 2), (3, 0.1)], [1, 0.3], fibres="red", pins={1: "2"})
    document.write_targets(path, given)
    found = document.read_targets(path)
    assert found.positions.tolist() == [[1, 2], [3, 0.1]] and found.weights.tolist() == [1, 0.3]
    assert (found.names, found.fibres, found.pins) == (("0", "1"), ("red", "red"), {1: 2})
    with pytest.raises(gpci.InvalidFileError, match="outside the limits"):
        document.read_joints(b"robot,alpha,beta\n0,0,0\n1,0,0\n2,0,7\n")
    assert len(gpci.read(b"POINT (0 0)").robots) == 0
