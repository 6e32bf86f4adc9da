"""Writing to people whom the robot knows from earlier contests: reminders and invitations."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from robot.home.robot import Robot
from robot.judging.results import Results
from robot.mail.compose import Draft
from robot.rules.contest import Contest
from robot.runs.runs import inputs_of
from robot.text import digest_of

REMINDER, INVITATION = "remind", "announce"


@dataclass(frozen=True)
class Known:
    """A station, and the proved address of its last entry."""

    call: str
    address: str
    language: str
    logs_naming: int = 0


def known_stations(
    robot: Robot, contest: Contest, calls: Collection[str] | None = None
) -> Iterator[Known]:
    """Of these calls, or of all that have entered a contest before this one."""
    store, known = robot.store, robot.resources.contests
    earlier = {name: each for name, each in known.items() if each.start < contest.start}
    for call, names in store.submissions.contests_by_call(calls).items():
        latest_first = sorted(
            (earlier[name] for name in names if name in earlier),
            key=lambda it: it.start,
            reverse=True,
        )
        for dossier in (store.dossier(each, call) for each in latest_first):
            entry, owner = dossier.entry, dossier.owner
            is_vouched_for = entry and entry.set_by_judge("email") and dossier.was_readdressed
            if entry and (is_vouched_for or store.addresses.is_proved(owner)):
                yield Known(call, owner, entry.language)
                break


def to_remind(robot: Robot, contest: Contest, results: Results | None = None) -> list[Known]:
    """The stations that were worked and have sent nothing, and have not been reminded yet."""
    results = results or inputs_of(robot, contest).judged()
    has_written = set(robot.store.submissions.calls_with_a_log(contest.name))
    absent = {call: logs for call, logs in results.logs_naming.items() if call not in has_written}
    return [
        Known(each.call, each.address, each.language, absent[each.call])
        for each in known_stations(robot, contest, absent)
        if _is_due(robot, REMINDER, contest, each)
    ]


def to_invite(robot: Robot, contest: Contest) -> list[Known]:
    """One for each address, so a coach gets one letter for all of a club's stations."""
    has_written = set(robot.store.submissions.calls_with_a_log(contest.name))
    stations = (each for each in known_stations(robot, contest) if each.call not in has_written)
    due = (each for each in stations if _is_due(robot, INVITATION, contest, each))
    return list({each.address: each for each in due}.values())


def write_to(robot: Robot, kind: str, contest: Contest, stations: Sequence[Known]) -> int:
    """Gives how many letters were queued."""
    settings, queued = robot.settings, 0
    with robot.store.transaction():
        for station in stations:
            words = robot.resources.words(station.language)
            facts = {"contest": contest, "station": station}
            text = words.render(
                f"{kind}.txt",
                address=settings.address,
                url=settings.pages.url,
                is_late=robot.now() > contest.deadline,
                **facts,
            )
            draft = Draft(words.say(f"subject-{kind}", **facts), text, unsubscribe=settings.address)
            once = _key(kind, contest.name, station)
            queued += bool(robot.queue("invitation", station.address, draft, once=once))
    return queued


def reminder_key(contest: str, call: str) -> str:
    return f"{REMINDER} {contest} {call} "


def _is_due(robot: Robot, kind: str, contest: Contest, station: Known) -> bool:
    store = robot.store
    is_unwanted = store.addresses.has_unsubscribed(station.address)
    has_gone = store.outbox.last_keyed(_key(kind, contest.name, station))
    return robot.may_write_to(station.address) and not (is_unwanted or has_gone)


def _key(kind: str, contest: str, station: Known) -> str:
    if kind == REMINDER:
        return reminder_key(contest, station.call)
    return f"{kind} {contest} {digest_of(station.address)}"
