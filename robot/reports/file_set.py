"""Writing files so that a full disk or an open file leaves the earlier set whole."""

import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from robot.errors import RobotError

_SHARING_VIOLATION = 32  # Windows' code for a file that another program holds open
_PAUSES = (0.1, 0.3, 0.6)  # seconds. A virus scanner lets a file go within them


class FileSet:
    """Each file is written beside its place. None takes its place until all are written."""

    def __init__(self) -> None:
        self._aside: dict[Path, Path] = {}
        self._stale: set[Path] = set()

    def write(self, path: Path, data: bytes) -> None:
        self._aside[path] = path.with_name(f".{path.name}.part")
        with naming(path):
            self._aside[path].write_bytes(data)

    def drop(self, paths: Iterable[Path]) -> None:
        """Marks files to be deleted, unless they are written anew."""
        self._stale.update(paths)

    def put_in_place(self) -> None:
        for path in sorted(self._aside.keys() | self._stale):
            _wait_until_closed(path)
        for path, aside in self._aside.items():
            with naming(path):
                aside.replace(path)
        for path in self._stale - self._aside.keys():
            path.unlink(missing_ok=True)

    def clear_away(self) -> None:
        for aside in self._aside.values():
            aside.unlink(missing_ok=True)


@contextmanager
def written_aside() -> Iterator[FileSet]:
    files = FileSet()
    try:
        yield files
        files.put_in_place()
    finally:
        files.clear_away()


@contextmanager
def naming(file: Path | str) -> Iterator[None]:
    """Puts a file's name into an `OSError`, for the one about a full disk has none."""
    try:
        yield
    except OSError as cause:
        raise OSError(cause.errno, cause.strerror, str(file)) from cause


def _wait_until_closed(path: Path) -> None:
    for pause in _PAUSES:
        if not _is_held_open(path):
            return
        time.sleep(pause)
    raise RobotError("file-is-open", file=path.name)


def _is_held_open(path: Path) -> bool:
    """Windows neither replaces nor renames an open file, not even to the name that it has."""
    try:
        path.rename(path)
    except OSError as cause:
        return getattr(cause, "winerror", None) == _SHARING_VIOLATION
    return False
