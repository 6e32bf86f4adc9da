"""`logrobot run`, as a process of its own."""

import os
import socket
import subprocess
import sys
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from robot.demo.servers import HOST, imap_server
from robot.service.poll import poll
from robot.service.schedule import digest_is_due
from robot.store.notes import LAST_DIGEST
from tests.support.club import ORGANIZER, PASSWORD, at, mailbox_settings
from tests.support.dovecot import free_port
from tests.support.samples import log_letter
from tests.support.service import eventually, service

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="stops the service by SIGTERM")


def last_digest_was(club, moment):
    with club.robot() as robot:
        robot.store.notes.set(LAST_DIGEST, moment)


def test_it_answers_logs_a_line_per_letter_and_lets_other_commands_work(club, tmp_path):
    with service(club) as log:
        for call in ("RA3AAA", "RA3AAB"):
            club.deliver(log_letter(call=call))
        assert eventually(lambda: club.sent("ra3aab@example.org"))
        assert len(club.status()["entries"]) == len(club.json("judge", "nrl-2011")["entries"]) == 2
        club.run("backup", tmp_path / "copy.db")
        assert eventually(lambda: club.run("health", status=None).exit_code == 0)
    letters = [line.partition("Z ")[2] for line in log().splitlines() if " from " in line]
    assert letters == [
        "letter 1 from ra3aaa@example.org: accepted RA3AAA",
        "letter 2 from ra3aab@example.org: accepted RA3AAB",
    ]


def test_it_polls_at_once_and_sends_a_digest_that_it_missed(club):
    last_digest_was(club, datetime.now(UTC) - timedelta(days=2))
    club.deliver(log_letter())
    with service(club, poll_seconds=3600):
        assert eventually(lambda: club.sent(ORGANIZER))
    (digest,) = club.sent(ORGANIZER)
    assert "RA3AAA" in digest.text


def test_the_digest_goes_out_at_its_hour_in_the_zone_of_the_settings(club):
    club.deliver(log_letter())
    last_digest_was(club, datetime.now(UTC))
    in_moscow = datetime.now(UTC) + timedelta(hours=3, seconds=5)
    with service(club, poll_seconds=3600, digest_at=f"{in_moscow:%H:%M:%S}"):
        assert eventually(lambda: club.sent(ORGANIZER))
    assert len(club.sent(ORGANIZER)) == 1


@pytest.mark.parametrize(
    ("last", "now", "due"),
    [
        ("20T06:00:00", "21T05:59:59", False),
        ("20T06:00:00", "21T06:00:00", True),
        ("20T05:59:59", "21T05:00:00", True),
    ],
)
def test_a_digest_is_due_once_nine_in_moscow_has_passed(club, last, now, due):
    last_digest_was(club, at(f"2015-08-{last}"))
    with club.robot(f"2015-08-{now}") as robot:
        assert digest_is_due(robot) == due


def test_it_outlives_an_outage_and_a_mistake_in_the_settings(club, servers):
    later = mailbox_settings(free_port(), "later@example.org")
    with service(club, imap=[later]) as log:
        assert eventually(lambda: "Cannot reach the IMAP server" in log())
        club.configure(poll_secnods=1)
        assert eventually(lambda: "did you mean poll_seconds" in log())
        servers.enter_context(imap_server(later["user"], PASSWORD, port=later["port"]))
        club.deliver(log_letter(), imap=later)
        assert eventually(lambda: club.sent("ra3aaa@example.org"))


def test_a_deadline_that_is_put_off_holds_without_a_restart(club):
    own_rules = club.folder / "rules.toml"
    own_rules.write_text("")
    with service(club, rules="rules.toml") as log:
        assert eventually(lambda: club.run("health", status=None).exit_code == 0)
        own_rules.write_text('[nrl-2011]\nextends = "nrl-2011"\ndeadline = 2011-12-31\n')
        assert eventually(lambda: "read again" in log())
        club.deliver(log_letter(), "2011-12-25T10:00:00")
        assert eventually(lambda: "accepted RA3AAA" in log())


def test_sigterm_is_obeyed_even_while_a_server_is_silent(club):
    with socket.create_server((HOST, 0)) as silent:
        imap = club.imap | {"port": silent.getsockname()[1], "timeout_seconds": 600}
        with service(club, imap=[imap]) as log:
            connection, _ = silent.accept()
        connection.close()
    assert log().endswith("stopped\n")


def test_the_organizers_are_told_once_when_a_mailbox_has_been_down_for_an_hour(club):
    def alerts_after(minutes):
        with club.robot(at("2011-12-03T10:00:00") + timedelta(minutes=minutes)) as robot:
            poll(robot)
        return len(club.sent(ORGANIZER))

    broken = club.imap | {"port": free_port()}
    club.configure(imap=[broken])
    assert [alerts_after(minutes) for minutes in (0, 59, 60, 61, 300)] == [0, 0, 1, 1, 1]
    assert "logrobot doctor" in club.reply.text and "cannot be read" in club.digest()


def test_without_a_password_it_does_not_start(club, monkeypatch):
    monkeypatch.delenv("LOGROBOT_PASSWORD")
    process = club.start("run", stderr=subprocess.PIPE, text=True)
    assert "LOGROBOT_PASSWORD" in process.communicate()[1] and process.returncode == 2


def test_polls_go_on_when_the_clock_is_put_back(club, tmp_path, installed):
    library = installed(
        next(Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1"), None), "faketime"
    )
    (offset := tmp_path / "offset").write_text("+0")
    faked = {
        "LD_PRELOAD": str(library),
        "FAKETIME_TIMESTAMP_FILE": str(offset),
        "FAKETIME_NO_CACHE": "1",
        "FAKETIME_DONT_FAKE_MONOTONIC": "1",
    }
    with service(club, os.environ | faked) as log:
        assert eventually(lambda: club.run("health", status=None).exit_code == 0)
        offset.write_text("-3h")
        assert eventually(lambda: "the clock was put back" in log())
        club.deliver(log_letter())
        assert eventually(lambda: club.sent("ra3aaa@example.org"))


def test_retries_and_the_digest_do_not_wait_for_a_clock_that_was_put_back(club):
    club.postbox.refusals["sender"] = "421 Closing"
    club.deliver(log_letter())
    club.poll_at(365 * 24 * 60)
    last_digest_was(club, at("2012-12-19T09:00:00"))
    club.postbox.refusals.clear()
    for minute in (0, 1):
        club.poll_at(minute)
    assert club.outbox() == (0, 1, 0)
    with club.robot("2011-12-21T06:00:00") as robot:
        assert digest_is_due(robot)


def test_it_makes_a_backup_by_itself(club):
    club.take(log_letter())
    with service(club) as log:
        assert eventually(lambda: "robot-daily-" in log())
    (backup,) = (club.folder / "backups").iterdir()
    assert b"RA3AAA" in backup.read_bytes()
