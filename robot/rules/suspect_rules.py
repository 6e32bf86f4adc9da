"""Rules that are valid, but almost surely not what the regulation says."""

import re
from collections.abc import Iterator
from itertools import combinations

from robot.errors import warning
from robot.radio.atlas import Atlas
from robot.rules.consistency import Mistake, sections_of
from robot.rules.contest import Contest
from robot.rules.counting import BandChanges
from robot.rules.own_fields import OwnField
from robot.rules.prices import Once
from robot.rules.ranking import Group, Notice
from robot.rules.vocabulary import Match, Qsos, Where

_LISTS = ("bands", "modes", "tours")
_EARLY_SERIALS = [str(number) for number in range(1, 100)]
_NEIGHBOURS = ("Ukraine", "Belarus", "Kazakhstan")  # they have oblasts too


def slips(contest: Contest, atlas: Atlas) -> Iterator[Mistake]:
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
            case OwnField(letters=(low, high)) if high - low > 1:
                yield key + "letters", warning("letters-are-a-list", low=low, high=high)
            case Match(one_of=(low, high)) if section.is_bare and _looks_like_a_span(low, high):
                yield key.rstrip("."), warning("values-are-a-list", low=low, high=high)
            case Contest() | Group() if (section.best_tours or 0) >= contest.tour_count:
                yield key + "best_tours", warning("all-tours-are-best", tours=contest.tour_count)
            case Once(each="oblast") if _forgets_the_neighbours(section, contest, atlas):
                yield key + "each", warning("oblasts-abroad")
    yield from _only_excludes_all(contest)
    yield from _undone_by_rounding(contest)
    yield from _numbers_of_two_kinds(contest)
    if "repeats" not in contest.model_fields_set:
        yield "repeats", warning("repeats-unlimited")


def _looks_like_a_span(low: str, high: str) -> bool:
    return low.isdecimal() and high.isdecimal() and int(high) - int(low) > 1


def _forgets_the_neighbours(rule: Once, contest: Contest, atlas: Atlas) -> bool:
    """Whether a rule counts oblasts anywhere, in a file that gives no thought to those abroad."""
    if contest.sources_of("oblast") or _asks_where(rule.qsos):
        return False
    named = {
        country.state
        for _, section in sections_of(contest)
        if isinstance(section, Where)
        for name in section.country
        for country in atlas.countries.named(name)
    }
    return named.isdisjoint(_NEIGHBOURS) and not any(_asks_where(r.qsos) for r in contest.only)


def _asks_where(qsos: Qsos) -> bool:
    inner = [*qsos.any_of, *filter(None, [qsos.unless])]
    return bool(qsos.station or qsos.same) or any(map(_asks_where, inner))


def _numbers_of_two_kinds(contest: Contest) -> Iterator[Mistake]:
    """Find a field in which a serial cannot be told from another number.

    A value is of the first kind that it fits, so a serial and a bare number get mixed up.
    """
    for number, field in enumerate(contest.layout.fields, 1):
        for first, second in combinations(field.kinds, 2):
            is_ambiguous = any(first.fits(value) and second.fits(value) for value in _EARLY_SERIALS)
            if is_ambiguous and "serial" in (first.base, second.base) and second.numeric:
                facts = {"first": first.name, "second": second.name}
                yield f"exchange[{number}]", warning("numbers-of-two-kinds", **facts)


def _only_excludes_all(contest: Contest) -> Iterator[Mistake]:
    """Find two `only` rules that leave nothing: both must hold, but they read like "either"."""
    for (earlier, first), (later, second) in combinations(enumerate(contest.only, 1), 2):
        pairs = [(getattr(first.qsos, key), getattr(second.qsos, key)) for key in _LISTS]
        are_apart = any(ours and theirs and set(ours).isdisjoint(theirs) for ours, theirs in pairs)
        if are_apart and (first.where, first.who) == (second.where, second.who):
            yield f"only[{later}]", warning("both-must-hold", other=f"only[{earlier}]")


def _undone_by_rounding(contest: Contest) -> Iterator[Mistake]:
    """Find fractions of a one-point QSO, which give a whole point or none."""
    if contest.bonuses or any(rule.measures or rule.value > 1 for rule in contest.points):
        return
    for number, factor in enumerate(contest.factors, 1):
        if factor.times % 1:
            yield f"factors[{number}].times", warning("rounded-away")
    for verdict, credit in contest.part_credit.items():
        if (credit.percent or 0) % 100 and not contest.factors:
            yield f"part_credit.{verdict}.percent", warning("rounded-away")
