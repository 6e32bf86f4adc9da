"""The list of awards, the diplomas, and the extracts for those who achieved a rank."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from robot.judging.awards import Awarded
from robot.judging.model import Station
from robot.judging.ranks import Achieved, ranks_achieved
from robot.judging.results import Results
from robot.judging.stations import region_name
from robot.logs.people import Person
from robot.reports.documents import Cell, Document, document, name_of, names_of, part
from robot.reports.protocol import counts, panel
from robot.reports.words import Words
from robot.rules.contest import Contest
from robot.store.finals import Final, Standing
from robot.text import one_line

_AWARD_WIDTHS = (22, 22, 11, 25, 25, 31, 16)


def award_list(
    awards: Sequence[Awarded], results: Results, final: Final | None, words: Words, drawn: str = ""
) -> Document:
    """`drawn` is the call that has won the draw."""
    rows: list[list[Cell]] = [
        [
            awarded.award.title,
            words.say(
                "award-for-the-draw"
                if awarded.award.lottery and awarded.station.call == drawn
                else "award-for",
                it=awarded,
            ),
            awarded.station.call,
            _recipient(awarded, words),
            awarded.station.entry.details.get("addressee", awarded.station.entry.name),
            awarded.station.entry.details.get("address", ""),
            awarded.station.entry.details.get("phone", ""),
        ]
        for awarded in awards
    ]
    listed = replace(part("awards", rows, words), widths=_AWARD_WIDTHS)
    return document("awards", [listed], results, final, words)


def diplomas(
    awards: Sequence[Awarded], results: Results, words: Words, *, final: bool
) -> list[dict[str, str]]:
    contest, titles = results.contest, results.titles_in(words.language)
    return [
        {
            "heading": words.say("diploma-heading", it=awarded),
            "verb": words.say("diploma-verb", it=awarded),
            "name": awarded.person.name if awarded.person else names_of(awarded.station),
            "team": awarded.station.entry.club if awarded.station.category.multi else "",
            "call": awarded.station.call,
            "reason": words.say("diploma-reason", it=awarded, title=titles.get(awarded.table)),
            "degree": words.say("diploma-degree", it=awarded),
            "table": words.say("diploma-table", it=awarded, title=titles.get(awarded.table)),
            "result": words.say("diploma-result", station=awarded.result),
            "contest": words.titled(contest),
            "date": words.say("contest-days", contest=contest),
            "signature": words.say_each("protocol-signatures")[0],
            "draft": "" if final else words.say("diploma-draft"),
        }
        for awarded in awards
        if awarded.award.diploma
    ]


def certificate(
    contest: Contest, call: str, name: str, standing: Standing, words: Words
) -> dict[str, str]:
    """For taking part. It gives the entry's first table."""
    table, place = next(iter(standing.places.items()))
    return _page(contest, words) | {
        "heading": words.say("certificate-heading"),
        "verb": words.say("certificate-verb"),
        "name": name,
        "call": call,
        "reason": words.say("certificate-place", place=place, table=table),
        "result": words.say("certificate-score", score=standing.score),
        "mark": "0",  # ends its number
    }


def sample_diplomas(contest: Contest, words: Words) -> list[dict[str, str]]:
    """One operator's, and a team's with long names."""
    names = words.say_each("diploma-sample-names")
    page = _page(contest, words) | {
        "heading": words.say("diploma-heading-place"),
        "reason": words.say("diploma-for-place", place=1),
        "result": words.say("certificate-score", score=12345),
        "draft": words.say("diploma-sample-mark"),
    }
    single = {"verb": words.say("diploma-verb-single"), "name": names[0], "call": "RA3AAA"}
    team = {"verb": words.say("diploma-verb-team"), "name": "\n".join(names), "call": "RK3AAA"}
    return [page | single, page | team | {"team": words.say("diploma-sample-team")}]


def _page(contest: Contest, words: Words) -> dict[str, str]:
    return {
        "contest": words.titled(contest),
        "date": words.say("contest-days", contest=contest),
        "signature": words.say_each("protocol-signatures")[0],
        "draft": "",
    }


def extracts(results: Results, final: Final | None, words: Words) -> Iterator[Document]:
    """An extract from the protocol for each athlete who achieved a rank, in a team too."""
    for station, achieved in ranks_achieved(results).items():
        for person in station.entry.operators or [Person(station.entry.name)]:
            rows = _extract_rows(person, station, achieved, results, words)
            parts = [part("extract", rows, words), panel(results, words)]
            filled = [table for table in parts if table.rows]
            yield document("extract", filled, results, final, words)


def _extract_rows(
    person: Person, station: Station, achieved: Achieved, results: Results, words: Words
) -> list[list[Cell]]:
    call = station.call
    if station.category.multi:
        call = words.say("protocol-in-a-team", call=call)
    table = " — ".join(filter(None, [achieved.table, results.titles[achieved.table]]))
    if achieved.among:
        table += ", " + words.say(f"among-{achieved.among}")
    region = region_name(station.qth, results.atlas)
    values = {
        "athlete": name_of(person),
        "born": person.born or "—",
        "rank-before": person.rank or "—",
        "region": ", ".join(filter(None, [region, station.entry.club])),
        "call": call,
        "table": table,
        "rivals": counts(achieved.rivals, words),
        "place": achieved.place,
        "result": words.say("diploma-result", station=station),
        "rank": achieved.rank,
    }
    return [[words.say(f"extract-{key}"), one_line(str(value))] for key, value in values.items()]


def _recipient(awarded: Awarded, words: Words) -> str:
    if person := awarded.person:
        return words.say("award-person", name=name_of(person), coach=person.coach)
    return names_of(awarded.station)
