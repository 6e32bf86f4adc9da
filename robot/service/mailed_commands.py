"""Judges' commands by mail. `From` can be forged, so what cannot be undone takes a code."""

import re
import secrets
from datetime import timedelta
from itertools import takewhile

from robot.actions.decisions import Judge
from robot.actions.publishing import publish
from robot.entries.own_words import own_lines
from robot.errors import RobotError, note
from robot.home.robot import Robot
from robot.judging.model import Decision, DecisionKind
from robot.mail.compose import Draft
from robot.mail.letter import Envelope, File
from robot.notices.decisions import caveats
from robot.queries.status import status_of
from robot.reports.standings import results_csv
from robot.rules.contest import Contest
from robot.runs.runs import Run, final_run, preliminary_run
from robot.service.command_subjects import ON_A_LETTER, Command, is_near_miss
from robot.store.letters import StoredLetter
from robot.store.outbox import Kind
from robot.text import one_line
from robot.unpacking.search import search_letter

_HARMLESS = ("STATUS", "JUDGE")
_CODE_LASTS = timedelta(days=1)
_MOST_OF_A_REASON = 1000
_SIGNATURE = re.compile(
    r"(?i)--$|с уважением|с наилучшими|отправлено (?:из|с)\b|sent from|(?:best |kind )?regards"
    r"|73(?:$|[!,]| de\b)"
)


def offer_help(envelope: Envelope, letter: StoredLetter, robot: Robot) -> None:
    """Does nothing unless a judge seems to have meant a command."""
    if is_near_miss(envelope, robot):
        words, contests = robot.staff_words, robot.settings.contests
        text = words.say("command-help", subject=envelope.subject, contests=contests)
        draft = Draft(words.say("subject-help"), text)
        robot.queue("reply", envelope.sender, draft, answering=envelope, letter=letter.id)


def obey(command: Command, envelope: Envelope, letter: StoredLetter, robot: Robot) -> None:
    """The answer goes to the listed address, whatever Reply-To says.

    No forger has a good code, so the answer to one does not wait for `replies_per_address`.
    """
    words = robot.staff_words
    kind: Kind = "reply"
    try:
        draft = _answer(command, envelope.sender, letter, robot)
        if command.code and command.verb not in _HARMLESS:
            kind = "staff"
    except RobotError as refusal:
        subject = words.say("subject-refused", contest=command.target)
        draft = Draft(subject, words.explain(refusal.problem) + "\n")
    robot.queue(kind, envelope.sender, draft, answering=envelope, letter=letter.id)


def _answer(command: Command, judge: str, letter: StoredLetter, robot: Robot) -> Draft:
    words, verb = robot.staff_words, command.verb
    if verb not in _HARMLESS and not command.code:
        return _ask_to_confirm(command, judge, letter, robot)
    reason = "" if verb in _HARMLESS else _use_the_code(command, judge, letter, robot)
    files: list[File] = []
    if verb in ON_A_LETTER:
        decision = _decide(command, Judge(robot, judge, reason))
        said = [note("decision-line", d=decision), *caveats(robot, decision)]
        text = "".join(f"{words.explain(it)}\n" for it in said)
    else:
        text, files = _carry_out(verb, robot.resources.contest(command.target), judge, robot)
    return Draft(words.say("subject-answer", verb=verb, contest=command.target), text, files=files)


def _ask_to_confirm(command: Command, judge: str, letter: StoredLetter, robot: Robot) -> Draft:
    """The reason waits with the code, and is shown, so that a forger's is not confirmed unseen."""
    words, code, reason, about = robot.staff_words, secrets.token_hex(6), "", None
    if command.verb in ON_A_LETTER:
        number = int(command.target.split()[0])
        if not (about := robot.store.letters.get(number)):
            raise RobotError("no-such-letter", number=number)
        text = search_letter(robot.store.letters.raw(letter.id) or b"", robot.settings.limits).text
        said = takewhile(lambda line: not _SIGNATURE.match(line), own_lines(text))
        if not (reason := one_line(" ".join(said), _MOST_OF_A_REASON)):
            raise RobotError("reason-needed")
    else:
        robot.resources.contest(command.target)
    expiry = max(letter.received, robot.now()) + _CODE_LASTS
    robot.store.notes.set(f"code {judge} {command} {code} {reason}".strip(), expiry)
    return Draft(
        words.say("subject-confirm", command=f"{command.as_typed} [{code}]"),
        words.say("confirm", verb=command.verb, contest=command.target, about=about, reason=reason),
    )


def _use_the_code(command: Command, judge: str, letter: StoredLetter, robot: Robot) -> str:
    """Gives the reason that waited with it."""
    notes, start = robot.store.notes, f"code {judge} {command} {command.code}"
    for key in notes.starting(start):
        if (expiry := notes.get(key)) and letter.received <= expiry:
            notes.clear(key)
            return key.removeprefix(start).strip()
    raise RobotError("bad-code")


def _decide(command: Command, judge: Judge) -> Decision:
    number, _, call = command.target.partition(" ")
    if command.verb == "RULE":
        return judge.rule(int(number))
    kind: DecisionKind = "accept" if command.verb == "ACCEPT" else "refuse"
    return judge.decide_on_letter(kind, int(number), call or None)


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

        files += judges_files(
            run.results, run.decisions, run.draws, run.final, robot.resources.words("ru")
        )
    words = robot.staff_words
    text = words.render("results.txt", results=run.results)
    return f"{text}\n{words.render('run.txt', run=run, recorded=recorded)}", files
