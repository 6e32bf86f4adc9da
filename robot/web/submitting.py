"""What a form sets off is done once, however often it is sent, and is told on the next page."""

import hashlib
import secrets
from collections.abc import Callable, Sequence
from concurrent.futures import wait

from flask import redirect, request
from werkzeug import Response

from robot.errors import Problem, RobotError, error, log_traceback, problem_of
from robot.home.robot import Robot
from robot.web.site import home, site
from robot.web.worker import PATIENCE_SECONDS, has_failed, outcome_of

Deed = Callable[[Robot], Sequence[Problem]]

_SECONDS_FOR_AN_ERRAND = 1  # its form has waited already


class _FailedError(Exception):
    """Holds the problem. A deed that has failed is done anew if its form is sent again."""


def do(deed: Deed, then: str, *, is_an_errand: bool = False) -> Response:
    """The deed runs outside the request, so it must not look at it.

    An errand goes to a mail server, which may hang, so it holds up no other kind of deed.
    """
    key, live, endpoint = form_key(), home(), request.endpoint
    with_robot = site().with_robot(deed)

    def job() -> Sequence[Problem]:
        try:
            return with_robot()
        except Exception as fault:
            if not isinstance(fault, RobotError):
                log_traceback(fault)
                live.log(error("log-page-failed", page=endpoint, cause=problem_of(fault)))
            problem = problem_of(fault)
        finally:
            live.has_mail_to_send.set()
        raise _FailedError(problem)

    worker = site().errands if is_an_errand else site().deeds
    wait([worker.start(key, None, job)], PATIENCE_SECONDS)
    return redirect(f"{then}{'&' if '?' in then else '?'}done={key}", 303)


def was_sent_before() -> bool:
    """Whether this very form has set its deed off already, as by a double click."""
    job = site().deeds.started(form_key())
    return job is not None and not has_failed(job)


def told() -> Sequence[Problem]:
    key = request.args.get("done")
    try:
        if errand := site().errands.started(key):
            said: Sequence[Problem] = outcome_of(errand, _SECONDS_FOR_AN_ERRAND)
            return said
        job = site().deeds.started(key)
        return outcome_of(job) if job else []
    except _FailedError as failure:
        return list(failure.args)


def form_key() -> str:
    """The same only if the same form is sent again unchanged: each is shown with a new `key`."""
    fields = [request.form.get("key") or secrets.token_hex(), request.path, *request.form.lists()]
    return hashlib.sha256(ascii(fields).encode()).hexdigest()[:32]
