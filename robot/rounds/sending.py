"""Emptying the outbox, within the daily caps, with retries that back off."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from itertools import chain

from robot.errors import Problem, note, warning
from robot.home.robot import Robot
from robot.mail.servers import ServerError
from robot.mail.smtp import RefusedError, Sender, open_sender
from robot.store.notes import SENDING_PAUSED, down_since
from robot.store.outbox import Outgoing

_DAY = timedelta(days=1)
_SHORTEST_WAIT, _LONGEST_WAIT = timedelta(minutes=1), timedelta(hours=1)
_MOST_DEFERRALS_RUNNING = 10  # a server that says "later" to everything feels hurried
_PROLONGED_BY_TRYING = ("sender-blocked", "server-login")


def send_due(robot: Robot, *, flush: bool = False) -> list[Problem]:
    """Send what is due, or with `flush` all that waits. Returns what is wrong with the server."""
    store = robot.store
    with robot.alone("sending"):
        paused_until = store.notes.get(SENDING_PAUSED)
        if paused_until and paused_until > robot.now() and not flush:
            return []
        due = store.outbox.waiting(None if flush else robot.now())
        allowed = _within_caps(robot, due)
        if not (first := next(allowed, None)):
            return []
        try:
            with open_sender(robot.settings.smtp) as sender:
                _send_all(robot, sender, chain([first], allowed))
        except ServerError as failure:
            _back_off(robot, due, failure.problem)
            return [failure.problem]
        store.notes.clear(down_since("smtp"))
        store.notes.clear(SENDING_PAUSED)
        return []


def resend(robot: Robot) -> int:
    """Queue the failed letters again."""
    with robot.store.transaction():
        failed = robot.store.outbox.failed()
        for out in failed:
            robot.store.outbox.queue_again(out, robot.now())
    return len(failed)


def _within_caps(robot: Robot, due: Sequence[Outgoing]) -> Iterator[Outgoing]:
    """Lazy, so that each letter sent counts against the next."""
    outbox, settings = robot.store.outbox, robot.settings
    yesterday = robot.now() - _DAY
    for out in due:
        if settings.smtp.max_per_day and outbox.sent_since(yesterday) >= settings.smtp.max_per_day:
            return
        replies = outbox.replies_since(yesterday, out.recipient) if out.kind == "reply" else 0
        if replies < settings.limits.replies_per_address:
            yield out


def _send_all(robot: Robot, sender: Sender, letters: Iterator[Outgoing]) -> None:
    outbox = robot.store.outbox
    sent = deferrals = 0
    for out in letters:
        if robot.home.stopping.is_set() or deferrals == _MOST_DEFERRALS_RUNNING:
            break
        outbox.note_attempt(out)  # on a full disk this fails, before a letter goes unrecorded
        try:
            sender.send(robot.settings.address, out.recipient, outbox.message(out.id))
        except RefusedError as refusal:
            _note_refusal(robot, out, refusal)
            deferrals += not refusal.final
        else:
            outbox.mark_sent(out, robot.now())
            sent, deferrals = sent + 1, 0
    if sent:
        robot.log(note("log-sent", count=sent))


def _note_refusal(robot: Robot, out: Outgoing, refusal: RefusedError) -> None:
    cause = str(refusal)
    if refusal.final:
        robot.store.outbox.mark_failed(out, cause)
    else:
        wait = min(_SHORTEST_WAIT * 2 ** min(out.attempts, 10), _LONGEST_WAIT)
        robot.store.outbox.postpone(out, robot.now() + wait, cause)
    robot.log(warning("log-refused", recipient=out.recipient, final=refusal.final, cause=cause))


def _back_off(robot: Robot, due: Sequence[Outgoing], failure: Problem) -> None:
    """Waiting as long as the outage has lasted doubles the wait at each try."""
    store, now = robot.store, robot.now()
    with store.transaction():
        outage = now - store.notes.first_seen(down_since("smtp"), now)
        until = now + max(_SHORTEST_WAIT, min(outage, _LONGEST_WAIT))
        if failure.code in _PROLONGED_BY_TRYING:
            store.notes.set(SENDING_PAUSED, until)
        for out in due:
            store.outbox.postpone(out, until, failure.facts["cause"])
