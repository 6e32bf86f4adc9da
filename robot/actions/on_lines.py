"""Decisions on a log's lines: their times, what they say of the station, and their verdicts."""

from dataclasses import dataclass, replace

from robot.actions.action import Judge, Question, option
from robot.actions.decisions import Decide
from robot.actions.on_entries import OnEntry
from robot.actions.typed_values import (
    correctable,
    corrected_value,
    field_named,
    is_of_the_contest,
    numbered,
    saying,
)
from robot.errors import Problem, UsageError, error, note
from robot.home.robot import Robot
from robot.judging.line_decisions import clock_marks, line_mark
from robot.judging.model import COUNTED, Decision
from robot.judging.results import judge_alone
from robot.logs.model import Qso
from robot.radio.bands import parse_band
from robot.radio.calls import latin
from robot.reports.words import MOSCOW
from robot.rules.contest import Contest

_WHICH_FILE = "Which file, if the entry has one for each band."


@dataclass(frozen=True)
class OnLines(OnEntry):
    def lines_sent(self, robot: Robot, band: str) -> list[Qso]:
        """The entry's readable lines as they were sent; of one EDI file, if a band is named."""
        entry = replace(self.entry(robot), decisions=())
        bands = [log.band for log in entry.logs if log.band]
        if band and parse_band(band) not in bands:
            cause = error("not-one-of", value=band, known=bands)
            raise UsageError("bad-field", field="--band", cause=cause)
        station, _ = judge_alone(entry, self.rules(robot), robot.resources.atlas)
        readable = [qso for qso in station.qsos if qso.call]
        return [qso for qso in readable if not band or qso.log.band == parse_band(band)]

    def which_file(self, robot: Robot, band: str) -> list[Question]:
        """It is asked only of an entry with several."""
        bands = [log.band for log in self.entry(robot).logs if log.band]
        if len(bands) < 2:
            return []
        choices = [("", note("choice-all-files"))]
        choices += [(each, note("choice-band", band=each)) for each in bands]
        return [Question("band", note("ask-file"), band, choices=choices, is_required=False)]


