"""Bodies, queries and movements, on cases whose answers are plain to see, and against Shapely."""

import itertools
import math

import numpy as np
import pytest
import shapely

import gpci


def test_apart(scene: gpci.Scene) -> None:
    assert not scene.collides()
    assert scene.would_collide(1, (1, 1, 0))
    assert scene.collisions().shape == (0, 2)
    assert scene.clearance() == scene.gap(1, 0)
    assert scene.gaps_within(4)[["gap", "a", "b", "collides"]].tolist() == [(3, 0, 1, False)]
    assert scene.penetration(0, 1) is None
    assert scene.bodies_at((6, 1)).tolist() == [1]
    assert scene.first_hit((9, 1), (1, 1)) == (0.25, (7, 1), 1)
    assert scene.first_hit((9, 1), (1, 1), mask=2) is None
    assert gpci.Scene().clearance().gap == math.inf


def test_crossed(scene: gpci.Scene) -> None:
    scene.reserve(10)
    scene.set_pose(1, (1.5, 1, 0))
    records, pairs = scene.intersect(), scene.collisions()
    assert scene.intersection_counts().edges == 8
    way_out = scene.penetration(0, 1)
    assert way_out is not None and way_out.depth == pytest.approx(0.5)
    points, bodies = scene.meeting_points()
    assert points.tolist() == [[1.5, 2], [2, 1]] and bodies[-1].tolist() == [0, 1]

    # Results outlive later queries, and the scene.
    scene.set_pose(1, (9, 9, 0))
    assert len(scene.intersect()) == len(scene.collisions()) == 0
    assert pairs.tolist() == [[0, 1]] and records["point"].tolist() == [[2, 1], [1.5, 2]]
    assert records["b"]["edge"].tolist() == [0, 3]
    assert str(gpci.IntersectionType(records["type"][0])) == "x_intersection"


def test_setters_agree_with_properties(scene: gpci.Scene) -> None:
    wanted = gpci.Body((0, 3, 0), 0.5, 2, 2**64 - 2, 77, 1, 4, False, False)
    at_once = scene.add_body(shapely.Point(1, 0), (0, 1, 0), **wanted._asdict())
    body = scene.add_body(gpci.Shape.empty())
    scene.set_shape(body, gpci.Shape.point())
    scene.set_vertices(body, [(1, 0)])
    scene.set_pose(body, (0, 1, 0))
    scene.set_mount(body, wanted.mount)
    scene.set_margin(body, wanted.margin)
    scene.set_filter(body, wanted.category, wanted.mask)
    scene.set_tag(body, wanted.tag)
    scene.set_parent(body, wanted.parent)
    scene.set_group(body, wanted.group)
    scene.set_enabled(body, False)
    for each in (at_once, body):
        assert scene.body(each) == wanted and scene.world_pose(each) == (5, 4, 0)
        assert scene.placed_vertices(each).tolist() == [[6, 4]]
    scene.set_fixed(0, True)
    scene.update_bodies([2, 3], parent=[-1, 0], group=None, mask=[1, 2**64 - 1])
    assert scene.bodies["is_fixed"].tolist() == [True, False, False, False]
    assert scene.bodies[["parent", "group", "mask"]][2:].tolist() == [
        (gpci.NO_BODY, gpci.NO_GROUP, 1),
        (0, gpci.NO_GROUP, 2**64 - 1),
    ]


def test_thousands_of_robots_from_arrays() -> None:
    count = 2000
    robots, links = np.arange(count), gpci.Shape.polyline([(0, 0), (3, 0)])
    scene = gpci.Scene()
    alphas = scene.add_bodies(links, mount=np.outer(robots, (10, 0, 0)), group=robots)
    betas = scene.add_bodies(links, mount=(3, 0, 0), parent=alphas, group=robots, margin=0.5)
    assert len(scene) == 2 * count and scene.clearance().gap == pytest.approx(3.5)
    scene.set_pose(alphas[700], (0, 0, math.pi))
    assert scene.collisions().tolist() == [[betas[699], betas[700]]]

    movement = gpci.Movement()
    scene.set_pose(alphas[700], (0, 0, 0))
    paths = np.zeros((count, 2, 4))
    paths[:, 1, 0], paths[5, 1, 3] = 1, math.pi
    movement.set_paths(alphas, paths)
    contact = scene.first_contact(movement)
    assert contact is not None and (contact.a, contact.b) == (betas[4], betas[5])


