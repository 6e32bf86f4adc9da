"""The letters that entrants get about their logs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from robot.checking.review import Review, abridged
from robot.entries.dossier import Dossier, Filed
from robot.entries.submission import Outcome, Submission
from robot.intake.context import Answer
from robot.judging.lottery import before_cutoff
from robot.judging.model import Decision
from robot.mail.compose import Draft
from robot.mail.letter import Envelope
from robot.radio.calls import calls_in
from robot.reports.answers_told import Told, headline_of
from robot.reports.as_cabrillo import converted_logs
from robot.reports.causes import grouped
from robot.reports.words import Words
from robot.rules.contest import Contest

_MOST_CALLS_IN_SUBJECT = 5


def reply(
    answers: Sequence[Answer],
    envelope: Envelope,
    contests: Mapping[str, Contest],
    words: Words,
    served: Sequence[Contest] = (),
) -> Draft:
    """One reply to a letter, about all of its logs. If it has none, it names the `served`."""
    subject = _subject_of(answers, envelope, words)
    told = [Told(answer, contests.get(answer.submission.contest or "")) for answer in answers]
    # For an organizer's copy of a released template.
    released = {"answers": answers, "contests": contests, "grouped": grouped, "gist": headline_of}
    text = words.render("reply.txt", logs=told, served=served, **released)
    files = [
        file
        for answer in answers
        if (receipt := answer.receipt)
        for file in converted_logs(receipt.entry, receipt.contest, receipt.atlas)
    ]
    return Draft(subject, text, files=files)


def plain_reply(
    answers: Sequence[Answer], envelope: Envelope, contest: Contest, words: Words
) -> Draft:
    """The reply to an upload, with nothing personal in it."""
    text = words.render("plain-receipt.txt", logs=[Told(answer, contest) for answer in answers])
    return Draft(_subject_of(answers, envelope, words), text)


def receipt_for_a_new_owner(dossier: Dossier, words: Words) -> Draft:
    entry, contest = dossier.entry, dossier.contest
    assert entry and dossier.filed
    review = Review(entry, contest, dossier.atlas)
    in_time: Outcome = "incomplete" if entry.missing else "accepted"
    outcome: Outcome = "late" if entry.late else in_time
    taken = replace(dossier.filed.taken[-1], outcome=outcome, problems=abridged(review.problems))
    envelope = Envelope("", dossier.call, "", (), "person", "none")
    draft = reply([Answer(taken, review)], envelope, {contest.name: contest}, words)
    return replace(draft, text=f"{words.say('handed-to-you', call=dossier.call)}\n\n{draft.text}")


def request_receipt(request: Submission, words: Words) -> Draft:
    text = words.say("request-received", number=request.letter)
    return Draft(
        words.say("subject-protest", number=request.letter), f"{text}\n\n{words.say('signature')}\n"
    )


def second_log_warning(submission: Submission, contest: Contest, words: Words) -> Draft:
    """To an entrant whose call someone else may have used. It does not say who."""
    text = words.render("second-log.txt", submission=submission, contest=contest)
    return Draft(words.say("subject-second-log", call=submission.call), text)


def confirmation_request(held: Submission, contest: Contest, link: str, words: Words) -> Draft:
    text = words.render("confirm-upload.txt", held=held, contest=contest, link=link)
    return Draft(words.say("subject-confirm-upload", call=held.call), text)


def changed_hands(before: Filed, after: Filed) -> bool:
    """Whether an entry now comes from another address."""
    return before.author not in ("", after.author)


def replacement_notice(before: Dossier, after: Dossier, words: Words) -> Draft:
    """To an entry's owner, when its log was replaced and no reply of ours says so."""
    assert before.filed and before.entry and after.filed and after.entry
    contest = after.contest
    was_in_time = before_cutoff(before.entry, contest)
    text = words.render(
        "replaced.txt",
        before=before.filed,
        after=after.filed,
        contest=contest,
        call=after.call,
        letter=next(taken for taken in reversed(after.filed.taken) if taken.files),
        changed_hands=changed_hands(before.filed, after.filed),
        misses_the_draw=was_in_time and not before_cutoff(after.entry, contest),
    )
    return Draft(words.say("subject-replaced", call=after.call), text)


def protest_receipt(protest: Submission, contest: Contest, words: Words) -> Draft:
    """Confirms a protest. Its subject never says «протест», or a reply would be a new one."""
    text = words.render("protest.txt", protest=protest, contest=contest)
    return Draft(words.say("subject-protest", number=protest.letter), text)


def decision_notice(
    decision: Decision, contest: Contest, address: str, words: Words, *, undone_for: str = ""
) -> Draft:
    text = words.render(
        "decision.txt", d=decision, contest=contest, address=address, undone_for=undone_for
    )
    return Draft(words.say("subject-decision", d=decision, undone=bool(undone_for)), text)


def _subject_of(answers: Sequence[Answer], envelope: Envelope, words: Words) -> str:
    by_outcome: dict[str, list[str]] = {}
    for answer in answers:
        call = answer.submission.call or next(iter(calls_in(envelope.topic)), "")
        by_outcome.setdefault(headline_of(answer.submission), []).append(call)
    return "; ".join(_subject(outcome, calls, words) for outcome, calls in by_outcome.items())


def _subject(outcome: str, calls: list[str], words: Words) -> str:
    subject = words.say(f"subject-{outcome}", logs=len(calls))
    listed = ", ".join(filter(None, calls[:_MOST_CALLS_IN_SUBJECT]))
    if len(calls) > _MOST_CALLS_IN_SUBJECT:
        listed += "…"
    return f"{subject}: {listed}" if listed else subject
