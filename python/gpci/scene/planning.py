"""Planning routes, and assigning targets."""

import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any, TypedDict

from numpy.typing import ArrayLike

from .. import _arrays, _calls, _interrupts
from .._interrupts import Progress
from .._native import ffi, lib
from .._units import Kind
from ..model import Texts
from ..movement import Movement
from ..plans import Assignment, Plan, Targets, assignment_of, plan_of, target_table
from ..robots import Robots
from .base import Base

if TYPE_CHECKING:
    from typing_extensions import Unpack


class SearchOptions(TypedDict, total=False):
    """How to plan or assign. One input and seed give the same bits, on any number of threads."""

    movement: Movement | None
    """Gives the proof its resolution, and bodies their deviations."""
    max_waypoints: int
    """The most in one route, from 2 to the default of 64."""
    max_duration: float | None
    """The most seconds that the routes may last."""
    effort: float
    """How much to search, as a multiple of the usual. It counts work, not time."""
    seed: int
    threads: int
    """The most threads to use: 1 by default."""
    progress: Progress | None
    """Is told how much is done, and of how much. It cancels by False, or by raising."""


@contextmanager
def _options(name: str, how: Any) -> Iterator[Any]:
    """The fields that both of C's structs have. There, 0 would mean the default."""
    if unknown := how.keys() - SearchOptions.__annotations__.keys():
        raise TypeError(f"{min(unknown)!r} is not an option of a plan or an assignment")
    options = ffi.new(f"{name} *", {"size": ffi.sizeof(name)})
    for key, bits, least in ("max_waypoints", 32, 1), ("seed", 64, 0), ("threads", 32, 0):
        if how.get(key) is not None:
            setattr(options, key, max(int(_arrays.integers(how[key], bits, key)), least))
    for key, kind in ("max_duration", Kind.TIME), ("effort", Kind.PURE_NUMBER):
        if how.get(key) is not None:
            setattr(options, key, _arrays.number(how[key], kind, key) or sys.float_info.min)
    with ExitStack() as stack:
        options.progress = stack.enter_context(_interrupts.reporting(how.get("progress")))
        if how.get("movement") is not None:
            options.movement = stack.enter_context(how["movement"]._reading())
        yield options


class Planning(Base):
    def plan(
        self,
        robots: Robots,
        start: ArrayLike,
        goal: ArrayLike,
        *,
        step_aside: bool = True,
        **options: "Unpack[SearchOptions]",
    ) -> Plan:
        """Routes from one clear configuration to another, proved clear. The scene stays as it is.

        A robot that cannot arrive is no error: look at `stuck`. With `step_aside`, one whose goal
        is its start may make room and come back.
        """
        ends = robots._configuration(start, "the start"), robots._configuration(goal, "the goal")
        numbers = *(_calls.pointer("double", values) for values in ends), len(ends[0])
        found = _calls.new("gpci_plan", lib.gpci_plan_free, lib.gpci_plan_new)
        with _options("gpci_plan_options", options) as how:
            how.holds_still = not step_aside
            self._call(lib.gpci_scene_plan, robots._handle, *numbers, how, found)
        return plan_of(found, robots)

    def assign(
        self,
        robots: Robots,
        targets: Targets | ArrayLike,
        *,
        start: ArrayLike | None = None,
        fibres: Mapping[str, Iterable[int | str]] | None = None,
        least: Mapping[str, int] | None = None,
        **options: "Unpack[SearchOptions]",
    ) -> Assignment:
        """Gives the robots the targets of the greatest weight, with no collision.

        `targets` may be just (n, 2) positions. `fibres` lists the robots that carry each kind, and
        `least` says how many of a class must be taken. With a `start`, it also plans the routes,
        and assigns only targets that are really reached. The scene stays as it is.
        """
        texts = Texts()
        table = target_table(
            targets if isinstance(targets, Targets) else Targets(targets), robots, texts
        )
        carriers = [
            (texts.pointer(kind), robot)
            for kind, listed in (fibres or {}).items()
            for robot in [*map(robots.number, listed)] or [lib.GPCI_NO_ROBOT]
        ]
        demands = [
            (texts.pointer(name), int(_arrays.integers(count, 32, f"the least of {name}")))
            for name, count in (least or {}).items()
        ]
        found = _calls.new("gpci_assignment", lib.gpci_assignment_free, lib.gpci_assignment_new)
        with _options("gpci_assign_options", options) as how:
            # The names keep the arrays alive during the call.
            kept = ffi.new("gpci_fibre[]", carriers), ffi.new("gpci_demand[]", demands)
            (how.fibres, how.demands), how.fibre_count, how.demand_count = kept, *map(len, kept)
            if start is not None:
                values = _calls.pointer("double", robots._configuration(start, "the start"))
                how.start, how.start_count = values, len(values)
            rows = _calls.pointer("gpci_target", table), len(table)
            self._call(lib.gpci_scene_assign, robots._handle, *rows, how, found)
        return assignment_of(found, robots, has_plan=start is not None)
