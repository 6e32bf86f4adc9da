"""How much may be handed in on the pages in a day. One visitor cannot use it up for the others."""

from collections import deque
from collections.abc import Sequence
from datetime import datetime, timedelta

from robot.errors import error
from robot.home.robot import Robot
from robot.store.notes import CAP_REACHED
from robot.unpacking.limits import MB

_DAY = timedelta(days=1)
_MODEST_SHARE = 0.01  # of a day's cap
_NOTE_EVERY = timedelta(minutes=1)


class Visitors:
    """What each visitor has handed in within a day. Their addresses are never stored on disk."""

    def __init__(self) -> None:
        self._uploads: deque[tuple[datetime, str, int]] = deque()

    def add(self, visitor: str, size: int, now: datetime) -> None:
        self._uploads.append((now, visitor, size))

    def sizes_from(self, visitor: str, now: datetime) -> list[int]:
        while self._uploads and abs(now - self._uploads[0][0]) >= _DAY:
            self._uploads.popleft()
        return [size for _, who, size in self._uploads if who == visitor]


def cap_reached(robot: Robot, sender: str, own_sizes: Sequence[int], *, by_link: bool) -> str:
    """The name of the setting that forbids one more upload, if any does.

    What owners send by their links is counted apart, so that no stranger can stop a protest.
    """
    web = robot.settings.pages
    today = robot.store.letters.uploads_since(robot.now() - _DAY, by_link=by_link)
    if sum(address == sender for address, _ in today) >= web.uploads_per_address:
        return "uploads_per_address"
    if by_link:
        return ""
    sizes = [size for _, size in today]
    if _is_used_up([1] * len(sizes), len(own_sizes), web.uploads_per_day):
        return "uploads_per_day"
    if _is_used_up(sizes, sum(own_sizes), web.upload_mb_per_day * MB):
        return "upload_mb_per_day"
    return ""


def note_cap(robot: Robot, setting: str) -> None:
    """So that it shows as a trouble. A flood of refusals is noted only now and then."""
    noted, now = robot.store.notes.get(CAP_REACHED), robot.now()
    if not noted or abs(now - noted) >= _NOTE_EVERY:
        most = getattr(robot.settings.pages, setting)
        robot.store.notes.set(
            CAP_REACHED, now, error(f"cap-{setting.replace('_', '-')}", most=most)
        )


def _is_used_up(amounts: Sequence[int], own: int, cap: float) -> bool:
    """Past the cap only those who have sent little may go on, and only for as much again."""
    within = beyond = 0
    for amount in amounts:
        if within < cap:
            within += amount
        else:
            beyond += amount
    return within >= cap and (own >= cap * _MODEST_SHARE or beyond >= cap)
