"""The exceptions, one for each way in which a call can fail."""

from collections.abc import Sequence

from ._native import ffi, lib
from .note import Note


class Error(Exception):
    """A call gave no answer, and changed nothing. It is never a "clear"."""


class InvalidInputError(Error, ValueError):
    """An argument is wrong. The message names the cause and the place."""


class LimitError(Error):
    """A documented limit was passed."""


class OutOfMemoryError(Error, MemoryError):
    """An allocation failed."""


class CancelledError(Error):
    """The progress callback stopped the call."""


class BudgetSpentError(Error):
    """The work budget ran out before the movement was proved clear."""


class InUseError(Error, RuntimeError):
    """A scene was used from within its own call, or a movement changed during a query."""


class FileError(Error):
    """A file could not be read or written. The message is "file: place: cause"."""

    file = ""
    """The file that holds the fault, which may be one that a scene file names."""
    place = ""
    cause = ""
    notes: Sequence[Note] = ()
    """Those up to the fault, which may explain it."""


class InvalidFileError(FileError, InvalidInputError):
    """What the file holds, or an option, is wrong or ambiguous."""


class FileLimitError(FileError, LimitError):
    """The file is past a documented limit."""


class AssumptionError(InvalidFileError):
    """The reading was strict, and would have had to assume something."""


class FileAccessError(FileError, OSError):
    """The system could not open, read or write the file."""


class MissingFileError(FileAccessError, FileNotFoundError):
    """There is no such file or folder."""


class UnitWarning(UserWarning):
    """A length had a unit, but `set_length_unit` has not said what to convert it to."""


_BY_STATUS: dict[int, type[Error]] = {
    lib.GPCI_ERROR_INVALID_INPUT: InvalidInputError,
    lib.GPCI_ERROR_LIMIT: LimitError,
    lib.GPCI_ERROR_OUT_OF_MEMORY: OutOfMemoryError,
    lib.GPCI_ERROR_CANCELLED: CancelledError,
    lib.GPCI_ERROR_BUDGET_SPENT: BudgetSpentError,
    lib.GPCI_ERROR_IO: FileAccessError,
    lib.GPCI_ERROR_ASSUMPTION: AssumptionError,
}


def check(status: int) -> None:
    """Raises the exception for a status of the C API, with this thread's last message."""
    if status != lib.GPCI_OK:
        raise _BY_STATUS.get(status, Error)(ffi.string(lib.gpci_last_error()).decode())
