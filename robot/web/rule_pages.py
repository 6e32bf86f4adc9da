"""The pages on which a contest's rules are written, which the wizard and the desk share."""

import hashlib
import io
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from flask import Response, request, send_file

from robot.errors import Problem, RobotError, UsageError, error, warning
from robot.home.resources import Resources
from robot.mail.letter import File
from robot.reports.public_names import PublicNames
from robot.reports.standings import standings
from robot.rule_form.draft import filled
from robot.rule_form.places import place_names
from robot.rule_form.worked_example import specimen_line
from robot.rules.files import Written
from robot.setup.beginnings import Beginning
from robot.setup.contest_copies import samples
from robot.setup.home_files import RESERVED_NAMES, rules_in
from robot.setup.rule_text import as_text
from robot.setup.trial import tried_on
from robot.text import decode
from robot.web.forms import files_sent, text_of
from robot.web.pages import page, words

_SHIPPED_SAMPLES = 5


class Editing:
    """One request to the form: what it starts from, what was typed, and which button it was."""

    def __init__(
        self, resources: Resources, forward: Mapping[str, Sequence[str]], otherwise: str = ""
    ) -> None:
        self.resources, self.beginning = resources, _beginning(otherwise)
        self.opened = self.beginning.opened(resources, forward, words())
        self.draft = filled(self.opened, request.form.to_dict(flat=False), resources.atlas, words())
        self._action = request.form.get("action", "")
        if self.opened.is_new and self.draft.name in {*resources.contests, *RESERVED_NAMES}:
            self.draft.refuse("name", error("form-slip-name-taken"))
        self._source = _mark(self.opened.name, self.opened.table)
        self._source_seen = request.form.get("opened", self._source)
        if not self.is_checking:
            self.draft.hide_slips()

    @property
    def is_checking(self) -> bool:
        """Whether the judge asked to be told of mistakes, as he does not by adding a row."""
        return self._action in ("check", "save", "download")

    @property
    def is_saving(self) -> bool:
        return self._action == "save" and self.draft.contest is not None and not self._is_stale

    @property
    def _is_stale(self) -> bool:
        """Rows are known by their places in the file, so the form fits only the rules it opened."""
        return self._source_seen != self._source

    @property
    def was_looked_at(self) -> bool:
        """Whether these very rules were checked on the page that sent them."""
        return request.form.get("checked") == _mark(self.draft.name, self.draft.table)

    @property
    def awaits_a_look(self) -> bool:
        return bool(self.draft.slips or self.draft.example.slips) and not self.was_looked_at

    def _advice(self) -> list[Problem]:
        return [warning("form-from-a-sample")] if self.beginning.is_anothers else []

    def page(
        self,
        template: str,
        slips: Sequence[Problem] = (),
        notices: Sequence[Problem] = (),
        **context: Any,
    ) -> Response:
        draft, atlas = self.draft, self.resources.atlas
        if self._action == "download" and draft.contest:
            file = io.BytesIO(as_text(draft.name, draft.table).encode())
            return send_file(file, "application/octet-stream", True, f"{draft.name}.toml")
        slips = [error("form-changed-meanwhile")] if self._is_stale else slips
        checked = _mark(draft.name, draft.table) if self.is_checking else ""
        is_refused = bool(slips) or (self.is_checking and not draft.contest)
        return page(
            template,
            400 if is_refused else 200,
            draft=draft,
            atlas=atlas,
            is_checked=self.is_checking and not slips,
            carried=asdict(self.beginning) | {"checked": checked, "opened": self._source_seen},
            slips=slips,
            notices=[*notices, *self._advice()],
            places=place_names(atlas, words()).values(),
            specimen=specimen_line(draft.contest) if draft.contest else "",
            **context,
        )


def choice(
    template: str, form: str, resources: Resources, own: Sequence[str], **context: Any
) -> Response:
    """What to start from; it is passed on to the `form`. An uploaded file adds to the choice."""
    rule_file, in_file, slips = "", {}, list[Problem]()
    try:
        for file in files_sent()[:1]:
            rule_file = decode(file.data)
            if not (in_file := rules_in(rule_file, resources.atlas, file.name)):
                raise UsageError("form-no-contest-in-file")
    except RobotError as slip:
        slips = [slip.problem]
    listed = list(samples().items())
    return page(
        template,
        400 if slips else 200,
        slips=slips,
        form_address=form,
        own=[resources.contest(name) for name in own],
        samples=listed[:_SHIPPED_SAMPLES],
        more_samples=listed[_SHIPPED_SAMPLES:],
        in_file=in_file,
        rule_file=rule_file if in_file else "",
        **context,
    )


def trial(
    template: str, files: Sequence[File], name: str, resources: Resources, **context: Any
) -> Response:
    contest, tried, slips = resources.contest(name), None, list[Problem]()
    try:
        tried = tried_on(files, name, resources) if files else None
    except RobotError as slip:
        slips = [slip.problem]
    rows = (
        standings(tried.results, PublicNames(are_shown=True), language=words().language)
        if tried
        else []
    )
    return page(template, rules=contest, trial=tried, rows=rows, slips=slips, **context)


def _mark(name: str, table: Written) -> str:
    return hashlib.sha256(as_text(name, table).encode()).hexdigest()


def _beginning(otherwise: str) -> Beginning:
    """A link may name a contest as `parent`: to edit it, or with a `day` to copy it."""
    asked = request.values
    parent, day = asked.get("parent", otherwise), asked.get("day", "")
    copying = "sample" if parent in list(samples())[_SHIPPED_SAMPLES:] else "year"
    start = asked.get("start") or f"{copying if day else 'edit'}:{parent}"
    same = asked.get("same", "" if "start" in asked else "on")
    return Beginning(start, day, same, text_of("rule_file"))
