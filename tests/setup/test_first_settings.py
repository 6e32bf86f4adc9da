"""`init`, `doctor`, `poll --dry-run`, `next-year`, and mistakes in the settings."""

import os
import shutil
import subprocess
import sys
import tomllib
from datetime import timedelta

import pytest

from robot.home.robot import load_home, utc_now
from robot.setup.providers import needs_oauth
from robot.shipped_files import DATA
from tests.support.club import FIVE, at, run
from tests.support.dovecot import free_port
from tests.support.samples import log_letter, rules

INIT = ("init", "--address", "logs@example.org", "--contest", "nrl-2011")
PROVIDERS = tomllib.loads((DATA / "providers.toml").read_text(encoding="utf-8"))


@pytest.mark.parametrize("lang", ["ru", "en"])
def test_init_asks_and_writes_commented_settings_that_load(tmp_path, lang):
    run("--home", tmp_path / "new", "init", typed="logs@example.org\nnrl-2011\n", lang=lang)
    settings = load_home(tmp_path / "new").settings
    assert (settings.address, settings.contests) == ("logs@example.org", ("nrl-2011",))
    text = (tmp_path / "new" / "robot.toml").read_text(encoding="utf-8")
    assert text.count("\n# ") > 10 and os.environ["LOGROBOT_PASSWORD"] not in text


@pytest.mark.parametrize("key", ["mailru", "yandex", "gmail"])
@pytest.mark.parametrize("by_domain", [True, False])
def test_init_knows_the_providers_servers_and_limits(tmp_path, key, by_domain):
    provider = PROVIDERS[key]
    how = ("--address", f"example@{provider['domains'][0]}") if by_domain else ("--provider", key)
    assert "app password" in run("--home", tmp_path, *INIT, *how).stdout
    settings = load_home(tmp_path).settings
    assert (settings.imap[0].host, settings.smtp.host) == (provider["imap"], provider["smtp"])
    assert settings.smtp.max_per_day <= 500


@pytest.mark.parametrize("domain", PROVIDERS["outlook"]["domains"][:6:5])
def test_init_and_doctor_say_that_outlook_needs_oauth(tmp_path, club, domain):
    said = run("--home", tmp_path / "new", *INIT, "--address", f"example@{domain}", status=2).stderr
    assert "need OAuth" in said and not (tmp_path / "new").exists()
    club.configure(imap=[club.imap | {"user": f"example@{domain}"}])  # the server is on loopback
    assert "need OAuth" in club.run("doctor", status=1).stdout
    assert needs_oauth(f"imap-mail.{domain}") and not needs_oauth(f"{domain}.example.org")


def test_init_overwrites_nothing_and_writes_nothing_wrong(tmp_path):
    assert "no contest “nrl”" in run("--home", tmp_path, *INIT, "--contest", "nrl", status=2).stderr
    assert "not an e-mail" in run("--home", tmp_path, *INIT, "--judge", "Петров", status=2).stderr
    assert "--address is required" in run("--home", tmp_path, "init", status=2).stderr
    run("--home", tmp_path, *INIT)
    assert "already exists" in run("--home", tmp_path, *INIT, status=2).stderr


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"adress": "a@example.org"}, "adress: unknown key; did you mean address"),
        ({"contests": ["nrl"]}, "contests: “nrl” is not one of"),
        ({"judges": ["Петров"]}, "judges[1]: “Петров” is not an e-mail address"),
        ({"poll_seconds": 0}, "poll_seconds: wrong value"),
        ({"digest_at": "утром"}, "digest_at: wrong value"),
        ({"rules": "absent.toml"}, "absent.toml: No such file"),
        ({"forward": {"nrl": "a@example.org"}}, "forward: “nrl” is not one of"),
        ({"smtp": {"host": "smtp.example.org"}}, "smtp.port: this key is required"),
        ({"smtp": {"host": "smtp.example.org", "port": 25, "security": "none"}}, "in clear"),
        ({"smtp": {"host": "localhost", "port": 25, "password": "hunter2"}}, "mean password_env"),
    ],
)
def test_a_mistake_in_the_settings_is_one_sentence(club, change, message):
    club.configure(**change)
    said = club.run("status", status=2).stderr
    assert message in said and said.count("\n") == 1 and "hunter2" not in said


def test_without_settings_the_command_says_how_to_get_them(tmp_path):
    assert "logrobot init" in run("--home", tmp_path, "poll", status=2).stderr
    assert list(tmp_path.iterdir()) == []


def test_doctor_tests_everything_and_sends_nothing(dovecot_club):
    dovecot_club.deliver(log_letter())
    said = dovecot_club.run("doctor").stdout
    for part in ("Settings and rules", "Templates", "IMAP server", "Спам", "clock", "SMTP server"):
        assert any(part in line for line in said.splitlines() if line.startswith("  ok"))
    assert dovecot_club.postbox.tries == 0 and dovecot_club.status()["submissions"] == []


