"""A document's robots, and their tables of joints, routes and targets."""

import os
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from . import _calls, _files
from ._files import ReadOptions, Source
from ._native import lib
from ._strict import Strict
from .model import Texts
from .plans import Targets, target_table, targets_of
from .results import Floats
from .robots import Robots

if TYPE_CHECKING:
    from typing_extensions import Unpack

Path = str | os.PathLike[str]


class RobotFiles(Strict, ABC):
    """The part of `Document` that is about robots.

    A table is read as `read` reads, and adds its notes. One is written in the file's units, in one
    step, and reads back to the same bits.
    """

    _handle: Any
    _lock: Any
    _robots: Robots | None = None

    @abstractmethod
    def _call(self, function: Any, *arguments: Any) -> None: ...

    @abstractmethod
    def _take_in_changes(self) -> None: ...

    @property
    def robots(self) -> Robots:
        """The robots of `scene`. There may be none. Set it to have added ones written as robots."""
        with self._lock, _files.refusals():
            if self._robots is None:
                self._robots = Robots._make(lib.gpci_document_new_robots, self._handle)
            return self._robots

    @robots.setter
    def robots(self, robots: Robots) -> None:
        with self._lock:
            self._take_in_changes()
            self._call(lib.gpci_document_set_robots, robots._handle)
            self._robots = robots

    def _table(self, kind: int, source: Source, name: Path | None, options: ReadOptions) -> Any:
        given = _files.arguments_of(source, name)
        read = lib.gpci_robot_table_read if len(given) == 1 else lib.gpci_robot_table_read_bytes
        with self._lock, _files.lent(options) as lent, _files.refusals():
            arguments = *given, kind, self._handle, lent
            return _calls.new("gpci_robot_table", lib.gpci_robot_table_free, read, *arguments)

    def read_joints(
        self, source: Source, *, name: Path | None = None, **options: "Unpack[ReadOptions]"
    ) -> Floats:
        """A configuration: a column `robot`, one for each joint, and a row for every robot."""
        table = self._table(lib.GPCI_TABLE_JOINTS, source, name, options)
        return _calls.view("double", lib.gpci_robot_table_view, table).reshape(self.robots._shape)

    def read_routes(
        self, source: Source, *, name: Path | None = None, **options: "Unpack[ReadOptions]"
    ) -> list[Floats]:
        """The same with a column `time`, as `Movement.set_routes` takes them."""
        table = self._table(lib.GPCI_TABLE_ROUTES, source, name, options)
        lengths = _calls.view("uint32_t", lib.gpci_robot_table_view_lengths, table)
        return self.robots._split(_calls.view("double", lib.gpci_robot_table_view, table), lengths)

    def read_targets(
        self, source: Source, *, name: Path | None = None, **options: "Unpack[ReadOptions]"
    ) -> Targets:
        """The columns `name`, `x` and `y`, and perhaps `weight`, `fibre`, `class` and `robot`."""
        table = self._table(lib.GPCI_TABLE_TARGETS, source, name, options)
        return targets_of(_calls.view("gpci_target", lib.gpci_robot_table_view_targets, table))

    def write_joints(
        self, path: Path, configuration: ArrayLike, targets: Iterable[str] = ()
    ) -> None:
        """Writes a configuration, with the name of each robot's target if they are given."""
        values, texts = self.robots._configuration(configuration, "the configuration"), Texts()
        names = [texts.pointer(target) for target in targets]
        arguments = _calls.pointer("double", values), len(values), names, len(names)
        self._call(lib.gpci_document_write_joints, _files.c_path(path), *arguments)

    def write_routes(self, path: Path, routes: Iterable[ArrayLike]) -> None:
        """Writes a route for each robot, such as those of a Plan."""
        self._call(
            lib.gpci_document_write_routes, _files.c_path(path), *self.robots._joined(routes)
        )

    def write_targets(self, path: Path, targets: Targets) -> None:
        """Writes targets. One with no name is called by its number."""
        texts = Texts()
        table = target_table(targets, self.robots, texts)
        rows = _calls.pointer("gpci_target", table), len(table)
        self._call(lib.gpci_document_write_targets, _files.c_path(path), *rows)
