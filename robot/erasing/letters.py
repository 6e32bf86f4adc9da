"""Erasing details from the letters that came, with their submissions and logs."""

import json
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from robot.entries.details import Stated
from robot.entries.submission import REQUESTS, LogFile, Submission
from robot.erasing.traces import GAP, PERSONAL, Traces
from robot.errors import Problem
from robot.home.robot import Robot
from robot.judging.model import Erased
from robot.logs.bare_logs import Scrub, bare_text
from robot.logs.reader import read_log
from robot.mail.compose import Draft, compose
from robot.mail.letter import File
from robot.rules.contest import Contest
from robot.unpacking.search import search_letter

_ABOUT_A_PERSON = ("operator-unclear", "stray-line", "details-missing", "details-wanted")
_NOT_FREE_TEXT = ("calls", "call", "dates", "group", "keys", "known", "formats", "origin")


def erased(
    submission: Submission,
    facts: Erased,
    contest: Contest | None,
    header_keys: Collection[str],
    traces: Traces,
) -> Submission:
    """A station's own submission, as it is to be stored."""
    stated = submission.stated
    labelled, prose = (
        {key: value for key, value in told.items() if key not in PERSONAL}
        for told in (stated.labelled, stated.prose)
    )
    problems = [each for each in submission.problems if each.code not in _ABOUT_A_PERSON]
    return replace(
        submission,
        sender="",
        author="",
        stated=Stated(labelled, prose),
        problems=scrubbed(problems, traces.out_of_own, keeps_requests=False),
        files=[_bare(file, contest, header_keys, traces) for file in submission.files],
        erased=facts,
    )


def scrubbed(
    problems: Sequence[Problem], scrub: Scrub, *, keeps_requests: bool = True
) -> list[Problem]:
    """With the texts that they quote scrubbed."""

    def clear(value: Any) -> Any:
        if isinstance(value, list):
            return list(map(clear, value))
        return scrub(value) if isinstance(value, str) else value

    def facts_of(problem: Problem) -> dict[str, Any]:
        if problem.code in REQUESTS and not keeps_requests:
            return {**problem.facts, "words": GAP}
        facts = json.loads(json.dumps(problem.facts))
        return {
            key: value if key in _NOT_FREE_TEXT else clear(value) for key, value in facts.items()
        }

    return [replace(problem, facts=facts_of(problem)) for problem in problems]


def text_of(robot: Robot, number: int) -> str:
    """A stored letter's subject and words."""
    letter, raw = robot.store.letters.get(number), robot.store.letters.raw(number)
    words = search_letter(raw, robot.settings.limits).text if raw else ""
    return f"{letter.subject if letter else ''}\n{words}"


def write_anew(robot: Robot, number: int, scrub: Scrub, *, is_wholly_own: bool) -> None:
    """Put in a letter's place one that has only its logs as they now are.

    One that also speaks for other stations keeps its sender, and its words as far as they may stay.
    Its fingerprint stays in any case, so the mailbox's copy is never taken again.
    """
    letters = robot.store.letters
    letter = letters.get(number)
    assert letter
    sender = "" if is_wholly_own else letter.sender
    subject, _, words = scrub(text_of(robot, number)).partition("\n")
    letters.describe(number, sender, subject)
    if is_wholly_own and letter.by_link:
        letters.drop_content(number)
    elif letters.raw(number):
        brought = robot.store.submissions.of_letter(number)
        files = [File(file.log.file, file.original) for each in brought for file in each.files]
        draft = Draft(subject, "" if is_wholly_own else words, files=files)
        _, raw = compose(draft, sender, robot.settings.address, letter.received)
        letters.replace_content(number, raw.replace(b"Auto-Submitted:", b"X-Details-Erased:", 1))


def _bare(file: LogFile, contest: Contest | None, keys: Collection[str], traces: Traces) -> LogFile:
    log = file.log
    text = bare_text(log, contest.layout if contest else None, keys, traces.out_of_a_log)
    bare = read_log(traces.out_of_own(log.file), log.format, text, log.first_line)
    return LogFile(bare, text.encode(), file.qsos)
