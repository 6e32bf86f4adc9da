"""Trying a mailbox's password as it is typed, and keeping it."""

from collections.abc import Sequence

from robot.errors import Problem, UsageError, note, problem_of, warning
from robot.mail import passwords
from robot.mail.imap import open_mailbox
from robot.mail.servers import ImapServer, Server, SmtpServer
from robot.mail.smtp import open_sender
from robot.setup.providers import needs_oauth


def try_password(servers: Sequence[Server], password: str) -> list[Problem]:
    """A line for each server. The password stays in memory only if all of them take it.

    Without a password, the one in the environment or the keyring is tried.
    """
    before, password = dict(passwords.typed), password.strip()  # pasting brings spaces along
    passwords.typed |= {server.login: password for server in servers if password}
    found = [_log_in(server) for server in servers]
    if any(problem.severity == "error" for problem in found):
        passwords.typed = before
    return found


def keep_passwords(servers: Sequence[Server]) -> list[Problem]:
    """Put those that were typed into the keyring, and say where they now are."""
    typed = {it.login: passwords.typed[it.login] for it in servers if it.login in passwords.typed}
    kept = [passwords.to_keyring(login, password) for login, password in typed.items()]
    return [note("in-keyring") if all(kept) else warning("no-keyring")] if typed else []


def _log_in(server: Server) -> Problem:
    try:
        if needs_oauth(server.host):
            raise UsageError("needs-oauth", name=server.host)
        if isinstance(server, ImapServer):
            with open_mailbox(server):
                return note("fine-login", protocol="IMAP", server=server.account)
        assert isinstance(server, SmtpServer)
        with open_sender(server):
            return note("fine-login", protocol="SMTP", server=server.name)
    except Exception as fault:
        return problem_of(fault)
