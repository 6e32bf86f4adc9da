"""The letters that entrants get about their logs."""

from collections.abc import Mapping, Sequence

from robot.entries.dossier import Dossier, Filed
from robot.entries.submission import Submission
from robot.errors import Problem
from robot.intake.context import Answer
from robot.mail.compose import Draft
from robot.mail.letter import Envelope
from robot.radio.calls import calls_in
from robot.reports.words import Words
from robot.rules.contest import Contest

_MOST_CALLS_IN_SUBJECT = 5


def reply(
    answers: Sequence[Answer], envelope: Envelope, contests: Mapping[str, Contest], words: Words
) -> Draft:
    """One reply to a letter, about all of its logs."""
    by_outcome: dict[str, list[str]] = {}
    for answer in answers:
        call = answer.submission.call or next(iter(calls_in(envelope.topic)), "")
        by_outcome.setdefault(_gist(answer.submission), []).append(call)
    subject = "; ".join(
        ": ".join(filter(None, [words.say(f"subject-{outcome}", logs=len(calls)), _listed(calls)]))
        for outcome, calls in by_outcome.items()
    )
    text = words.render(
        "reply.txt", answers=answers, contests=contests, grouped=grouped, gist=_gist
    )
    return Draft(subject, text)


def second_log_warning(submission: Submission, contest: Contest, words: Words) -> Draft:
    """To an entrant whose call someone else may have used. It does not say who."""
    text = words.render("second-log.txt", submission=submission, contest=contest)
    return Draft(words.say("subject-second-log", call=submission.call), text)


def replacement_notice(before: Filed, after: Dossier, words: Words) -> Draft:
    text = words.render(
        "replaced.txt", before=before, after=after.filed, contest=after.contest, call=after.call
    )
    return Draft(words.say("subject-replaced", call=after.call), text)


def grouped(problems: Sequence[Problem]) -> list[tuple[Problem, list[Problem]]]:
    """Each problem once, with the lines that have it."""
    lines: dict[str, list[Problem]] = {}
    result: list[tuple[Problem, list[Problem]]] = []
    for problem in problems:
        if problem.code == "more-lines":
            lines.get(problem.facts["like"], []).append(problem)
        elif "text" not in problem.facts:
            result.append((problem, []))
        elif problem.code in lines:
            lines[problem.code].append(problem)
        else:
            lines[problem.code] = [problem]
            result.append((Problem(f"lines-{problem.code}", problem.severity), lines[problem.code]))
    return result


def _gist(submission: Submission) -> str:
    """The outcome, except that a question about details must not read as a log rejected."""
    return "unclear" if submission.has("which-entry") else submission.outcome


def _listed(calls: list[str]) -> str:
    shown = ", ".join(filter(None, calls[:_MOST_CALLS_IN_SUBJECT]))
    return shown + "…" * (len(calls) > _MOST_CALLS_IN_SUBJECT)
