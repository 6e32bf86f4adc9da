"""The letters that entrants get about their logs."""

from collections.abc import Mapping, Sequence

from robot.entries.dossier import Dossier, Filed
from robot.entries.submission import Submission
from robot.intake.context import Answer
from robot.judging.model import Decision
from robot.mail.compose import Draft
from robot.mail.letter import Envelope
from robot.radio.calls import calls_in
from robot.reports.as_cabrillo import converted_logs
from robot.reports.causes import grouped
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
    receipts = [answer.receipt for answer in answers if answer.receipt]
    files = [file for it in receipts for file in converted_logs(it.entry, it.contest, it.atlas)]
    return Draft(subject, text, files=files)


def second_log_warning(submission: Submission, contest: Contest, words: Words) -> Draft:
    """To an entrant whose call someone else may have used. It does not say who."""
    text = words.render("second-log.txt", submission=submission, contest=contest)
    return Draft(words.say("subject-second-log", call=submission.call), text)


def confirmation_request(held: Submission, contest: Contest, link: str, words: Words) -> Draft:
    text = words.render("confirm-upload.txt", held=held, contest=contest, link=link)
    return Draft(words.say("subject-confirm-upload", call=held.call), text)


def replacement_notice(before: Filed, after: Dossier, words: Words) -> Draft:
    text = words.render(
        "replaced.txt", before=before, after=after.filed, contest=after.contest, call=after.call
    )
    return Draft(words.say("subject-replaced", call=after.call), text)


def protest_receipt(protest: Submission, contest: Contest, words: Words) -> Draft:
    """Our subjects never say «протест», or each reply to one would be a new protest."""
    text = words.render("protest.txt", protest=protest, contest=contest)
    return Draft(words.say("subject-protest", number=protest.letter), text)


def decision_notice(
    decision: Decision, contest: Contest, address: str, words: Words, *, undone_for: str = ""
) -> Draft:
    text = words.render(
        "decision.txt", d=decision, contest=contest, address=address, undone_for=undone_for
    )
    return Draft(words.say("subject-decision", d=decision, undone=bool(undone_for)), text)


def _gist(submission: Submission) -> str:
    """The outcome, except that a question about details must not read as a log rejected."""
    is_about_details = submission.has("which-entry") or submission.has("answer-unclear")
    return "unclear" if is_about_details else submission.outcome


def _listed(calls: list[str]) -> str:
    shown = ", ".join(filter(None, calls[:_MOST_CALLS_IN_SUBJECT]))
    return shown + "…" * (len(calls) > _MOST_CALLS_IN_SUBJECT)
