"""A pattern as a tree of tuples. The syntax is Mortise's, which refuses what engines read in different ways."""
import re
import string
from typing import Any

# Pairs of the first and last code point of a run.
_Ranges = list[tuple[int, int]]


def _complement(ranges: _Ranges) -> _Ranges:
    gaps, start = [], 0
    for low, high in sorted(ranges):
        if low > start:
            gaps.append((start, low - 1))
        start = max(start, high + 1)
    return gaps if start > 0x10FFFF else [*gaps, (start, 0x10FFFF)]


class _PatternParser:
    """Raises ValueError for what is no pattern."""

    CLASSES = {"d": [(48, 57)], "w": [(48, 57), (65, 90), (95, 95), (97, 122)], "s": [(9, 13), (32, 32)]}

    def __init__(self, pattern: str) -> None:
        flags = re.match(r"\(\?[ims]+\)", pattern)
        self.pattern, self.flags = pattern, flags[0] if flags else ""
        self.at, self.depth, self.groups = len(self.flags), 0, 0

    def require(self, holds: object) -> None:
        if not holds:
            raise ValueError("not a pattern")

    def peek(self, ahead: int = 0) -> str:
        return self.pattern[self.at + ahead : self.at + ahead + 1]

    def take(self, char: str) -> bool:
        is_there = self.peek() == char
        self.at += is_there
        return is_there

    def char(self) -> str:
        self.require(self.peek())
        self.at += 1
        return self.pattern[self.at - 1]

    def whole(self) -> Any:
        node = self.choice()
        self.require(not self.peek())
        return node

    def choice(self) -> Any:
        options: list[Any] = []
        while not options or self.take("|"):
            parts = []
            while self.peek() not in ("", "|", ")"):
                inner = self.atom()
                counts = None if inner[0] == "anchor" else self.counts()
                parts.append(("repeat", inner, *counts, self.take("?")) if counts else inner)
            options.append(("sequence", parts))
        return "choice", options

    def counts(self) -> tuple[int, int | None] | None:
        for sign, counts in ("*", (0, None)), ("+", (1, None)), ("?", (0, 1)):
            if self.take(sign):
                return counts
        if not self.take("{"):
            return None
        read: Any = re.match(r"([0-9]+)(,?)([0-9]*)\}", self.pattern[self.at : self.at + 24])
        self.require(read)
        self.at += read.end()
        least = int(read[1])
        most = least if not read[2] else int(read[3]) if read[3] else None
        self.require(least <= (least if most is None else most) <= 1000)
        return least, most

    def atom(self) -> Any:
        char = self.char()
        if char == "(":
            return self.group()
        if char == "[":
            return self.bracket()
        if char in "^$":
            return "anchor", char + ("m" if "m" in self.flags else "")
        if char == ".":
            return "set", _complement([] if "s" in self.flags else [(10, 10)])
        self.require(char not in "*+?{")
        if char == "\\" and self.peek() in ("b", "B"):
            return "anchor", self.char()
        return "set", self.cased(self.escaped() if char == "\\" else [(ord(char), ord(char))])

    def cased(self, ranges: _Ranges) -> _Ranges:
        if "i" not in self.flags:
            return ranges
        shifts = (65, 32), (97, -32)
        others = [(max(low, first) + by, min(high, first + 25) + by) for first, by in shifts for low, high in ranges]
        return ranges + [(low, high) for low, high in others if low <= high]

    def group(self) -> Any:
        captures = not self.take("?")
        self.depth += 1
        self.require((captures or self.take(":")) and self.depth <= 100)
        self.groups += captures
        index = self.groups
        inner = self.choice()
        self.require(self.take(")"))
        self.depth -= 1
        return ("group", index, inner) if captures else inner

    def escaped(self) -> _Ranges:
        char = self.char()
        if char in "dwsDWS":
            return self.CLASSES[char] if char.islower() else _complement(self.CLASSES[char.lower()])
        self.require(char in "nrt " + string.punctuation)
        point = ord({"n": "\n", "r": "\r", "t": "\t"}.get(char, char))
        return [(point, point)]

    def member(self) -> _Ranges:
        char = self.char()
        self.require(char + self.peek() != "[:")
        return self.escaped() if char == "\\" else [(ord(char), ord(char))]

    def bracket(self) -> Any:
        is_negated = self.take("^")
        self.require(self.peek() != "]")
        ranges: _Ranges = []
        while not self.take("]"):
            first = self.member()
            if first == [(first[0][0],) * 2] and self.peek(1) != "]" and self.take("-"):
                last = self.member()
                self.require(last == [(last[0][0],) * 2] and first[0] <= last[0])
                first = [(first[0][0], last[0][0])]
            ranges += first
        return "set", _complement(self.cased(ranges)) if is_negated else self.cased(ranges)
