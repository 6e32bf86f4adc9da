"""Filling an empty or damaged home from a backup."""

import hashlib
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import IO

from robot.errors import Problem, RobotError, UsageError, note, warning
from robot.home.robot import Home, is_running, load_home, open_robot, utc_now
from robot.home.settings import Settings
from robot.radio.atlas import load_atlas
from robot.shipped_files import SETTINGS_NAME
from robot.store.database import create_private, open_database, take_files_out, verify
from robot.store.notes import Notes
from robot.store.store import Store
from robot.toml_files import read_toml
from robot.upkeep.own_files import is_own_file
from robot.upkeep.upload_copies import take_in_again

_DATABASE = "robot.db"
_SQLITE = b"SQLite format 3\x00"


@dataclass(frozen=True)
class Unpacked:
    """A backup as a home of its own, in a folder inside the one that it is to fill."""

    folder: Path
    mark: str  # the note by which a database that came from it is known
    files: list[str]
    settings: Settings | None  # a backup of release 1.1 or earlier has none
    letters: int


def restore(backup: Path, folder: Path, *, anyway: bool = False) -> list[Problem]:
    """Gives what was done. Whatever it takes the place of is moved into `backups`."""
    with unpacked(backup, folder) as ready:
        return put_in_place(ready, folder, anyway=anyway)


@contextmanager
def unpacked(backup: Path, folder: Path) -> Iterator[Unpacked]:
    """Check a backup, and make it ready. Nothing in the home changes yet."""
    try:
        with backup.open("rb") as file:
            is_a_database = file.read(len(_SQLITE)) == _SQLITE
            mark = f"restored from {hashlib.file_digest(file, 'sha256').hexdigest()}"
    except OSError as cause:
        raise UsageError("cannot-read", file=str(backup), cause=cause.strerror) from None
    if not is_a_database:
        raise RobotError("not-a-backup")
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".restoring-", dir=folder) as name:
        aside = Path(name)
        create_private(aside / _DATABASE)
        shutil.copyfile(backup, aside / _DATABASE)
        files, letters = _open_up(aside / _DATABASE, mark)
        for name, content in files.items():
            (aside / name).parent.mkdir(exist_ok=True)
            (aside / name).write_bytes(content)
        settings = _home_in(aside).settings if SETTINGS_NAME in files else None
        yield Unpacked(aside, mark, list(files), settings, letters)


def put_in_place(ready: Unpacked, folder: Path, *, anyway: bool = False) -> list[Problem]:
    """A sound database that holds letters stays, unless `anyway`: it may be the newer one."""
    if is_running(folder):
        raise RobotError("restore-while-running")
    letters, came_from_it = _state_of(folder / _DATABASE, ready.mark)
    keeps_its_database = bool(letters) and not anyway
    if keeps_its_database and _loads(folder):
        if came_from_it:
            return [note("restored-before")]
        raise RobotError("restore-refused", letters=letters)
    names = [name for name in ready.files if _differs(ready.folder / name, folder / name)]
    # The settings come last, since they make a folder a home.
    names.sort(key=lambda name: name == SETTINGS_NAME)
    database = [] if keeps_its_database else [_DATABASE, f"{_DATABASE}-wal", f"{_DATABASE}-shm"]
    said = _move_aside([*database, *names], folder)
    for name in [*database[:1], *names]:
        (folder / name).parent.mkdir(exist_ok=True)
        (ready.folder / name).replace(folder / name)
    done = note("restored-files") if keeps_its_database else note("restored", letters=ready.letters)
    return [done, *_later_uploads(folder), *said, *about_the_settings(ready)]


