"""The form as a page draws it."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from robot.errors import Problem


@dataclass
class Button:
    """It changes a list's rows."""

    label: str
    edit: str
    anchor: str  # where the page then opens


@dataclass
class Shown:
    """A field, or something that holds fields. `widget` says which."""

    widget: str
    name: str
    label: str
    hint: str = ""
    typed: list[str] = field(default_factory=list)
    options: dict[str, str] = field(default_factory=dict)
    rare_options: dict[str, str] = field(default_factory=dict)
    parts: list["Shown"] = field(default_factory=list)
    buttons: list[Button] = field(default_factory=list)
    slips: list[Problem] = field(default_factory=list)
    is_set: bool = False
    is_required: bool = False
    is_wide: bool = False

    @property
    def is_in_use(self) -> bool:
        return any(part.is_set or part.slips for part in self.walk())

    def walk(self) -> Iterator["Shown"]:
        yield self
        for part in self.parts:
            yield from part.walk()

    def slips_within(self, *above: str) -> Iterator[tuple[str, list[str], Problem]]:
        """Each slip with the name of its field, and the labels that lead there."""
        is_named = self.widget not in ("rare", "switched") and self.label not in above
        is_only_a_frame = self.widget == "rows" and not self.slips
        labels = [*above, self.label] if is_named and not is_only_a_frame else [*above]
        for slip in self.slips:
            yield self.name, labels, slip
        for part in self.parts:
            yield from part.slips_within(*labels)
