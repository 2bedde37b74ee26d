"""Values as their literals."""
import re
from collections import deque
from typing import Any

from .instants import _instant_text
from .numbers import _digits, _float_text
from .optionals import Some, _inside
from .order import Heap, _Data, _list_sort, _map_entries
from .types import _ANY, _BOOL, _FLOAT, _INT, _STRING, _Type
from .windows import _Window


def _type_of(value: Any) -> _Type:
    """As much of its type as a value shows."""
    if value is None or type(value) is Some:
        return _Type("optional", (_ANY,))
    if isinstance(value, tuple):
        return _Type("tuple", (_ANY,) * len(value))
    if isinstance(value, _Data):
        return _Type("class", (_ANY,) * value._shape.fields.__code__.co_argcount, type(value))
    kinds: dict[str, Any] = dict(List=(list, _Window), Set=(set, frozenset), Map=dict, Deque=deque, Heap=Heap)
    for kind, classes in kinds.items():
        if isinstance(value, classes):
            return _Type(kind, (_ANY, _ANY))
    return {bool: _BOOL, int: _INT, float: _FLOAT, str: _STRING}.get(type(value), _ANY)


def _fields_of(value: Any, described: _Type) -> list[tuple[str, Any, _Type]]:
    types = value._shape.fields(*described.args)
    return [(name, part, types[name]) for name, part in zip(types, value._shape.parts(value))]


def _quote(text: str) -> str:
    named = {"\n": "\\n", "\r": "\\r", "\t": "\\t", '"': '\\"', "\\": "\\\\", "$": "\\$"}
    escape = r'["\\\x00-\x1f\x7f-\x9f]|\$(?=\{)'

    def escaped(found: re.Match[str]) -> str:
        return named.get(found[0]) or "\\u{%X}" % ord(found[0])

    return '"' + re.sub(escape, escaped, text) + '"'


def _duration_text(ms: int) -> str:
    for unit, size in ("day", 86_400_000), ("hour", 3_600_000), ("minute", 60_000), ("second", 1_000):
        if ms and ms % size == 0:
            return f"{_digits(ms // size)}.{unit}" + ("" if abs(ms) == size else "s")
    return f"{_digits(ms)}.ms"


def _write_literal(out: list[str], value: Any, described: _Type) -> None:
    described = _type_of(value) if described is _ANY else described
    kind, args = described.kind, described.args
    # Each part with what is written before it.
    parts: list[tuple[str, Any, _Type]] = []
    start = end = ""
    if kind == "optional":
        start, end = ("none", "") if value is None else ("some(", ")")
        parts = [] if value is None else [("", _inside(value), args[0])]
    elif kind in ("List", "Set", "Heap", "Deque"):
        start, end = "[", "]" if kind == "List" else f"].to_{kind.lower()}()"
        parts = [(", ", item, args[0]) for item in (_list_sort(value) if kind == "Set" else value)]
    elif kind == "Map":
        start, end = "{", "}"
        parts = [part for key, item in _map_entries(value) for part in ((", ", key, args[0]), (": ", item, args[1]))]
    elif kind == "tuple":
        start, end, parts = "(", ")", [(", ", *pair) for pair in zip(value, args)]
    elif kind == "class":
        shape, fields = value._shape, _fields_of(value, described)
        is_variant = shape.kind == "variant"
        parts = [(", " if is_variant else f", {name}: ", part, part_type) for name, part, part_type in fields]
        if shape.kind == "record" or fields:
            start, end = ("(", ")") if is_variant else (" { ", " }") if shape.name else ("{", "}")
        start = shape.name + start
    else:
        start = _scalar_text(value, kind)
    out.append(start)
    for position, (before, part, part_type) in enumerate(parts):
        out.append(before if position else before[2:])
        _write_literal(out, part, part_type)
    out.append(end)


def _scalar_text(value: Any, kind: str) -> str:
    writers: dict[str, Any] = {
        "Int": _digits,
        "Float": _float_text,
        "String": _quote,
        "Duration": _duration_text,
        "DateTime": _instant_text,
    }
    if kind in writers:
        return str(writers[kind](value))
    if kind in ("Bool", "Unit"):
        return "()" if kind == "Unit" else "true" if value else "false"
    return "<function>" if callable(value) else "<task>" if type(value).__name__ == "_Task" else repr(value)


def _any_to_string(value: Any, described: _Type) -> str:
    if type(value) is str and described.kind != "optional":
        return value
    out: list[str] = []
    _write_literal(out, value, described)
    return "".join(out)
