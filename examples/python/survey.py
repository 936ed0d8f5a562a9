"""Spreads a survey's configurations over a Dask cluster, and counts those that are clear.

    python survey.py [CONFIGURATIONS [PER_TASK]]

The scene is pickled to each worker. Each task makes its own configurations from a seed, so only
the answers cross the network. The arm's dimensions are made up to fit the published description
of MIRADAS.
"""

import sys
from pathlib import Path

import numpy as np
from dask.distributed import Client, LocalCluster
from numpy.typing import NDArray

import gpci

INSTRUMENT = Path(__file__).parents[1] / "miradas.json"
BEARINGS = np.radians(30 * np.arange(12))
PIVOTS = 260 * np.exp(1j * BEARINGS)


def instrument() -> gpci.Scene:
    scene = gpci.read(INSTRUMENT, strict=True).scene
    for arm in range(len(scene)):
        scene.set_margin(arm, 0.5)
    return scene


def configurations(seed: int, count: int) -> NDArray[np.float64]:
    """Each arm slides through its pivot, to a random target in its part of the field."""
    random = np.random.default_rng(seed)
    bearings = BEARINGS + random.uniform(-0.3, 0.3, (count, 12))
    targets = random.uniform(30, 125, (count, 12)) * np.exp(1j * bearings)
    return np.stack([targets.real, targets.imag, np.angle(targets - PIVOTS)], axis=-1)


def count_clear(seed: int, scene: gpci.Scene, count: int) -> int:
    return int(np.count_nonzero(~scene.collides_batch(configurations(seed, count))))


def survey(client: Client, total: int, chunk: int) -> int:
    scene = instrument()
    tasks = [
        client.submit(count_clear, seed, scene, min(chunk, total - start))
        for seed, start in enumerate(range(0, total, chunk))
    ]
    return sum(task.result() for task in tasks)


def local_cluster() -> LocalCluster:
    return LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)


if __name__ == "__main__":
    total = int(sys.argv[1]) if len(sys.argv) > 1 else 2_000_000
    chunk = int(sys.argv[2]) if len(sys.argv) > 2 else 50_000
    with local_cluster() as cluster, Client(cluster) as client:
        print(f"{survey(client, total, chunk)} of {total} configurations are clear")
