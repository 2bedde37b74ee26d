"""`Time.format` and `Time.parse`."""
import re

from .errors import ParseError
from .instants import _INSTANT, _ZONE, _adjustment, _in_calendar, _instant_text, _parse_instant, _time_date
from .numbers import _digits, _from_digits
from .show import _quote
from .strings import _brief, _string_trim

_DIRECTIVE = "%([YmdHMSfBbAaz%])"


def _calendar_names(letter: str) -> list[str]:
    """What `%B`, `%b`, `%A` or `%a` stands for."""
    months = "January February March April May June July August September October November December"
    weekdays = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday"
    return [name[:3] if letter.islower() else name for name in (months if letter in "Bb" else weekdays).split()]


def _time_format(time: int, pattern: str) -> str:
    year, date = _in_calendar(time)

    def written(letter: str) -> str:
        if letter in "BbAa":
            return _calendar_names(letter)[date.month - 1 if letter in "Bb" else date.weekday()]
        if letter == "Y":
            return ("-" if year < 0 else "") + _digits(abs(year)).zfill(4)
        return "+0000" if letter == "z" else date.strftime("%" + letter)[:3]

    return re.sub(_DIRECTIVE, lambda found: written(found[1]), pattern) if pattern else _instant_text(time)


def _read_directives(text: str, pattern: str) -> dict[str, str]:
    """The text that each directive takes, by its letter."""
    pieces = re.split(_DIRECTIVE, pattern)
    found: dict[str, str] = {}
    rest = text

    def expected(what: str) -> ParseError:
        seen = _quote(_brief(rest)) if rest else "the end"
        misfit = f"{_quote(_brief(text))} doesn't fit the format {_quote(pattern)}"
        return ParseError(f"{misfit}: expected {what}, found {seen}")

    for index, piece in enumerate(pieces):
        taken = piece
        if index % 2:
            # A year runs on past four digits only where no other number follows at once.
            is_crowded = pieces[index + 1] == "" and index + 2 < len(pieces)
            forms = {"Y": r"-?\d{4}" if is_crowded else r"-?\d{4,}", "f": r"\d+", "z": _ZONE, "%": "%"}
            form = "|".join(_calendar_names(piece)) if piece in "BbAa" else forms.get(piece, r"\d\d?")
            read = re.match(form, rest, re.ASCII | re.IGNORECASE)
            if not read:
                raise expected("%" + piece)
            taken = found[piece] = read[0]
            if piece in "Bb":
                found["m"] = str(_calendar_names(piece).index(taken.capitalize()) + 1)
        elif not rest.startswith(piece):
            raise expected(_quote(piece))
        rest = rest[len(taken) :]
    if rest:
        raise expected("the end")
    return found


def _time_parse(padded: str, pattern: str) -> int:
    text = _string_trim(padded)
    problem = "names a date or time that doesn't exist"
    if pattern:
        found = _read_directives(text, _string_trim(pattern))
        parts = [found.get(letter, preset) for letter, preset in zip("YmdHMS", ["1970", "1", "1", "0", "0", "0"])]
        time = _time_date(*map(_from_digits, parts))
        if time is not None:
            return time + _adjustment(found.get("f", ""), found.get("z", ""))
    elif (time := _parse_instant(text, True)) is not None:
        return time
    elif not re.fullmatch(_INSTANT, text, re.ASCII):
        problem = 'isn\'t ISO 8601, such as 2030-01-31T12:00:00Z; for another form give a format, such as "%d/%m/%Y"'
    raise ParseError(f"{_quote(_brief(text))} {problem}")
