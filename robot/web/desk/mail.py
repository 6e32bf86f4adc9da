"""The state of the mailboxes and the outbox, and what may be done about it."""

from collections.abc import Sequence
from typing import Any

from flask import Blueprint, Response, abort, request, url_for
from werkzeug import Response as Redirect

from robot.errors import Problem, RobotError, error, note
from robot.home.robot import Robot
from robot.home.troubles import troubles_of
from robot.queries.tasks import mail_tasks
from robot.service.pending import reprocess
from robot.service.poll import poll
from robot.service.sending import resend
from robot.setup.logins import keep_passwords, try_password
from robot.upkeep.backups import daily_backup
from robot.upkeep.doctor import examine
from robot.upkeep.health import check_health
from robot.web.clients import is_at_the_computer
from robot.web.pages import page
from robot.web.site import home, robot, site
from robot.web.submitting import Deed, do, told
from robot.web.worker import NotReadyError

pages = Blueprint("mail", __name__)

_ERRANDS = ("poll", "flush", "doctor", "password")


def state_of_the_mail() -> dict[str, Any]:
    tasks = mail_tasks(robot())
    try:
        health = check_health(robot())
    except RobotError as failure:
        health = failure.problem
    if any(task.kind == "mailbox" for task in tasks):  # its own box says since when, and why
        health = error("mail-is-not-read")
    return {
        "tasks": tasks,
        "health": health,
        "outbox": robot().store.outbox.counts(),
        "lacks_password": {it.user for it in home().settings.logins if not it.known_password},
    }


@pages.get("/mail")
def state() -> Response:
    users = dict.fromkeys(server.user for server in home().settings.logins)
    try:
        notices, is_waiting = told(), False
    except NotReadyError:
        if not site().errands.started(request.args.get("done")):
            raise
        notices, is_waiting = [note("waiting-for-the-mail-server")], True
    mail, chores = state_of_the_mail(), ["poll", "doctor"]
    if any(task.kind == "outbox" for task in mail["tasks"]):
        chores.append("flush")
    response = page(
        "desk-mail",
        notices=notices,
        mail=mail,
        chores=chores,
        users=list(users),
        is_at_the_computer=is_at_the_computer(),
    )
    if is_waiting:
        response.status_code, response.headers["Refresh"] = 202, "2"
    return response


@pages.post("/mail")
def act() -> Redirect:
    user, password = request.form.get("user", ""), request.form.get("password", "")
    deeds: dict[str, Deed] = {
        "poll": lambda own: poll(own) or [note("polled")],
        "flush": lambda own: poll(own, flush=True) or [note("polled")],
        "doctor": lambda own: list(examine(own.home)),
        "backup": _back_up,
        "resend": lambda own: [note("resent", count=resend(own))],
        "reprocess": _reprocess,
        "password": lambda own: _take_password(own, user, password),
    }
    action = request.form.get("action", "")
    return do(deeds.get(action) or abort(400), url_for(".state"), is_an_errand=action in _ERRANDS)


def _back_up(robot: Robot) -> Sequence[Problem]:
    daily_backup(robot, at_once=True)
    failures = [trouble.problem for trouble in troubles_of(robot) if trouble.kind == "backup"]
    return failures or [note("backed-up")]


def _reprocess(robot: Robot) -> Sequence[Problem]:
    count, failed = reprocess(robot)
    return [note("reprocessed", count=count, failed=failed)]


def _take_password(robot: Robot, user: str, password: str) -> Sequence[Problem]:
    servers = [server for server in robot.settings.logins if server.user == user]
    tries = try_password(servers, password)
    if any(problem.severity == "error" for problem in tries):
        return tries
    return [*tries, *keep_passwords(servers), *poll(robot)]
