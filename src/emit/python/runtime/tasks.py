"""Tasks take turns: one runs from its `spawn` until it ends or has to wait, and only then does another go on.

Each has a thread, but only one thread of a run is ever awake. So waits overlap, and nothing else does. An error ends
its task and cancels the others of the scope. It is thrown by the task's `await`, or by the scope if there is none.
"""
import contextvars
import heapq
import itertools
import queue
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

from .errors import MortiseError
from .faults import _T
from .handlers import _Leaving
from .stack import _start_thread

_current_task: contextvars.ContextVar[Any] = contextvars.ContextVar("task", default=None)


class _Turns:
    """Who goes on next. A wake-up names a task and one of its waits, so a late one does nothing."""

    def __init__(self) -> None:
        self.woken: queue.SimpleQueue[tuple[Any, int]] = queue.SimpleQueue()
        self.timers: list[tuple[float, int, Any]] = []
        self.tickets = itertools.count(1)
        self.waiting: dict[Any, None] = {}
        # A fault in any task ends them all.
        self.fault: BaseException | None = None

    def wake(self, task: Any) -> None:
        self.woken.put((task, task.ticket))

    def following(self) -> Any:
        while True:
            delay = self.timers[0][0] - time.monotonic() if self.timers else 3600
            try:
                task, ticket = self.woken.get(timeout=min(max(delay, 0), 3600))
            except queue.Empty:
                if delay > 0:
                    continue
                _, ticket, task = heapq.heappop(self.timers)
            if task in self.waiting and task.ticket == ticket:
                del self.waiting[task]
                return task


class _Task:
    def __init__(self, turns: _Turns, scope: Any = None) -> None:
        self.turns, self.scope = turns, scope
        self.turn = threading.Semaphore(0)
        # The task that spawned it, until it first has to wait.
        self.spawner: _Task | None = None
        self.ticket = next(turns.tickets)
        self.watchers: list[_Task] = []
        self.is_done = False
        self.value: Any = None
        self.error: BaseException | None = None

    def hand_over(self) -> None:
        following, self.spawner = self.spawner or self.turns.following(), None
        following.turn.release()

    def pause(self) -> None:
        """Until it is woken."""
        self.turns.waiting[self] = None
        self.hand_over()
        self.turn.acquire()
        self.ticket = next(self.turns.tickets)

    def reason_to_stop(self) -> BaseException | None:
        scope = self.scope
        while scope is not None and scope.reason is None:
            scope = scope.owner.scope
        return self.turns.fault or (scope and scope.reason)

    def wait(self) -> None:
        """As `pause`, but a cancelled task runs no more code."""
        if self.reason_to_stop():
            self.turns.wake(self)
        self.pause()
        if reason := self.reason_to_stop():
            raise reason

    def run(self, work: Callable[[], Any]) -> None:
        try:
            self.value = work()
        except (MortiseError, _Leaving) as error:
            self.error = error
            if not (isinstance(error, _Leaving) and error is self.reason_to_stop()):
                self.scope.unreported.append(self)
                self.scope.cancel(error)
        except BaseException as error:
            self.error = self.turns.fault = self.turns.fault or error
            for task in self.turns.waiting:
                self.turns.wake(task)
        self.is_done = True
        for task in self.watchers:
            self.turns.wake(task)

    def result(self) -> Any:
        awaiting = _current_task.get()
        while not self.is_done:
            self.watchers.append(awaiting)
            awaiting.wait()
        if self.error is None:
            return self.value
        if self in self.scope.unreported:
            self.scope.unreported.remove(self)
        raise self.error


class _Scope:
    def __enter__(self) -> "_Scope":
        self.outer = _current_task.get()
        self.owner: _Task = self.outer or _Task(_Turns())
        _current_task.set(self.owner)
        self.tasks: list[_Task] = []
        # The tasks whose error no `await` has thrown yet.
        self.unreported: list[_Task] = []
        self.reason: _Leaving | None = None
        return self

    def cancel(self, error: BaseException) -> None:
        """Awaiting a cancelled task can't give a value, so it leaves the scope with the error that cancelled it."""
        if self.reason is None:
            self.reason = _Leaving(self, error)
            for task in self.owner.turns.waiting:
                if task.reason_to_stop():
                    task.turns.wake(task)

    def compute(self, work: Callable[[], Any]) -> _Task:
        """Work that can't wait needs no thread."""
        task = _Task(self.owner.turns, self)
        task.run(work)
        if task.turns.fault:
            raise task.turns.fault
        return task

    def spawn(self, work: Callable[[], Any]) -> _Task:
        task = _Task(self.owner.turns, self)
        spawner = task.spawner = _current_task.get()

        def live() -> None:
            _current_task.set(task)
            task.run(work)
            task.hand_over()

        _start_thread(live)
        self.tasks.append(task)
        spawner.turn.acquire()
        if task.turns.fault:
            raise task.turns.fault
        return task

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        if error is not None:
            self.cancel(error)
        stopped = None
        for task in self.tasks:
            while not task.is_done:
                task.watchers.append(self.owner)
                self.owner.pause()
                stopped = self.owner.reason_to_stop()
        _current_task.set(self.outer)
        if isinstance(error, _Leaving) and error.target is self:
            raise error.error from None
        failure = stopped or (self.unreported[0].error if self.unreported else None)
        if error is None and failure is not None:
            raise failure


def _clock_sleep(duration: int) -> None:
    if duration <= 0:
        return
    if sys.stdout:
        sys.stdout.flush()
    task = _current_task.get()
    # Longer than this is forever, and too much for the system's timers.
    seconds = min(duration, 10**12) / 1000
    if task is None:
        time.sleep(seconds)
    else:
        heapq.heappush(task.turns.timers, (time.monotonic() + seconds, task.ticket, task))
        task.wait()


def _blocking(work: Callable[[], _T]) -> _T:
    """Lets the other tasks go on meanwhile."""
    task = _current_task.get()
    if task is None:
        return work()
    outcome: list[_T] = []
    ticket = task.ticket

    def run() -> None:
        outcome.append(work())
        task.turns.woken.put((task, ticket))

    threading.Thread(target=run, daemon=True).start()
    task.wait()
    return outcome[0]
