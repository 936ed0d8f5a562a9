"""Puts the fibres of 37 robots like SDSS-V's on targets, and draws them on their way there.

    python fibres.py [OUT.svg]

Lengths are millimetres, and the targets, which are made up, are in the focal plane.
"""

import sys

import numpy as np

import gpci

PITCH = 22.4


def positioners(rings: int) -> gpci.Model:
    """Two links, of which only the outer can collide, on a hexagonal grid."""
    steps = range(-rings, rings + 1)
    cells = [(q, r) for r in steps for q in steps if abs(q + r) <= rings]
    turn, limits, speed = gpci.JointKind.TURN, np.radians([0, 360]), np.radians(12)
    alpha = gpci.Joint("alpha", turn, limits=limits, speed=speed, park=np.radians(10))
    beta = gpci.Joint(
        "beta",
        turn,
        limits=limits,
        speed=speed,
        park=np.radians(170),
        mount=(7.4, 0, 0),
        shape=gpci.Shape.polyline([(0, 0), (14.7276, 0)]),
        margin=2,
    )
    return gpci.Model(
        [alpha, beta],
        tip=(15, 0),
        mounts=[(PITCH * (q + r / 2), PITCH * r * np.sqrt(0.75), -np.pi / 2) for q, r in cells],
        names=[f"R{number + 1}" for number in range(len(cells))],
    )


def main(picture: str = "fibres.svg") -> None:
    scene = gpci.Scene()
    robots = scene.add_robots(positioners(rings=3))
    random = np.random.default_rng(1)
    places = random.uniform(-80, 80, (60, 2))
    is_sky = np.arange(60) < 10
    weights = np.where(is_sky, 0.5, random.integers(1, 6, 60))
    targets = gpci.Targets(places, weights, classes=np.where(is_sky, "sky", "star").tolist())

    best = scene.assign(robots, targets, least={"sky": 4}, start=robots.parked)
    taken = best.targets.compressed()
    print(f"{len(taken)} fibres are on targets, {np.count_nonzero(is_sky[taken])} of them on sky")
    print(f"the weight is {best.weight:g}, and no assignment has more than {best.bound:g}")

    scene.set_joints(robots, best.configuration)
    misses = scene.tips(robots)[~np.ma.getmaskarray(best.targets)] - places[taken]
    print(f"no fibre is more than {np.hypot(*misses.T).max():.0e} mm from its target")
    gpci.Drawing(unit="mm").assignment(scene, robots, targets, best).save(picture)


if __name__ == "__main__":
    main(*sys.argv[1:])
