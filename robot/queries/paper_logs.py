"""A paper log that has been entered, as it was typed, so that a judge can correct it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, tzinfo

from robot.entries.details import details_set_by
from robot.entries.submission import LogFile
from robot.errors import UsageError
from robot.home.robot import Robot
from robot.logs.paper.columns import columns_of
from robot.logs.paper.reader import Paper, cells_in, read_paper
from robot.rules.contest import Contest


@dataclass(frozen=True)
class Typed:
    call: str
    postmark: date
    is_in_utc: bool
    is_a_listeners: bool
    details: dict[str, str]
    cells: list[dict[str, str]]  # a QSO's, by what each holds

    def rows(self, headings: Sequence[str]) -> list[list[str]]:
        """Under the headings of the blank sheet."""
        columns = columns_of(list(headings), [], self.call)
        holds = {indexes[0]: name for name, indexes in columns.items()}
        return [[qso.get(holds[at], "") for at in range(len(headings))] for qso in self.cells]


def as_typed(robot: Robot, contest: Contest, letter: int) -> Typed:
    for submission in robot.store.submissions.of_letter(letter):
        if submission.way == "paper" and submission.contest == contest.name:
            (sheet,), call = submission.files, submission.call or ""
            cells = cells_in(sheet.log.file, sheet.original, _paper(call, UTC, contest))
            decisions = robot.store.decisions.in_force(contest.name, call)
            by_judge = details_set_by(decisions)
            return Typed(
                call=call,
                postmark=submission.received.astimezone(contest.zone).date(),
                is_in_utc=_reads_as_stored(sheet, _paper(call, UTC, contest)),
                is_a_listeners=any("heard" in qso for qso in cells),
                details={
                    **submission.stated.labelled,
                    **{key: value for key, value in by_judge.items() if value},
                },
                cells=cells,
            )
    raise UsageError("no-such-letter", number=letter)


def _paper(call: str, zone: tzinfo, contest: Contest) -> Paper:
    return Paper(call, zone, contest.schedule, contest.bands, contest.modes)


def _reads_as_stored(sheet: LogFile, paper: Paper) -> bool:
    """The zone is not stored, but only the right one gives the stored times."""
    return read_paper(sheet.log.file, sheet.original, paper).text.split() == sheet.log.text.split()
