"""Crashes, a second process, a full disk, and our own bugs."""

import os
import sqlite3
import subprocess
import sys

import pytest

from robot.service import answering
from robot.service.poll import poll
from tests.support import dovecot as dovecot_support
from tests.support.club import BY_JUDGE, WITH_FULL_DISK, at
from tests.support.faults import FaultTest, holds
from tests.support.samples import cabrillo, log_letter, other_call


def outcomes(club):
    return [submission["outcome"] for submission in club.status()["submissions"]]


def dying_in(module, function, when="True", after=False):
    """The command, made to die without any clean-up on entering or leaving a function."""
    return (
        "-c",
        f"""
import os, {module} as module, robot.cli.main
real = module.{function}
def deadly(*args, **kwargs):
    if {after} or not ({when}):
        result = real(*args, **kwargs)
    if {when}:
        os._exit(9)
    return result
module.{function} = deadly
robot.cli.main.main()
""",
    )


@pytest.mark.parametrize(
    ("module", "function", "after", "replies"),
    [
        ("robot.store.letters", "Letters.add", True, 1),
        ("robot.store.letters", "Letters.move_to", True, 1),
        ("robot.store.letters", "Letters.set_tries", True, 1),
        ("robot.store.submissions", "Submissions.add", True, 1),
        ("robot.store.outbox", "Outbox.add", True, 1),
        ("robot.store.letters", "Letters.finish", True, 1),
        ("robot.mail.smtp", "Sender.send", False, 1),
        ("robot.mail.smtp", "Sender.send", True, 2),
        ("robot.store.outbox", "Outbox.mark_sent", True, 1),
    ],
)
def test_wherever_the_process_dies_the_next_poll_finishes_the_job(
    club, module, function, after, replies
):
    club.deliver(log_letter())
    assert club.start("poll", program=dying_in(module, function, after=after)).wait() == 9
    club.run("poll")
    assert outcomes(club) == ["accepted"]
    assert [sent.id for sent in club.sent()] == [club.reply.id] * replies


def test_the_short_fault_test(tmp_path, authority, installed):
    installed(dovecot_support.program(), "Dovecot, run as root")
    with dovecot_support.Dovecot(authority) as dovecot:
        figures = FaultTest(tmp_path / "home", dovecot, seed=1).run(letters=100, kills=26)
    assert holds(figures), figures


def test_two_processes_on_one_home_do_no_double_work(club):
    for number in range(30):
        club.deliver(log_letter(call=other_call(number)))
    processes = [club.start("poll", stderr=subprocess.DEVNULL) for _ in range(3)]
    assert [process.wait() for process in processes] == [0, 0, 0]
    assert (outcomes(club), len(club.sent())) == (["accepted"] * 30, 30)


@pytest.mark.parametrize("pages_left", [0, 3, 12, 25])
def test_a_full_disk_loses_nothing(club, pages_left):
    for number in range(6):
        club.deliver(log_letter(cabrillo(other_call(number), 90), other_call(number)))
    with club.robot() as robot:
        (pages,) = robot.store.db.execute("PRAGMA page_count").fetchone()
        robot.store.db.execute(f"PRAGMA max_page_count = {pages + pages_left}")
        for _ in range(4):
            with pytest.raises(sqlite3.OperationalError, match="disk is full"):
                poll(robot)
    club.run("poll")
    assert (outcomes(club), len(club.sent())) == (["accepted"] * 6, 6)


@pytest.mark.skipif(sys.platform != "linux", reason="limits the size of files")
def test_a_disk_that_takes_no_more_is_one_sentence(club):
    club.take(log_letter())
    club.deliver(log_letter(cabrillo("RA3AAB", 2000), "RA3AAB"))
    process = club.start("poll", program=WITH_FULL_DISK, stderr=subprocess.PIPE, text=True)
    assert process.communicate()[1].startswith("The database cannot be used (")
    club.run("poll")
    assert outcomes(club) == ["accepted"] * 2


@pytest.fixture
def bug(monkeypatch):
    """The code raises on RA3BUG's letter, after it has stored the submission."""
    real = answering.reply

    def reply(answers, envelope, *args):
        return 1 / 0 if envelope.subject == "RA3BUG" else real(answers, envelope, *args)

    with monkeypatch.context() as patch:
        patch.setattr(answering, "reply", reply)
        yield patch


def test_a_letter_that_breaks_the_code_is_quarantined_and_runs_again_with_its_receipt_time(
    club, bug
):
    club.deliver(log_letter(call="RA3BUG"), "2011-12-03T09:00:00")
    club.deliver(log_letter())
    club.run("poll")
    assert (outcomes(club), len(club.sent())) == (["quarantined", "accepted"], 1)
    for words in ("RA3BUG", "ra3bug@example.org", "ZeroDivisionError", "logrobot reprocess"):
        assert words in club.digest()
    assert "letter 1 is quarantined" in club.run("judge", "nrl-2011", "--final", status=1).stderr
    club.run("reprocess", status=1)

    bug.undo()
    club.run("reprocess")
    club.run("poll")
    assert (outcomes(club), len(club.sent())) == (["accepted", "accepted"], 2)
    assert club.received("RA3BUG") == at("2011-12-03T09:00:00")


def test_a_quarantined_letter_that_a_judge_refused_is_left_alone(club, bug):
    club.take(log_letter(call="RA3BUG"))
    club.run("decide", "refuse", 1, *BY_JUDGE)
    assert "Ran 0 letters" in club.run("reprocess").stdout
    club.run("judge", "nrl-2011", "--final")


def test_a_letter_that_kills_the_process_is_set_aside_after_three_tries(club):
    club.deliver(log_letter(call="RA3BUG"))
    club.deliver(log_letter())
    program = dying_in("robot.service.answering", "search_letter", "b'RA3BUG' in args[0]")
    assert [club.start("poll", program=program).wait() for _ in range(4)] == [9, 9, 9, 0]
    assert outcomes(club) == ["quarantined", "accepted"]
    club.run("reprocess")
    assert outcomes(club) == ["accepted", "accepted"]


def test_a_mistake_in_an_organizers_template_makes_letters_wait_and_quarantines_none(club):
    (club.folder / "reply.txt.j2").write_text("{{ no_such_thing }}")
    club.deliver(log_letter())
    for _ in range(4):
        assert "reply.txt" in club.run("poll", status=2).stderr
    (club.folder / "reply.txt.j2").write_text("Спасибо, {{ answers[0].submission.call }}", "utf-8")
    assert club.start("poll", env=os.environ).wait() == 0
    assert club.reply.text == "Спасибо, RA3AAA\n"
