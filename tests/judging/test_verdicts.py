"""The rules that the cases in tests/data do not reach."""

import pytest

from tests.support.samples import cabrillo, changed_rules, edi, judged, verdicts

DAYS = {"nrl-2011": "2011-12-02", "voronezh-2012": "2012-07-21", "druzhba-2009": "2009-11-07"}


def log(call, *lines, contest="nrl-2011", **header):
    """A line is "frequency mode time sent… call received…", behind an X if it is excluded."""

    def whole(line):
        khz, mode, time, rest = line.removeprefix("X ").split(maxsplit=3)
        tag = "X-QSO:" if line.startswith("X ") else "QSO:"
        return f"{tag} {khz} {mode} {DAYS[contest]} {time} {call} {rest}"

    return cabrillo(call, list(map(whole, lines)), **header)


OURS = "3550 CW 1810 599 001 RA3BBB 599 007"


@pytest.mark.parametrize(
    ("theirs", "our_verdict", "their_verdict"),
    [
        ("3550 CW 1812 599 7 RA3AAA 599 1", "ok", "ok"),
        ("3550 CW 1813 599 7 RA3AAA 599 1", "time-mismatch", "time-mismatch"),
        ("7020 CW 1810 599 7 RA3AAA 599 1", "band-mismatch", "band-mismatch"),
        ("3550 PH 1810 599 7 RA3AAA 599 1", "mode-mismatch", "mode-mismatch"),
        ("7020 PH 1810 599 7 RA3AAA 599 1", "not-in-log", "not-in-log"),
        ("3550 PH 1810 599 7 RA3AAA 599 2", "not-in-log", "not-in-log"),
        ("3550 CW 1810 579 7 RA3AAA 599 1", "busted-exchange", "partner-busted-exchange"),
        ("3550 CW 1810 599 7 RA3ABC 599 1", "partner-busted-call", "busted-call"),
        ("3550 CW 1810 599 7 DL/RA3AAA/P 599 1", "partner-busted-call", "busted-call"),
        ("3550 CW 1810 599 7 RA3XYZ 599 1", "not-in-log", "no-log"),
        ("3550 CW 1810 599 8 RA3AAB 599 2", "not-in-log", "no-log"),
        ("X 3550 CW 1810 599 7 RA3AAA 599 1", "ok", "excluded"),
        ("3550 CW 1810 599 7 RA3AAA 599", "not-in-log", "unreadable"),
        ("3550 CW 2510 599 7 RA3AAA 599 1", "not-in-log", "unreadable"),
    ],
)
def test_the_cross_check_of_one_qso(theirs, our_verdict, their_verdict):
    results = judged("nrl-2011", log("RA3AAA", OURS), log("RA3BBB", theirs))
    assert verdicts(results) == {"RA3AAA": [our_verdict], "RA3BBB": [their_verdict]}


def test_a_lost_qso_keeps_the_other_stations_line():
    theirs = log("RA3BBB", "3550 CW 1810 599 8 RA3AAA 599 1")
    (qso,) = judged("nrl-2011", log("RA3AAA", OURS), theirs).stations[0].qsos
    assert (qso.received, qso.partner.sent) == (("599", "7"), ("599", "8"))
    assert qso.partner.text in theirs


def test_a_line_outside_the_period_still_confirms_the_other_side():
    ours = log("RA3AAA", "3550 CW 1959 599 1 RA3BBB 599 7")
    theirs = log("RA3BBB", "3550 CW 2000 599 7 RA3AAA 599 1")
    found = verdicts(judged("nrl-2011", ours, theirs))
    assert found == {"RA3AAA": ["ok"], "RA3BBB": ["out-of-period"]}


def test_a_check_log_confirms_and_is_scored_but_takes_no_place():
    theirs = log("RA3BBB", "3550 CW 1810 599 7 RA3AAA 599 1", CATEGORY_OPERATOR="CHECKLOG")
    entrant, check_log = judged("nrl-2011", log("RA3AAA", OURS), theirs).stations
    assert (entrant.points, entrant.places) == (1, {"SOAB-MIX": 1})
    assert (check_log.points, check_log.places) == (1, {})


def test_a_listeners_log_confirms_nothing_and_a_station_cannot_confirm_itself():
    ours = log("RA3AAA", OURS, "3550 CW 1820 599 2 RA3AAA 599 2", "3550 CW 1820 599 2 RA3AAA 599 2")
    listener = log("RA3BBB", "3550 CW 1810 599 7 RA3AAA 599 1", CATEGORY_TRANSMITTER="SWL")
    found = verdicts(judged("nrl-2011", ours, listener))
    assert found["RA3AAA"] == ["no-log", "not-in-log", "not-in-log"]


@pytest.mark.parametrize(
    ("between", "verdict"),
    [
        ("3550 CW 1811 599 2 RA3CCC 599 1", "ok"),
        ("14020 CW 1811 599 2 RA3CCC 599 1", "ok"),
        ("X 3550 CW 1811 599 2 RA3CCC 599 1", "too-soon"),
        ("3550 CW 1811 599 2 RA3CCC", "too-soon"),
    ],
)
def test_only_a_readable_line_that_is_not_excluded_separates_repeats(between, verdict):
    ours = log("RA3AAA", OURS, between, "7020 CW 1812 599 3 RA3BBB 599 8")
    theirs = log("RA3BBB", "3550 CW 1810 599 7 RA3AAA 599 1", "7020 CW 1812 599 8 RA3AAA 599 3")
    assert verdicts(judged("nrl-2011", ours, theirs))["RA3AAA"][2] == verdict


