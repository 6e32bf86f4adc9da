"""Every award of the five contests, at its boundary."""

from dataclasses import replace
from datetime import timedelta
from itertools import product

import pytest

from robot.entries.details import make_entry
from robot.judging.awards import give_awards
from robot.judging.lottery import draw, eligible
from robot.judging.results import judge
from robot.radio.atlas import load_atlas
from tests.support.samples import cabrillo, changed_rules, edi, judged, log_of, other_call, rules

SUFFIXES = ["".join(pair) for pair in product("ABCDEFGH", repeat=2)]
MULTI = {"CATEGORY_OPERATOR": "MULTI-OP"}
CW = {"CATEGORY_MODE": "CW"}
WOMAN = {"NAME": "Примерова Анна Сергеевна"}


@pytest.fixture
def trusting(tmp_path):
    """A contest's rules, but with every QSO credited, so that a test needs only the winners."""
    return lambda name, **changes: changed_rules(
        tmp_path, name, cross_check={"no_log": "credited"}, **changes
    )


def log(contest, call, worked, **header):
    """`worked` is a number of QSOs, or each one's call and the exchange received."""
    band, sent, usual = {
        "voronezh-2012": ("14025 CW", "599 29", "599 29"),
        "smolensk-2010": ("3550 CW", "599 1", "599 1"),
        "nrl-2011": ("3550 CW", "599 1", "599 NN01"),
        "druzhba-2009": ("7080 PH", "15 1", "15 1"),
    }[contest]
    if isinstance(worked, int):
        worked = [(f"RA3A{suffix}", usual) for suffix in SUFFIXES[:worked]]
    when = f"{rules(contest).start:%Y-%m-%d %H%M}"
    lines = [f"QSO: {band} {when} {call} {sent} {other} {got}" for other, got in worked]
    return cabrillo(call, lines, **header)


def field(contest, prefix, size, **header):
    """So many entries, the best first."""
    return [log(contest, prefix + SUFFIXES[n], size - n, **header) for n in range(size)]


def winners(results, key):
    return [it.station.call for it in give_awards(results) if it.key == key and not it.person]


def born(*years):
    return {"OPERATORS": "\n".join(f"Образцов, Пётр, Ильич, {year}" for year in years)}


def voronezh_log(call, qsos, on_site, **header):
    worked = [(other_call(n), "599 ABC" if n < on_site else "599 29") for n in range(qsos)]
    return log("voronezh-2012", call, worked, **header)


def test_voronezh_gives_medals_for_three_places_and_cups_to_teams():
    logs = field("voronezh-2012", "UA3Q", 4) + field("voronezh-2012", "RK3Q", 4, **MULTI)
    results = judged("voronezh-2012", *logs, log("voronezh-2012", "UA3LAA", 50))
    teams = ["RK3QAA", "RK3QAB", "RK3QAC"]
    assert winners(results, "medals") == ["UA3QAA", "UA3QAB", "UA3QAC", *teams]
    assert winners(results, "cups") == teams


def test_a_shared_place_gives_both_the_award():
    logs = [
        log("voronezh-2012", f"UA3QA{c}", n) for c, n in zip("ABCDE", (9, 8, 7, 7, 6), strict=True)
    ]
    assert winners(judged("voronezh-2012", *logs), "medals")[2:] == ["UA3QAC", "UA3QAD"]


@pytest.mark.parametrize(
    ("qsos", "on_site", "seconds_late", "paper", "wins"),
    [
        (251, 25, 0, False, True),
        (250, 25, 0, False, False),
        (251, 24, 0, False, False),
        (251, 25, 1, False, False),
        (251, 25, 0, True, False),
    ],
)
def test_voronezhs_souvenir_and_lottery_ticket(qsos, on_site, seconds_late, paper, wins):
    contest, atlas = rules("voronezh-2012"), load_atlas()
    entry = make_entry([log_of(voronezh_log("UA3QAA", qsos, on_site))], contest, atlas)
    received = contest.lottery.cutoff + timedelta(seconds=seconds_late)
    results = judge([replace(entry, received=received, paper=paper)], contest, atlas)
    assert winners(results, "souvenir") == eligible(results) == ["UA3QAA"] * wins


@pytest.mark.parametrize(("count", "tickets"), [("counted", []), ("claimed", ["UA3QAA"])])
def test_whether_a_lost_qso_counts_for_the_lottery_is_a_setting(tmp_path, count, tickets):
    contest = changed_rules(tmp_path, "voronezh-2012", lottery={"count": count})
    denier = log("voronezh-2012", other_call(100), [("DL1XYZ", "599 28")])
    assert eligible(judged(contest, voronezh_log("UA3QAA", 251, 25), denier)) == tickets


