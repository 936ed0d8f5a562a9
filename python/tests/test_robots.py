"""Robots answer as the same bodies built by hand, and as plain trigonometry."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import astropy.units as u
import numpy as np
import pytest
from conftest import ALPHA, BETA, LINK, row_of

import gpci

RANDOM = np.random.default_rng(1)
SLIDER = gpci.Model(
    [ALPHA, gpci.Joint("out", gpci.JointKind.SLIDE, limits=(0, 50), speed=5, park=1, shape=LINK)],
    tip=(0, 0),
    mounts=[(0, 200, 0)],
    names=["slider"],
    name="long",
)


def test_thousands_with_calibration_in_one_call():
    count = 3000
    mounts, elbows = RANDOM.uniform(-3, 3, (count, 3)), RANDOM.normal((7.4, 0, 0), 0.1, (count, 3))
    tips = RANDOM.normal((15, 0), 0.1, (count, 2))
    scene = gpci.Scene()
    robots = scene.add_robots(gpci.Model([ALPHA, replace(BETA, mount=elbows)], tips, mounts))
    values = RANDOM.uniform(0, 6, (count, 2))
    scene.set_joints(robots, values)

    turn = np.exp(1j * (mounts[:, 2] + values[:, 0]))
    arm = elbows[:, :2] @ (1, 1j) + np.exp(1j * (elbows[:, 2] + values[:, 1])) * (tips @ (1, 1j))
    assert scene.tips(robots) @ (1, 1j) == pytest.approx(mounts[:, :2] @ (1, 1j) + turn * arm)
    assert np.array_equal(scene.joints(robots), values) and len(scene) == 2 * count
    assert np.array_equal(robots.joints["mount"][:, 1], elbows) and robots.names[7] == "7"


def test_batches_answer_as_bodies_built_by_hand(scene):
    scene.set_poses([(0, 30, 0), (20, 20, 0)])
    by_hand, mounts = scene.copy(), row_of(4).mounts
    robots = scene.add_robots(row_of(4))
    for robot, mount in enumerate(mounts):
        hub = by_hand.add_body(gpci.Shape.empty(), mount=mount, group=robot)
        by_hand.add_body(LINK, mount=(7.4, 0, 0), parent=hub, group=robot, margin=2)
    values = RANDOM.uniform(0, 6, (200, 4, 2))
    poses = np.zeros((200, 8, 3))
    poses[..., 2] = values.reshape(200, 8)

    collides = scene.collides_batch(values, robots=robots, threads=2)
    assert 20 < collides.sum() < 180
    assert np.array_equal(collides, by_hand.collides_batch(poses, first_body=2))
    gaps = scene.clearance_batch(values.reshape(200, 8), robots=robots)["gap"]
    assert np.array_equal(gaps, by_hand.clearance_batch(poses, first_body=2)["gap"])
    assert np.array_equal(scene.collisions_batch(values, robots=robots).counts > 0, collides)
    moves = scene.first_contact_batch(values[:-1], values[1:], robots=robots).collides
    assert np.array_equal(
        moves, by_hand.first_contact_batch(poses[:-1], poses[1:], first_body=2)[0]
    )


def test_lag_is_covered_by_routes_trials_and_batches_of_moves():
    for lag, collides in (0, False), (0.5, True):
        scene, movement = gpci.Scene(), gpci.Movement()
        robots = scene.add_robots(replace(row_of(2), joints=[replace(ALPHA, lag=lag), BETA]))
        start, end = robots.parked, [(1, 0), robots.parked[1]]
        found = scene.first_contact_batch([start], [end], movement, robots=robots)
        assert found.collides[0] == collides and len(movement.tracks) == 0
        assert (scene.trial_move(robots, "0", end[0]) is not None) == collides
        movement.set_routes(robots, [[(0, *start[0]), (9, *end[0])], []])
        assert (scene.first_contact(movement) is not None) == collides


def test_every_solution_puts_the_tip_on_its_target():
    scene = gpci.Scene()
    robots = scene.add_robots(row_of(3), SLIDER)
    targets = np.vstack([RANDOM.uniform(-10, 30, (50, 2)), [(3, 204)]])
    found = robots.reach(targets)
    for values, target, robot in found:
        scene.set_robot_joints(robots, robot, values)
        assert scene.tips(robots)[robot] == pytest.approx(targets[target])
    distances = np.linalg.norm(targets[:, None] - robots.table["mount"][:3, :2], axis=2)
    assert len(found) == 2 * np.count_nonzero((distances > 7.6) & (distances < 22.4)) + 1
    assert robots.solve("slider", (3, 204)) == pytest.approx(np.array([(np.arctan2(4, 3), 5)]))
    assert gpci.Robots(SLIDER).solve(0, (0, 900)).shape == (0, 2)


def test_quantities_follow_the_kind_of_each_joint():
    gpci.set_length_unit("mm")
    try:
        turn = replace(ALPHA, limits=[0, 360] * u.deg, speed=1 * u.cycle / u.min, park=90 * u.deg)
        out = replace(SLIDER.joints[1], limits=[0, 5] * u.cm, speed=1 * u.m / u.s, lag=1 * u.um)
        scene, movement = gpci.Scene(), gpci.Movement()
        robots = scene.add_robots(replace(SLIDER, joints=[turn, out]))
        assert robots.joints["speed"][0] == pytest.approx([np.pi / 30, 1000])
        assert robots.joints[["high", "lag"]][0].tolist() == [(2 * np.pi, 0), (50, 0.001)]
        scene.set_joints(robots, [(180 * u.deg, 2 * u.cm)])
        assert scene.tips(robots)[0] == pytest.approx((-20, 200))
        movement.set_route(robots, "slider", [(0, 0, 0), (1 * u.min, 90 * u.deg, 1 * u.cm)])
        assert movement.waypoints[[1, 3]].tolist() == [[60, 0, 0, np.pi / 2], [60, 10, 0, 0]]
        assert not scene.collides_batch([[1 * u.deg, 1 * u.cm]], robots=robots)[0]
        with pytest.raises(gpci.InvalidInputError, match="an angle where a length belongs"):
            scene.set_joints(robots, [[90, 2]] * u.deg)
    finally:
        gpci.set_length_unit(None)


def test_mixed_robots_are_pickled_with_their_scene_and_shared_by_threads(scene):
    hub = gpci.Model([replace(BETA, name="é", mask=6)], (1, 2), [(0, -99, 0)], names=["hub"])
    robots = scene.add_robots(row_of(2), SLIDER, hub)
    scene_copy, copy = pickle.loads(pickle.dumps((scene, robots)))
    assert copy.names == ("0", "1", "slider", "hub") and copy.models[2] == "long"
    assert copy.parked.shape == (7,) and np.array_equal(copy.joints, robots.joints)
    assert copy.bodies == range(2, 9) and copy.owner(7) == (2, 1) and copy.owner(1) is None
    assert (copy.body_name(8), copy.body_name(0)) == ("hub é", "body 0")
    assert pickle.dumps(copy) == pickle.dumps(robots)

    def tip(value):
        own = scene_copy.copy()
        own.set_robot_joints(copy, "slider", (0, value))
        return own.tips(copy)[2, 0]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(tip, range(40))) == list(range(40))


def with_beta(**changes):
    return replace(row_of(2), joints=[ALPHA, replace(BETA, **changes)])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda s, r: s.add_robots(with_beta(limits=(2, 1))), "wrong way round"),
        (lambda s, r: s.add_robots(with_beta(speed=[1, 0])), "robot 1, joint beta: the speed"),
        (lambda s, r: s.add_robots(with_beta(park=9)), "outside the limits"),
        (lambda s, r: s.add_robots(with_beta(park=[1, 2, 3])), "park of beta"),
        (lambda s, r: s.add_robots(with_beta(kind="turn")), "JointKind"),
        (lambda s, r: s.add_robots(with_beta(mask=0)), "meet nothing"),
        (lambda s, r: s.add_robots(replace(row_of(2), names="aa")), "both named a"),
        (lambda s, r: s.add_robots(replace(row_of(2), names=["a"])), "1 names"),
        (lambda s, r: s.add_robots(replace(row_of(1), names=["a\0b"])), "NUL"),
        (lambda s, r: s.add_robots(replace(row_of(1), joints=[])), "no joints"),
        (lambda s, r: s.set_joints(r, np.zeros((2, 3))), r"\(3, 2\)"),
        (lambda s, r: s.set_joints(r, [(0, 0), (0, 0), (0, 7)]), "robot 2, joint beta"),
        (lambda s, r: s.set_joints(gpci.Robots(SLIDER), [(0, 0)]), "another scene"),
        (lambda s, r: s.set_robot_joints(r, "nobody", (0, 0)), "no robot 'nobody'"),
        (lambda s, r: s.set_robot_joints(r, -1, (0, 0)), "no robot -1"),
        (lambda s, r: s.collides_batch(r.parked, robots=r), "configurations, 3, 2"),
        (lambda s, r: s.collides_batch([r.parked, r.parked + 9], robots=r), "configuration 1"),
        (lambda s, r: gpci.Movement().set_routes(r, [[]]), "3 robots, but 1 routes"),
        (lambda s, r: gpci.Movement().set_route(r, 0, [(0, 0, 0), (1, 6, 0)]), "speed"),
    ],
)
def test_bad_input(call, words):
    scene = gpci.Scene()
    robots = scene.add_robots(row_of(3))
    before = pickle.dumps(scene)
    with pytest.raises(gpci.InvalidInputError, match=words):
        call(scene, robots)
    assert pickle.dumps(scene) == before
