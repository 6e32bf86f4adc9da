"""Lines and headers that are not as the format has them, and what the entrant is told."""

import pytest

from robot.demo.letters import letter
from robot.logs.reader import read_qsos
from robot.text import decode
from tests.support.club import run, run_json
from tests.support.samples import cabrillo, log_letter, log_of, qso_lines, rules

LINES = qso_lines("RA3AAA", 6)
LOG = cabrillo(qsos=LINES)


def meaning(text):
    qsos = read_qsos(log_of(text), rules("nrl-2011").layout)
    return [(q.minute, q.band, q.mode, q.own, q.call, q.sent, q.received, q.verdict) for q in qsos]


def problems(tmp_path, text):
    (tmp_path / "log").write_text(text, encoding="utf-8")
    (log,) = run_json("check", tmp_path / "log", "--contest", "nrl-2011", status=None)["logs"]
    return [(it["line"], it["code"]) for it in log["problems"]]


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        *(("QSO: ", tag) for tag in ["", "QS0: ", "QOS: ", "QSO; ", "1. QSO: ", "12 ", "> QSO: "]),
        ("\nQSO:", " QSO:"),
        ("\n", " "),
        ("\n", "\u2028"),
        (" RA3AAA 599", " 599"),
        (" 599 007", "\n599 007"),
        (" 599 007", " 007 599"),
        (" 599 007", " 599 007 0"),
        ("3550 CW", "3550CW"),
        ("CALLSIGN:", "CALLSIGN"),
        ("CALLSIGN:", "CALSIGN:"),
        ("START-OF-LOG: 3.0\nCALLSIGN: RA3AAA", "CALLSIGN: RA3AAA\nSTART-OF-LOG: 3.0"),
    ],
)
def test_where_one_reading_fits_it_is_taken_without_a_word(clean, typed, tmp_path):
    text = decode(LOG.replace(clean, typed).encode())
    assert meaning(text) == meaning(LOG) and problems(tmp_path, text) == []


@pytest.mark.parametrize(
    ("clean", "typed", "code"),
    [
        ("QSO:", "#QSO:", "unreadable"),
        ("599 003", "599 003 004", "unreadable"),
        ("599 007", "599 007 008", "doubtful"),
        ("599 007", "599 00 7", "impossible-exchange"),
        ("599 007", "599 NN99", "impossible-exchange"),
        ("599 007", "599 N01", "doubtful"),
        ("599 007", "145 599", "odd-report"),
        (" CW ", " PH ", "report-of-other-mode"),
        ("RW0ZAC", "RWZAC", "odd-other-call"),
        ("RW0ZAC", "РА3ААВ", "doubtful"),
        ("RA3AAA", "RA3AAB", "other-own-call"),
        ("599 003", "599 030", "serial-break"),
        ("599 003", "599 NN01", "sent-differs"),
        ("1833", "1933", "time-out-of-order"),
        (LINES[2], "QTC: 3550 CW 2011-12-02 1833 RW0ZAC 1/10 RA3AAA 1801 DL1AA 001", "stray-line"),
        (LINES[2], "связь с RW0ZAC не записалась", "stray-line"),
    ],
)
def test_otherwise_the_line_is_named(clean, typed, code, tmp_path):
    found = problems(tmp_path, LOG.replace(LINES[2], LINES[2].replace(clean, typed)))
    assert [each for each in found if each != (9, "serial-break")] == [(8, code)]


@pytest.mark.parametrize(
    ("received", "code"),
    [("59 012", "odd-age"), ("1 2012", "odd-age"), ("120 12", "doubtful"), ("012 12", None)],
)
def test_an_age_that_may_be_something_else_is_named(received, code, tmp_path):
    line = f"QSO: 14150 PH 2009-11-07 0805 RA3AAA 15 001 UA3TAA {received}"
    (tmp_path / "log").write_text(cabrillo(qsos=[line]), encoding="utf-8")
    (log,) = run_json("check", tmp_path / "log", status=None)["logs"]
    assert [it["code"] for it in log["problems"] if it["line"]] == [code] * bool(code)


def test_a_miscopy_that_is_a_possible_value_is_not_mended():
    text = LOG.replace("RW0ZAC 599 007", "RW00AC 599 NN10")
    assert meaning(text)[2][4:7] == ("RW00AC", ("599", "3"), ("599", "NN10"))


def test_a_line_that_lacks_what_the_others_have_is_named(tmp_path):
    lines = [f"{line} 1" for line in LINES]
    lines[2] = lines[2].replace("007 ", "")
    assert problems(tmp_path, cabrillo(qsos=lines)) == [(8, "doubtful")]


