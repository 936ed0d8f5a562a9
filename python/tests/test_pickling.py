"""Copies and pickles keep everything."""

import copy
import pickle
from collections.abc import Callable
from typing import Any

import numpy as np
import pytest

import gpci


def through_a_pickle(value: Any) -> Any:
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize("twin_of", [through_a_pickle, copy.copy, copy.deepcopy])
def test_scenes(scene: gpci.Scene, twin_of: Callable[[gpci.Scene], gpci.Scene]) -> None:
    scene.add_body(gpci.Shape.point(), (1, 2, 3), margin=0.5, tag=2**63, category=6, mask=5)
    scene.add_body(gpci.Shape.empty(), is_enabled=False, group=3, mount=(1, 1, 1))
    scene.update_bodies([0, 2], parent=[2, -1], is_fixed=True)
    scene.set_vertices(1, [(0, 0), (4, 0), (0, 4)])
    scene.tolerance, scene.self_intersections, scene.max_records = 1e-3, True, 99
    scene.limit_instruction_set(gpci.InstructionSet.PORTABLE)

    twin = twin_of(scene)
    assert (twin.tolerance, twin.self_intersections, twin.max_records) == (1e-3, True, 99)
    assert twin.instruction_set == gpci.InstructionSet.PORTABLE
    assert np.array_equal(twin.bodies, scene.bodies) and twin.to_shapely() == scene.to_shapely()
    assert twin.clearance() == scene.clearance()
    twin.set_pose(1, (9, 9, 9))
    assert scene.poses[1].tolist() == [5, 0, 0]
    assert len(twin_of(gpci.Scene())) == 0


def test_a_shared_shape_is_pickled_once() -> None:
    shape = gpci.Shape.polyline(np.arange(2000).reshape(-1, 2))
    scene = gpci.Scene()
    scene.add_bodies(shape, np.zeros((50, 3)))
    assert len(pickle.dumps(through_a_pickle(scene))) < 2 * len(pickle.dumps(shape))


def test_shapes_and_outlines(square: gpci.Shape) -> None:
    disc = gpci.Outline.circle((1, 2), 3)
    for value in (square, gpci.Shape.empty(), disc, disc.offset(1), disc.flatten(0.1)):
        twin = through_a_pickle(value)
        assert np.array_equal(twin.vertices, value.vertices)
        assert np.array_equal(twin.rings, value.rings)


def test_movements() -> None:
    movement = gpci.Movement(resolution=0.01, budget=500, may_part=True)
    movement.set_paths([7, 2], np.arange(12).reshape(3, 4), lengths=[1, 2])
    movement.set_deviations([2, 4], [0.1, 0.2], 0.3)
    twin = through_a_pickle(movement)
    assert (twin.resolution, twin.budget, twin.may_part) == (0.01, 500, True)
    assert twin.tracks.tolist() == [(2, 2, 0.1, 0.3), (4, 0, 0.2, 0.3), (7, 1, 0, 0)]
    assert twin.waypoints[:, 0].tolist() == [4, 8, 0]
    assert len(through_a_pickle(gpci.Movement()).tracks) == 0
