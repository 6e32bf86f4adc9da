import json
import os
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import timedelta

import pytest

from robot.store.schema import MIGRATIONS
from tests.support.club import at
from tests.support.samples import DATA, by_call, log_letter

STORED = DATA / "databases"


@pytest.mark.parametrize("version", range(1, len(MIGRATIONS) + 1))
def test_a_database_of_each_released_format_opens_whole(club, version):
    shutil.copy(STORED / f"format-{version}.db", club.folder / "robot.db")
    held = json.loads((STORED / f"format-{version}.json").read_text(encoding="utf-8"))
    assert {key: club.status()[key] for key in held["status"]} == held["status"]
    assert club.results() == by_call(held["judge"]["entries"])
    assert json.loads(club.run("finals", "nrl-2011", "--results", 1).stdout) == held["judge"]
    assert club.run("decide", "list").stdout.count("\n") == held["decisions"]
    for letter in range(1, held["letters"] + 1):  # each stored problem still has its words
        assert f"No. {letter}," in club.run("show", letter).stdout
    assert "logrobot resend" in club.digest()
    assert "changed since" not in club.run("publish", "nrl-2011").stdout
    assert club.take(log_letter(call="RA3ZZZ")) == "accepted"


def test_a_newer_database_is_refused_untouched(club):
    club.take(log_letter())
    path = club.folder / "robot.db"
    with closing(sqlite3.connect(path)) as db:
        db.execute(f"PRAGMA user_version = {len(MIGRATIONS) + 1}")
    before = path.read_bytes()
    for command in ("poll", "status", "run"):
        assert "from a newer logrobot" in club.run(command, status=2).stderr
    assert path.read_bytes() == before


def test_a_file_that_is_no_database_is_refused_untouched(club):
    (club.folder / "robot.db").write_text("Это не база данных. " * 100, encoding="utf-8")
    assert "not a database" in club.run("poll", status=1).stderr
    assert (club.folder / "robot.db").read_text(encoding="utf-8").startswith("Это не")


def test_reading_and_then_writing_works_beside_a_second_writer(club):
    def count_up():
        with club.robot() as robot:
            for _ in range(50):
                with robot.store.transaction():
                    last = robot.store.notes.get("count") or start
                    robot.store.notes.set("count", last + timedelta(seconds=1))

    start = at("2011-12-03T10:00:00")
    with ThreadPoolExecutor() as threads:
        for writer in [threads.submit(count_up) for _ in range(3)]:
            writer.result()
    with club.robot() as robot:
        assert robot.store.notes.get("count") == start + timedelta(seconds=150)


def test_foreign_keys_hold(club):
    with club.robot() as robot, pytest.raises(sqlite3.IntegrityError):
        robot.store.db.execute("insert into raw_letters values (7, '')")


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such permissions")
def test_only_the_owner_can_read_the_database_and_its_copies(club):
    club.take(log_letter())
    (club.folder / "robot.db").chmod(0o644)  # as a careless copy would leave it
    with club.robot():
        club.run("backup")
        files = [*club.folder.glob("robot.db*"), *club.folder.glob("backups/*")]
        assert [path.stat().st_mode & 0o777 for path in files] == [0o600] * 4
