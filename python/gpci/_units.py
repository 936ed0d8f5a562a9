"""Quantities of astropy and pint, as plain numbers. Neither package is imported here."""

import math
import sys
import warnings
from collections.abc import Sequence
from enum import IntEnum
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from .errors import InvalidInputError, UnitWarning


class Kind(IntEnum):
    """What a number measures."""

    UNSTATED = 0
    PURE_NUMBER = 1
    LENGTH = 2
    ANGLE = 3
    TIME = 4
    SPEED = 5
    ANGULAR_SPEED = 6

    def __str__(self) -> str:
        words = self.name.lower().replace("_", " ")
        return f"an {words}" if words[0] == "a" else f"a {words}"


# By the powers of metres, radians and seconds.
_KINDS = {
    (0, 0, 0): Kind.PURE_NUMBER,
    (1, 0, 0): Kind.LENGTH,
    (0, 1, 0): Kind.ANGLE,
    (0, 0, 1): Kind.TIME,
    (1, 0, -1): Kind.SPEED,
    (0, 1, -1): Kind.ANGULAR_SPEED,
}
_BASES = ("m", "meter"), ("rad", "radian"), ("s", "second")
_METRES = {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "um": 1e-6, "nm": 1e-9, "in": 0.0254}

_metres_per_length: float | None = None


def set_length_unit(unit: Any) -> None:
    """States the unit of plain lengths in this process, to which quantities are then converted.

    It is "m", "cm", "mm", "um", "nm" or "in", a unit of astropy or pint, or None, as at first. With
    None, a length that has a unit is taken as its bare number, and draws a UnitWarning.
    """
    global _metres_per_length
    if unit is None or (isinstance(unit, str) and unit in _METRES):
        _metres_per_length = _METRES.get(unit or "")
        return
    kind, metres = _measure(unit) if _library_of(unit) else (None, 0.0)
    if kind != Kind.LENGTH or not 0 < metres < math.inf:
        raise InvalidInputError(f"{unit!r} is not a unit of length, such as {', '.join(_METRES)}")
    _metres_per_length = metres


def length_unit() -> str | None:
    """The symbol of the unit that `set_length_unit` stated, or its size if it has none."""
    if _metres_per_length is None:
        return None
    sizes = {**_METRES, "ft": 0.3048}
    same = (name for name, size in sizes.items() if math.isclose(size, _metres_per_length))
    return next(same, f"{_metres_per_length} m")


def _library_of(thing: Any) -> str | None:
    packages = (kind.__module__.partition(".")[0] for kind in type(thing).__mro__)
    return next((package for package in packages if package in ("astropy", "pint")), None)


def _unit_of(values: Any) -> Any:
    units = getattr(values, "unit", None), getattr(values, "units", None)
    return next((unit for unit in units if _library_of(unit)), None)


def _measure(unit: Any) -> tuple[Kind | None, float]:
    """What a unit measures, and its size in metres, radians and seconds."""
    try:
        if _library_of(unit) == "pint":
            one = (1.0 * unit).to_root_units()
            size, powers = one.magnitude, dict(one.unit_items())
        else:
            one = (1.0 * unit).decompose()
            size = one.value * one.unit.scale
            powers = dict(zip(map(str, one.unit.bases), one.unit.powers, strict=True))
    except (AttributeError, TypeError, ValueError):
        return None, 0.0
    metres, radians, seconds = (sum(powers.pop(name, 0) for name in names) for names in _BASES)
    return None if powers else _KINDS.get((metres, radians, seconds)), float(size)


def _may_have_units(values: Any) -> bool:
    """A quick look, level by level, which spares a long list of plain numbers the slow one."""
    if type(values) is np.ndarray:
        return bool(values.dtype == object)
    if "astropy.units" not in sys.modules and "pint" not in sys.modules:
        return False
    level = [values]
    for _ in range(4):
        types = set(map(type, level))
        if not types <= {list, tuple}:
            return not all(issubclass(kind, int | float | np.number) for kind in types)
        level = list(chain.from_iterable(level))
    return bool(level)


class _Reading:
    """One argument on its way to plain numbers."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.dropped: set[str] = set()
        self.has_units = False

    def split(self, values: Any) -> tuple[Any, Any]:
        """The numbers, converted, and the kind of each, both nested as `values` is."""
        if hasattr(values, "dims") and _unit_of(getattr(values, "data", None)) is not None:
            values = values.data  # An array of xarray's, round a quantity.
        if (unit := _unit_of(values)) is not None:
            return self.convert(values, unit)
        if not isinstance(values, Sequence | np.generic | int | float):
            array = np.asanyarray(values)
            values = list(array) if array.dtype == object and array.ndim else array
        if np.ma.is_masked(values):  # type: ignore[no-untyped-call, unused-ignore]
            raise InvalidInputError(f"{self.name} has masked values")
        if isinstance(values, Sequence) and not isinstance(values, str | bytes) and len(values):
            numbers, kinds = zip(*map(self.split, values), strict=True)
            return numbers, kinds
        return values, np.zeros(np.shape(values), np.int8)

    def convert(self, quantity: Any, unit: Any) -> tuple[Any, Any]:
        self.has_units = True
        kind, factor = _measure(unit)
        if kind is None:
            raise InvalidInputError(f"{self.name} is in {unit}, which cannot be converted")
        numbers = quantity.magnitude if _library_of(unit) == "pint" else quantity
        if np.any(getattr(numbers, "mask", False)):
            raise InvalidInputError(f"{self.name} has masked values")
        if kind in (Kind.LENGTH, Kind.SPEED):
            if _metres_per_length is None:
                self.dropped.add(str(unit))
            # Two packages' millimetres may differ in the last bit.
            factor = float(f"{factor / _metres_per_length:.15g}") if _metres_per_length else 1.0
        numbers = np.asarray(getattr(numbers, "unmasked", numbers))
        return numbers if factor == 1 else numbers * np.float64(factor), np.full(
            numbers.shape, kind
        )


def _warn(message: str) -> None:
    """Blames the first line outside this package, since a warning is shown once for each line."""
    package, frame, level = Path(__file__).parent, sys._getframe(), 1
    while frame.f_back and package in Path(frame.f_code.co_filename).parents:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, UnitWarning, stacklevel=level)


def plain(values: Any, wanted: Any, name: str) -> Any:
    """`values` in radians, seconds and the stated length. One with no unit is returned as it is.

    `wanted` is the Kind of every number, an array of kinds for the last axes, or a function that
    gives those for a shape. Zero is zero in any unit, so that `[3, 4, 0] * u.mm` is a pose.
    """
    if not _may_have_units(values):
        return values
    reading = _Reading(name)
    numbers, kinds = reading.split(values)
    if not reading.has_units:
        return values
    try:
        numbers = np.asarray(numbers)
        needed = wanted(numbers.shape) if callable(wanted) else wanted
        found, needed, each = np.broadcast_arrays(np.asarray(kinds), np.asarray(needed), numbers)
    except InvalidInputError:
        raise
    except ValueError:
        raise InvalidInputError(f"{name} has the wrong shape") from None
    is_wrong = (found != Kind.UNSTATED) & (found != needed) & (each != 0)
    if is_wrong.any():
        given, right = Kind(found[is_wrong][0]), Kind(needed[is_wrong][0])
        raise InvalidInputError(f"{name} has {given!s} where {right!s} belongs")
    if reading.dropped:
        _warn(
            f"{name} is in {' and '.join(sorted(reading.dropped))}, but is taken as bare numbers: "
            "state the unit of lengths with gpci.set_length_unit"
        )
    return numbers
