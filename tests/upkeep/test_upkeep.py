"""`backup`, restoring, and `health`."""

import shutil
import subprocess
from datetime import timedelta

import pytest

from robot.errors import RobotError
from robot.home.robot import utc_now
from robot.service.poll import poll
from robot.upkeep.backups import daily_backup
from robot.upkeep.health import check_health
from tests.support.club import NOW, damage
from tests.support.dovecot import free_port
from tests.support.samples import log_letter, other_call


def restore(club, backup):
    """As docs/deploy.md says."""
    for file in club.folder.glob("robot.db*"):
        file.unlink()
    shutil.copy(backup, club.folder / "robot.db")


def test_a_backup_restores_letters_decisions_and_final_runs(played):
    played.decide("strike", "nrl-2011", "RA3AAA", 21)
    played.run("poll")  # it tells the entrant of that
    played.postbox.letters.clear()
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


@pytest.mark.parametrize("table", ["logs", "idx_submissions_sender"])
def test_a_damaged_database_fails_backup_and_doctor_and_leaves_no_copy(played, table):
    damage(played.folder / "robot.db", table)
    assert "robot.db is damaged" in played.run("backup", status=1).stderr
    assert "robot.db is damaged" in played.run("doctor", status=1).stdout
    assert list((played.folder / "backups").iterdir()) == []


def back_up_on(club, day):
    with club.robot(NOW + timedelta(days=day)) as robot:
        daily_backup(robot)
    return sorted(file.name for file in (club.folder / "backups").iterdir())


def test_the_last_seven_daily_backups_are_kept_and_those_made_by_hand(club):
    club.run("backup", club.folder / "backups" / "robot-20100101-000000.db")
    for day in range(9):
        kept = back_up_on(club, day)
    assert kept == [
        "robot-20100101-000000.db",
        *(f"robot-daily-201112{n}.db" for n in range(22, 29)),
    ]
    assert back_up_on(club, 8.5) == kept


def test_a_failed_daily_backup_keeps_the_good_ones_and_fails_health(played):
    good = back_up_on(played, 0)
    damage(played.folder / "robot.db", "check_reports")
    assert back_up_on(played, 1) == good
    played.run("poll")
    assert "The daily backup failed" in played.run("health", status=1).stderr
    assert "logrobot backup" in played.digest()


def test_health_fails_on_a_last_poll_in_the_future_until_the_next_poll(club):
    with club.robot(utc_now() + timedelta(hours=3)) as robot:
        poll(robot)
    assert "in the future" in club.run("health", status=1).stderr
    club.run("poll")
    club.run("health")


def health_at(club, minutes):
    club.poll_at(minutes)
    with club.robot(NOW + timedelta(minutes=minutes)) as robot:
        try:
            return check_health(robot).code
        except RobotError as failure:
            return failure.problem.code


def test_health_fails_when_the_outbox_has_been_stuck_for_hours(club):
    club.postbox.refusals["data"] = "451 Try again later"
    club.deliver(log_letter())
    assert [health_at(club, it) for it in (0, 60, 180)] == ["healthy", "healthy", "outbox-stuck"]
    club.postbox.refusals.clear()
    assert health_at(club, 300) == "healthy"


def test_letters_that_wait_for_the_daily_cap_are_not_stuck_even_after_an_outage(club):
    club.configure_smtp(max_per_day=1)
    club.postbox.refusals["sender"] = "421 Closing"
    club.deliver_logs(2)
    club.poll_at(0)
    club.postbox.refusals.clear()
    assert [health_at(club, it) for it in (5, 300)] == ["healthy"] * 2
    assert club.outbox() == (1, 1, 0)


def test_a_wiped_part_of_a_log_or_an_emptied_file_is_damage(club):
    club.take(log_letter())
    club.run("backup")
    path = club.folder / "robot.db"
    whole = path.read_bytes()
    for damaged in (whole.replace(b"QSO: 3550", bytes(9)), b"", whole[: len(whole) // 2]):
        path.write_bytes(damaged)
        assert "Restore it from a backup" in club.run("doctor", status=1).stdout
        assert (
            "Restore it from a backup"
            in club.run("backup", path.with_name("copy"), status=1).stderr
        )


def test_a_target_that_ends_in_a_slash_is_a_folder(club, tmp_path):
    club.run("backup", f"{tmp_path}/new/")
    assert len(list((tmp_path / "new").glob("robot-*.db"))) == 1
