"""Every action that a command, a form or a letter can name.

They are found in this package's modules, so a new one needs no entry here.
"""

import importlib
import pkgutil
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

import robot.actions
from robot.actions.action import Action
from robot.actions.decisions import Decide
from robot.actions.on_entries import OnEntry
from robot.errors import UsageError, error
from robot.judging.model import Remedy


@cache
def actions() -> dict[str, type[Action[Any]]]:
    """By kind, in the order in which each module defines them."""
    return {action.kind: action for action in _defined_actions()}


def decisions() -> dict[str, type[Decide]]:
    return {kind: action for kind, action in actions().items() if issubclass(action, Decide)}


def decision_in(form: Mapping[str, str]) -> Decide:
    if (kind := form.get("kind", "")) not in decisions():
        cause = error("not-one-of", value=kind, known=list(decisions()))
        raise UsageError("bad-field", field="kind", cause=cause)
    return decisions()[kind].from_form(form)


def decisions_on_an_entry(contest: str, call: str) -> list[OnEntry]:
    """Those that have a button on its page. The ones that ask for values come first."""
    kinds = [kind for kind in actions().values() if issubclass(kind, OnEntry) and kind.has_a_button]
    return sorted((kind(contest, call) for kind in kinds), key=lambda action: action.is_whole)


def decision_for(remedy: Remedy) -> Decide:
    return decisions()[remedy.kind].from_form({**remedy.values, **remedy.options})


def _defined_actions() -> Iterator[type[Action[Any]]]:
    for found in pkgutil.iter_modules(robot.actions.__path__, "robot.actions."):
        for value in vars(importlib.import_module(found.name)).values():
            is_action = isinstance(value, type) and issubclass(value, Action)
            if is_action and value.__module__ == found.name and "kind" in vars(value):
                yield value
