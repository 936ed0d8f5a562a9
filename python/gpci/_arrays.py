"""Checks of the caller's numbers. C trusts their sizes and knows no units, so all pass here."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._calls import dtype_of
from ._units import Kind, plain
from .errors import InvalidInputError
from .results import Floats, Point, Pose, Table

# What the columns of each kind of row measure.
POINT = Kind.LENGTH, Kind.LENGTH
VELOCITY = Kind.SPEED, Kind.SPEED
POSE = *POINT, Kind.ANGLE
ARC_VERTEX = *POINT, Kind.PURE_NUMBER
WAYPOINT = Kind.TIME, *POSE


def _array(values: Any, kinds: str, name: str, wanted: str) -> NDArray[Any]:
    if np.ma.is_masked(values):  # type: ignore[no-untyped-call, unused-ignore]
        raise InvalidInputError(f"{name} has masked values")
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise InvalidInputError(f"{name} is not an array: {error}") from None
    if array.size and array.dtype.kind not in kinds:
        raise InvalidInputError(f"{name} must hold {wanted}, not {array.dtype}")
    return array


def number(value: Any, kind: Kind, name: str) -> float:
    """One number for cffi, which refuses what is none."""
    bare: float = value if type(value) in (float, int) else plain(value, kind, name)
    return bare


def length(value: Any, name: str) -> float:
    return number(value, Kind.LENGTH, name)


def floats(values: ArrayLike, kinds: Any, name: str) -> Floats:
    """Contiguous doubles of one Kind, or a Kind for each column. Plain ones are not copied."""
    values = plain(values, kinds, name)
    return np.require(_array(values, "fiu", name, "real numbers"), np.float64, ["C", "A"])


def rows(values: ArrayLike, columns: tuple[Kind, ...], name: str) -> Floats:
    """An (n, columns) array."""
    array, width = floats(values, columns, name), len(columns)
    if array.shape == (0,):
        return array.reshape(0, width)
    if array.ndim != 2 or array.shape[1] != width:
        raise InvalidInputError(f"{name} must have the shape (n, {width}), not {array.shape}")
    return array


def row(values: ArrayLike, columns: tuple[Kind, ...], name: str) -> list[float]:
    """Exactly one number for each column: cffi would fill a short struct with zeros."""
    array, width = floats(values, columns, name), len(columns)
    if array.shape != (width,):
        raise InvalidInputError(f"{name} must be {width} numbers, not of the shape {array.shape}")
    return [float(value) for value in array]


def point(values: ArrayLike, name: str) -> Point:
    x, y = row(values, POINT, name)
    return x, y


def pose(values: ArrayLike, name: str) -> Pose:
    x, y, angle = row(values, POSE, name)
    return x, y, angle


def flags(values: ArrayLike, name: str) -> NDArray[np.bool_]:
    return _array(plain(values, Kind.PURE_NUMBER, name), "biu", name, "booleans").astype(np.bool_)


def integers(values: ArrayLike, bits: int, name: str, *, may_be_none: bool = False) -> NDArray[Any]:
    """Unsigned integers, never wrapped or rounded. With `may_be_none`, -1 is the largest."""
    if isinstance(values, list | tuple) and all(type(value) is int for value in values):
        # NumPy would make doubles of a list that has both small and very large integers.
        array = np.array(values, dtype=object)
    else:
        array = _array(plain(values, Kind.PURE_NUMBER, name), "iu", name, "integers")
    least, most = -1 if may_be_none else 0, 2**bits - 1
    if array.size and (int(array.min()) < least or int(array.max()) > most):
        raise InvalidInputError(f"{name} must be from {least} to {most}")
    return (array.astype(np.int64) if may_be_none else array).astype(f"uint{bits}", order="C")


def spread(array: NDArray[Any], shape: tuple[int, ...], name: str) -> NDArray[Any]:
    """Broadcasts to a contiguous array of `shape`. A row is never made of one number."""
    if array.shape not in (shape, shape[1:], (1, *shape[1:])):
        raise InvalidInputError(
            f"{name} must have the shape {shape} or {shape[1:]}, not {array.shape}"
        )
    return np.ascontiguousarray(np.broadcast_to(array, shape))


def ring_table(rings: ArrayLike) -> Table:
    """Rows of (kind, count), or the records that the library gave, as gpci_ring."""
    if isinstance(rings, np.ndarray) and rings.dtype.names:
        rings = np.column_stack([rings["kind"], rings["count"]])
    pairs = integers(rings, 32, "rings")
    if pairs.size and (pairs.ndim != 2 or pairs.shape[1] != 2):
        raise InvalidInputError(f"rings must have the shape (n, 2), not {pairs.shape}")
    return pairs.reshape(-1).view(dtype_of("gpci_ring"))
