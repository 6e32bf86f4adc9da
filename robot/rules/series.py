"""A series: one contest with a calendar. Each of its rounds is an ordinary contest."""

import re
from datetime import date, timedelta
from typing import Literal, Self

from pydantic import model_validator

from robot.toml_files import OneOrMore, Section, invalid

_ROUND = re.compile(r"(.+)-\d{4}-\d\d-\d\d")
_WEEK = timedelta(days=7)
MOST_ROUNDS = 600


class Series(Section):
    every: Literal["week", "month"] | None = None
    until: date | None = None
    dates: OneOrMore[date] = ()
    skip: OneOrMore[date] = ()

    @model_validator(mode="after")
    def _has_a_calendar(self) -> Self:
        if not (self.every or self.dates):
            raise invalid("series-has-no-calendar")
        if self.every and not self.until:
            raise invalid("series-has-no-end")
        return self

    def held_on(self, first: date) -> list[date]:
        """The first day of each round, with those that are skipped."""
        weeks = (self.until - first) // _WEEK if self.every and self.until else 0
        days = [first + number * _WEEK for number in range(max(weeks, 0) + 1)]
        if self.every == "month":
            days = [day for day in days if _week_of_its_month(day) == _week_of_its_month(first)]
        listed = (day for day in self.dates if not self.until or day <= self.until)
        return sorted({*days, *listed})

    def days(self, first: date) -> list[date]:
        return [day for day in self.held_on(first) if day not in self.skip]


def round_name(series: str, day: date) -> str:
    return f"{series}-{day.isoformat()}"


def series_of(name: str) -> str:
    """The name of the series that a round is named after; empty for any other contest."""
    found = _ROUND.fullmatch(name)
    return found[1] if found else ""


def _week_of_its_month(day: date) -> int:
    return (day.day - 1) // 7
