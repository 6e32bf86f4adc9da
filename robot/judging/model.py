"""What judging takes, and what it gives."""

import re
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from fractions import Fraction
from operator import attrgetter
from typing import Final, Literal

from robot.errors import Problem
from robot.logs.category import Category
from robot.logs.model import Log, Qso, Verdict, readable
from robot.logs.people import Person, sex_of
from robot.radio.atlas import Qth
from robot.radio.calls import latin
from robot.radio.locators import is_locator, is_square
from robot.rules.ranking import Group
from robot.rules.vocabulary import Scope

COUNTED: frozenset[Verdict] = frozenset({"ok", "unchecked"})
BY_JUDGE: Final = "judge"  # a QSO's `cause` when a judge gave its verdict
_NO_CLUB = ("", "нет", "без клуба", "лично", "none", "no", "no club", "n/a", "na", "nil")

DecisionKind = Literal[
    "accept", "refuse", "enter", "set", "check-log", "disqualify", "shift", "count", "strike",
    "dismiss", "correct", "rule", "answer", "exclude",
]  # fmt: skip
FindingCode = Literal["clock", "own-call", "own-exchange", "band", "mode", "eligibility"]


@dataclass(frozen=True)
class Decision:
    """A judge's decision. It is applied at every run and never alters a stored log.

    `set` has a field as its subject; `count` and `strike` have a line's number as their subject
    and its text as their value; `shift` has marks of its files, and minutes; `dismiss` has the
    code of what the judge has seen and leaves as it is, and marks of the doubts seen; `correct`
    has the texts of its lines, and a field with its right value; `rule` has a protest's number
    and words; `exclude` has a table's name.
    """

    kind: DecisionKind
    contest: str | None
    call: str | None
    reason: str
    judge: str
    time: datetime
    subject: str = ""
    value: str = ""
    submission: int | None = None
    id: int = 0
    undone: str = ""  # who undid it, when and why
    part_of: int = 0  # the decision that it was made with, and is undone with


@dataclass(frozen=True)
class Erased:
    """What judging had drawn from an entry's details, kept so that erasing them moves no place."""

    details: Mapping[str, str] = field(default_factory=dict)  # those that name nobody
    people: tuple[Person, ...] = ()  # without names and years
    sex: str = ""
    all_aged_at_most: tuple[int, ...] = ()  # the limits in the rules that it met
    anyone_older_than: tuple[int, ...] = ()
    youngest_winners: Mapping[str, int] = field(default_factory=dict)  # by call; 1 is the youngest


@dataclass(frozen=True)
class Entry:
    """What one call has entered in a contest."""

    call: str
    logs: tuple[Log, ...]  # lowest band first, and check logs last
    details: Mapping[str, str]
    people: tuple[Person, ...]
    missing: tuple[str, ...] = ()  # required details that are still lacking
    received: datetime | None = None
    sender: str = ""
    language: str = "ru"
    late: bool = False
    paper: bool = False
    decisions: tuple[Decision, ...] = ()
    erased: Erased | None = None

    @property
    def name(self) -> str:
        return self.details.get("name", "")

    @property
    def entered_logs(self) -> tuple[Log, ...]:
        """Without the check logs that were sent beside them."""
        return tuple(log for log in self.logs if not log.category.check_log) or self.logs

    @property
    def operators(self) -> list[Person]:
        return [person for person in self.people if not person.coach]

    @property
    def coaches(self) -> list[Person]:
        return [person for person in self.people if person.coach]

    @property
    def sex(self) -> str:
        as_it_was = self.erased.sex if self.erased else ""
        return self.set_by_judge("sex") or sex_of(self.name) or as_it_was

    @property
    def club(self) -> str:
        return "" if _is_no_club(self.club_lines) else self.club_lines.split("\n")[0]

    @property
    def clubs(self) -> list[str]:
        """Every club that it names: on lines of their own, or with commas or semicolons between."""
        names = (name.strip() for name in re.split(r"[\n,;]", self.club_lines))
        return [name for name in names if not _is_no_club(name)]

    @property
    def club_lines(self) -> str:
        header = self.logs[0].header
        return self.set_by_judge("club") or header.get("CLUB") or header.get("PCLUB", "")

    @property
    def locator(self) -> str:
        """The locator or square that its header gives; empty if it gives none."""
        stated = (latin(text) for log in self.logs for text in (log.locator, log.location))
        return next((text[:6] for text in stated if is_locator(text[:6]) or is_square(text)), "")

    def set_by_judge(self, subject: str) -> str:
        values = [d.value for d in self.decisions if d.kind == "set" and d.subject == subject]
        return values[-1] if values else ""

    def is_dismissed(self, code: str) -> bool:
        return any(decision.subject == code for decision in self.decided("dismiss"))

    def is_excluded_from(self, table: str) -> bool:
        return any(decision.subject == table for decision in self.decided("exclude"))

    @property
    def signed(self) -> str:
        """The call that a judge has found it to have used on the air, if not its own."""
        corrections = (decision.value.partition(" ") for decision in self.decided("correct"))
        return {field: value for field, _, value in corrections}.get("call", "")

    def decided(self, *kinds: DecisionKind) -> list[Decision]:
        return [decision for decision in self.decisions if decision.kind in kinds]


