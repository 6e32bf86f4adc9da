"""The judges' decisions, and seeing what is stored."""

import pytest

from robot.demo.letters import letter
from robot.entries.details import Stated, make_entry
from robot.radio.atlas import load_atlas
from tests.support.club import run_json
from tests.support.samples import (
    NRL_WORKED,
    by_call,
    cabrillo,
    edi,
    log_letter,
    log_of,
    qso_lines,
    rules,
    voronezh_letter,
)


def verdict(results, call, line):
    return next(it["verdict"] for it in results[call]["lines"] if it["line"] == line)


@pytest.mark.parametrize(
    ("decision", "holds"),
    [
        (("set", "RA3AAA", "group", "soab-cw"), lambda r: r["RA3AAA"]["places"] == {"SOAB-CW": 1}),
        (("set", "RA3AAA", "region", "NN"), lambda r: r["RA3AAA"]["places"] == {"NN-SOAB-MIX": 1}),
        (
            ("check-log", "ra3aaa"),
            lambda r: (r["RA3AAA"]["places"], r["UA3TAA"]["score"]) == ({}, 5),
        ),
        (
            ("disqualify", "RA3AAA"),
            lambda r: (r["RA3AAA"]["places"], r["UA3TAA"]["score"]) == ({}, 5),
        ),
        (
            ("count", "RA3AAA", 20),
            lambda r: (verdict(r, "RA3AAA", 20), r["RA3AAA"]["score"]) == ("ok", 49),
        ),
        (
            ("strike", "RA3AAA", 21),
            lambda r: (r["RA3AAA"]["score"], verdict(r, "UA3TAA", 21)) == (25, "ok"),
        ),
        (("shift", "UA3TAA", "--minutes", 1), lambda r: verdict(r, "UA3TAA", 20) == "ok"),
        (("count", "UA3-122-1", 18), lambda r: r["UA3-122-1"]["score"] == 3),
    ],
    ids=lambda value: value[0] if isinstance(value, tuple) else "",
)
def test_a_decision_holds_at_every_run_until_undone_and_alters_no_log(played, decision, holds):
    before, stored = played.results(), played.run("show", 1).stdout
    played.decide(decision[0], "nrl-2011", *decision[1:])
    assert holds(played.results()) and played.results() != before
    assert played.run("show", 1).stdout == stored
    played.decide("undo", 1)
    assert played.results() == before


def test_each_decision_is_listed_with_its_reason_judge_and_time_even_when_undone(played):
    assert "no decisions" in played.run("decide", "list").stdout
    played.run("decide", "check-log", "nrl-2011", "RA3AAA", typed="Просьба участника\nОбразцов\n")
    played.decide("undo", 1)
    (line,) = played.run("decide", "list").stdout.splitlines()
    assert " UTC, Образцов: nrl-2011 RA3AAA — check log. Reason: Просьба участника. UNDONE" in line
    assert "No decision 1 is in force" in played.decide("undo", 1, status=2).stderr


def test_without_a_reason_nothing_is_decided(played):
    refusal = played.run("decide", "disqualify", "nrl-2011", "RA3AAA", "--judge", "Судья", status=2)
    assert "--reason is required" in refusal.stderr
    assert played.results()["RA3AAA"]["places"]


@pytest.mark.parametrize(
    ("decision", "message"),
    [
        (("accept", 99), "There is no letter 99"),
        (("disqualify", "nrl-2011", "RA3ZZZ"), "has no entry of RA3ZZZ"),
        (("disqualify", "nrl", "RA3AAA"), "There is no contest “nrl”"),
        (("set", "nrl-2011", "RA3AAA", "group", "X"), "“X” is not one of: MOST, MOSTU"),
        (("set", "nrl-2011", "RA3AAA", "born", "давно"), "born: “давно” does not fit"),
        (("set", "nrl-2011", "RA3AAA", "height", "2"), "“height” is not one of: group, region"),
        (("strike", "nrl-2011", "RA3AAA", 3), "no readable QSO in line 3"),
        (("shift", "nrl-2011", "RA3AAA"), "--hours / --minutes is required"),
    ],
)
def test_a_decision_that_cannot_hold_is_refused_with_its_cause(played, decision, message):
    assert message in played.decide(*decision, status=2).stderr
    assert "no decisions" in played.run("decide", "list").stdout


def test_a_held_log_is_accepted_or_refused(club):
    club.take(log_letter())
    assert club.take(log_letter(cabrillo(qsos=3))) == "held"
    club.decide("accept", 2)
    assert club.entry("RA3AAA")["qsos"] == 3
    club.decide("undo", 1)
    assert club.entry("RA3AAA")["qsos"] == 10
    club.run("judge", "nrl-2011", "--final", status=1)
    club.decide("refuse", 2)
    assert club.entry("RA3AAA")["qsos"] == 10
    club.run("judge", "nrl-2011", "--final")


