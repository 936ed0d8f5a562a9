"""Records have their fields as attributes, and go into pandas and astropy."""

from typing import Any

import numpy as np
import pandas as pd
import pytest
from astropy.table import Table
from conftest import row_of
from numpy.lib.recfunctions import structured_to_unstructured

import gpci

CROSSED = np.array([[(0, 0, 0), (5, 0, 0)], [(0, 0, 0), (1, 0.5, 0)], [(0, 0, 0), (1, 1.5, 0)]])


def every_kind() -> dict[str, Any]:
    square = gpci.Shape.polygon([(0, 0), (2, 0), (2, 2), (0, 2)])
    scene, movement, robots = gpci.Scene(), gpci.Movement(), gpci.Robots(row_of(2))
    scene.add_bodies(square, CROSSED[1], mount=(0.25, 0.5, 0.1))
    movement.set_between(CROSSED[0], CROSSED[1])
    offset = gpci.Outline(square).offset(1)
    return {
        "bodies": scene.bodies,
        "gaps": scene.gaps_within(9),
        "no gaps": gpci.Scene().gaps_within(9),
        "intersections": scene.intersect(),
        "contacts": scene.contacts(movement),
        "least gaps": scene.clearance_batch(CROSSED),
        "a batch's intersections": scene.intersect_batch(CROSSED)[1],
        "a batch's contacts": scene.first_contact_batch(CROSSED[:1], CROSSED[1:2]).contacts,
        "tracks": movement.tracks,
        "rings": square.rings,
        "faults": gpci.Shape.polygon([(0, 0), (2, 2), (2, 0), (0, 2)]).report().faults,
        "an outline's rings": offset.outline.rings,
        "an offset's rings": offset.rings,
        "sources": offset.sources,
        "robots": robots.table,
        "joints": robots.joints,
        "solutions": robots.reach([(11, 9)]),
    }


KINDS = every_kind()


@pytest.mark.parametrize("kind", KINDS)
def test_fields_are_attributes(kind: str) -> None:
    records = KINDS[kind]
    for name in records.dtype.names:
        assert np.array_equal(getattr(records, name), records[name])
        assert all(np.array_equal(getattr(one, name), one[name]) for one in records.reshape(-1))


@pytest.mark.parametrize("kind", KINDS)
def test_every_number_has_its_column(kind: str) -> None:
    records = KINDS[kind]
    assert records.size or kind == "no gaps"
    numbers = structured_to_unstructured(np.asarray(records).reshape(-1), float)
    frame, table = pd.DataFrame(gpci.flat(records)), Table(gpci.flat(records))
    assert np.array_equal(frame.to_numpy(float), numbers) and table.to_pandas().equals(frame)


def test_the_columns_names_and_types() -> None:
    records = KINDS["intersections"]
    frame = pd.DataFrame(gpci.flat(records))
    assert {"type", "a_body", "b_edge", "point_x", "end_y"} < set(frame)
    assert list(frame.b_edge) == list(records.b.edge) and frame.b_edge.dtype == np.uint32
    assert list(frame.point_y) == list(records.point[:, 1])
    body = gpci.flat(KINDS["bodies"])[0]
    assert (body.mount_x, body.mount_y, body.mount_angle) == (0.25, 0.5, 0.1)
    assert int(body.mask) == gpci.ALL_CATEGORIES
    assert gpci.flat(KINDS["solutions"]).dtype.names == ("values_0", "values_1", "target", "robot")


def test_batches_say_which_configuration(scene: gpci.Scene) -> None:
    assert gpci.flat(scene.collisions_batch(CROSSED)).tolist() == [(1, 0, 1), (2, 0, 1)]
    assert gpci.flat(scene.intersect_batch(CROSSED)).configuration.tolist() == [1, 1, 2, 2]
    moves = gpci.flat(scene.first_contact_batch(CROSSED[[0, 0]], CROSSED[:2]))
    assert moves.collides.tolist() == [False, True] and moves.time[1] == pytest.approx(0.75, 1e-3)


def test_what_is_no_records_is_refused(scene: gpci.Scene) -> None:
    for other in scene.poses, scene.clearance(), None:
        with pytest.raises(gpci.InvalidInputError, match="flat takes records"):
            gpci.flat(other)
