"""A log handed in on a page. It becomes a letter, and is answered at once like any other."""

import hashlib
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import Literal

from robot.actions.typed_values import checked_detail
from robot.checking.review import Review
from robot.entries.details import SETTABLE, make_entry
from robot.entries.dossier import Dossier
from robot.entries.submission import Submission
from robot.entries.tidying import tidy
from robot.entries.typed_details import NAME_GIVEN, NAME_WITHHELD
from robot.errors import Problem, RobotError, UsageError, log_traceback, problem_of
from robot.home.robot import Home, Robot, open_robot
from robot.intake.context import Answer, Context, Letter
from robot.intake.steps import answers_to
from robot.mail.addresses import canonical, is_address
from robot.mail.arrivals import Arrival
from robot.mail.compose import Draft, compose, compose_apart, encoded_size, safe_file_name
from robot.mail.letter import File
from robot.radio.atlas import Atlas
from robot.reports.words import words_for
from robot.rules.contest import Contest
from robot.service.answering import as_uploaded
from robot.service.pending import answer_stored
from robot.service.upload_caps import Visitors, cap_reached, note_cap
from robot.text import one_line
from robot.unpacking.search import search_letter
from robot.upkeep.upload_copies import remove_copy, write_copy

_TYPED = {"group", *SETTABLE} - {"email"}


class UploadError(RobotError):
    """Something that was typed will not do. Nothing is stored."""


class CapError(RobotError):
    """Too much, or too many. Nothing is stored."""

    @property
    def is_size(self) -> bool:
        return self.problem.code == "limit-letter"


@dataclass(frozen=True)
class Upload:
    contest: Contest
    files: Sequence[File] = ()
    sender: str = ""  # as typed
    subject: str = ""  # a call, for a log that has none
    details: Mapping[str, str] = field(default_factory=dict)
    language: str = ""  # of the page; a script has none
    words: str = ""
    by_link: Literal["", "details", "protest", "erasure", "address"] = (
        ""  # what a link's holder did
    )
    may_publish_name: bool | None = None  # None if its sender was not asked


def practise(robot: Robot, upload: Upload, received: datetime) -> list[Answer]:
    """The answer that it would get as a first log. Nothing on file is read or changed."""
    sender = checked_address(upload.sender, robot) if upload.sender.strip() else ""
    limits = robot.settings.limits
    _refuse_if_too_large(robot, upload, sender)
    raw = _as_a_letter(robot, replace(upload, files=(), subject=_subject(upload)), sender, received)
    files = [File(safe_file_name(file.name), file.data) for file in upload.files]
    contents = search_letter(raw, limits, attached=files)
    letter = Letter(as_uploaded(raw, sender), contents, received, uploaded=True)
    atlas = robot.resources.atlas
    return answers_to(letter, Context([upload.contest], atlas, limits, (), _NothingOnFile(atlas)))


def hand_in(
    robot: Robot, upload: Upload, received: datetime, key: str, visitors: Visitors, visitor: str
) -> int:
    """Store it, unread, and give its letter's number."""
    upload = replace(upload, sender=checked_address(upload.sender, robot))
    is_new = not robot.store.letters.number_of(_fingerprint(upload, key))
    own_sizes = visitors.sizes_from(visitor, robot.now())
    with stored_as_a_letter(robot, upload, received, key, own_sizes) as number:
        pass
    if is_new:
        visitors.add(visitor, sum(map(encoded_size, upload.files)), robot.now())
    return number


def answer_upload(home: Home, number: int) -> list[Submission]:
    """Nothing, if it cannot be answered now, as on a full disk. It is stored, so a poll will."""
    try:
        with open_robot(home) as robot:
            if robot.store.letters.is_pending(number) and not home.stopping.is_set():
                answer_stored(robot, number)
            return robot.store.submissions.of_letter(number)
    except Exception as fault:
        log_traceback(fault)
        home.log(problem_of(fault))
        return []


@contextmanager
def stored_as_a_letter(
    robot: Robot, upload: Upload, received: datetime, key: str, own_sizes: Sequence[int] = ()
) -> Iterator[int]:
    """Gives its number, within the transaction. After that it is on disk twice, or not at all.

    The same upload under the same key is stored once. `own_sizes` are its visitor's uploads today.
    """
    letters, sender, fingerprint = robot.store.letters, upload.sender, _fingerprint(upload, key)
    if not letters.number_of(fingerprint):
        _refuse_if_too_large(robot, upload, sender)
        if cap := cap_reached(robot, sender, own_sizes, by_link=bool(upload.by_link)):
            note_cap(robot, cap)
            raise CapError("too-many-uploads")
    raw, is_new = _as_a_letter(robot, upload, sender, received), False
    try:
        with robot.store.transaction():
            if not (number := letters.number_of(fingerprint)):
                arrival, name = Arrival(raw, received, len(raw), whole=True), upload.contest.name
                number = letters.add(arrival, fingerprint, uploaded_to=name, by_link=upload.by_link)
                assert number
                letters.describe(number, sender, _subject(upload))
                is_new = True
            yield number
            if is_new:
                write_copy(robot, number)
    except BaseException:
        if is_new:
            remove_copy(robot, fingerprint)
        raise


