"""Pictures."""

import pickle
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import gpci


def verdict(picture: gpci.Picture) -> str:
    return ElementTree.fromstring(picture._repr_svg_())[0].text or ""


def test_each_picture_is_xml_in_which_names_stay_text(tmp_path: Path) -> None:
    square = gpci.Shape.polygon([(0, 0), (4, 0), (4, 4), (0, 4)])
    scene, movement = gpci.Scene(), gpci.Movement()
    scene.add_body(square)
    scene.add_body(square)
    scene.set_poses([(0, 0, 0), (6, 1, 0)])
    movement.set_path(1, [(0, 6, 1, 0), (1, 2, 1, 0)])
    drawing = gpci.Drawing(["<a>&\0", "β"], unit="mm")

    assert verdict(drawing.check(scene)).endswith(r"2 mm, between <a>&\u{0} and β")
    assert verdict(drawing.intersections(scene)).startswith("No outlines meet")
    assert verdict(drawing.movement(scene, movement)).startswith("Collision")
    picture = drawing.offset([gpci.Outline(square)], 1, join=gpci.Join.MITRE)
    assert verdict(picture).endswith("4 lines and 0 arcs")
    picture.save(tmp_path / "offset.svg")
    assert (tmp_path / "offset.svg").read_text(encoding="utf-8") == picture.svg


def test_numbers_serve_as_names_and_a_drawing_pickles() -> None:
    scene, movement = gpci.Scene(), gpci.Movement()
    scene.add_bodies(gpci.Shape.point(), [(0, 0, 0), (6, 0, 0), (50, 0, 0)], margin=1)
    movement.set_path(1, [(0, 6, 0, 0), (1, 0, 0, 0)])
    drawing = gpci.Drawing([np.int64(41), 42, None], title="T", around=42, at=0.25)
    picture = drawing.movement(scene, movement)
    assert verdict(picture).startswith("Time 0.25 of a movement that collides: first 41 and 42")
    assert "centre (4.5, 0); x" in picture.svg
    assert pickle.loads(pickle.dumps(drawing)).movement(scene, movement) == picture

    still = gpci.Drawing(still=True, window=[(0, -4), (10, 6)]).movement(scene, movement).svg
    assert "<animate" not in still and "centre (5, 1); x" in still
    with pytest.raises(gpci.InvalidInputError, match="nobody"):
        gpci.Drawing(around="nobody").check(scene)
    with pytest.raises(AttributeError):
        drawing.titel = "T"


def test_robots_plans_and_assignments() -> None:
    document = gpci.read(Path(__file__).parents[2] / "examples/robots/miradas.json")
    scene, robots = document.scene, document.robots
    drawing = pickle.loads(pickle.dumps(gpci.Drawing(robots=robots)))
    drawing.set_names([])
    assert "A12 slide" in drawing.check(scene).svg

    targets = gpci.Targets([(120, 0), (121, 1), (500, 0)], [2, 1, 1], names=["a", "b", "far"])
    best = scene.assign(robots, targets)
    picture = gpci.Drawing().assignment(scene, robots, targets, best)
    assert verdict(picture).startswith("1 of 3 targets taken: the weight is 2")
    for story in "a, of weight 2: taken by A1", "b, of weight 1: given up for a", "1: out of reach":
        assert story in picture.svg
    plan = scene.plan(robots, robots.parked, best.configuration, max_duration=1)
    picture = gpci.Drawing().plan(scene, robots, plan)
    assert verdict(picture).endswith("1 is stuck (A1)") and "A1: too slow" in picture.svg
