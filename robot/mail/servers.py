"""How a mail server is reached, and what is said when it cannot be."""

import ipaddress
import os
import re
import socket
import ssl
from typing import Annotated, Literal

from pydantic import AfterValidator, Field, PositiveFloat, PositiveInt, model_validator

from robot.errors import RobotError, UsageError
from robot.mail import passwords
from robot.mail.addresses import canonical, is_address
from robot.text import one_line
from robot.toml_files import OneOrMore, Section, invalid


def _address(text: str) -> str:
    if not is_address(text):
        raise invalid("not-an-address", value=text)
    return canonical(text)


Address = Annotated[str, AfterValidator(_address)]


class ServerError(RobotError):
    """A server cannot be used now. It may be later."""


class FolderError(ServerError):
    """One folder cannot be read now. The others may be."""


class Server(Section):
    host: str = Field(min_length=1)
    port: int = Field(gt=0, lt=65536)
    security: Literal["ssl", "starttls", "none"] = "ssl"
    user: str = ""
    password_env: str = "LOGROBOT_PASSWORD"
    ca_file: str | None = None
    timeout_seconds: PositiveFloat = 30

    @model_validator(mode="after")
    def _never_in_clear(self) -> "Server":
        if self.security == "none" and not self.may_be_in_clear:
            raise invalid("clear-text", host=self.host)
        return self

    @property
    def may_be_in_clear(self) -> bool:
        return is_loopback(self.host)

    @property
    def name(self) -> str:
        return f"{self.host}:{self.port}"

    @property
    def login(self) -> str:
        """What a typed password is kept under, so that it never goes to another host."""
        return f"{self.user} at {self.host}"

    @property
    def known_password(self) -> str:
        return (
            passwords.typed.get(self.login)
            or os.environ.get(self.password_env)
            or (passwords.from_keyring(self.login) if self.user else "")
        )

    def password(self) -> str:
        if password := self.known_password:
            passwords.in_use.add(password)
            return password
        # A password pasted here by mistake must not reach a log.
        looks_like_a_name = self.password_env.isupper() and self.password_env.isidentifier()
        raise UsageError(
            "no-password", user=self.user, variable=self.password_env if looks_like_a_name else "…"
        )

    def tls(self) -> ssl.SSLContext:
        context = ssl.create_default_context()
        try:
            if self.ca_file:
                context.load_verify_locations(self.ca_file)
        except OSError as cause:
            raise UsageError("bad-ca-file", file=self.ca_file, cause=cause.strerror) from None
        return context

    def quote(self, cause: BaseException) -> str:
        """What went wrong, without the password, which a server may echo."""
        said = str(cause)
        if password := self.known_password:
            said = said.replace(password, "***")
        return one_line(re.sub(r"^b'(.*)'$", r"\1", said))  # imapclient quotes the bytes

    def failure(self, protocol: str, cause: BaseException, code: str = "") -> ServerError:
        return ServerError(
            code or _kind_of(cause),
            protocol=protocol,
            server=self.name,
            user=self.user,
            cause=self.quote(cause),
        )


class ImapServer(Server):
    user: str = Field(min_length=1)
    folders: OneOrMore[str] = ()

    @property
    def account(self) -> str:
        return f"{self.user} ({self.name})"


class SmtpServer(Server):
    max_per_day: PositiveInt | None = None


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _kind_of(failure: BaseException) -> str:
    cause: BaseException | None = failure
    while cause:
        for kind, code in (
            (ssl.SSLCertVerificationError, "server-certificate"),
            (TimeoutError, "server-silent"),
            (ssl.SSLError, "server-tls"),
            (socket.gaierror, "server-unknown"),
        ):
            if isinstance(cause, kind):
                return code
        cause = cause.__cause__ or cause.__context__
    return "server-unreachable"
