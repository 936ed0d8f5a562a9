"""Trial moves, and one long movement on threads or with progress."""

import numpy as np
import pytest
import shapely

import gpci


def disc_and_pin():
    scene = gpci.Scene()
    scene.add_body(shapely.Point(0, 0), margin=1)
    scene.add_body(shapely.Point(0, 0))
    return scene


def test_a_trial_meets_what_the_others_will_do():
    scene, trial, others = disc_and_pin(), gpci.Movement(), gpci.Movement()
    trial.set_path(1, [(0, 9, 9, 0), (1, 9, 0, 0)])
    others.set_path(0, [(2, 0, 0, 0), (4, 16, 0, 0)])
    assert scene.try_move(trial) is None
    assert 2.999 < scene.try_move(trial, others).time <= 3
    others.clear()
    assert scene.try_move(trial, others) is None


def test_a_long_movement_reports_and_can_be_cancelled():
    scene, movement, times = disc_and_pin(), gpci.Movement(), np.arange(500.0)
    movement.set_path(1, np.column_stack([times, 450.5 - times, 0 * times, 0 * times]))
    reports = []
    contact = scene.first_contact(movement, progress=lambda *both: reports.append(both))
    assert len(reports) > 3 and reports == sorted(reports) and reports[-1][0] == reports[-1][1]
    assert scene.first_contact(movement, threads=2) == contact
    assert scene.contacts(movement, threads=2)["time"].tolist() == [contact.time]
    for query in scene.first_contact, scene.contacts, scene.least_clearance:
        with pytest.raises(gpci.CancelledError):
            query(movement, progress=lambda done, total: False)
        with pytest.raises(ZeroDivisionError):
            query(movement, progress=lambda done, total: 1 / 0)
