import contextlib
import os
import shutil
import uuid

import pytest
import trustme
from hypothesis import HealthCheck, settings
from playwright.sync_api import sync_playwright

from robot.demo.servers import imap_server, smtp_server
from robot.mail import passwords
from tests.support import dovecot as dovecot_support
from tests.support.club import PASSWORD, Club, MoodyPostbox, mailbox_settings
from tests.support.pages import Pages
from tests.support.samples import NRL_WORKED

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# What `make quick` leaves out, by the start of a file's path. A file may also mark itself.
_LEFT_OUT = {
    "faults": (
        *("service/test_faults", "service/test_refusals", "service/test_ordinary_events"),
        *("mail/test_smtp", "mail/test_providers", "mail/test_postfix", "upkeep/"),
        *("unpacking/test_limits", "unpacking/test_garbled"),
    ),
    "slow": (
        *(
            "web/",
            "life/",
            "seasons/",
            "erasing/",
            "demo/",
            "rule_form/",
            "service/test_letter_sets",
        ),
        *("actions/test_final_runs", "actions/test_protests", "unpacking/test_search"),
        *("reports/test_site", "judging/test_real_contests", "logs/test_the_law"),
    ),
}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """What a test asks for marks it, so that `make quick` can leave it out."""
    for item in items:
        for marker, starts in _LEFT_OUT.items():
            if item.nodeid.removeprefix("tests/").startswith(starts):
                item.add_marker(marker)
        chosen = item.callspec.params.get("any_club") if hasattr(item, "callspec") else None
        if "chromium" in item.fixturenames:
            item.add_marker("browser")
        elif "dovecot" in item.fixturenames or chosen == "dovecot_club":
            item.add_marker("slow")


@pytest.fixture(autouse=True)
def _environment(monkeypatch):
    for name in list(os.environ):
        if name.startswith("LOGROBOT_"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("LOGROBOT_PASSWORD", PASSWORD)
    # No test may touch the real keyring of the computer that it runs on, or open its browser.
    monkeypatch.setenv("PYTHON_KEYRING_BACKEND", "keyring.backends.null.Keyring")
    monkeypatch.setenv("BROWSER", "true")
    monkeypatch.setattr(passwords, "typed", {})


@pytest.fixture(scope="session")
def authority():
    return trustme.CA()


@pytest.fixture(scope="session")
def installed():
    """Skips a test for want of a program, except in CI, which installs them all."""

    def check(path, name):
        if not path:
            (pytest.fail if os.environ.get("ALL_PROGRAMS_INSTALLED") else pytest.skip)(
                f"needs {name}"
            )
        return path

    return check


@pytest.fixture
def chromium(installed):
    """Ask for it last: while Playwright's event loop runs, no other can in its thread."""
    path = installed(shutil.which("chromium") or shutil.which("google-chrome"), "Chromium")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=quiet)


@pytest.fixture(scope="session")
def dovecot(authority, installed):
    installed(dovecot_support.program(), "Dovecot, run as root")
    with dovecot_support.Dovecot(authority) as server:
        yield server


@pytest.fixture
def servers():
    """Servers entered here are stopped after the test."""
    with contextlib.ExitStack() as stack:
        yield stack


@pytest.fixture
def new_mailbox(servers):
    def embedded():
        user = f"{uuid.uuid4().hex}@example.org"
        return mailbox_settings(servers.enter_context(imap_server(user, PASSWORD)), user)

    return embedded


@pytest.fixture
def club_with(servers, tmp_path):
    def make(imap):
        postbox = MoodyPostbox()
        return Club(tmp_path / "home", imap, servers.enter_context(smtp_server(postbox)), postbox)

    return make


@pytest.fixture
def club(club_with, new_mailbox):
    """Serves all five contests from a mailbox on the embedded server."""
    return club_with(new_mailbox())


@pytest.fixture
def played(club):
    """The club, with the four logs of the worked case of nrl-2011 mailed in."""
    club.mail_in(NRL_WORKED)
    return club


@pytest.fixture
def dovecot_club(club_with, dovecot):
    return club_with(mailbox_settings(dovecot.port, f"{uuid.uuid4().hex}@example.org"))


@pytest.fixture(params=["club", "dovecot_club"])
def any_club(request):
    """Runs the test on both IMAP servers."""
    return request.getfixturevalue(request.param)


@pytest.fixture
def pages(club):
    """The club's pages, with a clock that stands on the day after nrl-2011."""
    with contextlib.closing((pages := Pages(club)).site):
        yield pages
