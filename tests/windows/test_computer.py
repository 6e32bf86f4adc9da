"""Starting at logon, stopping, and the log on the desk."""

import os
import subprocess
import sys
import time
from contextlib import closing
from urllib.parse import urlsplit
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest

from robot.home.journal import LOG_NAME, OLDER_LOG_NAME, recent_lines
from robot.home.robot import load_home
from robot.mail import passwords
from robot.upkeep import autostart
from tests.support.club import JUDGE, PASSWORD, run
from tests.support.dovecot import free_port
from tests.support.pages import Pages, text_of
from tests.support.samples import cabrillo, log_letter

PAGE = "/desk/computer"


@pytest.fixture
def pages(club):
    with closing((pages := Pages(club, url=None)).site):
        yield pages


def test_the_log_is_shown_as_text_newest_first(pages):
    (pages.club.folder / OLDER_LOG_NAME).write_text("раньше\n", "utf-8")
    (pages.club.folder / LOG_NAME).write_text("<b>позже</b>\n", "utf-8")
    judge = pages.judge()
    assert PAGE in judge.get("/desk/mail").text
    assert "<b>позже</b> раньше" in text_of(judge.get(PAGE))


@pytest.mark.parametrize(
    "sender", [{"headers": {"Via": "1.1 proxy"}}, {"environ_base": {"REMOTE_ADDR": "192.0.2.1"}}]
)
def test_nothing_is_offered_or_done_from_elsewhere(pages, sender):
    judge = pages.judge()
    assert PAGE not in judge.get("/desk/mail", **sender).text
    assert judge.get(PAGE, **sender).status_code == 403
    assert judge.post(PAGE, data={"action": "stop"}, **sender).status_code == 403
    assert not pages.site.live.current().stopping.is_set()


@pytest.mark.skipif(os.name != "nt", reason="run by `make windows`")
def test_starting_at_logon_is_turned_on_and_off_and_twice_is_no_harm(pages):
    judge = pages.judge()
    for action, offered in [
        ("start-at-logon", "start-by-hand"),
        ("start-by-hand", "start-at-logon"),
    ]:
        for _ in range(2):
            assert offered in judge.post(PAGE, data={"action": action}, follow_redirects=True).text
    assert not autostart.is_on(pages.club.folder)


@pytest.mark.slow
def test_an_unattended_robot_answers_mail_and_is_stopped_from_the_desk(club, monkeypatch):
    """Under Wine it is started by the very command for logon, with its password in the keyring."""
    club.configure(web={"listen": f"127.0.0.1:{free_port()}"}, language="en")
    club.deliver(log_letter(cabrillo()))
    link = urlsplit(run("--home", club.folder, "login", JUDGE).stdout.strip())
    command = [sys.executable, "-m", "robot", "--home", club.folder, "start", "--unattended"]
    if "WINEPREFIX" in os.environ and os.name == "nt":  # a keyring that is nobody's own
        monkeypatch.delenv("LOGROBOT_PASSWORD")
        monkeypatch.delenv("PYTHON_KEYRING_BACKEND")
        assert passwords.to_keyring(load_home(club.folder).settings.imap[0].login, PASSWORD)
        autostart.turn_on(club.folder)
        command = autostart.command_at_logon(club.folder)
        autostart.turn_off(club.folder)

    process = subprocess.Popen(command)
    try:
        for _ in range(600):
            if club.postbox.letters or process.poll() is not None:
                break
            time.sleep(0.1)
        assert club.postbox.letters, recent_lines(club.folder, 20)
        browser = build_opener(ProxyHandler({}), HTTPCookieProcessor())
        browser.open(link.geturl(), b"").close()
        with browser.open(f"http://{link.netloc}{PAGE}", b"action=stop") as farewell:
            assert b'name="action"' not in farewell.read()
        assert process.wait(30) == 0
    finally:
        process.kill()
