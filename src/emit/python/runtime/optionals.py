"""A `T?` is the value or None. Only a value that could be mistaken for none is wrapped."""
from dataclasses import dataclass
from typing import Any

from .faults import Fault, _T


@dataclass(slots=True, eq=False)
class Some:
    """`some(x)` where `x` is None or another Some: `some(none)` is `Some(None)`, while `some(some(1))` is just 1."""

    value: Any

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Some) and self.value == other.value

    def __hash__(self) -> int:
        return hash((self.value,))


def _some(value: Any) -> Any:
    return Some(value) if value is None or type(value) is Some else value


def _inside(optional: Any) -> Any:
    return optional.value if type(optional) is Some else optional


def _unwrap(optional: _T | Some | None) -> _T:
    if optional is None:
        raise Fault("unwrap", "A value was expected here, but it is none.")
    value: _T = optional.value if isinstance(optional, Some) else optional
    return value


def _or(optional: _T | None, fallback: _T) -> _T:
    return fallback if optional is None else optional
