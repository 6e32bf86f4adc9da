import logging
import threading
from contextlib import contextmanager

import pytest
import trustme
from pyftpdlib.authorizers import DummyAuthorizer
from pyftpdlib.handlers import FTPHandler, TLS_FTPHandler
from pyftpdlib.ioloop import IOLoop
from pyftpdlib.servers import FTPServer

from tests.support.club import BY_JUDGE
from tests.support.dovecot import free_port
from tests.support.pages import text_of
from tests.support.samples import cabrillo, log_letter
from tests.support.series import name_of, send_logs, write_rules

pytestmark = pytest.mark.faults

SECRET = "ftp-s3cret"


@contextmanager
def ftp_server(folder, port, pem=None):
    """Gives the names of the files that it is sent."""
    stored, users, stop = [], DummyAuthorizer(), threading.Event()
    users.add_user("club", SECRET, str(folder), perm="elradfmw")
    logging.getLogger("pyftpdlib").addHandler(logging.NullHandler())

    class Handler(TLS_FTPHandler if pem else FTPHandler):
        authorizer, certfile, auth_failed_timeout, ssl_context = users, pem, 0, None
        tls_control_required = tls_data_required = True

        def on_file_received(self, file):
            stored.append(file.rpartition("logrobot-")[2].removesuffix(".part"))

    server = FTPServer(("127.0.0.1", port), Handler, ioloop=IOLoop())

    def serve():
        while not stop.is_set():
            server.serve_forever(timeout=0.02, blocking=False, handle_exit=False)
        server.close_all()

    thread = threading.Thread(target=serve)
    thread.start()
    try:
        yield stored
    finally:
        stop.set()
        thread.join()


@pytest.fixture
def host(club, tmp_path, monkeypatch):
    class Host:
        root, port = tmp_path / "host", free_port()
        site = root / "www/contests/nrl-2011"

        @property
        def settings(self):
            return {
                "host": "127.0.0.1",
                "port": self.port,
                "user": "club",
                "folder": "www/contests",
            }

        def serving(self, *, tls=False, trusted=True):
            authority, pem = trustme.CA(), tmp_path / "ftp.pem"
            authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(pem)
            (authority if trusted else trustme.CA()).cert_pem.write_to_path(tmp_path / "ftp-ca.pem")
            security = {"ca_file": str(tmp_path / "ftp-ca.pem")} if tls else {"security": "none"}
            club.configure(hosting=self.settings | security)
            return ftp_server(self.root, self.port, str(pem) if tls else None)

        def text(self):
            return "".join(path.read_text("utf-8") for path in self.site.iterdir())

    Host.root.mkdir()
    monkeypatch.setenv("LOGROBOT_HOSTING_PASSWORD", SECRET)
    return Host()


@pytest.mark.parametrize("tls", [False, True])
def test_the_copy_follows_the_contest_and_sends_only_what_changed(played, host, tmp_path, tls):
    played.configure(contests=["nrl-2011"], language="en")
    with host.serving(tls=tls) as stored:
        played.run("poll")
        assert "Logs received: 4" in host.text() and not (host.site / "results.csv").exists()
        (host.site / "photo.html").write_text("наше", encoding="utf-8")
        played.run("judge", "nrl-2011", "--final", "--out", tmp_path / "out")
        played.run("poll")
        assert not (host.site / "results.csv").exists()
        for command in (("publish", "nrl-2011"), ("poll",)):
            played.run(*command)
        for path in (tmp_path / "out/site").iterdir():
            assert (host.site / path.name).read_bytes() == path.read_bytes()
        stored.clear()
        played.take(log_letter(call="RA3BBB"))
        assert stored == [] and "RA3BBB" not in host.text()
        played.run("erase", "RA3AAA", *BY_JUDGE)
        played.decide("refuse", 3)
        for command in (("publish", "nrl-2011", "--preliminary", "--anyway"), ("poll",)):
            played.run(*command)
    assert len(list(host.site.glob("log-*"))) == 4 and (host.site / "log-RA3BBB.html").exists()
    assert (
        "preliminary results" in host.text()
        and "наше" in host.text()
        and not list(host.site.glob("*.part"))
    )


def test_an_erased_name_leaves_the_hosting(club, host):
    with host.serving():
        club.take(log_letter(cabrillo(NAME="Тайнова Мария")))
        assert "Тайнова" in host.text()
        club.run("erase", "RA3AAA", *BY_JUDGE)
        club.run("poll")
    assert "Тайнова" not in host.text()


def test_a_host_that_is_down_delays_no_mail_is_a_trouble_and_is_tried_again(club, host):
    server = host.serving()
    club.deliver(log_letter())
    club.run("poll", status=1)
    assert club.reply and [each["code"] for each in club.status()["troubles"]] == ["hosting-down"]
    with server:
        club.run("poll")
    assert "RA3AAA" in host.text() and "troubles" not in club.status()


def test_an_unknown_certificate_and_a_server_without_tls_get_no_password(club, host):
    with host.serving(tls=True, trusted=False):
        assert "certificate" in club.run("poll", status=1).stderr
    with host.serving():
        club.configure(hosting=host.settings)
        assert "offers no encryption" in club.run("poll", status=1).stderr
    assert list(host.root.iterdir()) == []


def test_somebody_elses_page_is_left_and_named(club, host):
    host.site.mkdir(parents=True)
    (host.site / "index.html").write_text("наше", encoding="utf-8")
    with host.serving():
        assert "nrl-2011/index.html" in club.run("poll", status=1).stderr
    assert (host.site / "index.html").read_text(encoding="utf-8") == "наше"


def test_the_mailboxs_password_is_never_used(club, host):
    club.configure(hosting=host.settings | {"password_env": "LOGROBOT_PASSWORD"})
    assert "its own password" in club.run("poll", status=2).stderr


def test_a_season_and_its_rounds_are_copied(pages, club, host):
    write_rules(club, {})
    send_logs(pages, 0, ["RA3AAA", "RA3BBB"])
    with host.serving():
        club.run("poll")
    assert {path.name for path in host.site.parent.iterdir()} == {"cup", name_of(0)}


def test_it_is_set_on_the_robots_own_desk_and_a_new_server_needs_the_password_again(
    pages, club, host, monkeypatch
):
    monkeypatch.delenv("LOGROBOT_HOSTING_PASSWORD")
    judge, path = pages.judge(), "/desk/settings/hosting"
    assert judge.get(path, headers={"X-Forwarded-For": "127.0.0.1"}).status_code == 403
    typed = host.settings | {"action": "save", "in_clear": "on"}
    with ftp_server(host.root, host.port):
        assert "Nothing is saved" in text_of(
            pages.submit(judge, judge.get(path), password="no", **typed)
        )
        saved = pages.submit(judge, judge.get(path), password=SECRET, **typed)
        assert "took a file" in text_of(saved) and (host.site / "index.html").exists()
        assert "Type the" in text_of(
            pages.submit(judge, saved, path, **typed | {"host": "localhost"})
        )
    assert all(SECRET.encode() not in each.read_bytes() for each in club.folder.glob("robot.*"))
    texts = judge.get("/desk/settings/texts")
    changed = (club.folder / "robot.toml").read_text("utf-8").replace('"club"', '"other"')
    assert pages.submit(judge, texts, action="save", settings=changed).status_code == 400
    pages.submit(judge, judge.get(path), action="off")
    assert "hosting" not in (club.folder / "robot.toml").read_text("utf-8")
