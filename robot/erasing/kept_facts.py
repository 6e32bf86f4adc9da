"""What must be remembered of an entry's details, so that it keeps its groups, places and awards."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from robot.entries.details import make_entry
from robot.entries.dossier import Dossier
from robot.entries.submission import Submission
from robot.judging.awards import give_awards, year_of_the_eldest
from robot.judging.conditions import has_the_operators
from robot.judging.model import Entry, Erased
from robot.judging.results import Results
from robot.logs.people import Person, sex_of
from robot.rules.contest import Contest
from robot.rules.vocabulary import Who

_IMPERSONAL = ("group", "exchange", "power", "rank", "licence", "personal_call")


def facts_after(
    submission: Submission, dossier: Dossier, rules: Sequence[Contest], youngest: Mapping[str, int]
) -> Erased:
    """Of the entry as this submission left it. `rules` are today's, and those of final versions."""
    if not (entry := _entry_after(submission, dossier)):
        return Erased()
    if entry.erased and not any(person.name or person.born for person in entry.people):
        return entry.erased

    def limits_met(key: str) -> tuple[int, ...]:
        limits = sorted({limit for contest in rules for limit in values_in(contest, key)})
        year = dossier.contest.year
        return tuple(it for it in limits if has_the_operators(Who(**{key: it}), entry, year))

    return Erased(
        details={key: entry.details[key] for key in _IMPERSONAL if key in entry.details},
        people=tuple(map(_nameless, entry.people)),
        sex=sex_of(entry.name),
        all_aged_at_most=limits_met("all_aged_at_most"),
        anyone_older_than=limits_met("anyone_older_than"),
        youngest_winners=youngest if entry.call in youngest else {},
    )


def youngest_winners(results: Results) -> dict[str, int]:
    """Those who win an award by their youth, each with a number: the youngest has 1."""
    winners = [each.station for each in give_awards(results) if each.award.by == "youth"]
    for station in winners:
        if station.entry.erased and station.entry.erased.youngest_winners:
            return dict(station.entry.erased.youngest_winners)
    years = sorted({year_of_the_eldest(station) for station in winners}, reverse=True)
    return {station.call: years.index(year_of_the_eldest(station)) + 1 for station in winners}


def values_in(contest: Contest, key: str) -> list[Any]:
    """The values that a key has anywhere in the rules."""

    def under(part: object) -> Iterator[Any]:
        if isinstance(part, dict):
            yield from [part[key]] if part.get(key) is not None else []
            part = list(part.values())
        for inner in part if isinstance(part, list | tuple) else ():
            yield from under(inner)

    return list(under(contest.model_dump()))


def header_keys_in(rules: Collection[Contest]) -> set[str]:
    """Those that a condition looks at."""
    conditions = (each for contest in rules for each in values_in(contest, "header"))
    return {key for each in conditions if isinstance(each, dict) for key in each}


def _entry_after(submission: Submission, dossier: Dossier) -> Entry | None:
    """Without the impersonal things that judges have set, for those can still be undone."""
    decisions = [each for each in dossier.decisions if each.subject not in _IMPERSONAL]
    so_far = [each for each in dossier.submissions if each.id <= submission.id]
    then = replace(dossier, submissions=so_far, decisions=decisions)
    if then.filed and then.filed.taken[-1].id == submission.id:
        return then.entry
    if logs := [file.log for file in submission.files]:
        entry = make_entry(logs, dossier.contest, dossier.atlas, submission.stated)
        return replace(entry, erased=submission.erased)
    return then.entry


def _nameless(person: Person) -> Person:
    sex_once = person.sex if person.is_named else None
    return replace(person, name="", born=None, unclear="", sex_once=sex_once)
