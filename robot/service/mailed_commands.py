"""Judges' commands by mail. `From` can be forged, so what cannot be undone takes a code."""

import re
import secrets
from dataclasses import replace
from datetime import timedelta
from itertools import takewhile
from typing import Any

from robot.actions.action import BLANK, Action, Judge
from robot.actions.on_contests import OnContest
from robot.actions.on_entries import OnEntry
from robot.actions.on_letters import OnLetter
from robot.entries.own_words import own_lines
from robot.errors import RobotError
from robot.home.robot import Robot
from robot.mail.compose import Draft
from robot.mail.letter import Envelope, File
from robot.queries.status import status_of
from robot.reports.papers import papers_of
from robot.reports.standings import results_csv
from robot.runs.runs import Run, preliminary_run
from robot.service.command_subjects import Command, is_an_organizers_command, is_near_miss
from robot.store.letters import StoredLetter
from robot.store.outbox import Kind
from robot.text import one_line
from robot.unpacking.search import search_letter

_CODE_LASTS = timedelta(days=1)
_MOST_OF_A_REASON = 1000
_REFUSAL = re.compile(r"(?i)\W*(?:нет|не надо|не нужно|не подтвержд\w+|отмен\w+|no|cancel)\b")
_SIGNATURE = re.compile(
    r"(?i)--$|с уважением|с наилучшими|отправлено (?:из|с)\b|sent from|(?:best |kind )?regards"
    r"|73(?:$|[!,]| de\b)"
)


def offer_help(envelope: Envelope, letter: StoredLetter, robot: Robot) -> None:
    """Does nothing unless a judge seems to have meant a command."""
    if is_an_organizers_command(envelope, robot):
        words = robot.staff_words
        draft = Draft(words.say("subject-help"), words.say("only-judges-by-mail") + "\n")
        robot.queue("reply", envelope.sender, draft, answering=envelope, letter=letter.id)
    elif is_near_miss(envelope, robot):
        words, contests = robot.staff_words, robot.settings.contests
        text = words.render("command-help.txt", subject=envelope.subject, contests=contests)
        draft = Draft(words.say("subject-help"), text)
        robot.queue("reply", envelope.sender, draft, answering=envelope, letter=letter.id)


def obey(command: Command, envelope: Envelope, letter: StoredLetter, robot: Robot) -> None:
    """Answer a command, to the listed address, whatever Reply-To says.

    No forger has a good code, so the answer to one does not wait for `replies_per_address`.
    """
    words, judge = robot.staff_words, envelope.sender
    kind: Kind = "reply"
    try:
        if not (action := command.action):
            draft = _answer(command, robot)
        elif not command.code:
            draft = _ask_to_confirm(command, action, judge, letter, robot)
        else:
            reason = _use_the_code(command, judge, letter, robot)
            if _says_no(letter, robot):
                raise RobotError("command-called-off")
            draft, kind = _carry_out(command, action, Judge(robot, judge, reason)), "staff"
    except RobotError as refusal:
        subject = words.say("subject-refused", contest=command.target)
        draft = Draft(subject, words.explain(refusal.problem) + "\n")
    robot.queue(kind, judge, draft, answering=envelope, letter=letter.id)


def _answer(question: Command, robot: Robot) -> Draft:
    words, contest = robot.staff_words, robot.resources.contest(question.target)
    subject = words.say(f"subject-answer-{question.verb.lower()}", target=contest.name)
    if question.verb == "STATUS":
        return Draft(subject, words.render("status.txt", status=status_of(robot, [contest])))
    return _with_results(Draft(subject, ""), preliminary_run(robot, contest), robot)


