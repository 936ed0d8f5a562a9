"""Many configurations, or many movements, in one call."""

from collections.abc import Iterable
from contextlib import ExitStack
from copy import copy
from typing import TYPE_CHECKING, Any, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _arrays, _calls, _interrupts
from .._interrupts import Progress
from .._native import ffi, lib
from ..enums import Method
from ..errors import InvalidInputError
from ..movement import Movement
from ..results import Contacts, Floats, Grouped, Records, as_records
from ..robots import Robots
from .base import Base

if TYPE_CHECKING:
    from typing_extensions import Unpack


class BatchOptions(TypedDict, total=False):
    """How to run a batch. No answer depends on `threads`."""

    first_body: int
    """The first body that each configuration poses. Those outside its range keep their poses."""
    robots: Robots | None
    """With these, each configuration is of their joint values, not of poses."""
    threads: int
    """The most threads to use: 1 by default."""
    progress: Progress | None
    """Is told how many items are done, and of how many. It cancels by False, or by raising."""


def _configurations(poses: ArrayLike, name: str = "poses") -> Floats:
    array = _arrays.floats(poses, _arrays.POSE, name)
    # To C, a configuration of no bodies would mean all of them.
    if array.ndim != 3 or array.shape[1] == 0 or array.shape[2] != 3:
        raise InvalidInputError(
            f"{name} must have the shape (configurations, bodies, 3), not {array.shape}"
        )
    return array


class Batches(Base):
    def _poses(self, given: ArrayLike, how: Any, name: str = "poses") -> Floats:
        if (robots := how.get("robots")) is None:
            return _configurations(given, name)
        if "first_body" in how:
            raise TypeError("a batch takes first_body or robots, not both")
        values = robots._configurations(given, name)
        poses = np.empty((*values.shape, 3))
        numbers = _calls.pointer("double", values), values.size
        out = _calls.pointer("gpci_pose", poses), values.size
        self._get("size_t", lib.gpci_scene_get_joint_poses, robots._handle, *numbers, *out)
        return poses

    def _run(
        self, function: Any, inputs: list[Any], width: int, outputs: list[Any], how: Any
    ) -> None:
        if unknown := how.keys() - BatchOptions.__annotations__.keys():
            raise TypeError(f"{min(unknown)!r} is not an option of a batch")
        options = ffi.new("gpci_batch_options *", {"size": ffi.sizeof("gpci_batch_options")})
        options.first_body = int(_arrays.integers(how.get("first_body", 0), 32, "first_body"))
        if how.get("robots") is not None:
            options.first_body = how["robots"].bodies.start
        options.threads = int(_arrays.integers(how.get("threads", 1), 32, "threads"))
        options.body_count = width
        with _interrupts.reporting(how.get("progress")) as options.progress:
            self._call(function, *inputs, options, *outputs)

    def _run_poses(self, function: Any, rows: Floats, out: Any, how: Any, *before: Any) -> None:
        inputs = [*before, _calls.pointer("gpci_pose", rows), len(rows)]
        self._run(function, inputs, rows.shape[1], [out], how)

    def _answers(self, name: str, function: Any, poses: ArrayLike, how: Any) -> NDArray[Any]:
        rows = self._poses(poses, how)
        out = np.empty(len(rows), _calls.dtype_of(name))
        self._run_poses(function, rows, _calls.pointer(name, out), how)
        return out

    def _contacts(
        self, function: Any, inputs: list[Any], count: int, width: int, how: Any
    ) -> Contacts:
        collides, found = np.ones(count, np.bool_), np.zeros(count, _calls.dtype_of("gpci_contact"))
        outputs = [_calls.pointer("_Bool", collides), _calls.pointer("gpci_contact", found)]
        self._run(function, [*inputs, count], width, outputs, how)
        return Contacts(collides, as_records(found))

    def collides_batch(
        self, poses: ArrayLike, **options: "Unpack[BatchOptions]"
    ) -> NDArray[np.bool_]:
        """`collides` for each of (configurations, bodies, 3) poses. The scene stays as it is."""
        return self._answers("_Bool", lib.gpci_scene_collides_batch, poses, options)

    def clearance_batch(self, poses: ArrayLike, **options: "Unpack[BatchOptions]") -> Records:
        """`clearance` for each configuration, with the fields of Gap."""
        return as_records(self._answers("gpci_gap", lib.gpci_scene_clearance_batch, poses, options))

    def collisions_batch(
        self, poses: ArrayLike, **options: "Unpack[BatchOptions]"
    ) -> Grouped[np.uint32]:
        """`collisions` for each configuration."""
        with self._held():
            pairs = self._lists.pairs
            self._run_poses(
                lib.gpci_scene_collisions_batch, self._poses(poses, options), pairs, options
            )
            starts = _calls.view("size_t", lib.gpci_pairs_view_starts, pairs)
            return Grouped(_calls.view("gpci_pair", lib.gpci_pairs_view, pairs), starts)

    def intersect_batch(
        self, poses: ArrayLike, method: Method = Method.AUTO, **options: "Unpack[BatchOptions]"
    ) -> Grouped[np.void]:
        """`intersect` for each configuration."""
        with self._held():
            found, rows = self._lists.records, self._poses(poses, options)
            self._run_poses(lib.gpci_scene_intersect_batch, rows, found, options, method)
            starts = _calls.view("size_t", lib.gpci_intersections_view_starts, found)
            records = _calls.view("gpci_intersection", lib.gpci_intersections_view, found)
            return Grouped(as_records(records), starts)

    def first_contact_batch(
        self,
        start: ArrayLike,
        end: ArrayLike,
        movement: Movement | None = None,
        **options: "Unpack[BatchOptions]",
    ) -> Contacts:
        """`first_contact_between` each configuration of `start` and the same one of `end`.

        For a sequence, pass `poses[:-1]` and `poses[1:]`.
        """
        first, last = self._poses(start, options, "start"), self._poses(end, options, "end")
        if first.shape != last.shape:
            raise InvalidInputError(f"start has the shape {first.shape}, but end {last.shape}")
        if (robots := options.get("robots")) is not None:
            # Empty routes bring each joint's lag along.
            movement = copy(movement or Movement())
            movement.set_routes(robots, [()] * len(robots))
        with (movement or Movement())._reading() as rest:
            inputs = [rest, _calls.pointer("gpci_pose", first), _calls.pointer("gpci_pose", last)]
            function = lib.gpci_scene_first_contact_batch
            return self._contacts(function, inputs, len(first), first.shape[1], options)

    def first_contact_of_each(
        self, movements: Iterable[Movement], *, threads: int = 1, progress: Progress | None = None
    ) -> Contacts:
        """`first_contact` of each movement."""
        with ExitStack() as stack:
            handles = [stack.enter_context(movement._reading()) for movement in movements]
            inputs = [ffi.new("gpci_movement *[]", handles)]
            how = {"threads": threads, "progress": progress}
            return self._contacts(
                lib.gpci_scene_first_contact_of_each, inputs, len(handles), 0, how
            )
