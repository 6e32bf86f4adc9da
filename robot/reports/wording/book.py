"""Every code's wording in one language: the shipped ones, with an organizer's own on top."""

from collections.abc import Mapping
from pathlib import Path

from robot.reports.wording.choices import CHOICES, PAGE_CHOICES
from robot.reports.wording.composed import COMPOSED
from robot.reports.wording.kinds import Choice, Composed, Layout, Phrase, Wording
from robot.shipped_files import TEMPLATES
from robot.toml_files import read_toml

PAGE_PHRASES = TEMPLATES / "web" / "phrases-web.toml"


def phrase_files() -> list[Path]:
    return sorted(TEMPLATES.glob("phrases/*.toml"))


def book_of(language: str, home: Path | None, *, on_pages: bool = False) -> dict[str, Wording]:
    """Where a phrase names a command or asks for a reply, pages have their own."""
    book = _shipped(language)
    for file in phrase_files():
        _lay_over(book, _own(home, file, language))
    if on_pages:
        _lay_over(book, _shipped_for_pages(language))
        _lay_over(book, _own(home, PAGE_PHRASES, language))
    return book


def phrases_in(file: Path, language: str, *, is_own: bool = False) -> dict[str, Phrase]:
    phrases = {}
    for code, languages in read_toml(file).items():
        if isinstance(languages, dict) and language in languages:
            text = languages[language]
            is_list = isinstance(text, list)
            phrases[code] = Phrase(tuple(map(str, text)) if is_list else str(text), is_own)
    return phrases


def _shipped(language: str) -> dict[str, Wording]:
    book: dict[str, Wording] = {}
    for file in phrase_files():
        book |= phrases_in(file, language)
    for file in TEMPLATES.glob("layouts/*.txt.j2"):
        book[file.name.removesuffix(".txt.j2")] = Layout(file.stem)
    book |= {code: Choice(choose) for code, choose in CHOICES.items()}
    book |= {code: Composed(compose) for code, compose in COMPOSED.items()}
    return book


def _shipped_for_pages(language: str) -> dict[str, Wording]:
    return {
        **phrases_in(PAGE_PHRASES, language),
        **{code: Choice(choose) for code, choose in PAGE_CHOICES.items()},
    }


def _own(home: Path | None, shipped: Path, language: str) -> dict[str, Phrase]:
    if home and (home / shipped.name).is_file():
        return phrases_in(home / shipped.name, language, is_own=True)
    return {}


def _lay_over(book: dict[str, Wording], layer: Mapping[str, Wording]) -> None:
    """Advice goes with the words that it was written for, so new words drop the old advice."""
    for code in layer:
        book.pop(f"{code}-advice", None)
    book.update(layer)
