"""Bad input raises and changes nothing; callbacks and threads cannot corrupt a scene."""

import pickle
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import gpci

DOT = gpci.Shape.point()
POSES = np.tile([(0.0, 0, 0), (5, 0, 0)], (100, 1, 1))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda s: gpci.Shape.polygon([(0, 0), (1, 0), (np.nan, 1)]), "vertex 2"),
        (lambda s: gpci.Shape.polygon([(0, 0), (1, 0), (1,)]), "not an array"),
        (lambda s: gpci.Shape.from_rings([(0, 0)], [(9, 1)]), "9"),
        (lambda s: gpci.MovingPolygon(np.eye(3, 2), np.eye(2)).detect(
            (0, 0), (0, 0), lookahead=1, buffer=1), "velocities"),
        (lambda s: gpci.Movement().set_paths([0, 1], np.zeros((1, 1, 4))), r"\(2, n, 4\)"),
        (lambda s: s.add_body([(0, 0), (1, 0), (1, 1)]), "Shape.polygon"),
        (lambda s: s.add_body({"type": "Feature"}), "Feature"),
        (lambda s: s.add_body(DOT, margin=-1), "margin of body 2"),
        (lambda s: s.add_bodies([DOT, DOT], parent=[3, 2]), "loop"),
        (lambda s: s.add_bodies([DOT, DOT], np.zeros((3, 3))), "poses"),
        (lambda s: s.add_bodies(DOT, shape_index=[0, 1]), "shape_index"),
        (lambda s: s.add_bodies(DOT, group=[0.5]), "integers"),
        (lambda s: s.add_bodies(DOT, group=np.array([2**32])), "group"),
        (lambda s: s.add_bodies(DOT, mount=1), "mount"),
        (lambda s: s.update_bodies([0, 1], margin=[1, np.inf]), "body 1"),
        (lambda s: s.update_bodies([True, False], margin=1), "integers"),
        (lambda s: s.set_margin(-1, 1), "negative|fit"),
        (lambda s: s.set_margin(2, 1), "no body 2"),
        (lambda s: s.set_poses(np.zeros((3, 2))), r"\(n, 3\)"),
        (lambda s: s.set_poses(np.ones((2, 3), complex)), "real"),
        (lambda s: s.set_poses(np.ma.masked_equal(np.eye(2, 3), 1)), "masked"),
        (lambda s: s.would_collide(0, (1, 2)), "3 numbers"),
        (lambda s: s.intersect(7), "7"),
        (lambda s: s.collides_batch(np.zeros((4, 0, 3))), "configurations"),
        (lambda s: s.collides_batch(np.zeros((4, 3, 3))), "bodies"),
        (lambda s: s.collides_batch(POSES, threads=-1), "threads"),
        (lambda s: s.first_contact_batch(POSES, POSES[1:]), "shape"),
        (lambda s: s.first_contact_between(POSES[0], POSES[0, :1]), "2 poses"),
    ],
)  # fmt: skip
def test_bad_input(scene: gpci.Scene, call: Callable[[gpci.Scene], object], words: str) -> None:
    before = pickle.dumps(scene)
    with pytest.raises(gpci.InvalidInputError, match=words):
        call(scene)
    assert pickle.dumps(scene) == before and scene.clearance().gap == 3


def test_slips_do_not_pass(scene: gpci.Scene) -> None:
    with pytest.raises(TypeError, match="margni"):
        scene.add_body(DOT, margni=1)
    with pytest.raises(TypeError, match="first_bdy"):
        scene.collides_batch(POSES, first_bdy=1)
    with pytest.raises(ValueError, match="read-only"):
        scene.poses[1] = 0


def test_a_body_may_be_all_zeros_on_purpose(scene: gpci.Scene) -> None:
    scene.add_body(DOT, parent=0, group=0, category=0, mask=0, is_enabled=False)
    scene.update_bodies([1], group=0, category=0, mask=0, is_enabled=False)
    assert not scene.collides() and not pickle.loads(pickle.dumps(scene)).collides()


def test_limits(scene: gpci.Scene) -> None:
    scene.set_pose(1, (1, 1, 0))
    scene.max_records = 1
    with pytest.raises(gpci.LimitError, match="1 records"):
        scene.intersect()


def test_progress(scene: gpci.Scene) -> None:
    seen = []
    scene.collides_batch(POSES, progress=lambda done, total: seen.append((done, total)))
    assert seen[-1] == (100, 100)
    with pytest.raises(gpci.CancelledError):
        scene.collides_batch(POSES, progress=lambda done, total: False)

    def interrupt(done: int, total: int) -> None:
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        scene.collides_batch(POSES, progress=interrupt)
    with pytest.raises(gpci.InUseError):
        scene.collides_batch(POSES, progress=lambda done, total: scene.set_margin(0, 9))
    movement = gpci.Movement()
    with pytest.raises(gpci.InUseError):
        scene.first_contact_batch(
            POSES, POSES, movement, progress=lambda *_: movement.clear_paths()
        )
    movement.clear_paths()
    assert not scene.collides()


def test_threads_may_share_a_scene(scene: gpci.Scene) -> None:
    def count(x: int) -> int:
        return len(scene.collisions_batch(np.tile((x, 0, 0), (200, 1, 1)), first_body=1).values)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(count, [1, 5] * 10)) == [200, 0] * 10


def test_the_gil_is_released(scene: gpci.Scene) -> None:
    """With switching off, this thread runs again only when the other lets go of the GIL."""
    poses, finished = np.tile(POSES, (1000, 1, 1)), []
    worker = threading.Thread(target=lambda: finished.append(scene.clearance_batch(poses)))
    scene.clearance_batch(POSES)
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        worker.start()
        ran_meanwhile = not finished
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert ran_meanwhile and len(finished[0]) == len(poses)
