"""Each rule that no shipped contest uses, on a small contest of its own."""

import tomllib
from datetime import timedelta

import pytest

from robot.reports.check_reports import report_letter
from robot.reports.words import words_for
from tests.support.club import run, run_json
from tests.support.samples import cabrillo, changed_rules, judged, pdf_text, rule_file, rules

PLAIN = {
    "multipliers": [],
    "awards": False,
    "lottery": False,
    "ours": False,
    "groups": [{"name": "ALL"}],
    "tables": [{}],
    "exchange": ["rst", "serial"],
    "points": [{"value": 2}],
    "cross_check": {"impossible_is_busted": False},
}


@pytest.fixture
def play(tmp_path):
    """Judges logs under voronezh-2012, stripped bare, with these lines of TOML."""

    def play(lines, *logs):
        return judged(
            changed_rules(tmp_path, "voronezh-2012", **PLAIN | tomllib.loads(lines)), *logs
        )

    return play


def log(call, *qsos, sent="599 1", **header):
    """A QSO is `minute frequency call exchange…`."""
    lines = []
    for minute, frequency, rest in (qso.split(None, 2) for qso in qsos):
        when = rules("voronezh-2012").start + timedelta(minutes=int(minute))
        lines.append(f"QSO: {frequency} CW {when:%Y-%m-%d %H%M} {call} {sent} {rest}")
    return cabrillo(call, lines, **header)


def fates(results, index=0):
    return [(qso.verdict, qso.points) for qso in results.stations[index].qsos]


def report(results, index=0):
    return report_letter(results.stations[index], results, words_for("en", None), "", (), None)


def to_others(*slots):
    return [f"{slot} DL{n}AA 599 1" for n, slot in enumerate(slots)]


@pytest.mark.parametrize(
    ("who", "header", "holds"),
    [
        ('power = "LOW"', {"CATEGORY_POWER": "QRP"}, False),
        ('power = "QRP"', {"CATEGORY": "SINGLE-OP ALL QRP"}, True),
        ("more_watts_than = 5", {"CATEGORY_POWER": "LOW"}, True),
        ("more_watts_than = 100", {"CATEGORY_POWER": "LOW"}, False),
        ("assisted = true", {"CATEGORY_ASSISTED": "NON-ASSISTED"}, False),
        ("assisted = true", {"CATEGORY_OPERATOR": "SINGLE-OP-ASSISTED"}, True),
        ('transmitter = "TWO"', {"CATEGORY_OPERATOR": "MULTI-TWO"}, True),
        ('station = "PORTABLE"', {"CATEGORY_STATION": "portable"}, True),
        ('header.CATEGORY-TIME = "6-HOURS"', {"CATEGORY_TIME": "6-HOURS"}, True),
        ('unless.overlay = "YOUTH"', {"CATEGORY_OVERLAY": "YOUTH"}, False),
        ("sends.serial.at_most = 1", {}, True),
    ],
)
def test_category_lines_are_conditions(play, who, header, holds):
    results = play(
        f"score_factors = [{{ times = 1.25, who.{who} }}]",
        log("UA3AAA", *to_others("0 7010"), **header),
    )
    assert results.stations[0].score == (3 if holds else 2)


def test_an_optional_field_may_be_left_out_and_an_alias_confirms(play):
    lines = """exchange = ["rst", "serial", "club"]
    fields.club = { values = ["RCC", "AGB"], aliases.RC = "RCC", optional = true }
    multipliers = [{ each = "club", weight = 3 }]"""
    one, other = (
        log("RA3AAA", "0 7010 RA3BBB 599 1 RC"),
        log("RA3BBB", "0 7010 RA3AAA 599 1", sent="599 1 RCC"),
    )
    results = play(lines, one, other)
    assert [(it.qsos[0].verdict, it.multipliers) for it in results.stations] == [
        ("ok", 3),
        ("ok", 0),
    ]


@pytest.mark.parametrize(
    ("exchange", "each", "heard", "count"),
    [
        ("serial", "call-area", ["K1AA 599 1", "W1BB 599 1", "JA1AA 599 1", "K1CC/4 599 1"], 3),
        ("serial", "federal-district", ["UA3QAA 599 1", "RA3AAB 599 1", "UA9CAA 599 1"], 2),
        ("zone-or-word", "word", ["DL1AA 599 28", "DA0HQ 599 DARC"], 1),
        ("locator", "square", ["DL1AA 599 JO40", "DL2AA 599 JO40AA", "DL3AA 599 JO41"], 2),
    ],
)
def test_things_to_count(play, exchange, each, heard, count):
    lines = f'exchange = ["rst", "{exchange}"]\nmultipliers = [{{ each = "{each}" }}]'
    sent = "599 KO85AA" if exchange == "locator" else "599 1"
    results = play(lines, log("UA3AAA", *(f"0 7010 {it}" for it in heard), sent=sent))
    assert results.stations[0].multipliers == count


def test_an_organizer_adds_a_country(play):
    lines = """own_countries = [{ name = "Isle", continent = "EU", prefixes = "DL9" }]
    multipliers = [{ each = "country" }]"""
    assert (
        play(lines, log("UA3AAA", "0 7010 DL1AA 599 1", "1 7010 DL9AA 599 1"))
        .stations[0]
        .multipliers
        == 2
    )


