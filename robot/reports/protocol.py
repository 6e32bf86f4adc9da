"""What the protocol says."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from robot.errors import note, warning
from robot.judging.awards import placed_apart
from robot.judging.doubts import settled_doubts
from robot.judging.model import Decision, Station
from robot.judging.precedence import standing
from robot.judging.ranks import Achieved, ranks_achieved
from robot.judging.results import Results
from robot.judging.stations import region_name
from robot.judging.teams import Team
from robot.radio.countries import RUSSIA
from robot.reports.check_reports import finding_in_words
from robot.reports.documents import Cell, Document, Part, document, name_of, names_of, part
from robot.reports.standings import unplaced
from robot.reports.words import Words
from robot.rules.ranking import Standing
from robot.store.draws import Drawn
from robot.store.finals import Final

_RESULT_WIDTHS = (7, 12, 27, 7, 8, 19, 22, 16, 8, 9, 8, 7, 11, 11)


def protocol(
    results: Results,
    decisions: Sequence[Decision],
    draws: Sequence[Drawn],
    final: Final | None,
    words: Words,
) -> Document:
    parts = [
        *_tables(results, words),
        *(_teams(rule, teams, results, words) for rule, teams in results.standings),
        _disqualified(results, words),
        *_rulings(standing(decisions), words),
        draws_part(draws, words),
        panel(results, words),
        *(replace(notes, technical=True) for notes in _technical_notes(results, words)),
    ]
    paper = document("protocol", [table for table in parts if table.rows], results, final, words)
    ranked = [station for station in results.stations if station.places]
    hashes = final.hashes.items() if final else ()
    return replace(
        paper,
        lines=[*paper.lines, words.say("protocol-ranked", among=counts(ranked, words))],
        footnotes=[words.say("protocol-hash", of=of, value=value) for of, value in hashes],
    )


def draws_part(draws: Sequence[Drawn], words: Words) -> Part:
    def outcome(draw: Drawn) -> str | None:
        return (
            f"{draw.winner or '—'}\n{words.explain(draw.void_for)}"
            if draw.void_for
            else draw.winner
        )

    rows: list[list[Cell]] = [
        [words.when(draw.time, None), draw.version, draw.seed, draw.tickets, outcome(draw)]
        for draw in draws
    ]
    return part("draws", rows, words)


def counts(stations: Sequence[Station], words: Words) -> str:
    """How many stations, athletes and regions. A team that names nobody is one athlete."""
    qths = [station.qth for station in stations]
    return words.say(
        "protocol-counts",
        stations=len(stations),
        athletes=sum(len(station.entry.operators) or 1 for station in stations),
        regions=len({qth.oblast for qth in qths if qth.state == RUSSIA} - {""}),
        abroad=len({qth.state for qth in qths} - {RUSSIA, ""}),
    )


def panel(results: Results, words: Words) -> Part:
    judges = results.contest.protocol.judges
    rows: list[list[Cell]] = [
        [judge.post, judge.name, judge.category, judge.region] for judge in judges
    ]
    return part("panel", rows, words)


def _tables(results: Results, words: Words) -> Iterator[Part]:
    achieved = ranks_achieved(results)

    def table(title: str, rows: Sequence[tuple[int | None, Station]]) -> Part:
        cells = [[place, *_row(station, achieved, results)] for place, station in rows]
        return replace(part("results", cells, words, title), widths=_RESULT_WIDTHS)

    def is_all_abroad(name: str) -> bool:
        return all(station.qth.state != RUSSIA for station in results.tables[name])

    for name in sorted(results.tables, key=is_all_abroad):
        stations = results.tables[name]
        title = " — ".join(filter(None, (name, results.titles[name])))
        yield table(title, [(station.places[name], station) for station in stations])
        for among, rows in placed_apart(name, results).items():
            yield table(words.say("protocol-apart", title=title, among=among), rows)
    yield table(words.say("protocol-unplaced"), [(None, station) for station in unplaced(results)])


def _row(station: Station, achieved: Mapping[Station, Achieved], results: Results) -> list[Cell]:
    operators = station.entry.operators
    return [
        station.call,
        names_of(station),
        "\n".join(str(person.born or "—") for person in operators),
        "\n".join(person.rank or "—" for person in operators),
        region_name(station.qth, results.atlas),
        "\n".join(map(name_of, station.entry.coaches)),
        station.entry.club,
        station.readable,
        len(station.counted),
        station.points,
        station.multipliers,
        station.score,
        achieved[station].rank if station in achieved else "",
    ]


def _teams(rule: Standing, teams: Sequence[Team], results: Results, words: Words) -> Part:
    rows: list[list[Cell]] = [
        [
            team.place,
            words.say("team-name", rule=rule, name=team.name, atlas=results.atlas),
            "\n".join(f"{member.call} — {points}" for member, points in team.brought),
            team.score,
        ]
        for team in teams
    ]
    return part("teams", rows, words, rule.title or rule.name)


def _disqualified(results: Results, words: Words) -> Part:
    rows: list[list[Cell]] = [
        [station.call, names_of(station), region_name(station.qth, results.atlas), last.reason]
        for station in results.stations
        for last in station.entry.decided("disqualify")[-1:]
    ]
    return part("disqualified", rows, words)


def _rulings(decisions: Sequence[Decision], words: Words) -> list[Part]:
    def judge(decision: Decision) -> str:
        """One who decided by mail is known only by an address, which is not for a protocol."""
        return words.say("protocol-the-panel") if "@" in decision.judge else decision.judge

    protests: list[list[Cell]] = [
        [int(d.subject), d.call, d.value, d.reason, words.day(d.time), judge(d)]
        for d in decisions
        if d.kind == "rule"
    ]
    others: list[list[Cell]] = [
        [d.id, words.when(d.time, None), d.call, words.say("decision", d=d), d.reason, judge(d)]
        for d in decisions
        if d.kind != "rule"
    ]
    return [part("protests", protests, words), part("decisions", others, words)]


def _technical_notes(results: Results, words: Words) -> list[Part]:
    contest = results.contest
    remarks: list[list[Cell]] = [
        [station.call, remark]
        for station in results.stations
        for remark in _remarks(station, results, words)
    ]
    choices: list[list[Cell]] = [
        [why, _value(key, contest.setting(key), words)] for key, why in contest.ours.items()
    ]
    return [part("remarks", remarks, words), part("choices", choices, words)]


def _remarks(station: Station, results: Results, words: Words) -> Iterator[str]:
    entry = station.entry
    problems = [station.unranked] if station.unranked else []
    problems += station.flags
    settled = settled_doubts(station)
    problems = [note("doubt-is-settled", doubt=it) if it in settled else it for it in problems]
    if entry.missing:
        problems.append(warning("remark-incomplete", keys=entry.missing))
    by_sex = any(award.women_apart and award.enabled for award in results.contest.awards.values())
    if by_sex and station.places and not (station.category.multi or entry.sex):
        problems.append(warning("remark-sex-unknown"))
    if entry.paper:
        problems.append(warning("remark-paper"))
    yield from map(words.gist, problems)
    yield from (finding_in_words(finding, station, words) for finding in station.findings)


def _value(key: str, setting: object, words: Words) -> str:
    if isinstance(setting, datetime):
        return words.when(setting)
    is_plain = isinstance(setting, str | int)
    return words.say("protocol-value", key=key, value=setting) if is_plain else ""