def test_doctor_names_every_failure_and_how_to_mend_it(club, new_mailbox):
    club.deliver(log_letter(), utc_now() + timedelta(hours=3))
    club.configure(imap=[club.imap, new_mailbox() | {"password_env": "UNSET_PASSWORD"}])
    club.configure_smtp(port=free_port())
    (club.folder / "reply.txt.j2").write_text("{% if %}")
    said = club.run("doctor", status=1).stdout
    for advice in (
        "reply.txt.j2 has a mistake",
        "add it to folders",
        "Turn on time synchronisation",
        "set the environment variable UNSET_PASSWORD",
        "check host, port, security",
        "logrobot next-year",
    ):
        assert advice in said


def test_doctor_fails_on_a_database_that_can_be_read_but_not_written(club, installed):
    # Root writes anything, unless it gives up that right.
    as_a_user = [installed(shutil.which("setpriv"), "setpriv"), "--bounding-set=-dac_override"]
    command = [sys.executable, "-m", "robot", "--lang", "en", "--home", club.folder, "doctor"]
    with club.robot():  # the side files exist only while the database is open
        (club.folder / "robot.db-shm").chmod(0o400)
        done = subprocess.run(
            as_a_user * (os.geteuid() == 0) + command, capture_output=True, text=True
        )
    assert done.returncode == 1 and "robot.db-shm cannot be written" in done.stdout
    assert "readonly database" in done.stdout


def test_a_dry_run_shows_the_answers_and_stores_and_sends_nothing(club):
    club.deliver(log_letter())
    said = club.run("poll", "--dry-run").stdout
    assert "To: ra3aaa@example.org" in said and "Ваш отчёт RA3AAA принят" in said
    assert [path.name for path in club.folder.iterdir()] == ["robot.toml"] and not club.sent()

    club.run("poll")
    club.deliver(log_letter())
    before = club.status()
    assert "у нас уже есть" in club.run("poll", "--dry-run").stdout
    assert club.status() == before and len(club.sent()) == 1


@pytest.mark.parametrize("name", FIVE)
def test_next_year_moves_every_date_and_keeps_the_rules(club, name):
    old = rules(name)
    first_day = (old.start + timedelta(weeks=52)).date()
    assert 'rules = "our-contests.toml"' in club.run("next-year", name, first_day).stdout
    club.configure(rules="our-contests.toml")
    new = load_home(club.folder).resources.contest(f"{name[:-4]}{first_day.year}")
    assert new.start.date() - old.start.date() == new.deadline.date() - old.deadline.date()
    assert (new.start.date(), len(new.schedule)) == (first_day, len(old.schedule))
    assert (new.points, new.awards) == (old.points, old.awards)


def test_next_year_keeps_the_time_that_the_regulation_uses(club):
    said = club.run("next-year", "smolensk-2010", "25.09.2027").stdout
    assert "tour: 2027-09-25 03:00 UTC (06:00 Moscow time)" in said
    club.configure(rules="our-contests.toml")
    said = club.run("next-year", "voronezh-2012", "17.07.2027").stdout
    assert "tour: 2027-07-17 07:00 UTC (10:00 Moscow time)" in said
    assert "deadline: 2027-07-26 13:00 UTC (16:00 Moscow time)" in said


def test_next_year_adds_to_the_file_in_use_and_never_replaces_a_contest(club):
    club.run("next-year", "voronezh-2012", "20.07.2013")
    club.configure(rules="our-contests.toml")
    club.run("next-year", "voronezh-2013", "19.07.2014")
    assert (
        "already a contest" in club.run("next-year", "voronezh-2012", "2014-07-12", status=2).stderr
    )
    contest = load_home(club.folder).resources.contest("voronezh-2014")
    assert contest.lottery.cutoff == at("2014-07-19T18:00:00")
    assert "cutoff = 2014-07-19T18:00:00Z" in (club.folder / "our-contests.toml").read_text("utf-8")


def test_an_organizer_overrides_a_phrase_and_a_data_file_in_the_home_folder(club):
    (club.folder / "phrases-letters.toml").write_text(
        'signature.ru = "Радиоклуб"', encoding="cp1251"
    )
    blocks = (DATA / "call-blocks.csv").read_text(encoding="utf-8").replace("?3A,MA", "?3A,NN")
    (club.folder / "call-blocks.csv").write_text(blocks, encoding="utf-8")
    club.take(log_letter())
    assert club.reply.text.endswith("Радиоклуб\n")
    assert club.results()["RA3AAA"]["places"] == {"NN-SOAB-MIX": 1}
