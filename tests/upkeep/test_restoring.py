"""A backup restores the whole robot."""

import shutil
import sqlite3
from contextlib import closing

import pytest

from robot.home.robot import load_home, running_in
from robot.home.web_settings import Web
from robot.upkeep.backups import daily_backup
from robot.web.wizard import Wizard, wizard_app
from tests.support.club import NOW, PASSWORD, damage, run, run_json
from tests.support.pages import text_of
from tests.support.samples import DATA, log_letter, rule_file


@pytest.fixture
def backup(club, tmp_path):
    """Of a home with a rule file outside it, its own words, and a picture."""
    (tmp_path / "elsewhere").mkdir()
    rules = rule_file(tmp_path / "elsewhere", "nrl-2011", cross_check={"no_log": "credited"})
    club.configure(contests=["ours"], rules=str(rules))
    with (club.folder / "robot.toml").open("a", encoding="utf-8") as settings:
        settings.write(f"# the password is {PASSWORD}\n")
    (club.folder / "phrases-letters.toml").write_text('signature.ru = "Клуб"', encoding="utf-8")
    (club.folder / "emblem.png").write_bytes(b"a picture")
    (club.folder / "password.txt").write_text(PASSWORD)
    club.take(log_letter())
    club.run("backup", tmp_path / "copy.db")
    return tmp_path / "copy.db"


def test_another_computer_gives_the_same_results_and_holds_no_password(club, backup, tmp_path):
    before = club.json("judge", "ours")
    shutil.rmtree(tmp_path / "elsewhere")
    said = run("--home", tmp_path / "new", "restore", backup).stdout
    assert f"127.0.0.1:{club.imap['port']}" in said and PASSWORD.encode() not in backup.read_bytes()
    assert run_json("--home", tmp_path / "new", "judge", "ours") == before
    assert (tmp_path / "new/emblem.png").read_bytes() == b"a picture"
    assert load_home(tmp_path / "new").resources.words("ru").say("signature") == "Клуб"
    assert "already" in run("--home", tmp_path / "new", "restore", backup).stdout


def test_a_sound_database_is_replaced_only_if_told_and_is_then_set_aside(club, backup):
    club.take(log_letter(call="RA3BBB"))
    assert "may be newer" in club.run("restore", backup, status=1).stderr
    (club.folder / "robot.toml").unlink()
    assert "database is sound, and stays" in club.run("restore", backup).stdout
    assert len(club.status()["entries"]) == 2
    club.run("restore", backup, "--anyway")
    assert len(club.status()["entries"]) == len(list(club.folder.glob("backups/*/robot.db"))) == 1


def test_a_damaged_home_is_filled_and_catches_up_unless_the_robot_is_running(club, backup):
    club.take(log_letter(call="RA3BBB"))
    damage(club.folder / "robot.db", "logs")
    with running_in(club.folder):
        assert "Stop it" in club.run("restore", backup, status=1).stderr
    club.run("restore", backup)
    club.run("poll")
    assert len(club.status()["entries"]) == 2


@pytest.mark.parametrize(
    "name", ["../outside.toml", "/tmp/outside.toml", "C:\\a.toml", "a.bat", "pictures/../../a.png"]
)
def test_a_backup_that_names_a_strange_file_changes_nothing(backup, tmp_path, name):
    with closing(sqlite3.connect(backup)) as db, db:
        db.execute("insert into home_files values (?, x'00')", [name])
    assert "never puts there" in run("--home", tmp_path / "new", "restore", backup, status=1).stderr
    assert list((tmp_path / "new").iterdir()) == []


def test_what_is_no_sound_backup_is_named(backup, tmp_path):
    whole = backup.read_bytes()
    with closing(sqlite3.connect(tmp_path / "other.db")) as db:
        db.execute("create table recipes (name)")
    for content, said in (
        (b"a letter", "no backup"),
        ((tmp_path / "other.db").read_bytes(), "no backup"),
        (whole[: len(whole) // 2], "damaged"),
    ):
        backup.write_bytes(content)
        assert said in run("--home", tmp_path / "new", "restore", backup, status=1).stderr


def test_an_earlier_releases_backup_says_that_it_has_no_rules(club):
    said = club.run("restore", DATA / "databases" / "format-2.db").stdout
    assert "no settings or rules" in said and club.results()


def test_the_wizard_shows_the_servers_before_the_robot_starts(club, backup, tmp_path):
    folder, started = tmp_path / "new", []
    wizard = Wizard(folder, Web(), lambda: started.append(True) or load_home(folder))
    volunteer = wizard_app(wizard, print).test_client()
    first_page = volunteer.post(f"/login/{wizard.link}", follow_redirects=True)
    assert "/setup/restore" in first_page.text
    with backup.open("rb") as file:
        shown = volunteer.post("/setup/restore?lang=en", data={"file": file})
    assert (
        f"127.0.0.1:{club.imap['port']}" in text_of(shown) and 'type="password"' not in shown.text
    )
    assert not started and not (folder / "robot.toml").exists()
    assert volunteer.post("/setup/restore", data={"action": "restore"}).location == "/desk/"
    assert started and not list(folder.glob(".restoring*"))


def test_the_daily_copy_goes_to_a_second_folder_and_a_missing_one_is_a_trouble(
    pages, club, tmp_path
):
    club.configure(backup_folder=str(tmp_path / "stick"))
    with club.robot(NOW) as robot:
        daily_backup(robot)
    assert [trouble["code"] for trouble in club.status()["troubles"]] == ["second-copy-failed"]
    (tmp_path / "stick").mkdir()
    judge = pages.judge()
    judge.post("/desk/mail", data={"action": "backup"})
    assert "troubles" not in club.status() and len(list((tmp_path / "stick").iterdir())) == 1
    form = judge.get("/desk/settings/texts")
    moved = (club.folder / "robot.toml").read_text("utf-8").replace("stick", "other")
    assert "only on the robot’s computer" in text_of(
        pages.submit(judge, form, action="save", settings=moved)
    )


def test_a_lost_database_does_not_pass_for_an_empty_one(pages, club):
    pages.upload()
    for path in club.folder.glob("robot.db*"):
        path.unlink()
    assert [each["code"] for each in club.status()["troubles"]] == ["database-is-new"]
