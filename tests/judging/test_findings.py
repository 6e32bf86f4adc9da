"""One mistake throughout a log is found, on that log alone, and its remedy mends it."""

from itertools import product

import pytest

from robot.demo.loggers import log_files
from robot.demo.simulation import Plan, simulate
from robot.judging.results import judge
from robot.radio.atlas import load_atlas
from robot.reports.check_reports import report_letter
from robot.reports.words import words_for
from tests.support.club import BY_JUDGE, FIVE, run_json
from tests.support.samples import (
    EXAMPLES,
    cabrillo,
    changed_rules,
    edi,
    judged,
    log_letter,
    log_of,
    make_entry,
    qso_lines,
    real,
    rules,
)


def players_of(name, **plan):
    plan = {"logs": 12, "lines": 200, "mistakes": 0, "absent": 0, "locals_": 1} | plan
    return simulate(rules(name), load_atlas(), Plan(**plan))


def texts(players, name):
    return [text for player in players for text in log_files(player, rules(name)).values()]


def enter(club, players, folder):
    for player in players:
        for name, text in log_files(player, rules("nrl-2011")).items():
            (folder / name).write_text(text, encoding="utf-8")
    club.run("enter", "nrl-2011", *folder.glob("*.cbr"), "--received", "2011-12-03", *BY_JUDGE)


def judged_by_station(players, name):
    """A station's EDI files are one entry."""
    contest, atlas = rules(name), load_atlas()
    files = [log_files(player, contest).values() for player in players if player.lines]
    return judge(
        [make_entry(list(map(log_of, it)), contest, atlas) for it in files], contest, atlas
    )


def systematic(results):
    return {
        station.call: codes
        for station in results.stations
        if (codes := [it.code for it in station.findings if it.code != "eligibility"])
    }


def in_phone(line):
    return line._replace(mode="PH", sent=("59", line.sent[1]), received=("59", line.received[1]))


SLIPS = {
    "clock": lambda line: line._replace(minute=line.minute + 17),
    "own-exchange": lambda line: line._replace(sent=(line.sent[0], "NN57")),
    "band": lambda line: line._replace(band="80m"),
    "mode": in_phone,
}


def spoil(players, code):
    victim = max(players, key=lambda it: sum(line.mode == "CW" for line in it.lines))
    if code == "band":
        victim = max(players, key=lambda it: sum(line.band == "40m" for line in it.lines))
    if code in SLIPS:
        victim.lines = list(map(SLIPS[code], victim.lines))
    for player in players if code == "own-call" else ():
        player.lines = [
            line._replace(call=f"{line.call}/P") if line.call == victim.call else line
            for line in player.lines
        ]
    return victim


@pytest.mark.parametrize("code", [*SLIPS, "own-call"])
def test_a_finding_reaches_everyone_and_its_remedy_gives_the_scores_back(club, code, tmp_path):
    players = players_of("nrl-2011")
    right = {it.call: it.score for it in judged("nrl-2011", *texts(players, "nrl-2011")).stations}
    victim = spoil(players, code)
    enter(club, players, tmp_path)

    entries = club.json("judge", "nrl-2011")["entries"]
    ((call, finding),) = [(it["call"], found) for it in entries for found in it["findings"]]
    assert (call, finding["code"]) == (victim.call, code) and "It costs" in finding["message"]
    command = " ".join(finding["remedy"])
    assert command in club.digest() and command in club.run("judge", "nrl-2011").stdout
    club.run("judge", "nrl-2011", "--final")

    club.run(*finding["remedy"], *BY_JUDGE)
    entries = club.json("judge", "nrl-2011")["entries"]
    assert {it["call"]: it["score"] for it in entries} == right
    assert not any(it["findings"] for it in entries)


@pytest.mark.parametrize("code", [*SLIPS, "own-call"])
def test_the_rule_key_spares_the_partners_and_not_the_log_at_fault(code, tmp_path):
    players = players_of("nrl-2011")
    right = {it.call: it.score for it in judged("nrl-2011", *texts(players, "nrl-2011")).stations}
    victim = spoil(players, code)
    contest = changed_rules(tmp_path, "nrl-2011", cross_check={"spare_partners": True})
    scores = {it.call: it.score for it in judged(contest, *texts(players, "nrl-2011")).stations}
    assert scores.pop(victim.call) < right.pop(victim.call) and scores == right


def test_a_call_that_is_quite_another_is_found():
    players = players_of("nrl-2011")
    texts_ = texts(players, "nrl-2011")
    texts_[0] = texts_[0].replace(players[0].call, "R100ZZ")
    assert systematic(judged("nrl-2011", *texts_)) == {"R100ZZ": ["own-call"]}


@pytest.mark.parametrize("name", FIVE)
def test_scattered_errors_give_no_finding_in_a_large_contest(name):
    players = players_of(name, logs=300, lines=4000, mistakes=0.1, absent=0.1, locals_=0.3)
    assert systematic(judged_by_station(players, name)) == {}


