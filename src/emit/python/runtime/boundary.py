"""Where Python code calls in. Arguments are checked, and they and results are copied, so nothing is shared."""
import datetime
import sys
from collections import deque
from collections.abc import Callable, Mapping
from typing import Any

from .errors import MortiseError
from .faults import _T, Fault, _sketch
from .keys import _key, _MapKey
from .numbers import _int_to_float
from .optionals import Some, _inside, _some
from .order import Heap, _map_entries
from .show import _fields_of, _type_of
from .stack import _on_large_stack, _Stacks
from .strings import _is_unicode
from .types import _ANY, _FLOAT, _INT, _classes, _Type

# The default of a parameter whose real default has to be computed.
_ABSENT: Any = object()


def _given(value: Any, default: Callable[[], Any]) -> Any:
    return default() if value is _ABSENT else value


class _Foreign(BaseException):
    """Carries an exception of the caller's own code through the program."""


def _refusal(path: Any, expected: str, value: Any) -> TypeError:
    """A path is a name, or another path with a format and what goes in it: text is made only if it is needed."""
    steps = ""
    while isinstance(path, tuple):
        path, form, part = path
        steps = form.format(part if form[0] == "." else _sketch(part)) + steps
    found = "nothing" if value is _ABSENT else f"{type(value).__name__} {_sketch(value)}"
    return TypeError(f"{path}{steps}: expected {expected}, found {found}")


def _collection(kind: str, items: list[Any]) -> Any:
    if kind == "Set":
        return set(map(_key, items))
    return items if kind == "List" else Heap(items) if kind == "Heap" else deque(items)


def _admit_scalar(value: Any, kind: str, path: Any) -> Any:
    if kind == "DateTime" and isinstance(value, datetime.datetime) and value.utcoffset() is not None:
        value, kind = value - datetime.datetime(1970, 1, 1, tzinfo=datetime.timezone.utc), "Duration"
    if kind == "Duration" and isinstance(value, datetime.timedelta):
        return value // datetime.timedelta(milliseconds=1)
    if isinstance(value, bool):
        if kind == "Bool":
            return value
    elif isinstance(value, int) and kind in ("Int", "Float", "Duration", "DateTime"):
        return _int_to_float(value) if kind == "Float" else int(value)
    elif isinstance(value, float) and kind == "Float":
        return float(value)
    elif isinstance(value, str) and kind == "String" and _is_unicode(value):
        return str.__str__(value)
    elif value is None and kind == "Unit":
        return None
    expected = {
        "Int": "an int",
        "Float": "a float",
        "Bool": "a bool",
        "String": "a str without surrogates" if isinstance(value, str) else "a str",
        "Unit": "None",
        "Duration": "a timedelta, or an int of milliseconds",
        "DateTime": "a datetime with a time zone, or an int of milliseconds",
    }
    raise _refusal(path, expected[kind], value)


def _admit_data(value: Any, described: _Type, path: Any) -> Any:
    classes = _classes(described)
    cls = next((each for each in classes if isinstance(value, each)), classes[0])
    shape = cls._shape
    types = shape.fields(*described.args)
    if shape.kind == "record" and isinstance(value, Mapping):
        given = [value.get(name, _ABSENT) for name in types]
    elif shape.kind == "record" or isinstance(value, cls):
        given = [getattr(value, name, _ABSENT) for name in shape.attributes]
    else:
        raise _refusal(path, " or ".join([each.__name__ for each in classes]), value)
    fields = zip(shape.attributes, given, types.values())
    data = cls(*[_admit(part, own, (path, ".{}", name)) for name, part, own in fields])
    return shape.check(data, described.args) if shape.check else data


