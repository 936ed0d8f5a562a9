"""What plans and assignments take and give. All of it is plain data, and can be pickled."""

from collections.abc import Collection, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _calls
from ._native import ffi, lib
from ._units import Kind
from .enums import LeftOutReason, StuckReason
from .errors import InvalidInputError
from .model import Texts, text_at
from .results import Floats, Table
from .robots import Robots


class Stuck(NamedTuple):
    """A robot that does not arrive, and the bodies in its way. Its route ends somewhere clear."""

    robot: int
    reason: StuckReason
    bodies: tuple[int, ...]
    explanation: str


@dataclass(frozen=True, eq=False)
class Plan:
    """Routes that have been proved clear as one movement."""

    duration: float
    """The seconds until the last robot stands still."""
    routes: list[Floats] = field(repr=False)
    """For each robot, rows of (time, value, value), as `Movement.set_routes` takes them."""
    stuck: list[Stuck]
    """All other robots arrive."""


@dataclass(frozen=True, eq=False)
class Targets:
    """Places in the focal plane that want a robot's tip. Any text may be one for all, or empty."""

    positions: ArrayLike
    """(n, 2), in the scene's frame and unit."""
    weights: ArrayLike = 1.0
    _: KW_ONLY
    names: Collection[str] | None = None
    """For messages. No two are alike."""
    fibres: str | Collection[str] = ""
    """The kind that each needs: a key of the `fibres` of `Scene.assign`, or a model's name."""
    classes: str | Collection[str] = ""
    """Such as "sky", for the `least` of `Scene.assign`."""
    pins: Mapping[int, int | str] = field(default_factory=dict)
    """For a target's number, the robot that must take it."""


class LeftOut(NamedTuple):
    """A target that no robot takes: the bodies in the way, or the targets taken in its place."""

    target: int
    reason: LeftOutReason
    bodies: tuple[int, ...]
    rivals: tuple[int, ...]
    explanation: str


@dataclass(frozen=True, eq=False)
class Assignment:
    """Which robot takes which target, and where every robot then is."""

    weight: float
    bound: float
    """No assignment weighs more. If it equals `weight`, this one is the best."""
    targets: np.ma.MaskedArray[Any, np.dtype[np.intp]] = field(repr=False)
    """Each robot's target, masked if the robot is idle. `targets.compressed()` are those taken."""
    configuration: Floats = field(repr=False)
    left_out: list[LeftOut] = field(repr=False)
    plan: Plan | None
    """If a start was given, the routes from it. No robot is stuck."""


def target_table(targets: Targets, robots: Robots, texts: Texts) -> Table:
    """As C takes them, with their text in `texts`."""
    positions = _arrays.rows(targets.positions, _arrays.POINT, "the targets")
    table = np.zeros(len(positions), _calls.dtype_of("gpci_target"))
    weights = _arrays.floats(targets.weights, Kind.PURE_NUMBER, "weights")
    table["position"], table["weight"] = positions, _arrays.spread(weights, table.shape, "weights")
    for column, name in ("name", "names"), ("fibre", "fibres"), ("class_name", "classes"):
        given = getattr(targets, name)
        given = "" if given is None else given
        places: NDArray[Any] = texts.addresses([given] if isinstance(given, str) else given)
        table[column] = _arrays.spread(places, table.shape, name)
    for target, robot in targets.pins.items():
        if not isinstance(target, int | np.integer) or not 0 <= target < len(table):
            raise InvalidInputError(f"there is no target {target!r} to pin, of {len(table)}")
        table["robot"][target], table["is_pinned"][target] = robots.number(robot), True
    return table


def targets_of(table: Table) -> Targets:
    """The reverse of `target_table`."""
    names, fibres, classes = (
        tuple(map(text_at, table[column].tolist())) for column in ("name", "fibre", "class_name")
    )
    pins = {int(row): int(table["robot"][row]) for row in np.flatnonzero(table["is_pinned"])}
    places = table["position"].copy(), table["weight"].copy()
    return Targets(*places, names=names, fibres=fibres, classes=classes, pins=pins)


def _numbers(place: int, count: int) -> tuple[int, ...]:
    return tuple(ffi.unpack(ffi.cast("uint32_t *", place), count)) if count else ()


def plan_of(handle: Any, robots: Robots) -> Plan:
    numbers = _calls.view("double", lib.gpci_plan_view, handle)
    lengths = _calls.view("uint32_t", lib.gpci_plan_view_lengths, handle)
    rows = _calls.view("gpci_stuck", lib.gpci_plan_view_stuck, handle).tolist()
    return Plan(
        _calls.get("double", lib.gpci_plan_get_duration, handle),
        robots._split(numbers, lengths),
        [
            Stuck(robot, StuckReason(reason), _numbers(*bodies), text_at(words))
            for words, *bodies, robot, reason in rows
        ],
    )


def assignment_of(handle: Any, robots: Robots, has_plan: bool) -> Assignment:
    weight = ffi.new("double *")
    bound = _calls.get("double", lib.gpci_assignment_get_weight, handle, weight)
    targets = _calls.view("uint32_t", lib.gpci_assignment_view, handle)
    rows = _calls.view("gpci_left_out", lib.gpci_assignment_view_left_out, handle).tolist()
    plan = _calls.get("gpci_plan *", lib.gpci_assignment_view_plan, handle)
    return Assignment(
        weight[0],
        bound,
        # Under the mask is a number that is no index, where -1 would pick the last target.
        np.ma.MaskedArray(targets.astype(np.intp), targets == lib.GPCI_NO_TARGET),
        _calls.view("double", lib.gpci_assignment_view_joints, handle).reshape(robots._shape),
        [
            LeftOut(
                target,
                LeftOutReason(reason),
                _numbers(*lists[:2]),
                _numbers(*lists[2:]),
                text_at(words),
            )
            for words, *lists, target, reason in rows
        ],
        plan_of(plan, robots) if has_plan else None,
    )
