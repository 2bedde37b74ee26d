"""The operations on the real world, apart from files."""
import os
import sys
import time

from .tasks import _blocking, _clock_sleep


def _console_print(text: str) -> None:
    sys.stdout.write(text)


def _console_println(text: str) -> None:
    sys.stdout.write(text + "\n")


def _from_system(text: str) -> str:
    """Python keeps bytes that aren't UTF-8 as surrogates, which a Mortise string can't hold."""
    return text.encode("utf-8", "surrogateescape").decode("utf-8", "replace")


def _next_line() -> str:
    """Input that can't be read has ended."""
    try:
        return _from_system(sys.stdin.readline()) if sys.stdin else ""
    except (OSError, ValueError):
        return ""


def _console_read_line() -> str | None:
    sys.stdout.flush()
    line = _blocking(_next_line)
    return line[:-1].removesuffix("\r") if line.endswith("\n") else line or None


def _env_get(name: str) -> str | None:
    value = os.environ.get(name)
    return value and _from_system(value)


def _env_args() -> list[str]:
    return [_from_system(word) for word in sys.argv[1:]]


def _clock_now() -> int:
    return time.time_ns() // 1_000_000


def _clock_wait_until(instant: int) -> None:
    _clock_sleep(instant - _clock_now())


class _Generator:
    """sfc32, so that one seed gives the same numbers on every back end. It is no source of secrets."""

    def __init__(self) -> None:
        self.seed(int.from_bytes(os.urandom(8), "big"))

    def seed(self, seed: int) -> None:
        self.state = 0, seed & 0xFFFFFFFF, seed >> 32 & 0xFFFFFFFF, 1
        for _ in range(15):
            self.bits()

    def bits(self) -> int:
        a, b, c, counter = self.state
        output = (a + b + counter) & 0xFFFFFFFF
        self.state = b ^ b >> 9, c * 9 & 0xFFFFFFFF, ((c << 21 | c >> 11) + output) & 0xFFFFFFFF, counter + 1
        return output


_generator = _Generator()


def seed_random(seed: int) -> None:
    """From here on, `Random` gives the numbers that `mortise run --seed` gives for this seed."""
    _generator.seed(seed)


def _random_int(low: int, high: int) -> int:
    """Draws as many bits as `high - low` has, again and again until they are within it."""
    width = (high - low).bit_length()
    while True:
        drawn = 0
        for _ in range(0, max(width, 1), 32):
            drawn = drawn << 32 | _generator.bits()
        drawn &= (1 << width) - 1
        if drawn <= high - low:
            return low + drawn


def _random_float() -> float:
    return ((_generator.bits() >> 5 << 26) + (_generator.bits() >> 6)) / 9007199254740992


def _random_bool() -> bool:
    return _generator.bits() % 2 == 1
