"""Running `opener.py` on an archive, under caps on its memory and time."""

import base64
import contextlib
import json
import signal
import subprocess
import sys
import threading
import time
from importlib.util import find_spec
from pathlib import Path
from typing import Literal

from robot.errors import RobotError
from robot.mail.letter import File
from robot.text import decode, one_line
from robot.unpacking.limits import MB, Budget, LimitError

_OPENER = Path(__file__).with_name("opener.py")
_FOR_THE_LIBRARY = 120 * MB
_WATCH_SECONDS = 0.02
_LAST_WORDS = (b"done", b"damaged", b"password", b"files", b"size", b"memory")
# How native code ends on an archive that it cannot stand: on Unix, and then on Windows.
_CRASHES = (-signal.SIGSEGV, -signal.SIGABRT, -signal.SIGILL, 0xC0000005, 0xC00000FD, 0xC0000409)


class CutShortError(RobotError):
    """The child was ended from outside, or never started. That says nothing about the archive."""


def open_apart(kind: Literal["7z", "rar"], archive: File, budget: Budget) -> list[File]:
    if kind == "rar" and not find_spec("rars"):
        raise RobotError("archive-no-rar", file=archive.name)
    memory = _FOR_THE_LIBRARY + int(3 * budget.limits.unpacked_mb * MB)
    command = [sys.executable, "-P", *map(str, (_OPENER, kind, budget.files, budget.bytes, memory))]
    try:
        *members, ending = _run(command, archive.data, memory, budget).splitlines() or [b""]
    except OSError:
        members, ending = [], b""
    if ending not in _LAST_WORDS:
        raise CutShortError("unpacking-cut-short", file=archive.name)
    if ending == b"files":
        budget.check(files=budget.files + 1)
    if ending == b"size":
        budget.check(size=budget.bytes + 1)
    if ending == b"memory":
        raise LimitError("limit-unpack-memory", limit=memory // MB)
    if ending != b"done":
        code = "archive-password" if ending == b"password" else "archive-damaged"
        raise RobotError(code, file=archive.name)
    files = []
    for member in members:
        name, data = map(base64.b64decode, json.loads(member))
        budget.spend(1, len(data))
        files.append(File(one_line(decode(name, "cp866")), data))
    return files


def _run(command: list[str], data: bytes, memory: int, budget: Budget) -> bytes:
    import psutil

    started, pipe = time.monotonic(), subprocess.PIPE
    said: list[bytes] = []
    with psutil.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL) as child:
        talk = threading.Thread(target=lambda: said.append(child.communicate(data)[0]))
        talk.start()
        try:
            while talk.is_alive():
                talk.join(_WATCH_SECONDS)
                if time.monotonic() - started > budget.seconds:
                    raise LimitError("limit-unpack-time", limit=budget.limits.unpack_seconds)
                with contextlib.suppress(psutil.Error):
                    # On Windows a virtual environment's Python starts the real one.
                    if sum(it.memory_info().rss for it in [child, *child.children()]) > memory:
                        return b"memory"
        finally:
            with contextlib.suppress(psutil.Error):
                for process in [*child.children(), child]:
                    process.kill()
            talk.join()
            budget.seconds -= time.monotonic() - started
    return b"damaged" if child.returncode in _CRASHES else b"".join(said)
