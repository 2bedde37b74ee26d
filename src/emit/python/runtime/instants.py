"""DateTimes in the calendar. They are unbounded and Python's aren't, but the calendar repeats every 400 years."""
import datetime
import re

from .numbers import _digits, _from_digits

_CYCLE_MS = 146_097 * 86_400_000
_EPOCH = datetime.datetime(1970, 1, 1)


def _in_calendar(time: int) -> tuple[int, datetime.datetime]:
    """The year, and a datetime that agrees with the instant in all else."""
    cycles, near = divmod(time, _CYCLE_MS)
    date = _EPOCH + datetime.timedelta(milliseconds=near)
    return date.year + 400 * cycles, date


def _time_date(year: int, month: int, day: int, hour: int, minute: int, second: int) -> int | None:
    cycles, near = divmod(year - 2000, 400)
    try:
        date = datetime.datetime(2000 + near, month, day, hour, minute, second)
    except (ValueError, OverflowError):
        return None
    return (date - _EPOCH) // datetime.timedelta(milliseconds=1) + cycles * _CYCLE_MS


def _instant_text(time: int) -> str:
    year, date = _in_calendar(time)
    written = f"{year:04}" if 0 <= year <= 9999 else ("-" if year < 0 else "+") + _digits(abs(year)).zfill(6)
    return written + date.isoformat(timespec="milliseconds")[4:].removesuffix(".000") + "Z"


_ZONE = "[Zz]|[+-](?:[01][0-9]|2[0-3])(?::?[0-5][0-9])?"
_INSTANT = r"(\d{4}|[+-]\d{6,})-(\d\d)-(\d\d)(?:[Tt ](\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?(" + _ZONE + ")?)?"


def _adjustment(fraction: str, zone: str) -> int:
    """What to add to a time as it is written, for the digits after its seconds and for its zone."""
    digits = zone[1:].replace(":", "").ljust(4, "0")
    minutes = int(digits[:2]) * 60 + int(digits[2:])
    return int(fraction[:3].ljust(3, "0")) + (minutes if zone.startswith("-") else -minutes) * 60_000


def _parse_instant(text: str, assumes_utc: bool) -> int | None:
    found = re.fullmatch(_INSTANT, text, re.ASCII)
    if not found or (found[4] and not found[8] and not assumes_utc):
        return None
    written = _time_date(*[_from_digits(digits or "0") for digits in found.groups()[:6]])
    return None if written is None else written + _adjustment(found[7] or "", found[8] or "")


def _datetime_year(time: int) -> int:
    return _in_calendar(time)[0]


def _datetime_month(time: int) -> int:
    return _in_calendar(time)[1].month


def _datetime_day(time: int) -> int:
    return _in_calendar(time)[1].day


def _datetime_weekday(time: int) -> int:
    return (time // 86_400_000 + 3) % 7 + 1


def _datetime_hour(time: int) -> int:
    return time // 3_600_000 % 24


def _datetime_minute(time: int) -> int:
    return time // 60_000 % 60


def _datetime_second(time: int) -> int:
    return time // 1_000 % 60
