"""A unit is converted, warned of or refused, wherever a number enters. It is never dropped."""

import pickle
import warnings
from collections import deque
from types import SimpleNamespace

import astropy.units as u
import numpy as np
import pint
import pytest
from astropy.coordinates import Angle
from astropy.table import Column, MaskedColumn
from astropy.utils.masked import Masked

import gpci

REGISTRY = pint.UnitRegistry()
DOT = gpci.Shape.point()
SQUARE = [(0, 0), (2, 0), (2, 2), (0, 2)]
DISC = gpci.Outline.circle((0, 0), 3)
SLIDING = gpci.MovingPolygon(SQUARE, (1, 0))


def units_of(make):
    """Each makes a quantity that is worth its argument in millimetres, radians and seconds."""
    return SimpleNamespace(
        L=lambda x: make(np.divide(x, 10), "cm"),
        A=lambda x: make(np.degrees(x), "deg"),
        T=lambda x: make(np.multiply(x, 1000), "ms"),
        V=lambda x: make(np.multiply(x, 6), "cm/min"),
        N=lambda x: make(np.multiply(x, 100), "percent"),
    )


PLAIN = SimpleNamespace(**dict.fromkeys("LATVN", lambda x: x))
LIBRARIES = {"astropy": u.Quantity, "pint": REGISTRY.Quantity}


def pose(q):
    return q.L(5), q.L(1), q.A(0.5)


def path(q):
    return [(q.T(0), *pose(q)), (q.T(2), 0, q.L(1), 0)]


def after(thing, change, read):
    change(thing)
    return read(thing)


def bodies(scene):
    return [scene.body(n) for n in range(len(scene))], scene.poses, scene.placed_vertices(1)


def movement(change):
    return after(gpci.Movement(), change, lambda m: (m.tracks.tolist(), m.waypoints))


def prism(q):
    return gpci.MovingPrism(SLIDING, q.L(1), q.L(4), q.V(1))


# fmt: off
CALLS = [
    lambda q, s: gpci.Scene(q.L(0.5)).tolerance,
    lambda q, s: after(s, lambda s: setattr(s, "tolerance", q.L(0.5)), lambda s: s.tolerance),
    lambda q, s: after(s, lambda s: s.add_body(DOT, pose(q), margin=q.L(2)), bodies),
    lambda q, s: after(s, lambda s: s.add_bodies(DOT, [pose(q)], mount=pose(q)), bodies),
    lambda q, s: after(s, lambda s: s.add_bodies(DOT, margin=[q.L(1), 3]), bodies),
    lambda q, s: after(s, lambda s: s.update_bodies([0, 1], margin=q.L([1, 2])), bodies),
    lambda q, s: after(s, lambda s: s.set_vertices(1, q.L(SQUARE[:3])), bodies),
    lambda q, s: after(s, lambda s: s.set_margin(0, q.L(2)), bodies),
    lambda q, s: after(s, lambda s: s.set_mount(0, pose(q)), bodies),
    lambda q, s: after(s, lambda s: s.set_pose(0, pose(q)), bodies),
    lambda q, s: after(s, lambda s: s.set_poses(q.L([(3, 4, 0)])), bodies),
    lambda q, s: s.would_collide(0, pose(q)),
    lambda q, s: s.gaps_within(q.L(4))["gap"],
    lambda q, s: s.bodies_at(q.L((6, 1))),
    lambda q, s: s.first_hit(q.L((3, 1)), q.L((9, 1))),
    lambda q, s: s.first_contact_between([(0, 0, 0)], [pose(q)]).time,
    lambda q, s: s.collides_batch([[pose(q)]]),
    lambda q, s: s.clearance_batch([[(q.L(-3), 0, q.A(1))]])["gap"],
    lambda q, s: s.collisions_batch([[pose(q)]]).values,
    lambda q, s: s.intersect_batch([[pose(q)]]).values["point"],
    lambda q, s: s.first_contact_batch([[(0, 0, 0)]], [[pose(q)]]).contacts["time"],
    lambda q, s: gpci.Movement(resolution=q.L(0.5)).resolution,
    lambda q, s: movement(lambda m: m.set_path(0, path(q))),
    lambda q, s: movement(lambda m: m.set_paths([0], [path(q)])),
    lambda q, s: movement(lambda m: m.set_between([pose(q)], [pose(q)])),
    lambda q, s: movement(lambda m: m.set_deviation(0, q.L(1), q.A(0.1))),
    lambda q, s: movement(lambda m: m.set_deviations([0, 1], q.L([1, 2]), q.A(0.1))),
    lambda q, s: gpci.Shape.polygon(q.L(SQUARE), q.L([(1, 1), (1.5, 1), (1, 1.5)])).vertices,
    lambda q, s: gpci.Shape.polyline([q.L(row) for row in SQUARE]).vertices,
    lambda q, s: gpci.Shape.point(q.L((1, 2))).vertices,
    lambda q, s: gpci.Shape.from_rings(q.L(SQUARE), [(0, 4)]).vertices,
    lambda q, s: gpci.Shape({"type": "Polygon", "coordinates": q.L([SQUARE])}).vertices,
    lambda q, s: s.shape(0).clip_segment(q.L((1, 1)), q.L((5, 1))),
    lambda q, s: gpci.segments_test((0, 1), (4, 1), q.L((2, 0)), q.L((2, 3))),
    lambda q, s: gpci.Outline.path([(q.L(1), q.L(2), q.N(0.5)), (5, 5, 0)]).vertices,
    lambda q, s: gpci.Outline.circle(q.L((1, 2)), q.L(3)).vertices,
    lambda q, s: DISC.placed(pose(q)).vertices,
    lambda q, s: DISC.flatten(q.L(0.5)).vertices,
    lambda q, s: DISC.offset(q.L(1)).flatten(q.L(0.5)).vertices,
    lambda q, s: gpci.Outline(s.shape(0)).offset(
        q.L(1), join=gpci.Join.MITRE, mitre_limit=q.N(1.2)).vertices,
    lambda q, s: hash(gpci.Drawing().offset([DISC], q.L(5), mitre_limit=q.N(2)).svg),
    lambda q, s: gpci.arc_vertex_around(q.L((1, 0)), q.L((0, 1)), q.L((1, 1))),
    lambda q, s: gpci.MovingPolygon(q.L(SQUARE), q.V((1, 0))).intervals(
        q.L((5, 1)), q.V((-1, 0)), lookahead=q.T(2), buffer=q.L(0.1)),
    lambda q, s: gpci.MovingPolygon(SQUARE, q.V([(1, 0)] * 4)).detect(
        (5, 1), (0, 0), lookahead=q.T(2), buffer=q.L(0.1)),
    lambda q, s: prism(q).intervals(
        q.L((5, 1, 9)), q.V((0, 0, -0.2)), lookahead=q.T(9), buffer=q.L(0.1)),
    lambda q, s: gpci.polygon_containment(q.L(SQUARE), q.L((2.5, 1)), q.L(1)),
    lambda q, s: gpci.segments_close((0, 0), (1, 0), q.L((0, 1)), q.L((1, 1)), q.L(2)),
    lambda q, s: gpci.polygon_form(q.L(SQUARE), q.L(0.1), q.A(1.6)),
]
# fmt: on


