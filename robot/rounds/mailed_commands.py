"""Judges' commands by mail. `From` can be forged, so what cannot be undone takes a code."""

import re
import secrets
from dataclasses import dataclass
from datetime import timedelta

from robot.errors import RobotError
from robot.home.robot import Robot
from robot.mail.compose import Draft
from robot.mail.letter import Envelope, File
from robot.panel.publishing import publish
from robot.panel.runs import Run, final_run, preliminary_run
from robot.panel.status import status_of
from robot.reports.standings import results_csv
from robot.rules.contest import Contest
from robot.store.letters import StoredLetter

_COMMAND = re.compile(
    r"(STATUS|JUDGE|FINAL|PUBLISH):? ([\w-]+)(?: ?\[ ?([0-9a-f]{12}) ?\].*)?\.?", re.IGNORECASE
)
_CODE_LASTS = timedelta(days=1)


@dataclass(frozen=True)
class Command:
    verb: str
    contest: str
    code: str


def command_in(envelope: Envelope, robot: Robot) -> Command | None:
    match = _COMMAND.fullmatch(envelope.topic)
    if not match or envelope.origin != "person" or envelope.sender not in robot.settings.judges:
        return None
    names = {name.lower(): name for name in robot.resources.contests}
    name = names.get(match[2].lower(), match[2])
    if name not in robot.resources.contests and "-" not in name:  # "Final log" is no command
        return None
    return Command(match[1].upper(), name, (match[3] or "").lower())


def obey(command: Command, envelope: Envelope, letter: StoredLetter, robot: Robot) -> None:
    """The answer goes to the listed address, whatever Reply-To says."""
    words = robot.staff_words
    try:
        draft = _answer(command, envelope.sender, letter, robot)
    except RobotError as refusal:
        subject = words.say("subject-refused", contest=command.contest)
        draft = Draft(subject, words.explain(refusal.problem) + "\n")
    robot.queue("reply", envelope.sender, draft, answering=envelope, letter=letter.id)


def _answer(command: Command, judge: str, letter: StoredLetter, robot: Robot) -> Draft:
    words, notes = robot.staff_words, robot.store.notes
    verb, contest = command.verb, robot.resources.contest(command.contest)
    if verb in ("FINAL", "PUBLISH"):
        if not command.code:
            code = secrets.token_hex(6)
            expiry = max(letter.received, robot.now()) + _CODE_LASTS
            notes.set(f"code {judge} {verb} {contest.name} {code}", expiry)
            subject = words.say("subject-confirm", command=f"{verb} {contest.name} [{code}]")
            return Draft(subject, words.say("confirm", verb=verb, contest=contest.name))
        key = f"code {judge} {verb} {contest.name} {command.code}"
        if letter.received > (notes.get(key) or letter.received - _CODE_LASTS):
            raise RobotError("bad-code")
        notes.clear(key)
    text, files = _carry_out(verb, contest, judge, robot)
    return Draft(words.say("subject-answer", verb=verb, contest=contest.name), text, files=files)


def _carry_out(verb: str, contest: Contest, judge: str, robot: Robot) -> tuple[str, list[File]]:
    words = robot.staff_words
    if verb == "STATUS":
        return words.render("status.txt", status=status_of(robot, [contest])), []
    if verb == "FINAL":
        return _results(final_run(robot, contest, judge), robot, recorded=True)
    said = publish(robot, contest) if verb == "PUBLISH" else []
    text, files = _results(preliminary_run(robot, contest), robot, recorded=False)
    return "".join(f"{words.explain(problem)}\n\n" for problem in said) + text, files


def _results(run: Run, robot: Robot, recorded: bool) -> tuple[str, list[File]]:
    files = [File("results.csv", results_csv(run.results, robot.resources.public_names))]
    if recorded:
        from robot.reports.judges_files import judges_files  # heavy, and a poll seldom needs it

        files += judges_files(run.results, run.decisions, run.final, robot.resources.words("ru"))
    words = robot.staff_words
    text = words.render("results.txt", results=run.results)
    return f"{text}\n{words.render('run.txt', run=run, recorded=recorded)}", files
