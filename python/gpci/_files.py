"""What the calls on files share: their source, their options and their errors."""

import errno
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import IO, Any, TypeAlias, TypedDict

from . import _arrays, _calls, _units
from ._native import ffi, lib
from .enums import NoteKind
from .errors import (
    AssumptionError,
    Error,
    FileAccessError,
    FileError,
    FileLimitError,
    InvalidFileError,
    InvalidInputError,
    LimitError,
    MissingFileError,
)
from .note import Note

Source: TypeAlias = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes] | IO[str]
Value: TypeAlias = str | int | float


class ReadOptions(TypedDict, total=False):
    """How to read a file, where the file itself does not say. docs/files.md explains each."""

    max_error: float | None
    unit: str | None
    file_unit: str | None
    angle_unit: str | None
    encoding: str | None
    strict: bool
    columns: Mapping[str, str | int | None]
    rows: Mapping[str, Value | Iterable[Value]]
    layers: str | Iterable[str]
    skip: str | Iterable[str]
    open: bool
    snap: float | None
    silhouette: bool
    by_layer: bool


def c_text(text: str | bytes, name: str) -> bytes:
    """C's text ends at a NUL, so one within would name something else."""
    encoded = text if isinstance(text, bytes) else text.encode(errors="surrogatepass")
    if b"\0" in encoded:
        raise InvalidInputError(f"{name} holds a NUL")
    return encoded


def c_path(path: str | os.PathLike[str]) -> bytes:
    return c_text(os.fsencode(path), "the path")


def _listed(values: Any) -> list[Any]:
    return (
        list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    )


@contextmanager
def lent(options: ReadOptions) -> Iterator[Any]:
    """A gpci_read_options, and all that it points to."""
    given: dict[str, Any] = {name: value for name, value in options.items() if value is not None}
    known = ReadOptions.__annotations__
    if unknown := given.keys() - known.keys():
        raise TypeError(f"{min(unknown)!r} is not an option: those are {', '.join(known)}")
    if unit := _units.length_unit():
        given.setdefault("unit", unit)
    kept: list[Any] = []

    def new(kind: str, value: Any) -> Any:
        kept.append(ffi.new(kind, value))
        return kept[-1]

    def text(value: Any) -> Any:
        return new("char[]", c_text("" if value is None else str(value), "an option"))

    fields: dict[str, Any] = {"size": ffi.sizeof("gpci_read_options")}
    for name, value in given.items():
        count = f"{name.removesuffix('s')}_count"
        if name in ("max_error", "snap"):
            fields[name] = _arrays.length(value, name)
            if fields[name] == 0:
                raise InvalidInputError(f"{name} must be more than 0")
        elif name in ("columns", "rows"):
            lists = {key: _listed(value[key]) for key in value}
            pairs = [(text(key), text(one)) for key in lists for one in lists[key]]
            if not all(lists.values()):
                raise InvalidInputError(f"{name} has an empty list")
            fields |= {name: new("gpci_choice[]", pairs), count: len(pairs)}
        elif name in ("layers", "skip"):
            texts = [text(one) for one in _listed(value)]
            fields |= {name: new("char *[]", texts), count: len(texts)}
        else:
            fields[name] = bool(value) if known[name] is bool else text(value)
    yield new("gpci_read_options *", fields)


def arguments_of(source: Source, name: str | os.PathLike[str] | None) -> tuple[Any, ...]:
    """The first arguments of a call: a path alone, or bytes, their count and their name."""
    if isinstance(source, str | os.PathLike):
        return (c_path(source),)
    data: Any = source
    if hasattr(source, "read"):
        own = getattr(source, "name", None)
        name, data = name or (own if isinstance(own, str) else None), source.read()
    data = data.encode() if isinstance(data, str) else memoryview(data).tobytes()
    return data, len(data), c_path(name or "")


def string(text: Any) -> str:
    return str(ffi.string(text), "utf-8")


def notes_of(notes: Any, count: int) -> list[Note]:
    rows = (notes[index] for index in range(count))
    return [Note(NoteKind(row.kind), string(row.file), string(row.text)) for row in rows]


def view(name: str, function: Any, handle: Any) -> tuple[Any, int]:
    """The pointer and the count of a view."""
    items, count = ffi.new(f"{name} **"), ffi.new("size_t *")
    _calls.call(function, handle, items, count)
    return items[0], count[0]


@contextmanager
def refusals() -> Iterator[None]:
    """Turns the error of one call on a file into a FileError, if a file is its cause."""
    try:
        yield
    except Error as error:
        parts = ffi.new("gpci_file_error *")
        lib.gpci_last_file_error(parts)
        kinds: dict[type[Error], type[FileError]] = {
            InvalidInputError: InvalidFileError,
            LimitError: FileLimitError,
            AssumptionError: AssumptionError,
            FileAccessError: MissingFileError
            if parts.os_error == errno.ENOENT
            else FileAccessError,
        }
        message = string(parts.message)
        if type(error) not in kinds or not message.startswith(str(error)[:100]):
            raise
        refusal = kinds[type(error)](message)
        refusal.file, refusal.place = string(parts.file), string(parts.place)
        refusal.cause, refusal.notes = string(parts.cause), notes_of(parts.notes, parts.note_count)
        raise refusal from None


def copy_text(function: Any, handle: Any) -> str:
    """Calls a function that copies out text and a NUL."""
    return _calls.copy_out("char", function, handle)[:-1].tobytes().decode()
