"""Nobody acts for another."""

import pytest

from robot.demo.letters import letter
from robot.home.robot import utc_now
from tests.support.club import JUDGE, ORGANIZER
from tests.support.samples import DETAILS, cabrillo, log_letter, voronezh_letter

OWNER, OWN = "ra3aaa@example.org", "logs@example.org"
FORGED = b"Authentication-Results: mx.example.org; dmarc=fail header.from=example.org\r\n"
PROVEN = b"Authentication-Results: mx.example.org; dmarc=pass header.from=example.org\r\n"
DOUBTS = {"forged": (FORGED, "INBOX"), "spam folder": (b"", "Spam")}


def written_by(sender, raw):
    """The library would tidy the header, so it is put in by hand."""
    return raw.replace(b"From: x@y", b"From: " + sender.encode())


def second_log(sender=OWNER, qsos=12, **headers):
    return written_by(sender, log_letter(cabrillo(qsos=qsos), sender="x@y", **headers))


def command(sender=JUDGE, subject="STATUS nrl-2011"):
    return written_by(sender, letter("x@y", subject))


def forward_of(raw):
    head = f"From: {ORGANIZER}\r\nSubject: Fwd: RA3AAA\r\nContent-Type: message/rfc822\r\n\r\n"
    return head.encode() + raw


def take_doubted(club, doubt, raw):
    mark, folder = DOUBTS[doubt]
    club.deliver(mark + raw, folder=folder)
    club.run("poll")
    return club.status()["submissions"][-1]["outcome"]


@pytest.mark.parametrize("form", ["rival@example.org (<{}>)", "rival@example.org, {}"])
def test_an_address_in_a_comment_or_beside_another_is_not_the_sender(club, form):
    club.take(log_letter())
    assert club.take(second_log(form.format(OWNER))) == "held"
    assert club.take(command(form.format(JUDGE))) == "ignored"
    assert (club.entry("RA3AAA")["qsos"], club.sent(JUDGE)) == (10, [])


@pytest.mark.parametrize("doubt", DOUBTS)
def test_a_doubted_letter_replaces_no_log_until_a_judge_accepts_it(club, doubt):
    club.take(log_letter())
    assert take_doubted(club, doubt, second_log()) == "held"
    assert club.entry("RA3AAA")["qsos"] == 10 and doubt in club.digest()
    _, told = club.sent(OWNER)
    assert "робот ничего не изменил" in told.text
    club.decide("accept", 2)
    assert club.entry("RA3AAA")["qsos"] == 12


@pytest.mark.parametrize("doubt", DOUBTS)
@pytest.mark.parametrize("sender", [ORGANIZER, OWN])
def test_a_doubted_letter_gains_nothing_by_an_organizers_address_or_our_own(club, doubt, sender):
    club.take(log_letter())
    raw = forward_of(second_log()).replace(ORGANIZER.encode(), sender.encode())
    assert take_doubted(club, doubt, raw) == "held"
    assert club.entry("RA3AAA")["qsos"] == 10
    assert "от неподтверждённого отправителя" in club.sent(OWNER)[-1].text


@pytest.mark.parametrize("doubt", DOUBTS)
def test_a_doubted_letter_changes_no_details(club, doubt):
    club.take(voronezh_letter(text=""), "2012-07-21T15:30:00")
    assert take_doubted(club, doubt, letter("ua3qaa@example.org", "UA3QAA", DETAILS)) == "held"
    assert take_doubted(club, doubt, voronezh_letter()) == "duplicate"
    assert club.entry("UA3QAA")["status"] == "incomplete"


@pytest.mark.parametrize("doubt", DOUBTS)
@pytest.mark.parametrize("judge", [JUDGE, OWN])
def test_a_doubted_letter_gives_no_command_and_the_digest_says_so(club, doubt, judge):
    club.configure(judges=[judge])
    assert take_doubted(club, doubt, command(judge)) == "ignored"
    assert club.sent() == [] and "not carried out" in club.digest()


