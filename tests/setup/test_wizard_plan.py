import keyring.core
import pytest
from keyring.backend import KeyringBackend

from robot.home.robot import load_home
from robot.home.web_settings import Web
from robot.mail import passwords
from robot.setup.wizard_plan import Plan
from tests.support.club import ORGANIZER, PASSWORD, at


class InMemory(KeyringBackend):
    priority = 0.1  # never chosen unless it is named

    def __init__(self):
        self.kept = {}

    def get_password(self, service, username):
        return self.kept.get((service, username))

    def set_password(self, service, username, password):
        self.kept[service, username] = password


@pytest.fixture
def plan(tmp_path, monkeypatch):
    monkeypatch.delenv("LOGROBOT_PASSWORD")
    monkeypatch.setattr(passwords, "_read_from_keyring", {})
    return Plan(tmp_path / "new", Web())


def mailbox(club, password=PASSWORD):
    typed = {"address": club.imap["user"], "password": password, "smtp-open": "on"}
    for kind, server in (("imap", club.imap), ("smtp", club.settings["smtp"])):
        typed |= {f"{kind}-{key}": str(server[key]) for key in ("host", "port", "security")}
    return typed


def codes(plan, step, **typed):
    return [problem.code for problem in plan.take(step, typed, "ru")]


def up_to_the_details(plan, club, parent="smolensk-2010", day="2027-03-13"):
    assert (
        codes(plan, "mailbox", **mailbox(club)) + codes(plan, "staff", organizers=ORGANIZER) == []
    )
    assert codes(plan, "contest", parent=parent, day=day) == []


@pytest.mark.parametrize(
    ("address", "code"),
    [
        ("logs@example.org", "unknown-provider"),
        ("logs@hotmail.com", "needs-oauth"),
        ("logs", "bad-field"),
    ],
)
def test_no_server_is_guessed(plan, address, code):
    assert codes(plan, "mailbox", address=address, password="x") == [code]
    assert plan.next_step == "mailbox" and passwords.typed == {}


def test_a_wrong_password_is_not_kept(plan, club):
    assert codes(plan, "mailbox", **mailbox(club, "wrong")) == ["server-login"]
    assert passwords.typed == {}


def test_the_password_goes_to_the_keyring_and_serves_the_next_start(plan, club, monkeypatch):
    ring = InMemory()
    monkeypatch.setattr(keyring.core, "load_env", lambda: ring)
    up_to_the_details(plan, club)
    plan.write()
    assert [it.code for it in plan.about_the_password] == ["in-keyring"]
    passwords.typed.clear(), passwords._read_from_keyring.clear()
    assert load_home(plan.folder).settings.imap[0].password() == PASSWORD
    assert PASSWORD not in (plan.folder / "robot.toml").read_text(encoding="utf-8") + str(
        plan.answers
    )


def test_the_environments_password_serves_if_none_is_typed(plan, club, monkeypatch):
    monkeypatch.setenv("LOGROBOT_PASSWORD", PASSWORD)
    assert codes(plan, "mailbox", **mailbox(club, "")) == [] and plan.about_the_password == []


def test_dates_are_typed_on_the_local_clock(plan, club):
    up_to_the_details(plan, club, "nrl-2011")
    typed = {
        "timezone": "Asia/Yekaterinburg",
        "start-0": "2027-03-13T10:00",
        "end-0": "2027-03-13T11:59",
    }
    assert codes(plan, "details", **typed, deadline="2027-03-01T23:59") == ["mistake"]
    assert codes(plan, "details", **typed, deadline="2027-03-20T23:59") == []
    plan.write()
    (contest,) = load_home(plan.folder).served
    assert (contest.name, contest.start) == ("nrl-2027", at("2027-03-13T05:00:00"))
    assert contest.deadline == at("2027-03-20T18:59:59")


def test_choosing_another_contest_forgets_the_first_ones_details(plan, club):
    up_to_the_details(plan, club)
    assert codes(plan, "details", title="Наш кубок") == [] and plan.next_step == "check"
    assert (
        codes(plan, "contest", parent="cq-ww-cw-2024", day="") == [] and plan.next_step == "details"
    )
    assert "CQ" in plan.home.served[0].title