def test_movements(scene: gpci.Scene) -> None:
    movement = gpci.Movement(resolution=1e-6)
    movement.set_path(1, [(0, 5, 0, 0), (10, -5, 0, 0)])
    contact = scene.first_contact(movement)
    assert contact is not None and 2.9999 < contact.time <= 3
    assert scene.contacts(movement)["time"] == pytest.approx([contact.time])
    each = scene.first_contact_of_each([gpci.Movement(), movement])
    assert each.collides.tolist() == [False, True]

    movement.set_between([(5, 0, 0)], [(4, 0, 0)], first_body=1)
    movement.set_deviation(0, 0.5)
    movement.set_deviations([1], 0.25)
    assert scene.least_clearance(movement).gap.gap == pytest.approx(1.25, abs=1e-5)
    movement.clear_paths()
    assert movement.waypoints.shape == (0, 4)

    crossed, apart = [(0, 0, 0), (1.5, 1, 0)], [(0, 0, 0), (5, 1, 0)]
    assert scene.first_contact_between(crossed, apart) is not None
    assert scene.first_contact_between(crossed, apart, gpci.Movement(may_part=True)) is None
    with pytest.raises(gpci.BudgetSpentError):
        scene.first_contact_between(apart, crossed, gpci.Movement(budget=0))


def test_batches_agree_with_shapely() -> None:
    hook = shapely.Polygon([(0, 0), (6, 0), (6, 1), (1, 1), (1, 4), (0, 4)])
    kinds = [hook, shapely.box(0, 0, 0.5, 0.5), shapely.LineString([(0, 0), (3, 1), (5, 0)])]
    scene = gpci.Scene()
    scene.add_bodies(kinds, shape_index=[0, 1, 2, 0, 1])
    poses = np.random.default_rng(1).uniform(-9, 9, (150, 5, 3))

    collides = scene.collides_batch(poses, threads=2)
    gaps = scene.clearance_batch(np.asfortranarray(poses))
    pairs = scene.collisions_batch(poses)
    records = scene.intersect_batch(poses, gpci.Method.SWEEP)
    assert 20 < collides.sum() < 130 and np.array_equal(pairs.counts > 0, collides)
    for index, configuration in enumerate(poses):
        scene.set_poses(configuration)
        placed = scene.to_shapely()
        apart = {
            (a, b): placed[a].distance(placed[b]) for a, b in itertools.combinations(range(5), 2)
        }
        assert pairs[index].tolist() == [list(pair) for pair, gap in apart.items() if gap == 0]
        assert gaps["gap"][index] == pytest.approx(min(apart.values()), abs=1e-12)
        assert np.array_equal(records[index], scene.intersect())

    moves = scene.first_contact_batch(poses[:20], poses[1:21])
    for index in range(20):
        single = scene.first_contact_between(poses[index], poses[index + 1])
        assert moves.collides[index] == (single is not None)
        assert moves.contacts["time"][index] == (single.time if single else math.inf)


def test_a_batch_may_be_empty_or_pose_some_bodies(scene: gpci.Scene) -> None:
    assert scene.collides_batch([[(1, 0, 0)], [(3, 0, 0)]], first_body=1).tolist() == [True, False]
    nothing = np.empty((0, 2, 3))
    assert len(scene.collides_batch(nothing)) == len(scene.collisions_batch(nothing)) == 0
    assert len(scene.first_contact_of_each([]).collides) == len(scene.add_bodies([])) == 0