def test_the_receipt_tells_a_cause_that_hits_many_lines_once_and_first(club):
    lines = qso_lines("RA3AAA", 30)
    lines = [lines[0].replace("1800", "18x0"), *(it.replace(" CW ", " PH ") for it in lines[1:])]
    club.take(log_letter(cabrillo(qsos=lines, ADDRESS=None)))
    text = club.reply.text
    assert text.count("не подходит к виду работы") == 1 and "ещё таких строк: 9" in text
    assert (
        text.index("не подходит")
        < text.index("не указано")
        < text.index("не удалось прочитать время")
    )
    assert "ничего делать не нужно" not in text


def test_mending_the_named_lines_keeps_the_receipt_time(club):
    club.take(log_letter(LOG.replace(" CW ", " PH ")), "2011-12-17T10:00:00")
    assert club.take(log_letter(LOG), "2011-12-19T10:00:00") == "accepted"


def test_a_file_for_each_band_is_one_entry_and_comes_again_as_a_duplicate(club):
    other = cabrillo(qsos=[it.replace("3550", "7010").replace("RW", "RV") for it in LINES[:3]])
    files = {"80.cbr": LOG.encode(), "40.cbr": other.encode()}
    assert club.take(letter("ra3aaa@example.org", "RA3AAA", "", files)) == "accepted"
    assert club.entry("RA3AAA")["qsos"] == 9
    assert club.take(letter("ra3aaa@example.org", "RA3AAA", "", files)) == "duplicate"


def test_bare_lines_beside_a_log_are_added_or_named(club):
    other = "\n".join(it.replace("3550", "7010").replace("RW", "RV") for it in LINES[:3])
    files = {"80.cbr": LOG.encode(), "40.txt": other.encode()}
    forgotten = "Забыл одну связь:\n" + LINES[0].replace("RW", "RU")
    assert club.take(letter("ra3aaa@example.org", "RA3AAA", forgotten, files)) == "accepted"
    assert club.entry("RA3AAA")["qsos"] == 9
    assert "«letter.txt» не учтён" in club.reply.text and "НЕ принят" not in club.reply.text


def test_a_table_or_a_document_beside_a_log_is_named(club):
    table = "Дата;Время;Позывной;Передано;Принято\n02.12.2011;19:05;UA3TAA;599 007;599 NN01\n"
    files = {"80.cbr": LOG.encode(), "40.csv": table.encode(), "20.pdf": b"%PDF-1.4"}
    assert club.take(letter("ra3aaa@example.org", "RA3AAA", "", files)) == "accepted"
    assert "«40.csv» похож на таблицу" in club.reply.text
    assert "Не учтено: «20.pdf»" in club.reply.text


def test_a_later_log_of_another_band_replaces_nothing_by_itself(club):
    club.take(log_letter(LOG))
    assert club.take(log_letter(LOG.replace("3550", "7010").replace("RW", "RV"))) == "held"
    assert club.take(log_letter(LOG.replace("3550", "7010"))) == "accepted"


@pytest.mark.parametrize("page", ["cp1251", "koi8-r", "cp866", "mac-cyrillic"])
@pytest.mark.parametrize(
    "words",
    ["Иванов", "ПЕТРОВ", "Юрий", "КМС", "Ян Ильич", "г. Тула", "Олег", "Цой Анна", "тренер"],
)
def test_a_log_with_few_letters_gets_its_code_page(page, words):
    assert decode(f"NAME: {words}\n".encode(page)) == f"NAME: {words}\n"


@pytest.mark.parametrize(
    ("page", "name"),
    [
        *(("cp1252", name) for name in ["Jürgen Müller", "Søren", "José Muñoz", "Björn Åström"]),
        *(("cp1250", name) for name in ["Łukasz Żółć", "Šimon Čech", "Jiří Dvořák", "Győző"]),
    ],
)
def test_a_european_name_gets_its_code_page(page, name):
    assert decode(f"NAME: {name}\n".encode(page)) == f"NAME: {name}\n"


def test_control_characters_reach_nothing_that_is_printed_or_mailed(club, tmp_path):
    evil = "\x1b[2J\x07\x9b\u202e"
    text = cabrillo(qsos=[*LINES, LINES[0].replace("RW0ZAA", f"RW{evil}"), evil + "x"], NAME=evil)
    club.take(letter("ra3aaa@example.org", "RA3AAA", "", {"log": text.encode()}))
    (tmp_path / f"a{evil}").write_text(text, encoding="utf-8")
    said = [club.reply.text, club.digest(), club.run("show", 1).stdout]
    said += [
        run("check", tmp_path / f"a{evil}", *it, status=None).stdout for it in ([], ["--json"])
    ]
    assert not set("\x1b\x07\x9b\u202e") & set("".join(said))
    club.run("export", 1, "--out", tmp_path / "out")
    assert (tmp_path / "out" / "1-1-log").read_bytes() == text.encode()
