"""The organizers' digest, and forwarding."""

import html
import re
import shlex
from urllib.parse import parse_qs

import pytest

from robot.demo.letters import letter
from robot.queries.digest import gather_digest
from robot.service.digest import queue_digest
from tests.support.club import BY_JUDGE, JUDGE, ORGANIZER
from tests.support.samples import DETAILS, cabrillo, log_letter, qso_lines, voronezh_letter

PANEL = "panel@example.org"


@pytest.fixture
def busy(club):
    """One letter of each kind that needs a person, after a good one."""
    club.postbox.refusals["ua3qae@example.org"] = "550 No such user"
    club.deliver(voronezh_letter("UA3QAA"), "2012-07-21T16:00:00")
    club.deliver(voronezh_letter("UA3QAA", 12))
    club.deliver(voronezh_letter("UA3QAB", text="Телефон: +7 000 000-00-02"))
    log = cabrillo("UA3QAC", 10, "voronezh-2012")
    club.deliver(log_letter(log, "UA3QAC", subject="Отчёт", text="тел. +7 000 000-00-03"))
    club.deliver(voronezh_letter("UA3QAD", qso_lines("UA3QAD", 10, "voronezh-2012", -4)))
    club.deliver(voronezh_letter("UA3QAE", CATEGORY_MODE="CW"))
    club.run("poll")
    return club


def test_it_starts_with_what_needs_a_person_with_the_command_and_the_phone(busy):
    tasks, news = busy.run("digest").stdout.split("\nNEW\n")
    held, incomplete, rejected, failed, clock = tasks.split("\n\n")[2:]
    assert "UA3QAA: a second log is held" in held and "logrobot decide accept 2" in held
    assert "+7 000 000-00-02" in incomplete and "Year of birth" in incomplete
    assert "+7 000 000-00-03" in rejected and "The subject lacks" in rejected
    assert "550 No such user" in failed and "logrobot resend" in failed
    assert "4 hours slow" in clock and "--hours=4" in clock
    assert "UA3QAA — accepted, 10 QSOs" in news and "Entries: 4 (A — 1, C — 3)" in news
    assert "4 came by the cutoff" in news and "RW0ZAA" not in news  # it is not of the oblast
    assert "QSOs on file: 10, in the new log: 12." in held
    assert tasks.startswith(
        "Logs accepted: 4, rejected: 1, waiting for a person: 5. Entries in all: 4.\nThe deadline"
    )


def test_the_commands_that_it_gives_settle_everything(busy):
    with busy.robot() as robot:
        tasks = gather_digest(robot).tasks
    for task in tasks:
        _, *command = shlex.split(task.commands[-1])
        busy.run(*command, *(BY_JUDGE if command[0] == "decide" else ()))
    assert "Nothing needs a person" in busy.digest()


def test_a_rejected_log_leaves_the_digest_once_it_is_corrected(busy):
    assert "not yet corrected" in busy.digest()
    busy.take(voronezh_letter("UA3QAC"))
    assert "not yet corrected" not in busy.digest()


def test_only_a_digest_that_is_sent_uses_up_the_news(busy):
    assert "NEW" in busy.digest() and "NEW" in busy.digest() and not busy.sent(ORGANIZER)
    busy.run("digest", "--send")
    (sent,) = busy.sent(ORGANIZER)
    assert "ждут решения — 5, новых писем — 6" in sent.subject
    assert "ПРИНЯТЬ 2 UA3QAA" in sent.text and "logrobot" not in sent.text + sent.body("html")
    assert "No new logs" in busy.digest() and "a second log is held" in busy.digest()


def test_a_failure_that_was_mended_reads_as_an_accepted_log(busy):
    busy.take(voronezh_letter("UA3QAC"))
    (row,) = re.findall(r"(?m)^.*UA3QAC — .*", busy.digest())
    assert not row.startswith("!")
    assert "accepted" in row and "rejected: 0" in busy.digest()


