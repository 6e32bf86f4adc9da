"""Bounces, automatic replies and list mail: the robot never starts or feeds a loop."""

import pytest

from robot.demo.letters import letter
from tests.support.club import ORGANIZER
from tests.support.samples import cabrillo, log_letter


def bounce(returned, action="failed"):
    return (
        b"From: MAILER-DAEMON@example.org\r\nSubject: Mail delivery\r\n"
        b'Content-Type: multipart/report; report-type=delivery-status; boundary="B"\r\n\r\n'
        b"--B\r\nContent-Type: message/delivery-status\r\n\r\n"
        b"Reporting-MTA: dns; example.org\r\n\r\n"
        b"Action: %b\r\nDiagnostic-Code: smtp; 550 no such user\r\n\r\n"
        b"--B\r\nContent-Type: message/rfc822\r\n\r\n%b\r\n--B--\r\n"
    ) % (action.encode(), returned)


def test_a_bounce_never_yields_a_log_but_the_digest_lists_it(club):
    assert club.take(bounce(log_letter())) == "ignored"
    assert (club.status()["entries"], club.sent()) == ([], [])
    assert "возврат, внутри есть отчёт" in club.run("digest", lang="ru").stdout


def test_a_bounce_of_our_reply_marks_that_reply_alone_as_failed(club):
    club.take(log_letter(call="RA3AAA"))
    club.take(log_letter(call="RA3AAB"))
    club.take(bounce(club.sent()[0].raw))
    assert club.status()["outbox"] == {"waiting": 0, "sent": 1, "failed": 1}
    assert "ra3aaa@example.org: our letter was not delivered" in club.digest()
    assert "550 no such user" in club.digest()


def test_a_report_of_delay_fails_nothing(club):
    club.take(log_letter())
    club.take(bounce(club.reply.raw, "delayed"))
    assert club.status()["outbox"]["failed"] == 0


@pytest.mark.parametrize(
    "mark",
    [
        {"List_Id": "<club.example.org>"},
        {"List_Unsubscribe": "<mailto:a@example.org>"},
        {"Precedence": "bulk"},
    ],
)
def test_a_log_in_list_mail_is_held_for_a_judge_and_not_answered(club, mark):
    assert club.take(log_letter(subject="[club] Отчёт", **mark)) == "held"
    assert club.take(letter("ra3aab@example.org", "RA3AAB", **mark)) == "ignored"
    assert (club.status()["entries"], club.sent()) == ([], [])
    assert "RA3AAA: a log in list mail is held" in club.digest()
    club.decide("accept", 1)
    assert club.entry("RA3AAA")["status"] == "accepted"


@pytest.mark.parametrize(
    "mark",
    [
        {"Auto_Submitted": "auto-generated"},
        {"Auto_Submitted": "auto-replied"},
        {"X_Autoreply": "yes"},
    ],
)
def test_automatic_mail_is_never_answered_but_its_log_is_taken(club, mark):
    assert club.take(log_letter(**mark)) == "accepted"
    assert club.take(letter("ra3aab@example.org", "RA3AAB", **mark)) == "ignored"
    assert club.sent() == []


def test_auto_submitted_no_is_a_person(club):
    club.take(log_letter(Auto_Submitted="no"))
    assert len(club.sent()) == 1


def test_the_robot_never_answers_its_own_address(club):
    assert club.take(log_letter(sender="Robot <LOGS@example.org>")) == "accepted"
    assert club.sent() == []


def test_our_own_letters_that_come_back_are_ignored(club):
    club.configure(forward={"nrl-2011": "logs@example.org"})
    club.take(log_letter())
    (forwarded,) = club.sent("logs@example.org")
    assert club.take(forwarded.raw) == "ignored"
    assert len(club.sent()) == 2


def test_an_auto_responder_that_marks_nothing_stops_at_the_daily_cap(club):
    for _ in range(13):
        club.deliver(letter("ra3aaa@example.org", "RA3AAA", "Я в отпуске"))
    club.deliver(log_letter(call="RA3AAB"))
    club.run("poll", "--flush")
    club.run("poll", "--flush")
    assert len(club.sent("ra3aaa@example.org")) == 10
    assert len(club.sent("ra3aab@example.org")) == 1
    assert club.status()["outbox"]["waiting"] == 3


def test_replies_carry_the_headers_that_thread_them_and_stop_loops(club):
    log = cabrillo(EMAIL="other@example.org")
    club.take(
        log_letter(
            log, Message_ID="<1@example.org>", References="<0@example.org>", Reply_To=ORGANIZER
        )
    )
    (reply,) = club.sent()
    assert reply.recipient == "ra3aaa@example.org"
    assert reply.message["In-Reply-To"] == "<1@example.org>"
    assert reply.message["References"].split() == ["<0@example.org>", "<1@example.org>"]
    assert reply.message["Auto-Submitted"] == "auto-replied"
    assert reply.message["Date"].datetime and reply.id.endswith("@example.org>")


def test_of_unrelated_mail_only_the_sender_subject_and_time_are_kept(club):
    club.take(letter("friend@example.org", "Dacha", "The key is under the mat"))
    stored = b"".join(file.read_bytes() for file in club.folder.glob("robot.db*"))
    assert b"Dacha" in stored and b"under the mat" not in stored
    assert "friend@example.org" not in club.digest()
