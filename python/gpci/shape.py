"""Shapes: what bodies are made of."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _calls, _files, _geo
from ._native import lib
from ._strict import Strict
from .enums import RingKind, SegmentContact
from .errors import InvalidInputError
from .results import Floats, Records, ShapeReport, as_records

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry


class Geometry(Protocol):
    """Anything with the geo interface, such as a Shapely geometry or a Shape."""

    @property
    def __geo_interface__(self) -> Mapping[str, Any]: ...


ShapeLike: TypeAlias = Geometry | Mapping[str, Any]


class Curved(Strict):
    """What has to be flattened to serve as a shape."""


class Shape(Strict):
    """Polygons with holes, open polylines and points. It is immutable, and threads may share it.

    `Shape(geometry)` takes a Shapely geometry, or a GeoJSON one as a dict. Heights are dropped.
    """

    _handle: Any

    def __init__(self, geometry: ShapeLike) -> None:
        if isinstance(geometry, Curved):
            raise InvalidInputError(
                f"an {type(geometry).__name__} may have arcs, so it is not a shape: "
                "call its flatten(max_error) for one that covers it"
            )
        mapping = getattr(geometry, "__geo_interface__", geometry)
        if not isinstance(mapping, Mapping):
            raise InvalidInputError(
                f"a {type(geometry).__name__} is not a geometry: "
                "for vertices, use Shape.polygon or Shape.polyline"
            )
        self._handle = Shape._of_runs(list(_geo.rings_of(mapping)))._handle

    @classmethod
    def _make(cls, function: Any, *arguments: Any) -> "Shape":
        shape = cls.__new__(cls)
        shape._handle = _calls.new("gpci_shape", lib.gpci_shape_free, function, *arguments)
        return shape

    @classmethod
    def _of_points(cls, function: Any, vertices: ArrayLike, *rest: Any) -> "Shape":
        points = _arrays.rows(vertices, _arrays.POINT, "vertices")
        return cls._make(function, _calls.pointer("gpci_point", points), len(points), *rest)

    @classmethod
    def _of_runs(cls, runs: list[tuple[RingKind, Floats]]) -> "Shape":
        vertices = np.concatenate([np.empty((0, 2)), *(run for _, run in runs)])
        return cls.from_rings(vertices, [(kind, len(run)) for kind, run in runs])

    @classmethod
    def polygon(cls, vertices: ArrayLike, *holes: ArrayLike) -> "Shape":
        """A solid from (n, 2) vertices: of either winding, closed or not, free to cross itself."""
        if not holes:
            return cls._of_points(lib.gpci_shape_new_polygon, vertices)
        runs = [(RingKind.HOLE, _arrays.rows(hole, _arrays.POINT, "a hole")) for hole in holes]
        return cls._of_runs(
            [(RingKind.OUTER, _arrays.rows(vertices, _arrays.POINT, "vertices")), *runs]
        )

    @classmethod
    def polyline(cls, vertices: ArrayLike) -> "Shape":
        """A line through (n, 2) vertices. One that ends at its start is closed, but not solid."""
        return cls._of_points(lib.gpci_shape_new_polyline, vertices)

    @classmethod
    def point(cls, point: ArrayLike = (0.0, 0.0)) -> "Shape":
        """One point, which a body's margin turns into a disc."""
        return cls._make(lib.gpci_shape_new_point, _arrays.point(point, "point"))

    @classmethod
    def empty(cls) -> "Shape":
        """The shape with no points, which meets nothing."""
        return cls._make(lib.gpci_shape_new_empty)

    @classmethod
    def from_rings(cls, vertices: ArrayLike, rings: ArrayLike) -> "Shape":
        """A shape of several parts. `rings`, rows of (RingKind, count), divides up `vertices`."""
        table = _arrays.ring_table(rings)
        if len(table) == 0 and np.size(vertices) == 0:
            return cls.empty()
        runs = _calls.pointer("gpci_ring", table)
        return cls._of_points(lib.gpci_shape_new, vertices, runs, len(table))

    @classmethod
    def from_wkt(cls, wkt: str) -> "Shape":
        """All the geometries of some well-known text. Arcs are flattened outwards."""
        return cls._make(lib.gpci_shape_new_from_wkt, _files.c_text(wkt, "the text"))

    def to_wkt(self) -> str:
        """One line of well-known text, in which every vertex reads back as the same doubles."""
        return _files.copy_text(lib.gpci_shape_get_wkt, self._handle)

    @property
    def vertices(self) -> Floats:
        """The (n, 2) vertices as they were given, ring after ring."""
        return _calls.copy_out("gpci_point", lib.gpci_shape_get_vertices, self._handle)

    @property
    def rings(self) -> Records:
        """How the vertices divide into rings: the fields `kind` and `count`."""
        return as_records(_calls.copy_out("gpci_ring", lib.gpci_shape_get_rings, self._handle))

    def report(self) -> ShapeReport:
        """Its area and winding, and where it crosses or touches itself."""
        faults = _calls.new(
            "gpci_intersections", lib.gpci_intersections_free, lib.gpci_intersections_new
        )
        area, winding, is_convex, is_simple = _calls.get(
            "gpci_shape_report", lambda out: lib.gpci_shape_get_report(self._handle, out, faults)
        )
        records = _calls.view("gpci_intersection", lib.gpci_intersections_view, faults)
        return ShapeReport(area, winding, is_convex, is_simple, as_records(records))

    def clip_segment(self, start: ArrayLike, end: ArrayLike) -> Floats:
        """The parts of a segment in or on the shape: (n, 2) ranges, `start` being 0 and `end` 1."""
        ends = _arrays.point(start, "start"), _arrays.point(end, "end")
        return _calls.copy_out("gpci_interval", lib.gpci_shape_clip_segment, self._handle, *ends)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return _geo.geometry_of(self.vertices, self.rings)

    def to_shapely(self) -> "BaseGeometry":
        """The same vertices as a Shapely geometry. Shapely must be installed."""
        from shapely.geometry import shape

        return shape(self.__geo_interface__)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self.vertices, self.rings)

    def __repr__(self) -> str:
        return f"<gpci.Shape: {len(self.rings)} rings, {len(self.vertices)} vertices>"


def as_shape(shape: ShapeLike) -> Shape:
    return shape if isinstance(shape, Shape) else Shape(shape)


def segments_test(a0: ArrayLike, a1: ArrayLike, b0: ArrayLike, b1: ArrayLike) -> SegmentContact:
    """How the closed segments a0-a1 and b0-b1 meet, exactly."""
    ends = (_arrays.point(end, "an end") for end in (a0, a1, b0, b1))
    return SegmentContact(_calls.get("int32_t", lib.gpci_segments_test, *ends))


def _unpickle(vertices: Floats, rings: Records) -> Shape:
    """Not a class method, which Dask's pickler would try to copy, with the library."""
    return Shape.from_rings(vertices, rings)
