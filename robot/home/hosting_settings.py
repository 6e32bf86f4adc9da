"""`[hosting]`: where a copy of the public site is kept."""

import re
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from robot.mail.servers import Server
from robot.toml_files import invalid


def _one_line(text: str) -> str:
    """A line break would end an FTP command, and start another."""
    if re.search(r"[\x00-\x1f]", text):
        raise invalid("not-that-detail", value=text)
    return text


Line = Annotated[str, AfterValidator(_one_line)]


class Hosting(Server):
    port: int = Field(default=21, gt=0, lt=65536)
    security: Literal["starttls", "none"] = "starttls"
    user: Line = Field(min_length=1)
    password_env: str = "LOGROBOT_HOSTING_PASSWORD"
    folder: Line = ""
    url: str = Field(default="", pattern=r"^(https?://\S+)?$")

    @property
    def may_be_in_clear(self) -> bool:
        """Many clubs' hosts have no TLS. `doctor` and the desk warn of that."""
        return True

    @property
    def login(self) -> str:
        """No mailbox has it, and it changes with all that decides where the password goes."""
        return f"{self.user} at ftp {self.name} {self.security}"
