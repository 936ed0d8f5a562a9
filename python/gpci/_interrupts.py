"""Python code that runs during a long call: signal handlers, and progress callbacks.

Python runs signal handlers only on the main thread, and only between its own instructions. So the
library is given a check that is written in Python: to run it is to run the handlers. What one of
them raises stops the call, and is raised again once the library has returned.
"""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import TracebackType
from typing import Any, TypeAlias

from ._native import ffi, lib
from .errors import InUseError

Progress: TypeAlias = Callable[[int, int], bool | None]

# A call only reads these, so another may use them meanwhile.
_SHARED = {"gpci_shape *", "gpci_outline *", "gpci_movement *", "gpci_robots *"}


class _State(threading.local):
    is_ready = False
    raised: BaseException | None = None
    # The arguments of the calls in progress.
    in_use: tuple[Any, ...] = ()


_state = _State()


def _keep(_kind: Any, error: BaseException, trace: TracebackType | None) -> None:
    _state.raised = error.with_traceback(trace)


_check = ffi.callback("gpci_interrupt_check", lambda _: _state.raised is not None, 1, _keep)


def _prepare() -> None:
    if threading.current_thread() is threading.main_thread():
        lib.gpci_set_interrupt_check(_check, ffi.NULL)
    _state.is_ready = True


# Whichever thread forks is the main one of the child.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=lambda: setattr(_state, "is_ready", False))


def _refuse_reentry(arguments: tuple[Any, ...]) -> None:
    for handle in arguments:
        is_in_use = isinstance(handle, ffi.CData) and any(handle is one for one in _state.in_use)
        if is_in_use and handle and ffi.typeof(handle).cname not in _SHARED:
            raise InUseError("a callback or signal handler must not use what its call is using")


@contextmanager
def reporting(progress: Progress | None) -> Iterator[Any]:
    """A gpci_progress. It cancels by False, or by raising, which `run` then raises again."""
    if progress is None:
        yield ffi.NULL
        return

    def report(done: int, total: int, _user: Any) -> bool:
        answer = progress(done, total)
        return answer is not None and not answer

    # The name keeps it alive during the call.
    callback = ffi.callback("gpci_progress", report, 1, _keep)
    yield callback


def run(function: Any, arguments: tuple[Any, ...]) -> int:
    """Calls the library, and gives its status."""
    if not _state.is_ready:
        _prepare()
    if outer := _state.in_use:
        _refuse_reentry(arguments)
    try:
        _state.in_use = outer + arguments
        status: int = function(*arguments)
    finally:
        raised, _state.raised, _state.in_use = _state.raised, None, outer
    if raised is not None:
        raise raised
    return status
