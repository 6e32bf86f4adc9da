"""Sending through a real server: what waits, what fails, and the caps."""

import socket
import ssl

import pytest
from aiosmtpd.smtp import AuthResult

from robot.demo.servers import HOST, smtp_server
from tests.support.club import PASSWORD
from tests.support.dovecot import free_port
from tests.support.samples import log_letter


def test_with_smtp_down_intake_goes_on_and_flush_sends_later(club):
    working = club.settings["smtp"]
    club.configure_smtp(port=free_port())
    club.deliver_logs(2)
    assert "Cannot reach the SMTP server" in club.run("poll", status=1).stderr
    assert (len(club.status()["entries"]), club.outbox()) == (2, (2, 0, 0))
    club.configure(smtp=working)
    club.run("poll")
    assert club.outbox() == (2, 0, 0)
    club.run("poll", "--flush")
    assert club.outbox() == (0, 2, 0)


def test_with_imap_down_waiting_replies_still_go_out(club):
    club.postbox.refusals["data"] = "451 Try again later"
    club.take(log_letter())
    club.postbox.refusals.clear()
    club.configure(imap=[club.imap | {"port": free_port()}])
    club.run("poll", "--flush", status=1)
    assert club.outbox() == (0, 1, 0)


@pytest.mark.parametrize(
    ("stage", "answer", "expected"),
    [
        ("data", "451 Ratelimit exceeded", [0, 1, 3, 7, 15, 31]),
        ("sender", "421 Closing", [0, 1, 2, 4, 8, 16, 32]),
    ],
)
def test_retries_back_off(club, stage, answer, expected):
    club.postbox.refusals[stage] = answer
    club.deliver_logs(1)
    tried = []
    for minute in range(34):
        before = club.postbox.tries
        club.poll_at(minute)
        tried += [minute] * (club.postbox.tries - before)
    assert tried == expected


def test_a_retry_sends_the_very_same_message(club):
    club.postbox.refusals["ra3aaa@example.org"] = "450 Greylisted"
    club.take(log_letter())
    with club.robot() as robot:
        stored = robot.store.outbox.message(1)
    club.postbox.refusals.clear()
    club.run("poll", "--flush")
    assert club.reply.raw == stored


def test_a_recipients_5xx_fails_that_reply_alone_and_resend_queues_it_again(club):
    club.postbox.refusals["ra3aab@example.org"] = "550 5.1.1 No such user"
    club.deliver_logs(3)
    club.run("poll")
    assert club.outbox() == (0, 2, 1)
    assert all(
        it in club.digest() for it in ("ra3aab@example.org", "No such user", "logrobot resend")
    )
    club.postbox.refusals.clear()
    club.run("poll", "--flush")
    assert club.outbox() == (0, 2, 1)
    club.run("resend")
    club.run("poll")
    assert club.outbox() == (0, 3, 0)


def test_a_5xx_for_the_message_is_final(club):
    club.postbox.refusals["data"] = "552 Message too large"
    club.take(log_letter())
    assert club.outbox() == (0, 0, 1)


@pytest.mark.parametrize(
    ("stage", "answer"),
    [
        ("sender", "550 5.7.1 Account is blocked"),
        ("data", "550 5.4.5 Daily user sending quota exceeded"),
        ("ra3aaa@example.org", "530 5.7.0 Authentication required"),
    ],
)
def test_a_5xx_that_blocks_the_sender_fails_nothing_and_is_not_tried_again_at_once(
    club, stage, answer
):
    club.postbox.refusals[stage] = answer
    club.deliver_logs(3)
    club.run("poll", status=1)
    club.take(log_letter(call="RA3ZZZ"))
    assert (club.outbox(), club.postbox.tries) == ((4, 0, 0), 1)


def test_max_per_day_holds_and_receipts_go_before_bulk_mail(club):
    club.configure(forward={"nrl-2011": "panel@example.org"})
    club.configure_smtp(max_per_day=4)
    club.deliver_logs(3)
    club.poll_at(0)
    club.poll_at(24 * 60 - 1)
    assert [sent.recipient[:5] for sent in club.sent()] == ["ra3aa"] * 3 + ["panel"]
    club.poll_at(24 * 60)
    assert club.outbox() == (0, 6, 0)


