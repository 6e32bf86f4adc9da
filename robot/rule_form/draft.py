"""The rules as the form now has them: written, checked, and with each slip at its field."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Any

from robot.errors import Problem, UsageError, error, warning
from robot.radio.atlas import Atlas
from robot.reports.words import Words
from robot.rule_form.keys import as_list, tidy
from robot.rule_form.likely_slips import likely_slips
from robot.rule_form.scene import Scene
from robot.rule_form.sections import sections
from robot.rule_form.shown import Shown
from robot.rule_form.walk import Form, Walk
from robot.rule_form.worked_example import WorkedExample, worked_example
from robot.rules.consistency import mistakes
from robot.rules.contest import Contest
from robot.rules.dead_rules import dead_rules
from robot.rules.files import Written
from robot.rules.next_year import without_stale_wording
from robot.toml_files import validate

_NO_PART_OF_THE_RULES = ("name", "clock", "forward")  # the form asks for them along with the rules
_NAMING_A_KIND = ("each", "same", "received", "by", "again-from-another", "ignore-fields")


@dataclass(frozen=True)
class Opened:
    """What the form starts from."""

    table: Written
    name: str = ""
    is_new: bool = True  # then its short name may still be changed
    forward: tuple[str, ...] = ()


@dataclass
class Draft:
    name: str
    table: Written
    forward: list[str]
    sections: list[Shown]
    example: WorkedExample
    at_key: Mapping[str, Shown]
    contest: Contest | None = None  # None while there is a mistake

    @property
    def slips(self) -> list[tuple[str, list[str], Problem]]:
        """Each with the name of its field, and the labels that lead there."""
        return [slip for section in self.sections for slip in section.slips_within()]

    def refuse(self, key: str, problem: Problem) -> None:
        self.field_for(key).slips.append(problem)
        self.contest = None

    def field_for(self, key: str) -> Shown:
        """The field that shows a key, or else the row or the list that it is in."""
        while key and key not in self.at_key:
            key = re.sub(r"(\[\d+\]|\.?[^.\[]*)$", "", key, count=1)
        return self.at_key.get(key, self.sections[-1])

    def hide_slips(self) -> None:
        """For a form that is still being filled in."""
        for section in self.sections:
            for shown in section.walk():
                shown.slips = [slip for slip in shown.slips if slip.code != "form-slip-missing-key"]


def filled(opened: Opened, form: Form, atlas: Atlas, words: Words) -> Draft:
    layout, source = sections(opened.is_new), _with_the_forms_own_keys(opened)
    unread = Scene(source, {}, words, atlas)
    before = replace(unread, rows=Walk(layout, {}, unread, unread).scene.rows)
    # A field's options may depend on any other field, so the first walk only finds them out.
    walk = Walk(layout, form, before, Walk(layout, form, before, before).scene)
    asked = walk.scene.table
    table = {key: value for key, value in asked.items() if key not in _NO_PART_OF_THE_RULES}
    table = _with_groups_renamed(table, before.group_names, walk.scene.group_names)
    table = _with_wording(without_stale_wording(opened.table, table), form, walk.sections, words)
    example = worked_example(table, form)
    forward = as_list(asked.get("forward"))
    name = asked.get("name", "") if opened.is_new else opened.name
    draft = Draft(name, table, forward, walk.sections, example, walk.at_key)
    if not draft.slips:
        _check(draft, atlas, words)
    return draft


def _with_the_forms_own_keys(opened: Opened) -> Written:
    start = opened.table["tours"][0].get("start")
    own = {"name": opened.name or None, "forward": tidy(list(opened.forward))}
    if isinstance(start, datetime) and not start.utcoffset():
        own["clock"] = "utc"
    table = opened.table | {key: value for key, value in own.items() if value}
    return table if opened.is_new else {key: table[key] for key in table if key != "name"}


def _with_groups_renamed(table: Written, old: Mapping[str, str], new: Mapping[str, str]) -> Written:
    """Conditions and examples that name a group follow it to its new name."""
    renamed = {old[row]: new[row] for row in old.keys() & new.keys() if old[row] != new[row]}

    def carried(value: Any, key: str = "") -> Any:
        if isinstance(value, dict):
            return {inner: carried(item, inner) for inner, item in value.items()}
        if isinstance(value, list):
            return [carried(item, key) for item in value]
        return renamed.get(value, value) if key == "group" else value

    return dict(carried(table))


def _with_wording(table: Written, form: Form, sections: list[Shown], words: Words) -> Written:
    """Show the protocol's remarks on the regulation, and drop those that were unticked."""
    ticks = {
        key: Shown("tick", f"ours.{key}", text, typed=form.get(f"ours.{key}", ["on"]))
        for key, text in table.get("ours", {}).items()
    }
    if not ticks:
        return table
    label, hint = words.say("form-ours"), words.say("form-ours-hint")
    sections.append(Shown("section", "section-ours", label, hint, parts=list(ticks.values())))
    kept = {key: tick.label for key, tick in ticks.items() if any(tick.typed)}
    return table | {"ours": kept} if kept else {key: table[key] for key in table if key != "ours"}


def _check(draft: Draft, atlas: Atlas, words: Words) -> None:
    try:
        contest = validate(Contest, {**draft.table, "name": draft.name}, Path())
    except UsageError as mistake:
        key, cause = mistake.problem.facts["key"], mistake.problem.facts["cause"]
        draft.refuse(key, _for_the_form(key, cause, draft, words))
        return
    for key, cause in mistakes(contest, atlas):
        draft.refuse(key, _for_the_form(key, cause, draft, words))
        return
    draft.contest = contest
    for key, cause in dead_rules(contest, atlas):
        draft.field_for(key).slips.append(_for_the_form(key, cause, draft, words))
    for key, cause in likely_slips(contest, draft.table):
        draft.field_for(key).slips.append(cause)
    draft.example.score(contest, atlas)
    draft.table = draft.example.kept_in(draft.table)


def _for_the_form(key: str, cause: Problem, draft: Draft, words: Words) -> Problem:
    """A rule file's mistake in the form's words: it names labels where the file's names keys."""
    last = re.sub(r"\[\d+\]", "", key).rpartition(".")[2].replace("_", "-")
    codes = (f"form-slip-{cause.code}-{last}", f"form-slip-{cause.code}")
    fallback = error("form-slip-wrong") if cause.severity == "error" else warning("form-slip-odd")
    facts = dict(cause.facts)
    if cause.code == "not-one-of" and last in _NAMING_A_KIND:
        return error("form-slip-not-sent")
    for fact in ("other", "setting"):
        if isinstance(facts.get(fact), str):
            facts[fact] = draft.field_for(facts[fact]).label
    return replace(cause, code=next(filter(words.knows, codes), fallback.code), facts=facts)
