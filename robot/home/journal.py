"""The service's log: on the console, which may block, and in a small file in the home."""

import logging
import os
import queue
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

from robot.mail.passwords import hidden

LOG_NAME, OLDER_LOG_NAME = "robot.log", "robot.log.1"

_MOST_BYTES = 500_000
_MOST_WAITING = 1000  # lines. Further ones go only to the file
_SECONDS_TO_FLUSH = 2

Printing = Callable[[], object]


class Journal(logging.Handler):
    """Windows' console takes no text while some is selected, so a thread of its own prints."""

    def __init__(self, folder: Path) -> None:
        super().__init__(logging.WARNING)
        self._folder = folder
        self._to_print: queue.Queue[Printing] = queue.Queue(_MOST_WAITING)
        self._writing = threading.Lock()
        threading.Thread(target=self._print_all, daemon=True).start()

    def write(self, text: str) -> None:
        line = f"{datetime.now(UTC):%Y-%m-%d %H:%M:%SZ} {hidden(text)}\n"
        with self._writing, suppress(OSError):  # a full disk must not stop what could go on
            self._append(line)
        self.print_later(lambda: print(line, end="", file=sys.stderr, flush=True))

    def print_later(self, printing: Printing) -> None:
        with suppress(queue.Full):
            self._to_print.put_nowait(printing)

    def has_printed_all(self) -> bool:
        """Waits a little for that."""
        done = threading.Event()
        self.print_later(done.set)
        return done.wait(_SECONDS_TO_FLUSH)

    def emit(self, record: logging.LogRecord) -> None:
        self.write(self.format(record))

    def flush(self) -> None:
        self.has_printed_all()

    def _append(self, line: str) -> None:
        """The file is open only for a moment, or Windows would let no other process rename it."""
        path = self._folder / LOG_NAME
        with open(path, "ab", opener=lambda name, how: os.open(name, how, 0o600)) as file:
            file.write(line.encode(errors="replace"))
            is_full = file.tell() > _MOST_BYTES
        if is_full:
            path.replace(self._folder / OLDER_LOG_NAME)

    def _print_all(self) -> None:
        while True:
            printing = self._to_print.get()
            with suppress(Exception):  # the console may be gone
                printing()


def recent_lines(folder: Path, count: int) -> list[str]:
    """The end of the log, oldest line first."""
    lines: list[str] = []
    for name in (OLDER_LOG_NAME, LOG_NAME):
        with suppress(FileNotFoundError):
            lines += (folder / name).read_text("utf-8", errors="replace").splitlines()
    return lines[-count:]


@contextmanager
def journal_in(folder: Path) -> Iterator[Journal]:
    """What the libraries log goes there too."""
    journal = Journal(folder)
    logging.root.addHandler(journal)
    try:
        yield journal
    finally:
        logging.root.removeHandler(journal)
        is_blocked = not journal.has_printed_all()
    if is_blocked:  # Python would wait for the console before it left
        os._exit(0)
