"""The plain kinds of field. Each shows a setting, and reads it back from what was typed."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, field
from datetime import UTC, date, datetime, time, timezone
from typing import Any, ClassVar

from robot.errors import UsageError
from robot.rule_form.keys import CannotShowError, as_list, tidy, value_at
from robot.rule_form.scene import Scene
from robot.rules.files import Written
from robot.text import one_line

Typed = list[str]  # what the inputs of one name hold
Changes = dict[str, Any]  # values by dotted key; None drops the key

_LONGEST_TEXT = 2000
_YEARS = range(1901, 2200)


@dataclass(frozen=True)
class Field:
    widget: ClassVar[str] = "text"

    key: str
    label: str  # its phrase, after `form-`
    _: KW_ONLY
    default: Any = None  # what holds if the file does not say
    required: bool = False
    wide: bool = False

    @property
    def keys(self) -> Sequence[str]:
        """All that it shows."""
        return [self.key]

    def show(self, stored: Written, scene: Scene) -> Typed:
        """Raises CannotShowError if the file says more than the field can."""
        value = self.stored_in(stored)
        return [""] if value is None else [self.as_text(value, scene)]

    def read(self, typed: Typed, stored: Written, scene: Scene) -> Changes:
        """Raises UsageError at a slip. `stored` has what the fields before it gave."""
        text = one_line(" ".join(typed), _LONGEST_TEXT).strip()
        return self.holding(self.from_text(text) if text else None)

    def options(self, typed: Typed, scene: Scene) -> dict[str, str]:
        """What may be chosen: each value with its words."""
        return {}

    def as_text(self, value: Any, scene: Scene) -> str:
        return str(value)

    def from_text(self, text: str) -> Any:
        return text

    def stored_in(self, stored: Written) -> Any:
        value = value_at(stored, self.key)
        return self.default if value is None else value

    def holding(self, value: Any) -> Changes:
        return {self.key: None if value == self.default else value}


class Text(Field):
    """One line."""


class TextList(Field):
    """Several, with commas between."""

    def as_text(self, value: Any, scene: Scene) -> str:
        items = [str(item) for item in as_list(value)]
        if any(re.search("[,;]", item) for item in items):
            raise CannotShowError
        return ", ".join(items)

    def from_text(self, text: str) -> Any:
        return tidy([item.strip() for item in re.split("[,;]", text) if item.strip()])


class Districts(TextList):
    """Ranges such as VR01-VR39, which regulations print with dashes and spaces of all kinds."""

    def from_text(self, text: str) -> Any:
        text = re.sub(r"\s*(?:[-–—…]|\.\.+)\s*", "-", text)
        return super().from_text(re.sub(r"(?<=[^\W\d])[- ](?=\d)", "", text))


class Whole(Field):
    widget = "number"

    def from_text(self, text: str) -> Any:
        if not re.fullmatch(r"[0-9]{1,9}", digits := text.replace(" ", "")):
            raise UsageError("form-slip-whole", value=text)
        return int(digits)


class Fraction(Field):
    widget = "fraction"

    def as_text(self, value: Any, scene: Scene) -> str:
        return scene.words.number(value)

    def from_text(self, text: str) -> Any:
        if not re.fullmatch(r"[0-9]{1,9}([.,][0-9]{1,6})?", text):
            raise UsageError("form-slip-fraction", value=text)
        number = float(text.replace(",", "."))
        return int(number) if number.is_integer() else number


class Numbers(TextList):
    """Places or tours: `1, 2, 3` or `1–3`."""

    def from_text(self, text: str) -> Any:
        numbers: list[int] = []
        for item in re.split(r"[,;\s]+", re.sub(r"\s*[-–—]\s*", "-", text).strip(",;. ")):
            found = re.fullmatch(r"([0-9]{1,3})(?:-([0-9]{1,3}))?", item)
            if not found or not 0 < int(found[1]) <= int(found[2] or found[1]):
                raise UsageError("form-slip-numbers", value=text)
            numbers += range(int(found[1]), int(found[2] or found[1]) + 1)
        return tidy(sorted(set(numbers)))


class Spans(Field):
    """Parts of bands: `3510–3560, 7010–7040`."""

    def as_text(self, value: Any, scene: Scene) -> str:
        return ", ".join(f"{low}–{high}" for low, high in value)

    def from_text(self, text: str) -> Any:
        span = r"([0-9]{3,9})\s*[-–—]\s*([0-9]{3,9})"
        if re.search("[0-9]", re.sub(span, "", text)) or not re.search(span, text):
            raise UsageError("form-slip-spans", value=text)
        return [[int(low), int(high)] for low, high in re.findall(span, text)]


@dataclass(frozen=True)
class Tick(Field):
    widget = "tick"

    default: Any = field(default=False, kw_only=True)

    def show(self, stored: Written, scene: Scene) -> Typed:
        return ["on"] if self.stored_in(stored) else []

    def read(self, typed: Typed, stored: Written, scene: Scene) -> Changes:
        return self.holding(any(typed))


@dataclass(frozen=True)
class Ticks(Field):
    """Any of several values."""

    widget = "ticks"

    among: Sequence[str] = ()
    family: str = ""  # of the phrases for the values, if it is not the label's own

    def options(self, typed: Typed, scene: Scene) -> dict[str, str]:
        return {value: scene.words.say(f"{self.family}-{value}") for value in self.among}

    def show(self, stored: Written, scene: Scene) -> Typed:
        values = [self.as_text(value, scene) for value in as_list(self.stored_in(stored))]
        if not self.options(values, scene).keys() >= set(values):
            raise CannotShowError
        return values

    def read(self, typed: Typed, stored: Written, scene: Scene) -> Changes:
        return self.holding(tidy([each for each in self.options(typed, scene) if each in typed]))


@dataclass(frozen=True)
class Choice(Field):
    """One of several values. The empty one stands for a file that does not say."""

    widget = "choice"

    among: Sequence[str] = ()
    family: str = ""  # of the phrases for the values, if it is not the label's own

    def cases(self, scene: Scene) -> Mapping[str, Changes]:
        """What each option writes."""
        return {value: self.holding(value or None) for value in self.among}

    def options(self, typed: Typed, scene: Scene) -> dict[str, str]:
        return {case: self.words_for(case, scene) for case in self.cases(scene)}

    def words_for(self, case: str, scene: Scene) -> str:
        return scene.phrase(f"{self.family or self.label}-{case or 'none'}")

    def show(self, stored: Written, scene: Scene) -> Typed:
        found = {key: self._meaning(value_at(stored, key)) for key in self.keys}
        for case, changes in self.cases(scene).items():
            if all(self._meaning(changes.get(key)) == found[key] for key in self.keys):
                return [case]
        raise CannotShowError

    def read(self, typed: Typed, stored: Written, scene: Scene) -> Changes:
        if (changes := self.cases(scene).get("".join(typed))) is None:
            raise UsageError("form-slip-choose")
        return {key: changes.get(key) for key in self.keys}

    def _meaning(self, value: Any) -> list[str] | None:
        """The same for all the ways in which a file may write one value."""
        value = self.default if value is None else value
        if value is None:
            return None
        return sorted(str(item) for item in as_list(value) if item != "contest")


@dataclass(frozen=True)
class Cases(Choice):
    """A choice whose options each set several keys."""

    writes: Mapping[str, Changes] = field(default_factory=dict, kw_only=True)

    @property
    def keys(self) -> Sequence[str]:
        return list(dict.fromkeys(key for changes in self.writes.values() for key in changes))

    def cases(self, scene: Scene) -> Mapping[str, Changes]:
        return self.writes


class Moment(Field):
    """A day and a time, on the form's clock."""

    widget = "moment"

    def show(self, stored: Written, scene: Scene) -> Typed:
        value = self.stored_in(stored)
        if not isinstance(value, datetime):
            return [str(value or ""), ""]
        local = value.astimezone(scene.clock)
        return [local.date().isoformat(), f"{local:%H:%M}"]

    def read(self, typed: Typed, stored: Written, scene: Scene) -> Changes:
        day, hour = [*typed, "", ""][:2]
        return self.holding(self.moment(day, hour, scene) if day or hour else None)

    def moment(self, day: str, hour: str, scene: Scene) -> date:
        try:
            local = datetime.combine(date.fromisoformat(day), time.fromisoformat(hour), scene.clock)
        except ValueError:
            raise UsageError("form-slip-moment") from None
        if local.year not in _YEARS:
            raise UsageError("form-slip-year", year=local.year)
        offset = local.utcoffset()
        return local.replace(tzinfo=timezone(offset) if offset else UTC)


