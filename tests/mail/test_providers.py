"""What real providers do: refused commands, withheld letters, and folders of their own."""

import re

import pytest

from robot.demo.letters import letter
from robot.mail.folders import sort_out
from tests.support.club import ORGANIZER
from tests.support.proxy import Proxy
from tests.support.samples import log_letter


def calls(club):
    return sorted(entry["call"] for entry in club.status()["entries"])


@pytest.fixture
def behind(servers):
    def put(club, settings=None, **quirks):
        proxy = servers.enter_context(Proxy(club.imap["port"], **quirks))
        club.configure(imap=[club.imap | {"port": proxy.port} | (settings or {})])
        return proxy

    return put


def test_poll_and_doctor_use_only_the_commands_that_every_provider_takes(any_club, behind):
    proxy = behind(any_club, refused=rb"SEARCH")
    any_club.deliver(letter("friend@example.org", "Рыбалка"), folder="Друзья")
    assert any_club.take(log_letter()) == "accepted"
    any_club.run("doctor")
    used = {re.match(rb"\S+ ((?:UID )?\w+)", command)[1].decode() for command in proxy.commands}
    assert used - {"CAPABILITY"} == {"LOGIN", "LIST", "EXAMINE", "UID FETCH", "LOGOUT"}


@pytest.mark.parametrize("refused", [rb"EXAMINE", rb"\(UID\)", rb"INTERNALDATE", rb"BODY"])
def test_doctor_fails_on_whatever_would_fail_the_poll(club, behind, refused):
    behind(club, refused=refused)
    club.deliver(log_letter())
    assert "Unsupported" in club.run("doctor", status=1).stdout
    assert "Unsupported" in club.run("poll", status=1).stderr


THE_SECOND = rb"FETCH (\d+,)*2(,\d+)* \(BODY.PEEK\[\]"


@pytest.mark.parametrize(
    "quirk", [{"refused": THE_SECOND}, {"nil": THE_SECOND}, {"cut_at": b'name="RA3AAB'}]
)
@pytest.mark.parametrize("security", ["none", "ssl"])
def test_a_withheld_letter_holds_up_no_other_and_is_named_and_tried_again(
    dovecot_club, dovecot, behind, quirk, security
):
    club = dovecot_club
    dovecot.authority.cert_pem.write_to_path(str(club.folder / "ca.pem"))
    pem = dovecot.pem if security == "ssl" else None
    proxy = behind(club, {"security": security, "ca_file": "ca.pem"}, pem=pem, **quirk)
    club.deliver_logs(3)
    club.deliver(log_letter(call="RA3ZZZ"), folder="Спам")
    for _ in range(2):
        club.run("poll", status=1)
    assert calls(club) == ["RA3AAA", "RA3AAC", "RA3ZZZ"]
    assert "“INBOX” (UID 2, from ra3aab@example.org, “RA3AAB”" in club.digest()
    assert "UID 2" in club.run("judge", "nrl-2011", "--final", status=1).stderr

    proxy.refused = proxy.nil = proxy.cut_at = None
    club.run("poll")
    assert (len(calls(club)), len(club.sent()), "UID 2" in club.digest()) == (4, 4, False)
    assert f"{club.received('RA3AAB'):%H:%M}" == "10:02"


def test_an_unreadable_file_fails_health_in_time_and_is_forgotten_once_deleted(
    dovecot_club, dovecot
):
    club = dovecot_club
    club.deliver_logs(3)
    (file,) = dovecot.files_with(club.imap["user"], "RA3AAA")
    file.chmod(0)
    club.poll_at(0)
    club.run("poll", status=1)
    assert calls(club) == ["RA3AAB", "RA3AAC"]
    assert "UID 1" in club.run("health", status=1).stderr
    with club.mailbox() as client:
        client.select_folder("INBOX")
        client.delete_messages([1])
        client.expunge()
    club.run("poll")
    club.run("health")


def test_a_folder_that_cannot_be_opened_holds_up_no_other(club, behind):
    behind(club, refused=rb'EXAMINE "Junk')
    club.deliver(log_letter(), folder="Junk")
    club.deliver(log_letter(call="RA3AAB"), folder="Archive")
    assert "The folder “Junk”" in club.run("poll", status=1).stderr
    assert calls(club) == ["RA3AAB"]


@pytest.mark.parametrize(
    "folder", ["INBOX.Newsletters", "INBOX.2011.Отчёты", "Архив", "Archive.2011"]
)
def test_a_log_is_found_under_the_inbox_and_in_the_archive(dovecot_club, folder):
    dovecot_club.deliver(log_letter(), folder=folder)
    dovecot_club.deliver(letter("friend@example.org", "Dacha", "under the mat"), folder=folder)
    dovecot_club.run("poll")
    assert calls(dovecot_club) == ["RA3AAA"]
    assert b"under the mat" not in (dovecot_club.folder / "robot.db").read_bytes()


def test_any_other_folder_with_new_mail_is_named_once_and_read_only_on_request(any_club):
    club = any_club
    club.deliver(log_letter(), "2005-01-01T10:00:00", "Старое")
    for folder in ("Соревнования", "Отправленные", "Drafts", "Trash"):
        club.deliver(log_letter(), "2011-12-03T10:00:00", folder)
    club.run("poll")
    assert club.status()["submissions"] == []
    assert re.findall("«(.*)»: new mail", club.run("digest", "--send").stdout) == ["Соревнования"]
    assert "Соревнования" in club.sent(ORGANIZER)[0].body("html")
    club.run("poll")
    assert "Соревнования" not in club.digest()

    club.deliver(log_letter(call="RA3AAB"), folder="Соревнования")
    club.run("poll")
    assert "1 new letter " in club.digest()
    club.configure(imap=[club.imap | {"folders": ["Соревнования"]}])
    club.run("poll")
    assert (calls(club), "Соревнования" in club.digest()) == (["RA3AAA", "RA3AAB"], False)


def test_gmails_archive_is_read_without_the_owners_sent_mail(club):
    club.deliver(log_letter(), folder="All Mail")
    club.deliver(log_letter(call="RA3AAB", sender="logs@example.org"), folder="All Mail")
    club.run("poll")
    assert [it["call"] for it in club.status()["submissions"]] == ["RA3AAA"]


def test_a_folder_is_known_by_its_flag_or_its_name_or_its_parent():
    flags = {
        "INBOX/ToMyself": [],
        "INBOX/Sent": [],
        "INBOX/Trash/Archive": [],
        "INBOX/Junk/old": [],
        "Papierkorb": [b"\\Trash"],
        "Ablage": [b"\\Archive"],
        "[Gmail]": [b"\\Noselect"],
        "[Gmail]/Alle": [b"\\All"],
        "Работа": [],
    }
    found = sort_out([(marks, b"/", name) for name, marks in flags.items()], [])
    assert [(folder.name, folder.role) for folder in found] == [
        ("INBOX", "inbox"),
        ("INBOX/Junk/old", "spam"),
        ("INBOX/ToMyself", "filed"),
        ("Ablage", "filed"),
        ("[Gmail]/Alle", "everything"),
        ("Работа", "other"),
    ]
