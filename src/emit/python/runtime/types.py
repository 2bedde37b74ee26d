"""Descriptors of types, for printing, for JSON and for checking what comes from outside."""
from dataclasses import dataclass
from typing import Any, Union, get_args, get_origin

# Milliseconds.
Duration = int

# Milliseconds since the start of 1970, UTC.
DateTime = int


@dataclass(slots=True, eq=False)
class _Type:
    kind: str
    args: tuple["_Type", ...] = ()
    # A class, or an enum's union of them.
    origin: Any = None
    # Of a function that has effects.
    acts: bool = False


_INT: _Type = _Type("Int")
_FLOAT: _Type = _Type("Float")
_BOOL: _Type = _Type("Bool")
_UNIT: _Type = _Type("Unit")
_STRING: _Type = _Type("String")
_DURATION: _Type = _Type("Duration")
_DATETIME: _Type = _Type("DateTime")

# Where only the value can tell.
_ANY: _Type = _Type("any")


def _list_of(item: _Type) -> _Type:
    return _Type("List", (item,))


def _set_of(item: _Type) -> _Type:
    return _Type("Set", (item,))


def _heap_of(item: _Type) -> _Type:
    return _Type("Heap", (item,))


def _deque_of(item: _Type) -> _Type:
    return _Type("Deque", (item,))


def _map_of(key: _Type, value: _Type) -> _Type:
    return _Type("Map", (key, value))


def _optional_of(inner: _Type) -> _Type:
    return _Type("optional", (inner,))


def _tuple_of(*items: _Type) -> _Type:
    return _Type("tuple", items)


def _function_of(params: list[_Type], result: _Type, acts: bool = False) -> _Type:
    return _Type("function", (*params, result), acts=acts)


def _class_of(origin: Any, *args: _Type) -> _Type:
    return _Type("class", args, origin)


def _classes(described: _Type) -> list[Any]:
    origin = described.origin
    members = get_args(origin) if get_origin(origin) is Union else [origin]
    return [get_origin(member) or member for member in members]
