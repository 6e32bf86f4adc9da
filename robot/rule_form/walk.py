"""One walk through the form: it writes what was changed, and gives what the page shows."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field, replace
from itertools import count

from robot.errors import UsageError, error
from robot.rule_form.fields import Field, Typed
from robot.rule_form.keys import CannotShowError, put, value_at
from robot.rule_form.layout import Part, Rare, Rows, Said, Section, Switched
from robot.rule_form.scene import Scene
from robot.rule_form.shown import Button, Shown
from robot.rules.files import Written

Form = Mapping[str, Typed]  # a field that it lacks is as the file has it

_NEW_ROW = re.compile(r"n([0-9]{1,4})-([a-z-]+)")  # its number, and which button added it
_SHOWN_ELSEWHERE = ("examples", "ours")


@dataclass
class _Table:
    """A table of the rule file while it is walked: the contest's own, or a row's."""

    source: Written
    prefix: str = ""  # of its fields' names
    target: Written = field(init=False)
    unshown: Written = field(init=False)
    at_key: dict[str, Shown] = field(default_factory=dict)  # by keys as mistakes name them

    def __post_init__(self) -> None:
        self.target, self.unshown = deepcopy(self.source), deepcopy(self.source)


class Walk:
    def __init__(self, sections: Sequence[Section], form: Form, before: Scene, now: Scene) -> None:
        self._form, self._before, self._now = form, before, now
        self._rows: dict[str, dict[str, Written]] = {}
        top = _Table(before.table)
        self.sections = [
            Shown("section", f"section-{each.label}", now.phrase(each.label), now.hint(each.label))
            for each in sections
        ]
        for section, shown in zip(sections, self.sections, strict=True):
            shown.parts = self._parts(section.parts, top)
        for key in _SHOWN_ELSEWHERE:
            top.unshown.pop(key, None)
        if kept := self._kept(top):
            label, hint = now.phrase("kept"), now.hint("kept")
            self.sections.append(Shown("section", "section-kept", label, hint, parts=kept))
        self.at_key = top.at_key
        self.scene = replace(now, table=top.target, rows=self._rows)

    def _parts(self, parts: Sequence[Part], table: _Table) -> list[Shown]:
        shown = []
        for part in parts:
            with suppress(CannotShowError):
                shown.append(self._part(part, table))
        return shown

    def _part(self, part: Part, table: _Table) -> Shown:
        if isinstance(part, Rare):
            inner = self._parts(part.parts, table)
            return Shown("rare", "", self._now.phrase(part.label), parts=inner)
        label, hint = self._now.phrase(part.label), self._now.hint(part.label)
        shown = Shown("", table.prefix + (part.key or part.label), label, hint)
        if isinstance(part, Field):
            self._field(part, shown, table)
        elif isinstance(part, Rows):
            self._list(part, shown, table)
        else:
            self._switched(part, shown, table)
        return shown

    def _field(self, asked: Field, shown: Shown, table: _Table) -> None:
        was = asked.show(table.source, self._before)
        typed = self._form.get(shown.name, was)
        shown.widget, shown.typed = asked.widget, typed
        shown.is_required, shown.is_wide = asked.required, asked.wide
        usual = getattr(asked, "usual", None)
        for value, text in asked.options(typed, self._now).items():
            is_usual = usual is None or value in usual or value in typed
            (shown.options if is_usual else shown.rare_options)[value] = text
        shown.is_set = _stated(typed) != _stated(asked.show({}, self._now))
        for key in asked.keys:
            put(table.unshown, key, None)
            table.at_key[key] = shown
        try:
            changes = asked.read(typed, table.target, self._now)
        except UsageError as slip:
            shown.slips.append(slip.problem)
            return
        if asked.required and all(value is None for value in changes.values()):
            shown.slips.append(error("form-slip-missing-key"))
        if changes != asked.read(was, table.source, self._before):
            for key, value in changes.items():
                put(table.target, key, value)

    def _switched(self, part: Switched, shown: Shown, table: _Table) -> None:
        shown.widget = "switched"
        shown.typed = self._form.get(shown.name, ["on"] if part.key in table.source else [])
        shown.is_set = any(shown.typed)
        inner = _Table(table.source.get(part.key, {}), f"{shown.name}.")
        shown.parts = [*self._parts(part.parts, inner), *self._kept(inner)]
        put(table.unshown, part.key, None)
        put(table.target, part.key, inner.target if shown.is_set else None)
        table.at_key[part.key] = shown
        table.at_key |= {f"{part.key}.{key}": each for key, each in inner.at_key.items()}
        if not shown.is_set:
            for each in shown.walk():
                each.is_set, each.slips = False, []

    def _list(self, rows: Rows, shown: Shown, table: _Table) -> None:
        stored = value_at(table.source, rows.key)
        sources = rows.items_in(stored)
        names = dict(zip(sources, stored or (), strict=False)) if rows.named else {}
        listed = dict.fromkeys(self._form.get(shown.name, list(sources)))
        ids = [row for row in listed if row in sources or _button_of(row) in rows.new]
        ids = self._edited(ids, rows, shown.name)
        written: dict[str, Written] = {}
        for at, row in enumerate(ids):
            inner = _Table(self._source_of(row, sources, rows), f"{shown.name}.{row}.")
            label = self._now.phrase(f"{rows.label}-row", number=at + 1)
            line = Shown("row", f"{shown.name}.{row}", label, typed=[row], is_set=True)
            line.parts = [*self._parts(rows.parts, inner), *self._kept(inner)]
            line.buttons = list(self._row_buttons(rows, shown.name, ids, at))
            shown.parts.append(line)
            if row not in sources and _was_left_empty(line, inner):
                for each in line.walk():
                    each.slips.clear()
                continue
            written[row] = inner.target
            if rows.named and row not in names:
                free = (f"{rows.named}{number}" for number in count(_number_of(row)))
                names[row] = next(name for name in free if name not in names.values())
            key = f"{rows.key}.{names[row]}" if rows.named else f"{rows.key}[{len(written)}]"
            table.at_key[key] = line
            table.at_key |= {f"{key}.{inside}": each for inside, each in inner.at_key.items()}
        shown.widget, shown.buttons = "rows", list(self._add_buttons(rows, shown.name, ids))
        if rows.required and not written:
            shown.slips.append(error("form-slip-no-rows"))
        table.at_key[rows.key], self._rows[shown.name] = shown, written
        put(table.unshown, rows.key, None)
        if list(written.items()) != list(sources.items()):
            packed = {names.get(row, row): rows.pack(item) for row, item in written.items()}
            put(table.target, rows.key, (packed if rows.named else [*packed.values()]) or None)

    def _source_of(self, row: str, sources: Mapping[str, Written], rows: Rows) -> Written:
        if row in sources:
            return sources[row]
        return {
            key: self._now.phrase(value.label) if isinstance(value, Said) else value
            for key, value in rows.new[_button_of(row)].items()
        }

    def _edited(self, ids: list[str], rows: Rows, name: str) -> list[str]:
        """The rows after the button that was pressed, if it was one of this list's."""
        verb, where, row = [*"".join(self._form.get("edit", [])).split(" "), "", ""][:3]
        if where != name:
            return ids
        if verb == "remove":
            return [each for each in ids if each != row]
        if verb == "up" and row in ids[1:]:
            at = ids.index(row)
            return [*ids[: at - 1], row, ids[at - 1], *ids[at + 1 :]]
        if verb == "add" and row not in ids and _button_of(row) in rows.new:
            last = self._now.rows.get(name, {}).get(ids[-1]) if ids else None
            if last and set(last) <= set(rows.catch_all):
                return [*ids[:-1], row, ids[-1]]
            return [*ids, row]
        return ids

    def _add_buttons(self, rows: Rows, name: str, ids: list[str]) -> Iterator[Button]:
        number = max(map(_number_of, ids), default=0) + 1
        for button in rows.new:
            label, row = self._now.phrase(f"{rows.label}-add-{button}"), f"n{number}-{button}"
            yield Button(label, f"add {name} {row}", f"{name}.{row}")

    def _row_buttons(self, rows: Rows, name: str, ids: list[str], at: int) -> Iterator[Button]:
        row = ids[at]
        if rows.is_ordered and at:
            yield Button(self._now.phrase("row-up"), f"up {name} {row}", f"{name}.{row}")
        if len(ids) > 1 or not (rows.required or rows.default):
            above = f"{name}.{ids[at - 1]}" if at else name
            yield Button(self._now.phrase("row-remove"), f"remove {name} {row}", above)

    def _kept(self, table: _Table) -> list[Shown]:
        """A tick for each thing that no field shows. It stays in the file while it is ticked."""
        by_label: dict[str, list[str]] = {}
        for key in _leaves(table.unshown):
            by_label.setdefault(self._kept_label(key), []).append(key)
        ticks = []
        for label, keys in by_label.items():
            name = f"{table.prefix}kept.{keys[0]}"
            typed = self._form.get(name, ["on"])
            ticks.append(Shown("kept", name, label, typed=typed, is_set=True))
            for key in keys:
                table.at_key.setdefault(key, ticks[-1])
                if not any(typed):
                    put(table.target, key, None)
        return ticks

    def _kept_label(self, key: str) -> str:
        parts = key.replace("_", "-").split(".")
        codes = (f"kept-{'-'.join(parts[:length])}" for length in (2, 1))
        known = (code for code in codes if self._now.words.knows(f"form-{code}"))
        return self._now.phrase(next(known, "kept-other"))


def _leaves(table: Written) -> Iterator[str]:
    for key, value in table.items():
        if not isinstance(value, dict) or any("." in inner for inner in value):
            yield key
        else:
            yield from (f"{key}.{inner}" for inner in _leaves(value))


def _was_left_empty(line: Shown, table: _Table) -> bool:
    """Whether a row was added, and then not filled in."""
    slips = [slip.code for each in line.walk() for slip in each.slips]
    return table.target == table.source == {} and set(slips) == {"form-slip-missing-key"}


def _stated(typed: Typed) -> list[str]:
    return [text for text in typed if text.strip()]


def _button_of(row: str) -> str:
    return found[2] if (found := _NEW_ROW.fullmatch(row)) else ""


def _number_of(row: str) -> int:
    return int(found[1]) if (found := _NEW_ROW.fullmatch(row)) else 0