def _admit(value: Any, described: _Type, path: Any) -> Any:
    """A copy of a value from outside, in the program's own form. Raises TypeError if it isn't of the type."""
    if described is _INT and type(value) is int:
        return value
    if described is _ANY:
        described = _type_of(value)
        if described is _ANY and value is _ABSENT:
            raise _refusal(path, "a value", value)
        if described is _ANY:
            return value
    kind, args = described.kind, described.args
    if kind == "optional":
        return None if value is None else _some(_admit(_inside(value), args[0], path))
    if kind == "class":
        return _admit_data(value, described, path)
    if kind == "function":
        if not callable(value):
            raise _refusal(path, "a function", value)
        return _admit_function(value, args, path)
    if kind == "tuple":
        if not isinstance(value, (tuple, list)) or len(value) != len(args):
            raise _refusal(path, f"a tuple of {len(args)}", value)
        return tuple([_admit(item, own, (path, "[{}]", at)) for at, (item, own) in enumerate(zip(value, args))])
    if kind == "Map":
        if not isinstance(value, Mapping):
            raise _refusal(path, "a dict", value)
        return {
            _key(_admit(key, args[0], (path, " (its key {})", key))): _admit(item, args[1], (path, "[{}]", key))
            for key, item in value.items()
        }
    if kind not in ("List", "Set", "Heap", "Deque"):
        return _admit_scalar(value, kind, path)
    if _type_of(value).kind not in (kind, "List", "tuple") and not isinstance(value, range):
        raise _refusal(path, "a Heap" if kind == "Heap" else f"a {kind.lower()}", value)
    return _collection(kind, [_admit(item, args[0], (path, "[{}]", at)) for at, item in enumerate(value)])


def _admit_function(function: Callable[..., Any], types: tuple[_Type, ...], path: Any) -> Callable[..., Any]:
    def call(*args: Any) -> Any:
        given = [_export(arg, own) for arg, own in zip(args, types)]
        try:
            result = function(*given)
        except MortiseError as error:
            raise _admit(error, _ANY, path) from None
        except Exception as error:
            raise _Foreign(error) from None
        return None if types[-1].kind == "Unit" else _admit(result, types[-1], (path, "(...)", None))

    return call


def _export(value: Any, described: _Type, is_key: bool = False) -> Any:
    """A copy for the caller, with maps in ascending order. In a key, a list is a tuple and a set a frozenset."""
    described = _type_of(value) if described is _ANY else described
    kind, args = described.kind, described.args
    if not args and kind != "class":
        return _key(value + 0.0) if described is _FLOAT else value
    if kind == "optional":
        return value if value is None or type(value) is Some else _export(value, args[0], is_key)
    if kind == "class":
        return type(value)(*[_export(part, own) for _, part, own in _fields_of(value, described)])
    if kind == "function":
        return lambda *given: _call_exported(value, described, given)
    if kind == "tuple":
        return tuple([_export(item, own, is_key) for item, own in zip(value, args)])
    if kind == "Map":
        table = {_export(key, args[0], True): _export(item, args[1]) for key, item in _map_entries(value)}
        return _MapKey(table) if is_key else table
    if kind == "Set":
        return (frozenset if is_key else set)([_export(item, args[0], True) for item in value])
    items = [_export(item, args[0], is_key) for item in value]
    return tuple(items) if is_key and kind != "Heap" else _collection(kind, items)


def _call_exported(function: Callable[..., Any], described: _Type, args: tuple[Any, ...]) -> Any:
    types = described.args
    if len(args) != len(types) - 1:
        raise TypeError(f"the function takes {len(types) - 1} arguments, but {len(args)} were given")
    named = {f"argument {at + 1}": pair for at, pair in enumerate(zip(args, types))}
    return _enter(function, named, types[-1], stack="large" if described.acts else "")


def _enter(
    function: Callable[..., _T], args: dict[str, tuple[Any, _Type]], result: _Type, generics: int = 0, stack: str = ""
) -> _T:
    """Calls into the program. A function that can't be run twice names its `stack`: the caller's "own", or "large"."""

    def run() -> _T:
        admitted = [_admit(value, own, name) for name, (value, own) in args.items()]
        exported: _T = _export(function(*admitted, *[_ANY] * generics), result)
        return exported

    try:
        if stack == "own" or hasattr(_Stacks.here, "is_large"):
            return run()
        # Most calls fit on the caller's stack, and one that does nothing but compute can start again if it doesn't.
        if not stack and not _Stacks.running and sys.getrecursionlimit() <= 5000:
            try:
                return run()
            except RecursionError:
                pass
        return _on_large_stack(run)
    except MortiseError as error:
        raise _export(error, _ANY).with_traceback(error.__traceback__) from error.__cause__
    except _Foreign as carrier:
        failure = carrier.args[0]
    except KeyError as error:
        raise Fault("index", f"The key {_sketch(error.args[0])} isn't in the map.") from error
    except IndexError as error:
        raise Fault("index", "An index is beyond the end of its list or string.") from error
    except ZeroDivisionError as error:
        raise Fault("division", "Division by zero.") from error
    except RecursionError:
        raise Fault("depth", "The calls nest too deeply.") from None
    except (MemoryError, OverflowError) as error:
        raise Fault("memory", "A value is too large.") from error
    raise failure
