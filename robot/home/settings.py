"""`robot.toml`. `docs/settings.md` is the reference."""

from datetime import time
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, NonNegativeFloat, model_validator

from robot.home.hosting_settings import Hosting
from robot.home.resources import OfflineSettings
from robot.home.web_settings import Web
from robot.mail.addresses import canonical
from robot.mail.servers import Address, ImapServer, Server, SmtpServer
from robot.toml_files import OneOrMore, TimeZone, invalid
from robot.unpacking.limits import MB, Limits

_TimeOfDay = Annotated[time, BeforeValidator(lambda value: str(value).strip().zfill(5))]


class Settings(OfflineSettings):
    address: Address
    contests: OneOrMore[str] = Field(min_length=1)
    organizers: OneOrMore[Address] = ()
    judges: OneOrMore[Address] = ()
    poll_seconds: float = Field(60, gt=0, le=86400)
    digest_at: _TimeOfDay = time(9)
    timezone: TimeZone = "Europe/Moscow"
    alert_minutes: NonNegativeFloat = 60
    language: Literal["ru", "en"] = "ru"
    backup_folder: str | None = None
    imap: OneOrMore[ImapServer] = Field(min_length=1)
    smtp: SmtpServer
    forward: dict[str, OneOrMore[Address]] = Field(default_factory=dict)
    limits: Limits = Field(default_factory=Limits)
    web: Web | None = None
    hosting: Hosting | None = None

    @model_validator(mode="after")
    def _hosting_has_its_own_password(self) -> Self:
        if self.hosting and any(it.password_env == self.hosting.password_env for it in self.logins):
            raise invalid("hosting-shares-a-password")
        return self

    @property
    def staff(self) -> list[str]:
        return list(dict.fromkeys([*self.organizers, *self.judges]))

    @property
    def logins(self) -> list[Server]:
        """The servers that want a password."""
        return [server for server in (*self.imap, self.smtp) if server.user]

    @property
    def pages(self) -> Web:
        """`start` serves pages even without the section."""
        return self.web or Web()

    @property
    def own_addresses(self) -> set[str]:
        return {self.address, *(canonical(server.user) for server in self.imap)}

    @property
    def most_letter_bytes(self) -> int:
        return int(self.limits.letter_mb * MB)
