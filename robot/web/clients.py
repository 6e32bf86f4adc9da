"""How many forms each visitor has sent within the hour."""

import ipaddress
import threading
from collections import Counter, deque
from datetime import datetime, timedelta
from urllib.parse import urlsplit

from flask import g, request

from robot.mail.servers import is_loopback

_OF_A_PROXY = ("forwarded", "x-forwarded", "x-real-ip", "via")
_HOUR = timedelta(hours=1)


class Clients:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._seen: deque[tuple[datetime, str]] = deque()
        self._counts: Counter[str] = Counter()

    def admit(self, client: str, now: datetime, most: int) -> bool:
        with self._lock:
            while self._seen and abs(now - self._seen[0][0]) >= _HOUR:
                _, earlier = self._seen.popleft()
                self._counts[earlier] -= 1
                if not self._counts[earlier]:
                    del self._counts[earlier]
            if self._counts[client] >= most:
                return False
            self._seen.append((now, client))
            self._counts[client] += 1
            return True


def visitor() -> str:
    """Who sent this request. One subscriber has a whole /64 of IPv6."""
    try:
        address = ipaddress.IPv6Address(request.remote_addr)
    except ValueError:
        return request.remote_addr or ""
    return str(address.ipv4_mapped or ipaddress.IPv6Network((address, 64), strict=False))


def is_at_the_computer() -> bool:
    """Whether this request comes from the robot's own computer. One through a proxy never does."""
    is_relayed = any(name.lower().startswith(_OF_A_PROXY) for name, _ in request.headers)
    asked_for = urlsplit(f"//{request.host}").hostname or ""
    has_a_proxy = bool(g.home.settings.pages.proxy)  # it may strip its own marks
    is_local = is_loopback(request.remote_addr or "") and is_loopback(asked_for)
    return is_local and not (is_relayed or has_a_proxy)
