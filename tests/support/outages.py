"""What can go wrong around a club's robot. Each outage is undone by the stack that it is given."""

import contextlib
import os
import socket
import subprocess

from aiosmtpd.smtp import AuthResult

from robot.demo.servers import HOST, smtp_server
from tests.support.club import PASSWORD, WITH_FULL_DISK
from tests.support.dovecot import free_port

_WRONG_PASSWORD = {"password_env": "WRONG_PASSWORD"}


class Outages:
    """Each kind gives the words with which a poll that meets it must complain, if any."""

    def __init__(self, club, dovecot):
        self._club, self._dovecot, self._smtp = club, dovecot, contextlib.ExitStack()
        self.start_options = {"env": os.environ | {"WRONG_PASSWORD": "wrong-one"}}
        self.last_sender = None
        self.kinds = [
            self.smtp_down,
            self.smtp_silent,
            self.smtp_login_refused,
            self.smtp_says_later,
            self.sender_blocked,
            self.recipient_refused,
            self.imap_down,
            self.imap_silent,
            self.imap_login_refused,
            self.another_mailbox_broken,
            self.moved_from_spam,
            self.new_uidvalidity,
            self.two_at_once,
            self.disk_full,
        ]

    def __enter__(self):
        self._start_smtp()
        return self

    def __exit__(self, *_):
        self._smtp.close()

    def smtp_down(self, mending):
        self._smtp.close()
        mending.callback(self._start_smtp)
        return "Cannot reach the SMTP server"

    def smtp_silent(self, mending):
        self._configure(mending, smtp=self._club.settings["smtp"] | _silent_server(mending))
        return "timed out"

    def smtp_login_refused(self, mending):
        self._configure(mending, smtp=self._club.settings["smtp"] | _WRONG_PASSWORD)
        return "refused the login"

    def smtp_says_later(self, mending):
        return self._refuse(mending, "data", "451 Try again later")

    def sender_blocked(self, mending):
        return self._refuse(mending, "sender", "550 5.7.1 Sender is blocked")

    def recipient_refused(self, mending):
        mending.callback(self._club.run, "resend")
        return self._refuse(mending, self.last_sender, "550 5.1.1 No such user")

    def imap_down(self, mending):
        self._dovecot.stop()
        mending.callback(self._dovecot.start)
        return "Cannot reach the IMAP server"

    def imap_silent(self, mending):
        self._configure(mending, imap=[self._club.imap | _silent_server(mending)])
        return "timed out"

    def imap_login_refused(self, mending):
        self._configure(mending, imap=[self._club.imap | _WRONG_PASSWORD])
        return "refused the login"

    def another_mailbox_broken(self, mending):
        broken = self._club.imap | {"port": free_port(), "user": "broken@example.org"}
        self._configure(mending, imap=[broken, self._club.imap])
        return "Cannot reach the IMAP server"

    def moved_from_spam(self, mending):
        with self._club.mailbox() as client:
            client.select_folder("Спам")
            client.move(client.search(), "INBOX")

    def new_uidvalidity(self, mending):
        """Dovecot numbers a folder afresh when it has lost its lists."""
        for pattern in ("dovecot-uidlist", "dovecot.index*", "dovecot.list.index*"):
            for file in self._dovecot.folder.rglob(pattern):
                file.unlink()

    def two_at_once(self, mending):
        mending.enter_context(self._club.start("poll", "--flush", stderr=subprocess.DEVNULL))

    def disk_full(self, mending):
        self.start_options["program"] = WITH_FULL_DISK
        mending.callback(self.start_options.pop, "program")
        return "The database cannot be used"

    def _configure(self, mending, **changes):
        mending.callback(self._club.configure, **self._club.settings)
        self._club.configure(**changes)

    def _refuse(self, mending, what, answer):
        self._club.postbox.refusals[what] = answer
        mending.callback(self._club.postbox.refusals.clear)
        return answer.partition(" ")[2]

    def _start_smtp(self):
        port = self._club.settings["smtp"]["port"]
        self._smtp.enter_context(
            smtp_server(self._club.postbox, port, authenticator=_check, auth_require_tls=False)
        )


def _check(server, session, envelope, mechanism, login):
    return AuthResult(success=login.password.decode() == PASSWORD, handled=False)


def _silent_server(mending):
    silent = mending.enter_context(socket.create_server((HOST, 0)))
    return {"port": silent.getsockname()[1], "timeout_seconds": 0.5}
