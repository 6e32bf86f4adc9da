"""Taking a submission into its entry."""

from dataclasses import replace

from robot.checking.review import Review, abridged
from robot.entries.dossier import Dossier
from robot.entries.submission import Outcome, Submission
from robot.intake.context import Answer


def take(submission: Submission, dossier: Dossier) -> Answer:
    """Take a submission in. Its outcome is the state in which it leaves the entry."""
    entry = dossier.plus(submission).entry
    assert entry
    review = Review(entry, dossier.contest, dossier.atlas)
    in_time: Outcome = "incomplete" if entry.missing else "accepted"
    submission = replace(
        submission,
        outcome="late" if entry.late else in_time,
        problems=[*submission.problems, *abridged(review.problems)],
        qsos=submission.qsos if submission.files else len(review.readable),
    )
    return Answer(submission, review, changed=dossier)
