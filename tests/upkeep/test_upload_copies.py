"""What came through the pages after a backup comes back with it."""

import shutil
from datetime import timedelta

import pytest

from robot.upkeep.upload_copies import copies, write_copy
from tests.support.pages import path_in
from tests.support.samples import cabrillo, log_letter


def by_the_command(club, backup):
    assert "Brought back" in club.run("restore", backup, "--anyway").stdout


def by_hand(club, backup):
    for file in club.folder.glob("robot.db*"):
        file.unlink()
    shutil.copy(backup, club.folder / "robot.db")


def on_file(club):
    status = club.status()
    outcomes = sorted((s["received"], s["call"], s["outcome"]) for s in status["submissions"])
    return outcomes, status["entries"]


@pytest.mark.parametrize("restore", [by_the_command, by_hand])
def test_uploads_details_protests_and_confirmations_come_back(pages, club, tmp_path, restore):
    pages.upload(cabrillo("RA3OLD"), "ra3old@example.org")
    club.run("backup", tmp_path / "backup.db")
    club.take(log_letter(cabrillo(ADDRESS=None)), "2011-12-03T09:00:00")
    link = path_in(club.reply, "my")
    for minutes, form in enumerate(
        [
            {"action": "details", "detail-address": "101000, Москва, а/я 2"},
            {"action": "protest", "words": "Связь с RA3OLD была"},
        ]
    ):
        pages.now += timedelta(minutes=minutes + 1)
        assert pages.stranger.post(link, data=form).status_code == 303
    pages.now += timedelta(minutes=5)
    assert pages.upload(cabrillo(qsos=12))["outcome"] == "held"
    pages.poll()
    assert pages.stranger.post(path_in(club.reply, "confirm")).status_code == 200
    pages.now += timedelta(minutes=5)
    pages.upload(cabrillo("RA3NEW"), "ra3new@example.org")
    before = on_file(club)
    assert club.entry("RA3AAA")["qsos"] == 12 and len(before[0]) == 6

    restore(club, tmp_path / "backup.db")
    pages.now += timedelta(days=30)
    for _ in range(2):
        pages.poll()
        assert on_file(club) == before
    assert "Связь с RA3OLD была" in club.digest() and "RA3NEW" in club.run("show", 6).stdout


def test_a_copy_follows_what_the_database_holds(pages, club):
    pages.upload()
    (path,) = club.folder.glob("uploads/*")
    assert path.stat().st_mode & 0o077 == 0
    with pages.robot() as robot:
        robot.store.letters.describe(1, "", "erased")
        write_copy(robot, 1)
        assert [(copy.sender, copy.subject) for _, copy in copies(robot)] == [("", "erased")]
        robot.store.letters.drop_content(1)
        write_copy(robot, 1)
        assert list(copies(robot)) == []


def test_a_damaged_copy_is_named_once_and_stops_nothing(pages, club):
    pages.upload()
    (club.folder / "uploads" / "abc.eml").write_bytes(bytes(100))
    pages.poll(), pages.poll()
    assert [event.code for event in pages.logged].count("log-copy-damaged") == 1
