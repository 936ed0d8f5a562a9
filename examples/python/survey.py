"""Spreads a night of fields over a Dask cluster. Each is assigned, and planned from the one before.

    python survey.py [FIELDS [TARGETS_IN_EACH]]

The scene and its robots are pickled to the workers. All the fields are assigned at once, and each
change of field is planned as soon as both of its ends are known. For a real cluster, give `Client`
its address. The targets are made up, and are in the focal plane.
"""

import sys
from pathlib import Path

import numpy as np
from dask.distributed import Client, LocalCluster

import gpci

INSTRUMENT = Path(__file__).parents[1] / "robots/miradas.json"
FIELD_RADIUS = 125

Visit = tuple[gpci.Assignment, gpci.Plan]


def targets_of(field: int, count: int) -> gpci.Targets:
    random = np.random.default_rng(field)
    places = (
        FIELD_RADIUS * np.sqrt(random.random(count)) * np.exp(2j * np.pi * random.random(count))
    )
    return gpci.Targets(np.column_stack([places.real, places.imag]), random.integers(1, 6, count))


def assign(scene: gpci.Scene, robots: gpci.Robots, field: int, count: int) -> gpci.Assignment:
    return scene.assign(robots, targets_of(field, count))


def change(
    scene: gpci.Scene, robots: gpci.Robots, before: gpci.Assignment | None, after: gpci.Assignment
) -> Visit:
    start = robots.parked if before is None else before.configuration
    plan = scene.plan(robots, start, after.configuration)
    if plan.stuck:
        # The next change would start from where this one does not end.
        robot, _, _, why = plan.stuck[0]
        raise RuntimeError(f"{robots.names[robot]} is stuck: {why}")
    return after, plan


def survey(client: Client, fields: int, count: int) -> list[Visit]:
    document = gpci.read(INSTRUMENT, strict=True)
    instrument = document.scene, document.robots
    assigned = [client.submit(assign, *instrument, field, count) for field in range(fields)]
    ends = zip([None, *assigned], assigned, strict=False)
    return [task.result() for task in [client.submit(change, *instrument, *two) for two in ends]]


def local_cluster() -> LocalCluster:
    return LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)


if __name__ == "__main__":
    fields = int(sys.argv[1]) if len(sys.argv) > 1 else 200
    count = int(sys.argv[2]) if len(sys.argv) > 2 else 40
    with local_cluster() as cluster, Client(cluster) as client:
        for field, (assignment, plan) in enumerate(survey(client, fields, count)):
            print(f"field {field}: weight {assignment.weight:g}, reached in {plan.duration:.1f} s")