@pytest.mark.parametrize("doubt", DOUBTS)
def test_a_doubted_first_log_is_taken_and_the_judge_sees_the_mark(club, doubt):
    assert take_doubted(club, doubt, log_letter()) == "accepted"
    assert all(doubt in club.run(*it).stdout for it in (["digest"], ["status"], ["show", 1]))


def test_unrelated_spam_stays_out_of_the_digest(club):
    take_doubted(club, "spam folder", FORGED + letter("seller@example.org", "Скидки"))
    assert "seller" not in club.digest()


def test_a_letter_in_the_spam_folder_with_a_pass_is_believed(club):
    club.take(log_letter())
    assert take_doubted(club, "spam folder", PROVEN + second_log()) == "accepted"
    assert take_doubted(club, "spam folder", PROVEN + command()) == "command"


@pytest.mark.parametrize(
    "raw",
    [second_log(), second_log(Auto_Submitted="auto-generated"), forward_of(second_log())],
    ids=["plain", "automatic", "passed on"],
)
def test_the_owner_is_told_once_of_a_replacement_and_the_digest_says_replaced(club, raw):
    club.take(log_letter())
    assert club.take(raw) == "accepted"
    _, told = club.sent(OWNER)
    assert "замен" in told.text and "12 QSOs; replaced" in club.digest()


def test_the_owner_is_told_when_a_judge_puts_another_log_in_place(club):
    club.take(log_letter())
    club.take(second_log("coach@example.org"))
    club.decide("accept", 2)
    club.run("poll")
    assert "было 10, стало 12" in club.sent(OWNER)[-1].text


def test_strangers_do_not_use_up_an_entrants_replies(club):
    club.configure(limits={"replies_per_address": 2})
    club.take(log_letter())
    for number in range(3):
        club.deliver(second_log(f"rival{number}@example.org", 13 + number))
        club.deliver(FORGED + second_log(qsos=20 + number))
    club.run("poll")
    club.take(second_log())
    assert (club.reply.recipient, club.reply.subject) == (OWNER, "Отчёт принят: RA3AAA")


def test_strangers_do_not_use_up_the_days_letters(club):
    club.configure_smtp(max_per_day=4)
    for number in range(6):
        club.deliver(letter(f"stranger{number}@example.org", f"RA{number}ZZ"))
    club.run("poll")
    club.take(log_letter())
    club.take(command())
    assert [sent.recipient for sent in club.sent()] == ["stranger0@example.org", OWNER, JUDGE]


@pytest.mark.parametrize("listed", ["пример.рф", "xn--e1afmkfd.xn--p1ai"])
def test_a_cyrillic_domain_is_the_same_in_either_spelling(club, listed):
    club.configure(address=f"logs@{listed}", judges=[f"judge@{listed}"])
    for qsos, domain in enumerate(("Пример.рф", "xn--e1afmkfd.xn--p1ai"), 10):
        assert club.take(second_log(f"ra3aaa@{domain}", qsos)) == "accepted"
        assert club.take(command(f"judge@{domain}")) == "command"
    assert club.outbox() == (0, 4, 0)


def test_a_judge_who_owns_the_mailbox_gives_commands_and_the_answers_start_no_loop(played):
    played.configure(judges=[OWN])
    assert played.take(command(OWN, "FINAL nrl-2011"), utc_now()) == "command"
    asked = played.reply
    assert played.take(asked.raw) == "ignored"
    assert played.take(letter(OWN, f"Re: {asked.subject}")) == "command"
    assert "protocol.pdf" in played.reply.files
    assert (played.take(played.reply.raw), len(played.sent())) == ("ignored", 2)


def test_a_rejection_goes_out_before_the_receipt_that_followed_it(club):
    club.deliver(letter(OWNER, "RA3AAA"))
    club.deliver(log_letter())
    club.run("poll")
    assert [sent.subject for sent in club.sent()] == [
        "Отчёт НЕ принят: RA3AAA",
        "Отчёт принят: RA3AAA",
    ]
