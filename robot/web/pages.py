"""Filling a page's template, in the visitor's language."""

import math
import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Generic, TypeVar
from urllib.parse import quote, urlencode

from flask import Response, g, request, url_for

from robot.actions.decisions import Undo
from robot.checking.details_form import team_of
from robot.checking.review import abridged
from robot.radio.atlas import Atlas
from robot.reports.causes import grouped
from robot.reports.regulation import regulation
from robot.reports.words import Words
from robot.rules.contest import Contest

T = TypeVar("T")

LANGUAGES = ("ru", "en")


class PageWords(Words):
    """The words of pages, with what every page may call on."""

    def __init__(self, language: str, home: Path | None) -> None:
        super().__init__(language, home, on_pages=True)
        self.jinja.globals.update(
            g=g,
            request=request,
            url_for=url_for,
            here=here,
            undoing=Undo,
            team_of=team_of,
            name_of=lambda file: Path(file).name,
            new_key=lambda: secrets.token_hex(16),
            told=lambda problems: grouped(abridged(problems)),
            regulation=self.regulation,
            rules_in_words=lambda contest, atlas: regulation(contest, atlas, self),
        )

    def regulation(self, contest: Contest, atlas: Atlas) -> list[list[str]]:
        """For an organizer's own templates: the rules in sections, each a heading and its lines."""
        return [[heading, *lines] for heading, lines in regulation(contest, atlas, self)]


@dataclass(frozen=True)
class Paged(Generic[T]):
    items: Sequence[T]
    number: int
    pages: int
    total: int
    argument: str  # that holds the page's number


def paged(items: Sequence[T], size: int = 50, argument: str = "page") -> Paged[T]:
    return paged_by(lambda skip, most: items[skip : skip + most], len(items), size, argument)


def paged_by(
    fetch: Callable[[int, int], Sequence[T]], total: int, size: int = 50, argument: str = "page"
) -> Paged[T]:
    """`fetch` is told how many to skip, and how many to give."""
    pages = max(1, math.ceil(total / size))
    number = min(max(request.args.get(argument, 1, type=int), 1), pages)
    return Paged(fetch((number - 1) * size, size), number, pages, total, argument)


def page(name: str, status: int = 200, /, **context: Any) -> Response:
    return Response(words().render(f"web-{name}.html", **context), status)


def words() -> PageWords:
    home = g.get("home")
    return _words_for(language(), home.resources.own_templates if home else None)


def language() -> str:
    home = g.get("home")
    wishes = (
        request.args.get("lang"),
        request.cookies.get("lang"),
        *(it[:2].lower() for it in request.accept_languages.values()),
        home.settings.language if home else "ru",
    )
    return str(next(wish for wish in wishes if wish in LANGUAGES))


def here(**changes: object) -> str:
    """This page's address, with some of its arguments changed."""
    kept = {key: value for key, value in request.args.items() if key not in ("done", "lang")}
    return f"{quote(request.path)}?{urlencode(kept | changes)}".rstrip("?")


@cache
def _words_for(language: str, home: Path | None) -> PageWords:
    return PageWords(language, home)
