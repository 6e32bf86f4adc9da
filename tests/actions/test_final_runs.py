"""`judge --final`, `publish` and `lottery`."""

import hashlib
import json
import re

import pytest

from robot.errors import RobotError
from robot.runs.runs import final_run
from tests.support.samples import (
    CASES,
    by_call,
    cabrillo,
    expected_of,
    log_letter,
    qso_lines,
    rule_file,
    voronezh_letter,
)

FINAL = ("judge", "nrl-2011", "--final")


def reports(club):
    return [it for it in club.sent("ra3aaa@example.org") if "Итоги" in it.subject]


def hashes(said):
    return dict(re.findall(r"(\w+), SHA-256: (\w{64})", said))


@pytest.mark.parametrize(
    "case", [case for case in CASES if case.name == "simulated"], ids=lambda case: case.parent.name
)
def test_a_contest_mailed_in_letter_by_letter_gives_the_expected_results(club, case, tmp_path):
    club.mail_in(case)
    for call in re.findall(r"decide dismiss \S+ (\S+) eligibility", club.digest()):
        club.decide("dismiss", case.parent.name, call, "eligibility")
    found = club.json("judge", case.parent.name, "--final", "--out", tmp_path / "out")
    assert by_call(found["entries"]) == by_call(expected_of(case))
    assert (tmp_path / "out" / "judges" / "diplomas.pdf").is_file()
    club.run("publish", case.parent.name)
    club.run("poll")
    assert len({sent.recipient for sent in club.sent()}) == len(found["entries"])


def test_a_preliminary_run_works_at_any_time_and_records_nothing(club):
    assert club.results() == {}
    club.take(log_letter())
    assert "preliminary" in club.run("judge", "nrl-2011").stdout
    assert "no final run" in club.run("publish", "nrl-2011", status=1).stderr
    assert club.status()["outbox"]["waiting"] == 0


@pytest.mark.parametrize(
    ("now", "refused"), [("2011-12-17T19:59:59", True), ("2011-12-17T20:00:00", False)]
)
def test_a_final_run_waits_for_the_deadline(played, now, refused):
    with played.robot(now) as robot:
        contest = robot.resources.contest("nrl-2011")
        if refused:
            with pytest.raises(RobotError, match="open-deadline"):
                final_run(robot, contest, "Судья")
        assert robot.store.is_final(contest) is False
        assert final_run(robot, contest, "Судья", anyway=refused).final.version == 1


def test_a_final_run_names_all_that_is_open_and_anyway_leaves_it_so(club):
    club.take(voronezh_letter("UA3QAA"), "2012-07-22T10:00:00")
    club.take(voronezh_letter("UA3QAA", 12))
    club.take(voronezh_letter("UA3QAB", text=""))
    before = club.status()
    refusal = club.run("judge", "voronezh-2012", "--final", "--json", status=1)
    assert "UA3QAA is held (letter 2)" in refusal.stderr and refusal.stdout == ""
    assert "UA3QAB is incomplete (letter 3)" in refusal.stderr

    entries = by_call(club.json("judge", "voronezh-2012", "--final", "--anyway")["entries"])
    assert entries["UA3QAA"]["counted"] == 10 and entries["UA3QAB"]["places"] == {"C": 1}
    assert club.status() == before


def test_the_same_inputs_give_the_same_result_and_a_later_version_shows_what_changed(played):
    first, second = (played.run(*FINAL).stdout for _ in range(2))
    assert hashes(first) == hashes(second) and len(hashes(first)) == 4
    assert "version 2" in second and "No score or place changed" in second

    played.decide("strike", "nrl-2011", "RA3AAA", 21)
    assert "have changed since version 2" in played.run("judge", "nrl-2011").stdout
    third = played.run(*FINAL).stdout
    changed = {of for of, value in hashes(third).items() if value != hashes(first)[of]}
    assert changed == {"decisions", "result"}
    assert "RA3AAA: 36, SOAB-MIX #1 → 25, SOAB-MIX #1" in third

    stored = played.run("finals", "nrl-2011", "--results", 1).stdout
    assert by_call(json.loads(stored)["entries"])["RA3AAA"]["score"] == 36
    assert hashlib.sha256(stored.encode()).hexdigest() == hashes(first)["result"]
    assert played.run("finals", "nrl-2011").stdout.count("Final results of") == 3