def test_only_qsos_between_the_two_sides_count(play):
    lines = 'only = [{ where.unless.oblast = "VR", qsos.station.oblast = "VR" }]'
    qsos = ("0 7010 DL1AA 599 1", "1 7010 UA3QZZ 599 1")
    results = play(lines, log("RA3AAA", *qsos), log("UA3QAA", *qsos))
    assert (
        fates(results) == [("not-allowed", 0), ("unchecked", 2)] and results.stations[1].points == 4
    )


def test_the_ten_minute_rule_loses_the_qso_that_leaves_too_soon(play):
    results = play(
        "band_changes.stay_minutes = 10",
        log("UA3AAA", *to_others("0 7010", "9 14010", "9 7010", "10 14010")),
    )
    assert [points for _, points in fates(results)] == [2, 0, 2, 2]
    assert "on 40 m for 9 min, and 10 are required" in report(results)[0].text


def test_changes_are_counted_by_clock_hour_and_transmitter_and_may_only_be_flagged(play):
    slots = ("0 7010", "1 14010", "2 7010", "3 7010", "60 14010")
    rule = (
        'band_changes = { at_most = 1, per = "hour", each_transmitter = true, beyond = "flagged" }'
    )
    results = play(rule, log("UA3AAA", *to_others(*slots)))
    (station,) = results.stations
    assert station.points == 10 and [qso.line for qso in station.notes] == [8, 9]
    assert "in this clock hour: 2, and 1 are allowed" in report(results)[0].text
    by_two = [f"{qso} {int('14010' in qso)}" for qso in to_others(*slots)]
    assert not play(rule, log("UA3AAA", *by_two)).stations[0].flags


def test_operating_time_stops_during_a_whole_break(play):
    slots = [f"{minute} 7010" for minute in (0, 29, 58, 88, 89, 90, 200)]
    results = play(
        "time_limits = [{ hours = 1, break_minutes = 30 }]", log("UA3AAA", *to_others(*slots))
    )
    assert [verdict for verdict, _ in fates(results)] == ["unchecked"] * 5 + ["time-limit"] * 2
    assert "1 h 0 min were used" in report(results)[0].text


def test_a_tour_has_its_own_modes(play):
    tours = """tours = [{ start = 2012-07-21T07:00:00Z, end = 2012-07-21T07:59:00Z, modes = "PH" },
    { start = 2012-07-21T08:00:00Z, end = 2012-07-21T08:59:00Z, modes = "CW" }]"""
    assert fates(play(tours, log("UA3AAA", *to_others("0 7010", "60 7010")))) == [
        ("wrong-mode", 0),
        ("unchecked", 2),
    ]


def test_a_repeat_needs_a_gap_or_another_call(play):
    lines = (
        "repeats = { once_per = false, gap_minutes = 5, "
        "other_call_between = true, either_will_do = true }"
    )
    qsos = [
        f"{minute} 7010 {call} 599 1"
        for minute, call in ((0, "K1A"), (1, "K1A"), (2, "K2A"), (3, "K1A"), (8, "K1A"))
    ]
    assert [points for _, points in fates(play(lines, log("UA3AAA", *qsos)))] == [2, 0, 2, 2, 2]


def test_penalties_and_part_credit_show_on_their_lines_and_add_up(play):
    lines = """penalties.not-in-log = 2
    part_credit.busted-exchange.percent = 50
    points = [{ value = 6 }]
    multipliers = [{ each = "serial" }, { each = "call" }]"""
    ours = log(
        "RA3AAA", "0 7010 RA3BBB 599 9", "30 14010 RA3BBB 599 1", *to_others("40 7010", "41 7010")
    )
    results = play(lines, ours, log("RA3BBB", "0 7010 RA3AAA 599 1"))
    assert [points for _, points in fates(results)] == [3, -12, 6, 6]
    draft, checked_log = report(results)
    assert "15 for QSOs − 12 of penalties = 3" in draft.text and "3 × 4 = 12" in draft.text
    assert "Penalty: 2 × 6 = 12." in draft.text and "It scores 3 in place of 6." in draft.text
    assert "busted exchange, 3; new multiplier: RA3BBB\n" in checked_log


def test_a_station_without_a_log_is_credited_if_it_stands_in_enough_logs(play):
    ours = log("RA3AAA", "0 7010 K1A 599 1", "1 7010 K2A 599 1", "2 14010 K2A 599 1")
    results = play("cross_check.credited_in_logs = 2", ours, log("RA3BBB", "0 7010 K1A 599 1"))
    assert [verdict for verdict, _ in fates(results)] == ["unchecked", "no-log", "no-log"]


