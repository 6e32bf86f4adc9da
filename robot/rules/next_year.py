"""Starting next year's rule file from last year's."""

from datetime import date, datetime, timedelta, timezone
from typing import Any
from zoneinfo import ZoneInfo

from robot.rules.contest import Contest
from robot.rules.files import Written

_DATED = ("deadline", "paper_deadline", "tours")


def moved_dates(contest: Contest, table: Written, first_day: date) -> Written:
    """The settings of `table` that hold dates, all moved so that the contest starts that day."""
    shift = first_day - min(tour["start"] for tour in table["tours"]).date()
    dated = {key: value for key, value in table.items() if key in _DATED}
    if contest.lottery:
        dated["lottery"] = {"cutoff": table["lottery"]["cutoff"]}
    moved: Written = _moved(dated, shift, contest.zone)
    return moved


def _moved(value: Any, shift: timedelta, zone: ZoneInfo) -> Any:
    match value:
        case datetime() if _is_local(value, zone):
            on_the_clock = value.replace(tzinfo=None) + shift
            return on_the_clock.replace(
                tzinfo=timezone(zone.utcoffset(on_the_clock) or timedelta())
            )
        case datetime() | date():
            return value + shift
        case list():
            return [_moved(item, shift, zone) for item in value]
        case dict():
            return {key: _moved(item, shift, zone) for key, item in value.items()}
    return value


def _is_local(moment: datetime, zone: ZoneInfo) -> bool:
    """Whether it is written in the contest's own time, whose offset may have changed since."""
    return bool(moment.utcoffset()) and moment.utcoffset() == moment.astimezone(zone).utcoffset()