def test_the_draw_takes_the_lowest_sha256():
    assert draw("417", ["UA3QAA", "UA3QAB"]) == "UA3QAB"
    assert draw("417", []) is None


def test_voronezhs_prizes_for_the_most_qsos_of_a_kind():
    def with_oblast(count):
        return [(f"RV3Q{suffix}", "599 29") for suffix in SUFFIXES[:count]]

    results = judged(
        "voronezh-2012",
        log("voronezh-2012", "UA3QAA", with_oblast(3), **CW),
        log("voronezh-2012", "UA3QAB", [*with_oblast(2), ("DL1AAA", "599 28")] * 2),
        log("voronezh-2012", "RK3QAA", with_oblast(9), **MULTI),
        voronezh_log("UA3QAC", 30, 4),
        voronezh_log("UA3QAD", 5, 5, **CW),
        voronezh_log("RK3QAB", 9, 9, **MULTI),
        voronezh_log("RK3QAC", 40, 8, **MULTI),
    )
    assert winners(results, "most-with-oblast") == ["UA3QAA"]
    assert winners(results, "most-on-site") == ["UA3QAD"]
    assert winners(results, "most-on-site-team") == ["RK3QAB"]


def test_the_most_qsos_of_a_kind_is_not_won_with_none():
    assert winners(judged("voronezh-2012", voronezh_log("UA3QAA", 9, 0)), "most-on-site") == []


@pytest.mark.parametrize(
    ("years", "youngest"),
    [((1993, 1994), ["UA3QAB"]), ((1993, 1960), []), ((1999, 1994), ["UA3QAA"])],
)
def test_voronezhs_youngest_is_at_most_18(years, youngest):
    logs = [
        log("voronezh-2012", f"UA3QA{c}", 5, **born(y)) for c, y in zip("AB", years, strict=True)
    ]
    assert winners(judged("voronezh-2012", *logs), "youngest") == youngest


def test_in_voronezhs_youth_team_everyone_is_at_most_18():
    results = judged(
        "voronezh-2012",
        log("voronezh-2012", "RK3QAA", 9, **MULTI, **born(1993, 1999)),
        log("voronezh-2012", "RK3QAB", 8, **MULTI, **born(1994, 1999)),
        log("voronezh-2012", "RK3QAC", 7, **MULTI, **born(1998, 1999)),
    )
    assert winners(results, "youth-team") == ["RK3QAB"]


def test_the_ural_cups_and_diplomas(trusting):
    results = judged(
        trusting("ural-cup-2015"),
        edi("RA3AAA", qsos=20),
        *(edi(f"RA9AA{letter}", qsos=9 - n) for n, letter in enumerate("ABCD")),
        edi("RK9AAA", qsos=2, PSect="MOMB"),
        edi("RA9BAA", qsos=1, PSect="SOSB144"),
        edi("RA9BAB", "432 MHz", qsos=1, PSect="SOSB432"),
    )
    assert winners(results, "cups") == ["RK9AAA", "RA9AAA"]
    assert winners(results, "small-cups") == ["RA9BAA", "RA9BAB", "RA3AAA"]
    in_somb, overall = ["RA9AAA", "RA9AAB", "RA9AAC"], ["RA3AAA", "RA9AAA", "RA9AAB"]
    assert winners(results, "diplomas") == ["RK9AAA", *in_somb, "RA9BAA", "RA9BAB", *overall]


@pytest.mark.parametrize(("entries", "prizes"), [(9, []), (10, ["UA3LAA", "UA3LAB", "UA3LAC"])])
def test_smolensks_prizes_need_ten_entries_but_its_champion_does_not(trusting, entries, prizes):
    results = judged(
        trusting("smolensk-2010"),
        *field("smolensk-2010", "UA3L", entries),
        log("smolensk-2010", "RW3LAA", 11, **CW),
        log("smolensk-2010", "RW3LAB", 30, CATEGORY_OPERATOR="CHECKLOG"),
        log("smolensk-2010", "RW3DAA", 40),
    )
    assert winners(results, "oblast-prizes") == prizes
    assert winners(results, "champion") == ["RW3LAA"]


def test_smolensks_awards_for_guests(trusting):
    logs = field("smolensk-2010", "UA3D", 4) + field("smolensk-2010", "UA3L", 1)
    results = judged(trusting("smolensk-2010"), *logs, log("smolensk-2010", "EW1AAA", 1))
    assert winners(results, "winners") == ["UA3DAA", "EW1AAA"]
    assert winners(results, "runners-up") == ["UA3DAB", "UA3DAC"]


