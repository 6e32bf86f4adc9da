"""What comes through the pages: uploaded logs, and what an owner sends by a private link."""

from dataclasses import replace
from datetime import datetime, timedelta

from robot.checking.details_form import Field, form_of
from robot.checking.review import Review
from robot.entries.details import Stated, make_entry
from robot.entries.details_in_text import read_details
from robot.entries.dossier import Dossier
from robot.errors import error, note
from robot.intake.case import Case
from robot.intake.context import Answer, Context, Letter
from robot.intake.second_logs import second_log
from robot.intake.taking import take

_MOST_NAMED = 10
_DAY = timedelta(days=1)


def no_log(letter: Letter, context: Context) -> Answer:
    contents = letter.contents
    found = [contents.over_limit] if contents.over_limit else contents.others[:_MOST_NAMED]
    (contest,) = context.contests
    problems = [*found, note("what-to-send", formats=[contest.format])]
    rejected = letter.submission("rejected", context.atlas)
    return Answer(replace(rejected, contest=contest.name, problems=problems))


def as_previewed(case: Case) -> Stated:
    """The details of an upload, as its preview showed them.

    Its sender saw the log's own details, so earlier words that would hide them are withdrawn.
    """
    stated, filed, atlas = case.submission.stated, case.dossier.filed, case.context.atlas
    if not (filed and filed.stated.labelled):
        return stated
    entry = make_entry(case.batch.logs, case.contest, atlas, stated)
    shown = [field for field in form_of(Review(entry, case.contest, atlas)) if not field.is_lacking]
    withdrawn = {
        field.key: "" for field in shown if field.value and field.key in filed.stated.labelled
    }
    return replace(stated, labelled={**withdrawn, **stated.labelled})


def second_upload(case: Case) -> Answer:
    """The answer is the same whichever address was typed, so it gives away none."""
    submission, dossier = case.submission, case.dossier
    by_nobody = replace(submission, sender="", author="")
    weighed = second_log(by_nobody, dossier, case.is_final, believed=False).submission
    says_more = dossier.is_made_timely_by(submission) or submission.stated != Stated()
    if weighed.outcome == "late" or (weighed.outcome == "duplicate" and not says_more):
        return Answer(replace(weighed, sender=submission.sender, author=submission.author))
    since = submission.received - _DAY
    asked_before = sum(
        earlier.has("held-upload") and earlier.received > since for earlier in dossier.submissions
    )
    asks = bool(dossier.owner) and asked_before < case.context.limits.replies_per_address
    held = replace(submission, outcome="held", problems=[error("held-upload", asked=asks)])
    return Answer(held, ask=dossier if asks else None)


def open_fields(review: Review, now: datetime) -> list[Field]:
    """The details that an entry's owner may still fill in.

    Past the deadline an owner may still give what is lacking, but change nothing.
    """
    return [
        field for field in form_of(review) if field.is_lacking or now <= review.contest.deadline
    ]


def details_from_the_owner(dossier: Dossier, letter: Letter, context: Context) -> list[Answer]:
    stated = Stated(read_details(letter.contents.text)[0])
    submission = letter.submission("accepted", context.atlas, dossier.call)
    given = replace(submission, contest=dossier.contest.name, stated=stated, mends=True, author="")
    if context.records.is_final(dossier.contest):
        return [Answer(replace(given, outcome="held", problems=[error("held-final")]))]
    return [take(given, context.records.dossier(dossier.contest, dossier.call))]


def protest_from_the_owner(
    dossier: Dossier, words: str, letter: Letter, context: Context
) -> list[Answer]:
    protest = letter.submission("protest", context.atlas, dossier.call)
    said = note("protest-says", words=words)
    return [Answer(replace(protest, contest=dossier.contest.name, problems=[said]))]