def test_a_late_log_is_ranked_once_accepted_and_gone_once_refused(club):
    assert club.take(log_letter(), "2011-12-18T10:00:00") == "late"
    assert club.results()["RA3AAA"]["places"] == {}
    club.decide("accept", 1)
    assert club.results()["RA3AAA"]["places"] == {"SOAB-MIX": 1}
    club.decide("refuse", 1)
    assert club.results() == {}


def test_setting_the_missing_details_completes_an_entry(club):
    details = "Категория: 1\nМощность: 100\nГод рождения: 1961\nЛичный позывной: UA3QAA"
    assert club.take(voronezh_letter(text=details), "2012-07-22T10:00:00") == "incomplete"
    club.decide("set", "voronezh-2012", "UA3QAA", "rank", "кмс")
    assert club.entry("UA3QAA")["status"] == "incomplete"
    club.decide("set", "voronezh-2012", "UA3QAA", "phone", "+7 000 000-00-01")
    assert club.entry("UA3QAA")["status"] == "accepted"


def test_a_judge_corrects_the_sex_that_a_patronymic_suggests(played):
    played.decide("set", "nrl-2011", "RA3AAA", "sex", "женский")
    with played.robot() as robot:
        entries = robot.store.entries(robot.resources.contest("nrl-2011"))
    assert [entry.call for entry in entries if entry.sex == "female"] == ["RA3AAA"]


def test_a_strike_follows_its_qso_into_a_log_that_is_sent_again(club):
    lines = qso_lines("RA3AAA", 10)
    club.take(log_letter(cabrillo(qsos=lines[2:])))
    club.decide("strike", "nrl-2011", "RA3AAA", 6)
    assert club.take(log_letter(cabrillo(qsos=lines))) == "accepted"
    found = [it["verdict"] for it in club.results()["RA3AAA"]["lines"]]
    assert found == ["no-log"] * 2 + ["excluded"] + ["no-log"] * 7


def test_a_clock_that_the_entrant_has_since_corrected_is_not_shifted_twice(club):
    club.take(log_letter(cabrillo(qsos=qso_lines("RA3AAA", 10, hours_fast=4))))
    club.decide("shift", "nrl-2011", "RA3AAA", "--hours", -4)
    assert verdict(club.results(), "RA3AAA", 6) == "no-log"
    club.take(log_letter())
    assert verdict(club.results(), "RA3AAA", 6) == "no-log"
    assert "decision No. 1 is not applied" in club.run("judge", "nrl-2011").stdout


def test_a_line_of_an_entry_with_several_files_needs_its_band(club):
    files = {"2m.edi": edi().encode(), "70cm.edi": edi(band="432 MHz").encode()}
    club.take(letter("ra9aaa@example.org", "RA9AAA", "", files), "2015-08-03T10:00:00")
    assert "give --band" in club.decide("count", "ural-cup-2015", "RA9AAA", 10, status=2).stderr
    club.decide("count", "ural-cup-2015", "RA9AAA", 10, "--band", 432)
    lines = club.results("ural-cup-2015")["RA9AAA"]["lines"]
    assert [(it["file"], it["line"]) for it in lines if it["verdict"] == "ok"] == [("70cm.edi", 10)]


