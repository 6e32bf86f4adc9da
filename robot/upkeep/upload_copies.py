"""A copy of each upload, in the home's `uploads` folder, from which a restored database gets it.

Mail can be read from the mailbox again, but an upload is nowhere else. A copy is the letter that
the upload became, below one header that holds what the database knows of it. It is named by the
letter's fingerprint.
"""

import os
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

from pydantic import BaseModel, ValidationError

from robot.errors import error
from robot.home.robot import Robot
from robot.mail.arrivals import Arrival

_HEADER = b"X-Logrobot-Upload: "


class UploadCopy(BaseModel):
    number: int
    contest: str
    received: datetime
    sender: str
    subject: str
    by_link: str


def folder_of_copies(robot: Robot) -> Path:
    return robot.home.folder / "uploads"


def copies(robot: Robot, *, but: frozenset[str] = frozenset()) -> Iterator[tuple[str, UploadCopy]]:
    """Each one with its fingerprint, except those in `but`. A damaged one is set aside."""
    for path in folder_of_copies(robot).glob("*.eml"):
        if path.stem in but:
            continue
        try:
            with path.open("rb") as file:
                head = file.readline().removeprefix(_HEADER)
            yield path.stem, UploadCopy.model_validate_json(head)
        except FileNotFoundError:
            pass
        except ValidationError:
            robot.log(error("log-copy-damaged", file=str(path.replace(f"{path}.damaged"))))


def write_copy(robot: Robot, number: int) -> None:
    """Make a letter's copy say what the database now says. Without content there it is removed."""
    letters = robot.store.letters
    if not (letter := letters.get(number)) or not letter.uploaded_to:
        return
    if not (raw := letters.raw(number)):
        remove_copy(robot, letter.fingerprint)
        return
    about = UploadCopy(
        number=number,
        contest=letter.uploaded_to,
        received=letter.received,
        sender=letter.sender,
        subject=letter.subject,
        by_link=letter.by_link,
    )
    head = _HEADER + about.model_dump_json().encode() + b"\r\n"
    write_through(_path_of(robot, letter.fingerprint), head, raw)


def remove_copy(robot: Robot, fingerprint: str) -> None:
    _path_of(robot, fingerprint).unlink(missing_ok=True)


def take_in_again(robot: Robot) -> int:
    """Store the uploads that the database lacks, and count them.

    The next poll answers them, in order of receipt among the letters that it reads again.
    """
    letters, taken = robot.store.letters, 0
    lacking = copies(robot, but=letters.fingerprints_of_uploads())
    for fingerprint, copy in sorted(lacking, key=lambda found: found[1].number):
        path = _path_of(robot, fingerprint)
        with robot.store.transaction():  # a page may be storing it, or taking it back, right now
            is_known = copy.contest in robot.resources.contests
            if letters.number_of(fingerprint) or not (is_known and path.exists()):
                continue
            raw = path.read_bytes().partition(b"\n")[2]
            number = letters.add(
                Arrival(raw, copy.received, len(raw), whole=True),
                fingerprint,
                uploaded_to=copy.contest,
                by_link=copy.by_link,
                number=None if letters.get(copy.number) else copy.number,
            )
            assert number
            letters.describe(number, copy.sender, copy.subject)
            taken += 1
    return taken


def write_through(path: Path, *pieces: bytes) -> None:
    """When this returns the file is on the disk, whole, and for its owner's eyes only."""
    path.parent.mkdir(mode=0o700, exist_ok=True)
    unfinished = path.with_name(f"{path.name}.part")
    try:
        with open(unfinished, "wb", opener=lambda name, how: os.open(name, how, 0o600)) as file:
            file.writelines(pieces)
            file.flush()
            os.fsync(file.fileno())
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)
    if os.name == "posix":  # there a file's name is its folder's to keep
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def _path_of(robot: Robot, fingerprint: str) -> Path:
    return folder_of_copies(robot) / f"{fingerprint}.eml"
