"""What the protocol, the list of awards and the diplomas say. They are in Russian only."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime

from robot.errors import warning
from robot.judging.awards import Awarded
from robot.judging.model import Decision, Station
from robot.judging.results import Results
from robot.judging.standings import Team
from robot.judging.stations import region_name
from robot.logs.people import Person
from robot.reports.words import Words
from robot.rules.ranking import Standing
from robot.store.finals import Final

Cell = str | int | None
_RESULT_WIDTHS = (7, 12, 30, 9, 8, 21, 26, 8, 11, 8, 8, 11)
_AWARD_WIDTHS = (24, 13, 11, 27, 27, 33, 17)


@dataclass(frozen=True)
class Part:
    """A titled table."""

    title: str
    columns: list[str]
    rows: list[list[Cell]]
    sheet: str  # the spreadsheet tab that it goes on
    widths: Sequence[int] = ()  # the columns' shares, where several tables should line up


@dataclass(frozen=True)
class Document:
    heading: str
    lines: list[str]
    parts: list[Part]
    signatures: list[str]
    footnotes: list[str] = field(default_factory=list)


def protocol(
    results: Results, decisions: Sequence[Decision], final: Final | None, words: Words
) -> Document:
    contest = results.contest
    parts = [
        _table(
            " — ".join(filter(None, (name, results.titles[name]))),
            name,
            stations,
            results,
            words,
        )
        for name, stations in results.tables.items()
    ]
    parts += [_teams(rule, teams, results, words) for rule, teams in results.standings]
    if unplaced := [station for station in results.stations if not station.places]:
        parts.append(_table(words.say("protocol-unplaced"), "", unplaced, results, words))
    remarks: list[list[Cell]] = [
        [station.call, remark]
        for station in results.stations
        for remark in _remarks(station, results, words)
    ]
    ruled: list[list[Cell]] = [
        [d.id, words.when(d.time, None), d.call, words.say("decision", d=d), d.reason, d.judge]
        for d in decisions
        if d.kind != "rule"
    ]
    protests: list[list[Cell]] = [
        [int(d.subject), d.call, d.value, d.reason, words.day(d.time), d.judge]
        for d in decisions
        if d.kind == "rule"
    ]
    parts.append(_part("protests", protests, words))
    choices: list[list[Cell]] = [
        [why, _value(contest.setting(key), words), key] for key, why in contest.ours.items()
    ]
    parts += [_part("remarks", remarks, words), _part("decisions", ruled, words)]
    parts.append(_part("choices", choices, words))
    hashes = (
        [words.say("protocol-hash", of=of, value=v) for of, v in final.hashes.items()]
        if final
        else []
    )
    return _document("protocol", [p for p in parts if p.rows], results, final, words, hashes)


def award_list(
    awards: Sequence[Awarded], results: Results, final: Final | None, words: Words
) -> Document:
    rows: list[list[Cell]] = [
        [
            awarded.award.title,
            words.say("award-for", it=awarded),
            awarded.station.call,
            _recipient(awarded, words),
            awarded.station.entry.details.get("addressee", awarded.station.entry.name),
            awarded.station.entry.details.get("address", ""),
            awarded.station.entry.details.get("phone", ""),
        ]
        for awarded in awards
    ]
    part = replace(_part("awards", rows, words), widths=_AWARD_WIDTHS)
    return _document("awards", [part], results, final, words, [])


def diplomas(
    awards: Sequence[Awarded], results: Results, words: Words, *, final: bool
) -> list[dict[str, str]]:
    contest = results.contest
    return [
        {
            "heading": words.say("diploma-heading", it=awarded),
            "verb": words.say("diploma-verb", it=awarded),
            "name": awarded.person.name if awarded.person else _names(awarded.station),
            "call": awarded.station.call,
            "reason": words.say("diploma-reason", it=awarded),
            "table": results.titles.get(awarded.table, ""),
            "result": words.say("diploma-result", station=awarded.station),
            "contest": contest.title,
            "date": words.say("contest-days", contest=contest),
            "signature": words.say("protocol-signatures").split("|")[0],
            "draft": "" if final else words.say("diploma-draft"),
        }
        for awarded in awards
        if awarded.award.diploma
    ]


def _document(
    kind: str,
    parts: list[Part],
    results: Results,
    final: Final | None,
    words: Words,
    notes: list[str],
) -> Document:
    lines = words.say(
        "protocol-lines", contest=results.contest, final=final, logs=len(results.stations)
    )
    signatures = words.say("protocol-signatures").split("|")
    return Document(words.say(f"heading-{kind}"), lines.split("\n"), parts, signatures, notes)


def _part(kind: str, rows: list[list[Cell]], words: Words) -> Part:
    sheet, title, *columns = words.say(f"part-{kind}").split("|")
    return Part(title, columns, rows, sheet)


def _table(
    title: str, name: str, stations: Sequence[Station], results: Results, words: Words
) -> Part:
    sheet, *columns = words.say("part-results").split("|")
    rows: list[list[Cell]] = []
    for station in stations:
        operators = station.entry.operators
        rows.append(
            [
                station.places.get(name),
                station.call,
                _names(station),
                "\n".join(str(person.born or "—") for person in operators),
                "\n".join(person.rank or "—" for person in operators),
                region_name(station.qth, results.atlas),
                "\n".join(map(_name, station.entry.coaches)),
                station.readable,
                len(station.counted),
                station.points,
                station.multipliers,
                station.score,
            ]
        )
    return Part(title, columns, rows, sheet, _RESULT_WIDTHS)


def _teams(rule: Standing, teams: Sequence[Team], results: Results, words: Words) -> Part:
    rows: list[list[Cell]] = [
        [
            team.place,
            words.say("team-name", rule=rule, name=team.name, atlas=results.atlas),
            "\n".join(f"{it.call} — {it.score}" for it in team.members),
            team.score,
        ]
        for team in teams
    ]
    sheet, *columns = words.say("part-teams").split("|")
    return Part(rule.title or rule.name, columns, rows, sheet)


def _remarks(station: Station, results: Results, words: Words) -> Iterator[str]:
    entry = station.entry
    problems = [*filter(None, [station.unranked]), *station.flags]
    problems += [finding.problem for finding in station.findings]
    if entry.missing:
        problems.append(warning("remark-incomplete", keys=entry.missing))
    by_sex = any(award.women_apart and award.enabled for award in results.contest.awards.values())
    if by_sex and station.places and not (station.category.multi or entry.sex):
        problems.append(warning("remark-sex-unknown"))
    if entry.paper:
        problems.append(warning("remark-paper"))
    return (words.explain(problem).split("\n")[0] for problem in problems)


def _recipient(awarded: Awarded, words: Words) -> str:
    if person := awarded.person:
        return words.say("award-person", name=_name(person), coach=person.coach)
    return _names(awarded.station)


def _names(station: Station) -> str:
    return "\n".join(map(_name, station.entry.operators)) or station.entry.name


def _name(person: Person) -> str:
    return person.name or person.call


def _value(setting: object, words: Words) -> str:
    if isinstance(setting, datetime):
        return words.when(setting)
    return words.say("protocol-value", value=setting) if isinstance(setting, str | int) else ""
