"""Pictures, which a notebook shows inline."""

import os
import threading
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import _arrays, _calls
from ._native import ffi, lib
from ._units import Kind
from .enums import Join, Side
from .movement import Movement
from .outline import Outline
from .scene import Scene


@dataclass(frozen=True)
class Picture:
    """A whole SVG file."""

    svg: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes it in UTF-8."""
        Path(path).write_text(self.svg, encoding="utf-8")

    def _repr_svg_(self) -> str:
        return self.svg


def _text(text: str) -> bytes:
    """C's text ends at a NUL, so that is spelt out as the library spells other controls."""
    return text.replace("\0", r"\u{0}").encode(errors="surrogatepass")


class Drawing:
    """Names and settings for pictures. `unit` follows lengths, and `repeat` loops a movement."""

    def __init__(
        self, names: Iterable[str] = (), *, title: str = "", unit: str = "", repeat: bool = False
    ) -> None:
        self._handle = _calls.new("gpci_drawing", lib.gpci_drawing_free, lib.gpci_drawing_new)
        self._lock = threading.Lock()
        self.set_names(names)
        _calls.call(lib.gpci_drawing_set_title, self._handle, _text(title))
        _calls.call(lib.gpci_drawing_set_unit, self._handle, _text(unit))
        _calls.call(lib.gpci_drawing_set_repeat, self._handle, bool(repeat))

    def set_names(self, names: Iterable[str]) -> None:
        """Names the bodies from 0 on. Any others are called by their numbers."""
        texts = [_text(name) for name in names]
        with self._lock:
            _calls.call(lib.gpci_drawing_clear_names, self._handle)
            for body, text in enumerate(texts):
                _calls.call(lib.gpci_drawing_set_name, self._handle, body, text)

    def _draw(self, function: Any, *arguments: Any) -> Picture:
        text, length = ffi.new("char **"), ffi.new("size_t *")
        with self._lock:
            _calls.call(function, self._handle, *arguments)
            _calls.call(lib.gpci_drawing_view, self._handle, text, length)
            return Picture(ffi.string(text[0]).decode())

    def intersections(self, scene: Scene) -> Picture:
        """Each intersection, marked by its type."""
        with scene._held() as held:
            return self._draw(lib.gpci_drawing_intersections, held)

    def check(self, scene: Scene) -> Picture:
        """The bodies that collide or, if none do, the least gap."""
        with scene._held() as held:
            return self._draw(lib.gpci_drawing_check, held)

    def movement(self, scene: Scene, movement: Movement) -> Picture:
        """An animation that stops at the first contact."""
        with movement._reading() as paths, scene._held() as held:
            return self._draw(lib.gpci_drawing_movement, held, paths)

    def offset(
        self,
        outlines: Iterable[Outline],
        distance: float,
        *,
        join: Join = Join.ROUND,
        mitre_limit: float = 2.0,
        side: Side = Side.BOTH,
    ) -> Picture:
        """Each outline under its `Outline.offset`."""
        distance = _arrays.length(distance, "distance")
        mitre_limit = _arrays.number(mitre_limit, Kind.PURE_NUMBER, "mitre_limit")
        options = _calls.new("gpci_offset", lib.gpci_offset_free, lib.gpci_offset_new)
        _calls.call(lib.gpci_offset_set_join, options, join, mitre_limit)
        _calls.call(lib.gpci_offset_set_side, options, side)
        handles = [outline._handle for outline in outlines]
        return self._draw(lib.gpci_drawing_offset, handles, len(handles), distance, options)
