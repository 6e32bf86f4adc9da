"""The words: phrases and templates, in Russian or English."""

import os
import re
import shlex
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any, SupportsFloat
from zoneinfo import ZoneInfo

import jinja2

from robot.errors import Problem, UsageError
from robot.judging.doubts import settled_doubts
from robot.logs.as_written import as_written
from robot.memo import Memo
from robot.reports import causes, standings
from robot.reports.as_cabrillo import logbooks_of
from robot.reports.decision_words import gist_of
from robot.reports.wording.book import book_of
from robot.reports.wording.kinds import Choice, Composed, Layout, Phrase
from robot.shipped_files import TEMPLATES
from robot.text import without_controls

MOSCOW = ZoneInfo("Europe/Moscow")


# Releases 1.0 and 1.1 kept a list in one string, and so may an organizer's phrases and templates.
_ONCE_JOINED_BY_BARS = ("columns-results", "blank-columns", "protocol-signatures")


class Words:
    """Says codes and fills templates. Users' text only fills a template, and is never one."""

    def __init__(self, language: str, home: Path | None, *, on_pages: bool = False) -> None:
        self.language = language
        # A template is known by its bare name, which is also that of an organizer's own.
        self.folders = [*filter(None, [home]), *sorted(TEMPLATES.iterdir())]
        self.book = book_of(language, home, on_pages=on_pages)
        self.jinja = jinja2.Environment(
            loader=jinja2.FileSystemLoader(self.folders, encoding="utf-8-sig"),
            autoescape=jinja2.select_autoescape(["html.j2"], default_for_string=False),
            undefined=jinja2.StrictUndefined,
            finalize=_printable,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
        )
        self.jinja.globals.update(
            language=language, t=self.pick, say=self.say, say_each=self.say_each
        )
        self.jinja.filters.update(
            explain=self.explain,
            gist=self.gist,
            worded=self.worded,
            titled=self.titled,
            dated=self.dated,
            when=self.when,
            local=self.local,
            day=self.day,
            band=self.band,
            count=self.count,
            number=self.number,
            quoted=self.quoted,
            command=command_line,
            as_written=as_written,
            beside=causes.beside,
            in_brief=causes.in_brief,
            in_tables=standings.in_tables,
            unplaced=standings.unplaced,
            disqualified=standings.disqualified,
            settled_doubts=settled_doubts,
            logbooks=logbooks_of,
            phrase=lambda facts, code: self.say(code, **facts),
            decided=lambda decision: self.explain(gist_of(decision)),
            detail=lambda key: self.say(f"detail-{key}"),
        )
        self.jinja.tests.update(
            disqualified=standings.is_disqualified, worth_a_look=standings.needs_a_look
        )
        self._compiled: Memo[str, jinja2.Template] = Memo(self.jinja.from_string)

    def knows(self, code: str) -> bool:
        return code in self.book

    def say(self, code: str, /, **facts: Any) -> str:
        """A code's words, and on the next line its advice, if it has any."""
        chosen, parts = self._word(code, facts)
        text = _separator(code).join(parts)
        if self.knows(f"{chosen}-advice") and (advice := self.say(f"{chosen}-advice", **facts)):
            return f"{text}\n{advice}"
        return text

    def say_each(self, code: str, /, **facts: Any) -> list[str]:
        """The items of a code that words a list: a table's headings, or steps to take."""
        chosen, parts = self._word(code, facts)
        if self._is_own_string(chosen):
            parts = parts[0].strip().split(_separator(code))
        return [part for part in parts if part]

    def explain(self, problem: Problem) -> str:
        """What is wrong, and how to mend it."""
        return self.say(problem.code, **_facts_of(problem))

    def gist(self, problem: Problem) -> str:
        """What is wrong, without the advice. One line, though a quotation in it may have more."""
        _, parts = self._word(problem.code, _facts_of(problem))
        return parts[0].partition("\n")[0]

    def worded(self, keys: Iterable[str], family: str) -> list[str]:
        """The phrase `family-key` for each key."""
        return [self.say(f"{family}-{key}") for key in keys]

    def _word(self, code: str, facts: Mapping[str, Any]) -> tuple[str, list[str]]:
        """The code that is said in the end, and its words: one part, unless they are a list."""
        try:
            match self.book.get(code):
                case Phrase() as phrase:
                    return code, [self._compiled[text].render(facts) for text in phrase.sources]
                case Choice() as choose:
                    chosen = choose({**self.jinja.globals, **facts})
                    if not isinstance(chosen, str):
                        chosen = next(filter(self.knows, chosen))
                    return self._word(chosen, facts)
                case Composed() as compose:
                    said = compose({**facts, "words": self})
                    parts = [said] if isinstance(said, str) else said
                    return code, list(map(_printable, parts))
                case Layout(template):
                    return code, [self.render(template, **facts).removesuffix("\n")]
                case _:
                    raise KeyError(code)
        except jinja2.TemplateError as cause:
            raise UsageError("bad-template", name=code, cause=str(cause)) from None

    def _is_own_string(self, code: str) -> bool:
        phrase = self.book[code]
        return isinstance(phrase, Phrase) and phrase.is_own and isinstance(phrase.text, str)

    def render(self, template: str, /, **context: Any) -> str:
        try:
            return self.load(template).render(context)
        except jinja2.TemplateError as cause:
            raise UsageError("bad-template", name=template, cause=str(cause)) from None

    def load(self, template: str) -> jinja2.Template:
        try:
            return self.jinja.get_template(f"{template}.j2")
        except (jinja2.TemplateError, UnicodeError) as cause:
            raise UsageError("bad-template", name=f"{template}.j2", cause=str(cause)) from None

    def check(self) -> None:
        """Raise if a template or a phrase does not compile."""
        for template in TEMPLATES.glob("*/*.j2"):
            self.load(template.stem)
        for code, wording in self.book.items():
            try:
                for source in wording.sources if isinstance(wording, Phrase) else ():
                    self._compiled[source]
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
        """A moment in UTC, and beside it the local time unless `zone` is None."""
        utc = _as_datetime(moment).astimezone(UTC)
        clock = "%H:%M:%S" if utc.second else "%H:%M"
        text = f"{self.day(utc)} {utc:{clock}} UTC"
        if zone is None or utc.astimezone(zone).tzname() == "UTC":
            return text
        local = utc.astimezone(zone)
        other_day = f"{self.day(local)} " if local.date() != utc.date() else ""
        label = self.pick("МСК", "Moscow time") if zone.key == MOSCOW.key else local.tzname()
        return f"{text} ({other_day}{local:{clock}} {label})"

    def local(self, moment: datetime, zone: ZoneInfo) -> str:
        """A moment in local time alone."""
        local = moment.astimezone(zone)
        label = self.pick("МСК", "Moscow time") if zone.key == MOSCOW.key else local.tzname()
        return f"{self.day(local)} {local:%H:%M} {label}"

    def band(self, band: str) -> str:
        spaced = band.replace("MHz", " MHz").replace("m", " m") or "?"
        return str(self.pick(spaced.replace("MHz", "МГц").replace("m", "м"), spaced))

    def number(self, value: SupportsFloat) -> str:
        return f"{float(value):g}".replace(".", self.pick(",", "."))

    def count(self, number: int, *forms: str) -> str:
        """A number and its noun, of three forms in Russian (for 1, 2 and 5) or two in English."""
        if len(forms) == 2:
            one, many = forms
            return f"{number} {one if number == 1 else many}"
        one, few, many = forms
        last_digit = number % 10
        if 11 <= number % 100 <= 14 or not 1 <= last_digit <= 4:
            return f"{number} {many}"
        return f"{number} {one if last_digit == 1 else few}"


def command_line(arguments: Iterable[str]) -> str:
    """For a person to copy into the shell of the robot's computer."""
    quote = _quoted_for_cmd if os.name == "nt" else shlex.quote
    return " ".join(map(quote, ["logrobot", *arguments]))


def _quoted_for_cmd(word: str) -> str:
    """Backslashes are doubled only before a quote, and so is the quote itself."""
    if re.fullmatch(r"[\w@+:./-]+", word):
        return word
    return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", word).replace('"', '""') + '"'


@cache
def words_for(language: str, home: Path | None) -> Words:
    return Words(language, home)


def _separator(code: str) -> str:
    return "|" if code in _ONCE_JOINED_BY_BARS else "\n"


def _facts_of(problem: Problem) -> dict[str, Any]:
    return {"line": problem.line, **problem.facts}


def _printable(value: Any) -> Any:
    """Drops control characters. Every value passes here, so none is ever printed or mailed."""
    return type(value)(without_controls(value)) if isinstance(value, str) else value


def _as_datetime(moment: datetime | str) -> datetime:
    return datetime.fromisoformat(moment) if isinstance(moment, str) else moment
