"""Rules that can never apply. The file still loads, and `contests` warns of them."""

from collections.abc import Iterator, Sequence
from typing import Any, get_args

from robot.errors import warning
from robot.logs.model import CrossCheckLoss
from robot.radio.atlas import Atlas
from robot.rules.consistency import Mistake, sections_of, things_named
from robot.rules.contest import Contest
from robot.rules.counting import BandChanges, TimeLimit
from robot.rules.prices import Price
from robot.rules.ranking import Group
from robot.rules.suspect_rules import slips
from robot.rules.vocabulary import Match, Qsos, Where, Who
from robot.toml_files import Section

Condition = Where | Who | Qsos | Match

_WIDER = {("country", "continent"), ("oblast", "federal-district"), ("square", "field")}
_WIDER |= {("locator", "square"), ("locator", "field"), ("call-area", "country")}
_LOWER_LIMITS = ("at_least", "anyone_older_than", "more_operators_than", "more_watts_than")
_UPPER_LIMITS = ("at_most", "all_aged_at_most")


def dead_rules(contest: Contest, atlas: Atlas) -> Iterator[Mistake]:
    """Every warning about a contest's rules: those that never apply, and likely slips."""
    logic = _Logic(contest, contest.atlas(atlas))
    yield from logic.hidden("points", contest.points)
    if not contest.several_groups:
        yield from logic.hidden("groups", contest.groups)
    for key, section in sections_of(contest):
        if logic.never_holds(section):
            yield key.rstrip("."), warning("never-holds")
        for inner, name in things_named(section):
            if len({at for at, _ in contest.sources_of(name)}) > 1:
                yield key + inner, warning("two-such-fields", name=name)
    yield from _unused(contest)
    yield from slips(contest, contest.atlas(atlas))


def _unused(contest: Contest) -> Iterator[Mistake]:
    sent = {name for field in contest.exchange for name in field}
    for name in contest.fields.keys() - sent:
        yield f"fields.{name}", warning("not-in-exchange")
    for key, used in (
        ("bands", {band for tour in contest.tours for band in tour.bands or contest.bands}),
        ("modes", {mode for tour in contest.tours for mode in tour.modes or contest.modes}),
    ):
        for unused in (name for name in getattr(contest, key) if name not in used):
            yield key, warning("in-no-tour", value=unused)
    never = _verdicts_never_given(contest)
    for key in ("penalties", "part_credit"):
        for verdict in getattr(contest, key).keys() & never.keys():
            yield f"{key}.{verdict}", warning("verdict-never-given", setting=never[verdict])
    for verdict in contest.penalties.keys() & contest.part_credit.keys():
        yield f"penalties.{verdict}", warning("hidden-by", other=f"part_credit.{verdict}")
    repeats, check = contest.repeats, contest.cross_check
    if repeats.either_will_do and not (repeats.gap_minutes and repeats.other_call_between):
        yield "repeats.either_will_do", warning("never-holds")
    is_dupe_anyway = repeats.once_per is not None and set(repeats.once_per) <= set(repeats.gap_per)
    if repeats.gap_minutes and is_dupe_anyway:
        yield "repeats.gap_minutes", warning("hidden-by", other="repeats.once_per")
    if check.credited_in_logs and check.no_log == "lost":
        yield "cross_check.credited_in_logs", warning("hidden-by", other="cross_check.no_log")


def _verdicts_never_given(contest: Contest) -> dict[str, str]:
    """The verdicts that no line can get, each with the setting that rules it out."""
    check, repeats = contest.cross_check, contest.repeats
    absent = {
        "partner-busted-call": ("cross_check.loser", check.loser != "both"),
        "partner-busted-exchange": ("cross_check.loser", check.loser != "both"),
        "unchecked": ("cross_check.no_log", check.no_log == "lost"),
        "no-log": ("cross_check.no_log", check.no_log == "credited" and not check.credited_in_logs),
        "mode-mismatch": ("cross_check.compare_modes", not check.compare_modes),
        "dupe": ("repeats.once_per", repeats.once_per is None),
        "too-soon": (
            "repeats.gap_minutes",
            not (repeats.gap_minutes or repeats.other_call_between),
        ),
        "band-change-limit": (
            "band_changes",
            all(rule.beyond != "lost" for rule in contest.band_changes),
        ),
        "time-limit": ("time_limits", all(rule.beyond != "lost" for rule in contest.time_limits)),
        "wrong-frequency": ("segments", not contest.segments),
    }
    if not check.enabled:
        absent |= dict.fromkeys(get_args(CrossCheckLoss), ("cross_check.enabled", True))
    return {verdict: setting for verdict, (setting, is_absent) in absent.items() if is_absent}