@dataclass(frozen=True)
class Remedy:
    """The decision that mends a finding. To iterate over it gives its command's arguments."""

    kind: DecisionKind
    values: Mapping[str, str]
    options: Mapping[str, str] = field(default_factory=dict)

    def __iter__(self) -> Iterator[str]:
        yield from ("decide", self.kind, *self.values.values())
        for name, value in self.options.items():
            yield from (f"--{name}", value) if value else ()


@dataclass(frozen=True)
class Finding:
    """One cause that runs through an entry. It changes no result until a judge decides."""

    code: FindingCode
    problem: Problem
    remedy: Remedy | None


@dataclass(eq=False)
class Station:
    """An entry as the contest's rules see it. Judging fills in the fields from `qsos` on.

    Most entries have one result, and are one station. An entry in several groups has a further
    station for each, in `parts`. So does one in a table that counts only some of its QSOs.
    """

    entry: Entry
    call: str
    qth: Qth
    category: Category
    group: Group
    group_named: bool
    unranked: Problem | None  # why it is a check log, or disqualified
    flags: list[Problem]
    qsos: list[Qso] = field(default_factory=list)
    counted: list[Qso] = field(default_factory=list)
    points: int = 0
    multipliers: int | None = None
    places: dict[str, int] = field(default_factory=dict)
    penalty: int = 0  # already taken off the points
    factor: Fraction = Fraction(1)
    extra: int = 0  # bonuses that are added last
    notes: dict[Qso, list[Problem]] = field(default_factory=dict)  # on a line's points or limits
    confirmed_share: float = 0  # where it settles ties
    findings: list[Finding] = field(default_factory=list)
    shifts: dict[Log, int] = field(default_factory=dict)  # the minutes that a judge has added
    subtotals: dict[str, int] = field(default_factory=dict)  # where the score is a sum of scores
    heard: dict[Qso, list[Qso]] = field(default_factory=dict)  # a listener's sides that earn
    parts: list["Station"] = field(default_factory=list)  # its results, if it is in several groups
    part_of: "Station | None" = None
    in_tables: dict[str, "Station"] = field(default_factory=dict)  # where that is not itself

    @property
    def whole(self) -> "Station":
        """The entry's own station, which has all of its lines."""
        return self.part_of or self

    @property
    def in_groups(self) -> list["Station"]:
        """Its result in each group that it is in."""
        return self.parts or [self]

    @property
    def group_names(self) -> str:
        return ", ".join(part.group.name for part in self.in_groups)

    def result_in(self, table: str) -> "Station":
        return self.whole.in_tables.get(table, self.whole)

    def note(self, qso: Qso, problem: Problem) -> None:
        self.notes.setdefault(qso, []).append(problem)

    @property
    def score(self) -> int:
        """The final result. Penalties never take it below 0."""
        if self.subtotals:
            product = sum(self.subtotals.values())
        else:
            product = self.points if self.multipliers is None else self.points * self.multipliers
        return rounded(max(product, 0), self.factor) + self.extra

    @property
    def status(self) -> str:
        if self.unranked:
            return "checklog"
        return "incomplete" if self.entry.missing else "accepted"

    @property
    def readable(self) -> int:
        return len(readable(self.qsos))


def _is_no_club(name: str) -> bool:
    return name.lower().strip("-—. ") in _NO_CLUB


def within(scope: Scope) -> Callable[[Qso], Hashable]:
    """The key under which a thing counts once: a QSO's tour, band or mode."""
    return attrgetter(*scope) if scope else lambda _: None


def rounded(points: int, times: Fraction) -> int:
    """Points times a fraction, to the nearest whole number, and a half upwards."""
    return (2 * points * times.numerator + times.denominator) // (2 * times.denominator)
