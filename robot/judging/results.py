"""Judging a whole contest, or one entry by itself."""

import gc
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from robot.errors import note, warning
from robot.judging.conditions import applies
from robot.judging.disputes import Disputes
from robot.judging.eligibility import doubts_about
from robot.judging.faults import faults_of, spare_partners
from robot.judging.findings import report_fault
from robot.judging.line_decisions import apply_line_decisions, apply_signed_calls
from robot.judging.listeners import Airwaves, LookUp, as_claimed, judge_listener
from robot.judging.model import COUNTED, Entry, Station
from robot.judging.pairing import cross_check
from robot.judging.scoring import Scorer
from robot.judging.standings import Team, fill_tables, teams_of
from robot.judging.stations import station_of
from robot.judging.verdicts import give_verdicts
from robot.logs.model import Verdict
from robot.logs.reader import read_qsos
from robot.progress import Progress, unwatched
from robot.radio.atlas import Atlas
from robot.rules.contest import Contest
from robot.rules.ranking import Notice, Standing


@dataclass(frozen=True)
class Results:
    contest: Contest
    atlas: Atlas
    stations: list[Station]  # by call
    tables: dict[str, list[Station]]  # those with entries, each by place
    bases: dict[str, str]  # for each table, its name in the rule file
    scorer: Scorer

    @cached_property
    def titles(self) -> dict[str, str]:
        return {name: self.contest.table_titles[base] for name, base in self.bases.items()}

    @cached_property
    def standings(self) -> list[tuple[Standing, list[Team]]]:
        """Those that have a team."""
        rules = self.contest.standings
        found = ((it, teams_of(it, self.stations, self.contest, self.atlas)) for it in rules)
        return [(rule, teams) for rule, teams in found if teams]

    @cached_property
    def logs_naming(self) -> Counter[str]:
        """For each call that sent no log, how many logs have it. A known miscopy is no call."""
        return Counter(
            call
            for station in self.stations
            for call in {q.call for q in station.qsos if q.cross_check in ("no-log", "unchecked")}
        )

    def claimed(self, station: Station) -> Station:
        """The same entry as scored before the cross-check."""
        return _judge_alone(station.entry, self.contest, self.atlas, self.scorer)


def judge(
    entries: Collection[Entry], contest: Contest, atlas: Atlas, progress: Progress = unwatched
) -> Results:
    with _collector_paused():
        by_call = sorted(entries, key=lambda entry: entry.call)
        stations = [_read(entry, contest, atlas) for entry in progress(by_call, "reading")]
        apply_signed_calls(stations)
        on_air = [station for station in stations if not station.category.listener]
        logs = {station.call: station.qsos for station in on_air}
        cross_check(logs, contest.cross_check)
        disputes = Disputes(logs.values(), contest)
        faults = faults_of(on_air, disputes, contest)
        if contest.cross_check.spare_partners:
            spare_partners(faults, on_air, disputes, contest)
        airwaves = Airwaves(logs, contest)
        scorer = Scorer(contest, atlas, {station.call: station.qth for station in stations})
        for station in progress(stations, "scoring"):
            _score(station, contest, scorer, airwaves.look_up)
            if _needs_claimed_scores(contest):
                claimed = _judge_alone(station.entry, contest, atlas, scorer)
                _weigh_losses(station, claimed, contest)
        for fault in faults:
            report_fault(fault, contest)
        return Results(contest, atlas, stations, *fill_tables(stations, contest, atlas), scorer)


def judge_alone(
    entry: Entry, contest: Contest, atlas: Atlas, supposing: Mapping[int, Verdict] = {}
) -> tuple[Station, Scorer]:
    """An entry's result if every QSO were confirmed, but for the lines in `supposing`."""
    scorer = Scorer(contest, atlas, {})
    return _judge_alone(entry, contest, atlas, scorer, supposing), scorer


def _needs_claimed_scores(contest: Contest) -> bool:
    notices = (*contest.check_logs, *contest.flags)
    return contest.ties != "shared" or any(rule.is_about_losses for rule in notices)


def _judge_alone(
    entry: Entry,
    contest: Contest,
    atlas: Atlas,
    scorer: Scorer,
    supposing: Mapping[int, Verdict] = {},
) -> Station:
    station = _read(entry, contest, atlas)
    for qso in station.qsos:
        qso.cross_check = supposing.get(qso.line, "ok")
    _score(station, contest, scorer, as_claimed)
    return station


def _read(entry: Entry, contest: Contest, atlas: Atlas) -> Station:
    station = station_of(entry, contest, atlas)
    for log in entry.logs:
        station.qsos += read_qsos(log, contest.layout, station.category.listener)
    apply_line_decisions(station, contest.layout)
    station.findings = doubts_about(station, contest)
    return station


def _score(station: Station, contest: Contest, scorer: Scorer, look_up: LookUp) -> None:
    if not station.category.listener:
        give_verdicts(station, contest, scorer)
        scorer.score(station)
        return
    judge_listener(station, contest, look_up)
    if contest.listeners and contest.listeners.multipliers:
        both_ways = [side for line in station.counted for side in (line, line.turned())]
        station.multipliers = scorer.multipliers(station, both_ways)


def _weigh_losses(station: Station, claimed: Station, contest: Contest) -> None:
    """What follows from how much the cross-check took away."""

    def lost(final: int, before: int) -> Fraction:
        return Fraction(100 * (before - final), before) if before else Fraction(0)

    def is_past(rule: Notice) -> bool:
        limits = (rule.score_lost_over, score_lost), (rule.qsos_lost_over, qsos_lost)
        is_over = any(limit is not None and share > limit for limit, share in limits)
        return is_over and applies(rule, station, contest)

    score_lost = lost(station.score, claimed.score)
    qsos_lost = lost(sum(qso.verdict in COUNTED for qso in station.counted), len(claimed.counted))
    if contest.ties == "confirmed-share":
        station.confirmed_share = float(100 - qsos_lost)
    for flag in filter(is_past, contest.flags):
        station.flags.append(warning("flag", title=flag.title, title_en=flag.title_en))
    rule = next(filter(is_past, contest.check_logs), None)
    if rule and not station.unranked and not station.entry.set_by_judge("group"):
        station.unranked = note("check-log-rule", title=rule.title, title_en=rule.title_en)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Python would search millions of new, living objects for garbage again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()  # these two move the new objects to the oldest generation, unsearched
        gc.unfreeze()
        if was_enabled:
            gc.enable()
