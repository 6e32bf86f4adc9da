"""A bad letter and a blocked account, told apart by what the server does."""

from itertools import pairwise

import pytest

from tests.support.samples import log_letter

SPAM = "554 5.7.1 Message rejected under suspicion of SPAM"
DAY = 24 * 60


def block(club, stage, answer):
    everyone = [f"ra3aa{last}@example.org" for last in "abcdefgh"]
    club.postbox.refusals = dict.fromkeys(everyone if stage == "recipient" else [stage], answer)


@pytest.mark.parametrize(
    "answer", [SPAM, "550 Sender rejected: too many links", "550 Нет".encode()]
)
@pytest.mark.parametrize("last", "abc")
def test_a_letter_refused_while_others_pass_fails_alone(club, answer, last):
    club.postbox.refusals[f"data for ra3aa{last}@example.org"] = answer
    club.deliver_logs(3)
    club.run("poll")
    assert club.outbox() == (0, 2, 1)


def test_a_lone_refused_letter_waits_until_another_shows_whose_fault_it_is(club):
    club.postbox.refusals["data for ra3aaa@example.org"] = SPAM
    club.take(log_letter())
    assert club.outbox() == (1, 0, 0)
    club.take(log_letter(call="RA3AAB"))
    assert club.outbox() == (0, 1, 1)


def test_several_bad_letters_in_a_row_delay_the_others_by_a_minute(club):
    club.postbox.refusals = {f"data for ra3aa{last}@example.org": SPAM for last in "abc"}
    club.deliver_logs(5)
    for minute in (0, 1):
        club.poll_at(minute)
    assert club.outbox() == (0, 2, 3)


@pytest.mark.parametrize("answer", [SPAM, "550 Not today", "550 5.1.1 No such user"])
@pytest.mark.parametrize("stage", ["recipient", "data"])
def test_a_blocked_account_fails_nothing_whatever_the_words(club, stage, answer):
    block(club, stage, answer)
    club.deliver_logs(5)
    for minute in (0, 1, 10, 100):
        club.poll_at(minute)
        assert club.outbox() == (5, 0, 0)
    club.postbox.refusals.clear()
    club.poll_at(200)
    assert club.outbox() == (0, 5, 0)


def test_a_letter_that_failed_as_a_block_began_is_queued_again(club):
    club.postbox.refusals["data for ra3aab@example.org"] = SPAM
    club.deliver_logs(2)
    club.poll_at(0)
    block(club, "data", SPAM)
    club.deliver(log_letter(call="RA3AAC"))
    club.poll_at(5)
    assert club.outbox() == (2, 1, 0)


@pytest.mark.parametrize(
    ("stage", "letters"), [("sender", 1), ("data", 1), ("data", 2), ("data", 5)]
)
def test_a_block_that_persists_is_met_with_more_than_a_day_of_silence(club, stage, letters):
    block(club, stage, SPAM)
    club.deliver_logs(letters)
    tried = []
    for minute in [*range(0, 8 * 60, 20), *range(8 * 60, DAY + 8 * 60, 120)]:
        before = club.postbox.tries
        club.poll_at(minute)
        tried += [minute] * (club.postbox.tries > before)
    assert max(later - earlier for earlier, later in pairwise(tried)) > DAY
    assert club.outbox() == (letters, 0, 0)


def test_status_tells_of_the_silence_and_new_letters_do_not_break_it(club):
    block(club, "data", SPAM)
    club.deliver_logs(3)
    club.poll_at(0)
    club.run("poll", status=1)
    tries = club.postbox.tries
    club.take(log_letter(call="RA3ZZZ"))
    assert club.postbox.tries == tries
    assert "silent for more than 24 hours" in club.run("status").stdout
    assert [trouble["code"] for trouble in club.status()["troubles"]] == ["sending-paused"]
    assert "suspicion of SPAM" in club.run("health", status=1).stderr

    club.postbox.refusals.clear()
    club.run("poll", "--flush")
    assert (club.outbox(), "troubles" in club.status()) == ((0, 4, 0), False)


def test_a_refusal_of_our_own_address_as_unknown_fails_nothing(club):
    block(club, "recipient", "550 5.1.0 Sender address rejected: User unknown")
    club.take(log_letter())
    assert club.outbox() == (1, 0, 0)


def test_one_address_cannot_use_up_the_day(club):
    club.configure_smtp(max_per_day=8)
    for last in "BCDEFGHI":
        club.deliver(log_letter(call=f"RA3AA{last}", sender="stranger@example.org"))
    club.run("poll")
    club.take(log_letter())
    assert (len(club.sent("stranger@example.org")), len(club.sent("ra3aaa@example.org"))) == (2, 1)
