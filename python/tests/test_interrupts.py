"""Ctrl-C is heard inside every kind of long call, and leaves everything usable."""

import pickle
import runpy
import signal
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest

import gpci

BENCH = runpy.run_path(str(Path(__file__).parents[1] / "benches/interrupts.py"))


def is_in_the_library(frame):
    return frame.f_code.co_name == "<lambda>" and "_interrupts" in frame.f_code.co_filename


@contextmanager
def signalled(action):
    """Acts on a signal, but only on one that is handled while the library is at work."""
    old = signal.signal(signal.SIGALRM, lambda _, frame: is_in_the_library(frame) and action())
    time.sleep(0.03)
    signal.setitimer(signal.ITIMER_REAL, 1e-4, 1e-4)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, old)


@pytest.fixture(autouse=True)
def hearing_ctrl_c():
    """A process that a script starts in the background ignores it."""
    old = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, old)


def press_ctrl_c():
    signal.raise_signal(signal.SIGINT)


@pytest.mark.parametrize("name", BENCH["CALLS"])
def test_each_long_call_is_stopped(name):
    call = BENCH["CALLS"][name](200_000)
    # An optimised build may be through before the library next asks.
    with pytest.raises(KeyboardInterrupt), signalled(press_ctrl_c):
        for _ in range(20):
            call()


@pytest.mark.parametrize(
    "query",
    [
        lambda scene: scene.collisions(),
        lambda scene: scene.gaps_within(0.01)["gap"],
        lambda scene: scene.collisions_batch(np.zeros((9, 1, 3)), threads=2).values,
    ],
)
def test_the_scene_is_whole_afterwards(query):
    scene = BENCH["dots"](4000)
    before, expected = pickle.dumps(scene), query(scene.copy())
    with pytest.raises(KeyboardInterrupt), signalled(press_ctrl_c):
        for _ in range(1000):
            query(scene)
    assert pickle.dumps(scene) == before and np.array_equal(query(scene), expected)


def test_a_handler_that_returns_lets_the_call_go_on_but_cannot_use_its_scene(square):
    scene, refusals = BENCH["dots"](4000), []
    expected = scene.collisions()

    def meddle():
        assert square.report().area == 4
        with pytest.raises(gpci.InUseError) as refusal:
            scene.add_body(square)
        refusals.append(refusal)

    with signalled(meddle):
        for _ in range(1000):
            assert np.array_equal(scene.collisions(), expected)
            if refusals:
                break
    assert refusals and len(pickle.loads(pickle.dumps(scene))) == 4000
