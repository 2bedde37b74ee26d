"""Integer division that truncates, floats that never raise, and numbers as text."""
import decimal
import math
from collections.abc import Callable


def _divide(a: int, b: int) -> int:
    return a // b if (a < 0) == (b < 0) else -(-a // b)


def _remainder(a: int, b: int) -> int:
    return a % b if (a < 0) == (b < 0) else -(-a % b)


def _digits(n: int) -> str:
    """Python's own conversion refuses a number of more than some thousands of digits."""
    if n.bit_length() < 2000:
        return str(n)
    if n < 0:
        return "-" + _digits(-n)
    width = n.bit_length() * 3 // 20
    high, low = divmod(n, 10**width)
    return _digits(high) + _digits(low).zfill(width)


def _from_digits(text: str) -> int:
    if len(text) < 600:
        return int(text)
    if text[0] == "-":
        return -_from_digits(text[1:])
    width = len(text) // 2
    return int(_from_digits(text[:-width]) * 10**width + _from_digits(text[-width:]))


def _int_sign(n: int) -> int:
    return (n > 0) - (n < 0)


def _int_to_float(n: int) -> float:
    try:
        return float(n)
    except OverflowError:
        return math.inf if n > 0 else -math.inf


def _float_text(x: float) -> str:
    """The shortest digits that read back the same, with an exponent only below 1e-6 and from 1e21."""
    text = repr(x + 0.0)
    if "e" not in text:
        return text
    digits, exponent = text.split("e")
    if not -7 < int(exponent) < 21:
        return f"{digits}e{int(exponent)}"
    return format(decimal.Decimal(text), "f") + (".0" if int(exponent) > 0 else "")


def _float_divide(a: float, b: float) -> float:
    return a / b if b else a * math.inf


def _float_remainder(a: float, b: float) -> float:
    return math.fmod(a, b) if b and not math.isinf(a) else math.nan


def _float_sign(x: float) -> float:
    return -1.0 if x < 0 else 1.0 if x > 0 else x


def _float_pow(base: float, exponent: float) -> float:
    if abs(base) == 1 and not math.isfinite(exponent):
        return math.nan
    try:
        return math.pow(base + 0.0, exponent)
    except OverflowError:
        return -math.inf if base < 0 and exponent % 2 == 1 else math.inf
    except ValueError:
        return math.inf if base == 0 else math.nan


def _float_to_int(x: float) -> int | None:
    return int(x) if math.isfinite(x) else None


def _float_floor(x: float) -> float:
    return float(math.floor(x)) if math.isfinite(x) else x


def _float_ceil(x: float) -> float:
    return float(math.ceil(x)) if math.isfinite(x) else x


def _float_round(x: float) -> float:
    fraction, whole = math.modf(x)
    return whole + math.copysign(1.0, x) if abs(fraction) >= 0.5 else whole


def _real(function: Callable[[float], float], x: float) -> float:
    try:
        return function(x)
    except ValueError:
        return math.nan
    except OverflowError:
        return math.inf


def _float_log(x: float) -> float:
    return _real(math.log, x) if x else -math.inf


def _float_sqrt(x: float) -> float:
    return _real(math.sqrt, x)


def _float_exp(x: float) -> float:
    return _real(math.exp, x)


def _float_sin(x: float) -> float:
    return _real(math.sin, x)


def _float_cos(x: float) -> float:
    return _real(math.cos, x)


def _float_tan(x: float) -> float:
    return _real(math.tan, x)


def _float_asin(x: float) -> float:
    return _real(math.asin, x)


def _float_acos(x: float) -> float:
    return _real(math.acos, x)


def _float_atan(x: float) -> float:
    return _real(math.atan, x)


def _float_atan2(y: float, x: float) -> float:
    return math.atan2(y + 0.0, x + 0.0)


def _float_is_nan(x: float) -> bool:
    return x != x


def _float_to_fixed(x: float, digits: int) -> str:
    if not math.isfinite(x):
        return _float_text(x)
    numerator, denominator = abs(x).as_integer_ratio()
    scaled = (2 * numerator * 10**digits + denominator) // (2 * denominator)
    text = str(scaled).zfill(digits + 1)
    return ("-" if x < 0 and scaled else "") + (f"{text[:-digits]}.{text[-digits:]}" if digits else text)


def _float_sum(xs: list[float]) -> float:
    """From Python 3.12 on, `sum` makes up for rounding, and so gives another result."""
    total = 0.0
    for x in xs:
        total += x
    return total


def _float_product(xs: list[float]) -> float:
    return math.prod(xs, start=1.0)