def reply_waits(robot: Robot, address: str) -> bool:
    """Whether this address has had all the replies that it may get in a day."""
    due = robot.store.outbox.due_today(
        "courtesy", canonical(address.strip()), robot.now() - timedelta(days=1)
    )
    return due > robot.settings.limits.replies_per_address


def every_problem(home: Home, submission: Submission) -> Sequence[Problem]:
    """A receipt quotes only the first lines with each cause. These are all of them."""
    if not submission.has("more-lines"):
        return submission.problems
    contest, atlas = home.resources.contest(submission.contest or ""), home.resources.atlas
    entry = make_entry([it.log for it in submission.files], contest, atlas, submission.stated)
    general = [it for it in submission.problems if not it.line and it.code != "more-lines"]
    return [*general, *(it for it in Review(entry, contest, atlas).problems if it.line)]


def _fingerprint(upload: Upload, key: str) -> str:
    said = ascii(
        [
            key,
            upload.contest.name,
            upload.sender,
            upload.subject,
            upload.details,
            upload.may_publish_name,
        ]
    )
    content = hashlib.sha256(said.encode())
    for file in upload.files:
        content.update(file.data)
    return content.hexdigest()


def _draft(robot: Robot, upload: Upload) -> Draft:
    lines = [upload.words, *_labelled(upload, robot.resources.atlas)]
    if upload.may_publish_name is not None:
        lines.append(
            (NAME_GIVEN if upload.may_publish_name else NAME_WITHHELD)[upload.language or "ru"]
        )
    return Draft(
        _subject(upload), "\n".join(lines).strip(), files=upload.files, language=upload.language
    )


def _as_a_letter(robot: Robot, upload: Upload, sender: str, received: datetime) -> bytes:
    return compose(_draft(robot, upload), sender, robot.settings.address, received)[1]


def _refuse_if_too_large(robot: Robot, upload: Upload, sender: str) -> None:
    """By its size as a letter."""
    _, rest, _ = compose_apart(_draft(robot, upload), sender, robot.settings.address, robot.now())
    if len(rest) + sum(map(encoded_size, upload.files)) > robot.settings.most_letter_bytes:
        raise CapError("limit-letter", limit=robot.settings.limits.letter_mb)


def _subject(upload: Upload) -> str:
    return one_line(upload.subject or ", ".join(file.name for file in upload.files), 100)


def _labelled(upload: Upload, atlas: Atlas) -> list[str]:
    """With the shipped labels, which intake reads: an organizer's own may differ."""
    words, lines = words_for(upload.language or "ru", None), []
    for key in sorted(upload.details.keys() & _TYPED):
        try:
            value = upload.details[key].strip()  # an empty one clears the detail
            value = value and checked_detail(key, value, upload.contest, atlas)[1]
        except UsageError as slip:
            raise UploadError(slip.problem.code, **slip.problem.facts) from None
        label = (
            words.pick("Оператор", "Operator") if key == "operators" else words.say(f"detail-{key}")
        )
        lines += [f"{label}: {line}" for line in value.split("\n")]
    return lines


def checked_address(typed: str, robot: Robot) -> str:
    address = canonical(typed.strip())
    if not (is_address(address) and tidy("email", address) and robot.may_write_to(address)):
        raise UploadError("bad-sender", value=one_line(typed, 100))
    return address


@dataclass(frozen=True)
class _NothingOnFile:
    atlas: Atlas

    def dossier(self, contest: Contest, call: str) -> Dossier:
        return Dossier(contest, self.atlas, [], [])

    def calls_from(self, address: str) -> Sequence[tuple[str, str]]:
        return []

    def rejected_from(self, address: str, contest: Contest, call: str) -> Sequence[Submission]:
        return []

    def calls_answered_by(self, message_ids: Sequence[str]) -> Collection[str]:
        return []

    def is_ours(self, message_ids: Sequence[str]) -> bool:
        return False

    def is_unproved(self, dossier: Dossier) -> bool:
        return False

    def takes_protests(self, contest: Contest, moment: datetime) -> bool:
        return False

    def is_final(self, contest: Contest) -> bool:
        return False
