"""What a form sets off is done once, however often it is sent, and is told on the next page."""

import hashlib
import secrets
from collections.abc import Callable, Sequence
from concurrent.futures import wait

from flask import redirect, request
from werkzeug import Response

from robot.errors import Problem, RobotError, error, problem_of
from robot.home.robot import Robot
from robot.web.site import home, site
from robot.web.worker import PATIENCE_SECONDS, outcome_of

Deed = Callable[[Robot], Sequence[Problem]]


def do(deed: Deed, then: str) -> Response:
    """The deed runs outside the request, so it must not look at it."""
    key, live, endpoint = form_key(), home(), request.endpoint
    with_robot = site().with_robot(deed)

    def job() -> Sequence[Problem]:
        try:
            return with_robot()
        except Exception as fault:
            if not isinstance(fault, RobotError):
                live.log(error("log-page-failed", page=endpoint, cause=problem_of(fault)))
            return [problem_of(fault)]
        finally:
            live.has_mail_to_send.set()

    wait([site().deeds.start(key, None, job)], PATIENCE_SECONDS)
    return redirect(f"{then}{'&' if '?' in then else '?'}done={key}", 303)


def was_sent_before() -> bool:
    """Whether this very form has set its deed off already, as by a double click."""
    return site().deeds.started(form_key()) is not None


def told() -> Sequence[Problem]:
    job = site().deeds.started(request.args.get("done"))
    return outcome_of(job) if job else []


def form_key() -> str:
    """The same only if the same form is sent again unchanged: each is shown with a new `key`."""
    fields = [request.form.get("key") or secrets.token_hex(), request.path, *request.form.lists()]
    return hashlib.sha256(ascii(fields).encode()).hexdigest()[:32]
