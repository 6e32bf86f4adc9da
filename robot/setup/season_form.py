"""The form for a season: what it shows of a season's rules, and what it writes back."""

import re
from collections.abc import Mapping, Sequence
from datetime import date

from robot.errors import UsageError
from robot.home.resources import Resources
from robot.reports.words import Words
from robot.rules.seasons import FORMULAS, Season
from robot.setup.home_files import HomeFiles

Typed = Mapping[str, Sequence[str]]

_OWN_AWARD = "diplomas"  # the one award that the form shows. It keeps any others


def season_form(season: Season | None) -> Typed:
    if not season:
        return {"points": ["share"], "diplomas": ["3"]}
    rules, award = season.season, season.awards.get(_OWN_AWARD)
    by_place = () if isinstance(rules.points, str) else rules.points
    values = {
        "title": season.title,
        "points": "list" if by_place else rules.points,
        "list": ", ".join(map(str, by_place)),
        "best": rules.best,
        "min_rounds": rules.min_rounds,
        "first_day": rules.first_day,
        "last_day": rules.last_day,
        "diplomas": max(award.places, default=0) if award else 0,
    }
    return {"of": rules.of} | {key: [str(value or "")] for key, value in values.items()}


def with_season(
    files: HomeFiles, name: str, typed: Typed, resources: Resources, words: Words
) -> HomeFiles:
    """A new season has no name yet, and gets a free one."""

    def text(key: str) -> str:
        return " ".join(" ".join(typed.get(key, ())).split())

    if text("action") == "remove":
        return files.with_rules({resources.season(name).name: None})
    if not (text("title") and typed.get("of")):
        raise UsageError("season-needs-a-title")
    by_place = [_whole(each) for each in re.findall(r"[^\s,;]+", text("list"))]
    if text("points") not in FORMULAS and not by_place:
        raise UsageError("season-needs-a-list")
    rules = {
        "of": list(typed["of"]),
        "points": text("points") if text("points") in FORMULAS else by_place,
        "best": _whole(text("best")) or None,
        "min_rounds": _whole(text("min_rounds")) or None,
        "first_day": _day(text("first_day")),
        "last_day": _day(text("last_day")),
    }
    places = list(range(1, min(_whole(text("diplomas")), 100) + 1))
    award = {"title": words.say("diploma-heading-place"), "places": places, "diploma": True}
    table = {"title": text("title"), "season": rules}
    files = files.with_rules({name or (name := _free_name(resources)): {"title": text("title")}})
    files = files.with_rules({name: table})
    return files.with_rules({name: {"awards": {_OWN_AWARD: award if places else None}}})


def _whole(text: str) -> int:
    if not re.fullmatch(r"[0-9]{0,6}", text):
        raise UsageError("form-slip-whole", value=text)
    return int(text or 0)


def _day(text: str) -> date | None:
    try:
        return date.fromisoformat(text) if text else None
    except ValueError:
        raise UsageError("form-slip-day", value=text) from None


def _free_name(resources: Resources) -> str:
    taken = {*resources.contests, *resources.seasons}
    return next(
        name for number in range(1, len(taken) + 2) if (name := f"season-{number}") not in taken
    )
