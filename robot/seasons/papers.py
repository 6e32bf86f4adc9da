"""What is made of a season's tables: JSON, a page, the protocol, the awards and the diplomas."""

from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

from robot.errors import Problem, note
from robot.home.robot import Robot
from robot.judging.model import Entry
from robot.reports.diploma_look import signed_and_numbered
from robot.reports.documents import Cell, Document, Part, name_of, part
from robot.reports.file_set import written_aside
from robot.reports.papers import Papers
from robot.reports.words import Words
from robot.seasons.adding_up import Line, Standings, Won, rounded


def season_json(standings: Standings, clubs: Sequence[Line]) -> dict[str, object]:
    def number(points: Fraction) -> float:
        return int(points) if points.denominator == 1 else float(points)

    def listed(lines: Sequence[Line], key: str) -> list[dict[str, object]]:
        return [
            {
                "place": line.place,
                key: line.call,
                "total": line.total,
                "rounds": {name: number(points) for name, points in line.rounds.items()},
            }
            for line in lines
        ]

    return {
        "tables": {name: listed(lines, "call") for name, lines in standings.tables.items()},
        "clubs": listed(clubs, "name"),
        "provisional": standings.is_provisional,
    }


def cell_of(line: Line, contest: str) -> str:
    """A round's points, in brackets if they are dropped."""
    if contest not in line.rounds:
        return "–"
    points = rounded(line.rounds[contest])
    return f"({points})" if contest in line.dropped else str(points)


def season_page(standings: Standings, clubs: Sequence[Line], words: Words) -> str:
    return words.render("site-season.html", standings=standings, clubs=clubs, cell_of=cell_of)


def write_season(
    robot: Robot, standings: Standings, clubs: Sequence[Line], out: Path, language: str
) -> Problem:
    from robot.reports.judges_files import PAPERS, judges_files  # heavy, and a poll never needs it

    site, judges = out / "site", out / "judges"
    site.mkdir(parents=True, exist_ok=True)
    judges.mkdir(mode=0o700, exist_ok=True)
    page = season_page(standings, clubs, robot.resources.words(language))
    with written_aside() as files:
        files.write(site / "index.html", page.encode())
        files.drop(judges / name for name in PAPERS)
        for file in judges_files(
            papers_of(robot, standings, clubs), robot.resources.words("ru"), robot.resources.look
        ):
            files.write(judges / file.name, file.data)
    return note("outputs-written", site=str(site / "index.html"), judges=str(judges))


def papers_of(robot: Robot, standings: Standings, clubs: Sequence[Line]) -> Papers:
    words = robot.resources.words("ru")
    tables = {**standings.tables, words.say("season-clubs"): clubs}
    parts = [_part(title, lines, standings, words) for title, lines in tables.items() if lines]
    winners = [(won, last_entry(robot, standings, won.line)) for won in standings.awards]
    awards = part("awards", [_award_row(won, entry, words) for won, entry in winners], words)
    return Papers(
        protocol=_document("protocol", parts, standings, words),
        awards=_document("awards", [awards], standings, words) if winners else None,
        diplomas=[diploma(won, it, standings, words) for won, it in winners if won.award.diploma],
        extracts=[],
    )


def last_entry(robot: Robot, standings: Standings, line: Line) -> Entry | None:
    """Where a station last gave its name and address. An imported round has no entries."""
    entered = (held for held in reversed(standings.held) if held.contest.name in line.rounds)
    entries = (robot.store.dossier(held.contest, line.call).entry for held in entered)
    return next(filter(None, entries), None)


def diploma(won: Won, entry: Entry | None, standings: Standings, words: Words) -> dict[str, str]:
    line, is_a_team = won.line, entry and len(entry.operators) > 1
    page = {
        "mark": f"S{list(standings.tables).index(won.table) + 1}",  # ends its number
        "heading": words.say("diploma-heading-place")
        if won.award.places
        else words.titled(won.award),
        "verb": words.say("diploma-verb-team" if is_a_team else "diploma-verb-single"),
        "name": _names(won, entry),
        "call": line.call,
        "reason": words.say("season-award-for", place=line.place, table=won.table),
        "degree": "",
        "table": "",
        "result": words.say("season-result", total=line.total, rounds=len(line.rounds)),
        "contest": words.titled(standings.season),
        "date": _days(standings, words),
        "signature": words.say_each("protocol-signatures")[0],
        "draft": words.say("diploma-draft") if standings.is_provisional else "",
    }
    last_day = standings.rounds[-1].contest.first_day
    return signed_and_numbered([page], standings.season.protocol, last_day)[0]


def _names(won: Won, entry: Entry | None) -> str:
    return "\n".join(map(name_of, entry.operators)) or entry.name if entry else won.line.name


def _award_row(won: Won, entry: Entry | None, words: Words) -> list[Cell]:
    details, names = entry.details if entry else {}, _names(won, entry)
    reason = words.say("season-award-for", place=won.line.place, table=won.table)
    addressee, address = details.get("addressee", names), details.get("address", "")
    return [won.award.title, reason, won.line.call, names, addressee, address, details.get("phone")]


def _part(title: str, lines: Sequence[Line], standings: Standings, words: Words) -> Part:
    """The rounds share one cell, since a year has too many for a column each."""
    names = [held.contest.name for held in standings.held]
    rows: list[list[Cell]] = [
        [line.place, line.call, line.name, " ".join(cell_of(line, it) for it in names), line.total]
        for line in lines
    ]
    return part("season", rows, words, title)


def _document(kind: str, parts: list[Part], standings: Standings, words: Words) -> Document:
    season, posts = standings.season, words.say_each("protocol-signatures")
    signing = [(judge.post, judge.name) for judge in season.protocol.judges if judge.signs]
    signing = signing or [(post, "") for post in posts]
    lines = [
        season.title,
        _days(standings, words),
        words.say("season-provisional" if standings.is_provisional else "season-final"),
        *words.say_each("protocol-heading", it=season.protocol),
    ]
    heading = words.say(f"heading-{kind}")
    return Document(heading, lines, parts, [post for post, _ in signing], [it for _, it in signing])


def _days(standings: Standings, words: Words) -> str:
    contests = [held.contest for held in standings.rounds]
    if not contests:
        return ""
    return words.say("season-days", first=contests[0].first_day, last=contests[-1].first_day)
