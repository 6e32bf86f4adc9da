"""A first log: its contest, its subject, its details, its bad lines, and the receipt."""

import pytest

from robot.demo.letters import letter
from tests.support.samples import DETAILS, EXAMPLES, NAME, cabrillo, edi, log_letter, qso_lines

IN_TIME = "2012-07-21T15:30:00"
TEAM = f"{NAME[:8]}, Пётр, Ильич, 1995, 2, UA9CAA, КМС"


def voronezh(subject="UA3QAA", text=DETAILS, qsos=10, **header):
    log = cabrillo("UA3QAA", qsos, "voronezh-2012", **header)
    return log_letter(log, "UA3QAA", subject=subject, text=text)


def contest_of(club, log):
    club.take(log_letter(log))
    return club.status()["submissions"][-1]["contest"]


def test_a_log_goes_to_the_contest_on_whose_dates_most_of_its_qsos_fall(club):
    lines = qso_lines("RA3AAA", 2) + qso_lines("RA3AAA", 3, "smolensk-2010")
    assert contest_of(club, cabrillo(qsos=lines, CONTEST="NRL")) == "smolensk-2010"


def test_the_contest_header_breaks_a_tie(club):
    lines = qso_lines("RA3AAA", 3) + qso_lines("RA3AAA", 3, "smolensk-2010")
    assert contest_of(club, cabrillo(qsos=lines, CONTEST="SMOLENSK")) == "smolensk-2010"
    assert contest_of(club, cabrillo(qsos=lines, CONTEST="Кубок НРЛ")) == "nrl-2011"


def test_a_log_with_no_qso_in_the_period_is_rejected_with_its_dates(club):
    log = cabrillo(CONTEST="NRL").replace("2011-12-02", "2010-12-03")
    assert contest_of(club, log) == "nrl-2011"
    assert "НЕ принят" in club.reply.subject and "03.12.2010" in club.reply.text


def test_a_log_of_a_contest_that_is_not_served_is_rejected(club):
    club.configure(contests=["druzhba-2009", "smolensk-2010"])
    assert club.take(log_letter()) == "rejected"
    assert "druzhba-2009, smolensk-2010" in club.reply.text


@pytest.mark.parametrize(
    ("hours", "outcome"), [(4, "accepted"), (-12, "accepted"), (14, "rejected")]
)
def test_a_clock_that_is_off_by_up_to_12_hours_is_named_but_never_shifted(club, hours, outcome):
    log = cabrillo(qsos=qso_lines("RA3AAA", 10, hours_fast=hours), CONTEST="NRL")
    assert club.take(log_letter(log)) == outcome
    if outcome == "accepted":
        assert f"на {abs(hours)} час" in club.reply.text
        assert f"decide shift nrl-2011 RA3AAA --hours={-hours}" in club.digest()
        (entry,) = club.json("judge", "nrl-2011")["entries"]
        assert {line["verdict"] for line in entry["lines"]} == {"out-of-period"}


def test_of_shifts_that_fit_equally_moscows_is_preferred(club):
    lines = qso_lines("UA3QAA", 1, "voronezh-2012", hours_fast=9)
    club.take(voronezh(qsos=lines), IN_TIME)
    assert "спешат на 4 часа" in club.reply.text


def test_one_qso_after_the_end_is_no_wrong_clock(club):
    lines = qso_lines("RA3AAA", 10) + qso_lines("RA3AAA", 1, hours_fast=2)
    club.take(log_letter(cabrillo(qsos=lines)))
    assert "часы" not in club.reply.text and "вне времени" in club.reply.text


@pytest.mark.parametrize(
    "subject", ["UA3QAA", "ua3qaa", "Re: RE: UA3QAA", "UА3QАА", " Fwd: UA3QAA "]
)
def test_case_re_and_look_alike_letters_in_the_subject_do_not_matter(club, subject):
    assert club.take(voronezh(subject), IN_TIME) == "accepted"
    assert "Больше ничего делать не нужно" in club.reply.text


