"""Outlines with arcs, and guard buffers."""

import threading
from typing import Any

from numpy.typing import ArrayLike

from . import _arrays, _calls, _files
from ._native import lib
from ._units import Kind
from .enums import Join, Side, Turn
from .results import Floats, Records, as_records
from .shape import Curved, Shape, ShapeLike, as_shape


class Outline(Curved):
    """Like a shape, but each edge may be a circular arc. It is immutable.

    A vertex is (x, y, bulge). The bulge is tan(sweep / 4) of the edge that leaves it: 0 for a line,
    1 for a half circle counter-clockwise. `Outline(shape)` has a shape's or geometry's edges.
    """

    _handle: Any

    def __init__(self, shape: ShapeLike) -> None:
        source = as_shape(shape)
        self._handle = Outline._make(lib.gpci_outline_new_from_shape, source._handle)._handle

    @classmethod
    def _make(cls, function: Any, *arguments: Any) -> "Outline":
        outline = cls.__new__(cls)
        outline._handle = _calls.new("gpci_outline", lib.gpci_outline_free, function, *arguments)
        return outline

    @classmethod
    def _of_vertices(cls, function: Any, vertices: ArrayLike, *rest: Any) -> "Outline":
        rows = _arrays.rows(vertices, _arrays.ARC_VERTEX, "vertices")
        return cls._make(function, _calls.pointer("gpci_arc_vertex", rows), len(rows), *rest)

    @classmethod
    def polygon(cls, vertices: ArrayLike) -> "Outline":
        """A solid from (n, 3) vertices."""
        return cls._of_vertices(lib.gpci_outline_new_polygon, vertices)

    @classmethod
    def path(cls, vertices: ArrayLike) -> "Outline":
        """A path through (n, 3) vertices, which has no inside. The last bulge is not used."""
        return cls._of_vertices(lib.gpci_outline_new_path, vertices)

    @classmethod
    def circle(cls, centre: ArrayLike, radius: float) -> "Outline":
        """A solid disc."""
        disc = _arrays.point(centre, "centre"), _arrays.length(radius, "radius")
        return cls._make(lib.gpci_outline_new_circle, *disc)

    @classmethod
    def from_rings(cls, vertices: ArrayLike, rings: ArrayLike) -> "Outline":
        """Several parts. `rings`, rows of (RingKind, count), divides up `vertices`."""
        table = _arrays.ring_table(rings)
        runs = _calls.pointer("gpci_ring", table)
        return cls._of_vertices(lib.gpci_outline_new, vertices, runs, len(table))

    @classmethod
    def from_wkt(cls, wkt: str) -> "Outline":
        """All the geometries of some well-known text, with their arcs."""
        return cls._make(lib.gpci_outline_new_from_wkt, _files.c_text(wkt, "the text"))

    def to_wkt(self) -> str:
        """One line of well-known text. Arcs are written as the curves of SQL/MM."""
        return _files.copy_text(lib.gpci_outline_get_wkt, self._handle)

    @property
    def vertices(self) -> Floats:
        """The (n, 3) vertices as they were given, ring after ring."""
        return _calls.copy_out("gpci_arc_vertex", lib.gpci_outline_get_vertices, self._handle)

    @property
    def rings(self) -> Records:
        """How the vertices divide into rings: the fields `kind` and `count`."""
        return as_records(_calls.copy_out("gpci_ring", lib.gpci_outline_get_rings, self._handle))

    def placed(self, pose: ArrayLike) -> "Outline":
        """A copy, moved by (x, y, angle)."""
        return self._make(lib.gpci_outline_new_placed, self._handle, _arrays.pose(pose, "pose"))

    def flatten(self, max_error: float) -> Shape:
        """A shape that covers the outline, and exceeds it by at most `max_error`."""
        return Shape._make(
            lib.gpci_outline_flatten, self._handle, _arrays.length(max_error, "max_error")
        )

    def offset(
        self,
        distance: float,
        *,
        join: Join = Join.ROUND,
        mitre_limit: float = 2.0,
        side: Side = Side.BOTH,
    ) -> "Offset":
        """Every point within `distance`; if that is negative, every point that far inside.

        A mitre's tip is cut off at `mitre_limit` times the distance from its corner.
        """
        return Offset(self, distance, join, mitre_limit, side)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self.vertices, self.rings)

    def __repr__(self) -> str:
        return f"<gpci.Outline: {len(self.rings)} rings, {len(self.vertices)} vertices>"


class Offset(Curved):
    """The result of `Outline.offset`, in lines and true arcs."""

    vertices: Floats
    """Rows of (x, y, bulge), ring after ring."""
    rings: Records
    """Each outer ring, then its holes: the fields `kind` and `count`."""
    sources: Records
    """Where in the input each edge came from: the fields `ring`, `vertex` and `is_corner`."""
    outline: Outline
    """The result, to be offset in its turn."""

    def __init__(
        self, outline: Outline, distance: float, join: Join, mitre_limit: float, side: Side
    ) -> None:
        distance = _arrays.length(distance, "distance")
        mitre_limit = _arrays.number(mitre_limit, Kind.PURE_NUMBER, "mitre_limit")
        self._recipe = outline, distance, join, mitre_limit, side
        self._lock = threading.Lock()
        handle = self._handle = _calls.new("gpci_offset", lib.gpci_offset_free, lib.gpci_offset_new)
        _calls.call(lib.gpci_offset_set_join, handle, join, mitre_limit)
        _calls.call(lib.gpci_offset_set_side, handle, side)
        _calls.call(lib.gpci_outline_offset, outline._handle, distance, handle)
        self.vertices = _calls.view("gpci_arc_vertex", lib.gpci_offset_view_vertices, handle)
        self.rings = as_records(_calls.view("gpci_ring", lib.gpci_offset_view_rings, handle))
        self.sources = as_records(
            _calls.view("gpci_edge_source", lib.gpci_offset_view_sources, handle)
        )
        self.outline = Outline._make(lib.gpci_outline_new_from_offset, handle)

    def flatten(self, max_error: float) -> Shape:
        """A shape that covers the result, and exceeds it by at most `max_error`."""
        with self._lock:
            return Shape._make(
                lib.gpci_offset_flatten, self._handle, _arrays.length(max_error, "max_error")
            )

    def to_wkt(self) -> str:
        """One line of well-known text, with true arcs. For a polygon, `flatten` first."""
        return self.outline.to_wkt()

    def __reduce__(self) -> tuple[Any, ...]:
        return Offset, self._recipe


def arc_vertex_around(
    start: ArrayLike, end: ArrayLike, centre: ArrayLike, turn: Turn = Turn.COUNTER_CLOCKWISE
) -> tuple[float, float, float]:
    """The (x, y, bulge) that starts the arc from `start` to `end` round `centre`."""
    points = (
        _arrays.point(start, "start"),
        _arrays.point(end, "end"),
        _arrays.point(centre, "centre"),
    )
    (x, y), bulge = _calls.get("gpci_arc_vertex", lib.gpci_arc_vertex_around, *points, turn)
    return x, y, bulge


def _unpickle(vertices: Floats, rings: Records) -> Outline:
    """Not a class method, which Dask's pickler would try to copy, with the library."""
    return Outline.from_rings(vertices, rings)
