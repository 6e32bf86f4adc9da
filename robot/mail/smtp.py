"""Sending letters, and telling "later" from "never"."""

import asyncio
import contextlib
import re
from collections.abc import Iterator

import aiosmtplib

from robot.mail.compose import ascii_address
from robot.mail.servers import SmtpServer
from robot.text import one_line

# A 5xx that is about us and not about this letter. Calling it final would fail the whole queue.
_LOGIN_CODES = {530, 534, 535, 538}
_ABOUT_THE_SENDER = re.compile(
    r"(?i)\b5\.4\.5\b|sender|relay(?:ing)?(?: access)? (?:denied|not)|authenticat|too many"
    r"|(?:daily|sending|rate|hourly|outgoing)\b.{0,20}\b(?:limit|quota)|suspicion of spam"
    r"|client host|blacklist|blocklist"
)
_TROUBLE = (aiosmtplib.SMTPException, OSError, UnicodeError)


class RefusedError(Exception):
    """This one letter was not taken; the connection is still good."""

    def __init__(self, cause: str, *, final: bool) -> None:
        super().__init__(cause)
        self.final = final


class Sender:
    def __init__(self, runner: asyncio.Runner, client: aiosmtplib.SMTP, server: SmtpServer) -> None:
        self._runner = runner
        self._client = client
        self._server = server

    def send(self, sender: str, recipient: str, message: bytes) -> None:
        """One recipient at a time, so that a refusal always raises."""
        try:
            to = ascii_address(recipient)
        except UnicodeError:
            raise RefusedError("the address is not valid", final=True) from None
        try:
            self._runner.run(self._client.sendmail(ascii_address(sender), [to], message))
        except aiosmtplib.SMTPSenderRefused as refusal:
            if refusal.code == 552:  # the SIZE of this letter
                raise self._meaning_of(refusal) from None
            raise self._server.failure("SMTP", refusal, "sender-blocked") from None
        except aiosmtplib.SMTPRecipientsRefused as refusals:
            raise self._meaning_of(refusals.recipients[0]) from None
        except aiosmtplib.SMTPDataError as refusal:
            raise self._meaning_of(refusal) from None
        except ValueError as cause:  # the library will not put this address on the wire
            raise RefusedError(one_line(str(cause)), final=True) from None

    def _meaning_of(self, refusal: aiosmtplib.SMTPResponseException) -> Exception:
        code, said = refusal.code, refusal.message
        if code == 421 or code in _LOGIN_CODES:
            return self._server.failure("SMTP", refusal, "sender-blocked")
        if code >= 500 and _ABOUT_THE_SENDER.search(re.sub(r"\S+@\S+", "", said)):
            return self._server.failure("SMTP", refusal, "sender-blocked")
        return RefusedError(one_line(f"{code} {said}"), final=code >= 500)


@contextlib.contextmanager
def open_sender(server: SmtpServer) -> Iterator[Sender]:
    """Whatever goes wrong with the connection, inside the block too, is a ServerError."""
    password = server.password() if server.user else ""
    client = aiosmtplib.SMTP(
        hostname=server.host,
        port=server.port,
        use_tls=server.security == "ssl",
        start_tls=server.security == "starttls",  # True demands it; the default would do without
        tls_context=server.tls() if server.security != "none" else None,
        timeout=server.timeout_seconds,
    )
    with asyncio.Runner() as runner:
        try:
            runner.run(client.connect())
            if server.user:
                runner.run(client.login(server.user, password))
            yield Sender(runner, client, server)
            with contextlib.suppress(*_TROUBLE):
                runner.run(client.quit())
        except aiosmtplib.SMTPAuthenticationError as cause:
            raise server.failure("SMTP", cause, "server-login") from None
        except _TROUBLE as cause:
            raise server.failure("SMTP", cause) from None
        finally:
            client.close()
