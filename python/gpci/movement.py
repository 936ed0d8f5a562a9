"""Movements: the paths of a scene's bodies."""

import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _calls
from ._native import ffi, lib
from ._strict import Strict
from ._units import Kind
from .errors import InUseError, InvalidInputError
from .results import Floats, Records, as_records
from .robots import Robots

_NO_BUDGET = 2**64 - 1


class Movement(Strict):
    """The paths of a scene's bodies, and how closely to check them.

    A path has rows of (time, x, y, angle), relative to the body's parent. Between two rows each
    changes linearly, and the angle is not wrapped. Before the first and after the last the body
    stands still, and a body with no path keeps its pose in the scene.

    Threads may share a movement. Changing it while a query reads it raises InUseError.
    """

    def __init__(
        self, *, resolution: float = 1e-4, budget: int | None = None, may_part: bool = False
    ) -> None:
        self._handle = _calls.new("gpci_movement", lib.gpci_movement_free, lib.gpci_movement_new)
        self._lock = threading.Lock()
        self._readers = 0
        self.resolution = resolution
        self.budget = budget
        self.may_part = may_part

    @classmethod
    def _adopt(cls, handle: Any) -> "Movement":
        gap, steps, may_part = ffi.new("double *"), ffi.new("uint64_t *"), ffi.new("_Bool *")
        _calls.call(lib.gpci_movement_get_settings, handle, gap, steps, may_part)
        budget = None if steps[0] == _NO_BUDGET else steps[0]
        movement = cls(resolution=gap[0], budget=budget, may_part=may_part[0])
        movement._handle = handle
        return movement

    @contextmanager
    def _reading(self) -> Iterator[Any]:
        with self._lock:
            self._readers += 1
        try:
            yield self._handle
        finally:
            with self._lock:
                self._readers -= 1

    def _change(self, function: Any, *arguments: Any) -> None:
        with self._lock:
            if self._readers:
                raise InUseError("a movement cannot be changed while a query reads it")
            _calls.call(function, self._handle, *arguments)

    @property
    def resolution(self) -> float:
        """The largest gap that may be reported as a contact."""
        return self._resolution

    @resolution.setter
    def resolution(self, gap: float) -> None:
        gap = _arrays.length(gap, "resolution")
        self._change(lib.gpci_movement_set_resolution, gap)
        self._resolution = float(gap)

    @property
    def budget(self) -> int | None:
        """The most work for one query, in steps of about 0.1 microseconds."""
        return self._budget

    @budget.setter
    def budget(self, steps: int | None) -> None:
        self._change(lib.gpci_movement_set_budget, _NO_BUDGET if steps is None else steps)
        self._budget = steps

    @property
    def may_part(self) -> bool:
        """Whether pairs that start in contact may move apart, going no deeper on the way."""
        return self._may_part

    @may_part.setter
    def may_part(self, on: bool) -> None:
        self._change(lib.gpci_movement_set_may_part, bool(on))
        self._may_part = bool(on)

    def set_path(self, body: int, path: ArrayLike) -> None:
        """Gives a body an (n, 4) path, whose times strictly increase. An empty one removes it."""
        rows = _arrays.rows(path, _arrays.WAYPOINT, "path")
        waypoints = _calls.pointer("gpci_waypoint", rows)
        self._change(lib.gpci_movement_set_path, body, waypoints, len(rows))

    def set_paths(
        self, bodies: ArrayLike, paths: ArrayLike, *, lengths: ArrayLike | None = None
    ) -> None:
        """Gives many bodies their paths, all or none.

        `paths` is (bodies, waypoints, 4). With `lengths`, it is (n, 4): the paths end to end.
        """
        numbers, waypoints = _numbers(bodies), _arrays.floats(paths, _arrays.WAYPOINT, "paths")
        if lengths is None:
            if waypoints.ndim != 3 or waypoints.shape[::2] != (len(numbers), 4):
                raise InvalidInputError(
                    f"paths must have the shape ({len(numbers)}, n, 4), not {waypoints.shape}"
                )
            lengths, waypoints = waypoints.shape[1], waypoints.reshape(-1, 4)
        counts = _arrays.spread(_arrays.integers(lengths, 32, "lengths"), numbers.shape, "lengths")
        waypoints = _arrays.rows(waypoints, _arrays.WAYPOINT, "paths")
        self._change(
            lib.gpci_movement_set_paths,
            _calls.pointer("uint32_t", numbers),
            _calls.pointer("uint32_t", counts),
            len(numbers),
            _calls.pointer("gpci_waypoint", waypoints),
            len(waypoints),
        )

    def set_between(self, start: ArrayLike, end: ArrayLike, *, first_body: int = 0) -> None:
        """The bodies from `first_body` on go from (n, 3) poses at time 0 to others at time 1."""
        self._change(lib.gpci_movement_set_between, first_body, *between(start, end))

    def set_route(self, robots: Robots, robot: int | str, route: ArrayLike) -> None:
        """Gives a robot rows of (time, value, value, ...), from time 0, within limits and speeds.

        With no rows it stands as the scene has it. Each joint's lag becomes its body's deviation.
        """
        number = robots.number(robot)
        rows = robots._route(number, route)
        numbers = _calls.pointer("double", rows), rows.size
        self._change(lib.gpci_movement_set_route, robots._handle, number, *numbers)

    def set_routes(self, robots: Robots, routes: Iterable[ArrayLike]) -> None:
        """`set_route` for every robot in turn, all or none."""
        self._change(lib.gpci_movement_set_routes, robots._handle, *robots._joined(routes))

    def clear_paths(self) -> None:
        """Takes every path away. Deviations and settings stay."""
        self._change(lib.gpci_movement_clear_paths)

    def clear(self) -> None:
        """Takes every path and deviation away. The settings stay."""
        self._change(lib.gpci_movement_clear)

    def set_deviation(self, body: int, distance: float = 0.0, angle: float = 0.0) -> None:
        """Makes the proof cover any motion whose origin and angle are this near the path's."""
        most = _arrays.length(distance, "distance"), _arrays.number(angle, Kind.ANGLE, "angle")
        self._change(lib.gpci_movement_set_deviation, body, *most)

    def set_deviations(
        self, bodies: ArrayLike, distance: ArrayLike = 0.0, angle: ArrayLike = 0.0
    ) -> None:
        """`set_deviation` for many bodies, with one value for all or one for each."""
        numbers = _numbers(bodies)
        given = {
            "distance": _arrays.floats(distance, Kind.LENGTH, "distance"),
            "angle": _arrays.floats(angle, Kind.ANGLE, "angle"),
        }
        columns = (
            _calls.pointer("double", _arrays.spread(values, numbers.shape, name))
            for name, values in given.items()
        )
        which = _calls.pointer("uint32_t", numbers)
        self._change(lib.gpci_movement_set_deviations, which, *columns, len(numbers))

    @property
    def tracks(self) -> Records:
        """Bodies with a path or a deviation: `body`, `count` of waypoints, `distance`, `angle`."""
        with self._reading() as handle:
            return as_records(_calls.copy_out("gpci_track", lib.gpci_movement_get_tracks, handle))

    @property
    def waypoints(self) -> Floats:
        """Every row of (time, x, y, angle), track after track."""
        with self._reading() as handle:
            return _calls.copy_out("gpci_waypoint", lib.gpci_movement_get_waypoints, handle)

    def __getstate__(self) -> dict[str, Any]:
        settings = {"resolution": self.resolution, "budget": self.budget, "may_part": self.may_part}
        with self._reading():
            return {"settings": settings, "tracks": self.tracks, "waypoints": self.waypoints}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Movement.__init__(self, **state["settings"])
        tracks = state["tracks"]
        self.set_paths(tracks["body"], state["waypoints"], lengths=tracks["count"])
        self.set_deviations(tracks["body"], tracks["distance"], tracks["angle"])


def _numbers(bodies: ArrayLike) -> np.ndarray[Any, Any]:
    return _arrays.integers(bodies, 32, "bodies").reshape(-1)


def between(start: ArrayLike, end: ArrayLike) -> tuple[Any, Any, int]:
    """Two configurations as C takes them."""
    first, last = _arrays.rows(start, _arrays.POSE, "start"), _arrays.rows(end, _arrays.POSE, "end")
    if len(first) != len(last):
        raise InvalidInputError(f"start has {len(first)} poses, but end has {len(last)}")
    return _calls.pointer("gpci_pose", first), _calls.pointer("gpci_pose", last), len(first)
