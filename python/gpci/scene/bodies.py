"""Adding, posing and changing a scene's bodies."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _arrays, _calls
from .._native import ffi, lib
from .._units import Kind
from ..errors import Error, InvalidInputError
from ..results import NO_BODY, NO_GROUP, Body, Floats, Numbers, Pose, Records, Table, as_records
from ..shape import Shape, ShapeLike, as_shape
from .base import Base

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Properties(TypedDict, total=False):
    """What can be said of bodies: one value for all, or an array with one for each.

    Each means what its setter in Scene means. No parent or group is None, or in an array, -1.
    """

    mount: ArrayLike
    margin: ArrayLike
    category: ArrayLike
    mask: ArrayLike
    tag: ArrayLike
    parent: ArrayLike | None
    group: ArrayLike | None
    is_fixed: ArrayLike
    is_enabled: ArrayLike


def _column(name: str, values: Any) -> NDArray[Any]:
    if name in ("mount", "margin"):
        return _arrays.floats(values, _arrays.POSE if name == "mount" else Kind.LENGTH, name)
    if name in ("category", "mask", "tag"):
        return _arrays.integers(values, 64, name)
    if name in ("parent", "group"):
        return _arrays.integers(-1 if values is None else values, 32, name, may_be_none=True)
    if name in ("is_fixed", "is_enabled"):
        return _arrays.flags(values, name)
    raise TypeError(f"{name!r} is not a property of bodies: those are {', '.join(Body._fields)}")


def _write(table: Table, where: Any, count: int, properties: Mapping[str, Any]) -> None:
    for name, values in properties.items():
        column = _column(name, values)
        table[name][where] = _arrays.spread(column, (count, *table[name].shape[1:]), name)


def _new_bodies(count: int) -> Table:
    default = ffi.buffer(ffi.new("gpci_body *", lib.gpci_body_default()))
    return np.repeat(np.frombuffer(default, _calls.dtype_of("gpci_body")), count)


def _frozen(array: NDArray[Any]) -> NDArray[Any]:
    """Otherwise `scene.poses[3] = ...` would pass, and leave the body where it was."""
    array.flags.writeable = False
    return array


def _indices(values: ArrayLike, count: int, name: str) -> NDArray[Any]:
    indices = _arrays.integers(values, 32, name).reshape(-1)
    if indices.size and indices.max() >= count:
        raise InvalidInputError(f"{name} holds {indices.max()}, but there are only {count}")
    return indices


class Bodies(Base):
    @contextmanager
    def _adding(self, shapes: list[Shape]) -> Iterator[None]:
        """Keeps the list of shapes true, though Ctrl-C may raise after a call that has worked."""
        with self._held():
            count = len(self._shapes)
            try:
                self._shapes += shapes
                yield
            except Error:
                del self._shapes[count:]
                raise
            except BaseException:
                del self._shapes[len(self) :]
                raise

    def _confirm_off(self, first: int, table: Table) -> None:
        """The library doubts a body of zeros, but here each zero was asked for."""
        is_blank = ~table["is_enabled"] & (table["category"] | table["mask"] == 0)
        for body in np.flatnonzero(is_blank):
            self.set_enabled(first + int(body), False)

    def add_body(
        self, shape: ShapeLike, pose: ArrayLike | None = None, **properties: "Unpack[Properties]"
    ) -> int:
        """Adds a body of a Shape or a Shapely geometry, and returns its number."""
        if pose is not None or properties:
            poses = None if pose is None else [_arrays.pose(pose, "pose")]
            return int(self.add_bodies([shape], poses, **properties)[0])
        own = as_shape(shape)
        with self._adding([own]):
            body: int = self._get("uint32_t", lib.gpci_scene_add_body, own._handle)
            return body

    def add_bodies(
        self,
        shapes: ShapeLike | Iterable[ShapeLike],
        poses: ArrayLike | None = None,
        *,
        shape_index: ArrayLike | None = None,
        **properties: "Unpack[Properties]",
    ) -> Numbers:
        """Adds many bodies, all or none, and returns their numbers.

        `shapes` has one for each body, or those that `shape_index` picks from. A single shape
        serves every row of the (n, 3) `poses`, or failing those, of the properties.
        """
        given: Any = shapes
        # A GeoSeries has the geo interface too, but is many geometries.
        is_one = isinstance(given, Mapping) or not isinstance(given, Iterable)
        kinds = np.array([as_shape(shape) for shape in ([given] if is_one else given)], object)
        rows = np.zeros(3) if poses is None else _arrays.rows(poses, _arrays.POSE, "poses")
        if shape_index is not None:
            index = _indices(shape_index, len(kinds), "shape_index")
        elif is_one:
            index = np.zeros(_count_of(rows, properties), np.intp)
        else:
            index = np.arange(len(kinds))

        count, table = len(index), _new_bodies(len(index))
        _write(table, slice(None), count, properties)
        addresses = np.array([int(ffi.cast("uintptr_t", k._handle)) for k in kinds], np.uintp)
        with self._adding(kinds[index].tolist()):
            first = self._get(
                "uint32_t",
                lib.gpci_scene_add_bodies,
                _calls.pointer("gpci_shape *", addresses[index]),
                _calls.pointer("gpci_pose", _arrays.spread(rows, (count, 3), "poses")),
                _calls.pointer("gpci_body", table),
                count,
            )
            self._confirm_off(first, table)
        return np.arange(first, first + count, dtype=np.uint32)

    def update_bodies(self, bodies: ArrayLike, **properties: "Unpack[Properties]") -> None:
        """Changes properties of the bodies with these numbers, all or none."""
        with self._held():
            table = self.bodies.copy()
            which = _indices(bodies, len(table), "bodies")
            _write(table, which, len(which), properties)
            self._call(lib.gpci_scene_set_bodies, 0, _calls.pointer("gpci_body", table), len(table))
            self._confirm_off(0, table)

    @property
    def bodies(self) -> Records:
        """A read-only copy of every body's properties, with the fields of Body."""
        return as_records(_frozen(self._copy_out("gpci_body", lib.gpci_scene_get_bodies)))

    def body(self, body: int) -> Body:
        """One body's properties."""
        return Body(*self._get("gpci_body", lib.gpci_scene_get_body, body))

    def shape(self, body: int) -> Shape:
        """A body's shape, in its own frame."""
        with self._held() as scene:
            return Shape._make(lib.gpci_scene_get_shape, scene, body)

    def _reshape(self, body: int, function: Any, *arguments: Any) -> None:
        with self._held():
            try:
                self._call(function, body, *arguments)
                self._shapes[body] = self.shape(body)
            except Error:
                raise
            except BaseException:
                # Ctrl-C may have come after the change.
                self._shapes[body] = self.shape(body)
                raise

    def set_shape(self, body: int, shape: ShapeLike) -> None:
        """Gives a body another shape."""
        own = as_shape(shape)
        with self._held():
            self._reshape(body, lib.gpci_scene_set_shape, own._handle)
            self._shapes[body] = own

    def set_vertices(self, body: int, vertices: ArrayLike) -> None:
        """Replaces a body's vertices, in its own frame. Several rings keep their counts."""
        rows = _arrays.rows(vertices, _arrays.POINT, "vertices")
        points = _calls.pointer("gpci_point", rows)
        self._reshape(body, lib.gpci_scene_set_vertices, points, len(rows))

    def set_margin(self, body: int, margin: float) -> None:
        """Gives a body a round guard buffer: a segment becomes a capsule, a point a disc."""
        self._call(lib.gpci_scene_set_margin, body, _arrays.length(margin, "margin"))

    def set_parent(self, body: int, parent: int | None) -> None:
        """Makes a body's pose relative to `parent`. They are still tested, unless in one group."""
        self._call(lib.gpci_scene_set_parent, body, NO_BODY if parent is None else parent)

    def set_mount(self, body: int, mount: ArrayLike) -> None:
        """Says where a body's joint sits on its parent. Its poses are then relative to that."""
        self._call(lib.gpci_scene_set_mount, body, _arrays.pose(mount, "mount"))

    def set_group(self, body: int, group: int | None) -> None:
        """Puts a body in a group, whose members are never tested against each other."""
        self._call(lib.gpci_scene_set_group, body, NO_GROUP if group is None else group)

    def set_fixed(self, body: int, is_fixed: bool) -> None:
        """Two fixed bodies are never tested against each other. Fix parents first."""
        self._call(lib.gpci_scene_set_fixed, body, bool(is_fixed))

    def set_enabled(self, body: int, is_enabled: bool) -> None:
        """A body that is off is seen by no query, but still carries its children."""
        self._call(lib.gpci_scene_set_enabled, body, bool(is_enabled))

    def set_filter(self, body: int, category: int, mask: int) -> None:
        """Two bodies are tested only if each one's category shares a bit with the other's mask."""
        self._call(lib.gpci_scene_set_filter, body, category, mask)

    def set_tag(self, body: int, tag: int) -> None:
        """Attaches a number of the caller's own to a body."""
        self._call(lib.gpci_scene_set_tag, body, tag)

    @property
    def poses(self) -> Floats:
        """A read-only copy of every body's (x, y, angle), as it was set."""
        return _frozen(self._copy_out("gpci_pose", lib.gpci_scene_get_poses))

    def set_poses(self, poses: ArrayLike, *, first_body: int = 0) -> None:
        """Poses the bodies from `first_body` on by (n, 3) rows, each relative to its parent."""
        rows = _arrays.rows(poses, _arrays.POSE, "poses")
        self._call(
            lib.gpci_scene_set_poses, first_body, _calls.pointer("gpci_pose", rows), len(rows)
        )

    def set_pose(self, body: int, pose: ArrayLike) -> None:
        """Poses one body by (x, y, angle), relative to its parent."""
        self.set_poses([_arrays.pose(pose, "pose")], first_body=body)

    def world_pose(self, body: int) -> Pose:
        """A body's pose in the scene, through its mount and its ancestors."""
        pose: Pose = self._get("gpci_pose", lib.gpci_scene_get_world_pose, body)
        return pose

    def placed_vertices(self, body: int) -> Floats:
        """A body's (n, 2) vertices in the scene: the very doubles on which answers are exact."""
        return self._copy_out("gpci_point", lib.gpci_scene_get_vertices, body)

    def placed_shape(self, body: int) -> Shape:
        """A body's shape where its pose puts it, without its margin."""
        with self._held():
            return Shape.from_rings(self.placed_vertices(body), self.shape(body).rings)


def _count_of(poses: Floats, properties: Mapping[str, Any]) -> int:
    """How many bodies these describe: 1, if none of them has a value for each body."""
    if poses.ndim == 2:
        return len(poses)
    columns = ((_column(name, values), name == "mount") for name, values in properties.items())
    return max((len(column) for column, is_row in columns if column.ndim > is_row), default=1)
