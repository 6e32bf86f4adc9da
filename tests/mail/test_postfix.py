"""A contest's mail through Debian's Postfix and Dovecot, with TLS and logins."""

import smtplib
import ssl
from collections import defaultdict

import pytest
from imapclient import IMAPClient

from robot.demo.letters import letter
from robot.text import decode
from tests.support import postfix as postfix_support
from tests.support.club import PASSWORD, Club, Sent
from tests.support.dovecot import Dovecot
from tests.support.samples import NRL_WORKED, cabrillo, log_letter, log_of
from tests.support.service import eventually

pytestmark = pytest.mark.slow

ROBOT, GONE = "logs@example.org", "gone@example.org"


class Post:
    """Both servers, as an entrant's mail program sees them."""

    def __init__(self, dovecot, postfix):
        self.dovecot, self.postfix, self.tls = dovecot, postfix, ssl.create_default_context()
        dovecot.authority.configure_trust(self.tls)

    def send(self, sender, raw, to=ROBOT, password=PASSWORD):
        with smtplib.SMTP("127.0.0.1", self.postfix.port, "example.org") as smtp:
            smtp.starttls(context=self.tls)
            if password:
                smtp.login(sender, password)
            smtp.sendmail(sender, [to], raw)

    def letters_of(self, user, count):
        """Once there are that many."""
        with IMAPClient("127.0.0.1", self.dovecot.tls_port, ssl_context=self.tls) as imap:
            imap.login(user, PASSWORD)
            assert eventually(lambda: imap.select_folder("INBOX")[b"EXISTS"] >= count)
            found = imap.fetch(imap.search(), ["BODY.PEEK[]"])
            return [Sent(user, found[uid][b"BODY[]"]) for uid in sorted(found)]


def test_a_log_a_receipt_a_bounce_and_a_diploma(tmp_path, authority, installed, servers):
    installed(postfix_support.program(), "Postfix, run as root")
    logs = defaultdict(dict)
    for path in sorted((NRL_WORKED / "logs").iterdir()):
        logs[log_of(decode(path.read_bytes())).call][path.name] = path.read_bytes()
    entrants = {call: f"{call.lower()}@example.org" for call in logs}
    dovecot = servers.enter_context(Dovecot(authority))
    postfix = servers.enter_context(postfix_support.Postfix(dovecot, [ROBOT, *entrants.values()]))
    post = Post(dovecot, postfix)
    post.letters_of(ROBOT, 0)

    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    login = {"host": "127.0.0.1", "user": ROBOT, "ca_file": str(tmp_path / "ca.pem")}
    club = Club(tmp_path / "home", login | {"port": dovecot.tls_port}, postfix.port, None)
    (club.folder / "rules.toml").write_text(
        '[open]\nextends = "nrl-2011"\ndeadline = 2100-01-01T00:00:00Z\n'
    )
    smtp = login | {"port": postfix.port, "security": "starttls"}
    club.configure(contests=["open"], rules="rules.toml", smtp=smtp)
    club.run("doctor")

    with pytest.raises(smtplib.SMTPRecipientsRefused, match="Access denied"):
        post.send(GONE, log_letter(), password=None)
    with pytest.raises(smtplib.SMTPRecipientsRefused, match="Relay access denied"):
        post.send(GONE, log_letter(), to="somebody@elsewhere.example.org")

    for call, address in entrants.items():
        post.send(address, letter(address, call, "Разряд: б/р", logs[call]))
    post.send(GONE, log_letter(cabrillo("RA3ZZZ"), "RA3ZZZ", GONE))
    post.letters_of(ROBOT, len(logs) + 1)
    club.run("poll")
    for call, address in entrants.items():
        (receipt,) = post.letters_of(address, 1)
        assert call in receipt.subject and "ESMTPSA" in receipt.message["Received"]

    post.letters_of(ROBOT, len(logs) + 2)
    club.run("poll")
    assert club.outbox() == (0, len(logs), 1) and "unknown user" in club.digest()

    club.run("judge", "open", "--final", "--anyway")
    club.run("publish", "open")
    club.run("poll")
    files = {
        name: content
        for address in entrants.values()
        for name, content in post.letters_of(address, 2)[-1].files.items()
    }
    diplomas = [content for name, content in files.items() if name.endswith("-diploma.pdf")]
    assert diplomas and all(content.startswith(b"%PDF") for content in diplomas)
    assert all(call.encode() in files["results.csv"] for call in entrants)
