"""What can go wrong around a club's robot. Each outage is undone by the stack that it is given."""

import contextlib
import os
import shutil
import socket
import subprocess
from datetime import timedelta

from aiosmtpd.smtp import AuthResult

from robot.demo.servers import HOST, smtp_server
from robot.home.robot import utc_now
from robot.service.poll import poll
from tests.support.club import PASSWORD, WITH_FULL_DISK, damage, run, with_files_up_to
from tests.support.dovecot import free_port
from tests.support.proxy import Proxy
from tests.support.samples import cabrillo, log_letter

_WRONG_PASSWORD = {"password_env": "WRONG_PASSWORD"}
_RENAMED = "import socket; socket.getfqdn = socket.gethostname = lambda *_: 'Дмитрий-ПК'"


class Outages:
    """Each kind gives the words with which a poll that meets it must complain, if any."""

    def __init__(self, club, dovecot):
        self._club, self._dovecot, self._smtp = club, dovecot, contextlib.ExitStack()
        self.start_options = {"env": os.environ | {"WRONG_PASSWORD": "wrong-one"}}
        self.last_call, self.to_be_held = None, 0
        self.kinds = [
            self.smtp_down,
            self.smtp_silent,
            self.smtp_login_refused,
            self.smtp_says_later,
            self.sender_blocked,
            self.blocked_in_unknown_words,
            self.one_letter_refused,
            self.slow_final_dot,
            self.recipient_refused,
            self.imap_down,
            self.imap_silent,
            self.imap_login_refused,
            self.search_refused,
            self.letter_unreadable,
            self.tls_cut_in_mid_letter,
            self.another_mailbox_broken,
            self.moved_from_spam,
            self.filed_away,
            self.new_uidvalidity,
            self.two_at_once,
            self.forged_and_list_mail,
            self.cyrillic_computer_name,
            self.clock_put_back,
            self.disk_full,
            self.disk_full_during_out,
            self.backup_damaged,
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

    def blocked_in_unknown_words(self, mending):
        return self._refuse(mending, "data", "550 Not today")

    def one_letter_refused(self, mending):
        mending.callback(self._club.run, "resend")
        return self._refuse(mending, f"data for {self._last_sender}", "554 5.7.1 Suspicion of SPAM")

    def slow_final_dot(self, mending):
        self._configure(mending, smtp=self._club.settings["smtp"] | {"timeout_seconds": 0.3})
        self._club.postbox.dot_seconds = 0.4
        mending.callback(setattr, self._club.postbox, "dot_seconds", 0)
        return "sent "

    def recipient_refused(self, mending):
        mending.callback(self._club.run, "resend")
        return self._refuse(mending, self._last_sender, "550 5.1.1 No such user")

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

    def search_refused(self, mending):
        self._through(mending, Proxy(self._dovecot.port, refused=rb"SEARCH"))

    def letter_unreadable(self, mending):
        for file in self._dovecot.files_with(self._club.imap["user"], f"Subject: {self.last_call}"):
            file.chmod(0)
        mending.callback(self._dovecot.make_readable)
        return "The server does not give a letter"

    def tls_cut_in_mid_letter(self, mending):
        cut_at = f"Subject: {self.last_call}".encode()
        self._dovecot.authority.cert_pem.write_to_path(str(self._club.folder / "ca.pem"))
        proxy = Proxy(self._dovecot.port, cut_at=cut_at, pem=self._dovecot.pem)
        self._through(mending, proxy, security="ssl", ca_file="ca.pem")
        return "The server does not give a letter"

    def another_mailbox_broken(self, mending):
        broken = self._club.imap | {"port": free_port(), "user": "broken@example.org"}
        self._configure(mending, imap=[broken, self._club.imap])
        return "Cannot reach the IMAP server"

    def moved_from_spam(self, mending):
        with self._club.mailbox() as client:
            client.select_folder("Спам")
            client.move(client.search(), "INBOX")

    def filed_away(self, mending):
        with self._club.mailbox() as client:
            for folder, part in (
                ("INBOX.Newsletters", slice(-2, None)),
                ("Archive", slice(-9, None)),
            ):
                client.create_folder(folder)
                client.select_folder("INBOX")
                client.move(client.search()[part], folder)

    def new_uidvalidity(self, mending):
        """Dovecot numbers a folder afresh when it has lost its lists."""
        for pattern in ("dovecot-uidlist", "dovecot.index*", "dovecot.list.index*"):
            for file in self._dovecot.folder.rglob(pattern):
                file.unlink()

    def two_at_once(self, mending):
        mending.enter_context(self._club.start("poll", "--flush", stderr=subprocess.DEVNULL))

    def forged_and_list_mail(self, mending):
        """Each would replace the last entrant's log with a longer one."""
        call, owner = self.last_call, self._last_sender
        for sender, mark in (
            (owner, "Authentication-Results: mx.example.org; dmarc=fail"),
            (f"rival@example.org (<{owner}>)", "Authentication-Results: mx.example.org; none"),
            (owner, "List-Id: <club.example.org>"),
        ):
            raw = log_letter(cabrillo(call, 201), call, "x@y").replace(b"x@y", sender.encode())
            self._club.deliver(f"{mark}\r\n".encode() + raw)
            self.to_be_held += 1

    def cyrillic_computer_name(self, mending):
        self._start_as(mending, ("-c", f"{_RENAMED}; import robot.__main__"))
        return "sent "

    def clock_put_back(self, mending):
        with self._club.robot(utc_now() + timedelta(days=1)) as robot:
            poll(robot)
        assert "in the future" in self._club.run("health", status=1).stderr
        return "the clock was put back"

    def backup_damaged(self, mending):
        """On a copy of the home, for a damaged database is mended only from a backup."""
        copy = self._club.folder / "copy"
        self._club.run("backup", copy / "robot.db")
        shutil.copy(self._club.folder / "robot.toml", copy)
        damage(copy / "robot.db", "logs")
        assert "is damaged" in run("--home", copy, "backup", status=1).stderr

    def disk_full(self, mending):
        self._start_as(mending, WITH_FULL_DISK)
        return "The database cannot be used"

    def disk_full_during_out(self, mending):
        command = ("site", "nrl-2011", "--out", self._club.folder / "out")
        self._club.run(*command)
        before = (page := command[-1] / "site" / "index.html").read_bytes()
        with self._club.robot():  # so that the database's side files are there already
            process = self._club.start(
                *command, program=with_files_up_to(999), stderr=subprocess.PIPE
            )
            assert b"index.html" in process.communicate()[1] and page.read_bytes() == before

    @property
    def _last_sender(self):
        return f"{self.last_call.lower()}@example.org"

    def _start_as(self, mending, program):
        self.start_options["program"] = program
        mending.callback(self.start_options.pop, "program")

    def _through(self, mending, proxy, **settings):
        port = mending.enter_context(proxy).port
        self._configure(mending, imap=[self._club.imap | {"port": port} | settings])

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
