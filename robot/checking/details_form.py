"""The form in which an entrant gives details on a page, filled in from the entry."""

from dataclasses import dataclass, replace

from robot.checking.review import Review
from robot.judging.model import Entry
from robot.logs.operators import exact_line
from robot.logs.people import Person

_NOT_TYPED = ("locator", "email")  # one belongs to the log's lines, the other is the sender


_OF_THE_FIRST_OPERATOR = tuple(Person().details)
_USUAL_TEAM = 3


@dataclass(frozen=True)
class Team:
    """The people that a form has fields for. Some are empty places, as the last operator's is."""

    operators: list[Person]
    coaches: list[Person]


@dataclass(frozen=True)
class Field:
    key: str
    value: str
    is_required: bool
    is_lacking: bool
    team: Team | None = None

    @property
    def keys(self) -> tuple[str, ...]:
        """The details that it gives. The first operator is the entrant."""
        return (self.key, *_OF_THE_FIRST_OPERATOR) if self.team else (self.key,)


def form_of(review: Review) -> list[Field]:
    entry, station, intake = review.entry, review.station, review.contest.intake
    lacking, required = lacking_in(review), {*intake.required, "exchange"}
    keys: list[str] = []
    if len(review.contest.groups) > 1 and not station.parts:
        keys.append("group")
    if "exchange" in lacking or "exchange" in entry.details:
        keys.append("exchange")
    keys += ["operators" if _lists_people(review) else "name", *intake.required, *intake.wanted]
    if entry.details.get("addressee", entry.name) != entry.name:
        keys.append("addressee")
    keys.append("address")
    values = {**entry.details, "group": station.group.name, "operators": team_of(entry)}
    left_out = (*_NOT_TYPED, *(_OF_THE_FIRST_OPERATOR if "operators" in keys else ()))

    def field(key: str) -> Field:
        team = places_for(entry, station.category.multi) if key == "operators" else None
        gives = set(Field(key, "", False, False, team).keys)
        return Field(key, values.get(key, ""), bool(gives & required), bool(gives & lacking), team)

    return [field(key) for key in dict.fromkeys(keys) if key not in left_out]


def places_for(entry: Entry, is_a_team: bool) -> Team:
    operators = [person for person in _people_of(entry) if not person.coach]
    shown = max(len(operators), _USUAL_TEAM if is_a_team else 1)
    places = [*operators, *[Person()] * (shown - len(operators) + 1)]
    return Team(places, entry.coaches or [Person(coach=True)])


def _lists_people(review: Review) -> bool:
    contest, entry = review.contest, review.entry
    awards_coaches = any("coaches" in award.also for award in contest.awards.values())
    is_asked = "operators" in (*contest.intake.required, *contest.intake.wanted)
    return review.station.category.multi or len(entry.people) > 1 or is_asked or awards_coaches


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
    """An entry's people as a form states them, one to a line."""
    return "\n".join(map(exact_line, _people_of(entry)))


def _people_of(entry: Entry) -> list[Person]:
    """The first operator is the entrant, and has what the entry's details say."""
    if not entry.operators:
        return list(entry.people)
    first, details = entry.operators[0], entry.details
    is_the_entrant = first.name in ("", entry.name)
    if is_the_entrant:
        first = replace(
            first,
            name=entry.name,
            born=int(details["born"]) if "born" in details else first.born,
            rank=details.get("rank", first.rank),
            call=details.get("personal_call", first.call),
            licence=details.get("licence", first.licence),
        )
    return [first, *entry.operators[1:], *entry.coaches]
