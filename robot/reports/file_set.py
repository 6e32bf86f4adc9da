"""Writing files so that a full disk leaves the earlier ones whole, and all of one run."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path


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
