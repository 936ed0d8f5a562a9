"""A moving point against a moving polygon or prism."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from . import _arrays, _calls
from ._native import lib
from ._units import Kind
from .enums import Containment, PolygonDefect
from .results import Floats, PolygonForm


def _counted(vertices: ArrayLike) -> tuple[Any, int]:
    points = _arrays.rows(vertices, _arrays.POINT, "vertices")
    return _calls.pointer("gpci_point", points), len(points)


def _warping(vertices: ArrayLike, velocities: ArrayLike) -> tuple[Any, Any, int]:
    points, count = _counted(vertices)
    each = _arrays.spread(
        _arrays.floats(velocities, Kind.SPEED, "velocities"), (count, 2), "velocities"
    )
    return points, _calls.pointer("gpci_point", each), count


def _reach(lookahead: float, buffer: float) -> tuple[float, float]:
    return _arrays.number(lookahead, Kind.TIME, "lookahead"), _arrays.length(buffer, "buffer")


@dataclass(frozen=True, eq=False)
class MovingPolygon:
    """(n, 2) vertices at time 0, with (n, 2) velocities or one for all. It may cross itself."""

    vertices: ArrayLike
    velocities: ArrayLike = (0.0, 0.0)

    def _arguments(self, position: ArrayLike, velocity: ArrayLike) -> tuple[bool, list[Any]]:
        point = [
            _arrays.point(position, "position"),
            _arrays.row(velocity, _arrays.VELOCITY, "velocity"),
        ]
        velocities = _arrays.floats(self.velocities, Kind.SPEED, "velocities")
        if velocities.ndim != 1:
            return True, [*_warping(self.vertices, velocities), *point]
        shared = _arrays.row(velocities, _arrays.VELOCITY, "velocities")
        return False, [*_counted(self.vertices), shared, *point]

    def intervals(
        self, position: ArrayLike, velocity: ArrayLike, *, lookahead: float, buffer: float
    ) -> Floats:
        """The (n, 2) ranges of time, from 0 to `lookahead`, at which a moving point is inside.

        They cover every time within `buffer`, and none further out than twice `buffer`.
        """
        warps, arguments = self._arguments(position, velocity)
        ask = lib.gpci_moving_polygon_intervals if warps else lib.gpci_translating_polygon_intervals
        return _calls.copy_out("gpci_interval", ask, *arguments, *_reach(lookahead, buffer))

    def detect(
        self, position: ArrayLike, velocity: ArrayLike, *, lookahead: float, buffer: float
    ) -> bool:
        """Whether `intervals` would find any."""
        warps, arguments = self._arguments(position, velocity)
        ask = lib.gpci_moving_polygon_detect if warps else lib.gpci_translating_polygon_detect
        return bool(_calls.get("_Bool", ask, *arguments, *_reach(lookahead, buffer)))


@dataclass(frozen=True, eq=False)
class MovingPrism:
    """The space over a moving polygon between a floor and a ceiling, which both rise at `speed`."""

    polygon: MovingPolygon
    floor: float
    ceiling: float
    speed: float = 0.0

    def _arguments(self, position: ArrayLike, velocity: ArrayLike) -> list[Any]:
        *where, height = _arrays.row(position, (Kind.LENGTH,) * 3, "position")
        *heading, rise = _arrays.row(velocity, (Kind.SPEED,) * 3, "velocity")
        levels = _arrays.length(self.floor, "floor"), _arrays.length(self.ceiling, "ceiling")
        heights = *levels, _arrays.number(self.speed, Kind.SPEED, "speed"), height, rise
        return [*_warping(self.polygon.vertices, self.polygon.velocities), where, heading, heights]

    def intervals(
        self, position: ArrayLike, velocity: ArrayLike, *, lookahead: float, buffer: float
    ) -> Floats:
        """`MovingPolygon.intervals` for a point whose position and velocity are (x, y, z)."""
        arguments = [*self._arguments(position, velocity), *_reach(lookahead, buffer)]
        return _calls.copy_out("gpci_interval", lib.gpci_moving_prism_intervals, *arguments)

    def detect(
        self, position: ArrayLike, velocity: ArrayLike, *, lookahead: float, buffer: float
    ) -> bool:
        """Whether `intervals` would find any."""
        arguments = [*self._arguments(position, velocity), *_reach(lookahead, buffer)]
        return bool(_calls.get("_Bool", lib.gpci_moving_prism_detect, *arguments))


def polygon_containment(vertices: ArrayLike, point: ArrayLike, buffer: float = 0.0) -> Containment:
    """Locates a point in a polygon at rest. A `buffer` of 0 is exact."""
    arguments = *_counted(vertices), _arrays.point(point, "point"), _arrays.length(buffer, "buffer")
    return Containment(_calls.get("int32_t", lib.gpci_polygon_containment, *arguments))


def segments_close(
    a0: ArrayLike, a1: ArrayLike, b0: ArrayLike, b1: ArrayLike, buffer: float
) -> bool:
    """Whether the closed segments a0-a1 and b0-b1 come within `buffer` of each other."""
    ends = (_arrays.point(end, "an end") for end in (a0, a1, b0, b1))
    return bool(
        _calls.get("_Bool", lib.gpci_segments_close, *ends, _arrays.length(buffer, "buffer"))
    )


def polygon_form(vertices: ArrayLike, buffer: float = 0.0, min_angle: float = 0.0) -> PolygonForm:
    """Checks that a polygon is simple, with `buffer` to spare and no corner under `min_angle`."""
    least = _arrays.length(buffer, "buffer"), _arrays.number(min_angle, Kind.ANGLE, "min_angle")
    defect, winding, first, second = _calls.get(
        "gpci_polygon_form", lib.gpci_polygon_check_form, *_counted(vertices), *least
    )
    return PolygonForm(PolygonDefect(defect), winding, first, second)
