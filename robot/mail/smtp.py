"""Sending letters, and telling a refusal of one letter from trouble with the server."""

import asyncio
import contextlib
from collections.abc import Iterator
from typing import Any

import aiosmtplib

from robot.mail.addresses import canonical, is_address
from robot.mail.servers import ServerError, SmtpServer
from robot.text import one_line

_ABOUT_THE_SENDER = {421, 530, 534, 535, 538}
_OVER_QUOTA = "5.4.5"
_FINAL_DOT_SECONDS = 600  # RFC 5321, 4.5.3.2.6
_OUR_NAME = "[127.0.0.1]"  # the computer's own may be in Cyrillic, which EHLO cannot carry
_TROUBLE = (aiosmtplib.SMTPException, OSError, UnicodeError)


class RefusedError(Exception):
    """The server did not take this letter. Whether it would take another remains to be seen."""

    def __init__(self, cause: str, *, final: bool) -> None:
        super().__init__(cause)
        self.final = final


class BadAddressError(Exception):
    """The letter cannot even be offered to the server."""


class _PatientClient(aiosmtplib.SMTP):
    async def data(self, message: str | bytes, /, **_: Any) -> aiosmtplib.SMTPResponse:
        """A server that is slow to answer has the letter already, and a retry would be a copy."""
        return await super().data(message, timeout=max(self.timeout or 0, _FINAL_DOT_SECONDS))


class Sender:
    def __init__(self, runner: asyncio.Runner, client: aiosmtplib.SMTP, server: SmtpServer) -> None:
        self._runner = runner
        self._client = client
        self._server = server

    def connect(self) -> None:
        self._client.close()
        self._runner.run(self._client.connect())
        if self._server.user:
            self._runner.run(self._client.login(self._server.user, self._server.password()))

    def check_sender(self, address: str) -> None:
        if not self._can_carry(address):
            cause = "no SMTPUTF8"
            raise ServerError("own-address", address=address, server=self._server.name, cause=cause)

    def send(self, sender: str, recipient: str, message: bytes) -> None:
        """One recipient at a time, so that a refusal always raises."""
        if not self._client.is_connected:  # some servers hang up after a refusal
            self.connect()
        self.check_sender(sender)
        if not is_address(to := canonical(recipient)):
            raise BadAddressError("the address is not valid")
        if not self._can_carry(to):
            raise BadAddressError("the server takes no such address (no SMTPUTF8)")
        options = [] if (sender + to).isascii() else ["SMTPUTF8"]
        try:
            self._runner.run(self._client.sendmail(sender, [to], message, mail_options=options))
        except aiosmtplib.SMTPSenderRefused as refusal:
            about_the_size = refusal.code == 552
            raise (self._meaning_of if about_the_size else self._about_us)(refusal) from None
        except aiosmtplib.SMTPRecipientsRefused as refusals:
            raise self._meaning_of(refusals.recipients[0]) from None
        except aiosmtplib.SMTPDataError as refusal:
            raise self._meaning_of(refusal) from None
        except ValueError as cause:  # the library will not put this address on the wire
            raise BadAddressError(one_line(str(cause))) from None

    def _can_carry(self, address: str) -> bool:
        if address.isascii():
            return True
        if self._client.is_ehlo_or_helo_needed:
            self._runner.run(self._client.ehlo())
        return self._client.supports_extension("smtputf8")

    def _meaning_of(self, refusal: aiosmtplib.SMTPResponseException) -> Exception:
        code, said = refusal.code, refusal.message
        if code in _ABOUT_THE_SENDER or said.startswith(_OVER_QUOTA):
            return self._about_us(refusal)
        return RefusedError(one_line(f"{code} {said}"), final=code >= 500)

    def _about_us(self, refusal: aiosmtplib.SMTPResponseException) -> Exception:
        code = "sender-blocked" if refusal.code >= 500 else "sender-deferred"
        return self._server.failure("SMTP", refusal, code)


@contextlib.contextmanager
def open_sender(server: SmtpServer) -> Iterator[Sender]:
    """Whatever goes wrong with the connection, inside the block too, is a ServerError."""
    if server.user:
        server.password()  # a missing one is a mistake in the settings, even with the server down
    client = _PatientClient(
        hostname=server.host,
        port=server.port,
        local_hostname=_OUR_NAME,
        use_tls=server.security == "ssl",
        start_tls=server.security == "starttls",  # True demands it; the default would do without
        tls_context=server.tls() if server.security != "none" else None,
        timeout=server.timeout_seconds,
    )
    with asyncio.Runner() as runner:
        try:
            sender = Sender(runner, client, server)
            sender.connect()
            yield sender
            with contextlib.suppress(*_TROUBLE):
                runner.run(client.quit())
        except aiosmtplib.SMTPAuthenticationError as cause:
            raise server.failure("SMTP", cause, "server-login") from None
        except _TROUBLE as cause:
            raise server.failure("SMTP", cause) from None
        finally:
            client.close()
