"""Records as plain columns, for pandas, astropy and files."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InvalidInputError
from .results import Contacts, Grouped, Records, as_records

Column = tuple[str, NDArray[Any]]


def flat(records: NDArray[Any] | Grouped[Any] | Contacts) -> Records:
    """A copy with one column for each number, as `pandas.DataFrame` and astropy's `Table` take it.

    A point becomes `point_x` and `point_y`, a pose gains `_angle` too, joint values are `values_0`
    and `values_1`, and an edge `a` is `a_body`, `a_ring` and `a_edge`. Pairs of bodies are `a` and
    `b`. The lists of a batch are joined, after a column `configuration`.
    """
    columns = list(_columns_of(records))
    layout = np.dtype([(name, column.dtype) for name, column in columns], align=True)
    table = np.zeros(len(columns[0][1]), layout)
    for name, column in columns:
        table[name] = column
    return as_records(table)


def _columns_of(records: Any) -> Iterator[Column]:
    is_array = isinstance(records, np.ndarray)
    if isinstance(records, Contacts):
        yield "collides", records.collides
        yield from _columns_of(records.contacts)
    elif isinstance(records, Grouped):
        yield "configuration", np.repeat(np.arange(len(records)), records.counts)
        yield from _columns_of(records.values)
    elif is_array and records.dtype.names:
        for name in records.dtype.names:
            yield from _split(name, records.reshape(-1)[name])
    elif is_array and records.shape[1:] == (2,) and records.dtype.kind in "iu":
        yield from zip("ab", records.T, strict=True)
    else:
        kind = f"an array of {records.dtype}" if is_array else f"a {type(records).__name__}"
        raise InvalidInputError(f"flat takes records or pairs of bodies, not {kind}")


def _split(name: str, column: NDArray[Any]) -> Iterator[Column]:
    if column.dtype.names:
        for field in column.dtype.names:
            yield from _split(f"{name}_{field}", column[field])
    elif column.ndim > 1:
        width = column.shape[1]
        is_place = name != "values" and width in (2, 3)
        for index in range(width):
            part = ("x", "y", "angle")[index] if is_place else index
            yield from _split(f"{name}_{part}", column[:, index])
    else:
        yield name, column
