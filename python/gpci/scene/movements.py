"""Questions about one movement."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from numpy.typing import ArrayLike

from .. import _arrays, _calls, _interrupts
from .._interrupts import Progress
from .._native import ffi, lib
from ..movement import Movement, between
from ..results import Contact, Gap, Records, TimedGap, as_records
from .base import Base


@contextmanager
def _query(
    plain: Any, full: Any, movement: Movement, threads: int, progress: Progress | None
) -> Iterator[tuple[Any, ...]]:
    """A function with its arguments. Options are only made where they say something."""
    with movement._reading() as paths:
        if threads == 1 and progress is None:
            yield plain, paths
            return
        options = ffi.new("gpci_batch_options *", {"size": ffi.sizeof("gpci_batch_options")})
        options.threads = int(_arrays.integers(threads, 32, "threads"))
        with _interrupts.reporting(progress) as options.progress:
            yield full, paths, options


class Movements(Base):
    def first_contact(
        self, movement: Movement, *, threads: int = 1, progress: Progress | None = None
    ) -> Contact | None:
        """The first contact, never late. None is a proof that nothing collides at any instant.

        No answer depends on `threads`. `progress` is told how many slices of the movement's time
        are done, and of how many. It cancels by False, or by raising.
        """
        functions = lib.gpci_scene_first_contact, lib.gpci_scene_first_contact_with
        with _query(*functions, movement, threads, progress) as query:
            found = self._find("gpci_contact", *query)
        return None if found is None else Contact(*found)

    def first_contact_between(
        self,
        start: ArrayLike,
        end: ArrayLike,
        movement: Movement | None = None,
        *,
        first_body: int = 0,
    ) -> Contact | None:
        """`first_contact` from (n, 3) poses at time 0 to others at time 1.

        `movement` gives the rest: the settings, the deviations and any paths of other bodies.
        """
        with (movement or Movement())._reading() as rest:
            arguments = rest, first_body, *between(start, end)
            found = self._find("gpci_contact", lib.gpci_scene_first_contact_between, *arguments)
        return None if found is None else Contact(*found)

    def try_move(self, trial: Movement, others: Movement | None = None) -> Contact | None:
        """The first contact of the bodies that `trial` names, and of their descendants.

        The rest follow `others`, or stand, and contacts among them do not count. A path in `trial`
        replaces that in `others`, and the settings are the trial's. Bodies far away cost next to
        nothing, as long as one `others` is kept, and changed little, from trial to trial.
        """
        with trial._reading() as own, (others or Movement())._reading() as rest:
            found = self._find("gpci_contact", lib.gpci_scene_try_move, own, rest)
        return None if found is None else Contact(*found)

    def contacts(
        self, movement: Movement, *, threads: int = 1, progress: Progress | None = None
    ) -> Records:
        """The first contact of every pair that has one, in time order, with Contact's fields."""
        functions = lib.gpci_scene_contacts, lib.gpci_scene_contacts_with
        with _query(*functions, movement, threads, progress) as query, self._held():
            self._call(*query, self._lists.contacts)
            return as_records(
                _calls.view("gpci_contact", lib.gpci_contacts_view, self._lists.contacts)
            )

    def least_clearance(self, movement: Movement, *, progress: Progress | None = None) -> TimedGap:
        """The least gap at any instant of a movement, to within half the resolution."""
        functions = lib.gpci_scene_least_clearance, lib.gpci_scene_least_clearance_with
        with _query(*functions, movement, 1, progress) as query:
            time, gap = self._get("gpci_timed_gap", *query)
        return TimedGap(time, Gap(*gap))
