"""What comes through the pages: uploaded logs, and what an owner sends by a private link."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from robot.checking.details_form import Field, form_of
from robot.checking.review import Review
from robot.entries.details import Stated, make_entry
from robot.entries.dossier import Dossier
from robot.entries.submission import Submission
from robot.entries.typed_details import read_typed
from robot.errors import Problem, error, note
from robot.intake.case import Case
from robot.intake.context import Answer, Context, Letter
from robot.intake.requests import request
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
    if not filed:
        return stated
    entry = make_entry(case.batch.logs, case.contest, atlas, stated)
    shown = [field for field in form_of(Review(entry, case.contest, atlas)) if not field.is_lacking]
    earlier = {*filed.stated.labelled, *filed.stated.exact}
    withdrawn = {key: "" for field in shown if field.value for key in field.keys if key in earlier}
    return replace(stated, labelled={**withdrawn, **stated.labelled})


def second_upload(case: Case) -> Answer:
    """Under the owner's address it waits for the owner, and under any other for a judge.

    Its sender is told the same in both cases, so that the page gives away no address.
    """
    submission, dossier = case.submission, case.dossier
    by_nobody = replace(submission, sender="", author="")
    weighed = second_log(by_nobody, dossier, case.is_final, believed=False).submission
    says_more = dossier.is_made_timely_by(submission) or submission.stated != Stated()
    is_the_same = weighed.outcome == "duplicate"
    if weighed.outcome == "late" or (
        is_the_same and not (says_more or case.may_correct_a_mistyped_address)
    ):
        return Answer(replace(weighed, sender=submission.sender, author=submission.author))
    since = submission.received - _DAY
    told_before = sum(
        earlier.has("held-upload") and earlier.received > since for earlier in dossier.submissions
    )
    may_tell = bool(dossier.owner) and told_before < case.context.limits.replies_per_address
    problems = [error("held-upload", asked=may_tell), *_what_confirming_will_not_settle(case)]
    held = replace(submission, outcome="held", problems=problems)
    if not dossier.is_from(submission.sender):
        held = as_the_same_log(case, *problems) if is_the_same else held
        return Answer(held, warn=dossier if may_tell else None)
    return Answer(held, ask=dossier if may_tell else None)


def as_the_same_log(case: Case, *problems: Problem) -> Submission:
    """If a judge accepts it, only the address changes: the entry keeps its receipt time."""
    mends = not case.dossier.is_made_timely_by(case.submission)
    return replace(case.submission, outcome="held", problems=problems, mends=mends)


def _what_confirming_will_not_settle(case: Case) -> list[Problem]:
    """Why a judge would still have to decide, even on a letter from the owner."""
    owner = case.dossier.owner
    by_the_owner = replace(case.submission, sender=owner, author=owner, stated=Stated())
    weighed = second_log(by_the_owner, case.dossier, case.is_final, believed=True).submission
    return list(weighed.problems) if owner and weighed.outcome == "held" else []


def open_fields(review: Review, now: datetime) -> list[Field]:
    """The details that an entry's owner may still fill in.

    Past the deadline an owner may still give what is lacking, but change nothing. Nor can the owner
    change what a judge has set.
    """
    is_in_time = now <= review.contest.deadline
    by_judge = {decision.subject for decision in review.entry.decided("set")}
    return [
        field
        for field in form_of(review)
        if field.is_lacking or (is_in_time and by_judge.isdisjoint(field.keys))
    ]


def details_from_the_owner(dossier: Dossier, letter: Letter, context: Context) -> list[Answer]:
    stated = read_typed(letter.contents.text)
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


def erasure_from_the_owner(dossier: Dossier, letter: Letter, context: Context) -> list[Answer]:
    return [request("asks-to-erase", [dossier.call], "", letter, context)]


def address_from_the_uploader(
    dossiers: Sequence[Dossier], upload: int, letter: Letter, context: Context
) -> list[Answer]:
    """The entries that an upload started go to the address that is typed now."""
    answers = []
    for dossier in dossiers:
        submission = letter.submission("accepted", context.atlas, dossier.call)
        said = [note("address-corrected", letter=upload)]
        corrected = replace(submission, contest=dossier.contest.name, problems=said, mends=True)
        answers.append(take(corrected, dossier))
    return answers or [no_log(letter, context)]
