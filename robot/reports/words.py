"""The words: phrases and templates, in Russian or English."""

import shlex
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any, SupportsFloat
from zoneinfo import ZoneInfo

import jinja2

from robot.errors import Problem, UsageError
from robot.logs.as_written import as_written
from robot.memo import Memo
from robot.reports.decision_words import gist_of
from robot.shipped_files import TEMPLATES
from robot.text import without_controls
from robot.toml_files import read_toml

MOSCOW = ZoneInfo("Europe/Moscow")


class Words:
    """Users' text only ever fills a template; it is never part of one."""

    def __init__(self, language: str, home: Path | None) -> None:
        self.language = language
        # A template is known by its bare name, which is also that of an organizer's own.
        self.folders = [*filter(None, [home]), *sorted(TEMPLATES.iterdir())]
        self._phrases = {
            code: str(phrase[language])
            for folder in reversed(self.folders)
            for name in sorted(file.name for file in TEMPLATES.glob("phrases/*.toml"))
            if (folder / name).is_file()
            for code, phrase in read_toml(folder / name).items()
            if isinstance(phrase, dict) and language in phrase
        }
        self._jinja = jinja2.Environment(
            loader=jinja2.FileSystemLoader(self.folders, encoding="utf-8-sig"),
            autoescape=jinja2.select_autoescape(["html.j2"], default_for_string=False),
            undefined=jinja2.StrictUndefined,
            finalize=_printable,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
        )
        self._jinja.globals.update(language=language, t=self.pick, say=self.say)
        self._jinja.filters.update(
            explain=self.explain,
            titled=self.titled,
            dated=self.dated,
            when=self.when,
            day=self.day,
            band=self.band,
            count=self.count,
            number=self.number,
            quoted=self.quoted,
            command=command_line,
            as_written=as_written,
            phrase=lambda facts, code: self.say(code, **facts),
            decided=lambda decision: self.explain(gist_of(decision)),
            detail=lambda key: self.say(f"detail-{key}"),
        )
        self._compiled: Memo[str, jinja2.Template] = Memo(
            lambda code: self._jinja.from_string(self._phrases[code])
        )

    def say(self, code: str, /, **facts: Any) -> str:
        try:
            return str(self._compiled[code].render(facts))
        except jinja2.TemplateError as cause:
            raise UsageError("bad-template", name=code, cause=str(cause)) from None

    def explain(self, problem: Problem) -> str:
        return self.say(problem.code, **{"line": problem.line, **problem.facts})

    def render(self, template: str, /, **context: Any) -> str:
        try:
            return self.load(template).render(context)
        except jinja2.TemplateError as cause:
            raise UsageError("bad-template", name=template, cause=str(cause)) from None

    def load(self, template: str) -> jinja2.Template:
        try:
            return self._jinja.get_template(f"{template}.j2")
        except (jinja2.TemplateError, UnicodeError) as cause:
            raise UsageError("bad-template", name=f"{template}.j2", cause=str(cause)) from None

    def check(self) -> None:
        """Raise if a template or a phrase does not compile."""
        for template in TEMPLATES.glob("*/*.j2"):
            self.load(template.stem)
        for code in self._phrases:
            try:
                self._compiled[code]
            except jinja2.TemplateError as cause:
                raise UsageError("bad-template", name=code, cause=str(cause)) from None

    def pick(self, russian: Any, english: Any) -> Any:
        return russian if self.language == "ru" else english

    def titled(self, thing: Any) -> str:
        """The title of a contest or a rule, which may have an English one."""
        fields = thing if isinstance(thing, Mapping) else vars(thing)
        return str(self.pick(fields["title"], fields.get("title_en") or fields["title"]))

    def dated(self, contest: Any) -> str:
        """A contest's title with its year, which the title may have already."""
        title = self.titled(contest)
        return title if str(contest.year) in title else f"{title}, {contest.year}"

    def quoted(self, name: str) -> str:
        """A file's name. An attachment may have none."""
        return str(
            self.pick(f"«{name}»", f"“{name}”") if name else self.pick("без имени", "attached")
        )

    def day(self, moment: datetime | str) -> str:
        return format(_as_datetime(moment), self.pick("%d.%m.%Y", "%Y-%m-%d"))

    def when(self, moment: datetime | str, zone: ZoneInfo | None = MOSCOW) -> str:
        """UTC, and beside it the local time unless `zone` is None."""
        utc = _as_datetime(moment).astimezone(UTC)
        clock = "%H:%M:%S" if utc.second else "%H:%M"
        text = f"{self.day(utc)} {utc:{clock}} UTC"
        if zone is None:
            return text
        local = utc.astimezone(zone)
        other_day = f"{self.day(local)} " if local.date() != utc.date() else ""
        label = self.pick("МСК", "Moscow time") if zone.key == MOSCOW.key else local.tzname()
        return f"{text} ({other_day}{local:{clock}} {label})"

    def band(self, band: str) -> str:
        spaced = band.replace("MHz", " MHz").replace("m", " m") or "?"
        return str(self.pick(spaced.replace("MHz", "МГц").replace("m", "м"), spaced))

    def number(self, value: SupportsFloat) -> str:
        return f"{float(value):g}".replace(".", self.pick(",", "."))

    def count(self, number: int, *forms: str) -> str:
        """Three forms for Russian (1, 2 and 5 of them), two for English."""
        if len(forms) == 2:
            return f"{number} {forms[number != 1]}"
        last, teen = number % 10, 11 <= number % 100 <= 14
        return f"{number} {forms[2 if teen or not 1 <= last <= 4 else last != 1]}"


def command_line(arguments: Iterable[str]) -> str:
    return shlex.join(["logrobot", *arguments])


@cache
def words_for(language: str, home: Path | None) -> Words:
    return Words(language, home)


def _printable(value: Any) -> Any:
    """Every value passes here, so no control character of a user's is ever printed or mailed."""
    return type(value)(without_controls(value)) if isinstance(value, str) else value


def _as_datetime(moment: datetime | str) -> datetime:
    return datetime.fromisoformat(moment) if isinstance(moment, str) else moment
