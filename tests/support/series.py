"""A club with a weekly series, and a clock that a test moves."""

import itertools
from datetime import date, datetime, timedelta

import tomli_w

from tests.support.club import at
from tests.support.samples import cabrillo, log_letter

FIRST = date(2027, 1, 6)
WEEKLY = {
    "title": "Минитест",
    "timezone": "Europe/Berlin",
    "tours": [
        {
            "start": datetime.fromisoformat("2027-01-06T20:00:00+01:00"),
            "end": datetime.fromisoformat("2027-01-06T20:59:00+01:00"),
        }
    ],
    "deadline": date(2027, 1, 8),
    "series": {"every": "week", "until": date(2027, 1, 27)},
    "bands": "80m",
    "modes": "CW",
    "exchange": ["rst", "serial"],
    "cross_check": {"minutes": 2, "loser": "both", "no_log": "lost"},
    "points": [{"value": 1}],
}


def write_rules(club, season=None, **changes):
    sections = {"mini": WEEKLY | changes}
    if season is not None:
        award = {"title": "Диплом сезона", "places": [1], "diploma": True}
        sections["cup"] = {
            "title": "Сезон 2027",
            "season": {"of": ["mini"], **season},
            "awards": {"best": award},
        }
    (club.folder / "ours.toml").write_text(tomli_w.dumps(sections), encoding="utf-8")
    club.configure(contests=["mini"], rules="ours.toml", limits={"replies_per_address": 100})


def day_of(week):
    return FIRST + timedelta(weeks=week)


def name_of(week):
    return f"mini-{day_of(week)}"


def moment(week, days=0, hour=21):
    """In UTC. At the usual hour the round of that day is just over."""
    return at(f"{day_of(week) + timedelta(days=days)}T{hour:02}:00:00")


def log_for(week, call, calls, start_hour=19, **header):
    """Each of `calls` has worked each other one."""
    pairs = (pair for pair in itertools.combinations(calls, 2) if call in pair)
    others = (other for pair in pairs for other in pair if other != call)
    lines = [
        f"QSO: 3550 CW {day_of(week)} {start_hour}30 {call} 599 001 {other} 599 001"
        for other in others
    ]
    return cabrillo(call, lines, **header)


def send_logs(pages, week, calls, worked=None, **header):
    pages.now = moment(week)
    for call in calls:
        pages.club.deliver(
            log_letter(log_for(week, call, worked or calls, **header), call), pages.now
        )
    pages.poll()
