"""The library's functions on lists."""
import math
from collections.abc import Callable
from typing import Any

from .faults import _K, _T, _U
from .keys import _key
from .optionals import _inside, _some
from .order import _equal, _is_plain, _list_sort, _sort_key
from .show import _any_to_string
from .types import _Type


def _list_get(xs: list[_T], index: int) -> _T | None:
    return _some(xs[index]) if 0 <= index < len(xs) else None


def _list_first(xs: list[_T]) -> _T | None:
    return _some(xs[0]) if xs else None


def _list_last(xs: list[_T]) -> _T | None:
    return _some(xs[-1]) if xs else None


def _list_prepend(xs: list[_T], x: _T) -> list[_T]:
    return [x, *xs]


def _list_repeat(x: _T, times: int) -> list[_T]:
    return [x] * max(times, 0)


def _list_index_of(xs: list[_T], x: _T) -> int | None:
    for index, item in enumerate(xs):
        if _equal(item, x):
            return index
    return None


def _list_contains(xs: list[_T], x: _T) -> bool:
    return _list_index_of(xs, x) is not None


def _position(xs: list[_T], test: Callable[[_T], bool], wanted: bool) -> int:
    """Of the first item for which `test` gives `wanted`; the length if there is none."""
    for index, x in enumerate(xs):
        if test(x) is wanted:
            return index
    return len(xs)


def _list_find(xs: list[_T], test: Callable[[_T], bool]) -> _T | None:
    return _list_get(xs, _position(xs, test, True))


def _list_any(xs: list[_T], test: Callable[[_T], bool]) -> bool:
    return _position(xs, test, True) < len(xs)


def _list_all(xs: list[_T], test: Callable[[_T], bool]) -> bool:
    return _position(xs, test, False) == len(xs)


def _list_count(xs: list[_T], test: Callable[[_T], bool]) -> int:
    return sum([test(x) for x in xs])


def _list_take(xs: list[_T], n: int) -> list[_T]:
    return xs[: max(n, 0)]


def _list_drop(xs: list[_T], n: int) -> list[_T]:
    return xs[max(n, 0) :]


def _list_take_while(xs: list[_T], test: Callable[[_T], bool]) -> list[_T]:
    return xs[: _position(xs, test, False)]


def _list_drop_while(xs: list[_T], test: Callable[[_T], bool]) -> list[_T]:
    return xs[_position(xs, test, False) :]


def _list_map(xs: list[_T], change: Callable[[_T], _U]) -> list[_U]:
    return [change(x) for x in xs]


def _list_filter(xs: list[_T], test: Callable[[_T], bool]) -> list[_T]:
    return [x for x in xs if test(x)]


def _list_fold(xs: list[_T], start: _U, combine: Callable[[_U, _T], _U]) -> _U:
    for x in xs:
        start = combine(start, x)
    return start


def _list_each(xs: list[_T], visit: Callable[[_T], None]) -> None:
    for x in xs:
        visit(x)


def _list_filter_map(xs: list[_T], change: Callable[[_T], _U | None]) -> list[_U]:
    return [_inside(answer) for x in xs if (answer := change(x)) is not None]


def _list_flat_map(xs: list[_T], change: Callable[[_T], list[_U]]) -> list[_U]:
    return [item for x in xs for item in change(x)]


def _list_flatten(lists: list[list[_T]]) -> list[_T]:
    return [x for xs in lists for x in xs]


def _list_product(xs: list[int]) -> int:
    return math.prod(xs)


def _sort_keys(keys: list[Any]) -> list[Any]:
    return keys if all(map(_is_plain, keys)) else list(map(_sort_key, keys))


def _extreme(xs: list[_T], keys: list[Any], choose: Callable[..., int]) -> _T | None:
    return _some(xs[choose(range(len(xs)), key=_sort_keys(keys).__getitem__)]) if xs else None


def _list_min(xs: list[_T]) -> _T | None:
    return _extreme(xs, xs, min)


def _list_max(xs: list[_T]) -> _T | None:
    return _extreme(xs, xs, max)


def _list_min_by(xs: list[_T], key: Callable[[_T], _K]) -> _T | None:
    return _extreme(xs, [key(x) for x in xs], min)


def _list_max_by(xs: list[_T], key: Callable[[_T], _K]) -> _T | None:
    return _extreme(xs, [key(x) for x in xs], max)


def _list_sort_desc(xs: list[_T]) -> list[_T]:
    return _list_sort(xs)[::-1]


def _sorted_by(xs: list[_T], keys: list[Any], descending: bool) -> list[_T]:
    return [xs[at] for at in sorted(range(len(xs)), key=_sort_keys(keys).__getitem__, reverse=descending)]


def _list_sort_by(xs: list[_T], key: Callable[[_T], _K]) -> list[_T]:
    return _sorted_by(xs, [key(x) for x in xs], False)


def _list_sort_by_desc(xs: list[_T], key: Callable[[_T], _K]) -> list[_T]:
    return _sorted_by(xs, [key(x) for x in xs], True)


def _list_step_by(xs: list[_T], step: int) -> list[_T]:
    return xs[::step]


def _list_unique_by(xs: list[_T], key: Callable[[_T], _K]) -> list[_T]:
    firsts: dict[Any, _T] = {}
    for x in xs:
        firsts.setdefault(_key(key(x)), x)
    return list(firsts.values())


def _list_unique(xs: list[_T]) -> list[_T]:
    return _list_unique_by(xs, lambda x: x)


def _list_chunks(xs: list[_T], size: int) -> list[list[_T]]:
    return [xs[start : start + size] for start in range(0, len(xs), size)]


def _list_windows(xs: list[_T], size: int) -> list[list[_T]]:
    return [xs[start : start + size] for start in range(len(xs) - size + 1)]


def _list_partition(xs: list[_T], test: Callable[[_T], bool]) -> tuple[list[_T], list[_T]]:
    passed: list[_T] = []
    failed: list[_T] = []
    for x in xs:
        (passed if test(x) else failed).append(x)
    return passed, failed


def _list_group_by(xs: list[_T], key: Callable[[_T], _K]) -> dict[_K, list[_T]]:
    groups: dict[_K, list[_T]] = {}
    for x in xs:
        groups.setdefault(_key(key(x)), []).append(x)
    return groups


def _list_frequencies(xs: list[_T]) -> dict[_T, int]:
    counts: dict[_T, int] = {}
    for key in map(_key, xs):
        counts[key] = counts.get(key, 0) + 1
    return counts


def _list_join(xs: list[_T], separator: str, item: _Type) -> str:
    return separator.join([_any_to_string(x, item) for x in xs])


def _list_to_set(xs: list[_T]) -> set[_T]:
    return set(map(_key, xs))


def _list_to_map(pairs: list[tuple[_K, _T]]) -> dict[_K, _T]:
    return {_key(key): value for key, value in pairs}


def _list_pop(xs: list[_T]) -> _T | None:
    return _some(xs.pop()) if xs else None
