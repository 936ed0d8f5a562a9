"""Measures how long Ctrl-C can go unheard in each kind of long call.

A timer sends a signal every millisecond of CPU time, and its handler notes when it ran. The figure
is the longest stretch of the main thread's CPU time between two runs, over the whole of a call.
"""

import argparse
import signal
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

import gpci

Call = Callable[[], object]


def ring(count: int, radius: float = 1.0, ripple: float = 0.0) -> NDArray[np.float64]:
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    radii = radius + ripple * (np.arange(count) % 2)
    return np.column_stack([radii * np.cos(angles), radii * np.sin(angles)])


def scribble(count: int) -> NDArray[np.float64]:
    return np.random.default_rng(0).uniform(0, 1, (count, 2))


def scene_of(*shapes: gpci.Shape, tolerance: float = 0.0) -> gpci.Scene:
    scene = gpci.Scene(tolerance)
    scene.add_bodies(shapes)
    return scene


def tangle(size: int) -> gpci.Scene:
    """Two lines that cross about `size` times."""
    halves = np.split(scribble(4 * int(size**0.5)), 2)
    return scene_of(*map(gpci.Shape.polyline, halves), tolerance=1e-9)


def bore(size: int) -> gpci.Scene:
    """A disc that all but touches the ring round it."""
    housing = gpci.Shape.polygon(ring(4, 9), ring(size, 1.001))
    return scene_of(housing, gpci.Shape.polygon(ring(size)))


def dots(size: int) -> gpci.Scene:
    scene = gpci.Scene()
    poses = np.column_stack([scribble(size), np.zeros(size)])
    scene.add_bodies(gpci.Shape.point(), poses, margin=size**-0.5)
    return scene


def sawing(size: int) -> tuple[gpci.Scene, gpci.Movement]:
    """A comb that rocks to and fro between the teeth of another."""
    teeth = [[(0, y), (9, y)] for y in range(100)]
    comb = gpci.Shape({"type": "MultiLineString", "coordinates": teeth})
    times = np.arange(size // 500 + 2)
    movement = gpci.Movement()
    movement.set_path(1, np.column_stack([times, times % 2, 0.01 + times % 3 / 3, times % 2 / 999]))
    return scene_of(comb, comb), movement


def field(size: int) -> tuple[gpci.Scene, gpci.Robots, NDArray[np.float64]]:
    """A square of robots like SDSS-V's, and targets for them."""
    side = max(int(size**0.5 / 60), 3)
    link = gpci.Shape.polyline([(0, 0), (15, 0)])
    turning = partial(gpci.Joint, kind=gpci.JointKind.TURN, limits=(0, 6.3), speed=0.2)
    joints = turning("a", park=0), turning("b", park=3, mount=(7.4, 0, 0), shape=link, margin=2)
    mounts = 22.4 * np.indices((side, side, 1)).reshape(3, -1).T
    scene = gpci.Scene()
    robots = scene.add_robots(gpci.Model(joints, (15, 0), mounts))
    return scene, robots, 22.4 * side * scribble(10 * side**2)


def reach(size: int) -> Call:
    _, robots, targets = field(size)
    return partial(robots.reach, np.tile(targets, (50, 1)))


def plan(size: int) -> Call:
    scene, robots, targets = field(size)
    goal = scene.assign(robots, targets[: len(robots)], effort=0.1).configuration
    return partial(scene.plan, robots, robots.parked, goal)


def assign(size: int) -> Call:
    scene, robots, targets = field(size)
    return partial(scene.assign, robots, gpci.Targets(targets, scribble(len(targets))[::-1, 0]))


def of_a_movement(query: Callable[[gpci.Scene, gpci.Movement], object], size: int) -> Call:
    return partial(query, *sawing(size))


def gear(size: int) -> gpci.Outline:
    return gpci.Outline(gpci.Shape.polygon(ring(size, 1, 1 / size)))


# Each sets a call up, for a number of vertices, records or the like.
CALLS: dict[str, Callable[[int], Call]] = {
    "shape": lambda n: partial(gpci.Shape.polyline, scribble(n)),
    "report": lambda n: gpci.Shape.polygon(ring(n, 1, 0.1)).report,
    "intersect": lambda n: tangle(n).intersect,
    "sweep": lambda n: partial(tangle(n).intersect, gpci.Method.SWEEP),
    "naive": lambda n: partial(bore(8 * int(n**0.5)).intersect, gpci.Method.NAIVE),
    "meeting points": lambda n: tangle(n // 2).meeting_points,
    "collisions": lambda n: dots(n // 4).collisions,
    "gaps": lambda n: partial(dots(n // 4).gaps_within, 0),
    "clearance": lambda n: bore(n // 2).clearance,
    "batch": lambda n: partial(bore(64).clearance_batch, np.zeros((n // 16, 1, 3)), threads=2),
    "first contact": partial(of_a_movement, gpci.Scene.first_contact),
    "contacts": partial(of_a_movement, gpci.Scene.contacts),
    "least clearance": partial(of_a_movement, gpci.Scene.least_clearance),
    "movements": partial(of_a_movement, lambda s, m: s.first_contact_of_each([m, m], threads=2)),
    "reach": reach,
    "plan": plan,
    "assign": assign,
    "offset": lambda n: partial(gear(n // 4).offset, 0.01),
    "flatten": lambda n: partial(gpci.Outline.circle((0, 0), 1).flatten, max(5 / n**2, 1e-11)),
    "picture": lambda n: partial(gpci.Drawing().check, dots(n // 16)),
    "polygon form": lambda n: partial(gpci.polygon_form, ring(n)),
    "moving polygon": lambda n: partial(
        gpci.MovingPolygon(scribble(n), scribble(n)[::-1]).intervals,
        (1, 1),
        (0, 0),
        lookahead=1,
        buffer=1e-3,
    ),
}


def longest_silence(call: Call) -> tuple[float, float]:
    """That, and the time of the whole call."""
    times = [time.thread_time()]
    signal.signal(signal.SIGPROF, lambda *_: times.append(time.thread_time()))
    signal.setitimer(signal.ITIMER_PROF, 1e-3, 1e-3)
    try:
        _answer = call()
        times.append(time.thread_time())
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    return float(np.diff(times).max()), times[-1] - times[0]


def main() -> None:
    parser = argparse.ArgumentParser(description="Measures how long Ctrl-C can go unheard.")
    parser.add_argument("calls", nargs="*", default=list(CALLS))
    parser.add_argument("--size", type=int, default=2_000_000)
    arguments = parser.parse_args()
    for name in arguments.calls:
        silence, whole = longest_silence(CALLS[name](arguments.size))
        print(f"{name:16} {silence:6.3f} s of {whole:6.2f} s", flush=True)


if __name__ == "__main__":
    main()
