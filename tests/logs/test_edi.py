import pytest

from robot.logs.people import Person
from robot.logs.reader import read_qsos
from tests.support.samples import edi, log_of, rules

RECORD = "150801;1505;RA9BBB;1;59;011;57;007;;MO06HU;1;;;;"
CLEAN = edi(qsos=[RECORD])


def read(text):
    return read_qsos(log_of(text), rules("ural-cup-2015").layout)


def meaning(text):
    return [(q.minute, q.band, q.own, q.call, q.sent, q.received, q.verdict) for q in read(text)]


def test_a_clean_record():
    (qso,) = read(CLEAN)
    assert (qso.band, qso.mode, qso.call) == ("144MHz", "PH", "RA9BBB")
    assert (qso.sent, qso.received) == (("59", "11", "MO05QD"), ("57", "7", "MO06HU"))


@pytest.mark.parametrize(
    ("clean", "quirk"),
    [
        ("[REG1TEST;1]", "[REGITEST;1]"),
        ("[REG1TEST;1]\n", ""),
        ("PCall=", "pcall = "),
        ("144 MHz", "145"),
        ("150801", "20150801"),
        ("1505", "15O5"),
        ("RA9BBB;1;", "RA9BBB;SSB;"),
        (";;MO06HU", ";MO06HU"),
        (";;MO06HU", ";;M006HU12"),
        (RECORD, RECORD.replace(";", ",")),
        ("PCall=", "PCall: "),
        (";011;", ";011/;"),
        (";59;011;", ";59011;;"),
        (";;MO06HU", ";;МО06нu"),
        (";1;;;;", ";1;;;"),
        (";1;;;;", ";1;;;;;"),
        (";RA9BBB;1;59;", "; ra9bbb ; 1; 59 ;"),
        ("[QSORecords;1]", "[QSORecords;40]"),
        ("[QSORecords;1]\n", ""),
        (RECORD, f"{RECORD}\n;;;;;;;;;;;;;;\n[END;]\nsent; from; my; old; phone"),
    ],
)
def test_a_quirk_reads_as_the_clean_file(clean, quirk):
    assert meaning(CLEAN.replace(clean, quirk)) == meaning(CLEAN)


@pytest.mark.parametrize(
    ("clean", "changed", "verdict", "cause"),
    [
        ("RA9BBB", "ERROR", "excluded", ""),
        ("MO06HU", "", "unreadable", "received"),
        (";011;", ";;", "unreadable", "sent"),
        ("1505", "15?5", "unreadable", "time"),
        ("RA9BBB;1;", "RA9BBB;X;", "unreadable", "mode"),
    ],
)
def test_a_record_that_does_not_count(clean, changed, verdict, cause):
    (qso,) = read(CLEAN.replace(clean, changed))
    assert (qso.verdict, qso.cause) == (verdict, cause)


def test_ua4nals_keys_name_the_operators():
    keys = {"nalOpName1": "Юнов;Ильич;Ян", "nalOpRazr1": "3", "nalOpName2": "!;;"}
    assert log_of(edi(**keys)).people == (Person("Юнов Ян Ильич", rank="1"),)
