"""A contest's rules in words, in sections that a page can lay out."""

import re
from typing import NamedTuple

import jinja2

from robot.errors import UsageError
from robot.radio.atlas import Atlas
from robot.reports.words import Words
from robot.rules.contest import Contest

_COLUMN_HEADINGS = " " * 8


class Rule(NamedTuple):
    text: str
    rows: dict[str, list[str]]  # of its table of points, by their headings, which the columns share


class Section(NamedTuple):
    heading: str
    lines: list[str]  # a rule starts with "- ", and a row of a table of points with two spaces

    @property
    def rules(self) -> list[Rule]:
        rules: list[Rule] = []
        for line in self.lines:
            if rules and (row := re.fullmatch(r" +(\S+):((?: +\d+)+) *", line)):
                rules[-1].rows[row[1]] = row[2].split()
            elif not line.startswith(_COLUMN_HEADINGS):
                text = line.strip().removeprefix("- ")
                rules.append(Rule(text[:1].upper() + text[1:], {}))
        return rules


def regulation(contest: Contest, atlas: Atlas, words: Words) -> list[Section]:
    template = words.load("regulation.txt")
    try:
        filled = template.make_module({"contest": contest, "atlas": contest.atlas(atlas)})
    except jinja2.TemplateError as cause:
        raise UsageError("bad-template", name=template.name, cause=str(cause)) from None
    # An organizer's own template may list no sections.
    sections = getattr(filled, "sections", [("", str(filled))])
    return [Section(heading, text.splitlines()) for heading, text in sections if text]
