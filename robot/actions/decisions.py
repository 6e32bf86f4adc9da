"""Checking and recording the judges' decisions."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from robot.actions.typed_values import (
    corrected_value,
    field_named,
    is_of_the_contest,
    numbered,
    refuse_a_placeholder,
    saying,
)
from robot.entries.details import SETTABLE
from robot.entries.submission import Submission
from robot.entries.tidying import tidy
from robot.errors import UsageError, error
from robot.home.robot import Robot
from robot.judging.findings import findings_for_judges
from robot.judging.line_decisions import clock_marks, line_mark
from robot.judging.model import Decision, DecisionKind, Entry, Finding
from robot.judging.results import judge, judge_alone
from robot.logs.model import Qso
from robot.notices.decisions import caveats, tell_of_decision
from robot.notices.forwarding import forward
from robot.notices.replacements import tell_of_replacement
from robot.radio.atlas import Atlas
from robot.radio.bands import parse_band
from robot.radio.calls import latin
from robot.rules.contest import Contest
from robot.text import one_line

_SEXES = {"m": "male", "м": "male", "f": "female", "ж": "female"}  # by the first letter


@dataclass(frozen=True)
class Judge:
    """A judge who is about to decide something, for a stated reason."""

    robot: Robot
    name: str
    reason: str

    def __post_init__(self) -> None:
        for option, value in (("--judge", self.name), ("--reason", self.reason)):
            if value:
                refuse_a_placeholder(option, value)

    def decide_on_letter(self, kind: DecisionKind, number: int, call: str | None) -> Decision:
        """Accept or refuse what a letter brought for one call.

        A protest is owed a ruling, unless it concerns no station and so may be private mail.
        """
        if not (brought := self.robot.store.submissions.of_letter(number)):
            raise UsageError("no-such-letter", number=number)
        is_stray = kind == "refuse" and not any(s.call for s in brought)
        if not (brought := [s for s in brought if s.outcome != "protest"] or brought * is_stray):
            raise UsageError("is-a-protest", number=number)
        named = [s for s in brought if not call or s.call == latin(call)]
        if len(named) != 1:
            raise UsageError("which-call", number=number, calls=[s.call or "?" for s in brought])
        (it,) = named
        if kind == "accept" and not (it.call and it.contest and (it.files or it.mends)):
            raise UsageError("nothing-to-accept", number=number)
        return self.record(kind, it.contest, it.call, submission=it.id)

    def rule(self, number: int) -> Decision:
        """Close a protest, or a complaint not called one. The reason is the ruling."""
        for it in self.robot.store.unsettled():
            if it.letter == number and it.outcome == "protest":
                return self.record("rule", it.contest, it.call, str(number), it.words, it.id)
            if it.letter == number and it.has("ignored-about-contest"):
                contest, call = self._concerned(it)
                return self.record("rule", contest, call, str(number), it.words, it.id)
        raise UsageError("no-such-protest", number=number)

    def decide_on_entry(self, kind: DecisionKind, contest: Contest, call: str) -> Decision:
        """Make a check log of it, or disqualify it."""
        return self.record(kind, contest.name, self._entry(contest, call).call)

    def dismiss(self, contest: Contest, call: str, code: str) -> Decision:
        """Only an item that is there, or it would hide one that comes up later."""
        call = self._entry(contest, call).call
        if code not in (codes := sorted({it.code for it in self._findings(contest, call)})):
            raise UsageError("nothing-to-dismiss", call=call, item=code, codes=codes)
        return self.record("dismiss", contest.name, call, code)

    def set(self, contest: Contest, call: str, field: str, value: str) -> Decision:
        entry, field = self._entry(contest, call), field_named(field)
        value = checked_value(field, value, contest, self.robot.resources.atlas)
        return self.record("set", contest.name, entry.call, field, value)

    def shift(self, contest: Contest, call: str, minutes: int, band: str | None) -> Decision:
        marks = clock_marks(self._lines(contest, call, band))
        return self.record("shift", contest.name, latin(call), marks, str(minutes))

    def correct(
        self,
        contest: Contest,
        call: str,
        field: str,
        value: str,
        *,
        was: str | None = None,
        band: str | None = None,
        lines: str | None = None,
    ) -> Decision:
        """Put right what a log says of its own station, in all lines or in those chosen."""
        call, field = self._entry(contest, call).call, field_named(field)
        value = corrected_value(field, value, contest)
        if not is_of_the_contest(field, value, contest, self.robot.resources.atlas) and all(
            it.problem.facts.get("copied") != value for it in self._findings(contest, call)
        ):
            raise UsageError("bad-field", field=field, cause=error("not-in-contest", value=value))
        if field == "call":
            if value != call and self.robot.store.dossier(contest, value).entry:
                raise UsageError("call-is-taken", call=value)
            return self.record("correct", contest.name, call, value=f"call {value}")
        qsos = self._lines(contest, call, band)
        qsos = saying(qsos, field, was, contest) if was else qsos
        qsos = numbered(qsos, lines) if lines else qsos
        if not qsos:
            raise UsageError("nothing-to-correct", call=call)
        marks = "\n".join(map(line_mark, qsos))
        return self.record("correct", contest.name, call, marks, f"{field} {value}")

    def decide_on_line(
        self, kind: DecisionKind, contest: Contest, call: str, line: int, band: str | None
    ) -> Decision:
        """Count or strike a QSO."""
        found = [qso for qso in self._lines(contest, call, band) if qso.line == line]
        if not found:
            raise UsageError("no-such-line", call=latin(call), line=line)
        if len(found) > 1:
            raise UsageError("which-band", line=line, bands=[qso.band for qso in found])
        return self.record(kind, contest.name, latin(call), str(line), line_mark(found[0]))

    def undo(self, number: int) -> Decision:
        store = self.robot.store
        with store.transaction():
            found = [d for d in store.decisions.listing() if d.id == number and not d.undone]
            if not found:
                raise UsageError("no-such-decision", number=number)
            how = f"{self.robot.now():%Y-%m-%d %H:%M} UTC, {self.name}: {self.reason}"
            with self._following_up(found[0], undoing=True):
                store.decisions.undo(number, how)
        return replace(found[0], undone=how)

    def record(
        self,
        kind: DecisionKind,
        contest: str | None,
        call: str | None,
        subject: str = "",
        value: str = "",
        submission: int | None = None,
    ) -> Decision:
        time = self.robot.now()
        decision = Decision(
            kind, contest, call, self.reason, self.name, time, subject, value, submission
        )
        with self.robot.store.transaction(), self._following_up(decision):
            return self.robot.store.decisions.add(decision)

    @contextmanager
    def _following_up(self, decision: Decision, undoing: bool = False) -> Iterator[None]:
        """A decision may complete an entry, or put another log in its place."""
        robot, call = self.robot, decision.call or ""
        if not (contest := robot.resources.contests.get(decision.contest or "")):
            yield
            return
        before = robot.store.dossier(contest, call)
        yield
        told = tell_of_replacement(robot, before, robot.store.dossier(contest, call))
        if not caveats(robot, decision):
            tell_of_decision(robot, decision, contest, self.reason if undoing else "", but_not=told)
        forward(robot, contest, call)

    def _entry(self, contest: Contest, call: str) -> Entry:
        if entry := self.robot.store.dossier(contest, latin(call)).entry:
            return entry
        raise UsageError("no-such-entry", contest=contest.name, call=latin(call))

    def _findings(self, contest: Contest, call: str) -> list[Finding]:
        results = judge(self.robot.store.entries(contest), contest, self.robot.resources.atlas)
        return findings_for_judges(next(it for it in results.stations if it.call == call), contest)

    def _concerned(self, letter: Submission) -> tuple[str, str | None]:
        """The contest nearest in time, of those that the sender entered if any; and the call."""
        store = self.robot.store
        calls = dict(store.calls_from(letter.sender)[::-1])
        contest = min(
            self.robot.home.served,
            key=lambda it: (it.name not in calls, abs(letter.received - it.end)),
        )
        return contest.name, calls.get(contest.name)

    def _lines(self, contest: Contest, call: str, band: str | None) -> list[Qso]:
        """An entry's readable lines as they were sent; of one EDI file, if a band is named."""
        entry = replace(self._entry(contest, call), decisions=())
        bands = [log.band for log in entry.logs if log.band]
        if band and parse_band(band) not in bands:
            cause = error("not-one-of", value=band, known=bands)
            raise UsageError("bad-field", field="--band", cause=cause)
        station, _ = judge_alone(entry, contest, self.robot.resources.atlas)
        return [q for q in station.qsos if q.call and (not band or q.log.band == parse_band(band))]


def checked_value(field: str, value: str, contest: Contest, atlas: Atlas) -> str:
    """What a judge typed for a field, in the form in which it is stored."""
    refuse_a_placeholder(field, value)
    choices = {
        "group": {latin(group.name): group.name for group in contest.groups},
        "region": {code: code for code in atlas.oblast_names},
    }
    if field in choices:
        checked = choices[field].get(latin(value.strip()), "")
        cause = error("not-one-of", value=value, known=sorted(choices[field].values()))
    elif field == "sex":
        checked = _SEXES.get(value.strip().lower()[:1], "")
        cause = error("not-one-of", value=value, known=["male", "female"])
    elif field == "club":
        checked, cause = one_line(value), error("not-that-detail", value=value)
    elif field in SETTABLE:
        people = "\n".join(filter(None, map(one_line, value.split(";"))))
        checked = people if field == "operators" else tidy(field, value)
        cause = error("not-that-detail", value=value)
    else:
        checked = ""
        cause = error("not-one-of", value=field, known=[*choices, "sex", "club", *SETTABLE])
    if not checked:
        raise UsageError("bad-field", field=field, cause=cause)
    return checked
