"""Whose fault a 5xx is. Providers refuse a bad letter and a blocked account in the same words.

So behaviour decides. A letter that is refused while others pass has failed. Refusals in a row, to
different people, are a block, and fail nothing.
"""

import re
from collections.abc import Iterable
from dataclasses import replace

from robot.errors import warning
from robot.home.robot import Robot
from robot.mail.servers import ServerError
from robot.service.waits import is_refused_for_long, wait_after_refusal
from robot.store.notes import BLOCKED_SINCE
from robot.store.outbox import Outgoing

_PEOPLE_FOR_A_BLOCK = 3
_BAD_ADDRESSES_FOR_A_BLOCK = 10  # a few in a row may well be just that
# Only a hint, for when no other letter is at hand to compare with.
_ABOUT_THE_LETTER = re.compile(
    r"(?i)\b5\.(?:1\.(?:[0-3]|10)|3\.4)\b|no such user|unknown user|user (?:unknown|not found)"
    r"|too (?:large|big)|message size"
)


class Refusals:
    """Those of one connection. A block is raised as a ServerError."""

    def __init__(self, robot: Robot) -> None:
        self._robot, self._outbox = robot, robot.store.outbox
        self._running: list[Outgoing] = []  # refused since the last letter that passed
        self.some_passed = False

    def passed(self, out: Outgoing) -> None:
        self._outbox.mark_sent(out, self._robot.now())  # at once: dying before this makes a copy
        with self._robot.store.transaction():
            self._outbox.end_doubts()
            self._robot.store.notes.clear(BLOCKED_SINCE)
            for refused in self._running:
                self._fail(refused)
        self._running, self.some_passed = [], True

    def refused(self, out: Outgoing, cause: str) -> None:
        out = replace(out, error=cause)
        if self.some_passed and out.setbacks and not self._running:
            self._fail(out)  # both before and after another one passed
            return
        robot = self._robot
        with robot.store.transaction():
            self._outbox.note_setback(out, in_doubt=True)
            self._outbox.postpone(out, robot.now(), wait_after_refusal(out), cause)
        self._running.append(out)
        in_doubt = self._outbox.in_doubt()
        unexplained = [it for it in in_doubt if not _is_explained(it)]
        if (
            _people(unexplained) >= _PEOPLE_FOR_A_BLOCK
            or _people(in_doubt) >= _BAD_ADDRESSES_FOR_A_BLOCK
        ):
            raise self._block(cause)

    def settle(self) -> None:
        """When no letter is left to try. What fails here comes back if more refusals follow."""
        if not self._running:
            return
        in_doubt = self._outbox.in_doubt()
        unexplained = [it for it in in_doubt if not _is_explained(it)]
        if _people(filter(is_refused_for_long, unexplained)) > 1:
            raise self._block(self._running[-1].error)
        alone = self.some_passed and _people(in_doubt) == 1
        few = self.some_passed or _people(in_doubt) < _PEOPLE_FOR_A_BLOCK
        tried = {out.id for out in self._running}
        for out in in_doubt:
            if not (alone or (few and _is_explained(out))):
                self._keep_waiting(out, tell=out.id in tried)
            elif out.id in tried:
                self._fail(out)

    def _block(self, cause: str) -> ServerError:
        for out in self._outbox.in_doubt():
            self._outbox.revive(out)
        return ServerError("sender-blocked", server=self._robot.settings.smtp.name, cause=cause)

    def _keep_waiting(self, out: Outgoing, tell: bool) -> None:
        self._outbox.revive(out)
        if tell:
            log_refusal(self._robot, out, out.error, final=False)

    def _fail(self, out: Outgoing) -> None:
        self._outbox.mark_failed(out, out.error)
        log_refusal(self._robot, out, out.error, final=True)


def log_refusal(robot: Robot, out: Outgoing, cause: str, *, final: bool) -> None:
    robot.log(warning("log-refused", recipient=out.recipient, final=final, cause=cause))


def _is_explained(out: Outgoing) -> bool:
    """Postfix says "user unknown" of the sender too."""
    return bool(_ABOUT_THE_LETTER.search(out.error)) and "sender" not in out.error.lower()


def _people(letters: Iterable[Outgoing]) -> int:
    return len({out.recipient for out in letters})
