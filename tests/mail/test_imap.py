"""Reading mailboxes, on real servers."""

import socket
import ssl

import pytest

from robot.demo.servers import HOST, imap_server
from robot.mail.imap import open_mailbox
from robot.mail.servers import ImapServer
from tests.support.club import PASSWORD, at, mailbox_settings
from tests.support.dovecot import free_port
from tests.support.samples import log_letter


def calls(club):
    return [submission["call"] for submission in club.status()["submissions"]]


def test_the_receipt_time_is_internaldate_and_not_the_date_header(any_club):
    any_club.take(log_letter(Date="Fri, 02 Dec 2011 20:00:00 +0000"), "2011-12-17T20:00:00")
    (submission,) = any_club.status()["submissions"]
    assert (submission["received"], submission["outcome"]) == ("2011-12-17T20:00:00Z", "late")


@pytest.mark.parametrize("folder", ["Спам", "Spam", "Junk"])
def test_a_spam_folder_is_read_with_or_without_its_flag(any_club, folder):
    any_club.deliver(log_letter(), folder=folder)
    any_club.deliver(log_letter(call="RA3AAB"), folder="Drafts")
    any_club.run("poll")
    assert calls(any_club) == ["RA3AAA"]


def test_letters_are_decided_in_order_of_receipt_across_folders(any_club):
    any_club.deliver(log_letter(), folder="Спам")
    any_club.deliver(log_letter(sender="stranger@example.org").replace(b"RA3AAA.log", b"b.log"))
    any_club.run("poll")
    assert [it["outcome"] for it in any_club.status()["submissions"]] == ["accepted", "duplicate"]


def test_a_letter_moved_out_of_spam_is_not_taken_or_answered_again(any_club):
    any_club.deliver(log_letter(), folder="Спам")
    any_club.run("poll")
    with any_club.mailbox() as client:
        client.select_folder("Спам")
        client.move(client.search(), "INBOX")
    any_club.run("poll")
    assert (calls(any_club), len(any_club.sent())) == (["RA3AAA"], 1)


def test_a_new_uidvalidity_repeats_nothing_and_skips_nothing(any_club):
    first, second = log_letter(), log_letter(call="RA3AAB")
    any_club.deliver(first, folder="Junk")
    any_club.run("poll")
    with any_club.mailbox() as client:
        client.delete_folder("Junk")
    any_club.deliver(second, folder="Junk")  # under the UID that the first one had
    any_club.deliver(first, folder="Junk")
    any_club.run("poll")
    assert (calls(any_club), len(any_club.sent())) == (["RA3AAA", "RA3AAB"], 2)


def test_one_letter_to_two_mailboxes_is_one_letter(club, new_mailbox):
    other, raw = new_mailbox(), log_letter()
    club.configure(imap=[club.imap, other])
    club.deliver(b"Delivered-To: a@example.org\r\n" + raw)
    club.deliver(b"Delivered-To: b@example.org\r\n" + raw, imap=other)
    club.deliver(log_letter(call="RA3AAB"), imap=other)
    club.run("poll")
    assert (calls(club), len(club.sent())) == (["RA3AAA", "RA3AAB"], 2)


def test_the_last_letter_is_not_fetched_again_when_a_later_one_was_deleted(any_club):
    any_club.take(log_letter())
    any_club.deliver(log_letter(call="RA3AAB"))
    with any_club.mailbox() as client:
        client.select_folder("INBOX")
        client.delete_messages(client.search()[-1:])
        client.expunge()
    server, since = ImapServer(**any_club.imap), at("2009-01-01T00:00:00")
    with open_mailbox(server) as mailbox:
        ((_, position),) = mailbox.read("INBOX", None, since, 10**6)
        assert list(mailbox.read("INBOX", position, since, 10**6)) == []


def test_a_letter_deleted_in_mid_poll_is_passed_over(dovecot_club):
    for call in ("RA3AAA", "RA3AAB", "RA3AAC"):
        dovecot_club.deliver(log_letter(call=call))
    with open_mailbox(ImapServer(**dovecot_club.imap)) as mailbox:
        one_at_a_time = len(log_letter()) + 100
        reading = mailbox.read("INBOX", None, at("2009-01-01T00:00:00"), one_at_a_time)
        next(reading)
        with dovecot_club.mailbox() as client:
            client.select_folder("INBOX")
            client.delete_messages([2])
            client.expunge()
        assert [b"RA3AAC" in arrival.raw for arrival, _ in reading] == [True]


def test_serving_an_earlier_contest_too_finds_its_older_mail(club):
    club.configure(contests=["ural-cup-2015"])
    assert club.take(log_letter()) == ""
    club.configure(contests=["ural-cup-2015", "nrl-2011"])
    club.run("poll")
    assert calls(club) == ["RA3AAA"]


def test_a_broken_mailbox_does_not_stop_another(club):
    club.configure(imap=[mailbox_settings(port := free_port(), "a@example.org"), club.imap])
    club.deliver(log_letter())
    (sentence,) = club.run("poll", status=1).stderr.splitlines()[2:]
    assert sentence.startswith(f"Cannot reach the IMAP server 127.0.0.1:{port} (")
    assert len(club.sent()) == 1


def test_a_silent_server_times_out(club):
    with socket.create_server((HOST, 0)) as silent:
        club.configure(imap=[club.imap | {"port": silent.getsockname()[1], "timeout_seconds": 0.2}])
        assert "timed out" in club.run("poll", status=1).stderr


def test_a_refused_login_is_named_and_the_password_is_written_nowhere(any_club, monkeypatch):
    monkeypatch.setenv("LOGROBOT_PASSWORD", "wrong-пароль")
    output = any_club.run("poll", status=1).output + any_club.run("doctor", status=1).output
    assert "refused the login or password" in output and "wrong-" not in output
    assert not any(b"wrong-" in file.read_bytes() for file in any_club.folder.iterdir())


@pytest.mark.parametrize("security", ["ssl", "starttls"])
def test_a_certificate_is_verified_and_a_private_ca_can_be_named(
    dovecot_club, dovecot, authority, security
):
    port = dovecot.tls_port if security == "ssl" else dovecot.port
    secure = dovecot_club.imap | {"security": security, "port": port}
    dovecot_club.configure(imap=[secure])
    assert "certificate" in dovecot_club.run("poll", status=1).stderr
    authority.cert_pem.write_to_path(str(dovecot_club.folder / "ca.pem"))
    dovecot_club.configure(imap=[secure | {"ca_file": "ca.pem"}])
    assert dovecot_club.take(log_letter()) == "accepted"


def test_a_certificate_for_another_host_is_refused(club, servers, authority):
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("imap.example.org").configure_cert(context)
    authority.cert_pem.write_to_path(str(club.folder / "ca.pem"))
    port = servers.enter_context(imap_server("a", PASSWORD, ssl=context))
    club.configure(imap=[mailbox_settings(port, "a") | {"security": "ssl", "ca_file": "ca.pem"}])
    assert "certificate" in club.run("poll", status=1).stderr


def test_starttls_is_demanded_and_not_merely_tried(club):
    club.deliver(log_letter())
    club.configure(imap=[club.imap | {"security": "starttls"}])
    assert "STARTTLS" in club.run("poll", status=1).stderr
    assert calls(club) == []
