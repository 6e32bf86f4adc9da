"""How many forms each visitor has sent within the hour."""

import ipaddress
import threading
from collections import Counter, deque
from datetime import datetime, timedelta

from flask import request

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
