"""Judging a whole contest, or one entry by itself."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from robot.errors import note, warning
from robot.judging.comparing import compare_logs
from robot.judging.conditions import applies
from robot.judging.eligibility import doubts_about
from robot.judging.findings import report_fault
from robot.judging.garbage import collector_paused
from robot.judging.groups import add_up, split_by_group
from robot.judging.line_decisions import apply_line_decisions, apply_signed_calls, forgive_miscopies
from robot.judging.listeners import LookUp, as_claimed, judge_listener
from robot.judging.model import COUNTED, Entry, Station
from robot.judging.scoring import Scorer
from robot.judging.senders import Senders
from robot.judging.standings import fill_tables
from robot.judging.stations import station_of
from robot.judging.teams import Team, teams_of
from robot.judging.verdicts import give_verdicts
from robot.logs.edi import forget_exchanges
from robot.logs.model import Verdict
from robot.progress import Progress, unwatched
from robot.radio.atlas import Atlas
from robot.rules.contest import Contest
from robot.rules.ranking import Notice, Standing


@dataclass(frozen=True)
class Results:
    contest: Contest
    atlas: Atlas
    stations: list[Station]  # by call
    tables: dict[str, list[Station]]  # those with entries, each with its results by place
    bases: dict[str, str]  # for each table, its name in the rule file
    scorer: Scorer

    @cached_property
    def titles(self) -> dict[str, str]:
        return self.titles_in("ru")

    def titles_in(self, language: str) -> dict[str, str]:
        titles = self.contest.table_titles_in(language)
        return {name: titles[base] for name, base in self.bases.items()}

    def results_of(self, station: Station, table: str) -> list[Station]:
        """An entry's rows in a table."""
        return self._rows_by_call.get((table, station.call), [])

    @cached_property
    def _rows_by_call(self) -> dict[tuple[str, str], list[Station]]:
        rows: dict[tuple[str, str], list[Station]] = {}
        for name, table in self.tables.items():
            for result in table:
                rows.setdefault((name, result.call), []).append(result)
        return rows

    @cached_property
    def womens_places(self) -> dict[str, dict[str, int]]:
        """By table. `awards.womens_places` fills it in."""
        return {}

    @cached_property
    def standings(self) -> list[tuple[Standing, list[Team]]]:
        """Each ranking of teams that has any, with its teams by place."""
        found = [
            (rule, teams_of(rule, self._rivals_for(rule), self.contest, self.atlas))
            for rule in self.contest.standings
        ]
        return [(rule, teams) for rule, teams in found if teams]

    def _rivals_for(self, rule: Standing) -> list[list[Station]]:
        """The results that a ranking of teams draws on, by their table or else by their group."""
        if rule.tables:
            return [table for name, table in self.tables.items() if self.bases[name] in rule.tables]
        by_group: dict[str, list[Station]] = {}
        for station in self.stations:
            for part in station.in_groups:
                if not part.unranked:
                    by_group.setdefault(part.group.name, []).append(part)
        return list(by_group.values())

    @cached_property
    def logs_naming(self) -> Counter[str]:
        """For each call that sent no log, how many logs have it. A known miscopy is no call."""
        return Counter(
            call
            for station in self.stations
            for call in {q.call for q in station.qsos if q.cross_check in ("no-log", "unchecked")}
            if not self.scorer.things.senders.of(call)
        )

    def claimed(self, station: Station) -> Station:
        """The same entry as scored before the cross-check."""
        fresh = _read(station.whole.entry, self.contest, self.atlas)
        return _as_claimed(fresh, self.contest, self.scorer)

    def as_sent(self, station: Station) -> Station:
        """What the entrant claimed, which no judge's counting or striking of a line changes."""
        entry = station.whole.entry
        kept = tuple(each for each in entry.decisions if each.kind not in ("count", "strike"))
        fresh = _read(replace(entry, decisions=kept), self.contest, self.atlas)
        return _as_claimed(fresh, self.contest, self.scorer)


def judge(
    entries: Collection[Entry], contest: Contest, atlas: Atlas, progress: Progress = unwatched
) -> Results:
    with collector_paused():
        by_call = sorted(entries, key=lambda entry: entry.call)
        stations = [_read(entry, contest, atlas) for entry in progress(by_call, "reading")]
        forget_exchanges()
        apply_signed_calls(stations)
        senders = Senders(stations, contest.cross_check)
        faults, look_up = compare_logs(stations, senders, contest)
        scorer = Scorer(contest, atlas, senders)
        for station in progress(stations, "scoring"):
            forgive_miscopies(station)
            _score(station, contest, scorer, look_up)
            if _needs_claimed_scores(contest):
                claimed = _as_claimed(_read(station.entry, contest, atlas), contest, scorer)
                for part, claimed_part in zip(station.in_groups, claimed.in_groups, strict=True):
                    _weigh_losses(part, claimed_part, contest)
                _gather_parts(station)
        for fault in faults:
            report_fault(fault, contest)
        tables, bases = fill_tables(stations, contest, atlas, scorer)
        return Results(contest, atlas, stations, tables, bases, scorer)


