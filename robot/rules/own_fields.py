"""The exchange fields that a rule file defines."""

import re
from dataclasses import replace

from pydantic import Field, NonNegativeInt, PositiveInt

from robot.logs.kinds import KINDS, Kind
from robot.rules.vocabulary import BuiltInKind, Code
from robot.toml_files import OneOrMore, Section

_MASK = {"A": "[A-Z]", "9": "[0-9]", "X": "[A-Z0-9]", "*": "[A-Z0-9]*"}


class OwnField(Section):
    """A value may be any that one of the keys allows."""

    like: BuiltInKind | None = None
    values: OneOrMore[Code] = ()
    letters: OneOrMore[PositiveInt] = ()
    digits: int | None = Field(default=None, gt=0, le=9)
    range: tuple[NonNegativeInt, NonNegativeInt] | None = None
    shape: OneOrMore[Code] = ()
    aliases: dict[Code, Code] = Field(default_factory=dict)
    optional: bool = False
    title: str = ""
    title_en: str = ""

    def kind(self, name: str) -> Kind:
        """The kind of value that this field defines.

        A field with a built-in kind's name and no values of its own amends that kind.
        """
        like = self.like or (name if name in KINDS else "")
        base = replace(KINDS[like or "word"], name=name, like=self.like or "")
        aliases = {
            base.normalise(word): base.normalise(meant) for word, meant in self.aliases.items()
        }
        base = replace(base, aliases=aliases, optional=self.optional)
        if not self.has_own_values:
            return base
        values = [base.normalise(value) for value in self.values]
        digits = self.digits or max(
            (len(mask) for mask in self.shape if not mask.strip("9")), default=0
        )
        low, high = self.range or (0, 10**digits - 1)
        bounds = range(low, high + 1) if self.range or digits else None
        options = [
            *map(re.escape, values),
            *(f"[A-Z]{{{count}}}" for count in self.letters),
            *("".join(_MASK.get(sign, re.escape(sign)) for sign in mask) for mask in self.shape),
        ]
        return replace(
            base,
            shape=re.compile("|".join(options) or "(?!)"),
            numeric=bool(bounds) or any(map(str.isdigit, values)),
            digits=digits or (1 if bounds and high < 10 else 0),
            bounds=bounds,
        )

    @property
    def has_own_values(self) -> bool:
        return bool(self.values or self.letters or self.digits or self.range or self.shape)
