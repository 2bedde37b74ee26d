"""The library's functions on maps, sets, heaps and deques."""
import heapq
from collections import deque
from collections.abc import Callable

from .faults import _K, _T, _U
from .keys import _key
from .optionals import _some
from .order import Heap, _list_sort


def _map_get(table: dict[_K, _T], key: _K) -> _T | None:
    key = _key(key)
    return _some(table[key]) if key in table else None


def _map_values(table: dict[_K, _T]) -> list[_T]:
    return [table[key] for key in _list_sort(table)]


def _map_with(table: dict[_K, _T], key: _K, value: _T) -> dict[_K, _T]:
    return {**table, _key(key): value}


def _map_without(table: dict[_K, _T], key: _K) -> dict[_K, _T]:
    rest = dict(table)
    _map_remove(rest, key)
    return rest


def _map_map_values(table: dict[_K, _T], change: Callable[[_T], _U]) -> dict[_K, _U]:
    return {key: change(table[key]) for key in _list_sort(table)}


def _map_insert(table: dict[_K, _T], key: _K, value: _T) -> None:
    table[_key(key)] = value


def _map_remove(table: dict[_K, _T], key: _K) -> _T | None:
    key = _key(key)
    return _some(table.pop(key)) if key in table else None


def _set_with(items: set[_T], x: _T) -> set[_T]:
    return items | {_key(x)}


def _set_without(items: set[_T], x: _T) -> set[_T]:
    return items - {_key(x)}


def _set_remove(items: set[_T], x: _T) -> bool:
    size = len(items)
    items.discard(_key(x))
    return len(items) < size


def _heap_peek(heap: Heap[_T]) -> _T | None:
    return _some(heap.item(heap.entries[0])) if heap.entries else None


def _heap_pop(heap: Heap[_T]) -> _T | None:
    return _some(heap.item(heapq.heappop(heap.entries))) if heap.entries else None


def _deque_get(items: deque[_T], index: int) -> _T | None:
    return _some(items[index]) if 0 <= index < len(items) else None


def _deque_first(items: deque[_T]) -> _T | None:
    return _some(items[0]) if items else None


def _deque_last(items: deque[_T]) -> _T | None:
    return _some(items[-1]) if items else None


def _deque_pop_front(items: deque[_T]) -> _T | None:
    return _some(items.popleft()) if items else None


def _deque_pop_back(items: deque[_T]) -> _T | None:
    return _some(items.pop()) if items else None
