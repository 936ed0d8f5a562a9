"""Plans and assignments, judged by sampling with the static queries."""

import pickle
from dataclasses import replace

import astropy.units as u
import numpy as np
import pytest
from conftest import row_of

import gpci

START = np.array([(0.5, 0), (np.pi / 2, np.pi), (2.6, 0)])
GOAL = np.array([(5.4, 0), (np.pi / 2, np.pi), (3.7, 0)])
TARGETS = gpci.Targets(
    [(-15, 1), (-15, 3), (500, 0), (33, 15)],
    [5, 1, 9, 2],
    names=["bright", "faint", "far", "red"],
    classes=["", "sky", "", ""],
)


@pytest.fixture
def row():
    scene = gpci.Scene()
    return scene, scene.add_robots(row_of(3))


def follow(scene, robots, plan):
    """Checks that the routes are clear and go from START, and gives their ends."""
    times = np.linspace(0, plan.duration, 500)
    samples = np.array([[np.interp(times, r[:, 0], r[:, j]) for j in (1, 2)] for r in plan.routes])
    samples = samples.transpose(2, 0, 1).clip(0, 2 * np.pi)
    assert not scene.collides_batch(samples, robots=robots).any()
    assert np.array_equal(samples[0], START)
    movement = gpci.Movement()
    movement.set_routes(robots, plan.routes)
    assert scene.first_contact(movement) is None
    return samples[-1]


def test_a_plan_goes_round_what_the_straight_move_hits(row):
    scene, robots = row
    before, seen = pickle.dumps(scene), []
    assert scene.first_contact_batch([START], [GOAL], robots=robots).collides[0]
    plan = scene.plan(robots, START * u.rad, GOAL, progress=lambda *counts: seen.append(counts))
    assert np.array_equal(follow(scene, robots, plan), GOAL) and not plan.stuck
    assert seen and pickle.dumps(scene) == before
    again = pickle.loads(pickle.dumps(scene.plan(robots, START, GOAL, threads=2)))
    assert all(map(np.array_equal, again.routes, plan.routes)) and again.duration == plan.duration


def test_stuck_robots_are_named_with_their_reasons(row):
    scene, robots = row
    for duration in 0.1 * u.min, 0:
        hurried = scene.plan(robots, START, GOAL, max_duration=duration, max_waypoints=8)
        assert hurried.stuck[0][:2] == (0, gpci.StuckReason.TOO_SLOW) and hurried.duration <= 6
        follow(scene, robots, hurried)
    post = scene.add_body(gpci.Shape.point(), (-7.4, 0, 0), is_fixed=True)
    walled = scene.plan(robots, START, GOAL, step_aside=False, seed=3, effort=0.5)
    assert walled.stuck[0][:2] == (0, gpci.StuckReason.WALLED_IN) and post in walled.stuck[0].bodies
    assert f"body {post}" in walled.stuck[0].explanation


def test_an_assignment_says_what_it_leaves_out(row):
    scene, robots = row
    targets = replace(TARGETS, fibres=["", "", "", "infrared"])
    found = pickle.loads(pickle.dumps(scene.assign(robots, targets, fibres={"infrared": ["2"]})))
    assert found.targets.tolist() == [0, None, 3] and found.weight == 7 <= found.bound
    assert found.plan is None and found.left_out == [
        (1, gpci.LeftOutReason.GIVEN_UP, (), (0,), "given up for bright"),
        (2, gpci.LeftOutReason.OUT_OF_REACH, (), (), "out of reach"),
    ]
    scene.set_joints(robots, found.configuration)
    assert scene.tips(robots)[::2] == pytest.approx(np.array([(-15, 1), (33, 15)]))
    assert not scene.collides()

    unserved = scene.assign(robots, targets, fibres={"infrared": []})
    assert unserved.left_out[-1].reason == gpci.LeftOutReason.WRONG_FIBRE
    assert scene.assign(robots, replace(TARGETS, pins={1: "0"})).targets[0] == 1
    assert scene.assign(robots, TARGETS.positions).weight == 2


def test_with_a_start_the_targets_are_reached(row):
    scene, robots = row
    found = scene.assign(robots, TARGETS, start=START, least={"sky": 1}, threads=2)
    assert np.array_equal(follow(scene, robots, found.plan), found.configuration)
    assert sorted(found.targets.compressed()) == [1, 3] and not found.plan.stuck


@pytest.mark.parametrize(
    "call",
    [
        lambda s, r, **how: s.plan(r, START, GOAL, **how),
        lambda s, r, **how: s.assign(r, TARGETS, start=START, **how),
    ],
)
def test_progress_cancels_and_options_are_checked(row, call):
    movement = gpci.Movement()
    with pytest.raises(gpci.CancelledError):
        call(*row, progress=lambda *_: False)
    with pytest.raises(gpci.InUseError):
        call(*row, progress=lambda *_: row[0].collides())
    with pytest.raises(gpci.InUseError):
        call(*row, movement=movement, progress=lambda *_: movement.clear_paths())
    with pytest.raises(TypeError, match="efort"):
        call(*row, efort=2)
    for bad, words in ({"max_waypoints": 0}, "waypoints"), ({"effort": -1}, "effort"):
        with pytest.raises(gpci.InvalidInputError, match=words):
            call(*row, **bad)
    with pytest.raises(gpci.InvalidInputError):
        call(*row, movement=gpci.Movement(resolution=50))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda s, r: s.plan(r, START, [(0, 0), *START[1:]]), "1 beta"),
        (lambda s, r: s.plan(r, START - 1, GOAL), "outside the limits"),
        (lambda s, r: s.plan(r, START, GOAL[:2]), "the goal must have the shape"),
        (lambda s, r: s.assign(r, TARGETS, least={"sky": 2}), "sky"),
        (lambda s, r: s.assign(r, replace(TARGETS, weights=[1, -1, 1, 1])), "faint"),
        (lambda s, r: s.assign(r, replace(TARGETS, names=list("abca"))), "named"),
        (lambda s, r: s.assign(r, replace(TARGETS, classes=["a", "b"])), "classes"),
        (lambda s, r: s.assign(r, replace(TARGETS, pins={-1: 0})), "no target -1"),
        (lambda s, r: s.assign(r, TARGETS, fibres={"red": ["nobody"]}), "nobody"),
    ],
)
def test_bad_input(row, call, words):
    with pytest.raises(gpci.InvalidInputError, match=words):
        call(*row)
