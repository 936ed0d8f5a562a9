"""Robots that have been set up, and their kinematics."""

import operator
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _calls
from ._native import ffi, lib
from ._strict import Strict
from ._units import Kind
from .enums import JointKind
from .errors import InvalidInputError
from .model import Model, Tables, Texts, text_at
from .results import Floats, Records, Table, as_records
from .shape import Shape

_POINTERS = "name", "model", "shape"


def _without_pointers(table: Table) -> Records:
    fields = [
        (name, table.dtype[name]) for name in table.dtype.names or () if name not in _POINTERS
    ]
    plain = np.empty(table.shape, fields)
    for name, _ in fields:
        plain[name] = table[name]
    plain.flags.writeable = False
    return as_records(plain)


class Robots(Strict):
    """What `Scene.add_robots` gives. `Robots(model)` makes some for kinematics alone.

    They never change, threads may share them, and they serve their scene and every copy or pickle
    of it. A robot is given by its number or its name. A configuration is (robots, joints), or where
    the robots differ in their count of joints, flat: robot after robot. Flat is always taken.
    """

    _handle: Any

    def __init__(self, *models: Model) -> None:
        tables = Tables(models)
        self._handle = Robots._make(lib.gpci_robots_new, *tables.arguments(), 0)._handle

    @classmethod
    def _make(cls, function: Any, *arguments: Any) -> "Robots":
        robots = cls.__new__(cls)
        robots._handle = _calls.new("gpci_robots", lib.gpci_robots_free, function, *arguments)
        return robots

    @cached_property
    def _robots(self) -> Table:
        return _calls.view("gpci_robot", lib.gpci_robots_view, self._handle)

    @cached_property
    def _joints(self) -> Table:
        return _calls.view("gpci_joint", lib.gpci_robots_view_joints, self._handle)

    def __len__(self) -> int:
        return len(self._robots)

    @cached_property
    def names(self) -> tuple[str, ...]:
        """Each robot's name."""
        return tuple(map(text_at, self._robots["name"].tolist()))

    @cached_property
    def models(self) -> tuple[str, ...]:
        """The name of each robot's model."""
        return tuple(map(text_at, self._robots["model"].tolist()))

    @cached_property
    def joint_names(self) -> tuple[str, ...]:
        """Each joint's name, in the order of a flat configuration."""
        return tuple(map(text_at, self._joints["name"].tolist()))

    @cached_property
    def table(self) -> Records:
        """Each robot's `mount`, `tip` and `joint_count`."""
        return _without_pointers(self._robots)

    @cached_property
    def joints(self) -> Records:
        """Shaped as a configuration: the numbers of each Joint, with `low` and `high` as limits."""
        return _without_pointers(self._joints.reshape(self._shape))

    @cached_property
    def bodies(self) -> range:
        """The robots' bodies: one for each value of a flat configuration."""
        first = _calls.get("uint32_t", lib.gpci_robots_get_first_body, self._handle)
        return range(first, first + len(self._joints))

    @property
    def parked(self) -> Floats:
        """The configuration in which every robot is parked."""
        return _calls.copy_out("double", lib.gpci_robots_get_parked, self._handle).reshape(
            self._shape
        )

    def number(self, robot: int | str) -> int:
        """The number of a robot. An unknown one is an error."""
        if isinstance(robot, str):
            number = _calls.get(
                "uint32_t", lib.gpci_robots_find, self._handle, Texts().pointer(robot)
            )
        else:
            number = operator.index(robot)
        if not 0 <= number < len(self):
            raise InvalidInputError(f"there is no robot {robot!r}, of {len(self)}")
        return int(number)

    def owner(self, body: int) -> tuple[int, int] | None:
        """A body's robot, and which of its joints carries the body. None if it is no robot's."""
        robot = ffi.new("uint32_t *")
        joint = _calls.get("uint32_t", lib.gpci_robots_get_owner, self._handle, body, robot)
        return None if robot[0] == lib.GPCI_NO_ROBOT else (robot[0], joint)

    def body_name(self, body: int) -> str:
        """For a robot's body "ROBOT JOINT", and for any other "body N"."""
        if (owner := self.owner(body)) is None:
            return f"body {body}"
        return f"{self.names[owner[0]]} {self.joint_names[body - self.bodies.start]}"

    def solve(self, robot: int | str, target: ArrayLike) -> Floats:
        """Every (n, 2) pair of values within the limits that puts a robot's tip on a target.

        That is both hands and every wrap. Collisions are not considered, and only robots of two
        joints are solved.
        """
        arguments = self.number(robot), _arrays.point(target, "target")
        return np.array(self._solutions(lib.gpci_robots_solve, *arguments)["values"])

    def reach(self, targets: ArrayLike) -> Records:
        """`solve` for (n, 2) targets and every robot: the fields `target`, `robot` and `values`."""
        points = _arrays.rows(targets, _arrays.POINT, "targets")
        return self._solutions(
            lib.gpci_robots_reach, _calls.pointer("gpci_point", points), len(points)
        )

    def _solutions(self, function: Any, *arguments: Any) -> Records:
        found = _calls.new("gpci_solutions", lib.gpci_solutions_free, lib.gpci_solutions_new)
        _calls.call(function, self._handle, *arguments, found)
        solutions = _calls.view("gpci_solution", lib.gpci_solutions_view, found)
        return as_records(solutions.view([("values", "f8", 2), ("target", "u4"), ("robot", "u4")]))

    @cached_property
    def _shape(self) -> tuple[int, ...]:
        counts = np.unique(self._robots["joint_count"])
        return (len(self), int(counts[0])) if len(counts) == 1 else (len(self._joints),)

    @cached_property
    def _kinds(self) -> NDArray[Any]:
        """What each value of a flat configuration measures."""
        return np.where(self._joints["kind"] == JointKind.TURN, Kind.ANGLE, Kind.LENGTH)

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *np.cumsum(self._robots["joint_count"]).tolist()]

    def _columns(self, robot: int) -> tuple[Kind, ...]:
        return tuple(map(Kind, self._kinds[self._starts[robot] : self._starts[robot + 1]].tolist()))

    def _values(self, robot: int, values: ArrayLike, name: str) -> Floats:
        return np.array(_arrays.row(values, self._columns(robot), name))

    def _route(self, robot: int, route: ArrayLike) -> Floats:
        name = f"the route of robot {self.names[robot]}"
        return _arrays.rows(route, (Kind.TIME, *self._columns(robot)), name)

    def _joined(self, routes: Iterable[ArrayLike]) -> tuple[Any, ...]:
        """One route for each robot, as C takes them."""
        given = list(routes)
        if len(given) != len(self):
            raise InvalidInputError(f"there are {len(self)} robots, but {len(given)} routes")
        each = [self._route(robot, route) for robot, route in enumerate(given)]
        lengths = _calls.pointer("uint32_t", np.array([len(rows) for rows in each], np.uint32))
        numbers = np.concatenate([np.empty(0), *(rows.reshape(-1) for rows in each)])
        return lengths, len(each), _calls.pointer("double", numbers), len(numbers)

    def _split(self, numbers: Floats, lengths: NDArray[Any]) -> list[Floats]:
        """The reverse of `_joined`."""
        widths = 1 + self._robots["joint_count"].astype(np.intp)
        runs = np.split(numbers, np.cumsum(widths * lengths))
        return [run.reshape(-1, width) for run, width in zip(runs, widths, strict=False)]

    def _configurations(self, values: ArrayLike, name: str, axes: int = 1) -> Floats:
        """Flat configurations, after so many `axes` that count them."""

        def kinds(shape: tuple[int, ...]) -> NDArray[Any]:
            if len(shape) <= axes or shape[axes:] not in (self._shape, self._kinds.shape):
                wanted = ", ".join(["configurations"] * axes + [str(n) for n in self._shape])
                raise InvalidInputError(f"{name} must have the shape ({wanted}), not {shape}")
            return self._kinds.reshape(shape[axes:])

        array = _arrays.floats(values, kinds, name)
        return array.reshape(*array.shape[:axes], kinds(array.shape).size)

    def _configuration(self, values: ArrayLike, name: str) -> Floats:
        return self._configurations(values, name, axes=0)

    def __getstate__(self) -> dict[str, Any]:
        places = self._joints["shape"].tolist()
        shapes = {
            place: self._lent_shape(place) if place else None for place in dict.fromkeys(places)
        }
        return {
            "first_body": self.bodies.start,
            "names": self.names,
            "models": self.models,
            "joint_names": self.joint_names,
            "shapes": [shapes[place] for place in places],
            "robots": self.table,
            "joints": self.joints.reshape(-1),
        }

    def _lent_shape(self, place: int) -> Shape:
        shape, owner = Shape.__new__(Shape), self._handle
        shape._handle = ffi.gc(ffi.cast("gpci_shape *", place), lambda _: owner)
        return shape

    def __setstate__(self, state: dict[str, Any]) -> None:
        tables = Tables()
        tables.robots = np.zeros(len(state["robots"]), tables.robots.dtype)
        tables.joints = np.zeros(len(state["joints"]), tables.joints.dtype)
        for table, kept in (tables.robots, state["robots"]), (tables.joints, state["joints"]):
            for name in kept.dtype.names:
                table[name] = kept[name]
        tables.robots["name"] = tables.texts.addresses(state["names"])
        tables.robots["model"] = tables.texts.addresses(state["models"])
        tables.joints["name"] = tables.texts.addresses(state["joint_names"])
        tables.shapes = state["shapes"]
        arguments = *tables.arguments(), state["first_body"]
        self._handle = Robots._make(lib.gpci_robots_new, *arguments)._handle

    def __repr__(self) -> str:
        return f"<gpci.Robots: {len(self)} robots, {len(self._joints)} joints>"
