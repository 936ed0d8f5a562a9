"""What queries return. One answer is a named tuple; many are a record array of its fields."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from .enums import PolygonDefect

NO_BODY = 0xFFFF_FFFF
NO_GROUP = 0xFFFF_FFFF
ALL_CATEGORIES = 0xFFFF_FFFF_FFFF_FFFF

Floats: TypeAlias = NDArray[np.float64]
Numbers: TypeAlias = NDArray[np.uint32]
Table: TypeAlias = NDArray[np.void]
Records: TypeAlias = np.recarray[Any, np.dtype[np.void]]
Point: TypeAlias = tuple[float, float]
Pose: TypeAlias = tuple[float, float, float]

_Item = TypeVar("_Item", bound=np.generic)


def as_records(table: Table) -> Records:
    """The same memory, with its fields as attributes too."""
    return table.view(np.recarray)


class Gap(NamedTuple):
    """The distance of bodies `a` and `b` less their margins, and their closest points."""

    gap: float
    point_a: Point
    point_b: Point
    a: int
    b: int
    collides: bool


class TimedGap(NamedTuple):
    """A gap, and when it occurs."""

    time: float
    gap: Gap


class Contact(NamedTuple):
    """When and where two bodies first come within the resolution. `normal` points from a to b."""

    time: float
    gap: float
    point: Point
    normal: Point
    a: int
    b: int


class Contacts(NamedTuple):
    """The answers for many movements. Where one is clear, its contact's time is infinite."""

    collides: NDArray[np.bool_]
    contacts: Records


class Penetration(NamedTuple):
    """A translation of the second body that frees it. `is_least` holds for convex shapes."""

    depth: float
    direction: Point
    is_least: bool


class SegmentHit(NamedTuple):
    """Where a segment first meets a body. `parameter` is 0 at its start, and 1 at its end."""

    parameter: float
    point: Point
    body: int


class Body(NamedTuple):
    """A body's properties. `parent` and `group` may be NO_BODY and NO_GROUP."""

    mount: Pose
    margin: float
    category: int
    mask: int
    tag: int
    parent: int
    group: int
    is_fixed: bool
    is_enabled: bool


class Counts(NamedTuple):
    """The size of a search for intersections, and the work that it took."""

    edges: int
    chains: int
    edge_tests: int


class ShapeReport(NamedTuple):
    """`winding` is 1 if counter-clockwise, -1 if clockwise, else 0. `faults` are intersections."""

    area: float
    winding: int
    is_convex: bool
    is_simple: bool
    faults: Records


class PolygonForm(NamedTuple):
    """One defect of a polygon, if it has any, and the vertices or edges that this names."""

    defect: PolygonDefect
    winding: int
    first: int
    second: int


@dataclass(frozen=True, eq=False)
class Grouped(Generic[_Item]):
    """Lists laid end to end: item i is `values[starts[i]:starts[i + 1]]`."""

    values: NDArray[_Item]
    starts: NDArray[np.intp]

    @property
    def counts(self) -> NDArray[np.intp]:
        """The length of each list."""
        return np.diff(self.starts)

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, index: int) -> NDArray[_Item]:
        index = range(len(self))[index]
        return self.values[self.starts[index] : self.starts[index + 1]]

    def __iter__(self) -> Iterator[NDArray[_Item]]:
        return map(self.__getitem__, range(len(self)))


class MeetingPoints(NamedTuple):
    """The distinct points where outlines meet, (n, 2), and the bodies at each."""

    points: Floats
    bodies: Grouped[np.uint32]
