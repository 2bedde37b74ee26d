"""`Csv.parse` and `Csv.format`."""
import re

from .errors import ParseError
from .show import _quote
from .strings import _line_at


def _guess_separator(text: str) -> str:
    """Lines of only separators and spaces tell nothing, as a spreadsheet may write them above the header."""
    counts = dict.fromkeys(",;\t", 0)
    is_quoted = has_content = False
    for char in text:
        if not is_quoted and char in counts:
            counts[char] += 1
        elif not is_quoted and char in "\r\n":
            if has_content:
                break
            counts = dict.fromkeys(counts, 0)
        elif char != " ":
            has_content = True
        is_quoted ^= char == '"'
    return max(counts, key=counts.__getitem__)


def _csv_failure(text: str, offset: int, problem: str) -> ParseError:
    return ParseError(f"line {_line_at(text, offset)[0]}: {problem}")


def _csv_row(text: str, at: int, separator: str) -> tuple[list[str], int]:
    """The fields, none if the row has only separators and spaces, and where the next row starts."""
    spaces = "" if separator == " " else " *"
    bare = f"[^\r\n{re.escape(separator)}]*"
    field = re.compile(f'{spaces}"((?:[^"]+|"")*)("{spaces})?|{bare}')
    fields: list[str] = []
    is_blank = True
    while read := field.match(text, at):
        at = read.end()
        if read[1] is not None and read[2] is None:
            raise _csv_failure(text, read.start(1), "a quote is never closed")
        if text[at : at + 1] not in ("", "\r", "\n", separator):
            hint = f"the separator is {_quote(separator)}, and a quote inside quotes is written twice"
            raise _csv_failure(text, read.end(1), f"text follows a closing quote; {hint}")
        is_blank = is_blank and not read[0].strip(" ")
        fields.append(read[0] if read[1] is None else read[1].replace('""', '"').replace("\r\n", "\n"))
        if not text.startswith(separator, at):
            break
        at += 1
    return [] if is_blank else fields, at + (2 if text.startswith("\r\n", at) else 1)


def _csv_parse(marked: str, separator: str, ragged: bool) -> list[list[str]]:
    text = marked.removeprefix("\ufeff")
    declared = re.match('sep=([^"\r\n])(?:\r\n|\r|\n|\\Z)', text)
    separator = separator or (declared[1] if declared else _guess_separator(text))
    rows: list[list[str]] = []
    at = declared.end() if declared else 0
    while at < len(text):
        start = at
        fields, at = _csv_row(text, at, separator)
        if fields and rows and not ragged and len(fields) != len(rows[0]):
            count = f"{len(fields)} field" + ("" if len(fields) == 1 else "s")
            counts = f"{count} separated by {_quote(separator)}, but the first row has {len(rows[0])}"
            title = "if that is a title, remove it; " if len(rows) == len(rows[0]) == 1 else ""
            raise _csv_failure(text, start, f"{counts}; {title}`ragged: true` accepts rows of different lengths")
        if fields:
            rows.append(fields)
    return rows


def _csv_format(rows: list[list[str]], separator: str) -> str:
    lines = []
    for fields in rows:
        misleads = not "".join(fields).strip(" ") or separator.join(fields[:2]).startswith("sep=")
        written = [
            '"' + field.replace('"', '""') + '"'
            if (index == 0 and misleads) or separator in field or re.search('[,;"\t\r\n\ufeff]', field)
            else field
            for index, field in enumerate(fields)
        ]
        lines.append(separator.join(written) + "\n")
    return "".join(lines)
