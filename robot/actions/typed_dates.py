"""Dates and times as a judge types them."""

import re
from datetime import date, datetime, time, tzinfo

from robot.errors import UsageError

_DAY = re.compile(r"(?:(\d{4})-(\d\d?)-(\d\d?)|(\d\d?)\.(\d\d?)\.(\d{4}))(?:[ T](.+))?")


def parse_moment(text: str, zone: tzinfo) -> datetime:
    """Without a time it is the end of that day."""
    try:
        if match := _DAY.fullmatch(text.strip()):
            year, month, day = map(int, match.group(1, 2, 3) if match[1] else match.group(6, 5, 4))
            clock = time.fromisoformat((match[7] or "23:59:59").zfill(5))
            if 1900 < year < 2200:
                return datetime.combine(date(year, month, day), clock, clock.tzinfo or zone)
    except ValueError:
        pass
    raise UsageError("not-a-time", value=text)
