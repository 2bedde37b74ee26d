"""Running a module as a script."""
import os
import sys
from collections.abc import Callable
from typing import Any

from .errors import MortiseError
from .faults import Fault
from .show import _any_to_string
from .stack import _on_large_stack
from .types import _INT, _UNIT, _Type


def _run_script(main: Callable[[], Any], result: _Type) -> None:
    """An Int from `main` is the exit code, and any other value is printed."""
    streams: list[Any] = [sys.stdin, sys.stdout, sys.stderr]
    for stream in streams:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8-sig" if stream is sys.stdin else "utf-8", errors="replace", newline="\n")
    try:
        try:
            value = _on_large_stack(main)
            if result is not _INT and result is not _UNIT:
                print(_any_to_string(value, result))
        finally:
            sys.stdout.flush()
    except MortiseError as error:
        sys.exit(f"error: main threw {error}")
    except Fault as fault:
        sys.exit(f"error[run/{fault.kind}]: {fault}")
    except BrokenPipeError:
        # Whoever was reading has stopped, and Python would complain again as it ends.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return
    if result is _INT:
        sys.exit(value if 0 <= value <= 255 else 255)
