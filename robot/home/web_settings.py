"""`[web]` in `robot.toml`."""

import re
import socket
from typing import Annotated
from urllib.parse import urlsplit

from pydantic import AfterValidator, PositiveFloat, PositiveInt

from robot.errors import RobotError
from robot.toml_files import Section, invalid

_HOST = r"(?:[\w.-]+|\[[0-9A-Fa-f:]+\])"


def _listen(text: str) -> str:
    if not (re.fullmatch(rf"{_HOST}:[0-9]{{1,5}}", text) and 0 < int(text.split(":")[-1]) < 65536):
        raise invalid("not-host-and-port", value=text)
    return text


def _url(text: str) -> str:
    if not re.fullmatch(rf"https?://{_HOST}(?::[0-9]{{1,5}})?/?", text):
        raise invalid("not-a-site", value=text)
    return text.rstrip("/")


class Web(Section):
    listen: Annotated[str, AfterValidator(_listen)] = "127.0.0.1:8080"
    url: Annotated[str, AfterValidator(_url)] | None = None
    proxy: str | None = None
    forms_per_hour: PositiveInt = 120
    uploads_per_address: PositiveInt = 60
    uploads_per_day: PositiveInt = 2000
    upload_mb_per_day: PositiveFloat = 500

    @property
    def host(self) -> str:
        return self.listen.rpartition(":")[0].strip("[]")

    @property
    def port(self) -> int:
        return int(self.listen.rpartition(":")[2])

    @property
    def local_url(self) -> str:
        """Where the pages are, as seen from this computer."""
        is_everywhere = self.host in ("0.0.0.0", "::")
        return f"http://localhost:{self.port}" if is_everywhere else f"http://{self.listen}"

    @property
    def site(self) -> str:
        """What links in letters start with."""
        return self.url or self.local_url

    @property
    def hosts(self) -> list[str]:
        """The names that a request may call the pages by."""
        urls = filter(None, (self.url, self.local_url))
        names = [re.sub(r":[0-9]+$", "", urlsplit(url).netloc.lower()) for url in urls]
        return ["localhost", "127.0.0.1", "[::1]", *names]

    def proxy_addresses(self) -> set[str]:
        """The addresses that the proxy's requests may come from."""
        if not self.proxy or self.proxy == "*":
            return set()
        if self.proxy.lower() == "localhost":  # a hosts file may list only one of the two
            return {"127.0.0.1", "::1"}
        try:
            return {str(found[4][0]) for found in socket.getaddrinfo(self.proxy.strip("[]"), None)}
        except (OSError, UnicodeError):
            raise RobotError("unknown-proxy", proxy=self.proxy) from None
