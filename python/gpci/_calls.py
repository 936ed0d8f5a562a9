"""The shapes that C calls take, and C types as NumPy's. cffi releases the GIL round every call."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _interrupts
from ._native import ffi, lib
from .errors import InvalidInputError, check

_COPIED_AT_ONCE = 1 << 16

_SCALARS = {
    "_Bool": "?",
    "char": "u1",
    "double": "f8",
    "int32_t": "i4",
    "uint32_t": "u4",
    "uint64_t": "u8",
    "size_t": "p",
}

# Structs of like numbers are rows, not records.
_ROWS = {
    "gpci_point": ("f8", 2),
    "gpci_interval": ("f8", 2),
    "gpci_pose": ("f8", 3),
    "gpci_arc_vertex": ("f8", 3),
    "gpci_waypoint": ("f8", 4),
    "gpci_pair": ("u4", 2),
}


@cache
def dtype_of(name: str) -> np.dtype[Any]:
    """The layout of a C type, taken from the library's own declarations."""
    if name.endswith("*"):
        return np.dtype(np.uintp)
    if name in _SCALARS:
        return np.dtype(_SCALARS[name])
    if name in _ROWS:
        scalar, width = _ROWS[name]
        return np.dtype((scalar, (width,)))
    members = [member for member in ffi.typeof(name).fields if member[0] != "reserved"]
    return np.dtype(
        {
            "names": [label for label, _ in members],
            "formats": [dtype_of(member.type.cname) for _, member in members],
            "offsets": [member.offset for _, member in members],
            "itemsize": ffi.sizeof(name),
        },
        align=True,
    )


def pointer(name: str, array: NDArray[Any]) -> Any:
    """A contiguous array as a C array of `name`, which keeps it alive."""
    return ffi.from_buffer(f"{name}[]", array)


def _status(function: Any, *arguments: Any) -> int:
    try:
        return _interrupts.run(function, arguments)
    except OverflowError as error:
        raise InvalidInputError(str(error)) from None


def call(function: Any, *arguments: Any) -> None:
    """Calls a function that gives only a status."""
    check(_status(function, *arguments))


def _plain(value: Any) -> Any:
    if not isinstance(value, ffi.CData) or ffi.typeof(value).kind != "struct":
        return value
    return tuple(_plain(getattr(value, name)) for name, _ in ffi.typeof(value).fields)


def get(name: str, function: Any, *arguments: Any) -> Any:
    """Calls a function whose last parameter is its answer. A struct becomes nested tuples."""
    out = ffi.new(f"{name} *")
    call(function, *arguments, out)
    return _plain(out[0])


def find(name: str, function: Any, *arguments: Any) -> Any:
    """As `get`, where a yes or no comes before the answer. For no, it gives None."""
    found = ffi.new("_Bool *")
    answer = get(name, function, *arguments, found)
    return answer if found[0] else None


def new(name: str, free: Any, function: Any, *arguments: Any) -> Any:
    """Calls a function that makes a handle, which is freed with its last reference."""
    return ffi.gc(get(f"{name} *", function, *arguments), free)


def copy_out(name: str, function: Any, *arguments: Any) -> NDArray[Any]:
    """Calls a function that ends with `out`, `capacity` and `out_count`."""
    count = ffi.new("size_t *", 16)
    while True:
        out = np.zeros(count[0], dtype_of(name))
        status = _status(function, *arguments, pointer(name, out), len(out), count)
        if status != lib.GPCI_ERROR_CAPACITY:
            check(status)
            return out[: count[0]]


def view(name: str, function: Any, handle: Any) -> NDArray[Any]:
    """A copy of what a list's view shows, so that it outlives the list."""
    data, count = ffi.new(f"{name} **"), ffi.new("size_t *")
    call(function, handle, data, count)
    out = np.empty(count[0], dtype_of(name))
    target = pointer(name, out)
    # In pieces, between which Ctrl-C is heard.
    for start in range(0, len(out), _COPIED_AT_ONCE):
        size = out[start : start + _COPIED_AT_ONCE].nbytes
        ffi.memmove(target + start, data[0] + start, size)
    return out