class _Logic:
    """Reasons about conditions. What it cannot prove dead, it leaves alone."""

    def __init__(self, contest: Contest, atlas: Atlas) -> None:
        self._contest, self._atlas = contest, atlas

    def hidden(self, key: str, rules: Sequence[Price] | Sequence[Group]) -> Iterator[Mistake]:
        """Find the rules that an earlier, wider one always beats."""
        live = [
            (n, listed)
            for n, listed in enumerate(rules, 1)
            if not getattr(listed, "only_if_named", False)
        ]
        for index, (number, rule) in enumerate(live):
            parts = ("where", "who", "qsos") if isinstance(rule, Price) else ("where", "who")
            for earlier, wider in live[:index]:
                if all(self._implies(getattr(rule, part), getattr(wider, part)) for part in parts):
                    code = "hidden-by" if isinstance(rule, Price) else "group-hidden-by"
                    yield f"{key}[{number}]", warning(code, other=f"{key}[{earlier}]")
                    break

    def never_holds(self, section: Section) -> bool:
        contest = self._contest
        unless = getattr(section, "unless", None)
        if unless is not None and self._implies(section, unless):
            return True
        match section:
            case Where():
                return not self._countries(section) or self._has_no_oblast(section)
            case Who():
                return _is_nobody(section, contest)
            case Match(at_least=int(low), at_most=int(high)):
                return low > high
            case Qsos() | Group():
                return self._has_no_slot(section) or self._has_no_value(section)
            case TimeLimit():
                return section.hours * 3600 > (contest.end - contest.start).total_seconds()
            case BandChanges():
                return len(contest.bands) == 1
        return False

    def _has_no_slot(self, rule: Qsos | Group) -> bool:
        return not any(
            (not rule.tours or slot.tour in rule.tours)
            and (not rule.bands or not slot.bands.isdisjoint(rule.bands))
            and (not rule.modes or not slot.modes.isdisjoint(rule.modes))
            for slot in set(self._contest.schedule.values())
        )

    def _has_no_value(self, rule: Qsos | Group) -> bool:
        matches = [*rule.their.items(), *rule.our.items()] if isinstance(rule, Qsos) else []
        for name, match in matches:
            _, kind = self._contest.sources_of(name)[0]
            if kind.name == name and match.one_of and not any(map(kind.read, match.one_of)):
                return True
            if kind.bounds and not any(map(match.admits, kind.bounds[:1000])):
                return len(kind.bounds) <= 1000
        return False

    def _has_no_oblast(self, where: Where) -> bool:
        districts = (self._atlas.federal_districts.get(oblast, ()) for oblast in where.oblast)
        both = where.oblast and where.federal_district
        return bool(both) and all(
            set(names).isdisjoint(where.federal_district) for names in districts
        )

    def _countries(self, where: Where) -> set[str]:
        """The countries in which a station that fits may be."""
        atlas = self._atlas
        states = {atlas.oblast_states[oblast] for oblast in where.oblast}
        of_calls = [atlas.countries.of(call) for call in where.calls]
        return {
            country.name
            for country in atlas.countries.all
            if (not where.country or not country.names.isdisjoint(map(str.lower, where.country)))
            and (
                not where.continent
                or not atlas.countries.continents(country).isdisjoint(where.continent)
            )
            and (not states or country.home_state in states)
            and (not where.federal_district or "russia" in country.names)
            and (not of_calls or any(own is None or own.name == country.name for own in of_calls))
        }

    def _implies(self, narrow: Any, wide: Any) -> bool:
        """Whether all that fits the first condition fits the second."""
        if wide is None or narrow is None:
            return wide is None or not _stated(wide)
        options = getattr(narrow, "any_of", ())
        if options and all(self._implies(option, wide) for option in options):
            return True
        return all(self._key_implies(key, narrow, wide) for key in _stated(wide))

    def _key_implies(self, key: str, narrow: Any, wide: Any) -> bool:
        ours, theirs = getattr(narrow, key), getattr(wide, key)
        if isinstance(wide, Where) and key in ("country", "continent"):
            fitting = Where.model_construct(**{key: theirs})
            return self._countries(narrow) <= self._countries(fitting) and (
                key == "country" or not narrow.continent or set(ours) <= set(theirs)
            )
        if key == "any_of":
            return bool(ours == theirs or any(self._implies(narrow, option) for option in theirs))
        if ours is None or ours == ():
            return False
        if key in _LOWER_LIMITS or key in _UPPER_LIMITS:
            return bool(ours >= theirs if key in _LOWER_LIMITS else ours <= theirs)
        if key == "unless":
            return self._implies(theirs, ours)
        if isinstance(theirs, Section):
            return self._implies(ours, theirs)
        if isinstance(theirs, dict) and key != "header":
            return all(
                name in ours and self._implies(ours[name], match) for name, match in theirs.items()
            )
        if isinstance(theirs, tuple):
            return set(ours) <= set(theirs)
        return bool(ours == theirs or (key == "same" and (ours, theirs) in _WIDER))


def _stated(condition: Condition) -> list[str]:
    keys = condition.model_fields_set - {"title", "title_en"}
    return [key for key in keys if getattr(condition, key) not in (None, (), {})]


def _is_nobody(who: Who, contest: Contest) -> bool:
    youngest, oldest = who.anyone_older_than, who.all_aged_at_most
    return (
        (youngest is not None and oldest is not None and youngest >= oldest)
        or (who.mode == "CW" and "CW" not in contest.modes)
        or (who.mode == "SSB" and "PH" not in contest.modes)
    )
