"""The rules of regional contests. Every expected value is worked out from docs/rules.md."""

import pytest

from robot.judging.awards import give_awards
from robot.reports.check_reports import report_on
from robot.reports.words import words_for
from tests.support.club import run_json
from tests.support.made_up import contest_in, log, rules_in, working
from tests.support.samples import DATA, judged, other_call, rows_of, verdicts

CLASSES = """
several_groups = true
multipliers = [{ each = "call" }]
groups = [
  { name = "A", bands = "80m", modes = "PH" },
  { name = "B", bands = "80m", modes = "CW" },
  { name = "C", bands = "40m" },
]
"""


@pytest.fixture
def play(tmp_path):
    return lambda lines, *logs: judged(contest_in(tmp_path, lines), *logs)


def tables(results):
    return {
        name: [(result.places[name], result.call, result.score) for result in table]
        for name, table in results.tables.items()
    }


def scoring(call, count, **header):
    return working(call, *(f"{n} 3520 CW {other_call(n)}" for n in range(count)), **header)


def teams(results):
    ((_, ranked),) = results.standings
    return [(team.name, team.score) for team in ranked]


@pytest.mark.parametrize("row", rows_of(DATA / "rule-traps/expected.csv"), ids=lambda r: r["trap"])
def test_a_rule_file_that_once_scored_wrongly_scores_right(row):
    trap = DATA / "rule-traps" / row["trap"]
    entries = run_json("score", "trap", trap / "logs", "--rules", trap / "rules.toml")["entries"]
    assert {entry["call"]: entry["score"] for entry in entries}[row["call"]] == int(row["score"])


@pytest.mark.parametrize(
    ("ends", "score", "doubts"),
    [
        (["0", "17 0", "1"], 7, 0),
        (["1", "1", "1"], 3, 0),
        (["7", "", "3"], 11, 0),
        (["1", "", ""], 7, 0),
        (["0", "0", ""], 11, 2),
    ],
)
def test_a_transmitters_column_is_told_from_an_optional_number(play, ends, score, doubts):
    rules = """exchange = ["rst", "serial", "member"]
    fields.member = { digits = 3, optional = true }
    points = [{ value = 5, qsos.received = "member" }, { value = 1 }]"""
    lines = [f"{n} 3520 CW 599 001 > {other_call(n)} 599 001 {end}" for n, end in enumerate(ends)]
    (station,) = play(rules, log("UA3AAA", *lines)).stations
    assert (station.score, sum(bool(qso.cause) for qso in station.qsos)) == (score, doubts)


@pytest.mark.parametrize(
    ("rules", "points"),
    [
        ('modes = ["FM"]', [1, 0]),
        ('modes = ["PH", "FM"]', [1, 1]),
        ('points = [{ value = 3, qsos.modes = "FM" }, { value = 2, qsos.modes = "PH" }]', [2, 3]),
    ],
)
def test_fm_is_a_mode_of_its_own_only_beside_other_phone(play, rules, points):
    results = play(rules, working("UA3AAA", "0 3620 PH DL1AA", "1 3620 FM DL1AA"))
    assert [qso.points for qso in results.stations[0].qsos] == points


def test_one_log_gives_a_result_in_each_class_and_their_sum_overall(play):
    ours = working(
        "UA3AAA", "0 3620 PH DL1AA", "1 3620 PH DL2AA", "2 3520 CW DL1AA", "3 14020 CW DL1AA"
    )
    rival = working("UA3BBB", "0 3520 CW DL1AA", "1 3520 CW DL2AA")
    rules = CLASSES + 'tables = [{}, { name = "ALL" }]\nawards.a = { title = "x", places = 1 }'
    results = play(rules, ours, rival)
    assert tables(results) == {
        "A": [(1, "UA3AAA", 4)],
        "B": [(1, "UA3BBB", 4), (2, "UA3AAA", 1)],
        "ALL": [(1, "UA3AAA", 5), (2, "UA3BBB", 4)],
    }
    assert results.stations[0].places == {"A": 1, "B": 2, "ALL": 1}
    won = [(it.table, it.station.call, it.result.score) for it in give_awards(results)]
    assert won == [("A", "UA3AAA", 4), ("B", "UA3BBB", 4), ("ALL", "UA3AAA", 5)]


