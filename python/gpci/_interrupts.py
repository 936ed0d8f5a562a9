"""Ctrl-C during a long call.

Python runs signal handlers only on the main thread, and only between its own instructions. So the
library is given a check that is written in Python: to run it is to run the handlers. What one of
them raises stops the call, and is raised again once the library has returned.
"""

import os
import threading
from types import TracebackType
from typing import Any

from ._native import ffi, lib


class _State(threading.local):
    is_ready = False
    raised: BaseException | None = None


_state = _State()


def _keep(_kind: Any, error: BaseException, trace: TracebackType) -> None:
    _state.raised = error.with_traceback(trace)


_check = ffi.callback("gpci_interrupt_check", lambda _: _state.raised is not None, 1, _keep)


def _prepare() -> None:
    if threading.current_thread() is threading.main_thread():
        lib.gpci_set_interrupt_check(_check, ffi.NULL)
    _state.is_ready = True


# Whichever thread forks is the main one of the child.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=lambda: setattr(_state, "is_ready", False))


def run(function: Any, arguments: tuple[Any, ...]) -> int:
    """Calls the library, and gives its status."""
    if not _state.is_ready:
        _prepare()
    try:
        status: int = function(*arguments)
    finally:
        raised, _state.raised = _state.raised, None
    if raised is not None:
        raise raised
    return status
