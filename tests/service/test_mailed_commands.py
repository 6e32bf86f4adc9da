"""Judges' commands by mail."""

from datetime import timedelta

import pytest

from robot.demo.letters import letter
from robot.home.robot import utc_now
from tests.support.club import JUDGE
from tests.support.samples import cabrillo, log_letter


def say(club, subject, sender=JUDGE, after=timedelta(), **headers):
    return club.take(letter(sender, subject, "", **headers), utc_now() + after)


def versions(club):
    with club.robot() as robot:
        return len(robot.store.finals.of("nrl-2011"))


@pytest.mark.parametrize(
    ("subject", "said"), [("STATUS nrl-2011", "УЧАСТНИКИ"), ("judge NRL-2011", "предварительные")]
)
def test_status_and_judge_are_answered_at_once_and_only_to_the_listed_address(
    played, subject, said
):
    assert say(played, subject, Reply_To="stranger@example.org") == "command"
    (answer,) = played.sent()
    assert answer.recipient == JUDGE and said in answer.text and "RK3TWW" in answer.text


def test_a_stranger_gives_no_command(played):
    assert say(played, "STATUS nrl-2011", "stranger@example.org") == "ignored"
    assert played.sent() == []


def test_final_and_publish_run_only_on_a_reply_with_the_code(played):
    say(played, "FINAL nrl-2011")
    assert versions(played) == 0
    say(played, f"Re: {played.reply.subject}", In_Reply_To=played.reply.id)
    assert versions(played) == 1 and "RK3TWW" in played.reply.text
    assert {"results.csv", "protocol.pdf", "protocol.xlsx"} <= played.reply.files.keys()

    say(played, "PUBLISH nrl-2011")
    assert {sent.recipient for sent in played.sent()} == {JUDGE}
    say(played, f"Re[2]: {played.reply.subject}")
    assert len(played.sent()) - len(played.sent(JUDGE)) == 4


def test_a_code_is_good_once_for_a_day_for_one_judge_and_one_command(played):
    played.configure(judges=[JUDGE, "second@example.org"])
    say(played, "FINAL nrl-2011")
    subject = f"Re: {played.reply.subject}"
    say(played, subject, "second@example.org")
    say(played, subject.replace("FINAL", "PUBLISH"))
    say(played, "Re: FINAL nrl-2011 [0123456789ab]")
    say(played, subject, after=timedelta(hours=24, minutes=5))
    assert versions(played) == 0 and "код не подходит" in played.reply.text
    say(played, subject, after=timedelta(hours=23))
    say(played, subject, after=timedelta(hours=23))
    assert versions(played) == 1


def test_an_out_of_office_reply_neither_gives_nor_confirms_a_command(played):
    assert say(played, "STATUS nrl-2011", Auto_Submitted="auto-generated") == "ignored"
    say(played, "FINAL nrl-2011")
    assert say(played, f"Re: {played.reply.subject}", Auto_Submitted="auto-replied") == "ignored"
    assert versions(played) == 0 and len(played.sent()) == 1


def test_a_refused_final_run_and_an_unknown_contest_are_explained(played):
    assert played.take(log_letter(cabrillo(qsos=2)), "2011-12-05T10:00:00") == "held"
    say(played, "FINAL nrl-2011")
    say(played, f"Re: {played.reply.subject}")
    assert versions(played) == 0 and "RA3AAA ждёт решения" in played.reply.text
    say(played, "STATUS nrl-2012")
    assert "робот не знает" in played.reply.text


def test_a_judge_who_enters_the_contest_is_an_entrant(club):
    assert club.take(log_letter(sender=JUDGE, subject="Final RA3AAA")) == "accepted"


def test_a_judge_is_answered_past_an_entrants_daily_cap(club):
    club.configure(limits={"replies_per_address": 1})
    for _ in range(3):
        club.take(letter(JUDGE, "STATUS nrl-2011"))
    assert len(club.sent(JUDGE)) == 3
