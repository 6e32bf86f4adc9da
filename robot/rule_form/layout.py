"""How fields are grouped: in sections, in rows of a list, behind a tick, or folded away."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from robot.rule_form.fields import Field
from robot.rule_form.keys import as_list
from robot.rules.files import Written


@dataclass(frozen=True)
class Section:
    label: str
    parts: Sequence["Part"]


@dataclass(frozen=True)
class Rare:
    """What few regulations need. It is folded away, but for what this contest does use."""

    label: str
    parts: Sequence["Part"]


@dataclass(frozen=True)
class Switched:
    """A table of the rule file that is there or not, by a tick."""

    key: str
    label: str
    parts: Sequence["Part"]


@dataclass(frozen=True)
class Said:
    """In a new row, a text in the organizer's language."""

    label: str


@dataclass(frozen=True)
class Rows:
    """A list of rules, to which rows are added."""

    key: str
    label: str
    parts: Sequence["Part"]
    _: KW_ONLY
    new: Mapping[str, Written] = field(default_factory=lambda: {"row": {}})  # a button for each
    default: Sequence[Written] = ()  # the rows that hold if the file does not say
    required: bool = False
    is_ordered: bool = False  # the first row that fits is taken
    named: str = ""  # the file holds the rows under names, and a new one's starts so
    catch_all: Sequence[str] = ()  # a last row with only these keys stays the last
    unpack: Callable[[Any], Written] = dict
    pack: Callable[[Written], Any] = dict

    def items_in(self, stored: Any) -> dict[str, Written]:
        """The rows of the file's value, each with an id that is its place there."""
        items = list((stored or {}).values()) if self.named else as_list(stored)
        return {str(at): self.unpack(item) for at, item in enumerate(items or self.default)}


Part = Field | Rare | Switched | Rows
