"""`backup`, restoring, and `health`."""

import shutil
import subprocess

import pytest

from robot.errors import RobotError
from robot.home.health import check_health
from robot.home.robot import utc_now
from robot.rounds.poll import poll
from tests.support.dovecot import free_port
from tests.support.samples import log_letter, other_call


def restore(club, backup):
    """As docs/deploy.md says."""
    for file in club.folder.glob("robot.db*"):
        file.unlink()
    shutil.copy(backup, club.folder / "robot.db")


def test_a_backup_restores_letters_decisions_and_final_runs(played):
    played.decide("strike", "nrl-2011", "RA3AAA", 21)
    played.run("judge", "nrl-2011", "--final")
    commands = (("status",), ("decide", "list"), ("finals", "nrl-2011"), ("show", 2))
    before = [played.run(*command).stdout for command in commands]
    played.run("backup")
    (backup,) = (played.folder / "backups").iterdir()
    played.decide("disqualify", "nrl-2011", "RA3AAA")
    restore(played, backup)
    assert [played.run(*command).stdout for command in commands] == before
    played.run("poll")
    assert played.sent() == []


def test_a_backup_made_while_the_service_works_is_consistent_and_catches_up(club, tmp_path):
    for number in range(60):
        club.deliver(log_letter(call=other_call(number)))
    with club.start("run", stderr=subprocess.PIPE, encoding="utf-8") as service:
        next(line for line in service.stderr if "letter 3 " in line)
        club.run("backup", tmp_path / "copy.db")
        service.terminate()
        service.communicate()
    restore(club, tmp_path / "copy.db")
    status = club.status()
    assert 3 <= len(status["entries"]) == len(status["submissions"])
    assert sum(status["outbox"].values()) >= len(status["entries"])
    club.run("poll")
    assert [it["outcome"] for it in club.status()["submissions"]] == ["accepted"] * 60


def test_a_backup_overwrites_nothing(club):
    assert "already exists" in club.run("backup", club.folder / "robot.toml", status=2).stderr


def test_health_fails_when_polls_have_stopped(club):
    assert "has not polled yet" in club.run("health", status=1).stderr
    with club.robot("2011-12-03T10:00:00") as robot:
        poll(robot)
    assert "has not polled since 2011-12-03" in club.run("health", status=1).stderr
    club.run("poll")
    assert "is working" in club.run("health").stdout


def test_health_fails_when_a_mailbox_stays_down(club):
    club.configure(imap=[club.imap | {"port": free_port()}], organizers=[])
    with club.robot("2011-12-03T10:00:00") as robot:
        poll(robot)
        assert check_health(robot).code == "healthy"
    with club.robot(utc_now()) as robot:
        poll(robot)
        with pytest.raises(RobotError, match="mailbox-down"):
            check_health(robot)
