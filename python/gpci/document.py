"""Reading and writing files."""

import os
import threading
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _arrays, _calls, _files
from ._files import ReadOptions, Source
from ._native import ffi, lib
from ._strict import Strict
from .errors import InvalidInputError
from .movement import Movement
from .note import Note
from .outline import Offset, Outline
from .results import Floats
from .robot_files import RobotFiles
from .robots import Robots
from .scene import Scene

if TYPE_CHECKING:
    from typing_extensions import Unpack


def read(
    source: Source, *, name: str | os.PathLike[str] | None = None, **options: "Unpack[ReadOptions]"
) -> "Document":
    """Reads WKT, GeoJSON, DXF, a table of vertices or a scene file. The content tells which.

    `source` is a path, bytes or an open file. The last two are read as if from a file called
    `name`, to which the files that a scene names are relative. The options are the command's.
    """
    arguments = _files.arguments_of(source, name)
    function = lib.gpci_document_read if len(arguments) == 1 else lib.gpci_document_read_bytes
    document = Document.__new__(Document)
    with _files.lent(options) as lent:
        document._make(function, *arguments, lent)
    return document


class Document(RobotFiles):
    """What a file says: a scene with its movement, its outlines with their arcs, names and notes.

    `scene` and `movement` are the document's own, so changes to them are written too.
    `Document(scene, movement)` makes one to write. A document can be pickled.
    """

    _scene: Scene | None
    _movement: Movement | None

    def __init__(
        self,
        scene: Scene,
        movement: Movement | None = None,
        names: Iterable[str | None] = (),
        *,
        robots: Robots | None = None,
    ) -> None:
        movement = Movement() if movement is None else movement
        with movement._reading() as paths, scene._held() as held:
            self._make(lib.gpci_document_new, held, paths)
        self._scene, self._movement = scene, movement
        if robots is not None:
            self.robots = robots
        for body, name in enumerate(names):
            self.set_name(body, name)

    def _make(self, function: Any, *arguments: Any) -> None:
        with _files.refusals():
            self._handle = _calls.new("gpci_document", lib.gpci_document_free, function, *arguments)
        self._lock = threading.RLock()
        self._scene = None
        self._movement = None
        self._pickled_notes: list[Note] = []

    def _call(self, function: Any, *arguments: Any) -> None:
        with self._lock, _files.refusals():
            _calls.call(function, self._handle, *arguments)

    def _new(self, name: str, free: Any, function: Any, *arguments: Any) -> Any:
        with self._lock, _files.refusals():
            return _calls.new(name, free, function, self._handle, *arguments)

    def _take_in_changes(self) -> None:
        if self._scene is not None or self._movement is not None:
            scene, movement = self.scene, self.movement
            with self._lock, movement._reading() as paths, scene._held() as held:
                self._call(lib.gpci_document_set_scene, held, paths)

    def _catch_up(self) -> None:
        """Takes in the changes if bodies have been added, which is quick to see."""
        if self._scene is not None and len(self._scene) != self._count():
            self._take_in_changes()

    def _count(self) -> int:
        with self._lock:
            return _files.view("char *", lib.gpci_document_view_names, self._handle)[1]

    @property
    def scene(self) -> Scene:
        """Each body at its pose, or at the start of its path. Arcs are flattened outwards."""
        with self._lock:
            if self._scene is None:
                made = self._new("gpci_scene", lib.gpci_scene_free, lib.gpci_document_new_scene)
                self._scene = Scene._adopt(made)
            return self._scene

    @property
    def movement(self) -> Movement:
        """The bodies' paths and deviations, with the file's settings."""
        with self._lock:
            if self._movement is None:
                function = lib.gpci_document_new_movement
                made = self._new("gpci_movement", lib.gpci_movement_free, function)
                self._movement = Movement._adopt(made)
            return self._movement

    @property
    def names(self) -> list[str | None]:
        """A copy of each body's name, or None where it has none."""
        with self._lock:
            self._catch_up()
            names, count = _files.view("char *", lib.gpci_document_view_names, self._handle)
            return [_files.string(name) if name else None for name in names[0:count]]

    def set_name(self, body: int, name: str | None) -> None:
        """Names a body, or with None takes its name away."""
        text = _files.c_text("" if name is None else str(name), "the name")
        if self._scene is not None and body >= self._named_below:
            self._catch_up()
            self._named_below = len(self._scene)
        self._call(lib.gpci_document_set_name, body, text)

    # Counting the bodies again for each name would take quadratic time.
    _named_below = 0

    def find(self, name: str) -> int:
        """The one body of this name, whatever its Unicode normalisation or kind of spaces."""
        text = _files.c_text(name, "the name")
        with self._lock:
            return int(_calls.get("uint32_t", lib.gpci_document_find, self._handle, text))

    @property
    def notes(self) -> list[Note]:
        """What was skipped, converted or assumed, in the file and in any table read for it."""
        with self._lock:
            view = _files.view("gpci_note", lib.gpci_document_view_notes, self._handle)
            return self._pickled_notes + _files.notes_of(*view)

    def _units(self) -> tuple[str, str]:
        length, angle = ffi.new("char **"), ffi.new("char **")
        with self._lock:
            self._call(lib.gpci_document_view_units, length, angle)
            return _files.string(length[0]), _files.string(angle[0])

    @property
    def unit(self) -> str | None:
        """The unit of length, if the file or the options chose one."""
        return self._units()[0] or None

    @property
    def angle_unit(self) -> str:
        """That of the file, "rad" or "deg". The angles that a document gives are always radians."""
        return self._units()[1]

    def outlines(self, *, placed: bool = False) -> list[Outline]:
        """Each body's outline with its arcs: in its own frame, or where the scene puts it."""
        function = lib.gpci_document_new_outline
        with self._lock, _files.refusals():
            self._take_in_changes()
            bodies = range(self._count())
            return [Outline._make(function, self._handle, body, bool(placed)) for body in bodies]

    def offset_error(self, offset: Offset, distance: float) -> float:
        """The `max_error` with which the command would flatten this offset of an outline."""
        arguments = offset.outline._handle, _arrays.length(distance, "distance")
        with self._lock:
            function = lib.gpci_document_get_offset_error
            return float(_calls.get("double", function, self._handle, *arguments))

    def read_poses(
        self,
        source: Source,
        *,
        name: str | os.PathLike[str] | None = None,
        **options: "Unpack[ReadOptions]",
    ) -> "PoseTable":
        """Reads a table of poses for these bodies, as `read` reads, and adds its notes.

        A document of one body that is no scene file gains a copy of it for each body of the table,
        and so a new `scene` and `movement`.
        """
        arguments = _files.arguments_of(source, name)
        is_path = len(arguments) == 1
        function = lib.gpci_pose_table_read if is_path else lib.gpci_pose_table_read_bytes
        with self._lock, _files.lent(options) as lent:
            self._take_in_changes()
            count, free = self._count(), lib.gpci_pose_table_free
            with _files.refusals():
                table = _calls.new(
                    "gpci_pose_table", free, function, *arguments, self._handle, lent
                )
            if self._count() != count:
                self._scene = self._movement = None
            return PoseTable(table, self.movement)

    def write(self, path: str | os.PathLike[str]) -> None:
        """Replaces the file, in one step, with a scene file that reads back to the same bits."""
        with self._lock:
            self._take_in_changes()
            self._call(lib.gpci_document_write, _files.c_path(path))

    def to_json(self) -> str:
        """The text that `write` writes."""
        with self._lock, _files.refusals():
            self._take_in_changes()
            return _files.copy_text(lib.gpci_document_get_json, self._handle)

    def __getstate__(self) -> dict[str, Any]:
        return {"json": self.to_json(), "notes": self.notes}

    def __setstate__(self, state: dict[str, Any]) -> None:
        text = state["json"].encode()
        self._make(lib.gpci_document_read_bytes, text, len(text), ffi.NULL, ffi.NULL)
        self._pickled_notes = state["notes"]

    def __repr__(self) -> str:
        return f"<gpci.Document: {len(self.names)} bodies, {len(self.notes)} notes>"