def test_a_change_of_rules_or_logs_changes_their_hash(club, tmp_path):
    club.configure(contests=["ours"], rules=str(rule_file(tmp_path, "nrl-2011")))
    club.take(log_letter())
    club.run("judge", "ours", "--final")
    rule_file(tmp_path, "nrl-2011", cross_check={"no_log": "credited"})
    assert "these changed: rules." in club.run("judge", "ours", "--final").stdout
    club.take(log_letter(call="RA3AAB"))
    assert "these changed: logs." in club.run("judge", "ours", "--final").stdout


def test_publish_mails_each_entrant_the_check_report_once(played):
    played.run(*FINAL)
    assert "4 letters queued" in played.run("publish", "nrl-2011").stdout
    assert "0 letters queued" in played.run("publish", "nrl-2011").stdout
    played.run("poll")
    assert len(played.sent()) == 4
    (report,) = played.sent("rk3tww@example.org")
    for said in (
        "1 место из 1 в таблице NN-MOSTU",
        "(до проверки): 6 × ",
        "Окончательный результат: 3 × 1 = 3",
        "Строка 18. Станция ",
        "Строка 20. Время в двух отчётах расходится на 3 мин., а допускается 2.",
        "у UA3TAA: QSO: 7020 CW 2011-12-02 1900 UA3TAA 599 NN01 RK3TWW 599 NN05",
        "передано 59 007",
    ):
        assert said in report.text
    assert report.files.keys() == {"results.csv", "RK3TWW.txt", "RK3TWW-diploma.pdf"}


def test_publish_refuses_a_stale_final_run_and_a_correction_says_what_changed(played):
    played.run(*FINAL)
    played.decide("disqualify", "nrl-2011", "RA3AAA")
    assert "other results than version 1" in played.run("publish", "nrl-2011", status=1).stderr
    assert played.outbox()[0] == 1  # the notice of the decision
    assert "changed since version 1" in played.run("publish", "nrl-2011", "--anyway").stdout
    for command in (FINAL, ("publish", "nrl-2011"), ("publish", "nrl-2011"), ("poll",)):
        played.run(*command)
    first, second = reports(played)
    assert "1 место" in first.text and "ИСПРАВЛЕН" not in first.text
    assert second.subject.startswith("Исправление") and "было 1, стало без места" in second.text
    assert "дисквалифицирована: по протесту" in second.text


def test_a_correction_that_is_undone_is_corrected_again(played):
    for decision in (("list",), ("strike", "nrl-2011", "RA3AAA", 21), ("undo", 1)):
        played.run("decide", *decision) if len(decision) == 1 else played.decide(*decision)
        for command in (FINAL, ("publish", "nrl-2011"), ("poll",)):
            played.run(*command)
    _, second, third = reports(played)
    assert "было 36, стало 25" in second.text and "было 25, стало 36" in third.text


def test_a_decision_that_changes_no_result_does_not_stop_publish(played):
    played.run(*FINAL)
    played.decide("set", "nrl-2011", "RA3AAA", "phone", "+7 000 000-00-02")
    assert "4 letters queued" in played.run("publish", "nrl-2011").stdout


@pytest.mark.parametrize("decision", [("shift", "--hours=-3"), ("dismiss", "clock")])
def test_a_final_run_waits_for_a_log_that_is_hours_off(club, decision):
    club.take(log_letter(cabrillo(qsos=qso_lines("RA3AAA", 10, hours_fast=3))))
    assert "RA3AAA seems 3 hours fast" in club.run(*FINAL, status=1).stderr
    club.decide(decision[0], "nrl-2011", "RA3AAA", decision[1])
    assert "decide shift" not in club.digest()
    club.run(*FINAL)


