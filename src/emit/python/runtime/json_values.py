"""Values as JSON, and back. An error names the path to what is wrong."""
import dataclasses
import json
import math
import re
from typing import Any

from .boundary import _admit, _collection
from .errors import ParseError
from .faults import Fault
from .instants import _parse_instant
from .json_text import _JsonNumber, _parse_json
from .keys import _key
from .numbers import _digits, _float_text, _from_digits
from .optionals import _inside, _some
from .order import _list_sort, _map_entries
from .show import _fields_of, _scalar_text, _type_of, _write_literal
from .strings import _brief, _is_unicode
from .types import _ANY, _FLOAT, _INT, _STRING, _classes, _list_of, _tuple_of, _Type


def _json_string(text: str) -> str:
    written = json.dumps(text, ensure_ascii=False)
    return written if _is_unicode(text) else written.encode("utf-8", "backslashreplace").decode()


def _json_encode(value: Any, described: _Type) -> str:
    described = _type_of(value) if described is _ANY else described
    kind, args = described.kind, described.args
    if kind == "Unit" or value is None:
        return "null"
    if kind == "optional":
        inner = _json_encode(_inside(value), args[0])
        return '{"some":' + inner + "}" if args[0].kind == "optional" else inner
    if kind in ("List", "Set", "Heap", "Deque", "tuple"):
        items = zip(_list_sort(value) if kind == "Set" else value, args if kind == "tuple" else args[:1] * len(value))
        return "[" + ",".join([_json_encode(item, item_type) for item, item_type in items]) + "]"
    if kind == "Map" and args[0] is not _STRING and not (args[0] is _ANY and all(type(key) is str for key in value)):
        return _json_encode(_map_entries(value), _list_of(_tuple_of(*args)))
    if kind == "Map" or kind == "class" and value._shape.kind != "variant":
        members = _fields_of(value, described) if kind == "class" else [(*at, args[1]) for at in _map_entries(value)]
        return "{" + ",".join([_json_string(name) + ":" + _json_encode(part, own) for name, part, own in members]) + "}"
    if kind == "class":
        return _variant_json(value, _fields_of(value, described))
    if kind in ("Int", "Duration"):
        return str(value) if abs(value) < 2**53 else f'"{_digits(value)}"'
    if kind == "Float" and math.isfinite(value):
        return re.sub(r"e(?=\d)", "e+", _float_text(value).removesuffix(".0"))
    if kind == "Float":
        return f'"{json.dumps(value)}"'
    if kind == "Bool":
        return json.dumps(value)
    return _json_string(value if kind == "String" else _scalar_text(value, kind))


def _variant_json(value: Any, fields: list[tuple[str, Any, _Type]]) -> str:
    name = _json_string(value._shape.name)
    if not value._shape.is_document:
        parts = ",".join([_json_encode(part, own) for _, part, own in fields])
        return "{" + name + ":[" + parts + "]}" if fields else name
    # A JsonValue's number is written so that it is read the same.
    for _, part, own in fields:
        is_number = own is _INT or (own is _FLOAT and math.isfinite(part))
        return _scalar_text(part, own.kind) if is_number else _json_encode(part, own)
    return "null"


def _json_mismatch(path: str, expected: str, tree: Any) -> ParseError:
    if isinstance(tree, list):
        found = f"an array of {len(tree)}"
    elif isinstance(tree, dict):
        found = f"an object with the keys [{_brief(', '.join(tree))}]"
    elif type(tree) is str:
        found = _json_string(_brief(tree))
    else:
        found = _brief(tree) if type(tree) is _JsonNumber else json.dumps(tree)
    return ParseError(f"{path}: expected {expected}, found {found}")


def _whole_number(tree: Any) -> int | None:
    """Exact, so `1.0` and `1e3` are whole and `1.0000000000000000001` isn't."""
    if type(tree) is not _JsonNumber:
        return _from_digits(tree) if type(tree) is str and re.fullmatch("-?[0-9]+", tree) else None
    digits, _, power = tree.lower().partition("e")
    whole, _, fraction = digits.lstrip("-").partition(".")
    exponent = _from_digits(power or "0")
    if exponent > 10_000:
        return None
    point = max(0, len(whole) + exponent)
    padded = (whole + fraction).ljust(point, "0")
    return None if padded[point:].strip("0") else _from_digits("0" + padded[:point]) * (-1 if digits[0] == "-" else 1)


def _scalar_from_json(tree: Any, kind: str, path: str) -> Any:
    value: Any = None
    if kind in ("Int", "Duration"):
        value, expected = _whole_number(tree), "an Int" if kind == "Int" else "a Duration in whole milliseconds"
    elif kind == "DateTime":
        value = _parse_instant(tree, False) if type(tree) is str else None
        expected = 'a DateTime such as "2030-01-31T12:00:00Z"'
    elif kind == "Float":
        is_float = type(tree) is _JsonNumber or tree in ("NaN", "Infinity", "-Infinity")
        value, expected = float(tree) if is_float else None, "a Float"
    elif kind == "Bool":
        value, expected = tree if type(tree) is bool else None, "true or false"
    elif kind == "String":
        value = tree if type(tree) is str and _is_unicode(tree) else None
        expected = "a String without a lone surrogate" if type(tree) is str else "a String"
    elif kind == "Unit":
        if tree is None:
            return None
        expected = "null"
    else:
        raise ParseError(f"{path}: a function or a task can't be written as JSON")
    if value is None:
        raise _json_mismatch(path, expected, tree)
    return value


