import keyring.core
import pytest
from keyring.backend import KeyringBackend

from robot.home.robot import load_home
from robot.home.web_settings import Web
from robot.mail import passwords
from robot.rule_form.draft import filled
from robot.setup.beginnings import Beginning
from robot.setup.wizard_plan import Plan
from robot.web.wizard import Wizard, wizard_app
from tests.support.club import ORGANIZER, PASSWORD, at
from tests.support.dovecot import free_port
from tests.support.pages import text_of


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
    plan = Plan(tmp_path / "new", Web())
    keep(plan, "smolensk-2010", title=["Наш кубок"], name=["cup"])
    return plan


def keep(plan, sample, **typed):
    resources, words = plan.resources, plan.resources.words("ru")
    opened = Beginning(f"sample:{sample}", "2027-03-13").opened(resources, {}, words)
    plan.keep_rules(filled(opened, typed, resources.atlas, words))


def mailbox(club, password=PASSWORD):
    typed = {"address": club.imap["user"], "password": password, "smtp-open": "on"}
    for kind, server in (("imap", club.imap), ("smtp", club.settings["smtp"])):
        typed |= {f"{kind}-{key}": str(server[key]) for key in ("host", "port", "security")}
    return typed


def codes(plan, step, **typed):
    return [problem.code for problem in plan.take(step, typed, "ru")]


def up_to_the_check(plan, club):
    assert codes(plan, "mailbox", **mailbox(club)) == []
    assert codes(plan, "staff", organizers=ORGANIZER) == []


@pytest.mark.parametrize(
    ("address", "code"),
    [
        ("logs@example.org", "unknown-provider"),
        ("logs@hotmail.com", "needs-oauth"),
        ("logs", "bad-field"),
    ],
)
def test_no_server_is_guessed(plan, address, code):
    assert codes(plan, "mailbox", address=address, password="x") == [
        code,
        "form-password-still-held",
    ]
    assert plan.open_steps[-1] == "mailbox" and passwords.typed == {}


def test_a_wrong_password_is_not_kept(plan, club):
    assert codes(plan, "mailbox", **mailbox(club, "wrong")) == ["server-login"]
    assert passwords.typed == {}


def test_the_password_goes_to_the_keyring_and_serves_the_next_start(plan, club, monkeypatch):
    ring = InMemory()
    monkeypatch.setattr(keyring.core, "load_env", lambda: ring)
    up_to_the_check(plan, club)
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


def test_a_password_outlives_a_wrong_port(plan, club):
    said = codes(plan, "mailbox", **mailbox(club) | {"imap-port": str(free_port())})
    assert said == ["server-unreachable", "form-password-still-held"]
    assert codes(plan, "mailbox", **mailbox(club, "")) == []


def test_a_mistake_in_a_server_says_which(plan, club):
    (problem, _) = plan.take("mailbox", mailbox(club) | {"smtp-port": "abc"}, "ru")
    assert plan.resources.words("ru").explain(problem).startswith("Порт SMTP")


def test_the_only_organizer_must_be_within_reach(plan, club):
    codes(plan, "mailbox", **mailbox(club))
    assert codes(plan, "staff", organizers="org@example") == ["bad-field"]
    assert codes(plan, "staff", organizers=club.imap["user"]) == ["form-own-address-as-staff"]


def test_dates_are_typed_on_the_local_clock(plan, club):
    typed = {
        "timezone": ["Asia/Yekaterinburg"],
        "clock": [""],
        "tours.0.start": ["2027-03-13", "10:00"],
        "tours.0.end": ["", "11:59"],
        "deadline": ["2027-03-20", "23:59"],
    }
    keep(plan, "nrl-2011", title=["Кубок"], name=["ural"], **typed)
    up_to_the_check(plan, club)
    plan.write()
    (contest,) = load_home(plan.folder).served
    assert (contest.name, contest.start) == ("ural", at("2027-03-13T05:00:00"))
    assert contest.deadline == at("2027-03-20T18:59:59")


def test_the_rules_wait_for_another_sitting(plan):
    later = Plan(plan.folder, Web())
    assert later.own_contests == ["cup"] and later.resources.contest("cup").title == "Наш кубок"


def test_the_last_step_looks_into_the_mailbox_again_on_a_reload(plan, club, monkeypatch):
    up_to_the_check(plan, club)
    wizard = Wizard(plan.folder, Web(), lambda: None)
    wizard.plan, volunteer = plan, wizard_app(wizard, print).test_client()
    volunteer.post(f"/login/{wizard.link}")
    with monkeypatch.context() as meanwhile:
        meanwhile.setattr(passwords, "typed", dict.fromkeys(passwords.typed, "refused"))
        down = text_of(volunteer.get("/setup/check"))
    assert "Прочитать почту не удалось" in down and "отправит писем" not in down
    assert "отправит писем: 0" in text_of(volunteer.get("/setup/check"))