def _ask_to_confirm(
    command: Command, action: Action[Any], judge: str, letter: StoredLetter, robot: Robot
) -> Draft:
    """The reason waits with the code, and is shown, so that a forger's is not confirmed unseen."""
    words, code, reason, about = robot.staff_words, secrets.token_hex(6), "", None
    contests = []
    if isinstance(action, OnLetter):
        if not (about := robot.store.letters.get(action.letter)):
            raise RobotError("no-such-letter", number=action.letter)
        reason = _reason_in(letter, robot)
        brought = robot.store.submissions.of_letter(action.letter)
        contests = [robot.resources.contests.get(each.contest or "") for each in brought]
    elif isinstance(action, OnContest):
        robot.resources.contest(command.target)
    else:
        reason = _reason_in(letter, robot)
    what = _what_it_does(command, action, Judge(robot, judge, reason))
    expiry = max(letter.received, robot.now()) + _CODE_LASTS
    robot.store.notes.set(f"code {judge} {command} {code} {reason}".strip(), expiry)
    text = words.render(
        "confirm-command.txt",
        action=action,
        what=what,
        target=command.target,
        about=about,
        contests=list({each.name: each for each in contests if each}.values()),
        reason=reason,
        warnings=action.warnings(robot),
    )
    return Draft(words.say("subject-confirm", command=f"{command.as_typed} [{code}]"), text)


def _what_it_does(command: Command, action: Action[Any], judge: Judge) -> str:
    """A decision that does not fit what is on file is refused here, before a code is given."""
    words = judge.robot.staff_words
    if action.subjects:
        return words.say(f"confirm-{action.kind}", target=command.target)
    if BLANK in command.values.values():
        raise RobotError("blank-in-subject")
    if isinstance(action, OnEntry):
        decision = action.decision(judge)
        return words.say("confirm-decision", d=decision)
    return words.say("confirm-action", button=words.say(action.button, action=action).strip())


def _reason_in(letter: StoredLetter, robot: Robot) -> str:
    """The judge's own words, down to the signature."""
    text = search_letter(robot.store.letters.raw(letter.id) or b"", robot.settings.limits).text
    said = takewhile(lambda line: not _SIGNATURE.match(line), own_lines(text))
    if not (reason := one_line(" ".join(said), _MOST_OF_A_REASON)):
        raise RobotError("reason-needed")
    return reason


def _says_no(letter: StoredLetter, robot: Robot) -> bool:
    text = search_letter(robot.store.letters.raw(letter.id) or b"", robot.settings.limits).text
    return bool(_REFUSAL.match(next(iter(own_lines(text)), "")))


def _use_the_code(command: Command, judge: str, letter: StoredLetter, robot: Robot) -> str:
    """Spend it, and give the reason that waited with it."""
    notes, start = robot.store.notes, f"code {judge} {command} {command.code}"
    for key in notes.starting(start):
        if (expiry := notes.get(key)) and letter.received <= expiry:
            notes.clear(key)
            return key.removeprefix(start).strip()
    raise RobotError("bad-code")


def _carry_out(command: Command, action: Action[Any], judge: Judge) -> Draft:
    robot, words = judge.robot, judge.robot.staff_words
    done = action.carry_out(judge)
    if not isinstance(action, OnContest):
        subject = words.say("subject-answer-decision", target=command.target)
        return Draft(subject, "".join(f"{words.explain(said)}\n" for said in done.said))
    subject = words.say(f"subject-answer-{action.kind}", target=command.target)
    if isinstance(done.result, Run):
        return _with_results(Draft(subject, ""), done.result, robot, recorded=True)
    draft = Draft(subject, "".join(f"{words.explain(said)}\n\n" for said in done.said))
    return _with_results(draft, preliminary_run(robot, action.rules(robot)), robot)


def _with_results(draft: Draft, run: Run, robot: Robot, *, recorded: bool = False) -> Draft:
    """A run that has just been recorded comes with the judges' papers."""
    files = [
        File("results.csv", results_csv(run.results, robot.public_names(run.results.contest.name)))
    ]
    if recorded:
        from robot.reports.judges_files import judges_files  # heavy, and a poll seldom needs it

        russian = robot.resources.words("ru")
        papers = papers_of(run.results, run.decisions, run.draws, run.final, russian)
        files += judges_files(papers, russian, robot.resources.look)
    words = robot.staff_words
    tables = words.render("results.txt", results=run.results)
    about = words.render("run.txt", run=run, recorded=recorded)
    return replace(draft, text=f"{draft.text}{tables}\n{about}", files=files)