class OfferedBackup:
    """One that a browser has sent, kept ready until a person has seen its servers."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._open = folder, ExitStack()
        self.ready: Unpacked | None = None

    def take(self, content: IO[bytes] | None) -> None:
        """It takes the place of an earlier one. None only drops that."""
        self._open.close()
        self.ready = None
        if content:
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(prefix=".restoring-", dir=self._folder) as name:
                sent = Path(name) / _DATABASE
                with sent.open("wb") as file:
                    shutil.copyfileobj(content, file)
                self.ready = self._open.enter_context(unpacked(sent, self._folder))

    def put_in_place(self) -> None:
        if self.ready:
            put_in_place(self.ready, self._folder)
        self.take(None)


def about_the_settings(ready: Unpacked) -> list[Problem]:
    """Where the password and the copies will go. A person should see that before giving it."""
    if not (settings := ready.settings):
        return [warning("backup-without-files")]
    said = [note("restored-address", address=settings.address)]
    said += [note("restored-imap", server=each.name, user=each.user) for each in settings.imap]
    said.append(note("restored-smtp", server=settings.smtp.name, user=settings.smtp.user))
    if settings.hosting:
        said.append(
            note("restored-hosting", server=settings.hosting.name, user=settings.hosting.user)
        )
    if settings.backup_folder:
        said.append(note("restored-second-folder", folder=settings.backup_folder))
    return said


def _later_uploads(folder: Path) -> list[Problem]:
    """While the home has no settings they wait, and the first poll takes them in."""
    if not _loads(folder):
        return []
    with open_robot(load_home(folder)) as robot:
        count = take_in_again(robot)
    return [note("uploads-taken-in-again", count=count)] if count else []


def _open_up(database: Path, mark: str) -> tuple[dict[str, bytes], int]:
    """Verify and migrate the copy. Gives the files that it carried, and how many letters it has."""
    try:
        with closing(sqlite3.connect(database)) as plain:
            plain.execute("select id from letters limit 1")
        with open_database(database) as db:
            verify(db, database)
            files, store = take_files_out(db), Store(db, load_atlas())
            store.tokens.end_sessions(keep=())
            store.notes.set(mark, utc_now())
            letters = db.table("letters").count
    except sqlite3.OperationalError as fault:
        if fault.sqlite_errorname != "SQLITE_ERROR":  # such as a full disk
            raise
        raise RobotError("not-a-backup") from None
    except UsageError:  # it is from a newer release
        raise
    except (sqlite3.DatabaseError, RobotError):
        raise RobotError("backup-damaged") from None
    if strange := [name for name in files if not is_own_file(name)]:
        raise RobotError("backup-has-a-strange-file", name=strange[0])
    return files, letters


def _home_in(aside: Path) -> Home:
    """The desk writes the rule file, so that must lie inside the home."""
    rules = read_toml(aside / SETTINGS_NAME).get("rules")
    if rules and not is_own_file(str(rules)):
        raise RobotError("backup-has-a-strange-file", name=rules)
    return load_home(aside)


def _state_of(database: Path, mark: str) -> tuple[int, bool]:
    """How many letters a sound database holds, and whether it came from this backup."""
    if database.exists():
        try:
            with open_database(database) as db:
                verify(db, database)
                return db.table("letters").count, bool(Notes(db).get(mark))
        except UsageError:
            raise
        except sqlite3.OperationalError as fault:
            if fault.sqlite_errorname != "SQLITE_ERROR":
                raise
        except (sqlite3.DatabaseError, RobotError):
            pass
    return 0, False


def _loads(folder: Path) -> bool:
    with suppress(RobotError):
        return bool(load_home(folder))
    return False


def _differs(new: Path, old: Path) -> bool:
    return not old.is_file() or old.read_bytes() != new.read_bytes()


def _move_aside(names: list[str], folder: Path) -> list[Problem]:
    if not (present := [name for name in names if (folder / name).exists()]):
        return []
    stem = f"before-restoring-{utc_now():%Y%m%d}"
    places = (folder / "backups" / f"{stem}-{number}" for number in count(1))
    place = next(place for place in places if not place.exists())
    for name in present:
        (place / name).parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        (folder / name).replace(place / name)
    return [note("moved-aside", files=present, folder=str(place))]