def judge_alone(
    entry: Entry,
    contest: Contest,
    atlas: Atlas,
    supposing: Mapping[int, Verdict] = {},
    partners: Collection[Entry] = (),
) -> tuple[Station, Scorer]:
    """An entry's result if every QSO were confirmed, but for the lines in `supposing`.

    Of the `partners` only the headers are read, for the rules that ask what those state.
    """
    station = _read(entry, contest, atlas)
    others = [station_of(partner, contest, atlas) for partner in partners]
    scorer = Scorer(contest, atlas, Senders([*others, station], contest.cross_check))
    return _as_claimed(station, contest, scorer, supposing), scorer


def station_in_its_groups(entry: Entry, contest: Contest, atlas: Atlas) -> Station:
    """An entry, not yet scored. Its lines are read only if they decide which groups it is in."""
    read = _read if contest.several_groups else station_of
    return read(entry, contest, atlas)


def _needs_claimed_scores(contest: Contest) -> bool:
    notices = (*contest.check_logs, *contest.flags)
    return contest.ties != "shared" or any(rule.is_about_losses for rule in notices)


def _as_claimed(
    station: Station, contest: Contest, scorer: Scorer, supposing: Mapping[int, Verdict] = {}
) -> Station:
    for qso in station.qsos:
        qso.cross_check = supposing.get(qso.line, "ok")
    _score(station, contest, scorer, as_claimed)
    return station


def _read(entry: Entry, contest: Contest, atlas: Atlas) -> Station:
    station = station_of(entry, contest, atlas)
    for log in entry.logs:
        station.qsos += contest.read_qsos(log, station.category.listener)
    if len(entry.entered_logs) < len(entry.logs) and not contest.several_groups:
        _set_check_lines_aside(station)
    apply_line_decisions(station, contest)
    if contest.several_groups:
        station = split_by_group(station, contest, atlas)
    for part in station.in_groups:
        station.findings += [
            new for new in doubts_about(part, contest) if new not in station.findings
        ]
    return station


def _set_check_lines_aside(station: Station) -> None:
    """A check log beside an entry only confirms others' QSOs. What it repeats is left out."""
    entered = station.entry.entered_logs
    claimed = {(qso.minute, qso.band, qso.call) for qso in station.qsos if qso.log in entered}
    station.qsos = [
        qso
        for qso in station.qsos
        if qso.log in entered or not qso.call or (qso.minute, qso.band, qso.call) not in claimed
    ]
    for qso in station.qsos:
        if qso.log not in entered and qso.call:
            qso.verdict = "excluded"


def _score(station: Station, contest: Contest, scorer: Scorer, look_up: LookUp) -> None:
    for part in station.in_groups:
        if part.category.listener:
            judge_listener(part, contest, look_up)
        else:
            give_verdicts(part, contest, scorer)
        scorer.score(part)
    _gather_parts(station)


def _gather_parts(station: Station) -> None:
    """Give an entry in several groups the sum of its results, and what was said of each."""
    if not station.parts:
        return
    add_up(station, station.parts)
    reasons = [part.unranked for part in station.parts if part.unranked]
    flags = [flag for part in station.parts for flag in part.flags]
    if len(reasons) == len(station.parts):
        station.unranked = reasons[0]
    else:
        flags += [
            warning("unranked-in-group", group=part.group.name)
            for part in station.parts
            if part.unranked
        ]
    for flag in flags:
        if flag not in station.flags:
            station.flags.append(flag)


def _weigh_losses(station: Station, claimed: Station, contest: Contest) -> None:
    """Apply the rules that ask how much the cross-check took away."""

    def lost(final: int, before: int) -> Fraction:
        return Fraction(100 * (before - final), before) if before else Fraction(0)

    def is_past(rule: Notice) -> bool:
        limits = (rule.score_lost_over, score_lost), (rule.qsos_lost_over, qsos_lost)
        is_over = any(limit is not None and share > limit for limit, share in limits)
        return is_over and applies(rule, station, contest)

    confirmed = sum(qso.verdict in COUNTED for qso in station.counted)
    score_lost = lost(station.score, claimed.score)
    qsos_lost = lost(confirmed + _dropped(station), len(claimed.counted) + _dropped(claimed))
    if contest.ties == "confirmed-share":
        station.confirmed_share = float(100 - qsos_lost)
    for flag in filter(is_past, contest.flags):
        station.flags.append(warning("flag", title=flag.title, title_en=flag.title_en))
    rule = next(filter(is_past, contest.check_logs), None)
    if rule and not station.unranked and not station.entry.set_by_judge("group"):
        station.unranked = note("check-log-rule", title=rule.title, title_en=rule.title_en)


def _dropped(station: Station) -> int:
    """How many QSOs stood the cross-check, but are in a tour that is not among the best."""
    return sum(qso.verdict == "tour-dropped" and qso.cross_check in COUNTED for qso in station.qsos)
