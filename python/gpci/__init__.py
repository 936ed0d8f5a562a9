"""Exact, fast 2D collision detection for the robotic arms of telescope instruments.

Start with `Scene`. Lengths are in any one unit, and angles are radians, counter-clockwise. A call
that cannot answer raises `Error`: it never says "clear".
"""

from ._files import ReadOptions
from ._native import ffi as _ffi
from ._native import lib as _lib
from ._units import set_length_unit
from .columns import flat
from .document import Document, PoseTable, read
from .drawing import Drawing, Picture
from .enums import (
    Containment,
    InstructionSet,
    IntersectionType,
    Join,
    JointKind,
    LeftOutReason,
    Method,
    NoteKind,
    PolygonDefect,
    RingKind,
    SegmentContact,
    Side,
    StuckReason,
    Turn,
)
from .errors import (
    AssumptionError,
    BudgetSpentError,
    CancelledError,
    Error,
    FileAccessError,
    FileError,
    FileLimitError,
    InUseError,
    InvalidFileError,
    InvalidInputError,
    LimitError,
    MissingFileError,
    OutOfMemoryError,
    UnitWarning,
)
from .model import Joint, Model
from .movement import Movement
from .moving_polygon import (
    MovingPolygon,
    MovingPrism,
    polygon_containment,
    polygon_form,
    segments_close,
)
from .note import Note
from .outline import Offset, Outline, arc_vertex_around
from .plans import Assignment, LeftOut, Plan, Stuck, Targets
from .results import (
    ALL_CATEGORIES,
    NO_BODY,
    NO_GROUP,
    Body,
    Contact,
    Contacts,
    Counts,
    Gap,
    Grouped,
    MeetingPoints,
    Penetration,
    PolygonForm,
    SegmentHit,
    ShapeReport,
    TimedGap,
)
from .robots import Robots
from .scene import Scene
from .scene.batches import BatchOptions
from .scene.bodies import Properties
from .scene.planning import SearchOptions
from .shape import Shape, ShapeLike, segments_test

__version__: str = _ffi.string(_lib.gpci_version()).decode()
VERSION_NUMBER: int = _lib.gpci_version_number()
ABI_VERSION: int = _lib.gpci_abi_version()

__all__ = [
    "ABI_VERSION",
    "ALL_CATEGORIES",
    "NO_BODY",
    "NO_GROUP",
    "VERSION_NUMBER",
    "Assignment",
    "AssumptionError",
    "BatchOptions",
    "Body",
    "BudgetSpentError",
    "CancelledError",
    "Contact",
    "Contacts",
    "Containment",
    "Counts",
    "Document",
    "Drawing",
    "Error",
    "FileAccessError",
    "FileError",
    "FileLimitError",
    "Gap",
    "Grouped",
    "InUseError",
    "InstructionSet",
    "IntersectionType",
    "InvalidFileError",
    "InvalidInputError",
    "Join",
    "Joint",
    "JointKind",
    "LeftOut",
    "LeftOutReason",
    "LimitError",
    "MeetingPoints",
    "Method",
    "MissingFileError",
    "Model",
    "Movement",
    "MovingPolygon",
    "MovingPrism",
    "Note",
    "NoteKind",
    "Offset",
    "OutOfMemoryError",
    "Outline",
    "Penetration",
    "Picture",
    "Plan",
    "PolygonDefect",
    "PolygonForm",
    "PoseTable",
    "Properties",
    "ReadOptions",
    "RingKind",
    "Robots",
    "Scene",
    "SearchOptions",
    "SegmentContact",
    "SegmentHit",
    "Shape",
    "ShapeLike",
    "ShapeReport",
    "Side",
    "Stuck",
    "StuckReason",
    "Targets",
    "TimedGap",
    "Turn",
    "UnitWarning",
    "arc_vertex_around",
    "flat",
    "polygon_containment",
    "polygon_form",
    "read",
    "segments_close",
    "segments_test",
    "set_length_unit",
]
