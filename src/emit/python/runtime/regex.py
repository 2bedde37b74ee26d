"""Matching by backtracking that never tries a state twice at one place, so its time is linear in the text.

Python's `re` can take exponential time, and treats empty repeats differently. This follows src/runtime/regex/.
"""
import functools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from .regex_syntax import _PatternParser


@dataclass(slots=True, eq=False)
class _State:
    kind: str
    then: Any = None
    # A set's ranges, a fork's second choice, an anchor, or the slot in which a "save" writes its position.
    detail: Any = None
    # Its number among the states that can be entered in more than one way.
    join: int = -1


class _Automaton:
    """Built from the end, so that each state is made knowing what follows it."""

    def __init__(self, pattern: str) -> None:
        parser = _PatternParser(pattern)
        self.size = self.joins = 0
        self.start = self.before(parser.whole(), _State("match"))
        self.groups = parser.groups

    def joined(self, state: _State) -> _State:
        if state.join < 0:
            state.join, self.joins = self.joins, self.joins + 1
        return state

    def before(self, node: Any, after: _State) -> _State:
        self.size += 1
        if self.size > 20_000:
            raise ValueError("the pattern is too large")
        kind, detail = node[:2]
        if kind == "sequence":
            for part in reversed(detail):
                after = self.before(part, after)
            return after
        if kind == "choice":
            *firsts, state = [self.before(part, self.joined(after) if len(detail) > 1 else after) for part in detail]
            for first in reversed(firsts):
                state = _State("fork", first, state)
            return state
        if kind == "group":
            return _State("save", self.before(node[2], _State("save", after, 2 * detail + 1)), 2 * detail)
        return self.repeat(after, *node[1:]) if kind == "repeat" else _State(kind, after, detail)

    def repeat(self, after: _State, inner: Any, least: int, most: int | None, is_lazy: bool) -> _State:
        first = after
        for _ in range(1 if most is None else most - least):
            fork = _State("fork")
            again = self.before(inner, self.joined(fork if most is None else first))
            fork.then, fork.detail = (after, again) if is_lazy else (again, after)
            first = fork
        for _ in range(least):
            first = self.before(inner, first)
        return first


@functools.lru_cache(64)
def _automaton(pattern: str) -> Any:
    try:
        return _Automaton(pattern)
    except ValueError:
        return None


def _is_at(anchor: str, text: str, at: int) -> bool:
    before, after = text[max(at - 1, 0) : at], text[at : at + 1]
    if anchor in ("b", "B"):
        words = [char.isascii() and (char.isalnum() or char == "_") for char in (before, after)]
        return (words[0] != words[1]) == (anchor == "b")
    beside = before if anchor[0] == "^" else after
    return beside == "" or (beside == "\n" and anchor[-1] == "m")


def _match_end(state: Any, text: str, at: int, offsets: list[int], tried: list[int]) -> int:
    """Of the match that starts at `at`; -1 if there is none. `tried` has, for each place, a bit for each join."""
    # The choices left open, and among them the saves to undo.
    pending: list[tuple[_State, int]] = []
    while True:
        if state is None:
            if not pending:
                return -1
            choice, at = pending.pop()
            if choice.kind == "save":
                offsets[choice.detail] = at
            else:
                state = choice.detail
            continue
        if state.join >= 0:
            if tried[at] >> state.join & 1:
                state = None
                continue
            tried[at] |= 1 << state.join
        kind, detail, following = state.kind, state.detail, state.then
        if kind == "set":
            point = ord(text[at]) if at < len(text) else -1
            at += 1
            for low, high in detail:
                if low <= point <= high:
                    break
            else:
                following = None
        elif kind == "fork":
            pending.append((state, at))
        elif kind == "save":
            pending.append((state, offsets[detail]))
            offsets[detail] = at
        elif kind == "match":
            return at
        elif not _is_at(detail, text, at):
            following = None
        state = following


def _matches(pattern: str, text: str) -> Iterator[tuple[int, int, list[str]]]:
    """Each match's start and end, and the text of it and of its groups."""
    automaton = _automaton(pattern)
    tried = [0] * (len(text) + 1)
    start = 0
    while start <= len(text):
        offsets = [-1] * (2 * automaton.groups + 2)
        end = _match_end(automaton.start, text, start, offsets, tried)
        if end >= 0:
            offsets[:2] = start, end
            # Only the states tried at the end of the match may not have failed.
            tried[end] = 0
            yield start, end, [text[low:high] if low >= 0 else "" for low, high in zip(offsets[::2], offsets[1::2])]
        start = max(end, start + 1)


def _regex_is_valid(pattern: str) -> bool:
    return _automaton(pattern) is not None


def _regex_groups(pattern: str, text: str) -> list[str] | None:
    return next((groups for _, _, groups in _matches(pattern, text)), None)


def _regex_test(pattern: str, text: str) -> bool:
    return _regex_groups(pattern, text) is not None


def _regex_find(pattern: str, text: str) -> str | None:
    groups = _regex_groups(pattern, text)
    return groups[0] if groups else None


def _regex_find_all(pattern: str, text: str) -> list[str]:
    return [groups[0] for _, _, groups in _matches(pattern, text)]


def _regex_replace(pattern: str, text: str, replacement: str) -> str:
    parts = re.split(r"(\$[0-9$])", replacement)
    pieces, done = [], 0
    for start, end, groups in _matches(pattern, text):
        meanings = {f"${index}": group for index, group in enumerate(groups[:10])} | {"$$": "$"}
        pieces += [text[done:start], *[meanings.get(part, part) for part in parts]]
        done = end
    return "".join(pieces) + text[done:]


def _regex_split(pattern: str, text: str) -> list[str]:
    pieces, done = [], 0
    for start, end, _ in _matches(pattern, text):
        if start < end:
            pieces.append(text[done:start])
            done = end
    return [*pieces, text[done:]]
