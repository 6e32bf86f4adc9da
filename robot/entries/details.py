"""An entrant's details: merged from all that states them, and held against the contest's list."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from robot.entries.details_in_text import read_details
from robot.entries.logbooks import lacks_what_was_sent, told_what_was_sent
from robot.entries.tidying import tidy
from robot.judging.model import Decision, Entry
from robot.logs.model import Log
from robot.logs.operators import read_operators
from robot.logs.people import Person
from robot.radio.atlas import Atlas
from robot.radio.bands import band_order
from robot.radio.countries import RUSSIA
from robot.radio.locators import is_locator
from robot.rules.contest import Contest
from robot.text import has_cyrillic

# What a judge may set and a reply may give; the locator belongs to the log's own lines.
SETTABLE = (
    *("name", "address", "personal_call", "licence", "power", "born", "rank", "email", "phone"),
    *("operators", "addressee", "exchange"),
)


@dataclass(frozen=True)
class Stated:
    """Details from outside the log."""

    labelled: Mapping[str, str] = field(default_factory=dict)
    prose: Mapping[str, str] = field(default_factory=dict)

    def then(self, later: "Stated") -> "Stated":
        """These details with later ones laid over them. An empty value withdraws one."""
        labelled = {
            key: value for key, value in {**self.labelled, **later.labelled}.items() if value
        }
        return Stated(labelled, {**self.prose, **later.prose})


def make_entry(
    logs: Iterable[Log],
    contest: Contest | None,
    atlas: Atlas,
    stated: Stated = Stated(),
    sender: str = "",
) -> Entry:
    """Make an entry of a call's logs and of the details stated beside them.

    Labelled lines come first, then the log's header, then prose; a full value beats a part.
    """
    logs = sorted(logs, key=lambda log: (log.format == "adif", band_order(log.band)))
    call = logs[0].call
    country = atlas.countries.of(call)
    in_russian = bool(contest and contest.intake.in_russian and country and country.state == RUSSIA)
    people = _people(logs, stated, contest)
    first = _first_operator(people)
    sources = [
        stated.labelled,
        _details_of(first),
        *(log.details for log in logs),
        {"group": logs[0].category.stated},
        *(read_details(log.remarks)[0] for log in logs if log.remarks.strip()),
        stated.prose,
        {"email": sender},
    ]
    details = {}
    for key in (*SETTABLE, "group"):
        values = [source[key] for source in sources if source.get(key)]
        is_of_use = key != "exchange" or any(log.format == "adif" for log in logs)
        if values and key != "operators" and is_of_use:
            details[key] = next((v for v in values if _is_full(key, v, in_russian)), values[0])
    if addressee := _addressee(details, stated):
        details["addressee"] = addressee
    if contest:
        logs = [
            told_what_was_sent(log, contest, atlas, details.get("exchange", "")) for log in logs
        ]
    entry = Entry(call, tuple(logs), details, _completed(people, first, details), sender=sender)
    missing = lacking(entry, contest.intake.required, in_russian) if contest else ()
    if contest and any(lacks_what_was_sent(log, contest) for log in logs):
        missing = ("exchange", *missing)
    return replace(entry, missing=missing)


def wanted_of(entry: Entry, contest: Contest) -> tuple[str, ...]:
    """The details that we ask for, though the entry is complete without them."""
    keys = contest.intake.wanted
    if len(contest.groups) > 1 and entry.logs[0].format == "adif":  # it has no place for one
        keys = (*keys, "group")
    return tuple(
        key for key in lacking(entry, list(dict.fromkeys(keys))) if key not in entry.missing
    )


def details_set_by(decisions: Iterable[Decision]) -> dict[str, str]:
    """The details that judges have set.

    To name the operators is also to state the first one's details.
    """
    details: dict[str, str] = {}
    for decision in decisions:
        if decision.subject == "operators":
            first = _details_of(_first_operator(_people_in(decision.value)))
            details |= {key: value for key, value in first.items() if value}
        if decision.subject in SETTABLE:
            details[decision.subject] = decision.value
    return details


def lacking(entry: Entry, keys: Sequence[str], in_russian: bool = False) -> tuple[str, ...]:
    def has(key: str) -> bool:
        if key == "operators":
            return bool(entry.operators) and all(p.name and p.born for p in entry.operators)
        if key == "locator":
            files = [log for log in entry.logs if log.format == "edi"]
            return all(is_locator(log.locator) and log.band for log in files)
        return _is_full(key, entry.details.get(key, ""), in_russian)

    return tuple(key for key in keys if not has(key))


def _addressee(details: Mapping[str, str], stated: Stated) -> str:
    """Who gets the awards.

    A corrected name corrects the same person as addressee. A parent shares one word at most.
    """
    told, addressee = {**stated.prose, **stated.labelled}, details.get("addressee")
    if not addressee:
        return told.get("name", "")
    name = details.get("name", "") if "name" in stated.labelled else ""
    is_the_same = len(set(name.casefold().split()) & set(addressee.casefold().split())) > 1
    return name if is_the_same and "addressee" not in told else addressee


def _is_full(key: str, value: str, in_russian: bool) -> bool:
    if in_russian and key in ("name", "address") and not has_cyrillic(value):
        return False
    if key == "name":
        return len(re.findall(r"[^\W\d]{2,}(?:-\w+)?", value)) >= (3 if in_russian else 2)
    if key == "address":
        return any(map(str.isalpha, value)) and tidy("email", value) != value
    return bool(value)


def _people(logs: Sequence[Log], stated: Stated, contest: Contest | None) -> list[Person]:
    labelled, prose = (
        _people_in(source.get("operators", "")) for source in (stated.labelled, stated.prose)
    )
    sources = [labelled, *(list(log.people) for log in logs), prose]
    teams = [team for people in sources if (team := [p for p in people if not p.coach])]
    full = (team for team in teams if all(person.name and person.born for person in team))
    named = (team for team in teams if all(person.name for person in team))
    operators = next(full, None) or next(named, None) or next(iter(teams), [])
    coaches = next(filter(None, ([p for p in people if p.coach] for people in sources)), [])
    if contest and contest.intake.operators_order == "licence-first":
        return [person.with_licence_first() for person in operators + coaches]
    return operators + coaches


def _people_in(lines: str) -> list[Person]:
    return [person for line in lines.splitlines() for person in read_operators(line)]


def _first_operator(people: Iterable[Person]) -> Person:
    return next((person for person in people if not person.coach), Person())


def _details_of(person: Person) -> dict[str, str]:
    return {
        "name": person.name,
        "born": str(person.born or ""),
        "rank": person.rank,
        "personal_call": person.call,
        "licence": person.licence,
    }


def _completed(
    people: list[Person], first: Person, details: Mapping[str, str]
) -> tuple[Person, ...]:
    """An entry's people, completed from its details.

    A lone operator is the entrant, so the entrant's details are that operator's.
    """
    coaches = [person for person in people if person.coach]
    if len(people) - len(coaches) > 1 or not details.keys() & {"name", "born", "personal_call"}:
        return tuple(people)
    operator = replace(
        first,
        name=details.get("name", ""),
        born=int(details["born"]) if "born" in details else None,
        rank=details.get("rank", ""),
    )
    return (operator, *coaches)
