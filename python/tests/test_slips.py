"""Slips that Python would let pass, or explain badly."""

from dataclasses import replace

import pytest
from conftest import ALPHA, BETA, row_of

import gpci

DISC = gpci.Outline.circle((0, 0), 1)


def test_a_misspelt_setting_raises_and_names_the_right_one(scene: gpci.Scene) -> None:
    movement = gpci.Movement()
    for owner, slip, meant in [
        (movement, "resolutoin", "resolution"),
        (scene, "tolerence", "tolerance"),
        (scene, "margin", "set_margin"),
        (gpci.Document(scene), "robot", "robots"),
    ]:
        with pytest.raises(AttributeError, match=f"'{slip}'.* did you mean '{meant}'"):
            setattr(owner, slip, 3)
    movement.resolution = 3
    assert movement.resolution == 3


def test_nothing_takes_a_new_attribute_or_loses_a_method(scene: gpci.Scene) -> None:
    document, robots = gpci.Document(scene), gpci.Robots(row_of(1))
    table = document.read_poses(b"body,x,y,angle\n0,0,0,0\n")
    owners = [scene, document, robots, table, gpci.Drawing(), gpci.Shape.point(), DISC, ALPHA]
    slips = [(owner, "margins") for owner in [*owners, DISC.offset(1), gpci.Targets([])]]
    for owner, name in [*slips, (scene, "set_margin"), (robots, "names"), (document, "names")]:
        with pytest.raises(AttributeError):
            setattr(owner, name, 1)


def test_a_subclass_has_attributes_of_its_own() -> None:
    class Night(gpci.Scene):
        def __init__(self) -> None:
            super().__init__()
            self.date = "today"

    assert Night().date == "today"


@pytest.mark.parametrize("curved", [DISC, DISC.offset(1)])
def test_an_outline_given_as_a_shape_is_told_to_flatten(scene: gpci.Scene, curved) -> None:
    for use in [
        gpci.Shape,
        scene.add_body,
        lambda shape: scene.add_bodies(shape, [(0, 0, 0)]),
        lambda shape: scene.add_bodies([shape]),
        lambda shape: scene.set_shape(0, shape),
        lambda shape: gpci.Robots(gpci.Model([replace(BETA, shape=shape)], (1, 0), [(0, 0, 0)])),
    ]:
        with pytest.raises(gpci.InvalidInputError, match=r"flatten\(max_error\)"):
            use(curved)
        use(curved.flatten(0.1))
