import numpy as np
import pytest

import gpci

LINK = gpci.Shape.polyline([(0, 0), (15, 0)])
TURNING = {"kind": gpci.JointKind.TURN, "limits": (0, 2 * np.pi), "speed": 0.5}
ALPHA = gpci.Joint("alpha", **TURNING, park=np.pi / 2)
BETA = gpci.Joint("beta", **TURNING, park=np.pi, mount=(7.4, 0, 0), shape=LINK, margin=2)


def row_of(count: int) -> gpci.Model:
    """Robots like SDSS-V's, along the x axis."""
    return gpci.Model([ALPHA, BETA], (15, 0), [(22.4 * robot, 0, 0) for robot in range(count)])


@pytest.fixture
def square() -> gpci.Shape:
    return gpci.Shape.polygon([(0, 0), (2, 0), (2, 2), (0, 2)])


@pytest.fixture
def scene(square: gpci.Shape) -> gpci.Scene:
    """Two squares, 3 apart."""
    scene = gpci.Scene()
    scene.add_bodies(square, [(0, 0, 0), (5, 0, 0)])
    return scene
