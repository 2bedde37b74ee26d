"""The operations on files. An encoding is taken from a byte-order mark and never guessed."""
import contextlib
import errno
import os
from collections.abc import Iterator

from .errors import IoError
from .show import _quote
from .strings import _line_at
from .world import _from_system


@contextlib.contextmanager
def _file_errors(action: str, path: str) -> Iterator[None]:
    causes = {
        errno.ENOENT: "there is no such file or folder",
        errno.EACCES: "permission is denied",
        errno.EPERM: "permission is denied",
        errno.EISDIR: "it is a folder",
        errno.ENOTDIR: "a file stands where a folder is needed",
        errno.EEXIST: "a file stands where a folder is needed",
        errno.ENOTEMPTY: "the folder isn't empty",
        errno.ELOOP: "its symbolic links form a loop",
        errno.ENAMETOOLONG: "its name is too long",
        errno.ENOSPC: "the disk is full",
        errno.EROFS: "the disk is read-only",
    }
    try:
        if not path or "\0" in path:
            raise ValueError("a path can't have a NUL in it" if path else "the path is empty")
        yield
    except ValueError as error:
        raise IoError(f"can't {action} {_quote(path)}: {error}") from None
    except OSError as error:
        code = error.errno or 0
        cause = causes.get(code) or f"the system says {errno.errorcode.get(code, code)}"
        raise IoError(f"can't {action} {_quote(path)}: {cause}") from error


def _decode_text(data: bytes) -> str:
    advice = "save it as UTF-8"
    for width, marks in (32, (b"\xff\xfe\0\0", b"\0\0\xfe\xff")), (16, (b"\xff\xfe", b"\xfe\xff")):
        if data.startswith(marks):
            try:
                return data.decode(f"utf-{width}")
            except UnicodeDecodeError:
                raise ValueError(f"it is marked as UTF-{width}, but is damaged or cut short; {advice}") from None
    sample = data[:4096]
    if len(sample) > 1 and 4 * sample.count(0) > len(sample):
        problem = "it is full of zero bytes, so it is UTF-16 or UTF-32 without a byte-order mark, or isn't text"
        raise ValueError(f"{problem}; {advice}")
    try:
        return data.decode("utf-8").removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        line = _line_at(data.decode("latin-1"), error.start)[0]
        problem = f"line {line} isn't UTF-8, so the file has an older encoding, such as Windows-1252, or isn't text"
        raise ValueError(f"{problem}; {advice}") from None


def _file_read(path: str) -> str:
    with _file_errors("read", path), open(path, "rb") as file:
        return _decode_text(file.read())


def _file_list(path: str) -> list[str]:
    with _file_errors("list", path):
        return sorted(map(_from_system, os.listdir(path)))


def _file_exists(path: str) -> bool:
    with _file_errors("look for", path):
        try:
            os.stat(path)
        except OSError as error:
            if error.errno in (errno.ENOENT, errno.ENOTDIR):
                return False
            raise
        return True


def _file_write(path: str, text: str) -> None:
    with _file_errors("write", path):
        os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
        with open(path, "wb") as file:
            file.write(text.encode("utf-8"))


def _file_remove(path: str) -> None:
    with _file_errors("remove", path):
        (os.rmdir if os.path.isdir(path) and not os.path.islink(path) else os.unlink)(path)
