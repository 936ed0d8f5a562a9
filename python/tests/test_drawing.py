"""Pictures."""

from pathlib import Path
from xml.etree import ElementTree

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
