"""Loads the modules that python.ts sends, calls their cases, and reports each outcome as JSON."""
import contextlib
import io
import json
import linecache
import sys
import traceback
import types


def load(text, name):
    module = sys.modules[name] = types.ModuleType(name)
    linecache.cache[name] = (len(text), None, text.splitlines(True), name)
    exec(compile(text, name, "exec"), module.__dict__)
    return module


def outcome(case):
    with contextlib.redirect_stdout(io.StringIO()) as stdout:
        try:
            shown = case()[1:-1]
        except Exception as error:
            if hasattr(error, "_shape"):
                shown = f"throws {error}"
            elif type(error).__name__.endswith("Fault"):
                shown = f"fault {error.kind}"
            else:
                shown = "crash " + traceback.format_exc(-3)
    return {"shown": shown, "stdout": stdout.getvalue()}


def outcomes(batch, name):
    try:
        module = load(batch["text"], name)
    except Exception:
        return [{"shown": "crash " + traceback.format_exc(-2), "stdout": ""}] * batch["cases"]
    cases = [getattr(module, f"case_{number}") for number in range(batch["cases"])]
    found = [outcome(case) for case in cases]
    if not batch.get("twice"):
        return found
    module._SHORT = 0
    again = [outcome(case) for case in cases]
    return [a if a == b else {"shown": f"{a}, and the second time {b}", "stdout": ""} for a, b in zip(found, again)]


json.dump([outcomes(batch, f"batch{number}") for number, batch in enumerate(json.load(sys.stdin.buffer))], sys.stdout)
