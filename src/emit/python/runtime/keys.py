"""Collections and floats as the keys of a dict, and as the items of a set."""
import math
from collections import deque
from typing import Any

from .order import _equal, _hash
from .windows import _Window


class _Key:
    """Makes a collection fit to be a key. It is still the collection, so it needs no unwrapping."""

    __slots__ = ()

    def __eq__(self, other: object) -> bool:
        return _equal(self, other)

    def __ne__(self, other: object) -> bool:
        return not _equal(self, other)

    def __hash__(self) -> int:
        return _hash(self)


class _ListKey(_Key, list[Any]):  # type: ignore[misc]
    pass


class _MapKey(_Key, dict[Any, Any]):  # type: ignore[misc]
    pass


class _DequeKey(_Key, deque[Any]):
    pass


class _SetKey(set[Any]):
    def __hash__(self) -> int:  # type: ignore[override]
        return _hash(self)


def _key(value: Any) -> Any:
    """The value as a key of a dict. All NaNs become one object, which a dict takes for equal to itself."""
    kind = type(value)
    if kind is float:
        return value if value == value else math.nan
    if kind is tuple:
        return tuple(map(_key, value))
    if kind is list or kind is _Window:
        return _ListKey(value)
    if kind is dict:
        return _MapKey(value)
    return _SetKey(value) if kind is set else _DequeKey(value) if kind is deque else value
