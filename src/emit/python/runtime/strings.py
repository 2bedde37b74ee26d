"""The library's functions on strings."""
import re

from .numbers import _from_digits

# What Unicode calls white space. Python's own idea of it takes in four control characters more.
_SPACE = "\t\n\v\f\r \x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))


def _string_lines(text: str) -> list[str]:
    *ended, last = text.split("\n")
    return [line.removesuffix("\r") for line in ended] + ([last] if last else [])


def _string_words(text: str) -> list[str]:
    return re.findall(f"[^{_SPACE}]+", text)


def _string_split(text: str, separator: str) -> list[str]:
    return text.split(separator) if separator else list(text)


def _string_trim(text: str) -> str:
    return text.strip(_SPACE)


def _string_strip_prefix(text: str, prefix: str) -> str | None:
    return text.removeprefix(prefix) if text.startswith(prefix) else None


def _string_strip_suffix(text: str, suffix: str) -> str | None:
    return text.removesuffix(suffix) if text.endswith(suffix) else None


def _string_index_of(text: str, part: str) -> int | None:
    position = text.find(part)
    return None if position < 0 else position


def _string_take(text: str, n: int) -> str:
    return text[: max(n, 0)]


def _string_drop(text: str, n: int) -> str:
    return text[max(n, 0) :]


def _string_times(text: str, n: int) -> str:
    return text * n if text and n > 0 else ""


def _string_pad_start(text: str, width: int, fill: str) -> str:
    return text.rjust(max(width, 0), fill)


def _string_pad_end(text: str, width: int, fill: str) -> str:
    return text.ljust(max(width, 0), fill)


def _string_is_digit(text: str) -> bool:
    return text.isascii() and text.isdigit()


def _string_is_space(text: str) -> bool:
    return text != "" and not text.strip(_SPACE)


def _string_to_int(text: str) -> int | None:
    return _from_digits(text) if re.fullmatch("[+-]?[0-9]+", text) else None


def _string_to_float(text: str) -> float | None:
    return float(text) if re.fullmatch(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", text, re.ASCII) else None


def _is_unicode(text: str) -> bool:
    """Whether it has no surrogate, which a Mortise string can't hold."""
    return text.isascii() or not re.search("[\ud800-\udfff]", text)


def _brief(text: str) -> str:
    """Cut after 40 UTF-16 units, as on the other back ends."""
    units = text[:41].encode("utf-16-le", "surrogatepass")
    return units[:80].decode("utf-16-le", "ignore") + "\u2026" if len(units) > 80 else text


def _line_at(text: str, offset: int) -> tuple[int, int]:
    """The line and the column, both from 1."""
    lines = re.split("\r\n|\r|\n", text[:offset])
    return len(lines), len(lines[-1]) + 1
