"""Logs that came by another way, and paper logs."""

import pytest

from tests.support.club import BY_JUDGE, at
from tests.support.samples import NAME, cabrillo, log_letter

SHEET = "Дата;Время;Диапазон;Вид;Позывной;Передано;Принято\n"
SHEET += "21.07.2012;11:05;7;CW;DL1AAA;599 29;599 28\n"


@pytest.fixture
def enter(club, tmp_path):
    def run(text, received, *options, status=0):
        (tmp_path / "log.cbr").write_bytes(text.encode("cp1251"))
        command = ("enter", "nrl-2011", tmp_path / "log.cbr", "--received", received)
        return club.run(*command, *options, *BY_JUDGE, status=status)

    return run


@pytest.fixture
def paper(club, tmp_path):
    def run(postmark, zone="MSK", contest="voronezh-2012", status=0):
        (tmp_path / "sheet.csv").write_bytes(SHEET.encode("cp1251"))
        options = (
            "--call",
            "ua3qaa",
            "--postmark",
            postmark,
            "--zone",
            zone,
            "--set",
            f"name={NAME}",
        )
        return club.run(
            "paper", contest, tmp_path / "sheet.csv", *options, *BY_JUDGE, status=status
        )

    return run


def test_an_entered_log_is_an_entry_and_a_decision_that_can_be_undone(club, enter):
    assert (
        "RA3AAA: accepted, 10 QSOs" in enter(cabrillo(), "2011-12-05 13:00", "--zone", "msk").stdout
    )
    assert club.received("RA3AAA") == at("2011-12-05T09:00:00")
    assert "QSO: 3550" in club.run("show", 1).stdout
    club.decide("undo", 1)
    assert club.status()["entries"] == [] and club.sent() == []


def test_an_entered_log_replaces_a_mailed_one_unless_it_is_late(club, enter):
    club.take(log_letter())
    assert "late" in enter(cabrillo(qsos=4), "18.12.2011").stdout
    assert club.entry("RA3AAA")["qsos"] == 10
    enter(cabrillo(qsos=4), "10.12.2011")
    assert club.entry("RA3AAA")["qsos"] == 4


def test_an_entered_log_gets_its_report_at_the_address_that_the_judge_gave(club, enter):
    enter(cabrillo(), "2011-12-05", "--set", "email=RA3AAA@example.org")
    enter(cabrillo("RA3AAB"), "2011-12-05")
    club.run("judge", "nrl-2011", "--final")
    assert "No address, so no letter: RA3AAB" in club.run("publish", "nrl-2011").stdout
    club.run("poll")
    assert [sent.recipient for sent in club.sent()] == ["ra3aaa@example.org"]


@pytest.mark.parametrize(
    ("text", "received", "status", "message"),
    [
        ("Привет", "2011-12-05", 1, "holds no log"),
        (cabrillo(CALLSIGN=None), "2011-12-05", 1, "states no call"),
        (cabrillo(contest="voronezh-2012"), "2011-12-05", 1, "No QSO falls within"),
        (cabrillo(), "вчера", 2, "is not a date"),
    ],
    ids=["no log", "no call", "another contest", "no date"],
)
def test_what_cannot_be_entered_is_refused_with_its_cause(
    club, enter, text, received, status, message
):
    assert message in enter(text, received, status=status).stderr
    assert club.status()["submissions"] == []


@pytest.mark.parametrize(("postmark", "places"), [("24.07.2012", {"C": 1}), ("2012-07-25", {})])
def test_a_paper_logs_postmark_is_held_against_the_paper_deadline(club, paper, postmark, places):
    paper(postmark)
    entry = club.results("voronezh-2012")["UA3QAA"]
    assert (entry["score"], entry["places"]) == (3, places)
    assert club.entry("UA3QAA")["name"] == NAME


def test_a_paper_log_in_moscow_time_confirms_a_log_in_utc(club, paper):
    line = "QSO: 7020 CW 2012-07-21 0705 DL1AAA 599 28 UA3QAA 599 29"
    club.take(log_letter(cabrillo("DL1AAA", [line]), "DL1AAA"), "2012-07-21T16:00:00")
    for zone, expected in (("UTC", "time-mismatch"), ("MSK", "ok")):
        paper("21.07.2012", zone)
        assert club.results("voronezh-2012")["DL1AAA"]["lines"][0]["verdict"] == expected
    assert club.entry("UA3QAA")["before_cutoff"] is False


def test_a_contest_that_takes_no_paper_says_so(paper):
    assert "takes no paper" in paper("03.08.2015", contest="ural-cup-2015", status=1).stderr
