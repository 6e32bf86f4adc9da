"""A home folder: its settings, and the robot that works in it."""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from robot.errors import Problem, RobotError, UsageError, error
from robot.home.resources import Resources, load_resources
from robot.home.settings import Settings
from robot.mail.compose import Draft, compose_apart
from robot.mail.letter import Envelope
from robot.reports.public_names import PublicNames
from robot.reports.words import Words
from robot.rules.contest import Contest
from robot.rules.series import series_of
from robot.shipped_files import SETTINGS_NAME
from robot.store.database import open_database, scratch_copy
from robot.store.outbox import Kind
from robot.store.store import Store
from robot.toml_files import mistake, read_toml, validate

_LOCK_WAIT_SECONDS = 900
_SERVICE_LOCK = "service.lock"


def utc_now() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)


@dataclass(frozen=True)
class Home:
    folder: Path
    settings: Settings
    resources: Resources
    clock: Callable[[], datetime] = utc_now
    log: Callable[[Problem], None] = lambda _: None
    is_a_demo: bool = False  # its mail servers end with this process
    stopping: threading.Event = field(default_factory=threading.Event)
    has_mail_to_send: threading.Event = field(default_factory=threading.Event)

    @property
    def database(self) -> Path:
        return self.folder / "robot.db"

    @property
    def as_listed(self) -> list[Contest]:
        """The contests and series that the settings name."""
        return [self.resources.contest(name) for name in dict.fromkeys(self.settings.contests)]

    @property
    def served(self) -> list[Contest]:
        """The contests that take logs. Serving a series serves all its rounds."""
        rounds = (
            each for name in self.settings.contests for each in self.resources.rounds_of(name)
        )
        return list({each.name: each for each in rounds}.values())

    def takes_logs(self, name: str) -> bool:
        return any(contest.name == name for contest in self.served)

    def forwards_to(self, name: str) -> Sequence[str]:
        forward = self.settings.forward
        return forward.get(name) or forward.get(series_of(name), ())

    @property
    def reads_since(self) -> datetime:
        """Older mail is not looked at."""
        return min(contest.start for contest in self.served)

    def check_passwords(self) -> None:
        for server in self.settings.logins:
            server.password()


def load_home(folder: Path) -> Home:
    path = folder / SETTINGS_NAME
    if not path.is_file():
        raise UsageError("no-settings", file=str(path))
    settings = settings_in(read_toml(path), folder)
    return home_of(folder, settings, load_resources(folder))


def settings_in(written: dict[str, Any], folder: Path) -> Settings:
    _anchor_ca_files(written, folder)
    return validate(Settings, written, folder / SETTINGS_NAME)


def home_of(folder: Path, settings: Settings, resources: Resources) -> Home:
    for key, names in (("contests", settings.contests), ("forward", settings.forward)):
        for name in names:
            if name not in resources.contests:
                cause = error("not-one-of", value=name, known=list(resources.contests))
                raise mistake(folder / SETTINGS_NAME, key, cause)
    return Home(folder, settings, resources)


def _anchor_ca_files(written: Any, folder: Path) -> None:
    """A file that the settings name is relative to them, not to where the command was run."""
    if isinstance(written, dict) and isinstance(written.get("ca_file"), str):
        written["ca_file"] = str(folder / written["ca_file"])
    if isinstance(written, dict | list):
        for inner in written.values() if isinstance(written, dict) else written:
            _anchor_ca_files(inner, folder)


class Robot:
    """A home with its database open. It belongs to one thread."""

    def __init__(self, home: Home, store: Store, rehearsal: bool) -> None:
        self.home = home
        self.store = store
        self.settings = home.settings
        self.resources = home.resources
        self.now = home.clock
        self.log = home.log
        self._rehearsal = rehearsal

    @property
    def staff_words(self) -> Words:
        return self.resources.words(self.settings.language)

    @property
    def contests(self) -> list[Contest]:
        """The served contests, and then those that take no logs now but have some on file."""
        known, served = self.resources.contests, dict.fromkeys(it.name for it in self.home.served)
        others = [name for name in known if name not in served and self.store.has_on_file(name)]
        return [known[name] for name in (*served, *others)]

    def public_names(self, contest: str) -> PublicNames:
        return PublicNames(self.resources.public_names, self.store.wishes.hidden_names(contest))

    def may_write_to(self, address: str) -> bool:
        return bool(address) and address not in self.settings.own_addresses

    def queue(
        self,
        kind: Kind,
        recipient: str,
        draft: Draft,
        *,
        answering: Envelope | None = None,
        letter: int | None = None,
        once: str | None = None,
    ) -> int:
        """Put a letter in the outbox, and give its number: 0 if its `once` key was used before."""
        now = self.now()
        composed = compose_apart(draft, self.settings.address, recipient, now, answering)
        return self.store.outbox.add(kind, recipient, draft.subject, composed, now, letter, once)

    @contextmanager
    def alone(self, job: str) -> Iterator[None]:
        """Wait until no other process does this job. The system frees a dead process's lock."""
        if self._rehearsal:
            yield
            return
        lock = FileLock(self.home.folder / f"{job}.lock")
        try:
            lock.acquire(timeout=_LOCK_WAIT_SECONDS)
        except Timeout:
            raise RobotError("busy", file=lock.lock_file) from None
        try:
            yield
        finally:
            lock.release()


@contextmanager
def open_robot(home: Home, *, rehearsal: bool = False) -> Iterator[Robot]:
    """A rehearsal works on a copy of the database, which then vanishes."""
    _refuse_if_emptied(home)
    with scratch_copy(home.database) if rehearsal else open_database(home.database) as db:
        yield Robot(home, Store(db, home.resources.atlas), rehearsal)


@contextmanager
def running_in(folder: Path) -> Iterator[None]:
    """Let others see that a service works here. Several may, and the first one is seen."""
    lock = FileLock(folder / _SERVICE_LOCK)
    with suppress(Timeout):
        lock.acquire(timeout=1)
    try:
        yield
    finally:
        lock.release()


def is_running(folder: Path) -> bool:
    try:
        with FileLock(folder / _SERVICE_LOCK, timeout=0):
            return False
    except Timeout:
        return True


def _refuse_if_emptied(home: Home) -> None:
    """SQLite takes an empty file for a new database. With backups beside it, it is not one."""
    is_empty = home.database.exists() and not home.database.stat().st_size
    if is_empty and any(home.folder.glob("backups/*.db")):
        raise RobotError("database-damaged", file=str(home.database), cause="0 B")
