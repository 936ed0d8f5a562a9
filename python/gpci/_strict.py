"""Refusing a misspelt setting, which Python would take as a new attribute and ignore."""

from difflib import get_close_matches
from functools import cache
from typing import TYPE_CHECKING, Any


@cache
def _settable(kind: type) -> frozenset[str]:
    """Properties with setters, and declared fields."""
    members = {name: getattr(kind, name, None) for name in dir(kind)}
    names = [name for name, one in members.items() if isinstance(one, property) and one.fset]
    names += [name for base in kind.__mro__ for name in getattr(base, "__annotations__", ())]
    return frozenset(name for name in names if not name.startswith("_"))


def _check(kind: type, name: str) -> None:
    # A caller's own subclass may hold what it likes.
    if name in _settable(kind) or kind.__module__.partition(".")[0] != __package__:
        return
    others = [other for other in dir(kind) if other.startswith("set_")]
    likely = get_close_matches(name, [*sorted(_settable(kind)), *others], 1)
    hint = f": did you mean {likely[0]!r}?" if likely else ""
    raise AttributeError(f"{name!r} is not a setting of gpci.{kind.__name__}{hint}")


class Strict:
    # Hidden from type checkers, which would take it as leave to set anything.
    if not TYPE_CHECKING:

        def __setattr__(self, name: str, value: Any) -> None:
            if not name.startswith("_"):
                _check(type(self), name)
            object.__setattr__(self, name, value)
