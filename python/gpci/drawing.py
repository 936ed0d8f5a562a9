"""Pictures, which a notebook shows inline."""

import os
import threading
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _calls
from ._native import ffi, lib
from ._strict import Strict
from ._units import Kind
from .enums import Join, Side
from .errors import InvalidInputError
from .model import Texts
from .movement import Movement
from .outline import Outline
from .plans import Assignment, Plan, Targets, target_table
from .results import Floats
from .robots import Robots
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


Name = str | bytes | float | np.integer[Any] | None
"""A number serves as its text, and None as no name."""


def _text(name: Name) -> bytes:
    """C's text ends at a NUL, so that is spelt out as the library spells other controls."""
    if not isinstance(name, bytes):
        name = ("" if name is None else str(name)).encode(errors="surrogatepass")
    return name.replace(b"\0", rb"\u{0}")


def _numbers(values: Iterable[int], kept: list[Any]) -> tuple[Any, int]:
    """As a field of a struct takes them. They last as long as `kept`."""
    kept.append(ffi.new("uint32_t[]", list(values)))
    return kept[-1], len(kept[-1])


def _corners(window: ArrayLike) -> list[list[float]]:
    corners: list[list[float]] = _arrays.rows(window, _arrays.POINT, "the window").tolist()
    if len(corners) != 2:
        raise InvalidInputError(f"the window is two opposite corners, not {len(corners)}")
    return corners


class Drawing(Strict):
    """Names and settings for pictures.

    `unit` follows lengths. `robots` are named, and have their tips and links drawn. The picture is
    of the whole scene, or of a `window` given by two opposite corners, or of what is `around` some
    names of bodies, robots or targets. A movement plays once, or with `repeat` over and over. With
    `still` it stands at its first contact, or else its least gap, and with `at` at that time.
    """

    def __init__(
        self,
        names: Iterable[Name] = (),
        *,
        title: str = "",
        unit: str = "",
        robots: Robots | None = None,
        window: ArrayLike | None = None,
        around: Name | Iterable[Name] = (),
        repeat: bool = False,
        still: bool = False,
        at: float | None = None,
    ) -> None:
        wanted = around if isinstance(around, Iterable) else [around]
        wanted = [around] if isinstance(around, str | bytes) else wanted
        self._set_up(
            names,
            {
                "title": _text(title),
                "unit": _text(unit),
                "robots": robots,
                "window": None if window is None else _corners(window),
                "around": [_text(name) for name in wanted if name is not None],
                "repeat": bool(repeat),
                "still": bool(still),
                "at": None if at is None else _arrays.number(at, Kind.TIME, "at"),
            },
        )

    def _set_up(self, names: Iterable[Name], settings: dict[str, Any]) -> None:
        self._handle = _calls.new("gpci_drawing", lib.gpci_drawing_free, lib.gpci_drawing_new)
        self._lock, self._settings = threading.Lock(), settings
        self.set_names(names)
        call, own, time = _calls.call, self._handle, settings["at"]
        call(lib.gpci_drawing_set_title, own, settings["title"])
        call(lib.gpci_drawing_set_unit, own, settings["unit"])
        call(lib.gpci_drawing_set_repeat, own, settings["repeat"])
        if time is not None:
            call(lib.gpci_drawing_set_moment, own, lib.GPCI_MOMENT_AT, time)
        elif settings["still"]:
            call(lib.gpci_drawing_set_moment, own, lib.GPCI_MOMENT_CONTACT, 0.0)
        around = [ffi.new("char[]", name) for name in settings["around"]]
        if settings["window"] is None:
            call(lib.gpci_drawing_set_window_around, own, around, len(around))
        elif around:
            raise InvalidInputError("give a window or names to look around, not both")
        else:
            call(lib.gpci_drawing_set_window, own, *settings["window"])

    def set_names(self, names: Iterable[Name]) -> None:
        """Names the bodies from 0 on. Any others are called by their robots, or their numbers."""
        texts, robots = [_text(name) for name in names], self._settings["robots"]
        with self._lock:
            _calls.call(lib.gpci_drawing_clear_names, self._handle)
            self._names = texts
            for body, text in enumerate(texts):
                _calls.call(lib.gpci_drawing_set_name, self._handle, body, text)
            if robots is not None:
                _calls.call(lib.gpci_drawing_set_robots, self._handle, robots._handle)

    def __getstate__(self) -> dict[str, Any]:
        return {"names": self._names, "settings": self._settings}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._set_up(state["names"], state["settings"])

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

    def plan(self, scene: Scene, robots: Robots, plan: Plan) -> Picture:
        """An animation of the routes, in which the robots that are stuck are marked."""
        kept: list[Any] = []
        stuck = [
            (ffi.NULL, *_numbers(one.bodies, kept), one.robot, one.reason) for one in plan.stuck
        ]
        return self._along(lib.gpci_drawing_plan, scene, robots, plan.routes, stuck, len(stuck))

    def assignment(
        self, scene: Scene, robots: Robots, targets: Targets | ArrayLike, assignment: Assignment
    ) -> Picture:
        """The targets taken and left, and the robots that are idle. Any plan is played."""
        if assignment.plan is None:
            values = robots._configuration(assignment.configuration, "the configuration")
            routes = [np.array([[0, *own]]) for own in np.split(values, robots._starts[1:-1])]
        else:
            routes = assignment.plan.routes
        kept: list[Any] = []
        texts, given = Texts(), targets if isinstance(targets, Targets) else Targets(targets)
        table = target_table(given, robots, texts)
        left = [
            (ffi.NULL, *_numbers(bodies, kept), *_numbers(rivals, kept), target, reason)
            for target, reason, bodies, rivals, _ in assignment.left_out
        ]
        return self._along(
            lib.gpci_drawing_assignment,
            scene,
            robots,
            routes,
            *(_calls.pointer("gpci_target", table), len(table)),
            *_numbers(assignment.targets.filled(lib.GPCI_NO_TARGET).tolist(), kept),
            *(left, len(left), assignment.weight, assignment.bound),
        )

    def _along(
        self, function: Any, scene: Scene, robots: Robots, routes: list[Floats], *rest: Any
    ) -> Picture:
        movement = Movement()
        movement.set_routes(robots, routes)
        with movement._reading() as paths, scene._held() as held:
            return self._draw(function, held, robots._handle, paths, *rest)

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
