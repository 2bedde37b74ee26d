"""Operations, and the handlers that stand in for them."""
import contextvars
from collections.abc import Callable
from typing import Any

from .boundary import _admit
from .errors import MortiseError
from .faults import Fault
from .types import _Type

_innermost: contextvars.ContextVar[Any] = contextvars.ContextVar("handler", default=None)


class _Leaving(BaseException):
    """An error on its way to the `handle` or the scope that it leaves. No `catch` before there sees it."""

    def __init__(self, target: object, error: BaseException) -> None:
        self.target, self.error = target, error


class _Handler:
    def __init__(self, effects: list[str], arms: dict[str, Callable[..., Any]], is_outside: bool = False) -> None:
        self.effects, self.arms, self.is_outside = effects, arms, is_outside

    def __enter__(self) -> None:
        self.outer = _innermost.get()
        _innermost.set(self)

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        _innermost.set(self.outer)
        if isinstance(error, _Leaving) and error.target is self:
            raise error.error from None


def _perform(operation: str, effects: list[str], real: Callable[..., Any] | None, *args: Any) -> Any:
    handler = innermost = _innermost.get()
    while handler is not None and operation not in handler.arms:
        if not set(effects).isdisjoint(handler.effects):
            raise Fault("denied", f"The `handle` around it has no arm for {operation.lstrip('@')}.")
        handler = handler.outer
    if handler is None:
        if real is None:
            raise Fault("denied", f"Nothing handles {operation.lstrip('@')}.")
        return real(*args)
    # An arm runs in the place of its operation, but under the handlers that are outside its own.
    _innermost.set(handler.outer)
    try:
        return handler.arms[operation](*args)
    except MortiseError as error:
        if handler.is_outside:
            raise
        raise _Leaving(handler, error) from None
    finally:
        _innermost.set(innermost)


def _outside_handler(arms: dict[str, Callable[..., Any]], known: dict[str, tuple[str, _Type]]) -> _Handler:
    """Python code stands in for the world, so an error that it raises is the operation's own."""
    for name in arms.keys() - known.keys():
        raise ValueError(f"there is no operation {name!r}; the module performs {', '.join(sorted(known))}")
    return _Handler([], {known[name][0]: _admit(arm, known[name][1], name) for name, arm in arms.items()}, True)
