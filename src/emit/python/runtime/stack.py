"""Room for deep recursion: a thread with a large stack, and Python's limit on recursion raised while one runs."""
import contextvars
import sys
import threading
from collections.abc import Callable
from typing import Any

from .faults import _T


class _Stacks:
    lock = threading.Lock()
    here = threading.local()
    running = 0
    usual_limit = 0
    # Enough for 100,000 Mortise calls that each pass through a lambda and a function of the library.
    size = 2**29
    BYTES_EACH_FRAME = 1024


def _start_thread(work: Callable[[], None]) -> threading.Thread:
    """With a large stack, and with the handlers of this one."""
    thread = threading.Thread(target=contextvars.copy_context().run, args=(work,), daemon=True)
    with _Stacks.lock:
        usual = threading.stack_size()
        try:
            while True:
                try:
                    threading.stack_size(_Stacks.size)
                    if _Stacks.running:
                        sys.setrecursionlimit(max(_Stacks.usual_limit, _Stacks.size // _Stacks.BYTES_EACH_FRAME))
                    thread.start()
                    return thread
                except (ValueError, RuntimeError):
                    if _Stacks.size <= 2**22:
                        raise
                    _Stacks.size //= 2
        finally:
            threading.stack_size(usual)


def _on_large_stack(work: Callable[[], _T]) -> _T:
    outcome: list[Any] = []

    def run() -> None:
        _Stacks.here.is_large = True
        try:
            outcome.extend([work(), None])
        except BaseException as error:
            outcome.extend([None, error])

    with _Stacks.lock:
        if not _Stacks.running:
            _Stacks.usual_limit = sys.getrecursionlimit()
        _Stacks.running += 1
    try:
        _start_thread(run).join()
    finally:
        with _Stacks.lock:
            _Stacks.running -= 1
            # After an interrupt the thread is still running, and needs its room.
            if not _Stacks.running and outcome:
                sys.setrecursionlimit(_Stacks.usual_limit)
    if outcome[1] is not None:
        raise outcome.pop()
    return outcome[0]  # type: ignore[no-any-return]