@pytest.mark.parametrize(
    ("call", "needed"), [("UA3DAA", 20), ("DL1AAA", 20), ("UA9FAA", 10), ("UN7AAA", 10)]
)
def test_smolensks_participation_diplomas(trusting, call, needed):
    for qsos, expected in ((needed - 1, []), (needed, [call])):
        worked = [(f"RV3L{suffix}", "599 SM01") for suffix in SUFFIXES[:qsos]]
        entry = log("smolensk-2010", call, [*worked, ("RA3AAA", "599 1")])
        assert winners(judged(trusting("smolensk-2010"), entry), "participation") == expected


@pytest.mark.parametrize(("heard", "wins"), [(19, False), (20, True)])
def test_a_listener_earns_smolensks_diplomas_by_observations(heard, wins):
    pairs = [(f"RA3A{suffix}", f"RV3L{suffix}") for suffix in SUFFIXES[:heard]]
    lines = [f"QSO: 3550 CW 2010-09-25 0200 {a} 599 1 {b} 599 SM01" for a, b in pairs]
    on_air = [log("smolensk-2010", a, [(b, "599 SM01")]) for a, b in pairs]
    results = judged("smolensk-2010", cabrillo("UA3-170-1", lines), *on_air)
    assert winners(results, "participation") == ["UA3-170-1"] * wins


def test_nrl_awards_men_and_women_apart_but_not_teams(trusting):
    results = judged(
        trusting("nrl-2011"),
        *(log("nrl-2011", f"UA3DA{letter}", 20 - n) for n, letter in enumerate("ABCD")),
        *field("nrl-2011", "RW3D", 4, **WOMAN),
        *field("nrl-2011", "RK3D", 3, **MULTI),
        log("nrl-2011", "RK3DZZ", 9, **MULTI, **WOMAN),
    )
    men, women = ["UA3DAA", "UA3DAB", "UA3DAC"], ["RW3DAA", "RW3DAB", "RW3DAC"]
    assert winners(results, "medals-single") == men + women
    assert winners(results, "prizes-single") == ["UA3DAA", "RW3DAA"]
    assert winners(results, "medals") == ["RK3DZZ", "RK3DAA", "RK3DAB"]
    assert winners(results, "prizes") == ["RK3DZZ"]


def test_nrls_cup_and_cw_prize_stay_in_the_oblast(trusting):
    results = judged(
        trusting("nrl-2011"),
        log("nrl-2011", "UA3DAA", 30, **CW),
        log("nrl-2011", "RK3TAA", 9, **MULTI),
        log("nrl-2011", "UA3TAA", 8),
        *field("nrl-2011", "RW3T", 2, **CW),
    )
    assert winners(results, "challenge-cup") == ["RK3TAA"]
    assert winners(results, "best-cw") == ["RW3TAA"]


def test_the_nrl_diploma_is_off_until_its_conditions_are_filled_in(trusting):
    logs = [
        log("nrl-2011", "UA3DAA", 5),
        log("nrl-2011", "UA3DAB", 4),
        log("nrl-2011", "UA3TAA", 9),
    ]
    assert winners(judged(trusting("nrl-2011"), *logs), "nrl-diploma") == []
    filled_in = {"nrl-diploma": {"enabled": True, "needs": [{"at_least": 5}]}}
    contest = trusting("nrl-2011", awards=filled_in)
    assert winners(judged(contest, *logs), "nrl-diploma") == ["UA3DAA"]


def test_druzhba_awards_coaches_and_team_members_too_except_abroad(trusting):
    people = {"OPERATORS": "Юнов, Ян, 1995\nМалов, Лев, 1996\nСтаров, Олег, 1950, тренер"}
    results = judged(
        trusting("druzhba-2009"),
        *field("druzhba-2009", "RK3D", 4, **MULTI, **people),
        *field("druzhba-2009", "EW1A", 4, **MULTI, **people),
        log("druzhba-2009", "UA3DAA", 1, OPERATORS="Один, Ян, 1995\nСедов, Олег, 1950, тренер"),
    )
    assert winners(results, "diplomas") == ["RK3DAA", "RK3DAB", "RK3DAC", "UA3DAA"]
    assert winners(results, "foreign") == ["EW1AAA", "EW1AAB", "EW1AAC"]
    beside = [it.person.name for it in give_awards(results) if it.person]
    assert beside == ["Юнов Ян", "Малов Лев", "Старов Олег"] * 3 + ["Седов Олег"]