def test_new_tasks_come_first_and_old_ones_in_brief(busy):
    busy.run("digest", "--send")
    busy.take(voronezh_letter("UA3QAE", 11))
    busy.run("digest", "--send")
    first, *old = re.findall(r"(?m)^\d\. .*", text := busy.sent(ORGANIZER)[-1].text)
    assert "UA3QAE" in first and "новое, ждёт" in first
    assert "UA3QAD" in old[-1] and "новое" not in old[-1] and "+7 000 000-00-02" not in text


def test_every_decision_can_be_made_by_the_letters_that_it_prepares(busy):
    busy.run("digest", "--send")
    links = re.findall(r'href="mailto:[^?]+\?([^"]+)"', busy.sent(ORGANIZER)[0].body("html"))
    letters = {
        each["subject"][0]: each["body"][0] for each in map(parse_qs, map(html.unescape, links))
    }
    shift = "РЕШИТЬ shift voronezh-2012 UA3QAD --hours=4"
    assert {shift, "ПРИНЯТЬ 2 UA3QAA"} <= letters.keys()
    blank = next(subject for subject in letters if subject.endswith("…"))
    busy.take(letter(JUDGE, blank, letters[blank]))
    assert "многоточие" in busy.reply.text
    for subject in (
        shift,
        "ПРИНЯТЬ 2 UA3QAA",
        "РЕШИТЬ set voronezh-2012 UA3QAB name Yunov Yan",
    ):
        assert busy.take(letter(JUDGE, subject, letters[shift])) == "command"
        busy.take(letter(JUDGE, f"Re: {busy.reply.subject}", "Да"))
    assert "hours slow" not in busy.digest() and "second log is held" not in busy.digest()
    assert busy.entry("UA3QAA")["qsos"] == 12 and busy.entry("UA3QAB")["name"] == "Yunov Yan"


def test_it_goes_on_while_a_contest_is_open_and_stops_when_nothing_happens(club):
    def is_sent(now):
        with club.robot(now) as robot:
            return queue_digest(robot)

    assert is_sent("2011-12-10T06:00:00") and is_sent("2011-12-11T06:00:00")
    assert not is_sent("2011-12-18T06:00:00")
    club.take(log_letter(), "2011-12-18T10:00:00")
    assert is_sent("2011-12-19T06:00:00") and not is_sent("2011-12-20T06:00:00")
    club.run("poll", "--flush")
    assert "До конца приёма: 7 дн. 13 ч" in club.sent(ORGANIZER)[0].text


def test_a_log_is_forwarded_once_and_unchanged_when_it_is_accepted(club):
    club.configure(forward={"voronezh-2012": PANEL})
    log = cabrillo("UA3QAA", 10, "voronezh-2012").replace("\n", "\r").encode("koi8-r")
    club.take(
        letter("ua3qaa@example.org", "UA3QAA", "", {"UA3QAA.log": log}), "2012-07-22T10:00:00"
    )
    assert not club.sent(PANEL)
    assert club.take(letter("ua3qaa@example.org", "UA3QAA", DETAILS)) == "accepted"
    assert club.take(letter("ua3qaa@example.org", "UA3QAA", DETAILS, {"a.log": log})) == "duplicate"
    club.decide("set", "voronezh-2012", "UA3QAA", "rank", "МС")
    assert club.take(voronezh_letter("UA3QAB"), "2012-08-01T10:00:00") == "late"
    assert club.take(log_letter()) == "late"
    assert [sent.files for sent in club.sent(PANEL)] == [{"UA3QAA.log": log}]


def test_a_log_that_a_judge_puts_in_the_place_of_the_first_is_forwarded_too(club):
    club.configure(forward={"voronezh-2012": PANEL})
    club.take(voronezh_letter(), "2012-07-22T10:00:00")
    assert club.take(voronezh_letter(qsos=12)) == "held"
    club.decide("accept", 2)
    club.run("poll")
    assert [sent.files["UA3QAA.log"].count(b"QSO:") for sent in club.sent(PANEL)] == [10, 12]