def test_a_qso_in_the_logs_of_two_classes_is_confirmed_in_both(tmp_path):
    rules = 'several_groups = true\ngroups = [{ name = "KEY", modes = "CW" }, { name = "OPEN" }]'
    logs = {
        "a": working("UA3AAA", "0 3520 CW DL1AA", CATEGORY="KEY"),
        "b": working("UA3AAA", "0 3520 CW DL1AA", "1 3620 PH DL2AA", CATEGORY="OPEN"),
        "c": working("DL1AA", "0 3520 CW UA3AAA", CATEGORY="KEY"),
    }
    (tmp_path / "logs").mkdir()
    for name, text in logs.items():
        (tmp_path / "logs" / f"{name}.log").write_text(text, "utf-8")
    found = run_json("score", "ours", tmp_path / "logs", "--rules", rules_in(tmp_path, rules))
    partner, ours = found["entries"]
    assert [line["verdict"] for line in ours["lines"]] == ["ok", "ok", "unchecked"]
    assert (ours["places"], partner["score"], found["skipped"]) == ({"KEY": 1, "OPEN": 1}, 1, [])
    assert {name: result["score"] for name, result in ours["results"].items()} == {
        "KEY": 1,
        "OPEN": 2,
    }


def test_a_table_of_some_qsos_has_its_own_points_and_multipliers(play):
    rules = """multipliers = [{ each = "call" }]
    bonuses = [{ value = 10, each = "country" }]
    tables = [{ name = "BAND", each = "band" }, { name = "CW", qsos.modes = "CW" }, {}]"""
    ours = working("UA3AAA", "0 3620 PH DL1AA", "1 3520 CW DL2AA", "2 7020 CW DL2AA")
    results = play(rules, ours, working("UA3BBB", "0 7120 PH DL1AA"))
    assert tables(results) == {
        "BAND 80m": [(1, "UA3AAA", 24)],
        "BAND 40m": [(1, "UA3AAA", 11), (1, "UA3BBB", 11)],
        "CW": [(1, "UA3AAA", 12)],
        "OVERALL": [(1, "UA3AAA", 26), (2, "UA3BBB", 11)],
    }
    assert [qso.points for qso in results.stations[0].qsos] == [11, 1, 1]


def test_women_have_a_table_and_a_mixed_team_is_not_in_it(play):
    anna, ivan = "Иванова, Анна, Петровна, 1990", "Иванов, Иван, Петрович, 1990"
    results = play(
        'tables = [{ name = "YL", who.sex = "female" }]',
        scoring("UA3AAA", 1, NAME="Иванова Анна Петровна"),
        scoring("UA3BBB", 2),
        scoring("UA3CCC", 3, CATEGORY_OPERATOR="MULTI-OP", OPERATORS=f"{anna}\n{ivan}"),
    )
    assert tables(results) == {"YL": [(1, "UA3AAA", 1)]}


TOURS = ["0 3520 CW DL1AA", "1 3520 CW DL2AA", "60 3520 CW DL3AA", "120 3520 CW DL1AA"]
TOURS += ["121 7020 CW DL1AA", "122 3520 CW DL4AA"]


@pytest.mark.parametrize(
    ("rules", "score"),
    [
        ("", 6 * 4),
        ("best_tours = 2", 5 * 3),
        ('groups = [{ name = "A", best_tours = 1 }]', 3 * 2),
        ('score_per = "tour"', 2 * 2 + 1 * 1 + 3 * 2),
        ('score_per = "tour"\nbest_tours = 2', 2 * 2 + 3 * 2),
    ],
)
def test_the_best_tours_count_and_each_may_be_scored_by_itself(play, rules, score):
    results = play(rules + '\nmultipliers = [{ each = "call" }]', working("UA3AAA", *TOURS))
    assert results.stations[0].score == score


def test_a_dropped_tour_confirms_the_partner_and_is_no_loss_to_the_cross_check(play):
    partner = log("DL3AA", "60 3520 CW 599 001 > UA3AAA 599 003")
    results = play('best_tours = 2\nties = "confirmed-share"', working("UA3AAA", *TOURS), partner)
    assert (verdicts(results)["UA3AAA"][2], verdicts(results)["DL3AA"]) == ("tour-dropped", ["ok"])
    assert results.stations[1].confirmed_share == 100


