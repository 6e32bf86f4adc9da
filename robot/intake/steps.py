"""The path of a letter, step by step. `docs/intake.md` states the rules in words."""

from collections.abc import Callable
from dataclasses import replace

from robot.checking.batches import Batch, batches_of
from robot.entries.details import Stated
from robot.entries.details_in_text import read_details
from robot.entries.typed_details import read_typed
from robot.errors import error, note
from robot.intake.appeals import protest_in, with_plea
from robot.intake.case import Case, open_case
from robot.intake.context import Answer, Context, Letter
from robot.intake.doubts import marked
from robot.intake.follow_ups import follow_up, ignore
from robot.intake.rejections import first_attempt, rejection
from robot.intake.requests import request_in, with_the_wish_for_the_name
from robot.intake.rounds import with_the_open_round
from robot.intake.second_logs import second_log
from robot.intake.subjects import about_the_subject
from robot.intake.taking import take
from robot.intake.uploads import as_previewed, as_the_same_log, no_log, second_upload

_MOST_NAMED = 10
_MAY_HIDE_A_LOG = (
    *("archive-damaged", "archive-password", "archive-no-rar"),
    *("found-other-archive", "found-winmail", "found-signed", "found-table"),
)


def answers_to(letter: Letter, context: Context) -> list[Answer]:
    """One answer for each station's log in the letter, or one for a letter without any.

    A request about personal details and a protest are one more each, after those for its logs.
    """
    answers = (with_plea(answer, letter) for answer in _answers_to(letter, context))
    return [marked(with_the_wish_for_the_name(answer, letter), letter.doubt) for answer in answers]


def _answers_to(letter: Letter, context: Context) -> list[Answer]:
    envelope, contents = letter.envelope, letter.contents
    if envelope.origin == "bounce":
        return [ignore(letter, context)]
    batches = [] if contents.over_limit else _batches(letter, context)
    protest = None if letter.uploaded else protest_in(letter, context)
    if letter.uploaded and not batches:
        return [no_log(letter, context)]
    pleas = [answer for answer in (request_in(letter, context), protest) if answer]
    if not batches:
        return pleas or [follow_up(letter, context)]
    one_station = len({batch.call for batch in batches}) == 1
    stated = _stated_in(letter) if one_station else Stated()
    cases = [open_case(batch, stated, letter, context) for batch in batches]
    answers = [next(filter(None, (step(case) for step in _STEPS))) for case in cases]
    return [*(with_the_open_round(answer, answers, context) for answer in answers), *pleas]


def _stated_in(letter: Letter) -> Stated:
    text = letter.contents.text
    return read_typed(text) if letter.uploaded else Stated(*read_details(text))


def _batches(letter: Letter, context: Context) -> list[Batch]:
    """The letter's logs. A quoted one counts only as a first, so a «thank you» undoes nothing."""
    logs = letter.contents.logs
    logs = [found for found in logs if not found.quoted] or logs
    batches = batches_of(
        logs,
        context.contests,
        context.atlas,
        letter.received,
        letter.envelope.topic,
        context.limits,
    )
    if not any(found.quoted for found in logs):
        return batches
    return [
        batch
        for batch in batches
        if batch.qsos
        and not (batch.contest and context.records.dossier(batch.contest, batch.call).entry)
    ]


def _name_unopened_files(case: Case) -> None:
    others = case.letter.contents.others
    case.tell(
        *(replace(other, severity="warning") for other in others if other.code in _MAY_HIDE_A_LOG)
    )
    if documents := [other.facts["file"] for other in others if other.code == "found-document"]:
        case.tell(note("documents-not-read", files=documents[:_MOST_NAMED]))


def _check_the_subject(case: Case) -> None:
    has_its_own = case.letter.envelope.origin != "list" and not case.letter.uploaded
    if case.batch.contest and case.batch.call and has_its_own:
        case.tell(*about_the_subject(case))


def _reject_if_unusable(case: Case) -> Answer | None:
    return rejection(case)


def _keep_the_time_of_a_first_attempt(case: Case) -> None:
    case.amend(first_received=first_attempt(case))


def _mark_if_late(case: Case) -> None:
    if case.submission.counts_from > case.contest.deadline:
        case.amend(outcome="late")


def _hold_list_mail(case: Case) -> Answer | None:
    """Leave a log from a mailing list to a judge: it may only be under discussion there."""
    if case.letter.envelope.origin != "list":
        return None
    case.tell(error("held-list", late=case.submission.outcome == "late"))
    return Answer(replace(case.submission, outcome="held"))


def _weigh_against_the_entry(case: Case) -> Answer | None:
    if not case.dossier.entry:
        return None
    if case.letter.uploaded:
        case.amend(stated=as_previewed(case))
    if case.letter.is_anonymous:
        return second_upload(case)
    answer = second_log(
        case.submission, case.dossier, case.is_final, believed=not case.letter.doubt
    )
    if answer.submission.outcome == "duplicate" and case.may_correct_a_mistyped_address:
        return Answer(as_the_same_log(case, error("held-other-sender")))
    return answer


def _take_as_the_entry(case: Case) -> Answer:
    return take(case.submission, case.dossier)


# Each station's log goes down this list until a step answers.
_STEPS: tuple[Callable[[Case], Answer | None], ...] = (
    _name_unopened_files,
    _check_the_subject,
    _reject_if_unusable,
    _keep_the_time_of_a_first_attempt,
    _mark_if_late,
    _hold_list_mail,
    _weigh_against_the_entry,
    _take_as_the_entry,
)