@pytest.fixture(autouse=True)
def _millimetres():
    gpci.set_length_unit("mm")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        yield
    gpci.set_length_unit(None)


def flat(answer):
    if isinstance(answer, tuple | list | np.ndarray):
        return [number for part in answer for number in flat(part)]
    return [float(answer)]


@pytest.mark.parametrize("library", LIBRARIES)
@pytest.mark.parametrize("call", CALLS)
def test_every_entry_converts_or_warns(scene, call, library):
    units = units_of(LIBRARIES[library])
    expected = flat(call(PLAIN, scene.copy()))
    assert flat(call(units, scene.copy())) == pytest.approx(expected, rel=1e-9, abs=1e-12)
    gpci.set_length_unit(None)
    with pytest.raises(gpci.UnitWarning, match="set_length_unit"):
        call(units, scene)


def test_with_no_stated_unit_angles_convert_and_the_caller_s_line_is_blamed(scene):
    gpci.set_length_unit(None)
    scene.set_pose(0, (0, 0, Angle("6h")))
    assert scene.poses[0, 2] == pytest.approx(np.pi / 2)
    with pytest.warns(gpci.UnitWarning, match="margin is in cm") as caught:
        scene.add_bodies(DOT, margin=0.2 * u.cm)
    assert caught[0].filename == __file__ and scene.body(2).margin == 0.2


@pytest.mark.parametrize("unit", ["in", u.imperial.inch, REGISTRY.inch])
def test_either_package_s_units_suit_the_other(scene, unit):
    gpci.set_length_unit(unit)
    scene.update_bodies([0, 1], margin=[3 * u.imperial.inch, 2 * REGISTRY.foot])
    assert scene.bodies["margin"].tolist() == [3, 24]


@pytest.mark.parametrize(
    "margins",
    [
        Column([1, 2], unit="cm"),
        MaskedColumn([1, 2], unit="cm"),
        Masked([1, 2] * u.cm),
        Column([10, 20]),
        deque([1 * u.cm, 20]),
        np.array([1 * u.cm, 2 * u.cm, None], object)[:2],
        u.Quantity([1, 2], u.cm, np.float32),
    ],
)
def test_columns_and_other_carriers(scene, margins):
    scene.update_bodies([0, 1], margin=margins)
    assert scene.bodies["margin"].tolist() == [10, 20]


@pytest.mark.parametrize("make", LIBRARIES.values())
@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda s, q: s.set_margin(0, q(1, "deg")), "an angle where a length belongs"),
        (lambda s, q: s.set_poses(q([[1, 2, 3]], "mm")), "a length where an angle belongs"),
        (lambda s, q: s.set_poses(q([[1, 2]], "mm")), "shape"),
        (lambda s, q: s.add_bodies(DOT, margin=q(1, "kg")), "cannot be converted"),
        (lambda s, q: s.add_bodies(DOT, margin=q(1, "mm**2")), "cannot be converted"),
        (lambda s, q: s.add_bodies(DOT, tag=q(1, "mm")), "where a pure number belongs"),
        (lambda s, q: s.add_bodies(DOT, margin=MaskedColumn([1], mask=[1], unit="m")), "masked"),
        (lambda s, q: s.add_bodies(DOT, margin=Masked([1] * u.m, [True])), "masked"),
        (lambda s, q: gpci.set_length_unit(q(1, "s")), "not a unit of length"),
        (lambda s, q: gpci.set_length_unit("furlong"), "not a unit of length"),
    ],
)
def test_the_wrong_kind_is_refused(scene, call, words, make):
    before = pickle.dumps(scene)
    with pytest.raises(gpci.InvalidInputError, match=words):
        call(scene, make)
    assert pickle.dumps(scene) == before
