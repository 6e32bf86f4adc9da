"""Letters without a log."""

import re

import pytest

from robot.demo.letters import letter
from robot.store import submissions
from tests.support.samples import DETAILS, NAME, cabrillo, edi, log_letter

COACH = "coach@example.org"
IN_TIME = "2012-07-21T15:30:00"


def voronezh(call, sender=None, text=""):
    return log_letter(cabrillo(call, contest="voronezh-2012"), call, sender, text=text)


def test_details_complete_the_only_incomplete_entry_which_keeps_its_receipt_time(club):
    assert club.take(voronezh("UA3QAA"), IN_TIME) == "incomplete"
    late = "2012-08-05T10:00:00"
    assert club.take(letter("ua3qaa@example.org", "мои данные", DETAILS), late) == "accepted"
    assert (club.entry("UA3QAA")["status"], club.entry("UA3QAA")["before_cutoff"]) == (
        "accepted",
        True,
    )


def test_details_may_come_in_parts_and_the_notice_lists_what_is_still_missing(club):
    club.take(voronezh("UA3QAA"), IN_TIME)
    *first, phone = DETAILS.splitlines()
    assert club.take(letter("ua3qaa@example.org", "Re: UA3QAA", "\n".join(first))) == "incomplete"
    assert "положение: Телефон\n" in club.reply.text
    assert club.take(letter("ua3qaa@example.org", "Re: UA3QAA", phone)) == "accepted"


def test_another_address_cannot_complete_an_entry(club):
    club.take(voronezh("UA3QAA"), IN_TIME)
    club.take(letter("stranger@example.org", "Re: UA3QAA", DETAILS, In_Reply_To=club.reply.id))
    assert club.entry("UA3QAA")["status"] == "incomplete"


@pytest.mark.parametrize("by", ["reply", "subject", "text"])
def test_of_two_incomplete_entries_the_one_that_is_named_is_completed(club, by):
    club.take(voronezh("UA3QAB", COACH), IN_TIME)
    club.take(voronezh("UA3QAC", COACH))
    headers = {"In_Reply_To": club.sent()[0].id} if by == "reply" else {}
    subject, text = "UA3QAB" if by == "subject" else "данные", "Для UA3QAB\n" * (by == "text")
    assert club.take(letter(COACH, subject, text + DETAILS, **headers)) == "accepted"
    assert [entry["status"] for entry in club.status()["entries"]] == ["accepted", "incomplete"]


def test_if_it_is_unclear_which_entry_is_meant_the_reply_asks(club):
    club.take(voronezh("UA3QAB", COACH), IN_TIME)
    club.take(voronezh("UA3QAC", COACH))
    assert club.take(letter(COACH, "данные", DETAILS)) == "rejected"
    assert "UA3QAB, UA3QAC" in club.reply.text and "НЕ принят" not in club.reply.text
    assert {entry["status"] for entry in club.status()["entries"]} == {"incomplete"}


_ANSWERS = (
    ("Оператор 1|Operator 1", f"{NAME}, 1995"),
    ("Оператор|Operator", ""),
    ("Ф.И.О.|Full name|Получатель|Addressee", NAME),
    ("Адрес|Address", "394000, Воронеж, а/я 1"),
    ("Личный|Personal", "UA3QAA"),
    ("Категория|Licence", "2"),
    ("Мощность|Power", "100"),
    ("Год|Year", "1995"),
    ("Разряд|Sport", "3"),
    ("Телефон|Phone", "+7 000 000-00-01"),
)


@pytest.mark.parametrize("call", ["UA9AAA", "DL1AAA"])
@pytest.mark.parametrize("contest", ["voronezh-2012", "druzhba-2009", "ural-cup-2015"])
def test_filling_in_the_form_from_the_notice_completes_the_entry(club, contest, call):
    bare = {"NAME": None, "ADDRESS": None}
    is_vhf = contest == "ural-cup-2015"
    log = (
        edi(call, RName=None, RAdr1=None, nalOpRazr1=None)
        if is_vhf
        else cabrillo(call, 5, contest, **bare)
    )
    assert club.take(log_letter(log, call), "2009-11-08T10:00:00") == "incomplete"
    form = club.reply.text.split("\n\n")[3].splitlines()
    filled = [
        f"{line} {next(v for label, v in _ANSWERS if re.match(label, line))}" for line in form
    ]
    quoted = "\n> ".join(["", *club.reply.text.splitlines()])
    reply = letter(
        f"{call.lower()}@example.org", f"Re: {club.reply.subject}", "\n".join(filled) + quoted
    )
    assert club.take(reply) == "accepted"
    assert club.entry(call)["name"] == NAME


