"""The papers of a final version that cannot be judged again, from what is stored of it."""

from dataclasses import replace

from pydantic import TypeAdapter

from robot.errors import Problem, warning
from robot.home.robot import Robot
from robot.reports.documents import Cell, Document, Part, part
from robot.reports.papers import Papers
from robot.reports.protocol import draws_part
from robot.reports.standings import Row, as_it_may_be_shown, in_tables, stored_standings
from robot.reports.words import Words
from robot.runs.versions import draws_of
from robot.store.finals import Final


def stored_papers(robot: Robot, final: Final) -> tuple[Papers, Problem]:
    """With a warning of what they lack."""
    words = robot.resources.words("ru")
    if stored := robot.store.kept_runs.papers(final.contest, final.version):
        papers, lack = TypeAdapter(Papers).validate_python(stored), "version-as-stored"
    else:
        diplomas = _diplomas(robot, final)
        papers = Papers(_short_protocol(robot, final, words), None, diplomas, [])
        lack = _what_it_lacks(final, bool(diplomas))
    if (draws := draws_part(draws_of(robot, final), words)).rows:
        parts = sorted([*papers.protocol.parts, draws], key=lambda each: each.technical)
        papers = replace(papers, protocol=replace(papers.protocol, parts=parts))
    return papers, warning(lack, version=final.version)


def _what_it_lacks(final: Final, has_diplomas: bool) -> str:
    if final.is_imported:
        return "version-imported"
    return "version-in-part" if has_diplomas else "version-without-diplomas"


def stored_table(robot: Robot, final: Final) -> bytes:
    return as_it_may_be_shown(
        robot.store.finals.results_csv(final), robot.public_names(final.contest)
    )


def title_of(robot: Robot, final: Final, words: Words) -> str:
    contest = robot.resources.contests.get(final.contest)
    return words.dated(contest) if contest else final.contest


def _diplomas(robot: Robot, final: Final) -> list[dict[str, str]]:
    reports = (robot.store.finals.report(final, call) for call in final.standings)
    return [page for report in reports for page in report.russian_diplomas]


def _short_protocol(robot: Robot, final: Final, words: Words) -> Document:
    rows = stored_standings(robot.store.finals.results_csv(final), ())
    parts: list[Part] = [
        part("stored-results", list(map(_cells, table.rows)), words, _title(table.name, words))
        for table in in_tables(rows)
    ]
    posts = words.say_each("protocol-signatures")
    return Document(
        heading=words.say("heading-protocol"),
        lines=[
            title_of(robot, final, words),
            words.say("protocol-stage", final=final),
            words.say("protocol-from-the-tables"),
        ],
        parts=parts,
        signatures=posts,
        signers=[""] * len(posts),
        footnotes=[words.say("protocol-hash", of=of, value=it) for of, it in final.hashes.items()],
    )


def _title(table: str, words: Words) -> str:
    return table or words.say("protocol-unplaced")


def _cells(row: Row) -> list[Cell]:
    scores = [row.qsos, row.counted, row.points, row.multipliers, row.score]
    return [row.place, row.call, row.name, row.region, *scores]
