"""Starting next year's rule file from last year's."""

from datetime import date, datetime, timedelta, timezone
from typing import Any
from zoneinfo import ZoneInfo

from robot.rules.contest import Contest

_Written = dict[str, Any]  # a contest as its file has it

_DATED = ("deadline", "paper_deadline", "tours", "lottery")


def first_day_of(table: _Written) -> date:
    start: datetime = min(tour["start"] for tour in table["tours"])
    return start.date()


def moved_to(table: _Written, first_day: date) -> _Written:
    """A contest's settings with every date moved, so that it starts that day."""
    shift = first_day - first_day_of(table)
    zone = ZoneInfo(table.get("timezone", Contest.model_fields["timezone"].default))
    moved = table | {key: _moved(table[key], shift, zone) for key in _DATED if key in table}
    if "series" in table:  # the days that one year skips say nothing of the next
        calendar = {key: value for key, value in table["series"].items() if key != "skip"}
        moved["series"] = _moved(calendar, shift, zone)
    return moved


def without_stale_wording(before: _Written, after: _Written) -> _Written:
    """`after`, less the protocol's words for each choice that is no longer as it was `before`."""
    wording = after.get("ours", {})
    true = {key: text for key, text in wording.items() if _at(before, key) == _at(after, key)}
    if true == wording:
        return after
    return after | {"ours": true} if true else {key: after[key] for key in after if key != "ours"}


def _at(value: Any, key: str) -> Any:
    for part in key.split("."):
        if isinstance(value, list) and len(value) == 1:
            (value,) = value
        if isinstance(value, dict):
            value = value.get(part)
    return value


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
