"""A scene's handle, its lock and its settings."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from numpy.typing import NDArray

from .. import _arrays, _calls
from .._native import lib
from .._strict import Strict
from ..enums import InstructionSet
from ..shape import Shape


class Lists:
    """A scene's result lists, which every query reuses."""

    def __init__(self) -> None:
        new = _calls.new
        self.pairs = new("gpci_pairs", lib.gpci_pairs_free, lib.gpci_pairs_new)
        self.gaps = new("gpci_gaps", lib.gpci_gaps_free, lib.gpci_gaps_new)
        self.contacts = new("gpci_contacts", lib.gpci_contacts_free, lib.gpci_contacts_new)
        self.records = new(
            "gpci_intersections", lib.gpci_intersections_free, lib.gpci_intersections_new
        )
        self.points = new(
            "gpci_meeting_points", lib.gpci_meeting_points_free, lib.gpci_meeting_points_new
        )


class Base(Strict):
    def __init__(self, tolerance: float = 0.0) -> None:
        tolerance = _arrays.length(tolerance, "tolerance")
        self._handle = _calls.new("gpci_scene", lib.gpci_scene_free, lib.gpci_scene_new, tolerance)
        # Without the GIL, only this keeps two threads out of one C scene.
        self._lock = threading.RLock()
        # One for each body, so that a pickle holds a shared shape once.
        self._shapes: list[Shape] = []
        self._instruction_limit: InstructionSet | None = None

    @cached_property
    def _lists(self) -> Lists:
        return Lists()

    @contextmanager
    def _held(self) -> Iterator[Any]:
        with self._lock:
            yield self._handle

    def _call(self, function: Any, *arguments: Any) -> None:
        with self._held() as scene:
            _calls.call(function, scene, *arguments)

    def _get(self, name: str, function: Any, *arguments: Any) -> Any:
        with self._held() as scene:
            return _calls.get(name, function, scene, *arguments)

    def _find(self, name: str, function: Any, *arguments: Any) -> Any:
        with self._held() as scene:
            return _calls.find(name, function, scene, *arguments)

    def _copy_out(self, name: str, function: Any, *arguments: Any) -> NDArray[Any]:
        with self._held() as scene:
            return _calls.copy_out(name, function, scene, *arguments)

    def __len__(self) -> int:
        return int(self._get("uint32_t", lib.gpci_scene_get_body_count))

    @property
    def tolerance(self) -> float:
        """0 is exact. Otherwise things within about half of it count as touching."""
        return float(self._get("double", lib.gpci_scene_get_tolerance))

    @tolerance.setter
    def tolerance(self, tolerance: float) -> None:
        self._call(lib.gpci_scene_set_tolerance, _arrays.length(tolerance, "tolerance"))

    @property
    def self_intersections(self) -> bool:
        """Whether `intersect` pairs edges of one body too."""
        return bool(self._get("_Bool", lib.gpci_scene_get_self_intersections))

    @self_intersections.setter
    def self_intersections(self, on: bool) -> None:
        self._call(lib.gpci_scene_set_self_intersections, bool(on))

    @property
    def max_records(self) -> int:
        """The most records that a query may give before it is refused."""
        return int(self._get("size_t", lib.gpci_scene_get_max_records))

    @max_records.setter
    def max_records(self, limit: int) -> None:
        self._call(lib.gpci_scene_set_max_records, limit)

    @property
    def instruction_set(self) -> InstructionSet:
        """The vector instructions that queries use."""
        return InstructionSet(self._get("int32_t", lib.gpci_scene_get_instruction_set))

    def limit_instruction_set(self, limit: InstructionSet) -> None:
        """Uses the widest instruction set that the processor has, up to `limit`."""
        self._call(lib.gpci_scene_limit_instruction_set, limit)
        self._instruction_limit = limit

    def reserve(self, records: int) -> None:
        """Grows the library's working memory now, for queries of up to `records` records."""
        with self._held():
            self._call(lib.gpci_scene_reserve, records)
            _calls.call(lib.gpci_pairs_reserve, self._lists.pairs, records)
            _calls.call(lib.gpci_gaps_reserve, self._lists.gaps, records)
            _calls.call(lib.gpci_contacts_reserve, self._lists.contacts, records)
            _calls.call(lib.gpci_intersections_reserve, self._lists.records, records)
            _calls.call(lib.gpci_meeting_points_reserve, self._lists.points, records)