@pytest.mark.parametrize(
    ("lines", "places"),
    [
        ("", [1, 1]),
        ('ties = "confirmed-share"', [2, 1]),
        ('check_logs = [{ qsos_lost_over = 49, title = "x" }]', [None, 1]),
        ('check_logs = [{ score_lost_over = 50, title = "x" }]', [1, 1]),
    ],
)
def test_what_the_cross_check_took_may_settle_a_tie_or_make_a_check_log(play, lines, places):
    ours = log("RA3AAA", "0 7010 K1A 599 1", "1 7010 RA3BBB 599 1")
    results = play(lines, ours, log("RA3BBB", "0 7010 K1A 599 1"))
    assert [station.places.get("ALL") for station in results.stations] == places


def test_standings_appear_in_the_results_the_site_and_the_protocol(tmp_path):
    entries = {
        "RA3AAA": ("«Волна»", 3),
        "UA3QAA": ("волна", 2),
        "UA3QAB": ("Волна", 1),
        "DL1BB": ("Эфир", 4),
    }
    (tmp_path / "logs").mkdir()
    for call, (club, count) in entries.items():
        text = log(call, *to_others(*["0 7010"] * count), CLUB=club)
        (tmp_path / "logs" / call).write_text(text, encoding="utf-8")
    standings = [{"name": "clubs", "by": "club", "best": 2}, {"name": "oblasts", "by": "oblast"}]
    changes = PLAIN | {"standings": standings, "tables": [{"name": "TOP", "each": "country"}]}
    command = (
        "score",
        "ours",
        tmp_path / "logs",
        "--rules",
        rule_file(tmp_path, "voronezh-2012", **changes),
    )
    found = run_json(*command)
    assert [(it["score"], it["calls"]) for it in found["standings"]["clubs"]] == [
        (10, ["RA3AAA", "UA3QAA"]),
        (8, ["DL1BB"]),
    ]
    assert [(it["place"], it["name"]) for it in found["standings"]["oblasts"]] == [
        (1, "MA"),
        (1, "VR"),
    ]
    assert found["entries"][0]["places"] == {"TOP Fed. Rep. of Germany": 1}
    printed = run(*command, "--out", tmp_path / "out", lang="ru").stdout
    site = (tmp_path / "out/site/index.html").read_text(encoding="utf-8")
    for text in (printed, site, pdf_text(tmp_path / "out/judges/protocol.pdf")):
        assert "Эфир" in text and "Воронежская обл." in text


def test_calls_may_be_listed_in_one_text_and_a_sign_may_have_its_slash(play):
    lines = """points = [
        { value = 10, qsos.station.calls = "K1A, K2A" },
        { value = 5, qsos.station.signs = "/P" },
        { value = 1 },
    ]"""
    qsos = [f"{n} 7010 {call} 599 1" for n, call in enumerate(["K1A", "K2A", "K3A/P", "K4A"])]
    assert [it.points for it in play(lines, log("RA3AAA", *qsos)).stations[0].qsos] == [
        10,
        10,
        5,
        1,
    ]


def test_an_entrant_whom_no_rule_gives_multipliers_scores_the_points(play):
    lines = 'multipliers = [{ each = "call", per = "contest", where.unless.country = "Russia" }]'
    qsos = "0 7010 K1A 599 1", "1 7010 K2A 599 1"
    stations = play(lines, log("DL1AAA", *qsos), log("RA3AAA", *qsos)).stations
    assert [(it.multipliers, it.score) for it in stations] == [(2, 8), (None, 4)]


def test_a_mobile_counts_again_from_another_county_and_a_bonus_may_come_last(play):
    lines = """exchange = ["rst", "county"]
    fields.county.letters = 4
    repeats.again_from_another = "county"
    multipliers = [{ each = "county" }]
    bonuses = [{ value = 100, each = "call", after_multipliers = true }]"""
    qsos = [f"{n} 7010 K8MM/M 599 {it}" for n, it in enumerate(["ADAM", "ALLE", "ADAM"])]
    results = play(lines, log("K8AA", *qsos, sent="599 WOOD"))
    (station,) = results.stations
    assert [qso.verdict for qso in station.qsos] == ["unchecked", "unchecked", "dupe"]
    assert "4 × 2 + 100 = 108" in words_for("en", None).say("score", station=station)


def test_a_line_with_part_credit_names_the_bonus_that_it_got_on_top(play):
    lines = 'part_credit.unchecked.percent = 50\nbonuses = [{ value = 100, each = "call" }]'
    (station,) = play(lines, log("RA3AAA", "0 7010 K1A 599 1")).stations
    told = [(it.code, it.facts["points"]) for it in station.notes[station.qsos[0]]]
    assert (station.score, told) == (101, [("part-credit", 1), ("bonus-on-top", 100)])


def test_an_entry_stands_in_the_squad_where_it_helps_its_team_most(play):
    squads = '[{ best = 1 }, { best = 1, who.power = "QRP" }]'
    qsos = "0 7010 K1A 599 1", "1 7010 K2A 599 1"
    results = play(
        f'standings = [{{ name = "clubs", by = "club", squads = {squads} }}]',
        log("RA3AAA", *qsos, CLUB="Волна", CATEGORY_POWER="QRP"),
        log("RA3AAB", qsos[0], CLUB="Волна"),
        log("RA3AAC", qsos[0], CLUB="N/A"),
    )
    assert [(team.name, team.score) for team in results.standings[0][1]] == [("Волна", 6)]
