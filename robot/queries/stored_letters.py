"""Showing and exporting stored letters and logs."""

from dataclasses import dataclass
from pathlib import Path

from robot.entries.details import make_entry
from robot.entries.submission import Submission
from robot.errors import RobotError, UsageError
from robot.home.robot import Robot
from robot.judging.model import Entry
from robot.logs.model import Log
from robot.mail.compose import safe_file_name
from robot.mail.letter import File
from robot.radio.calls import file_stem
from robot.reports.as_cabrillo import converted_logs
from robot.reports.file_set import written_aside
from robot.reports.words import Words
from robot.rules.contest import Contest
from robot.store.letters import StoredLetter
from robot.store.outbox import Outgoing
from robot.unpacking.search import search_letter

_ENDINGS = {"cabrillo": "cbr", "edi": "edi", "adif": "adi"}


@dataclass(frozen=True)
class Opened:
    letter: StoredLetter
    submissions: list[Submission]
    replies: list[Outgoing]
    text: str
    logs: list[Log]
    is_kept: bool  # it has something to download


def show_letter(robot: Robot, number: int, words: Words) -> str:
    return words.render("letter.txt", **vars(open_letter(robot, number)))


def open_letter(robot: Robot, number: int) -> Opened:
    store, letter = robot.store, _letter(robot, number)
    submissions, raw = store.submissions.of_letter(number), store.letters.raw(number)
    logs, text = [file.log for s in submissions for file in s.files], ""
    if raw and submissions and submissions[0].outcome != "quarantined":
        contents = search_letter(raw, robot.settings.limits)
        logs, text = logs or [item.log for item in contents.logs], contents.text.strip()
    elif raw:  # the robot cannot be trusted to take this one apart
        text = raw[:4000].decode(errors="replace")
    return Opened(
        letter, submissions, store.outbox.answers_to(number), text, logs, bool(raw or logs)
    )


def export_letter(robot: Robot, number: int, out: Path) -> list[Path]:
    return _write(files_of_letter(robot, number), out)


def files_of_letter(robot: Robot, number: int) -> list[File]:
    """The letter as it came, and each of its logs as it was sent."""
    _letter(robot, number)
    raw = robot.store.letters.raw(number)
    files = [File(f"{number}.eml", raw)] if raw else []
    logs = [file for s in robot.store.submissions.of_letter(number) for file in s.files]
    for index, file in enumerate(logs, 1):
        files.append(File(f"{number}-{index}-{safe_file_name(file.log.file)}", file.original))
    for submission in robot.store.submissions.of_letter(number):
        if submission.files and (contest := robot.resources.contests.get(submission.contest or "")):
            files += [
                File(f"{number}-{it.name}", it.data)
                for it in _converted(robot, submission, contest)
            ]
    if not files:
        raise RobotError("letter-not-kept", number=number)
    return files


def export_contest(robot: Robot, contest: Contest, out: Path) -> list[Path]:
    return _write(logs_of_contest(robot, contest), out)


def logs_of_contest(robot: Robot, contest: Contest) -> list[File]:
    """The logs that now stand as entries, in UTF-8, as `score` or another checker takes them."""
    files = []
    for entry in robot.store.entries(contest):
        files += _named_logs(entry) + converted_logs(entry, contest, robot.resources.atlas)
    return files


def _named_logs(entry: Entry) -> list[File]:
    files = []
    for index, log in enumerate(entry.logs, 1):
        is_one_of_several = log.format == "edi" or len(entry.logs) > 1
        stem = file_stem(entry.call) + f"-{log.band or index}" * is_one_of_several
        files.append(File(f"{stem}.{_ENDINGS[log.format]}", log.source))
    return files


def _converted(robot: Robot, submission: Submission, contest: Contest) -> list[File]:
    """With what the entrant has said since about the exchange that was sent."""
    filed, atlas = robot.store.dossier(contest, submission.call or "").filed, robot.resources.atlas
    stated = (filed.stated if filed else submission.stated).then(submission.stated)
    entry = make_entry([file.log for file in submission.files], contest, atlas, stated)
    return converted_logs(entry, contest, atlas)


def _letter(robot: Robot, number: int) -> StoredLetter:
    if letter := robot.store.letters.get(number):
        return letter
    raise UsageError("no-such-letter", number=number)


def _write(files: list[File], out: Path) -> list[Path]:
    out.mkdir(mode=0o700, parents=True, exist_ok=True)
    with written_aside() as written:
        for file in files:
            written.write(out / file.name, file.data)
    return [out / file.name for file in files]
