"""One call in several groups, from the first letter to the diplomas."""

import pytest

from robot.demo.letters import letter
from tests.support.made_up import rules_in, working
from tests.support.samples import log_letter, pdf_text

RULES = """
several_groups = true
multipliers = [{ each = "call" }]
groups = [{ name = "SSB", modes = "PH" }, { name = "KEY", modes = "CW" }]
awards.diplomas = { title = "Диплом", places = 1, diploma = true }
"""
IN_TIME = "2025-03-02T10:00:00"
PHONE = working("RA3AAA", "0 3620 PH DL1AA", "1 3620 PH DL2AA", "2 3620 PH DL3AA")
TELEGRAPH = working("RA3AAA", "60 3520 CW DL1AA", "61 3520 CW DL2AA")


@pytest.fixture
def ours(club):
    club.configure(rules=rules_in(club.folder, RULES).name, contests=["ours"])
    return club


def scores(club):
    entry = club.results("ours")["RA3AAA"]
    return {
        table: entry.get("results", {table: entry})[table]["score"] for table in entry["places"]
    }


def test_a_log_for_another_group_is_added_and_one_for_the_same_replaces(ours):
    assert ours.take(log_letter(TELEGRAPH), IN_TIME) == "accepted"
    assert ours.entry("RA3AAA")["group"] == "KEY"
    assert ours.take(log_letter(PHONE)) == "accepted"
    assert "не заменяет их" in ours.reply.text and "SSB — 9; KEY — 4" in ours.reply.text
    assert scores(ours) == {"SSB": 9, "KEY": 4}
    assert ours.take(log_letter(PHONE)) == "duplicate"
    longer = working("RA3AAA", *(f"6{n} 3520 CW DL{n}AA" for n in range(1, 5)), "70 3620 PH G3AAA")
    assert ours.take(log_letter(longer)) == "accepted"
    assert scores(ours) == {"SSB": 9, "KEY": 16}


def test_the_logs_may_come_in_one_letter(ours):
    files = {"a.log": PHONE.encode(), "b.log": TELEGRAPH.encode()}
    assert ours.take(letter("ra3aaa@example.org", "RA3AAA", "", files), IN_TIME) == "accepted"
    assert scores(ours) == {"SSB": 9, "KEY": 4}


def test_a_judge_takes_out_a_log_that_was_sent_for_a_wrong_group(ours):
    ours.take(log_letter(TELEGRAPH.replace("NAME:", "CATEGORY: SSB\nNAME:")), IN_TIME)
    ours.take(log_letter(TELEGRAPH))
    assert scores(ours) == {"SSB": 0, "KEY": 4}
    ours.decide("refuse", 1)
    assert scores(ours) == {"KEY": 4}


def test_each_result_reaches_the_site_the_protocol_the_letter_and_a_diploma(ours, tmp_path):
    ours.take(log_letter(PHONE), IN_TIME)
    ours.take(log_letter(TELEGRAPH))
    ours.run("judge", "ours", "--final", "--anyway", "--out", tmp_path / "out")
    ours.run("publish", "ours")
    ours.run("poll")
    (table,) = (tmp_path / "out").rglob("site/results.csv")
    rows = [line.split(",") for line in table.read_text("utf-8-sig").splitlines()[1:]]
    assert [(row[0], row[-1]) for row in rows] == [("KEY", "4"), ("SSB", "9")]
    (diplomas,) = (tmp_path / "out").rglob("diplomas.pdf")
    assert "в группе KEY\n2 связи, 4 очка" in pdf_text(diplomas)
    assert "в группе SSB\n3 связи, 9 очков" in pdf_text(diplomas)
    assert "1 место из 1 в таблице KEY, результат в ней 4" in ours.reply.text
    assert "9 (SSB) + 4 (KEY) = 13" in ours.reply.text


def test_each_letter_may_name_the_group_of_its_log(club):
    groups = 'groups = [{ name = "HOME" }, { name = "FIELD", only_if_named = true }]'
    rules = rules_in(club.folder, f"several_groups = true\n{groups}")
    club.configure(rules=rules.name, contests=["ours"])
    club.take(log_letter(TELEGRAPH, text="Группа: FIELD"), IN_TIME)
    assert club.take(log_letter(PHONE, text="Группа: HOME")) == "accepted"
    assert scores(club) == {"FIELD": 2, "HOME": 3}
