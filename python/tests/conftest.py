import pytest

import gpci


@pytest.fixture
def square() -> gpci.Shape:
    return gpci.Shape.polygon([(0, 0), (2, 0), (2, 2), (0, 2)])


@pytest.fixture
def scene(square: gpci.Shape) -> gpci.Scene:
    """Two squares, 3 apart."""
    scene = gpci.Scene()
    scene.add_bodies(square, [(0, 0, 0), (5, 0, 0)])
    return scene
