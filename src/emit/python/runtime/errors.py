"""The errors that a program throws, and the defaults of fields."""
import dataclasses
from collections.abc import Callable
from typing import Any, NoReturn

from .order import _Data, _layout
from .show import _any_to_string
from .types import _ANY, _STRING


class MortiseError(_Data, Exception):
    """An error that the program declares and may throw."""

    def __str__(self) -> str:
        return _any_to_string(self, _ANY)

    def __reduce__(self) -> Any:
        return type(self), self._shape.parts(self)


@_layout("struct", "ParseError", lambda: {"message": _STRING}, rank="@errors.ParseError")
@dataclasses.dataclass(slots=True, eq=False)
class ParseError(MortiseError):
    """Text that isn't in the expected form."""

    message: str = ""


@_layout("struct", "IoError", lambda: {"message": _STRING}, rank="@errors.IoError")
@dataclasses.dataclass(slots=True, eq=False)
class IoError(MortiseError):
    """A file that can't be read or written."""

    message: str = ""


def _made_by(make: Callable[[], Any]) -> Any:
    return dataclasses.field(default_factory=make)


def _required(name: str) -> Any:
    """For a field without a default that follows one with a default."""

    def refuse() -> NoReturn:
        raise TypeError(f"the field {name} is missing")

    return dataclasses.field(default_factory=refuse, metadata={"required": True})
