"""The ways in which a code can be worded."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import jinja2


@dataclass(frozen=True)
class Phrase:
    """A sentence with named blanks, or a list of such: a table's headings, say."""

    text: str | tuple[str, ...]
    is_own: bool = False  # an organizer wrote it

    @property
    def sources(self) -> tuple[str, ...]:
        return (self.text,) if isinstance(self.text, str) else self.text


@dataclass(frozen=True)
class Layout:
    """Several lines, laid out by a template."""

    template: str


@dataclass(frozen=True)
class _Function:
    """A function whose parameters name the facts that it needs."""

    function: Callable[..., Any]

    @cached_property
    def parameters(self) -> Mapping[str, inspect.Parameter]:
        return inspect.signature(self.function).parameters

    def __call__(self, facts: Mapping[str, Any]) -> Any:
        for name, parameter in self.parameters.items():
            if name not in facts and parameter.default is parameter.empty:
                raise jinja2.UndefinedError(f"'{name}' is undefined")
        return self.function(**{name: facts[name] for name in self.parameters if name in facts})


class Choice(_Function):
    """Gives the code to say in this one's place, or several, of which the first known is said."""


class Composed(_Function):
    """Gives the text, or a list of lines. Beside the facts it may ask for `words`."""


Wording = Phrase | Layout | Choice | Composed
