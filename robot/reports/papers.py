"""What the judges' papers say, before they are made into files."""

from collections.abc import Sequence
from dataclasses import dataclass

from robot.judging.awards import give_awards
from robot.judging.model import Decision
from robot.judging.results import Results
from robot.reports.award_papers import award_list, diplomas, extracts
from robot.reports.diploma_look import signed_and_numbered
from robot.reports.documents import Document
from robot.reports.protocol import protocol
from robot.reports.words import Words
from robot.store.draws import Drawn
from robot.store.finals import Final


@dataclass(frozen=True)
class Papers:
    """A final run stores this as JSON, so a field that is added needs a default."""

    protocol: Document
    awards: Document | None
    diplomas: list[dict[str, str]]
    extracts: list[Document]


def papers_of(
    results: Results,
    decisions: Sequence[Decision],
    draws: Sequence[Drawn],
    final: Final | None,
    words: Words,
) -> Papers:
    awards = give_awards(results)
    drawn = next((draw.winner for draw in draws if draw.winner and not draw.void_for), "")
    pages = diplomas(awards, results, words, final=bool(final))
    return Papers(
        protocol(results, decisions, draws, final, words),
        award_list(awards, results, final, words, drawn),
        signed_and_numbered(pages, results.contest.protocol, results.contest.first_day),
        list(extracts(results, final, words)),
    )