@pytest.mark.parametrize("subject", ["RA3AAA", "Re: Отчёт принят: RA3AAA"])
def test_thanks_from_an_entrant_whose_entry_is_complete_is_ignored_but_listed(club, subject):
    club.take(log_letter())
    assert club.take(letter("ra3aaa@example.org", subject, "Спасибо!")) == "ignored"
    assert len(club.sent()) == 1
    assert "a letter from an entrant" in club.digest()


PHOTO = {"scan.jpg": b"\xff\xd8\xff\xe0"}


@pytest.mark.parametrize(
    ("subject", "text", "files", "outcome"),
    [
        ("RA3AAA", "", {}, "rejected"),
        ("re: ra3aaa/p", "", {}, "rejected"),
        ("журнал", "", {"a.adi": b"<EOH><CALL:5>RA3AB<EOR>"}, "rejected"),
        ("Отчёт RA3AAA", "", PHOTO, "rejected"),
        ("Отчёт за Дружбу", "", PHOTO, "rejected"),
        ("Отчёт RA3AAA", "https://disk.example.org/d/12345", {}, "rejected"),
        ("Вопрос от RA3AAA", "Когда итоги?", {}, "ignored"),
        ("Фото с рыбалки", "", PHOTO, "ignored"),
        ("Скидки", "https://shop.example.org/sale", {}, "ignored"),
    ],
)
def test_only_an_attempt_to_send_a_log_is_answered(club, subject, text, files, outcome):
    assert club.take(letter("someone@example.org", subject, text, files)) == outcome
    assert len(club.sent()) == (outcome == "rejected")


def test_an_attempt_more_than_30_days_after_the_last_deadline_is_ignored(club):
    club.configure(contests=["voronezh-2012"])
    assert club.take(letter("a@example.org", "UA3QAA"), "2012-08-29T12:00:00") == "rejected"
    assert club.take(letter("a@example.org", "UA3QAA"), "2012-08-29T12:00:01") == "ignored"


@pytest.mark.parametrize(
    ("raw", "outcome"),
    [
        (log_letter(cabrillo("UA3QZZ", 10, "voronezh-2012"), "UA3QZZ", COACH), "incomplete"),
        (letter(COACH, "UA3QAC", DETAILS), "accepted"),
        (log_letter(cabrillo("UA3QZZ", 0, "voronezh-2012"), "UA3QZZ", COACH), "rejected"),
    ],
    ids=["a log", "details", "an empty log"],
)
def test_a_letter_does_not_make_us_read_all_that_its_sender_sent(club, monkeypatch, raw, outcome):
    for last, qsos in zip("XYABCD", (0, 0, 10, 10, 10, 10), strict=True):
        log = cabrillo(f"UA3QA{last}", qsos, "voronezh-2012", CONTEST="VORONEZH")
        club.deliver(log_letter(log, f"UA3QA{last}", COACH), IN_TIME)
    club.run("poll")
    read, read_log = set(), submissions.read_log
    monkeypatch.setattr(submissions, "read_log", lambda *it: read.add(it[0]) or read_log(*it))
    club.deliver(raw)
    club.run("poll")
    assert len(read) <= 1
    assert club.status()["submissions"][-1]["outcome"] == outcome


def test_details_complete_a_rejected_log_that_a_judge_has_accepted(club):
    log = cabrillo("UA3QAA", 10, "voronezh-2012")
    assert club.take(log_letter(log, "UA3QAA", COACH, subject="Привет"), IN_TIME) == "rejected"
    club.decide("accept", 1)
    assert club.take(letter(COACH, "UA3QAA", DETAILS)) == "accepted"