def test_scattered_errors_give_a_finding_to_at_most_one_station_in_300():
    """Small logs full of errors are where a few of them may look like a rule."""
    stations = blamed = 0
    for name, (logs, lines, seeds) in product(FIVE, [(6, 40, 25), (30, 900, 5), (300, 2000, 1)]):
        for seed in range(seeds):
            plan = {"mistakes": 0.25, "absent": 0.1, "locals_": 0.3, "seed": seed}
            results = judged_by_station(players_of(name, logs=logs, lines=lines, **plan), name)
            stations, blamed = stations + len(results.stations), blamed + len(systematic(results))
    print(f"{blamed} of {stations} stations")
    assert stations > 2900 and 300 * blamed <= stations


def test_a_partner_is_told_that_the_mistake_is_not_theirs_and_the_station_what_to_do():
    players, words = players_of("nrl-2011"), words_for("ru", None)
    victim = spoil(players, "own-exchange")
    results = judged_by_station(players, "nrl-2011")
    partners = {line.call for line in victim.lines}
    for station in results.stations:
        text = report_letter(station, results, words, "logs@example.org", [], None)[0].text
        assert (f"ошиблись не вы: отчёт {victim.call}" in text) == (station.call in partners)
        assert ("передавала район NN57" in text) == (station.call == victim.call)
        assert ("может только судья" in text) == (station.call == victim.call)


def test_a_line_that_a_correction_left_out_is_still_a_finding(club, tmp_path):
    players = players_of("nrl-2011")
    victim = spoil(players, "band")
    enter(club, players, tmp_path)

    def remedies():
        entries = club.json("judge", "nrl-2011")["entries"]
        return [found["remedy"] for it in entries for found in it["findings"]]

    ((*command, lines),) = remedies()
    first, *others = [it for span in lines.split(",") for it in numbers_in(span)]
    club.run(*command, ",".join(map(str, others)), *BY_JUDGE)
    assert remedies() == [[*command, str(first)]]
    club.decide("dismiss", "nrl-2011", victim.call, "band")
    shown = club.run("judge", "nrl-2011").stdout
    assert "leave it as it is" in shown and "decide correct" not in shown


def numbers_in(span):
    first, _, last = span.partition("-")
    return range(int(first), int(last or first) + 1)


def test_the_real_cases_of_napoca():
    logs, example = real("real/napoca-2016/logs"), EXAMPLES / "napoca-2016.toml"
    entries = run_json("score", "napoca-2016", logs, "--rules", example)["entries"]
    codes = {it["call"]: [found["code"] for found in it["findings"]] for it in entries}
    assert codes["YO5QCD"] == ["own-call"] and codes["LZ2JZG"] == codes["LZ2TZG"] == ["mode"]
    assert {call for call in codes if codes[call]} == {"YO5QCD", "LZ2JZG", "LZ2TZG", "YO5BQQ"}


TEAM = "Образцов Пётр Ильич, 1961\nПримеров Иван Ильич, 1995"
CHILD = "Примеров Иван Ильич, {}"


@pytest.mark.parametrize(
    ("contest", "log", "code", "group"),
    [
        ("nrl-2011", cabrillo(CATEGORY="MOSTU", OPERATORS=TEAM), "doubt-too-old", "MOST"),
        ("nrl-2011", cabrillo(OPERATORS=TEAM), "doubt-several-operators", "MOST"),
        (
            "nrl-2011",
            cabrillo(CATEGORY_OPERATOR="MULTI-OP", OPERATORS=CHILD.format(1961)),
            "doubt-team-of-one",
            "SOAB-MIX",
        ),
        (
            "druzhba-2009",
            cabrillo(contest="druzhba-2009", OPERATORS=CHILD.format(1991)),
            "doubt-age-sent",
            None,
        ),
        (
            "druzhba-2009",
            cabrillo(contest="druzhba-2009", OPERATORS=CHILD.format(1993)),
            None,
            None,
        ),
        ("ural-cup-2015", edi(PWWLo="KO85AA"), "doubt-locator", None),
        ("ural-cup-2015", edi("RA3AAA", PWWLo="KO85AA"), None, None),
        ("ural-cup-2015", edi(), None, None),
        ("nrl-2011", edi(), "other-format", None),
    ],
    ids=lambda it: str(it)[:24],
)
def test_doubtful_eligibility(contest, log, code, group):
    (station,) = judged(contest, log).stations
    found = [(it.problem.code, it.remedy and it.remedy.values["value"]) for it in station.findings]
    assert found == ([(code, group)] if code else [])


def test_a_doubt_is_in_the_receipt_and_in_the_digest_until_it_is_dismissed(club):
    club.take(log_letter(cabrillo(qsos=qso_lines("RA3AAA", 5), OPERATORS=TEAM)))
    assert "Заявлен один оператор, но в отчёте их 2" in club.reply.text
    assert "сомнение в допуске" in club.run("digest", lang="ru").stdout
    club.decide("dismiss", "nrl-2011", "RA3AAA", "eligibility")
    assert "decide dismiss" not in club.digest()