class End(Moment):
    """Its day may be left out, if it is that of the start."""

    def show(self, stored: Written, scene: Scene) -> Typed:
        day, hour = super().show(stored, scene)
        return ["" if day == self._first_day(stored, scene) else day, hour]

    def read(self, typed: Typed, stored: Written, scene: Scene) -> Changes:
        day, hour = [*typed, "", ""][:2]
        if not (day or hour):
            return self.holding(None)
        if not (day := day or self._first_day(stored, scene)):
            raise UsageError("form-slip-start-first")
        return super().read([day, hour], stored, scene)

    def _first_day(self, stored: Written, scene: Scene) -> str:
        return Moment("start", self.label).show(stored, scene)[0]


class Deadline(Moment):
    """Without a time it ends with its day."""

    def moment(self, day: str, hour: str, scene: Scene) -> date:
        moment = super().moment(day, "23:59:59" if hour in ("", "23:59") else hour, scene)
        return moment if hour else date.fromisoformat(day)


class Days(Field):
    """Days as people write them, with commas between: `05.05.2027, 12.05.2027`."""

    def as_text(self, value: Any, scene: Scene) -> str:
        return ", ".join(f"{day:%d.%m.%Y}" for day in as_list(value))

    def from_text(self, text: str) -> Any:
        return sorted({_day_in(item) for item in re.findall(r"[^\s,;]+", text)})


class Day(Days):
    def from_text(self, text: str) -> Any:
        return _day_in(text)


def _day_in(text: str) -> date:
    for form in ("%d.%m.%Y", "%Y-%m-%d"):
        with suppress(ValueError):
            return datetime.strptime(text.rstrip("."), form).replace(tzinfo=UTC).date()
    raise UsageError("form-slip-day", value=text)
