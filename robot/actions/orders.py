"""A decision before it is made: its kind and its values, as a command or a form gives them."""

import re
import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, cast

from robot.actions.decisions import Judge
from robot.errors import UsageError, error
from robot.home.robot import Robot
from robot.judging.model import Decision, DecisionKind

# For each kind, the values that it needs, in the order of its command.
NEEDS = {
    "accept": ("letter",),
    "refuse": ("letter",),
    "rule": ("letter",),
    "set": ("contest", "call", "field", "value"),
    "check-log": ("contest", "call"),
    "disqualify": ("contest", "call"),
    "shift": ("contest", "call", "minutes"),
    "correct": ("contest", "call", "field", "value"),
    "count": ("contest", "call", "line"),
    "strike": ("contest", "call", "line"),
    "dismiss": ("contest", "call", "item"),
    "undo": ("number",),
}
_KEYS = {"band", "was", "lines", *(key for keys in NEEDS.values() for key in keys)}


@dataclass(frozen=True)
class Order:
    kind: str
    values: Mapping[str, str]

    @classmethod
    def of(cls, given: Mapping[str, str]) -> "Order":
        if (kind := given.get("kind", "")) not in NEEDS:
            cause = error("not-one-of", value=kind, known=list(NEEDS))
            raise UsageError("bad-field", field="kind", cause=cause)
        return cls(kind, {key: given[key] for key in sorted(_KEYS) if given.get(key, "").strip()})

    @classmethod
    def in_command(cls, command: str) -> "Order | None":
        """The decision in one of the digest's commands, if it is one."""
        if not command.startswith("logrobot decide "):
            return None
        try:
            _, _, kind, *rest = shlex.split(command)
        except ValueError:  # a log's call may be any text
            return None
        words, places, given = iter(rest), iter(NEEDS[kind]), {"kind": kind}
        for word in words:
            if word.startswith("--"):
                key, _, value = word[2:].partition("=")
                given[key] = value or next(words, "")
            elif word != "…":
                given[next(places, "")] = word
        if "hours" in given:
            given["minutes"] = str(60 * int(given["hours"]))
        return cls.of(given)

    @property
    def is_whole(self) -> bool:
        return self.values.keys() >= set(NEEDS[self.kind])

    def carry_out(self, judge: Judge) -> Decision:
        values, kind = self.values, cast(DecisionKind | Literal["undo"], self.kind)
        if not self.is_whole:
            raise UsageError("option-needed", option=", ".join(NEEDS[kind]))
        if kind == "undo":
            return judge.undo(self._number("number"))
        if kind == "rule":
            return judge.rule(self._number("letter"))
        if kind in ("accept", "refuse"):
            return judge.decide_on_letter(kind, self._number("letter"), values.get("call"))
        contest, call = judge.robot.resources.contest(values["contest"]), values["call"]
        band = values.get("band")
        if kind in ("check-log", "disqualify"):
            return judge.decide_on_entry(kind, contest, call)
        if kind in ("count", "strike"):
            return judge.decide_on_line(kind, contest, call, self._number("line"), band)
        if kind == "shift":
            return judge.shift(contest, call, self._number("minutes"), band)
        if kind == "dismiss":
            return judge.dismiss(contest, call, values["item"])
        field, value = values["field"], values["value"]
        if kind == "set":
            return judge.set(contest, call, field, value.replace("\n", ";"))
        was, lines = values.get("was"), values.get("lines")
        return judge.correct(contest, call, field, value, was=was, band=band, lines=lines)

    def _number(self, key: str) -> int:
        typed = re.sub("[−–—]", "-", self.values[key].strip())
        if not (re.fullmatch(r"[+-]?[0-9]{1,7}", typed) and int(typed)):
            raise UsageError("bad-field", field=key, cause=error("not-that-detail", value=typed))
        return int(typed)


def state_seen(robot: Robot, order: Order) -> str:
    """It changes when a decision is made or undone, or a letter comes for the order's call."""
    store, values = robot.store, order.values
    calls = {(values.get("contest", ""), values.get("call", ""))}
    if re.fullmatch("[0-9]{1,9}", values.get("letter", "")):
        brought = store.submissions.of_letter(int(values["letter"]))
        calls |= {(it.contest or "", it.call or "") for it in brought}
    last = max((it.id for key in calls for it in store.submissions.of_call(*key)), default=0)
    return f"{store.decisions.version()} {last}"
