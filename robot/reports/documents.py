"""What the judges' papers are made of. They are in Russian only."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from robot.judging.model import Station
from robot.judging.results import Results
from robot.logs.people import Person
from robot.reports.words import Words
from robot.store.finals import Final

Cell = str | int | None


@dataclass(frozen=True)
class Part:
    """A titled table."""

    title: str
    columns: list[str]
    rows: list[list[Cell]]
    sheet: str  # the spreadsheet tab that it goes on
    widths: Sequence[int] = ()  # the columns' shares, where several tables should line up
    technical: bool = False  # it stands apart from what is signed


@dataclass(frozen=True)
class Document:
    heading: str
    lines: list[str]
    parts: list[Part]
    signatures: list[str]  # the posts
    signers: list[str]  # the name for each, where it is known
    footnotes: list[str] = field(default_factory=list)


def document(
    kind: str, parts: list[Part], results: Results, final: Final | None, words: Words
) -> Document:
    contest = results.contest
    lines = words.say("protocol-lines", contest=contest, final=final, logs=len(results.stations))
    lines += "\n" + words.say("protocol-heading", it=contest.protocol)
    signing = [(it.post, it.name) for it in contest.protocol.judges if it.signs]
    signing = signing or [(post, "") for post in words.say("protocol-signatures").split("|")]
    return Document(
        words.say(f"heading-{kind}"),
        list(filter(None, lines.split("\n"))),
        parts,
        [post for post, _ in signing],
        [name for _, name in signing],
    )


def part(kind: str, rows: list[list[Cell]], words: Words) -> Part:
    sheet, title, *columns = words.say(f"part-{kind}").split("|")
    return Part(title, columns, rows, sheet)


def names_of(station: Station) -> str:
    return "\n".join(map(name_of, station.entry.operators)) or station.entry.name


def name_of(person: Person) -> str:
    return person.name or person.call
