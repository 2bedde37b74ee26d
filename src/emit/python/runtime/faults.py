"""Faults, and the operations that can end in one."""
import reprlib
from typing import Any, TypeVar

_T = TypeVar("_T")
_U = TypeVar("_U")
_K = TypeVar("_K")


class Fault(Exception):
    """A bug, which the Mortise program can't catch. `kind` is "requires", "index", "division" or the like."""

    # Of a broken contract: the clause that is false, and the variables that it mentions.
    clause = ""
    values: dict[str, Any]

    def __init__(self, kind: str, message: str) -> None:
        Exception.__init__(self, kind, message)
        self.kind = kind

    def __str__(self) -> str:
        return str(self.args[1])


def _sketch(value: object) -> str:
    try:
        return reprlib.repr(value)
    except ValueError:
        return "a value with a huge number"


def _broken(kind: str, owner: str, clause: str, /, **values: Any) -> Fault:
    opening = {
        "requires": f"This call breaks what `{owner}` requires",
        "ensures": f"`{owner}` breaks what it ensures",
        "invariant": f"An invariant of `{owner}` is broken",
        "assert": f"An assertion of `{owner}` failed",
    }[kind]
    seen = ", ".join(f"{name} = {_sketch(value)}" for name, value in values.items())
    fault = Fault(kind, f"{opening}: `{clause}` is false{seen and ' with '}{seen}.")
    fault.clause, fault.values = clause, values
    return fault


def _index(position: int) -> int:
    """Python would count a negative index from the end."""
    if position < 0:
        raise Fault("index", f"There is nothing at the index {_sketch(position)}.")
    return position
