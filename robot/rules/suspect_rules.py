"""Rules that are valid, but almost surely not what the regulation says."""

import re
from collections.abc import Iterator
from itertools import combinations

from robot.errors import warning
from robot.rules.consistency import Mistake, sections_of
from robot.rules.contest import Contest
from robot.rules.counting import BandChanges
from robot.rules.ranking import Notice
from robot.rules.vocabulary import Where

_LISTS = ("bands", "modes", "tours")


def slips(contest: Contest) -> Iterator[Mistake]:
    for key, section in sections_of(contest):
        match section:
            case Where():
                for name in ("calls", "prefixes", "signs", "digit"):
                    for word in getattr(section, name):
                        if not re.fullmatch(r"[A-Z0-9/-]+", word):
                            yield key + name, warning("in-no-call", value=word)
            case Notice():
                for name in ("score_lost_over", "qsos_lost_over"):
                    if 0 < (share := getattr(section, name) or 0) < 1:
                        yield key + name, warning("is-a-percentage", value=share)
            case BandChanges(at_most=None) if section.per != "contest":
                yield key + "per", warning("goes-with", other="at_most")
    yield from _only_excludes_all(contest)
    yield from _undone_by_rounding(contest)


def _only_excludes_all(contest: Contest) -> Iterator[Mistake]:
    """Two rules must both hold, but are easily read as "either"."""
    for (earlier, first), (later, second) in combinations(enumerate(contest.only, 1), 2):
        pairs = [(getattr(first.qsos, it), getattr(second.qsos, it)) for it in _LISTS]
        are_apart = any(ours and theirs and set(ours).isdisjoint(theirs) for ours, theirs in pairs)
        if are_apart and (first.where, first.who) == (second.where, second.who):
            yield f"only[{later}]", warning("both-must-hold", other=f"only[{earlier}]")


def _undone_by_rounding(contest: Contest) -> Iterator[Mistake]:
    """Where every QSO is worth one point, a fraction gives a whole point or none."""
    if contest.bonuses or any(rule.measures or rule.value > 1 for rule in contest.points):
        return
    for number, factor in enumerate(contest.factors, 1):
        if factor.times % 1:
            yield f"factors[{number}].times", warning("rounded-away")
    for verdict, credit in contest.part_credit.items():
        if (credit.percent or 0) % 100 and not contest.factors:
            yield f"part_credit.{verdict}.percent", warning("rounded-away")