def test_a_silent_server_times_out(club):
    club.deliver_logs(1)
    with socket.create_server((HOST, 0)) as silent:
        club.configure_smtp(port=silent.getsockname()[1], timeout_seconds=0.2)
        assert "timed out" in club.run("poll", status=1).stderr
    assert club.outbox() == (1, 0, 0)


def test_a_cyrillic_domain_is_sent_in_idna_and_an_impossible_address_fails_alone(club):
    for index, sender in enumerate(("вася@example.org", "a@пример.example.org")):
        club.deliver(log_letter(call=f"RA{index}AA", sender="x@y").replace(b"x@y", sender.encode()))
    club.run("poll")
    assert (club.reply.recipient, club.outbox()) == ("a@xn--e1afmkfd.example.org", (0, 1, 1))


@pytest.fixture
def secure_smtp(club, servers, authority):
    """Starts a server that wants a login, and gives the passwords that reach it."""

    def start(offers, security):
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        authority.issue_cert(HOST).configure_cert(context)
        authority.cert_pem.write_to_path(str(club.folder / "ca.pem"))
        passwords = []

        def check(server, session, envelope, mechanism, login):
            passwords.append(login.password.decode())
            return AuthResult(success=passwords[-1] == PASSWORD, handled=False)

        tls = {"ssl": {"tls": context}, "starttls": {"tls_context": context}, "none": {}}[offers]
        server = smtp_server(club.postbox, authenticator=check, auth_require_tls=False, **tls)
        port = servers.enter_context(server)
        club.configure_smtp(port=port, security=security, user="logs@example.org", ca_file="ca.pem")
        club.deliver_logs(1)
        return passwords

    return start


@pytest.mark.parametrize("security", ["ssl", "starttls"])
def test_tls_is_verified_before_the_password_is_sent(club, secure_smtp, security):
    passwords, trusting = secure_smtp(security, security), club.settings["smtp"]
    club.configure(smtp={key: value for key, value in trusting.items() if key != "ca_file"})
    assert "certificate" in club.run("poll", status=1).stderr and not passwords
    club.configure(smtp=trusting)
    club.run("poll", "--flush")
    assert (passwords, club.outbox()) == ([PASSWORD], (0, 1, 0))


def test_a_server_without_starttls_never_gets_the_password(club, secure_smtp):
    passwords = secure_smtp("none", "starttls")
    assert "STARTTLS" in club.run("poll", status=1).stderr
    assert (passwords, club.outbox()) == ([], (1, 0, 0))


def test_a_refused_login_waits(club, secure_smtp, monkeypatch):
    secure_smtp("ssl", "ssl")
    monkeypatch.setenv("OTHER_PASSWORD", "wrong-one")
    club.configure_smtp(password_env="OTHER_PASSWORD")
    said = club.run("poll", status=1).stderr
    assert "refused the login" in said and "wrong-one" not in said
    assert club.outbox() == (1, 0, 0)


def test_a_slow_answer_to_the_final_dot_makes_no_copy(club):
    club.postbox.dot_seconds = 2
    club.configure_smtp(timeout_seconds=0.8)
    club.take(log_letter())
    club.run("poll", "--flush")
    assert (len(club.sent()), club.outbox()) == (1, (0, 1, 0))


def test_a_cyrillic_computer_name_does_not_stop_sending(dovecot_club, monkeypatch):
    club = dovecot_club  # the embedded server would greet us with that name
    for name in ("getfqdn", "gethostname"):
        monkeypatch.setattr(socket, name, lambda *_: "Дмитрий-ПК")
    club.take(log_letter())
    assert club.outbox() == (0, 1, 0)


def test_a_cyrillic_own_address_is_named_by_doctor_and_works_where_the_server_can(club, servers):
    club.configure(address="робот@пример.рф")
    club.deliver(log_letter(sender="x@y").replace(b"x@y", "вася@пример.рф".encode()))
    assert "only Latin letters before the @" in club.run("doctor", status=1).stdout
    assert "робот@" in club.run("poll", status=1).stderr
    assert (club.entry("RA3AAA")["status"], club.outbox()) == ("accepted", (1, 0, 0))

    club.configure_smtp(port=servers.enter_context(smtp_server(club.postbox, enable_SMTPUTF8=True)))
    club.run("poll", "--flush")
    club.run("doctor")
    assert club.reply.recipient == "вася@xn--e1afmkfd.xn--p1ai"
    assert "From: робот@xn--e1afmkfd.xn--p1ai".encode() in club.reply.raw
