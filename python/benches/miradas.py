"""Times one batch of MIRADAS configurations from Python, from C, and in vectorised Shapely.

Half of the configurations are clear. The arm's dimensions are made up to fit the published
description of MIRADAS. Each figure is the least CPU time of several rounds.
"""

import argparse
import os
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import shapely
from numpy.typing import NDArray

import gpci

ROOT = Path(__file__).parents[2]
ARM = np.array([(4, -3.5), (4, 3.5), (-45, 11), (-280, 16), (-280, -16), (-45, -11)])
BEARINGS = np.radians(30 * np.arange(12))
PIVOTS = 260 * np.exp(1j * BEARINGS)

Poses = NDArray[np.float64]
Answers = NDArray[np.bool_]


def configurations(seed: int, count: int) -> Poses:
    """Each arm slides through its pivot, to a random target in its part of the field."""
    random = np.random.default_rng(seed)
    bearings = BEARINGS + random.uniform(-0.3, 0.3, (count, 12))
    targets = random.uniform(30, 125, (count, 12)) * np.exp(1j * bearings)
    return np.stack([targets.real, targets.imag, np.angle(targets - PIVOTS)], axis=-1)


def half_clear(scene: gpci.Scene, count: int) -> Poses:
    pool = configurations(0, 20 * count)
    collides = scene.collides_batch(pool)
    poses = np.concatenate([pool[collides][: count // 2], pool[~collides][: count - count // 2]])
    if len(poses) != count:
        raise SystemExit("too few configurations are clear")
    return np.random.default_rng(0).permutation(poses)


def by_shapely(poses: Poses) -> Answers:
    placed = (ARM @ [1, 1j]) * np.exp(1j * poses[..., 2:]) + poses[..., :1] + 1j * poses[..., 1:2]
    arms = np.asarray(shapely.polygons(np.stack([placed.real, placed.imag], axis=-1)))
    a, b = np.triu_indices(poses.shape[1], 1)
    return np.asarray(shapely.intersects(arms[:, a], arms[:, b]).any(axis=1))


def timed(run: Callable[[Poses], Answers], poses: Poses, rounds: int) -> tuple[float, Answers]:
    times = []
    for _ in range(rounds):
        start = time.thread_time()
        answers = run(poses)
        times.append(time.thread_time() - start)
    return min(times), answers


def from_c(poses: Poses, rounds: int) -> tuple[float, int]:
    """The C program is linked to the very library that the package holds."""
    library = next(Path(gpci.__file__).parent.glob("_native/*.so"))
    with tempfile.TemporaryDirectory() as folder:
        program, source = Path(folder, "miradas"), Path(__file__).with_suffix(".c")
        flags = ["-O2", f"-I{ROOT}/include", str(source), str(library), "-o", str(program)]
        subprocess.run([os.environ.get("CC", "cc"), *flags], check=True)
        command = [str(program), str(len(poses)), str(rounds)]
        printed = subprocess.check_output(command, input=ARM.tobytes() + poses.tobytes()).split()
    return float(printed[0]), int(printed[1])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=10_000)
    parser.add_argument("--rounds", type=int, default=30)
    arguments = parser.parse_args()

    scene = gpci.Scene()
    scene.add_bodies(gpci.Shape.polygon(ARM), np.zeros((12, 3)))
    poses = half_clear(scene, arguments.count)
    python, answers = timed(scene.collides_batch, poses, arguments.rounds)
    c, colliding = from_c(poses, arguments.rounds)
    peer, expected = timed(by_shapely, poses, min(arguments.rounds, 3))
    if colliding != answers.sum() or not np.array_equal(answers, expected):
        raise SystemExit("the answers differ")

    print(f"{len(poses)} configurations, of which {colliding} collide")
    print(f"C        {c * 1e3:9.2f} ms")
    print(f"Python   {python * 1e3:9.2f} ms   {python / c:.2f} times C")
    print(f"Shapely  {peer * 1e3:9.2f} ms   {peer / python:.0f} times gpci from Python")


if __name__ == "__main__":
    main()