@pytest.mark.parametrize(
    ("received", "verdict"),
    [
        *[(good, "unchecked") for good in ("1", "08", "90", "ABC")],
        *[(bad, "busted-exchange") for bad in ("0", "91", "290", "AB", "ABCD", "A1C")],
    ],
)
def test_an_impossible_zone_is_busted_even_without_a_log(received, verdict):
    ours = log("UA3QAA", f"14025 CW 0800 599 29 DL1AAA 599 {received}", contest="voronezh-2012")
    assert verdicts(judged("voronezh-2012", ours)) == {"UA3QAA": [verdict]}


@pytest.mark.parametrize(
    ("call", "location", "table"),
    [
        ("RA3AAA", "NN-05", "NN-SOAB-MIX"),
        ("RA3AAA", "nn05", "NN-SOAB-MIX"),
        ("UA3TAA", "MA01", "SOAB-MIX"),
        ("UA3TAA", "AB01", "NN-SOAB-MIX"),
        ("UA3TAA", "DX", "NN-SOAB-MIX"),
    ],
)
def test_a_stated_location_beats_the_call_if_it_names_a_real_oblast(call, location, table):
    (station,) = judged("nrl-2011", cabrillo(call, LOCATION=location)).stations
    assert list(station.places) == [table]


@pytest.mark.parametrize(("location", "multipliers"), [(None, 1), ("SM01", 2)])
def test_a_multiplier_is_the_other_stations_own_location(location, multipliers):
    lines = ["7080 PH 0800 15 1 RA3BBB 14 1", "7080 PH 0805 15 2 RA3BCC 14 1"]
    results = judged(
        "druzhba-2009",
        log("RA3AAA", *lines, contest="druzhba-2009"),
        log("RA3BBB", "7080 PH 0800 14 1 RA3AAA 15 1", contest="druzhba-2009"),
        log("RA3BCC", "7080 PH 0805 14 1 RA3AAA 15 2", contest="druzhba-2009", LOCATION=location),
    )
    assert results.stations[0].multipliers == multipliers


@pytest.mark.parametrize(("beyond", "last"), [("lost", "band-change-limit"), ("flagged", "no-log")])
def test_from_the_31st_band_change_on_every_line_is_lost(tmp_path, beyond, last):
    lines = [f"{(7080, 14150)[n % 2]} PH 08{n:02} 15 {n} RA3BBB 14 1" for n in range(32)]
    contest = changed_rules(tmp_path, "druzhba-2009", band_changes={"beyond": beyond})
    (station,) = judged(contest, log("RA3AAA", *lines, contest="druzhba-2009")).stations
    assert [qso.verdict for qso in station.qsos] == ["no-log"] * 31 + [last]
    assert [flag.code for flag in station.flags] == ["band-changes"]


@pytest.mark.parametrize(("born", "ranked"), [(1990, True), (1989, False)])
def test_an_operator_over_age_makes_a_check_log_but_a_coach_does_not(born, ranked):
    people = f"Образцов, Пётр, Ильич, {born}\nМакетов, Олег, Иванович, 1950, МС, тренер"
    (station,) = judged("druzhba-2009", cabrillo(contest="druzhba-2009", OPERATORS=people)).stations
    assert bool(station.places) == ranked


def test_a_team_of_four_is_ranked_and_marked_for_the_judge():
    team = {"CATEGORY_OPERATOR": "MULTI-OP", "OPERATORS": "UA3QAA UA3QAB UA3QAC UA3QAD"}
    (station,) = judged("voronezh-2012", cabrillo("RK3QWA", 5, "voronezh-2012", **team)).stations
    assert station.places == {"D": 1} and "three operators" in station.flags[0].facts["title_en"]


@pytest.mark.parametrize(
    ("call", "watts", "flagged"),
    [("UA3TAA", "100 W", False), ("UA3TAA", "200 Вт", True), ("RA3AAA", "200 W", False)],
)
def test_a_local_station_that_states_too_much_power_is_flagged(call, watts, flagged):
    (station,) = judged("nrl-2011", cabrillo(call, SOAPBOX=f"Мощность: {watts}")).stations
    assert bool(station.flags) == flagged


@pytest.mark.parametrize(
    ("stated", "tables"),
    [
        ("МОМВ", ["MOMB", "OVERALL"]),
        ("sosb-144", ["SOSB144", "OVERALL"]),
        ("Multi operator", ["MOMB", "OVERALL"]),
        ("single, multi-band", ["SOMB", "OVERALL"]),
        ("Check log", []),
    ],
)
def test_psect_gives_the_group(stated, tables):
    (station,) = judged("ural-cup-2015", edi(PSect=stated)).stations
    assert list(station.places) == tables


def test_a_confirmed_qso_with_an_invalid_locator_counts_and_scores_nothing():
    ours = edi("RA9AAA", qsos=["150801;1500;RA9BBB;1;59;1;59;1;;ZZ99ZZ;1;;;;"])
    theirs = edi("RA9BBB", qsos=["150801;1500;RA9AAA;2;59;1;59;1;;MO05QD;1;;;;"], PWWLo="ZZ99ZZ")
    for station in judged("ural-cup-2015", ours, theirs).stations:
        assert (len(station.counted), station.score) == (1, 0)


def test_equal_scores_share_a_place():
    sizes = {"UA3QAA": 9, "UA3QAB": 7, "UA3QAC": 7, "UA3QAD": 5}
    results = judged("voronezh-2012", *(cabrillo(c, n, "voronezh-2012") for c, n in sizes.items()))
    assert [station.places["C"] for station in results.stations] == [1, 2, 2, 4]
