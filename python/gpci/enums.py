"""The enumerations. They are integers, so they compare with the fields of record arrays."""

from enum import IntEnum

from ._native import ffi, lib


class Method(IntEnum):
    """How to search for intersections. All give the same records, bit for bit."""

    AUTO = lib.GPCI_METHOD_AUTO
    SWEEP = lib.GPCI_METHOD_SWEEP
    NAIVE = lib.GPCI_METHOD_NAIVE


class JointKind(IntEnum):
    """Whether a joint turns about its mount's origin, or slides along its x axis."""

    TURN = lib.GPCI_JOINT_TURN
    SLIDE = lib.GPCI_JOINT_SLIDE


class StuckReason(IntEnum):
    """Why a robot does not arrive."""

    WALLED_IN = lib.GPCI_STUCK_WALLED_IN
    BLOCKED = lib.GPCI_STUCK_BLOCKED
    TOO_SLOW = lib.GPCI_STUCK_TOO_SLOW
    OUT_OF_EFFORT = lib.GPCI_STUCK_OUT_OF_EFFORT
    NOT_PLANNED = lib.GPCI_STUCK_NOT_PLANNED


class LeftOutReason(IntEnum):
    """Why no robot takes a target."""

    OUT_OF_REACH = lib.GPCI_LEFT_OUT_OF_REACH
    WRONG_FIBRE = lib.GPCI_LEFT_WRONG_FIBRE
    BLOCKED = lib.GPCI_LEFT_BLOCKED
    GIVEN_UP = lib.GPCI_LEFT_GIVEN_UP
    NO_ROUTE = lib.GPCI_LEFT_NO_ROUTE


class IntersectionType(IntEnum):
    """How two edges meet. As text it has the name that the command prints."""

    X_INTERSECTION = lib.GPCI_X_INTERSECTION
    T_INTERSECTION_WITH_A = lib.GPCI_T_INTERSECTION_WITH_A
    T_INTERSECTION_WITH_B = lib.GPCI_T_INTERSECTION_WITH_B
    V_INTERSECTION = lib.GPCI_V_INTERSECTION
    X_OVERLAP = lib.GPCI_X_OVERLAP
    T_OVERLAP_WITH_A = lib.GPCI_T_OVERLAP_WITH_A
    T_OVERLAP_WITH_B = lib.GPCI_T_OVERLAP_WITH_B
    V_OVERLAP = lib.GPCI_V_OVERLAP

    def __str__(self) -> str:
        return str(ffi.string(lib.gpci_intersection_type_name(self)), "ascii")


class RingKind(IntEnum):
    """What a run of vertices stands for. A hole belongs to the outer ring before it."""

    OUTER = lib.GPCI_RING_OUTER
    HOLE = lib.GPCI_RING_HOLE
    POLYLINE = lib.GPCI_RING_POLYLINE
    POINT = lib.GPCI_RING_POINT


class Join(IntEnum):
    """How an offset goes round corners."""

    ROUND = lib.GPCI_JOIN_ROUND
    BEVEL = lib.GPCI_JOIN_BEVEL
    MITRE = lib.GPCI_JOIN_MITRE


class Side(IntEnum):
    """Which side of a path is offset, looking along it."""

    BOTH = lib.GPCI_SIDE_BOTH
    LEFT = lib.GPCI_SIDE_LEFT
    RIGHT = lib.GPCI_SIDE_RIGHT


class Turn(IntEnum):
    """The direction of an arc."""

    COUNTER_CLOCKWISE = lib.GPCI_TURN_COUNTER_CLOCKWISE
    CLOCKWISE = lib.GPCI_TURN_CLOCKWISE


class InstructionSet(IntEnum):
    """Vector instructions. All give the same answers."""

    PORTABLE = lib.GPCI_INSTRUCTIONS_PORTABLE
    AVX2 = lib.GPCI_INSTRUCTIONS_AVX2
    AVX512 = lib.GPCI_INSTRUCTIONS_AVX512


class SegmentContact(IntEnum):
    """How two closed segments meet. Overlaps count as END_POINT."""

    NONE = lib.GPCI_SEGMENTS_NONE
    PROPER = lib.GPCI_SEGMENTS_PROPER
    END_POINT = lib.GPCI_SEGMENTS_END_POINT


class Containment(IntEnum):
    """Where a point is, relative to a polygon and a buffer round its edges."""

    OUTSIDE = lib.GPCI_CONTAINMENT_OUTSIDE
    NEAR_EDGE = lib.GPCI_CONTAINMENT_NEAR_EDGE
    INSIDE = lib.GPCI_CONTAINMENT_INSIDE


class PolygonDefect(IntEnum):
    """Why a polygon is not well formed."""

    NONE = lib.GPCI_DEFECT_NONE
    TOO_FEW_EDGES = lib.GPCI_DEFECT_TOO_FEW_EDGES
    VERTICES_CLOSE = lib.GPCI_DEFECT_VERTICES_CLOSE
    EDGES_CROSS = lib.GPCI_DEFECT_EDGES_CROSS
    EDGES_CLOSE = lib.GPCI_DEFECT_EDGES_CLOSE
    FLAT_TRIANGLE = lib.GPCI_DEFECT_FLAT_TRIANGLE
    SHARP_CORNER = lib.GPCI_DEFECT_SHARP_CORNER


class NoteKind(IntEnum):
    """What a note on a file tells of. A strict reading refuses what is ASSUMED."""

    SKIPPED = lib.GPCI_NOTE_SKIPPED
    CONVERTED = lib.GPCI_NOTE_CONVERTED
    ASSUMED = lib.GPCI_NOTE_ASSUMED
