"""What an entry's owner does by a mailed link. Each deed is on file as a letter."""

from collections.abc import Mapping
from dataclasses import replace

from robot.checking.review import Review
from robot.entries.dossier import Dossier
from robot.entries.submission import Submission
from robot.home.robot import Robot
from robot.intake.uploads import open_fields
from robot.judging.model import Decision
from robot.notices.links import to_confirm
from robot.rules.contest import Contest
from robot.service.answering import answer_letter, entries_started_by
from robot.service.confirming import confirm
from robot.service.uploads import Upload, UploadError, checked_address, stored_as_a_letter
from robot.text import one_line

LONGEST_PROTEST = 800


def confirm_upload(robot: Robot, token: str) -> list[Submission]:
    """Answer the held upload again, as if the owner had mailed it then. Empty for a void link."""
    store = robot.store
    with store.transaction():
        if not (found := to_confirm(robot, token)):
            return []
        held, dossier = found
        answered = confirm(robot, held, dossier.owner)
        store.tokens.spend(token)
        return answered


def give_details(
    robot: Robot, dossier: Dossier, details: Mapping[str, str], language: str, key: str
) -> Submission:
    assert dossier.entry
    fields = open_fields(Review(dossier.entry, dossier.contest, dossier.atlas), robot.now())
    if not (given := {it.key: details[it.key] for it in fields if it.key in details}):
        raise UploadError("nothing-changed")
    upload = Upload(dossier.contest, (), dossier.owner, dossier.call, given, language)
    return _send(robot, replace(upload, by_link="details"), key)


def lodge_protest(
    robot: Robot, dossier: Dossier, text: str, line: str, language: str, key: str
) -> Submission:
    """`line` names the QSO that it is about, if it is about one."""
    if not text.strip() or len(" ".join(text.split())) > LONGEST_PROTEST:
        raise UploadError("protest-length", most=LONGEST_PROTEST)
    words = one_line(f"{one_line(line, 150)} — {text}" if line else text, 2 * LONGEST_PROTEST)
    upload = Upload(dossier.contest, (), dossier.owner, dossier.call, {}, language, words)
    return _send(robot, replace(upload, by_link="protest"), key)


def ask_for_erasure(robot: Robot, dossier: Dossier, language: str, key: str) -> Submission:
    upload = Upload(dossier.contest, (), dossier.owner, dossier.call, {}, language)
    return _send(robot, replace(upload, by_link="erasure"), key)


def token_to_correct(robot: Robot, upload: int) -> str:
    """For the page that answers an upload. Empty unless the upload has started an entry."""
    if not entries_started_by(robot, upload):
        return ""
    with robot.store.transaction():
        return robot.store.tokens.mint("sent", str(upload), robot.now())


def upload_behind(robot: Robot, token: str) -> tuple[int, list[Dossier]]:
    """The upload that such a token is for, and the entries whose address it may still correct."""
    upload = int(robot.store.tokens.subject_of("sent", token, robot.now()) or 0)
    return upload, entries_started_by(robot, upload)


def correct_address(
    robot: Robot, contest: Contest, upload: int, typed: str, language: str, key: str
) -> list[Submission]:
    sent = Upload(
        contest, (), checked_address(typed, robot), str(upload), {}, language, by_link="address"
    )
    return robot.store.submissions.of_letter(_send(robot, sent, key).letter)


def waiting_uploads(dossier: Dossier) -> list[Submission]:
    """The owner's own logs that are not taken yet."""
    held = (each for each in dossier.submissions if each.outcome == "held" and each.files)
    return [each for each in held if dossier.is_from(each.sender) and not dossier.decision_on(each)]


def protests_of(dossier: Dossier) -> list[tuple[Submission, Decision | None]]:
    """The owner's own, each with its ruling. Others may have protested against this call."""
    rulings = {it.submission: it for it in dossier.decisions if it.kind == "rule"}
    protests = (it for it in dossier.submissions if it.outcome == "protest")
    return [(it, rulings.get(it.id)) for it in protests if it.sender == dossier.owner]


def _send(robot: Robot, upload: Upload, key: str) -> Submission:
    letters = robot.store.letters
    with stored_as_a_letter(robot, upload, robot.now(), key) as number:
        if letters.is_pending(number) and (stored := letters.get(number)):
            answer_letter(robot, stored)
            letters.finish(number)
    return robot.store.submissions.of_letter(number)[0]
