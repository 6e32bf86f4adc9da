"""A log handed in on a page. It becomes a letter, and is answered at once like any other."""

import hashlib
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from robot.actions.typed_values import checked_detail
from robot.checking.review import Review
from robot.entries.details import SETTABLE, make_entry
from robot.entries.dossier import Dossier
from robot.entries.submission import Submission
from robot.entries.tidying import tidy
from robot.errors import Problem, RobotError, UsageError
from robot.home.robot import Robot
from robot.intake.context import Answer, Context, Letter
from robot.intake.steps import answers_to
from robot.mail.addresses import canonical, is_address
from robot.mail.arrivals import Arrival
from robot.mail.compose import Draft, compose
from robot.mail.letter import File
from robot.radio.atlas import Atlas
from robot.reports.words import words_for
from robot.rules.contest import Contest
from robot.service.answering import as_uploaded
from robot.service.pending import answer_stored
from robot.text import one_line
from robot.unpacking.limits import MB
from robot.unpacking.search import search_letter

_DAY = timedelta(days=1)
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
    language: str = "ru"
    words: str = ""


def practise(robot: Robot, upload: Upload, received: datetime) -> list[Answer]:
    """The answer that it would get as a first log. Nothing on file is read or changed."""
    sender = _address(upload.sender, robot) if upload.sender.strip() else ""
    raw, limits = _as_a_letter(robot, upload, sender, received), robot.settings.limits
    letter = Letter(as_uploaded(raw, sender), search_letter(raw, limits), received, uploaded=True)
    atlas = robot.resources.atlas
    return answers_to(letter, Context([upload.contest], atlas, limits, (), _NothingOnFile(atlas)))


def hand_in(robot: Robot, upload: Upload, received: datetime, key: str) -> list[Submission]:
    """The same upload under the same key is stored once, and gets the same answer again."""
    upload = replace(upload, sender=_address(upload.sender, robot))
    number = store_as_a_letter(robot, upload, received, key)
    if robot.store.letters.is_pending(number):
        answer_stored(robot, number)
    return robot.store.submissions.of_letter(number)


def store_as_a_letter(robot: Robot, upload: Upload, received: datetime, key: str) -> int:
    letters, web, sender = robot.store.letters, robot.settings.pages, upload.sender
    raw = _as_a_letter(robot, upload, sender, received)
    said = ascii([key, upload.contest.name, sender, upload.subject, upload.details])
    content = b"".join([said.encode(), *(file.data for file in upload.files)])
    fingerprint = hashlib.sha256(content).hexdigest()
    with robot.store.transaction():
        if number := letters.number_of(fingerprint):
            return number
        today = letters.uploads_since(robot.now() - _DAY)
        if (
            len(today) >= web.uploads_per_day
            or sum(address == sender for address, _ in today) >= web.uploads_per_address
            or sum(size for _, size in today) >= web.upload_mb_per_day * MB
        ):
            raise CapError("too-many-uploads")
        arrival = Arrival(raw, received, len(raw), whole=True)
        number = letters.add(arrival, fingerprint, uploaded_to=upload.contest.name)
        assert number
        letters.describe(number, sender, _subject(upload))
        return number


def every_problem(robot: Robot, submission: Submission) -> Sequence[Problem]:
    """A receipt quotes only the first lines with each cause. These are all of them."""
    if not submission.has("more-lines"):
        return submission.problems
    contest, atlas = robot.resources.contest(submission.contest or ""), robot.resources.atlas
    entry = make_entry([it.log for it in submission.files], contest, atlas, submission.stated)
    general = [it for it in submission.problems if not it.line and it.code != "more-lines"]
    return [*general, *(it for it in Review(entry, contest, atlas).problems if it.line)]


def _as_a_letter(robot: Robot, upload: Upload, sender: str, received: datetime) -> bytes:
    text = "\n".join([upload.words, *_labelled(upload, robot.resources.atlas)]).strip()
    draft = Draft(_subject(upload), text, files=upload.files)
    _, raw = compose(draft, sender, robot.settings.address, received)
    if len(raw) > robot.settings.most_letter_bytes:
        raise CapError("limit-letter", limit=robot.settings.limits.letter_mb)
    return raw


def _subject(upload: Upload) -> str:
    return one_line(upload.subject or ", ".join(file.name for file in upload.files), 100)


def _labelled(upload: Upload, atlas: Atlas) -> list[str]:
    """With the shipped labels, which intake reads: an organizer's own may differ."""
    words, lines = words_for(upload.language, None), []
    for key in sorted(upload.details.keys() & _TYPED):
        try:
            _, value = checked_detail(key, upload.details[key], upload.contest, atlas)
        except UsageError as slip:
            raise UploadError(slip.problem.code, **slip.problem.facts) from None
        label = (
            words.pick("Оператор", "Operator") if key == "operators" else words.say(f"detail-{key}")
        )
        lines += [f"{label}: {line}" for line in value.split("\n")]
    return lines


def _address(typed: str, robot: Robot) -> str:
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

    def is_final(self, contest: Contest) -> bool:
        return False
