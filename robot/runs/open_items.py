"""What stands in the way of a final run."""

from collections.abc import Iterable, Iterator

from robot.entries.dossier import Dossier
from robot.errors import Problem, error, warning
from robot.home.phases import phase_of
from robot.home.robot import Robot
from robot.home.troubles import about_missed
from robot.judging.awards import give_awards
from robot.judging.clocks import hours_fast
from robot.judging.doubts import open_doubts
from robot.judging.results import Results
from robot.logs.model import readable
from robot.rules.contest import Contest
from robot.store.notes import LAST_WHOLE_FETCH


def logs_still_to_come(robot: Robot, contest: Contest) -> Iterator[Problem]:
    """What only time and the mail can settle."""
    store = robot.store
    deadline = max(contest.deadline, contest.paper_deadline or contest.deadline)
    if robot.now() <= deadline:
        yield error("open-deadline", deadline=deadline)
    for number in store.letters.pending(received_by=contest.deadline):
        yield error("open-pending", letter=number)
    for server in robot.settings.imap:
        for folder, missed in store.letters.missed(server.account):
            if not missed.received or contest.start <= missed.received <= contest.deadline:
                yield about_missed(folder, missed)


def undecided_letters(robot: Robot, contest: Contest) -> Iterator[Problem]:
    for submission in robot.store.unsettled("held", "protest", "quarantined"):
        if submission.outcome == "held" and submission.contest == contest.name:
            yield error("open-held", letter=submission.letter, call=submission.call)
        elif submission.outcome == "protest" and submission.contest == contest.name:
            yield error("open-protest", letter=submission.letter)
        elif submission.outcome == "quarantined" and submission.received >= contest.start:
            yield error("open-quarantined", letter=submission.letter)


def undecided_entries(dossiers: Iterable[Dossier], results: Results) -> Iterator[Problem]:
    for dossier in dossiers:
        if dossier.is_incomplete:
            yield error("open-incomplete", letter=dossier.last_letter, call=dossier.call)
        for late in dossier.no_longer_late:
            yield error("open-no-longer-late", letter=late.letter, call=late.call)
    for station in results.stations:
        hours = hours_fast(readable(station.qsos), results.contest)
        if hours and not station.entry.is_dismissed("clock"):
            yield error("open-clock", call=station.call, hours=hours)
    for winner in dict.fromkeys(awarded.station for awarded in give_awards(results)):
        for doubt in open_doubts(winner):
            yield error("open-doubt", call=winner.call, doubt=doubt.problem)


def reasons_for_care(robot: Robot, contest: Contest) -> list[Problem]:
    """Why final results may be too early, though nothing forbids them."""
    fetched = robot.store.notes.get(LAST_WHOLE_FETCH)
    has_all_mail = fetched and fetched > contest.deadline
    unread = [] if has_all_mail else [warning("not-polled-since-deadline")]
    return [*unread, *protests_still_due(robot, contest)]


def protests_still_due(robot: Robot, contest: Contest) -> list[Problem]:
    until = robot.store.publications.protests_until(contest.name)
    if until and robot.now() <= until and phase_of(robot, contest).name != "final":
        return [warning("protests-still-due", until=until.astimezone(contest.zone))]
    return []
