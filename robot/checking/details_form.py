"""The form in which an entrant gives details on a page, filled in from the entry."""

from dataclasses import dataclass

from robot.checking.review import Review
from robot.judging.model import Entry
from robot.logs.people import Person

_NOT_TYPED = ("locator", "email")  # one belongs to the log's lines, the other is the sender


@dataclass(frozen=True)
class Field:
    key: str
    value: str
    is_required: bool
    is_lacking: bool


def form_of(review: Review) -> list[Field]:
    entry, station, intake = review.entry, review.station, review.contest.intake
    lacking = lacking_in(review)
    keys: list[str] = []
    if len(review.contest.groups) > 1 and not station.parts:
        keys.append("group")
    if "exchange" in lacking or "exchange" in entry.details:
        keys.append("exchange")
    keys.append("operators" if station.category.multi or "operators" in intake.required else "name")
    keys += [*intake.required, *intake.wanted]
    if entry.details.get("addressee", entry.name) != entry.name:
        keys.append("addressee")
    keys.append("address")
    values = {
        **entry.details,
        "group": station.group.name,
        "operators": team_of(entry),
    }
    return [
        Field(key, values.get(key, ""), key in (*intake.required, "exchange"), key in lacking)
        for key in dict.fromkeys(keys)
        if key not in _NOT_TYPED
    ]


def lacking_in(review: Review) -> set[str]:
    """The details that a receipt asks for."""
    lacking = set()
    for problem in review.problems:
        if problem.code in ("details-missing", "details-wanted"):
            lacking |= set(problem.facts["keys"])
        elif problem.code in ("category-unclear", "group-assumed"):
            lacking.add("group")
    return lacking


def team_of(entry: Entry) -> str:
    """An entry's people as they are typed, one to a line."""
    return "\n".join(map(_line_of, entry.people))


def _line_of(person: Person) -> str:
    parts = [person.name, person.born, person.rank, person.call, "тренер" if person.coach else ""]
    return ", ".join(str(part) for part in parts if part)
