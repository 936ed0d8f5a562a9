"""Questions about one configuration."""

from numpy.typing import ArrayLike

from .. import _arrays, _calls
from .._native import lib
from ..enums import Method
from ..results import (
    ALL_CATEGORIES,
    Counts,
    Gap,
    Grouped,
    MeetingPoints,
    Numbers,
    Penetration,
    Records,
    SegmentHit,
    as_records,
)
from .base import Base


class Queries(Base):
    def collides(self) -> bool:
        """Whether any two bodies collide. Polygons are solid, and margins count."""
        return bool(self._get("_Bool", lib.gpci_scene_collides))

    def would_collide(self, body: int, pose: ArrayLike) -> bool:
        """Whether `body` or its descendants would collide if it had `pose`. Nothing moves."""
        trial = _arrays.pose(pose, "pose")
        return bool(self._get("_Bool", lib.gpci_scene_would_collide, body, trial))

    def collisions(self) -> Numbers:
        """Every pair that collides, in order, as (n, 2) body numbers."""
        with self._held():
            self._call(lib.gpci_scene_collisions, self._lists.pairs)
            return _calls.view("gpci_pair", lib.gpci_pairs_view, self._lists.pairs)

    def penetration(self, a: int, b: int) -> Penetration | None:
        """A translation of `b` that frees it from `a`, or None if they do not collide."""
        found = self._find("gpci_penetration", lib.gpci_scene_penetration, a, b)
        return None if found is None else Penetration(*found)

    def clearance(self) -> Gap:
        """The least gap. If no two bodies are tested, it is infinite and they are NO_BODY."""
        return Gap(*self._get("gpci_gap", lib.gpci_scene_clearance))

    def gap(self, a: int, b: int) -> Gap:
        """`clearance` for two bodies only."""
        return Gap(*self._get("gpci_gap", lib.gpci_scene_gap, a, b))

    def gaps_within(self, distance: float) -> Records:
        """Every pair whose gap is at most `distance`, with the fields of Gap."""
        distance = _arrays.length(distance, "distance")
        with self._held():
            self._call(lib.gpci_scene_gaps_within, distance, self._lists.gaps)
            return as_records(_calls.view("gpci_gap", lib.gpci_gaps_view, self._lists.gaps))

    def intersect(self, method: Method = Method.AUTO) -> Records:
        """A record for every two edges that meet: the fields `type`, `a`, `b`, `point` and `end`.

        `a` and `b` each have `body`, `ring` and `edge`. This is no collision check: it sees neither
        margins nor a body wholly inside another.
        """
        with self._held():
            records = self._lists.records
            self._call(lib.gpci_scene_intersect, method, records)
            return as_records(
                _calls.view("gpci_intersection", lib.gpci_intersections_view, records)
            )

    def intersection_counts(self) -> Counts:
        """The work of the last `intersect`."""
        with self._held():
            records = self._lists.records
            return Counts(*_calls.get("gpci_counts", lib.gpci_intersections_get_counts, records))

    def meeting_points(self, method: Method = Method.AUTO) -> MeetingPoints:
        """The distinct points of the intersections, ordered by x and then y."""
        with self._held():
            found = self._lists.points
            self._call(lib.gpci_scene_meeting_points, method, found)
            points = _calls.view("gpci_point", lib.gpci_meeting_points_view, found)
            bodies = _calls.view("uint32_t", lib.gpci_meeting_points_view_bodies, found)
            starts = _calls.view("size_t", lib.gpci_meeting_points_view_starts, found)
        return MeetingPoints(points, Grouped(bodies, starts))

    def bodies_at(self, point: ArrayLike, mask: int = ALL_CATEGORIES) -> Numbers:
        """The bodies of a category in `mask` that cover a point, margins included."""
        where = _arrays.point(point, "point")
        return self._copy_out("uint32_t", lib.gpci_scene_bodies_at, where, mask)

    def first_hit(
        self, start: ArrayLike, end: ArrayLike, mask: int = ALL_CATEGORIES
    ) -> SegmentHit | None:
        """The first body of a category in `mask` that a segment meets, margins included."""
        ends = _arrays.point(start, "start"), _arrays.point(end, "end")
        found = self._find("gpci_segment_hit", lib.gpci_scene_first_hit, *ends, mask)
        return None if found is None else SegmentHit(*found)