class PoseTable(Strict):
    """The result of `Document.read_poses`. It holds only arrays and movements, and pickles."""

    names: list[str]
    """One for each configuration, in the order in which they first appear."""
    is_timed: bool
    """Whether the table has times, so that each configuration is a movement."""
    _poses: Floats | None
    _movements: list[Movement] | None

    def __init__(self, table: Any, movement: Movement) -> None:
        names, count = _files.view("char *", lib.gpci_pose_table_view_names, table)
        self.names = [_files.string(name) for name in names[0:count]]
        self.is_timed = bool(_calls.get("_Bool", lib.gpci_pose_table_is_timed, table))
        self._poses = self._movements = None
        if not self.is_timed:
            function = lib.gpci_pose_table_get_poses
            each = [_calls.copy_out("gpci_pose", function, table, row) for row in range(count)]
            self._poses = np.stack(each)
            return
        making = "gpci_movement", lib.gpci_movement_free, lib.gpci_pose_table_new_movement, table
        with movement._reading() as base, _files.refusals():
            made = [_calls.new(*making, row, base) for row in range(count)]
        self._movements = [Movement._adopt(one) for one in made]

    @property
    def poses(self) -> Floats:
        """(configurations, bodies, 3), as batches take them. Bodies with no row keep their pose."""
        if self._poses is None:
            raise InvalidInputError("the table has times, so it holds movements")
        return self._poses

    @property
    def movements(self) -> list[Movement]:
        """For each configuration, the document's movement with the table's paths in it."""
        if self._movements is None:
            raise InvalidInputError("the table has no times, so it holds poses")
        return self._movements

    def __len__(self) -> int:
        return len(self.names)

    def __repr__(self) -> str:
        return f"<gpci.PoseTable: {len(self)} configurations>"
