"""Changing a value in place, after copying it if anything else holds it."""
from collections import deque
from typing import Any

from .faults import _T
from .order import _Data
from .windows import _growing, _holders, _Window

# Stands in a variable or a place that must not count as a holder of its value.
_NOTHING: Any = None


def _copy(value: _T, grows: bool = False) -> _T:
    """A new value with the same parts."""
    old: Any = value
    new: Any
    if grows:
        new = _growing(old)
    elif isinstance(old, _Data):
        new = type(old)(*old._shape.parts(old))
    elif isinstance(old, (list, _Window)):
        new = old[:]
    else:
        new = set(old) if isinstance(old, set) else deque(old) if isinstance(old, deque) else old.copy()
    return new  # type: ignore[no-any-return]


def _own(box: list[_T], grows: bool = False) -> _T:
    """A variable's value, or a copy if it has other holders. The box makes the count the same on every Python."""
    return _copy(box[0], grows) if _holders(box) > 1 else box[0]


def _own_item(container: Any, key: Any, grows: bool = False) -> None:
    if type(container) is _Window:
        container.writable()
    box = [container[key]]
    if _holders(box) > 1:
        container[key] = _copy(box[0], grows)


def _own_field(data: Any, name: str, grows: bool = False) -> None:
    box = [getattr(data, name)]
    if _holders(box) > 1:
        setattr(data, name, _copy(box[0], grows))


def _opened(parts: Any) -> list[Any]:
    return list(parts)


def _closed(parts: list[Any]) -> Any:
    """As a tuple. The list is emptied, so that it holds nothing any longer."""
    whole = tuple(parts)
    parts.clear()
    return whole
