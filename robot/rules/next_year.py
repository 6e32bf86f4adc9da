"""Starting next year's rule file from last year's."""

from datetime import date, datetime, timedelta
from typing import Any

from robot.rules.contest import Contest
from robot.rules.files import Written

_DATED = ("deadline", "paper_deadline", "tours")


def moved_dates(contest: Contest, table: Written, first_day: date) -> Written:
    """The settings of `table` that hold dates, all moved so that the contest starts that day."""
    shift = first_day - contest.start.date()
    dated = {key: value for key, value in table.items() if key in _DATED}
    if contest.lottery:
        dated["lottery"] = {"cutoff": table["lottery"]["cutoff"]}
    moved: Written = _moved(dated, shift)
    return moved


def _moved(value: Any, shift: timedelta) -> Any:
    match value:
        case datetime() | date():
            return value + shift
        case list():
            return [_moved(item, shift) for item in value]
        case dict():
            return {key: _moved(item, shift) for key, item in value.items()}
    return value