def test_a_replaced_log_can_still_be_seen_and_exported_as_it_came(club, tmp_path):
    log = cabrillo().encode("koi8-r")
    raw = letter("ra3aaa@example.org", "RA3AAA", "Привет \x1b[2J", {"../../a.log": log})
    club.take(raw)
    club.take(log_letter(cabrillo(qsos=12)))
    shown = club.run("show", 1).stdout
    assert "Привет" in shown and "\x1b" not in shown and "    6  QSO: 3550 CW" in shown
    club.run("export", 1, "--out", tmp_path / "out")
    saved = {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    assert saved == {"1.eml": raw, "1-1-a.log": log}


def test_a_contests_exported_logs_give_the_same_results(played, tmp_path):
    played.run("export", "nrl-2011", "--out", tmp_path / "out")
    assert len(list((tmp_path / "out").iterdir())) == len(list((NRL_WORKED / "logs").iterdir()))
    assert by_call(run_json("score", "nrl-2011", tmp_path / "out")["entries"]) == played.results()


@pytest.mark.parametrize(
    ("args", "said"),
    [
        (("correct", "band", "20m"), "has no “20m”"),
        (("correct", "mode", "RY"), "has no “RY”"),
        (("correct", "district", "NN99"), "has no “NN99”"),
        (("dismiss", "clock"), "no finding clock"),
    ],
)
def test_a_decision_that_could_only_do_harm_is_refused(played, args, said):
    kind, *rest = args
    assert said in played.decide(kind, "nrl-2011", "RK3TWW", *rest, status=2).stderr


def test_dots_are_no_reason(played):
    command = ("decide", "disqualify", "nrl-2011", "RK3TWW", "--judge", "Судья", "--reason", "…")
    assert "in place of the dots" in played.run(*command, status=2).stderr


def test_a_field_may_be_named_in_russian(played):
    played.decide("set", "nrl-2011", "RK3TWW", "Ф.И.О.", "Образцова Анна Ильинична")
    assert played.entry("RK3TWW")["name"] == "Образцова Анна Ильинична"
    assert "to NN05" in played.decide("correct", "nrl-2011", "RK3TWW", "район", "NN05").stdout


def test_accepting_a_log_that_a_later_one_has_overtaken_says_so_and_tells_nobody(club):
    outcomes = [club.take(log_letter(cabrillo(qsos=qsos))) for qsos in (14, 5, 13)]
    assert outcomes == ["accepted", "held", "accepted"]
    said = club.run("decide", "accept", 2, "--reason", "звонил", "--judge", "Судья").stdout
    assert "refuse letter 3" in said and club.entry("RA3AAA")["qsos"] == 13
    assert club.outbox()[0] == 0
    club.decide("refuse", 3)
    assert club.entry("RA3AAA")["qsos"] == 5


@pytest.mark.parametrize("log", [cabrillo(qsos=12), cabrillo(ADDRESS="Энск, а/я 5")])
def test_both_addresses_hear_when_an_entry_passes_to_another(club, log):
    club.take(log_letter())
    assert club.take(log_letter(log, sender="new@example.org")) == "held"
    club.decide("accept", 2)
    club.run("poll")
    assert "с другого адреса" in club.sent("ra3aaa@example.org")[-1].text
    assert "принять отчёт" in club.sent("new@example.org")[-1].text


@pytest.mark.parametrize("mended_by", ["a judge", "its owner"])
def test_a_late_log_that_meets_an_extended_deadline_stops_the_final_run(club, mended_by):
    assert club.take(log_letter(), "2011-12-19T10:00:00") == "late"
    assert "extended" not in club.digest() and "продлён" not in club.digest()
    rules = '[nrl-2011]\nextends = "nrl-2011"\ndeadline = 2011-12-25T00:00:00Z\n'
    (club.folder / "ours.toml").write_text(rules + "paper_deadline = 2011-12-25T00:00:00Z\n")
    club.configure(rules="ours.toml", language="en")
    assert "has been extended" in club.digest()
    assert "has been extended" in club.run("judge", "nrl-2011", "--final", status=1).stderr
    if mended_by == "a judge":
        club.decide("accept", 1)
    else:
        assert club.take(log_letter(text="Ещё раз"), "2011-12-20T10:00:00") == "accepted"
    assert club.entry("RA3AAA")["status"] == "accepted" and "extended" not in club.digest()
    club.run("judge", "nrl-2011", "--final")


@pytest.mark.parametrize(
    ("name", "addressee"),
    [("Образцов Пётр Иванович", "Образцов Пётр Иванович"), ("Образцов Олег Петрович", None)],
)
def test_a_corrected_name_corrects_the_addressee_only_if_that_is_the_same_person(
    club, name, addressee
):
    club.take(log_letter(cabrillo(NAME="Образцов Пётр Ильич"), text=f"Ф.И.О.: {name}"))
    with club.robot() as robot:
        (entry,) = robot.store.entries(robot.resources.contest("nrl-2011"))
    assert entry.details["addressee"] == (addressee or "Образцов Пётр Ильич")


def test_a_name_given_in_part_does_not_shorten_the_addressee():
    stated = Stated({"name": "Образцов Пётр"})
    entry = make_entry([log_of(edi())], rules("ural-cup-2015"), load_atlas(), stated)
    assert entry.details["addressee"] == entry.details["name"] == "Образцов Пётр Ильич"


def test_another_log_within_an_extended_deadline_is_told_as_a_replacement(club):
    assert club.take(log_letter(), "2011-12-19T10:00:00") == "late"
    dates = "deadline = 2011-12-25\npaper_deadline = 2011-12-25\n"
    (club.folder / "ours.toml").write_text(f'[nrl-2011]\nextends = "nrl-2011"\n{dates}')
    club.configure(rules="ours.toml")
    assert club.take(log_letter(cabrillo(qsos=14)), "2011-12-20T10:00:00") == "accepted"
    assert "Он заменил отчёт" in club.reply.text and "replaced" in club.digest()
