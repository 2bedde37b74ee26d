"""JSON text as a tree that keeps each number's digits. Errors are worded as on the other back ends."""
import json
import re
from typing import Any

from .errors import ParseError
from .strings import _line_at


class _JsonNumber(str):
    pass


class _JsonScanner:
    SPACE = re.compile("[ \n\r\t]*")
    SCALAR = re.compile(r"(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)(?![\w.])", re.ASCII)
    STRING = re.compile(r'"(?:[^"\\\x00-\x1f]+|\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4}))*')
    DEEPEST = 512

    def __init__(self, text: str) -> None:
        self.text, self.at = text, 0

    def found(self, pattern: re.Pattern[str]) -> str:
        read = pattern.match(self.text, self.at)
        return read[0] if read else ""

    def peek(self) -> str:
        self.at += len(self.found(self.SPACE))
        return self.text[self.at : self.at + 1]

    def take(self, char: str) -> bool:
        is_there = self.peek() == char
        self.at += is_there
        return is_there

    def failure(self, problem: str) -> ParseError:
        line, column = _line_at(self.text, self.at)
        return ParseError(f"not valid JSON at line {line}, column {column}: {problem}")

    def expected(self, what: str) -> ParseError:
        char = self.peek()
        if not char:
            return self.failure(f"expected {what}, found the end of the text")
        word = self.found(re.compile(r"[\w.+-]{1,20}", re.ASCII)) or char
        if self.text.startswith("```", self.at):
            return self.failure("remove the Markdown code fence around it")
        shown = f"`{word}`" if "!" <= char <= "~" else f"U+{ord(char):04X}"
        if char in "'\u2018\u2019\u201c\u201d":
            shown += ' (strings take plain double quotes, ")'
        return self.failure(f"expected {what}, found {shown}" + (" (JSON has no comments)" if char in "/#" else ""))

    def string(self) -> str:
        opened = self.found(self.STRING)
        stop = self.text[self.at + len(opened) : self.at + len(opened) + 1]
        if not stop:
            raise self.failure("a string is never closed")
        self.at += len(opened)
        if stop == "\\":
            raise self.failure("a backslash starts no escape; write `\\\\` for one")
        if stop != '"':
            raise self.failure("a line end, tab or other control character in a string must be escaped")
        self.at += 1
        return str(json.loads(opened + '"')) if "\\" in opened else opened[1:]

    def key(self) -> str:
        if self.peek() != '"':
            raise self.expected("a key in double quotes")
        key = self.string()
        if not self.take(":"):
            raise self.expected("`:`")
        return key

    def value(self, depth: int) -> Any:
        opener = self.peek()
        if opener == '"':
            return self.string()
        if opener not in ("[", "{"):
            token = self.found(self.SCALAR)
            if not token:
                raise self.expected("a value")
            self.at += len(token)
            return json.loads(token) if token[0] in "tfn" else _JsonNumber(token)
        if depth >= self.DEEPEST:
            raise self.failure(f"it is nested more than {self.DEEPEST} deep")
        self.at += 1
        closer = "]" if opener == "[" else "}"
        items: list[Any] = []
        while not self.take(closer):
            if items and not self.take(","):
                raise self.expected(f"`,` or `{closer}`")
            if self.peek() == closer:
                raise self.failure(f"a comma can't stand before `{closer}`")
            items.append(self.value(depth + 1) if opener == "[" else (self.key(), self.value(depth + 1)))
        return items if opener == "[" else dict(items)


def _parse_json(text: str) -> Any:
    scanner = _JsonScanner(text.removeprefix("\ufeff"))
    whole = scanner.value(0)
    if scanner.peek():
        raise scanner.expected("the end of the text")
    return whole