@pytest.mark.parametrize("subject", ["Отчёт", "UA3QAAB", "RUA3QAA"])
def test_where_the_rules_demand_the_call_as_subject_a_letter_without_it_is_rejected(club, subject):
    assert club.take(voronezh(subject), IN_TIME) == "rejected"


def test_other_words_beside_the_call_or_elsewhere_no_call_earn_a_warning(club):
    assert club.take(voronezh("Отчёт UA3QAA"), IN_TIME) == "accepted"
    assert "лишние слова" in club.reply.text
    assert club.take(log_letter(subject="Отчёт"), "2011-12-03T10:00:00") == "accepted"
    assert "В теме письма нет позывного" in club.reply.text


def test_one_notice_names_all_of_a_letters_problems(club):
    lines = [
        *qso_lines("UA3QAA", 3, "voronezh-2012"),
        "QSO: 14025 CW 2012-07-21 07x0 UA3QAA 599 29 K1AA 599 8",
    ]
    assert club.take(voronezh("Отчёт", "", lines), IN_TIME) == "rejected"
    (reply,) = club.sent()
    assert all(words in reply.text for words in ("В теме письма", "Телефон", "строка 9"))


def test_labelled_lines_beat_the_header_which_beats_prose(club):
    prose = "С уважением, Прозаиков Иван Иванович"
    club.take(log_letter(call="RA3AAA", text=f"ФИО: Меткин Олег Олегович\n{prose}"))
    club.take(log_letter(call="RA3AAB", text=prose))
    club.take(log_letter(cabrillo("RA3AAC", NAME=None), "RA3AAC", text=prose))
    names = [entry["name"] for entry in club.status()["entries"]]
    assert names == ["Меткин Олег Олегович", NAME, "Прозаиков Иван Иванович"]


def test_quoted_text_gives_no_details(club):
    assert club.take(voronezh(text="> " + DETAILS.replace("\n", "\n> ")), IN_TIME) == "incomplete"


def test_a_letter_with_several_stations_logs_gives_details_to_none(club):
    logs = {call: cabrillo(call, 5, "voronezh-2012").encode() for call in ("UA3QAA", "UA3QAB")}
    assert club.take(letter("a@example.org", "UA3QAA UA3QAB", DETAILS, logs), IN_TIME) == (
        "incomplete incomplete"
    )


@pytest.mark.parametrize("left_out", range(8))
def test_each_of_voronezhs_details_is_required(club, left_out):
    lines = DETAILS.splitlines()
    label = lines.pop(left_out).partition(":")[0]
    assert (
        club.take(voronezh(text="\n".join(lines), NAME=None, ADDRESS=None), IN_TIME) == "incomplete"
    )
    assert f"положение: {label}\n" in club.reply.text


@pytest.mark.parametrize(
    ("call", "header", "outcome"),
    [
        ("RA9AAA", {}, "accepted"),
        ("RA9AAA", {"RName": "Образцов Пётр"}, "incomplete"),
        ("RA9AAA", {"RName": "Obraztsov Petr Ilyich"}, "incomplete"),
        ("UN7AAA", {"RName": "Obraztsov Petr Ilyich", "RAdr1": "Kostanay, Box 1"}, "accepted"),
        ("RA9AAA", {"nalOpRazr1": None}, "incomplete"),
        ("RA9AAA", {"RAdr1": None}, "incomplete"),
        ("RA9AAA", {"PWWLo": None}, "incomplete"),
        ("RA9AAA", {"PBand": None}, "incomplete"),
    ],
)
def test_the_ural_cups_details(club, call, header, outcome):
    assert club.take(log_letter(edi(call, **header), call), "2015-08-03T10:00:00") == outcome


@pytest.mark.parametrize(
    ("header", "outcome"),
    [
        ({"OPERATORS": TEAM}, "accepted"),
        ({"OPERATORS": f"{TEAM}\nПримеров, Иван, Ильич"}, "incomplete"),
        ({"OPERATORS": "UA9CAA"}, "incomplete"),
        ({"OPERATORS": TEAM, "NAME": None}, "incomplete"),
        ({"OPERATORS": TEAM, "ADDRESS": None}, "incomplete"),
    ],
)
def test_druzhbas_details(club, header, outcome):
    log = cabrillo("UA9CAA", 5, "druzhba-2009", **header)
    assert club.take(log_letter(log, "UA9CAA"), "2009-11-08T10:00:00") == outcome


