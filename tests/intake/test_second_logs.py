"""A second log for a call, and mending."""

import pytest

from robot.demo.letters import letter
from tests.support.club import BY_JUDGE, ORGANIZER, at
from tests.support.samples import DETAILS, NAME, cabrillo, edi, log_letter, qso_lines

OWNER, STRANGER = "ra3aaa@example.org", "stranger@example.org"
FIRST, AFTER_DEADLINE = "2011-12-03T10:00:00", "2011-12-20T10:00:00"
BEFORE_CUTOFF, TOO_LATE = "2012-07-21T15:30:00", "2012-08-02T10:00:00"
LINES = qso_lines("UA3QAA", 10, "voronezh-2012")
BROKEN = [LINES[0].replace("0700", "07?0"), *LINES[1:]]


def voronezh(lines=LINES, subject="UA3QAA", text=DETAILS, sender=None, **header):
    return log_letter(cabrillo("UA3QAA", lines, **header), "UA3QAA", sender, subject, text)


def vhf(band="144 MHz", sender=None, **options):
    return log_letter(edi(band=band, **options), "RA9AAA", sender)


@pytest.mark.parametrize(
    ("qsos", "outcome", "stands"), [(12, "accepted", 12), (8, "accepted", 8), (7, "held", 10)]
)
def test_the_same_address_replaces_a_log_unless_it_is_over_20_percent_shorter(
    club, qsos, outcome, stands
):
    club.take(log_letter())
    assert club.take(log_letter(cabrillo(qsos=qsos), sender="Пётр <RA3AAA@example.org>")) == outcome
    assert club.entry("RA3AAA")["qsos"] == stands
    assert "RW0ZAJ" in club.run("show", 1).stdout  # a replaced log stays


def test_a_forged_call_replaces_nothing_and_the_first_sender_is_told(club):
    club.take(log_letter())
    assert club.take(log_letter(cabrillo(qsos=12, EMAIL=OWNER), sender=STRANGER)) == "held"
    assert club.entry("RA3AAA")["qsos"] == 10
    (to_stranger,), (_, to_owner) = club.sent(STRANGER), club.sent(OWNER)
    assert to_owner.subject == "Пришёл ещё один отчёт с вашим позывным: RA3AAA"
    assert not any(secret in to_stranger.text for secret in (OWNER, NAME, "Москва"))


def test_the_same_log_again_repeats_the_first_receipt(club):
    club.take(log_letter(), FIRST)
    again = letter(
        OWNER, "RA3AAA", "", {"other.txt": cabrillo().replace(" ", "  ").encode("utf-16")}
    )
    assert club.take(again, AFTER_DEADLINE) == "duplicate"
    assert "КВИТАНЦИЯ № 1\n" in club.reply.text and "03.12.2011 10:00 UTC" in club.reply.text


@pytest.mark.parametrize("text", ["", "Телефон: +7 000 000-00-02"])
def test_nobody_learns_or_changes_an_entrants_details_by_resending_the_log(club, text):
    club.take(voronezh(), BEFORE_CUTOFF)
    assert club.take(voronezh(sender=STRANGER, text=text)) == "duplicate"
    assert not any(
        word in club.reply.text for word in ("Образцов", "1961", "000-00", "example", "15:30")
    )
    club.take(voronezh(text=""))
    assert "000-00-01" in club.reply.text


def test_a_late_log_never_replaces_one_that_came_in_time(club):
    club.take(log_letter())
    assert club.take(log_letter(cabrillo(qsos=12)), AFTER_DEADLINE) == "late"
    assert (club.entry("RA3AAA")["qsos"], club.entry("RA3AAA")["status"]) == (10, "accepted")


def test_a_new_band_adds_to_the_entry_and_a_known_band_replaces_its_file(club):
    club.take(vhf(), "2015-08-03T10:00:00")
    assert club.take(vhf("432 MHz", qsos=2)) == "accepted"
    assert club.take(vhf("145 MHz", qsos=6)) == "accepted"
    assert club.take(vhf("432 MHz", qsos=2)) == "duplicate"
    assert club.take(vhf("1,3 GHz", STRANGER)) == "held"
    assert club.entry("RA9AAA")["qsos"] == 8


def test_a_file_that_lacked_its_band_or_locator_is_mended_by_sending_it_again(club):
    assert club.take(vhf(None, PWWLo=None), "2015-08-03T10:00:00") == "incomplete"
    assert club.take(vhf(), "2015-08-20T10:00:00") == "accepted"
    assert (club.entry("RA9AAA")["qsos"], club.entry("RA9AAA")["status"]) == (5, "accepted")


