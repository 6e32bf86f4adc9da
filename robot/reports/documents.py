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
    approval: list[str] = field(
        default_factory=list
    )  # its word, who approves, and the stamp's place


def document(
    kind: str, parts: list[Part], results: Results, final: Final | None, words: Words
) -> Document:
    """A paper with its heading, the lines under that, and the places to sign."""
    contest, logs = results.contest, len(results.stations)
    lines = [
        *words.say_each("protocol-lines", contest=contest, final=final, logs=logs),
        *words.say_each("protocol-heading", it=contest.protocol),
    ]
    signing = [(judge.post, judge.name) for judge in contest.protocol.judges if judge.signs]
    signing = signing or [(post, "") for post in words.say_each("protocol-signatures")]
    posts, names = [post for post, _ in signing], [name for _, name in signing]
    approver = contest.protocol.approver if kind == "protocol" else ""
    approval = words.say_each("protocol-approval", approver=approver) if approver else []
    return Document(words.say(f"heading-{kind}"), lines, parts, posts, names, approval=approval)


def part(kind: str, rows: list[list[Cell]], words: Words, title: str = "") -> Part:
    """A table under the headings of its kind. Most kinds have a title of their own."""
    if words.knows(f"title-{kind}"):
        title = words.say(f"title-{kind}")
    return Part(title, words.say_each(f"headings-{kind}"), rows, words.say(f"sheet-{kind}"))


def names_of(station: Station) -> str:
    return "\n".join(map(name_of, station.entry.operators)) or station.entry.name


def name_of(person: Person) -> str:
    return person.name or person.call
