"""The requests about personal details that are still open, and when each is due."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from robot.actions.on_details import Erase, HideName, OnStation
from robot.entries.submission import REQUESTS, Submission
from robot.home.robot import Robot
from robot.store.wishes import EVERY_CONTEST

_TO_ERASE = timedelta(days=30)
_WORKING_DAYS_TO_HIDE = 3
_SATURDAY = 5


@dataclass(frozen=True)
class Request:
    kind: str  # of the action that meets it
    letter: Submission
    due: datetime
    actions: list[OnStation]  # one for each station that is left; none if it names no station


def open_requests(robot: Robot) -> Iterator[Request]:
    wishes, zone = robot.store.wishes, ZoneInfo(robot.settings.timezone)
    erased, hidden = wishes.erasures(), wishes.hidden_names(EVERY_CONTEST)
    for letter in robot.store.unsettled("ignored"):
        for asked in (
            each for each in letter.problems if each.code in REQUESTS and not letter.erased
        ):
            calls, received = asked.facts["calls"], letter.received.astimezone(zone)
            left = [call for call in calls if call not in erased or erased[call] < received]
            if asked.code == "asks-to-erase":
                request = Request("erase", letter, received + _TO_ERASE, list(map(Erase, left)))
            else:
                actions: list[OnStation] = [HideName(call) for call in left if call not in hidden]
                request = Request("hide-name", letter, _working_days_after(received), actions)
            if request.actions or not calls:
                yield request


def _working_days_after(moment: datetime) -> datetime:
    """Holidays are not known, so the day may be early, and is never late."""
    days = (moment + timedelta(days=ahead) for ahead in range(1, 8))
    return [day for day in days if day.weekday() < _SATURDAY][_WORKING_DAYS_TO_HIDE - 1]