def test_an_organizer_who_passes_a_log_on_does_not_become_its_sender(club):
    head = f"From: {ORGANIZER}\r\nSubject: Fwd: RA3AAA\r\nContent-Type: message/rfc822\r\n\r\n"
    assert club.take(head.encode() + log_letter()) == "accepted"
    assert club.take(log_letter(cabrillo(qsos=11), sender=STRANGER)) == "held"
    assert club.take(log_letter(cabrillo(qsos=12))) == "accepted"
    club.run("judge", "nrl-2011", "--final", "--anyway")
    club.run("publish", "nrl-2011")
    club.run("poll")
    assert (club.reply.recipient, club.reply.subject[:5]) == (OWNER, "Итоги")


def test_an_organizer_who_sent_a_bare_file_cannot_replace_it_as_its_sender_would(club):
    club.take(log_letter(sender=ORGANIZER))
    assert club.take(log_letter(cabrillo(qsos=12), sender=ORGANIZER)) == "held"


MENDS = {
    "the subject": (voronezh(subject="Отчёт"), voronezh()),
    "the missing call": (voronezh(CALLSIGN=None), voronezh()),
    "the details in the letter": (voronezh(text=""), voronezh()),
    "the details in the log": (
        voronezh(text=DETAILS.partition("\n")[2], NAME=None),
        voronezh(text=""),
    ),
    "a quoted line": (voronezh(BROKEN), voronezh()),
    "a quoted line, by deleting it": (voronezh(BROKEN), voronezh(LINES[1:])),
    "a line outside the period": (
        voronezh([LINES[0].replace("07-21", "07-20"), *LINES[1:]]),
        voronezh(),
    ),
    "the clock": (voronezh(qso_lines("UA3QAA", 10, "voronezh-2012", hours_fast=8)), None),
    "the group": (voronezh(CATEGORY_MODE="SSB"), voronezh(CATEGORY_MODE="CW")),
    "the own call": (voronezh([it.replace("UA3QAA", "UA3QA") for it in LINES]), voronezh()),
    "the subject and a line at once": (voronezh(BROKEN, "Отчёт"), voronezh()),
}


@pytest.mark.parametrize("what", MENDS)
def test_mending_what_the_reply_named_costs_nothing_even_after_the_deadline(club, what):
    first, second = MENDS[what]
    club.take(first, BEFORE_CUTOFF)
    second = second or voronezh(qso_lines("UA3QAA", 10, "voronezh-2012", hours_fast=4))
    assert club.take(second, TOO_LATE) == "accepted"
    assert (club.entry("UA3QAA")["status"], club.entry("UA3QAA")["before_cutoff"]) == (
        "accepted",
        True,
    )
    assert club.received("UA3QAA", "voronezh-2012") == at(BEFORE_CUTOFF)


@pytest.mark.parametrize(
    "lines",
    [
        [*LINES[:-1], LINES[-1].replace("RW0ZAJ", "RW0ZAK")],
        [*LINES, LINES[-1].replace("RW0ZAJ", "RW0ZAK")],
        LINES[:-1],
    ],
    ids=["changes another QSO", "adds a QSO", "drops a QSO"],
)
def test_a_letter_that_does_more_than_mend_is_a_second_log(club, lines):
    club.take(voronezh(BROKEN), BEFORE_CUTOFF)
    assert club.take(voronezh(lines)) == "held"


def test_a_rejected_letter_lends_its_time_to_no_other_log_and_no_other_sender(club):
    club.take(voronezh(subject="Отчёт"), BEFORE_CUTOFF)
    club.take(voronezh(sender=STRANGER), "2012-07-22T10:00:00")
    assert club.entry("UA3QAA")["before_cutoff"] is False
    club.run("decide", "refuse", 2, *BY_JUDGE)
    club.take(voronezh(LINES[:-1]))
    assert club.entry("UA3QAA")["before_cutoff"] is False


def test_mending_ends_with_the_final_run(club):
    club.take(voronezh(BROKEN), BEFORE_CUTOFF)
    club.run("judge", "voronezh-2012", "--final")
    assert club.take(voronezh(), TOO_LATE) == "held"
    assert club.entry("UA3QAA")["qsos"] == 9


def test_status_says_what_the_judge_made_of_a_held_log(club):
    club.take(log_letter())
    assert club.take(log_letter(cabrillo(qsos=12), sender="other@example.org")) == "held"
    club.decide("accept", 2)
    assert "judge took it" in club.run("status").stdout
