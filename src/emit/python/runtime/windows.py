"""Lists that share their items, which makes `tail`, `..rest` and adding at the end take constant time."""
import sys
from collections.abc import Iterator, Sequence
from typing import Any, cast

from .faults import _T

# A shorter list is copied, which is quicker than looking at it through a window.
_SHORT = 200


def _holders(box: list[Any]) -> int:
    """How many variables and values hold the one item of `box`, apart from the box. Many, where Python can't tell."""
    return sys.getrefcount(box[0]) - 2 if hasattr(sys, "getrefcount") else sys.maxsize


class _Window(Sequence[Any]):
    """Stands for the list `items[start:end]`. If it `grows`, only windows hold `items`, so one may add to its end."""

    __slots__ = ("items", "start", "end", "grows")

    def __init__(self, items: list[Any], start: int, end: int, grows: bool) -> None:
        self.items, self.start, self.end, self.grows = items, start, end, grows

    def __len__(self) -> int:
        return self.end - self.start

    def __getitem__(self, index: Any) -> Any:
        if type(index) is slice:
            return [self.items[at] for at in range(self.start, self.end)[index]]
        at = index + (self.start if index >= 0 else self.end)
        if at >= self.end:
            raise IndexError("list index out of range")
        return self.items[at]

    def __iter__(self) -> Iterator[Any]:
        return map(self.items.__getitem__, range(self.start, self.end))

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, (list, _Window)) and len(self) == len(other) and list(self) == list(other)

    def __repr__(self) -> str:
        return repr(list(self))

    def writable(self) -> list[Any]:
        """Makes the items its own. They then end where the window does."""
        if self.start > len(self) or _holders([self.items]) > 1:
            self.items, self.start, self.end = self.items[self.start : self.end], 0, len(self)
        del self.items[self.end :]
        self.grows = True
        return self.items

    def __setitem__(self, index: int, item: Any) -> None:
        items = self.writable()
        items[self.start + index] = item

    def extend(self, more: Any) -> None:
        more = list(more)
        if self.grows and self.end == len(self.items) and self.start <= len(self):
            self.items.extend(more)
            # Another thread may have added to them meanwhile.
            if len(self.items) == self.end + len(more):
                self.end += len(more)
                return
        self.writable().extend(more)
        self.end += len(more)

    def append(self, item: Any) -> None:
        self.extend([item])

    def insert(self, index: int, item: Any) -> None:
        self.writable().insert(self.start + index, item)
        self.end += 1

    def pop(self, index: int = -1) -> Any:
        item = self[index]
        if index == 0:
            self.start += 1
            return item
        if index != -1:
            self.writable().pop(self.start + index)
        self.end -= 1
        return item


def _rest(xs: list[_T], before: int, after: int = 0) -> list[_T]:
    """Without that many items at each end."""
    whole: Any = xs
    end = len(xs) - after
    if end - before < _SHORT:
        return xs[before:end]
    if type(whole) is _Window:
        return cast("list[_T]", _Window(whole.items, whole.start + before, whole.start + end, whole.grows))
    return cast("list[_T]", _Window(xs, before, end, False))


def _growing(xs: Any) -> Any:
    """A copy of a list, to which items will be added."""
    if len(xs) < _SHORT:
        return list(xs)
    if type(xs) is _Window:
        return _Window(xs.items, xs.start, xs.end, xs.grows)
    return _Window(list(xs), 0, len(xs), True)


def _concat(first: list[_T], second: list[_T]) -> list[_T]:
    if len(first) < _SHORT or len(first) < 8 * len(second):
        return [*first, *second]
    joined: list[_T] = _growing(first)
    joined.extend(second)
    return joined
