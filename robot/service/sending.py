"""Emptying the outbox, within the daily caps, with retries that back off."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import timedelta
from itertools import chain

from robot.errors import Problem, note
from robot.home.robot import Robot
from robot.mail.servers import ServerError
from robot.mail.smtp import BadAddressError, RefusedError, Sender, open_sender
from robot.service.refusals import Refusals, log_refusal
from robot.service.waits import wait_after_block, wait_after_deferral, wait_after_outage
from robot.store.notes import BLOCKED_SINCE, SENDING_PAUSED, down_since
from robot.store.outbox import Outgoing

_DAY = timedelta(days=1)
_MOST_DEFERRALS_RUNNING = 10  # a server that says "later" to everything feels hurried
_PROLONGED_BY_TRYING = ("sender-blocked", "sender-deferred", "server-login")
_SET_OFF_BY_STRANGERS = ("courtesy", "warning")
_MORE_FOR_A_JUDGE = 10  # each command by mail takes two answers
_SHARES_OF_A_DAY = 4  # each of those kinds gets one, and so does each address, of `max_per_day`


def send_due(robot: Robot, *, flush: bool = False) -> list[Problem]:
    """Send what is due, or with `flush` all that waits. Returns what is wrong with the server."""
    store = robot.store
    with robot.alone("sending"):
        paused_until = store.notes.get(SENDING_PAUSED)
        if paused_until and paused_until > robot.now() and not flush:
            return []
        started = robot.now()
        due = store.outbox.waiting(None if flush else started)
        refusals = Refusals(robot)
        allowed = _within_caps(robot, chain(due, _worth_another_try(robot, due, refusals)))
        if not (first := next(allowed, None)):
            return []
        try:
            with open_sender(robot.settings.smtp) as sender:
                _send_all(robot, sender, chain([first], allowed), refusals)
        except ServerError as failure:
            _back_off(robot, due, failure.problem)
            return [failure.problem]
        store.notes.clear(down_since("smtp"))
        store.notes.clear(SENDING_PAUSED)
        if refusals.some_passed:
            store.outbox.release_untried(started)
        return []


def resend(robot: Robot) -> int:
    """Queue the failed letters again."""
    with robot.store.transaction():
        failed = robot.store.outbox.failed()
        for out in failed:
            robot.store.outbox.queue_again(out, robot.now())
    return len(failed)


def _worth_another_try(
    robot: Robot, due: Sequence[Outgoing], refusals: Refusals
) -> Iterator[Outgoing]:
    """Once a letter has passed, those that were refused before need not sit out their waits."""
    if refusals.some_passed:
        tried = {out.id for out in due}
        waiting = robot.store.outbox.waiting(None)
        yield from (out for out in waiting if out.setbacks and out.id not in tried)


def _within_caps(robot: Robot, letters: Iterable[Outgoing]) -> Iterator[Outgoing]:
    """Lazy, so that each letter sent counts against the next. Each kind has its own count."""
    outbox, yesterday = robot.store.outbox, robot.now() - _DAY
    per_day, per_address = (
        robot.settings.smtp.max_per_day,
        robot.settings.limits.replies_per_address,
    )
    share = max(1, per_day // _SHARES_OF_A_DAY) if per_day else None
    for out in letters:
        most = per_address * (_MORE_FOR_A_JUDGE if out.recipient in robot.settings.judges else 1)
        most = min(most, share or most)
        if per_day and outbox.sent_since(yesterday) >= per_day:
            return
        is_bulk = out.kind == "invitation"  # it leaves a share of the day for receipts
        if (
            is_bulk
            and per_day
            and share
            and outbox.sent_since(yesterday) >= max(per_day - share, 1)
        ):
            continue
        rationed = out.kind in _SET_OFF_BY_STRANGERS
        if rationed and share and outbox.sent_since(yesterday, kind=out.kind) >= share:
            continue
        if not (rationed or out.kind == "reply") or (
            outbox.sent_since(yesterday, recipient=out.recipient, kind=out.kind) < most
        ):
            yield out


def _send_all(
    robot: Robot, sender: Sender, letters: Iterator[Outgoing], refusals: Refusals
) -> None:
    outbox = robot.store.outbox
    sent = deferrals = 0
    for out in letters:
        if robot.home.stopping.is_set() or deferrals == _MOST_DEFERRALS_RUNNING:
            break
        outbox.note_attempt(out)  # on a full disk this fails, before a letter goes unrecorded
        try:
            sender.send(robot.settings.address, out.recipient, outbox.message(out.id))
        except BadAddressError as cause:
            outbox.mark_failed(out, str(cause))
            log_refusal(robot, out, str(cause), final=True)
        except RefusedError as refusal:
            if refusal.final:
                refusals.refused(out, str(refusal))
            else:
                outbox.postpone(out, robot.now(), wait_after_deferral(out), str(refusal))
                log_refusal(robot, out, str(refusal), final=False)
                deferrals += 1
        except Exception:
            outbox.note_setback(out)  # it may be this letter's doing, so others go first next time
            raise
        else:
            refusals.passed(out)
            sent, deferrals = sent + 1, 0
    if sent:
        robot.log(note("log-sent", count=sent))
    refusals.settle()


def _back_off(robot: Robot, due: Sequence[Outgoing], failure: Problem) -> None:
    store, now = robot.store, robot.now()
    with store.transaction():
        wait = wait_after_outage(now - store.notes.first_seen(down_since("smtp"), now))
        if failure.code == "sender-blocked":
            wait = wait_after_block(now - store.notes.first_seen(BLOCKED_SINCE, now))
        if failure.code in _PROLONGED_BY_TRYING:
            store.notes.set(SENDING_PAUSED, now + wait)
        for out in due:
            store.outbox.postpone(out, now, wait, failure.facts["cause"])
