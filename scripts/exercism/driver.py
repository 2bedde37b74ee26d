"""Imports a built module as an application would, makes the calls on standard input, and prints each outcome as JSON."""
import dataclasses
import importlib
import json
import sys
import typing

folder, name = sys.argv[1:]
sys.path.insert(0, folder)
module = importlib.import_module(name)


def argument(value, hint):
    """From Mortise's JSON to the Python type that the module declares."""
    origin, inner = typing.get_origin(hint), typing.get_args(hint)
    if origin is list:
        return [argument(item, inner[0]) for item in value]
    if origin is dict:
        pairs = value.items() if isinstance(value, dict) else value
        return {argument(key, inner[0]): argument(item, inner[1]) for key, item in pairs}
    if dataclasses.is_dataclass(hint):
        return call(hint, value)
    return int(value) if hint is int and isinstance(value, str) else value


def call(function, args):
    hints = typing.get_type_hints(function)
    return function(**{name: argument(value, hints[name]) for name, value in args.items()})


def outcome(case):
    try:
        return {"value": call(getattr(module, case["function"]), case["args"])}
    except Exception as error:
        if isinstance(error, getattr(module, "MortiseError", ())):
            return {"error": error.message}
        return {"failed": repr(error)}


json.dump([outcome(case) for case in json.load(sys.stdin.buffer)], sys.stdout)
