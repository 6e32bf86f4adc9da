"""How many forms each visitor has sent within the hour."""

import ipaddress
import threading
from collections import Counter, deque
from datetime import datetime, timedelta

_HOUR = timedelta(hours=1)


class Clients:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._seen: deque[tuple[datetime, str]] = deque()
        self._counts: Counter[str] = Counter()

    def admit(self, address: str, now: datetime, most: int) -> bool:
        client = _network_of(address)
        with self._lock:
            while self._seen and abs(now - self._seen[0][0]) >= _HOUR:
                self._counts -= Counter([self._seen.popleft()[1]])
            if self._counts[client] >= most:
                return False
            self._seen.append((now, client))
            self._counts[client] += 1
            return True


def _network_of(address: str) -> str:
    """One subscriber has a whole /64 of IPv6."""
    try:
        return str(ipaddress.IPv6Network((address, 64), strict=False))
    except ValueError:
        return address