def test_the_partners_log_gives_its_group_and_its_locator(play):
    rules = """locators_from = "header"
    groups = [{ name = "FIELD", only_if_named = true }, { name = "HOME" }]
    points = [{ per_km = true }]
    bonuses = [{ value = 1000, qsos.partner.group = "FIELD" }]"""
    ours = working("UA3AAA", "0 3520 CW UA3BBB", "1 3520 CW DL1AA", GRID_LOCATOR="KO85AA")
    theirs = working("UA3BBB", "0 3520 CW UA3AAA", GRID_LOCATOR="ko86aa", CATEGORY="FIELD")
    results = play(rules, ours, theirs, scoring("UA3CCC", 1))
    # One degree of latitude is 111 km, and one is added.
    assert [[qso.points for qso in it.qsos] for it in results.stations] == [[1112, 0], [112], [0]]
    assert [flag.code for flag in results.stations[2].flags] == ["header-lacks-locator"]


@pytest.mark.parametrize(
    ("rule", "count"),
    [
        ('each = "call", last = 1', 2),
        ('each = "suffix", first = 1', 3),
        ('each = "dok", first = 1', 3),
        ('each = "dok", first = 1, letters_only = true', 2),
        ('each = "dok", always = "own", per = "band"', 6),
        ('each = "dok", always = ["G01", "Z99"]', 5),
    ],
)
def test_a_multiplier_may_be_a_part_of_a_thing_or_always_count(play, rule, count):
    rules = f'exchange = ["rst", "dok"]\nfields.dok.like = "word"\nmultipliers = [{{ {rule} }}]'
    heard = ["DL1AB 599 G01", "DL1CB/P 599 G02", "DL1DE 599 70G"]
    lines = [f"0 3520 CW 599 K05 > {it}" for it in heard] + ["1 7020 CW 599 K05 > DL1AB 599 H01"]
    assert play(rules, log("DL9ZZ", *lines)).stations[0].multipliers == count


def test_each_ring_of_squares_adds_a_point(play):
    rules = (
        'exchange = ["rst", "locator"]\npoints = [{ value = 2 }]\nbonuses = [{ per_ring = true }]'
    )
    squares = ["JO70XX", "JN69AA", "JO72AA", "KO00AA", "JN47AA"]
    lines = [f"0 3520 CW 599 JO70AA > {other_call(n)} 599 {it}" for n, it in enumerate(squares)]
    (station,) = play(rules, log("OK1AA", *lines)).stations
    assert [qso.points for qso in station.qsos] == [2, 3, 4, 5, 5]


@pytest.mark.parametrize(
    ("listeners", "fates"),
    [
        ('priced_as = "both-stations"', [6, 1, 6]),
        ('priced_as = "first-station"', [1, 1, 1]),
        ("gap_minutes = 10", [3, "too-soon", 3]),
        ('gap_minutes = 10, gap_per = "band"', [3, 1, 3]),
        ('gap_minutes = 11, priced_as = "both-stations"', [6, "too-soon", "too-soon"]),
    ],
)
def test_listeners_may_be_priced_as_stations_and_need_a_gap(play, listeners, fates):
    rules = f"""listeners = {{ {listeners} }}
    points = [{{ value = 5, qsos.station.country = "DL" }}, {{ value = 1 }}]"""
    on_air = working("UA3AAA", "0 3520 CW DL1AA", "5 7020 CW DL2AA", "10 3520 CW DL3AA")
    heard = log(
        "R3A-1",
        "0 3520 CW UA3AAA 599 001 DL1AA 599 001",
        "5 7020 CW UA3AAA 599 002 DL2AA 599 009",
        "10 3520 CW UA3AAA 599 003 DL3AA 599 001",
    )
    listener = play(rules, on_air, heard).stations[0]
    assert [qso.points or qso.verdict for qso in listener.qsos] == fates


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ("", ["busted-call", "busted-exchange", "busted-exchange"]),
        (', ignore_signs = "/P"', ["ok", "busted-exchange", "busted-exchange"]),
        (', ignore_fields = "rst"', ["busted-call", "ok", "busted-exchange"]),
        (", enabled = false", ["unchecked"] * 3),
    ],
)
def test_the_cross_check_passes_over_what_the_rules_say(play, settings, expected):
    ours = log(
        "UA3AAA",
        "0 3520 CW 599 001 > DL1AA 599 001",
        "1 7020 CW 599 002 > DL1AA/P 579 002",
        "60 3520 CW 599 003 > DL1AA/P 599 009",
    )
    theirs = log(
        "DL1AA/P",
        "0 3520 CW 599 001 > UA3AAA 599 001",
        "1 7020 CW 599 002 > UA3AAA 599 002",
        "60 3520 CW 599 003 > UA3AAA 599 003",
    )
    rules = f'cross_check = {{ minutes = 2, loser = "both", no_log = "lost"{settings} }}'
    results = play(rules, ours, theirs)
    assert verdicts(results)["UA3AAA"] == expected
    assert results.stations[1].qsos[1].received == ("579", "2")


