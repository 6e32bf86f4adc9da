"""Decisions on an entry as a whole: its details, its standing, and its findings."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import ClassVar, get_args

from robot.actions.action import Judge, Question
from robot.actions.decisions import Decide
from robot.actions.typed_values import SETTABLE_BY_JUDGE, checked_detail
from robot.checking.details_form import places_for, team_of
from robot.errors import Problem, UsageError, note
from robot.home.robot import Robot
from robot.judging.doubts import doubts_on, mark_of
from robot.judging.findings import findings_for_judges
from robot.judging.model import Decision, Entry, Finding, FindingCode, Station
from robot.judging.results import judge, judge_alone
from robot.judging.stations import station_of, tables_of
from robot.radio.atlas import Atlas
from robot.radio.calls import latin
from robot.rules.contest import Contest


@dataclass(frozen=True)
class OnEntry(Decide):
    has_a_button: ClassVar[bool] = False  # among those that the page of every entry shows

    contest: str = ""
    call: str = ""

    def calls_concerned(self, robot: Robot) -> set[tuple[str, str]]:
        return {(self.contest, latin(self.call))}

    def decision(self, judge: Judge) -> Decision:
        return self.by(judge, self.contest, self.entry(judge.robot).call)

    def rules(self, robot: Robot) -> Contest:
        return robot.resources.contest(self.contest)

    def entry(self, robot: Robot) -> Entry:
        if entry := robot.store.dossier(self.rules(robot), latin(self.call)).entry:
            return entry
        raise UsageError("no-such-entry", contest=self.contest, call=latin(self.call))

    def judged(self, robot: Robot) -> Station:
        """The entry after the cross-check, which takes a while."""
        contest, call = self.rules(robot), self.entry(robot).call
        results = judge(robot.store.entries(contest), contest, robot.resources.atlas)
        return next(station for station in results.stations if station.call == call)

    def findings(self, robot: Robot) -> list[Finding]:
        return findings_for_judges(self.judged(robot), self.rules(robot))


@dataclass(frozen=True)
class CheckLog(OnEntry):
    """Make an entry a check log."""

    kind, command, has_a_button = "check-log", "decide check-log", True


@dataclass(frozen=True)
class Disqualify(OnEntry):
    """Disqualify an entry. Its log still confirms other stations' QSOs."""

    kind, command, has_a_button = "disqualify", "decide disqualify", True


@dataclass(frozen=True)
class Dismiss(OnEntry):
    """Take an item off the digest, and leave the log as it is."""

    kind, command = "dismiss", "decide dismiss"

    item: str = field(default="", metadata={"choices": get_args(FindingCode)})

    def decision(self, judge: Judge) -> Decision:
        """Only an item that is there, or it would hide one that comes up later."""
        decision = super().decision(judge)
        station = self.judged(judge.robot)
        doubts = doubts_on(station)
        findings = [*findings_for_judges(station, self.rules(judge.robot)), *doubts]
        codes = sorted({finding.code for finding in findings})
        if self.item not in codes:
            raise UsageError("nothing-to-dismiss", call=decision.call, item=self.item, codes=codes)
        seen = [mark_of(doubt.problem) for doubt in doubts if self.item == "eligibility"]
        return replace(decision, subject=self.item, value="\n".join(seen))


@dataclass(frozen=True)
class Exclude(OnEntry):
    """Take an entry out of one table, and leave it in the others."""

    kind, command, has_a_button = "exclude", "decide exclude", True

    table: str = ""

    def decision(self, judge: Judge) -> Decision:
        decision, entry = super().decision(judge), self.entry(judge.robot)
        already = [earlier.subject for earlier in entry.decided("exclude")]
        tables = [*self.judged(judge.robot).places, *already]
        for table in tables:
            if latin(table) == latin(self.table.strip()):
                return replace(decision, subject=table)
        raise UsageError("not-in-that-table", call=entry.call, table=self.table, tables=tables)

    def questions(self, robot: Robot) -> list[Question]:
        contest = self.rules(robot)
        station, _ = judge_alone(self.entry(robot), contest, robot.resources.atlas)
        choices = [
            (name, note("choice-as-it-is", text=name)) for name in tables_of(station, contest)
        ]
        return [Question("table", note("label-table"), self.table, choices=choices)]


@dataclass(frozen=True)
class Set(OnEntry):
    """Set an entry's group, region, sex or a detail.

    The details are name, address, personal_call, licence, power, born, rank, email, phone,
    addressee, operators, and exchange for what an ADIF log does not say was sent.
    """

    kind, command = "set", "decide set"

    field: str = ""
    value: str = ""

    @property
    def button(self) -> str:
        return "button-set-group" if self.field == "group" else "button-set"

    def decision(self, judge: Judge) -> Decision:
        decision, robot = super().decision(judge), judge.robot
        key, value = checked_detail(
            self.field, self.value, self.rules(robot), robot.resources.atlas
        )
        return replace(decision, subject=key, value=value)

    def questions(self, robot: Robot) -> list[Question]:
        if self.field not in SETTABLE_BY_JUDGE:
            return []
        contest, atlas = self.rules(robot), robot.resources.atlas
        station = station_of(self.entry(robot), contest, atlas)
        choices = _choices_for(self.field, contest, atlas)
        return [
            Question(
                "value",
                label=note(f"detail-{self.field}"),
                value=self.value or detail_of(station, self.field),
                hint=None if choices else note("detail-hint", key=self.field, contest=contest),
                choices=choices,
                team=places_for(station.entry, station.category.multi)
                if self.field == "operators"
                else None,
            )
        ]


def detail_of(station: Station, key: str) -> str:
    """What `Set` would change, as it now stands."""
    entry = station.entry
    worked_out = {
        "group": station.group.name,
        "region": station.qth.oblast,
        "sex": entry.sex,
        "club": entry.club,
        "operators": team_of(entry),
    }
    return worked_out.get(key, entry.details.get(key, ""))


def _choices_for(key: str, contest: Contest, atlas: Atlas) -> Sequence[tuple[str, Problem]]:
    if key == "group":
        groups = sorted(contest.groups, key=lambda group: group.name)
        return [(group.name, note("choice-group", group=group)) for group in groups]
    if key == "region":
        by_name = sorted(atlas.oblast_names.items(), key=lambda item: item[1])
        return [(code, note("choice-as-it-is", text=name)) for code, name in by_name]
    if key == "sex":
        return [(sex, note(f"sex-{sex}")) for sex in ("male", "female")]
    return []
