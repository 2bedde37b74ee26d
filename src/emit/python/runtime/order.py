"""Values with parts, their equality, and the one total order: none first, NaN last, variants as declared."""
import functools
import heapq
import operator
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, Generic

from .faults import _T
from .optionals import Some
from .types import _FLOAT, _Type
from .windows import _Window


@dataclass(slots=True, eq=False)
class _Layout:
    kind: str
    name: str
    # From the type arguments to the fields' types, by their names in Mortise.
    fields: Callable[..., dict[str, _Type]]
    attributes: tuple[str, ...]
    parts: Callable[[Any], tuple[Any, ...]]
    rank: Any = 0
    check: Callable[[Any, tuple[_Type, ...]], Any] | None = None
    is_document: bool = False


def _layout(kind: str, name: str, fields: Callable[..., Any], **more: Any) -> Callable[[_T], _T]:
    def describe(cls: Any) -> Any:
        attributes = tuple(cls.__dataclass_fields__)
        parts: Any = operator.attrgetter(*attributes) if len(attributes) > 1 else None
        parts = parts or (lambda value: (getattr(value, attributes[0]),) if attributes else ())
        cls._shape = _Layout(kind, name, fields, attributes, parts, **more)
        return cls

    return describe


class _Data:
    """A struct, a record, a variant or an error."""

    __slots__ = ()
    _shape: ClassVar[_Layout]

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and _equal(self, other)

    def __hash__(self) -> int:
        return _hash(self)


class _Flat(_Data):
    """One whose parts Python's own equality and hash are right for."""

    __slots__ = ()

    def __eq__(self, other: Any) -> bool:
        return type(self) is type(other) and self._shape.parts(self) == self._shape.parts(other)

    def __hash__(self) -> int:
        return hash((self._shape.rank, self._shape.parts(self)))


class Heap(Generic[_T]):
    """A priority queue. It iterates in ascending order."""

    __slots__ = ("entries", "is_plain")

    def __init__(self, items: Iterable[_T] = ()) -> None:
        # The items themselves while Python's `<` is right for all of them, and from then on their sort keys.
        self.entries: list[Any] = list(items)
        self.is_plain = all(map(_is_plain, self.entries))
        if not self.is_plain:
            self.entries = list(map(_sort_key, self.entries))
        heapq.heapify(self.entries)

    def __len__(self) -> int:
        return len(self.entries)

    def __iter__(self) -> Iterator[_T]:
        return map(self.item, sorted(self.entries))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Heap) and _equal(self, other)

    def __hash__(self) -> int:
        return _hash(self)

    def __repr__(self) -> str:
        return f"Heap({list(self)!r})"

    def item(self, entry: Any) -> Any:
        return entry if self.is_plain else entry.obj

    def push(self, item: _T) -> None:
        if self.is_plain and not _is_plain(item):
            self.entries, self.is_plain = list(map(_sort_key, self.entries)), False
        heapq.heappush(self.entries, item if self.is_plain else _sort_key(item))

    def copy(self) -> "Heap[_T]":
        heap: Heap[_T] = Heap()
        heap.entries, heap.is_plain = self.entries.copy(), self.is_plain
        return heap


_SEQUENCES = (list, tuple, _Window, deque, Heap)


def _equal(a: Any, b: Any) -> bool:
    if a is b:
        return True
    if isinstance(a, _Data):
        if type(a) is not type(b):
            return False
        a, b = a._shape.parts(a), b._shape.parts(b)
    elif isinstance(a, dict):
        if not isinstance(b, dict) or a.keys() != b.keys():
            return False
        a, b = a.values(), [b[key] for key in a]
    elif not isinstance(a, _SEQUENCES):
        return bool(a == b or (a != a and b != b))
    elif not isinstance(b, _SEQUENCES) or len(a) != len(b):
        return False
    for x, y in zip(a, b):
        if not _equal(x, y):
            return False
    return True


def _hash(value: Any) -> int:
    if isinstance(value, _Data):
        return hash((value._shape.rank, *[_hash(part) for part in value._shape.parts(value)]))
    if isinstance(value, _SEQUENCES):
        return hash(tuple([_hash(item) for item in value]))
    if isinstance(value, dict):
        return hash(frozenset([(key, _hash(item)) for key, item in value.items()]))
    return hash(frozenset(value) if isinstance(value, set) else value) if value == value else 0


def _compare(a: Any, b: Any) -> int:
    """Negative where `a` comes first, and zero where they are equal."""
    if a is b:
        return 0
    if a is None or b is None:
        return -1 if a is None else 1
    if type(a) is Some or type(b) is Some:
        return _compare(a.value, b.value) if type(a) is type(b) else -1 if type(a) is Some else 1
    if isinstance(a, _Data):
        if type(a) is not type(b):
            return -1 if a._shape.rank < b._shape.rank else 1
        a, b = a._shape.parts(a), b._shape.parts(b)
    elif isinstance(a, dict):
        a, b = _map_entries(a), _map_entries(b)
    elif isinstance(a, (set, frozenset)):
        a, b = _list_sort(a), _list_sort(b)
    elif not isinstance(a, _SEQUENCES):
        return -1 if a < b else 1 if a > b else int(a != a) - int(b != b)
    for x, y in zip(a, b):
        order = _compare(x, y)
        if order:
            return order
    return len(a) - len(b)


_sort_key: Any = functools.cmp_to_key(_compare)


def _is_plain(value: Any) -> bool:
    """Whether Python's `<` is the total order among values like this."""
    kind = type(value)
    if kind is tuple or kind is list:
        return all(map(_is_plain, value))
    return kind is int or kind is str or kind is bool or (kind is float and value == value)


def _ordered(a: Any, sign: str, b: Any, described: _Type) -> bool:
    """Of generic values. Only between bare Floats is every comparison with NaN false."""
    if described is not _FLOAT:
        a, b = _compare(a, b), 0
    return bool(a < b if sign == "<" else a <= b if sign == "<=" else a > b if sign == ">" else a >= b)


def _list_sort(xs: Iterable[_T]) -> list[_T]:
    items: list[Any] = list(xs)
    items.sort(key=None if all(map(_is_plain, items)) else _sort_key)
    return items


def _map_entries(table: dict[Any, Any]) -> list[tuple[Any, Any]]:
    return [(key, table[key]) for key in _list_sort(table)]


def _any_min(a: _T, b: _T) -> _T:
    return b if _compare(b, a) < 0 else a


def _any_max(a: _T, b: _T) -> _T:
    return b if _compare(b, a) > 0 else a


def _any_clamp(value: _T, low: _T, high: _T) -> _T:
    return _any_min(_any_max(value, low), high)
