"""A log for a call that already has an entry."""

from dataclasses import replace

from robot.checking.review import Review, abridged
from robot.entries.dossier import Dossier, Filed
from robot.entries.submission import LogFile, Submission
from robot.errors import error, note
from robot.intake.context import Answer
from robot.intake.mending import qsos_in, relation
from robot.intake.taking import take

_SHORTEST_SHARE = 0.8


def second_log(submission: Submission, dossier: Dossier, is_final: bool, believed: bool) -> Answer:
    """Weigh a log against the entry. A sender who is not believed has a stranger's rights."""
    filed, entry, contest = dossier.filed, dossier.entry, dossier.contest
    assert filed and entry
    submission = dossier.with_group_told(submission)
    told = Review(entry, contest, dossier.atlas)
    changes = _changes(submission, filed)
    relations = {relation(old, new, told) for old, new in changes}
    adds_a_band = not all(map(filed.replaced_by, submission.files))
    same_log = relations == {"same"} and not adds_a_band
    passed_it_on = believed and filed.was_passed_on_by(submission.sender)
    claims_it = dossier.is_from(submission.sender) or dossier.is_from(submission.author)
    own = believed and claims_it
    mend = replace(submission, mends=True, problems=[*submission.problems, note("mended")])
    # A letter that was set aside, or an upload confirmed only now, may be older than the entry.
    is_older = dossier.has_changed_since(submission)
    has_no_other_qsos = not adds_a_band and "differs" not in relations

    if own and has_no_other_qsos and dossier.is_made_timely_by(submission) and not is_older:
        return take(submission, dossier)  # the deadline has been extended
    if same_log and not _has_news(dossier, mend, own or passed_it_on):
        if own and submission.received < filed.received:
            return take(replace(submission, mends=not filed.late), dossier)
        duplicate = replace(submission, outcome="duplicate", problems=[], files=())
        if not (dossier.is_from(submission.sender) or passed_it_on):
            return Answer(duplicate)
        return Answer(
            replace(duplicate, problems=abridged(told.problems)), told, filed.taken[0].letter
        )
    if (own or passed_it_on) and has_no_other_qsos:
        if is_older and any(
            later.files for later in filed.taken if later.received > submission.received
        ):
            return _hold(mend, "held-older")
        return _hold(mend, "held-final") if is_final else take(mend, dossier)
    if submission.outcome == "late" and not filed.late:
        return Answer(replace(submission, problems=[error("late-second-log")]))
    if not own:
        why = "held-unproven" if claims_it else "held-other-sender"
        return replace(_hold(submission, why), warn=dossier)
    if "differs" in relations and not dossier.is_made_timely_by(submission):
        if contest.intake.second_log == "held" or is_older:
            return _hold(submission, "held-older" if is_older else "held-once")
        if any(_is_much_shorter(old, new) for old, new in changes):
            return _hold(submission, "held-shorter", before=filed.qsos)
        if any(_is_of_other_bands(old, new, told) for old, new in changes):
            return _hold(submission, "held-other-bands")
    what = note("replaced" if "differs" in relations else "band-added")
    if "differs" not in relations and contest.several_groups:
        what = note("log-added")
    return take(replace(submission, problems=[*submission.problems, what]), dossier)


def _has_news(dossier: Dossier, mend: Submission, trusted: bool) -> bool:
    """Whether the letter around a log that we already have states new details."""
    if not trusted:  # the answer must not depend on details that a stranger could guess at
        return False
    before, after = dossier.entry, dossier.plus(replace(mend, author="")).entry
    assert before and after
    known = {key: value for key, value in after.details.items() if key in before.details}
    wanted = {*dossier.contest.intake.required, *dossier.contest.intake.wanted}
    return (
        known != before.details
        or after.people != before.people
        or bool(wanted & (after.details.keys() - before.details.keys()))
    )


def _changes(submission: Submission, filed: Filed) -> list[tuple[list[LogFile], list[LogFile]]]:
    """Files on record, each lot with the new files that would take its place."""
    lots: dict[tuple[LogFile, ...], list[LogFile]] = {}
    for new in submission.files:
        lots.setdefault(tuple(filed.replaced_by(new)), []).append(new)
    return [(list(old), new) for old, new in lots.items() if old]


def _is_much_shorter(old: list[LogFile], new: list[LogFile]) -> bool:
    return sum(file.qsos for file in new) < _SHORTEST_SHARE * sum(file.qsos for file in old) - 1e-9


def _is_of_other_bands(old: list[LogFile], new: list[LogFile], told: Review) -> bool:
    """Whether a log may be meant as a second part, and not as a replacement."""
    before, after = ([qso for qso in qsos_in(files, told) if qso.call] for files in (old, new))
    on_air, met = {(qso.band, qso.mode) for qso in after}, {(q.minute, q.call) for q in after}
    gone = [q for q in before if (q.band, q.mode) not in on_air and (q.minute, q.call) not in met]
    return len(gone) > (1 - _SHORTEST_SHARE) * len(before)


def _hold(submission: Submission, code: str, **facts: int) -> Answer:
    return Answer(replace(submission, outcome="held", problems=[error(code, **facts)]))
