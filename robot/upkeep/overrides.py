"""Naming an organizer's own templates and phrases that no longer fit the robot.

Nothing is rendered here. What an override asks for is read from its text, and held against what
the shipped template or phrase of the same name asks for.
"""

from collections.abc import Iterator
from pathlib import Path

from robot.errors import Problem, warning
from robot.reports.wording.book import PAGE_PHRASES, book_of, phrase_files, phrases_in
from robot.reports.wording.kinds import Choice, Composed, Layout, Phrase
from robot.reports.words import Words
from robot.shipped_files import TEMPLATES
from robot.upkeep.template_needs import Needs, exports_of, needs_of

_LANGUAGES = ("ru", "en")
_OVERRIDES = ("*.j2", "*.typ", "phrases-*.toml")

# What `web.pages.PageWords` gives to every page and to its phrases.
PAGE_GLOBALS = {
    "g", "request", "url_for", "here", "undoing", "team_of", "name_of", "new_key", "told",
    "regulation", "rules_in_words",
}  # fmt: skip
# Given to a template or a phrase, though the shipped one of that name does not ask for it.
_ALSO_GIVEN = {
    "reply.txt.j2": {"answers", "contests", "grouped", "gist"},
    "replaced.txt.j2": {"before", "after"},
    "check.txt.j2": {"grouped", "abridged"},
    "site-results.html.j2": {"tables"},
    "lottery-standing": {"cutoff"},
    "detail-hint": {"contest"},
}


def stale_overrides(folder: Path) -> Iterator[Problem]:
    """A warning for each override that is not read, not used, or asks for what is not there."""
    own = sorted(file for pattern in _OVERRIDES for file in folder.glob(pattern))
    if own:
        yield from _Examiner(folder, own).findings()


class _Examiner:
    def __init__(self, folder: Path, own: list[Path]) -> None:
        self._own = {file.name: file for file in own}
        self._shipped = {file.name: file for file in TEMPLATES.glob("*/*")}
        self._jinja = Words("ru", None).jinja
        self._books = {
            on_pages: [book_of(language, None, on_pages=on_pages) for language in _LANGUAGES]
            for on_pages in (False, True)
        }
        self._codes = {
            code for language in _LANGUAGES for code in book_of(language, folder, on_pages=True)
        }
        self._templates = {
            name: needs_of(_text_of(file))
            for name, file in self._own.items()
            if file.suffix == ".j2"
        }
        self._phrases = {
            (file.name, code): needs_of(*sources)
            for file in (*phrase_files(), PAGE_PHRASES)
            if file.name in self._own
            for code, sources in _sources_by_code(self._own[file.name]).items()
        }
        self._all_needs = [*self._templates.values(), *self._phrases.values()]

    def findings(self) -> Iterator[Problem]:
        included = {name for needs in self._all_needs for name in needs.templates}
        for name in self._own:
            if name not in self._shipped and name not in included:
                yield warning("own-file-unread", file=name)
            elif name in self._shipped and name in self._templates:
                yield from self._about_template(name)
        for file, code in self._phrases:
            yield from self._about_phrase(file, code)

    def _about_template(self, name: str) -> Iterator[Problem]:
        given = self._given_to_template(name)
        if name.startswith("web-"):
            given |= PAGE_GLOBALS
        if lacking := self._lacking(self._templates[name], given):
            yield warning("own-words-need", where=name, names=lacking)
        if missing := self._macros_wanted_of(name) - _exports(self._own[name]):
            yield warning("own-template-lacks", file=name, names=sorted(missing))

    def _about_phrase(self, file: str, code: str) -> Iterator[Problem]:
        on_pages = file == PAGE_PHRASES.name
        books = self._books[on_pages]
        if any(code in book or code.removesuffix("-advice") in book for book in books):
            given = self._given_to_phrase(code, on_pages) | {"line"}  # any problem has one
            if on_pages:
                given |= PAGE_GLOBALS
            if lacking := self._lacking(self._phrases[file, code], given):
                yield warning("own-words-need", where=f"{file}: {code}", names=lacking)
        elif not any(_says(needs, code) for needs in self._all_needs):
            yield warning("own-phrase-unused", file=file, phrase=code)

    def _lacking(self, needs: Needs, given: set[str]) -> list[str]:
        in_force = self._shipped | self._own
        return sorted(
            {
                *(needs.variables - given - self._jinja.globals.keys()),
                *(needs.filters - self._jinja.filters.keys()),
                *(needs.codes - self._codes),
                *(needs.templates - in_force.keys()),
                *(
                    macro
                    for template, macro in needs.macros
                    if template in in_force and macro not in _exports(in_force[template])
                ),
            }
        )

    def _given_to_template(self, name: str) -> set[str]:
        """What the shipped template uses, itself or in those that it includes and extends."""
        needs = needs_of(_text_of(self._shipped[name]))
        given = needs.variables | _ALSO_GIVEN.get(name, set())
        for other in needs.templates:
            given |= self._given_to_template(other)
        return given

    def _given_to_phrase(self, code: str, on_pages: bool) -> set[str]:
        """What the shipped wording uses: in either language, in its advice and in its choices."""
        problem = code.removesuffix("-advice")
        given = set(_ALSO_GIVEN.get(problem, ()))
        for book in (*self._books[False], *self._books[on_pages]):
            for other, wording in book.items():
                is_of_it = other == problem or other.startswith(f"{problem}-")
                if isinstance(wording, Phrase) and is_of_it:
                    given |= needs_of(*wording.sources).variables
                elif isinstance(wording, Layout) and is_of_it:
                    given |= self._given_to_template(f"{wording.template}.j2")
                elif isinstance(wording, Choice | Composed) and is_of_it:
                    given |= wording.parameters.keys()
        return given

    def _macros_wanted_of(self, name: str) -> set[str]:
        """By the shipped templates that the organizer has not replaced."""
        return {
            macro
            for other, file in self._shipped.items()
            if file.suffix == ".j2" and other not in self._own and name in _text_of(file)
            for template, macro in needs_of(_text_of(file)).macros
            if template == name
        }


def _says(needs: Needs, code: str) -> bool:
    return code in needs.codes or code.startswith(tuple(needs.families))


def _sources_by_code(file: Path) -> dict[str, list[str]]:
    sources: dict[str, list[str]] = {}
    for language in _LANGUAGES:
        for code, phrase in phrases_in(file, language).items():
            sources.setdefault(code, []).extend(phrase.sources)
    return sources


def _exports(file: Path) -> set[str]:
    return exports_of(_text_of(file))


def _text_of(file: Path) -> str:
    return file.read_text(encoding="utf-8-sig", errors="replace")
