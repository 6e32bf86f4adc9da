"""What the rules' conditions on a station mean."""

import re

from robot.judging.model import Entry
from robot.logs.category import Category
from robot.radio.atlas import Qth
from robot.rules.vocabulary import Where, Who

_LOW_POWER_WATTS = 100  # Cabrillo's HIGH is anything above


def is_at(where: Where, call: str, qth: Qth) -> bool:
    return (
        (not where.country or qth.country in where.country or qth.state in where.country)
        and (not where.continent or qth.continent in where.continent)
        and (not where.oblast or qth.oblast in where.oblast)
        and (not where.digit or qth.digit in where.digit)
        and (not where.signs or any(part in where.signs for part in call.split("/")[1:]))
        and (not where.any_of or any(is_at(option, call, qth) for option in where.any_of))
        and not (where.unless and is_at(where.unless, call, qth))
    )


def states(who: Who, entry: Entry, category: Category, year: int) -> bool:
    """An age is the age reached in the contest's year."""
    ages = [year - person.born if person.born else None for person in entry.operators]
    youth, senior = who.all_aged_at_most, who.anyone_older_than
    return (
        who.listener in (None, category.listener)
        and who.operators in (None, "multi" if category.multi else "single")
        and who.mode in (None, category.mode)
        and who.band in (None, category.band)
        and (youth is None or (bool(ages) and all(a is not None and a <= youth for a in ages)))
        and (senior is None or any(age is not None and age > senior for age in ages))
        and (who.more_operators_than is None or len(ages) > who.more_operators_than)
        and (who.more_watts_than is None or _least_watts(entry, category) > who.more_watts_than)
    )


def _least_watts(entry: Entry, category: Category) -> float:
    stated = re.search(r"(?i)(\d{1,5}(?:[.,]\d+)?) ?(kw|квт)?", entry.details.get("power", ""))
    if stated:
        return float(stated[1].replace(",", ".")) * (1000 if stated[2] else 1)
    return _LOW_POWER_WATTS + 1 if category.high_power else 0
