"""Describing robots: a model, with one value for all its robots or an array with one for each."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _calls
from ._native import ffi, lib
from ._units import Kind
from .enums import JointKind
from .errors import InvalidInputError
from .results import Table
from .shape import Shape, ShapeLike, as_shape


@dataclass(frozen=True, eq=False)
class Joint:
    """One joint of a model, and the body that it carries. Any number may be one for each robot."""

    name: str
    kind: JointKind
    _: KW_ONLY
    limits: ArrayLike
    """The least and the greatest value. A joint whose limits are equal is dead."""
    speed: ArrayLike
    """The greatest change of value in a second."""
    park: ArrayLike
    """The value at rest."""
    lag: ArrayLike = 0.0
    """How far the true value may trail or lead its route. Every proof and plan covers it."""
    mount: ArrayLike = (0.0, 0.0, 0.0)
    """Where it sits on the body before it, or on the robot's mount. The angle is its zero."""
    shape: ShapeLike | None = None
    """With none, its body collides with nothing."""
    margin: ArrayLike = 0.0
    category: ArrayLike | None = None
    mask: ArrayLike | None = None


@dataclass(frozen=True, eq=False)
class Model:
    """Robots with the same chain of joints: one for each row of `mounts`."""

    joints: Sequence[Joint]
    tip: ArrayLike
    """The point of the last body that goes on a target, in that body's frame."""
    mounts: ArrayLike = ((0.0, 0.0, 0.0),)
    """Where each robot stands in the scene: (n, 3)."""
    _: KW_ONLY
    names: Iterable[str] | None = None
    """One for each robot. With none, they are named by their numbers."""
    name: str = ""
    """The model's own name, by which an assignment can tell kinds of robot."""


class Texts:
    """Text for C's structs, which lasts as long as this."""

    def __init__(self) -> None:
        self._kept: dict[str, Any] = {}

    def pointer(self, text: str) -> Any:
        if not isinstance(text, str) or "\0" in text:
            raise InvalidInputError(f"a name must be text without NUL, not {text!r}")
        if text not in self._kept:
            self._kept[text] = ffi.new("char[]", text.encode(errors="surrogatepass"))
        return self._kept[text]

    def addresses(self, texts: Iterable[str]) -> NDArray[np.uintp]:
        return np.fromiter((address(self.pointer(text)) for text in texts), np.uintp)


def address(pointer: Any) -> int:
    return int(ffi.cast("uintptr_t", pointer))


def text_at(place: int) -> str:
    return str(ffi.string(ffi.cast("char *", place)), "utf-8")


class Tables:
    """Robots as C takes them, and all that their pointers point to."""

    def __init__(self, models: Iterable[Model] = ()) -> None:
        self.texts = Texts()
        self.shapes: list[Shape | None] = []
        """One for each joint."""
        parts = [self._of_model(model) for model in models]
        self.robots = _joined("gpci_robot", [robots for robots, _ in parts])
        self.joints = _joined("gpci_joint", [joints for _, joints in parts])

    def _of_model(self, model: Model) -> tuple[Table, Table]:
        mounts = _arrays.rows(model.mounts, _arrays.POSE, "mounts")
        count = len(mounts)
        robots = np.zeros(count, _calls.dtype_of("gpci_robot"))
        robots["mount"], robots["joint_count"] = mounts, len(model.joints)
        robots["tip"] = _arrays.spread(
            _arrays.floats(model.tip, Kind.LENGTH, "tip"), (count, 2), "tip"
        )
        robots["model"] = address(self.texts.pointer(model.name))
        if model.names is not None:
            names = self.texts.addresses(model.names)
            if len(names) != count:
                raise InvalidInputError(f"there are {count} mounts, but {len(names)} names")
            robots["name"] = names
        default = ffi.buffer(ffi.new("gpci_joint *", lib.gpci_joint_default()))
        joints = np.tile(
            np.frombuffer(default, _calls.dtype_of("gpci_joint")), (count, len(model.joints))
        )
        for index, joint in enumerate(model.joints):
            self._write(joint, joints[:, index])
        shapes = [None if one.shape is None else as_shape(one.shape) for one in model.joints]
        self.shapes += shapes * count
        return robots, joints.reshape(-1)

    def _write(self, joint: Joint, rows: Table) -> None:
        def each(field: str, kinds: Any, *width: int) -> NDArray[Any]:
            name, values = f"the {field} of {joint.name}", getattr(joint, field)
            array = (
                _arrays.integers(values, 64, name)
                if kinds is None
                else _arrays.floats(values, kinds, name)
            )
            return _arrays.spread(array, (len(rows), *width), name)

        if joint.kind not in list(JointKind):
            raise InvalidInputError(f"the kind of {joint.name} is {joint.kind!r}, not a JointKind")
        turns = joint.kind == JointKind.TURN
        value, speed = (Kind.ANGLE, Kind.ANGULAR_SPEED) if turns else (Kind.LENGTH, Kind.SPEED)
        rows["name"], rows["kind"] = address(self.texts.pointer(joint.name)), joint.kind
        rows["low"], rows["high"] = each("limits", value, 2).T
        rows["mount"] = each("mount", _arrays.POSE, 3)
        for field, kind in (
            ("speed", speed),
            ("park", value),
            ("lag", value),
            ("margin", Kind.LENGTH),
        ):
            rows[field] = each(field, kind)
        for field in "category", "mask":
            if getattr(joint, field) is not None:
                rows[field] = each(field, None)

    def arguments(self) -> tuple[Any, ...]:
        self.joints["shape"] = [0 if one is None else address(one._handle) for one in self.shapes]
        robots, joints = (
            _calls.pointer("gpci_robot", self.robots),
            _calls.pointer("gpci_joint", self.joints),
        )
        return robots, len(self.robots), joints, len(self.joints)


def _joined(name: str, tables: list[Table]) -> Table:
    """Left to itself, NumPy would drop the padding."""
    layout = _calls.dtype_of(name)
    return np.concatenate([np.zeros(0, layout), *tables], dtype=layout)