@pytest.mark.parametrize("field", ["name", "address", "operators", "club"])
def test_the_digests_placeholder_is_no_value(played, field):
    assert "dots" in played.decide("set", "nrl-2011", "RA3AAA", field, "…", status=2).stderr


def test_a_score_of_0_wins_nothing(club, tmp_path):
    club.take(log_letter())
    (entry,) = club.json(*FINAL, "--out", tmp_path)["entries"]
    assert entry["score"] == 0 and not (tmp_path / "judges" / "diplomas.pdf").exists()


def test_an_entrant_abroad_gets_the_report_in_english(club):
    club.take(log_letter(cabrillo("DL1AAA", NAME="Max Muster", ADDRESS="Berlin"), "DL1AAA"))
    club.run(*FINAL)
    club.run("publish", "nrl-2011")
    club.run("poll")
    assert "sent no log" in club.reply.text and not re.search("[а-я]", club.reply.text)


def test_the_lottery_draws_among_the_eligible_of_the_last_final_run(club):
    def letter(call, qsos):
        lines = qso_lines(call, qsos, "voronezh-2012")
        return voronezh_letter(call, [line[:-2] + "ABC" for line in lines[:25]] + lines[25:])

    club.take(letter("UA3QAA", 251), "2012-07-21T17:00:00")
    club.take(letter("UA3QAC", 250))
    club.take(letter("UA3QAB", 300), "2012-07-21T18:00:00")
    club.take(letter("UA3QAD", 300), "2012-07-21T18:00:01")
    assert "no final run" in club.run("lottery", "voronezh-2012", "--seed", 417, status=1).stderr
    club.run("judge", "voronezh-2012", "--final")
    assert club.json("lottery", "voronezh-2012", "--seed", 417) == {
        "eligible": ["UA3QAA", "UA3QAB"],
        "seed": "417",
        "winner": "UA3QAB",
    }
    shown = club.run("lottery", "voronezh-2012", "--seed", "Воронеж").stdout
    assert f"{hashlib.sha256('Воронеж UA3QAA'.encode()).hexdigest()}  UA3QAA" in shown
    assert "has no lottery" in club.run("lottery", "nrl-2011", "--seed", 1, status=2).stderr

    club.run("lottery", "voronezh-2012", "--seed", "…", status=2)
    club.decide("disqualify", "voronezh-2012", "UA3QAB")
    draw = ("lottery", "voronezh-2012", "--seed", 417)
    assert "since version 1 (UA3QAB)" in club.run(*draw, status=1).stderr
    assert club.json(*draw, "--anyway")["winner"] == "UA3QAB"
    club.run("judge", "voronezh-2012", "--final")
    assert club.json(*draw)["winner"] == "UA3QAA"
    club.run("judge", "voronezh-2012", "--out", club.folder / "out")
    assert "UA3QAA, UA3QAB" in (club.folder / "out/site/index.html").read_text(encoding="utf-8")


def test_diplomas_with_a_name_since_corrected_are_not_published(played):
    played.run("judge", "nrl-2011", "--final")
    played.decide("set", "nrl-2011", "RA3AAA", "name", "Примеров Иван Петрович")
    assert "Nothing" in played.run("publish", "nrl-2011", status=1).stderr


def test_names_that_are_switched_off_after_the_final_run_are_not_mailed(played):
    played.run("judge", "nrl-2011", "--final")
    played.configure(public_names=False)
    played.run("publish", "nrl-2011")
    played.run("poll")
    table = played.reply.files["results.csv"].decode("utf-8-sig")
    assert "RA3AAA,,Москва" in table and "Образцов" not in table