def test_where_nothing_is_required_a_missing_name_address_or_group_earns_a_warning(club):
    assert (
        club.take(log_letter(cabrillo(NAME=None, ADDRESS=None, CATEGORY_OPERATOR=None)))
        == "accepted"
    )
    assert "не указано: Ф.И.О.; Адрес; Группа" in club.reply.text


def test_bad_lines_never_reject_a_log_and_the_first_20_are_quoted(club):
    bad = [f"QSO: 3550 CW 2011-12-02 18{n:02} RA3AAA 599 001" for n in range(23)]
    assert club.take(log_letter(cabrillo(qsos=bad + qso_lines("RA3AAA", 1)))) == "accepted"
    assert f"нет позывного корреспондента.\n   строка 6: {bad[0]}" in club.reply.text
    assert club.reply.text.count("QSO: ") == 20 and "таких строк: 3." in club.reply.text


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("3550 CW 2011-12-02 1800", "14025 CW 2011-12-02 1800", "на диапазоне, которого"),
        ("CW 2011-12-02 1800", "RY 2011-12-02 1800", "видом работы, которого"),
        ("SINGLE-OP", "SINGLE-OP\nCATEGORY-MODE: SSB", "Заявлена группа SOAB-SSB"),
        ("1800 RA3AAA", "1800 RA3AAB", "на месте вашего позывного стоит другой"),
    ],
)
def test_the_receipt_warns_of(club, old, new, words):
    assert club.take(log_letter(cabrillo().replace(old, new))) == "accepted"
    assert words in club.reply.text


def test_a_log_that_asks_to_be_a_check_log_is_accepted_as_one_and_told_why(club):
    assert club.take(log_letter(cabrillo(CATEGORY_OPERATOR="CHECKLOG"))) == "accepted"
    assert club.entry("RA3AAA")["status"] == "checklog" and "CHECKLOG" in club.reply.text


@pytest.mark.parametrize(
    ("call", "text", "subject"),
    [
        ("DL1AAA", "My log", "Log accepted: DL1AAA"),
        ("DL1AAA", "Мой отчёт", "Отчёт принят: DL1AAA"),
        *(
            (call, "My log", f"Отчёт принят: {call}")
            for call in ("RA3AAA", "EW1AA", "UR5AA", "UN7AA")
        ),
    ],
)
def test_the_reply_is_in_english_only_for_a_call_abroad_whose_letter_has_no_cyrillic(
    club, call, text, subject
):
    club.take(log_letter(cabrillo(call, NAME="Max Muster", ADDRESS="Box 1"), call, text=text))
    assert club.reply.subject == subject
    assert ("Your log" in club.reply.text) == subject.startswith("Log")


def test_a_receipt_gives_all_that_an_entrant_needs(club):
    club.take(voronezh(), IN_TIME)
    for words in (
        "КВИТАНЦИЯ № 1",
        "voronezh-2012",
        "группе: C",
        "Связей: 10 (20 м — 10)",
        "до проверки: 10 × 1 = 10",
        "21.07.2012 15:30 UTC (19:30 МСК)",
        "30.07.2012 12:00 UTC (16:00 МСК)",
        "связей всего: 10, нужно не меньше 251",
        "Телефон: +7 000 000-00-01",
    ):
        assert words in club.reply.text


def test_a_contest_from_a_rule_file_alone_takes_logs(club):
    club.configure(contests=["lz-field-2017"], rules=str(EXAMPLES / "lz-field-2017.toml"))
    log = cabrillo("LZ1AA", ["QSO: 3520 CW 2017-08-19 0700 LZ1AA 001 000 LZ2BB 001 000"])
    assert club.take(log_letter(log, "LZ1AA"), "2017-08-20T10:00:00") == "accepted"