@dataclass(frozen=True)
class Shift(OnLines):
    """Shift the times of a log whose clock was wrong."""

    kind, command, has_a_button = "shift", "decide shift", True

    hours: int = option(0, "To add; -4 subtracts.", joined=True)
    minutes: int = option(0, "To add as well.")
    band: str = option("", _WHICH_FILE)

    @property
    def is_whole(self) -> bool:
        return super().is_whole and bool(self.hours or self.minutes)

    @property
    def what_it_lacks(self) -> str:
        return "--hours / --minutes"

    def decision(self, judge: Judge) -> Decision:
        marks = clock_marks(self.lines_sent(judge.robot, self.band))
        minutes = 60 * self.hours + self.minutes
        return replace(super().decision(judge), subject=marks, value=str(minutes))

    def questions(self, robot: Robot) -> list[Question]:
        ahead = MOSCOW.utcoffset(self.rules(robot).start.replace(tzinfo=None))
        assert ahead  # it has been both three hours and four
        hint = note("ask-minutes-hint", moscow=-ahead.seconds // 60)
        asked = Question("minutes", note("ask-minutes"), str(self.minutes or ""), hint)
        return [asked, *self.which_file(robot, self.band)]


@dataclass(frozen=True)
class Correct(OnLines):
    """Correct a log's own call, band, mode or exchange.

    FIELD is call, band, mode, or what the station sent: district, zone, age, locator.
    """

    kind, command, has_a_button = "correct", "decide correct", True

    field: str = ""
    value: str = ""
    was: str = option("", "Only the lines that say this.", "VALUE")
    band: str = option("", _WHICH_FILE)
    lines: str = option("", "Only these lines, such as 14,20-31.", "LIST")

    def decision(self, judge: Judge) -> Decision:
        robot, decision = judge.robot, super().decision(judge)
        contest, field = self.rules(robot), field_named(self.field)
        value = corrected_value(field, self.value, contest)
        self._refuse_if_foreign_to_the_contest(robot, field, value)
        if field == "call":
            if value != decision.call and robot.store.dossier(contest, value).entry:
                raise UsageError("call-is-taken", call=value)
            return replace(decision, value=f"call {value}")
        qsos = self.lines_sent(robot, self.band)
        if self.was:
            qsos = saying(qsos, field, self.was, contest)
        if self.lines:
            qsos = numbered(qsos, self.lines)
        if not qsos:
            raise UsageError("nothing-to-correct", call=decision.call)
        return replace(decision, subject="\n".join(map(line_mark, qsos)), value=f"{field} {value}")

    def questions(self, robot: Robot) -> list[Question]:
        contest = self.rules(robot)
        fields = [(key, _name_of_the_field(key, contest)) for key in correctable(contest)]
        return [
            Question("field", note("ask-field"), self.field, choices=fields),
            Question("value", note("ask-value"), self.value, note("ask-value-hint")),
            Question("was", note("ask-was"), self.was, note("ask-optional"), is_required=False),
            Question(
                "lines", note("ask-lines"), self.lines, note("ask-lines-hint"), is_required=False
            ),
            *self.which_file(robot, self.band),
        ]

    def _refuse_if_foreign_to_the_contest(self, robot: Robot, field: str, value: str) -> None:
        """Unless the partners copied just that."""
        if is_of_the_contest(field, value, self.rules(robot), robot.resources.atlas):
            return
        if value not in (finding.problem.facts.get("copied") for finding in self.findings(robot)):
            raise UsageError("bad-field", field=field, cause=error("not-in-contest", value=value))


@dataclass(frozen=True)
class OnLine(OnLines):
    line: int = 0
    band: str = option("", _WHICH_FILE)

    def decision(self, judge: Judge) -> Decision:
        mark = line_mark(self.qso(judge.robot))
        return replace(super().decision(judge), subject=str(self.line), value=mark)

    def qso(self, robot: Robot) -> Qso:
        found = [qso for qso in self.lines_sent(robot, self.band) if qso.line == self.line]
        if not found:
            raise UsageError("no-such-line", call=latin(self.call), line=self.line)
        if len(found) > 1:
            raise UsageError("which-band", line=self.line, bands=[qso.band for qso in found])
        return found[0]


@dataclass(frozen=True)
class OnQso(OnLine):
    """A decision on a line that may be made on the other station's line too."""

    both: bool = option(False, "Do the same to the other station's line.")

    @property
    def button(self) -> str:
        return f"button-{self.kind}-both" if self.both else f"button-{self.kind}"

    def along_with_it(self, judge: Judge) -> list[Decide]:
        if not self.both:
            return []
        sent = self.qso(judge.robot)
        judged = self.judged(judge.robot).qsos
        for qso in judged:
            if (qso.line, qso.log.band) == (sent.line, sent.log.band) and qso.partner:
                theirs = qso.partner
                return [type(self)(self.contest, theirs.log.call, theirs.line, theirs.log.band)]
        raise UsageError("no-partners-line", line=self.line)


@dataclass(frozen=True)
class Count(OnQso):
    """Count the QSO in a line, whatever its verdict."""

    kind, command = "count", "decide count"


@dataclass(frozen=True)
class Strike(OnQso):
    """Strike the QSO in a line. The other station keeps it, unless --both."""

    kind, command = "strike", "decide strike"


def offered_on_line(contest: str, qso: Qso) -> list[OnLine]:
    """What a judge may do about a line that has been judged."""
    if not qso.call:
        return []
    line = contest, qso.log.call, qso.line, qso.log.band
    offered: list[OnLine] = [Strike(*line) if qso.verdict in COUNTED else Count(*line)]
    if qso.partner and qso.partner.verdict in COUNTED and qso.verdict != "excluded":
        offered.append(Strike(*line, both=True))
    if qso.partner and not {qso.verdict, qso.partner.verdict} & {*COUNTED, "excluded"}:
        offered.append(Count(*line, both=True))
    return offered


def _name_of_the_field(key: str, contest: Contest) -> Problem:
    if key in ("call", "band", "mode"):
        return note("item-own-call" if key == "call" else f"item-{key}")
    return note("choice-own-exchange", kind=key, contest=contest)
