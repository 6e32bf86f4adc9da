"""A few QSOs that the judge types beside the form, scored by the rules as they now are."""

from dataclasses import dataclass, field

from robot.checking.examples import failing_examples, judged_example, lines_read
from robot.errors import Problem, warning
from robot.judging.model import Station
from robot.logs.model import Qso
from robot.radio.atlas import Atlas
from robot.radio.bands import VOICE_MODES
from robot.rule_form.keys import as_list
from robot.rule_form.walk import Form
from robot.rules.contest import Contest, Example
from robot.rules.files import Written
from robot.text import one_line

_MOST_LINES = 200
_USUAL_CALL = "RA3AAA"
_SPECIMENS = {
    "serial": "001", "age": "15", "zone": "29", "code": "ABC",
    "locator": "KO91OQ", "square": "KO91",
}  # fmt: skip
_KILOHERTZ = {
    "160m": "1830", "80m": "3520", "40m": "7020", "20m": "14020", "15m": "21020", "10m": "28020",
}  # fmt: skip


@dataclass
class WorkedExample:
    stored: Written  # the contest's first example, if it has any
    call: str
    sent: str
    lines: list[str]
    is_kept: bool
    station: Station | None = None
    slips: list[Problem] = field(default_factory=list)
    _is_as_stored: bool = False

    @property
    def scored(self) -> list[tuple[str, Qso]]:
        return list(zip(self.lines, self.station.qsos if self.station else [], strict=False))

    def score(self, contest: Contest, atlas: Atlas) -> None:
        failing = {key.partition(".")[0] for key, _ in failing_examples(contest, atlas)}
        if failing - {"examples[1]"}:
            self.slips.append(warning("form-slip-other-examples"))
        if not self.lines:
            return
        example = Example.model_validate(self._written() | {"score": 0})
        if (read := lines_read(example, contest)) < len(self.lines):
            self.slips.append(warning("form-slip-example-line", text=self.lines[read]))
            return
        self.station = judged_example(example, contest, atlas)
        if self._is_unedited and failing.issuperset(["examples[1]"]):
            self.slips.append(warning("form-slip-example-differs", score=self.stored["score"]))
        self._is_as_stored = self._is_unedited and "examples[1]" not in failing

    def kept_in(self, table: Written) -> Written:
        """The table with this as its first example, or without one if it is not to be kept."""
        if self.is_kept and (self._is_as_stored or (self.lines and not self.station)):
            return table
        examples = as_list(table.get("examples"))[1:]
        if self.is_kept and self.station:
            lines = [f"{line} = {_outcome(qso)}" for line, qso in self.scored]
            examples.insert(0, self._written() | {"qsos": lines, "score": self.station.score})
        others = {key: value for key, value in table.items() if key != "examples"}
        return others | {"examples": examples} if examples else others

    @property
    def _is_unedited(self) -> bool:
        return (self.call, self.sent, self.lines) == _as_typed(self.stored)

    def _written(self) -> Written:
        """Unedited lines keep what they suppose of the cross-check."""
        supposed = dict(zip(_as_typed(self.stored)[2], self.stored.get("qsos", []), strict=True))
        lines = [supposed.get(line, line) for line in self.lines]
        written = {"call": self.call, "sent": self.sent}
        written |= {key: self.stored.get(key, "") for key in ("header", "partners")}
        qsos = self.stored["qsos"] if self._is_unedited else lines
        return {key: value for key, value in written.items() if value} | {"qsos": qsos}


def worked_example(table: Written, form: Form) -> WorkedExample:
    stored: Written = next(iter(as_list(table.get("examples"))), {})
    call, sent, lines = _as_typed(stored)

    def typed(name: str, otherwise: str) -> str:
        return "".join(form.get(f"example.{name}", [otherwise]))

    lines = [_bare(line) for line in typed("qsos", "\n".join(lines)).splitlines()]
    return WorkedExample(
        stored,
        one_line(typed("call", call)) or _USUAL_CALL,
        one_line(typed("sent", sent)),
        list(filter(None, lines))[:_MOST_LINES],
        is_kept=bool(typed("keep", "on" if stored else "")),
    )


def specimen_line(contest: Contest) -> str:
    """A QSO of this contest as it is to be typed."""
    first = contest.schedule[min(contest.schedule)]
    band = next(band for band in contest.bands if band in first.bands)
    mode = next(mode for mode in contest.modes if mode in first.modes)
    district = f"{next(iter(contest.districts), 'SM')[:2]}01"
    values = _SPECIMENS | {"district": district, "rst": "59" if mode in VOICE_MODES else "599"}
    sent = [values.get(part.kinds[0].base, "…") for part in contest.layout.fields]
    return " ".join([_KILOHERTZ.get(band, band.removesuffix("MHz")), mode, "UA3QAA", *sent])


def _as_typed(example: Written) -> tuple[str, str, list[str]]:
    lines = [_bare(line) for line in example.get("qsos", [])]
    return example.get("call", _USUAL_CALL), str(example.get("sent", "")), lines


def _bare(line: str) -> str:
    """A line without what it is expected to score."""
    return " ".join(one_line(line.partition("=")[0]).split())


def _outcome(qso: Qso) -> str:
    return str(qso.points) if qso.verdict in ("ok", "unchecked") else str(qso.verdict)