def test_without_a_cross_check_a_listener_is_told_why_a_one_way_line_is_lost(play):
    rules = "cross_check = { enabled = false }\nlisteners.one_way = 0"
    results = play(rules, log("R3A-1", "0 3520 CW UA3AAA 599 001 DL1AA"))
    (loss,) = report_on(results.stations[0], results, words_for("en", None)).losses
    assert loss.reason.startswith("Only one station's exchange")


def test_an_ignored_sign_makes_no_new_station(play):
    rules = 'cross_check = { minutes = 2, loser = "both", no_log = "credited", ignore_signs = "P" }'
    ours = working("UA3AAA", "0 3520 CW DL1AA", "1 3520 CW DL1AA/P", "2 3520 CW DL1AA/M")
    assert verdicts(play(rules, ours))["UA3AAA"] == ["unchecked", "dupe", "unchecked"]


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("winner_gets = 100", [("Alpha", 133), ("Beta", 100), ("Gamma", 67)]),
        ('several_clubs = "each"', [("Beta", 6), ("Alpha", 4), ("Gamma", 2)]),
        ('several_clubs = "divided"', [("Beta", 5), ("Alpha", 3), ("Gamma", 2)]),
    ],
)
def test_a_team_adds_shares_of_winners_and_an_entrant_may_be_in_several(play, keys, expected):
    rules = f"""standings = [{{ name = "clubs", by = "club", {keys} }}]
    groups = [{{ name = "QRP", who.power = "QRP" }}, {{ name = "HIGH" }}]"""
    results = play(
        rules,
        scoring("UA3AAA", 3, CLUB="Alpha\nBeta", CATEGORY_POWER="QRP"),
        scoring("UA3BBB", 1, CLUB="Alpha"),
        scoring("UA3CCC", 3, CLUB="Beta"),
        scoring("UA3DDD", 2, CLUB="Gamma"),
    )
    assert teams(results) == expected


def test_teams_may_go_by_what_their_members_send(play):
    rules = 'exchange = ["rst", "code"]\nstandings = [{ name = "t", by = "code" }]'
    senders = {"DL1AA": "ABC", "DL2AA": "ABC", "DL3AA": "XYZ"}
    logs = [log(call, f"0 3520 CW 599 {code} > G3AAA 599 QQQ") for call, code in senders.items()]
    assert teams(play(rules, *logs)) == [("ABC", 2), ("XYZ", 1)]


@pytest.mark.parametrize(
    ("need", "winners"),
    [
        ('at_least = 6, count = "points"', ["UA3BBB", "UA3CCC"]),
        ('at_least = 6, at_most = 7, count = "points"', ["UA3BBB"]),
        ('at_least = 19, count = "score"', ["UA3CCC"]),
        ('at_least = 1, count = "points", qsos.bands = "40m"', []),
        ('at_least = 4, each = "call"', ["UA3CCC"]),
    ],
)
def test_an_award_may_ask_for_points(play, need, winners):
    rules = f"""points = [{{ value = 2 }}]
    multipliers = [{{ each = "call" }}]
    awards.a = {{ title = "x", needs = [{{ {need} }}] }}"""
    results = play(rules, scoring("UA3AAA", 2), scoring("UA3BBB", 3), scoring("UA3CCC", 4))
    assert [won.station.call for won in give_awards(results)] == winners