def _tuple_from_json(tree: Any, types: Any, path: str) -> tuple[Any, ...]:
    if not isinstance(tree, list) or len(tree) != len(types):
        raise _json_mismatch(path, f"an array of {len(types)}", tree)
    return tuple([_from_json(item, own, f"{path}[{at}]") for at, (item, own) in enumerate(zip(tree, types))])


def _variant_from_json(tree: Any, described: _Type, path: str) -> Any:
    classes = {cls._shape.name: cls for cls in _classes(described)}
    if next(iter(classes.values()))._shape.is_document:
        number = "Float" if type(tree) is _JsonNumber and re.search("[.eE]", tree) else "Int"
        names = {_JsonNumber: number, str: "String", bool: "Bool", list: "Array", dict: "Object"}
        cls = classes[names.get(type(tree), "Null")]
        return cls(*[_from_json(tree, own, path) for own in cls._shape.fields().values()])
    name, parts = next(iter(tree.items())) if isinstance(tree, dict) and len(tree) == 1 else (tree, [])
    cls = classes.get(name) if type(name) is str else None
    if cls and (isinstance(tree, dict) or not cls._shape.attributes):
        return cls(*_tuple_from_json(parts, cls._shape.fields(*described.args).values(), f"{path}.{name}"))
    forms = ['{"%s": [...]}' % name if cls._shape.attributes else f'"{name}"' for name, cls in classes.items()]
    raise _json_mismatch(path, "one of " + ", ".join(forms), tree)


def _struct_from_json(tree: Any, described: _Type, path: str) -> Any:
    """Members that aren't fields are ignored. A field may be missing if it has a default or is optional."""
    cls = described.origin
    types = cls._shape.fields(*described.args)
    if not isinstance(tree, dict):
        raise _json_mismatch(path, f"an object with the keys [{', '.join(types)}]", tree)
    parts = []
    for (name, own), declared in zip(types.items(), dataclasses.fields(cls)):
        if name in tree:
            parts.append(_from_json(tree[name], own, f"{path}.{name}"))
        elif declared.default is not dataclasses.MISSING:
            parts.append(declared.default)
        elif declared.default_factory is not dataclasses.MISSING and not declared.metadata:
            parts.append(_admit(declared.default_factory(), own, path))
        elif own.kind == "optional":
            parts.append(None)
        else:
            raise _json_mismatch(path, f'the key "{name}"', tree)
    value = cls(*parts)
    try:
        return cls._shape.check(value, described.args) if cls._shape.check else value
    except Fault as fault:
        if fault.kind != "invariant":
            raise
        out: list[str] = []
        for name in [name for name in fault.values if name in types]:
            out.append(f"{', ' if out else ''}{name} = ")
            _write_literal(out, fault.values[name], types[name])
        seen = "".join(out) or "the condition is false"
        raise ParseError(f"{path}: breaks {cls._shape.name}'s invariant `{fault.clause}` ({seen})") from None


def _from_json(tree: Any, described: _Type, path: str) -> Any:
    kind, args = described.kind, described.args
    if kind == "optional":
        if tree is None or args[0].kind != "optional":
            return None if tree is None else _from_json(tree, args[0], path)
        if not isinstance(tree, dict) or list(tree) != ["some"]:
            raise _json_mismatch(path, 'null or {"some": ...}', tree)
        return _some(_from_json(tree["some"], args[0], f"{path}.some"))
    if kind == "tuple":
        return _tuple_from_json(tree, args, path)
    if kind == "class":
        is_enum = _classes(described)[0]._shape.kind == "variant"
        return (_variant_from_json if is_enum else _struct_from_json)(tree, described, path)
    if kind == "Map" and args[0] is _STRING:
        if not isinstance(tree, dict):
            raise _json_mismatch(path, "an object", tree)
        return {
            _from_json(key, _STRING, path): _from_json(member, args[1], f"{path}[{_json_string(_brief(key))}]")
            for key, member in tree.items()
        }
    if kind not in ("List", "Set", "Heap", "Deque", "Map"):
        return _scalar_from_json(tree, kind, path)
    if not isinstance(tree, list):
        raise _json_mismatch(path, "an array of [key, value] pairs" if kind == "Map" else "an array", tree)
    own = _tuple_of(*args) if kind == "Map" else args[0]
    items = [_from_json(item, own, f"{path}[{at}]") for at, item in enumerate(tree)]
    if kind == "Map":
        return {_key(key): value for key, value in items}
    return _collection(kind, items)


def _json_decode(text: str, described: _Type) -> Any:
    return _from_json(_parse_json(text), described, "$")
