"""Letting listed judges and organizers in, by one-time links."""

from flask import Blueprint, Response, g, make_response, redirect, request, url_for

from robot.notices.links import mail_a_login_link
from robot.store.tokens import Purpose
from robot.web.guards import refuse, session_cookie, set_session
from robot.web.pages import page
from robot.web.site import home, robot, site

pages = Blueprint("login", __name__)


def stranger_at_the_desk() -> Response | None:
    """The list is looked at each time, so that whoever is taken off it is out at once."""
    site().end_sessions_of_the_removed(robot())
    if not (judge := _listed("session", request.cookies.get(session_cookie(), ""))):
        return page("login", 403, asked=False)
    if mistake := site().live.mistake:  # the list that does not load may lack this judge
        refuse(503, "desk-closed", cause=mistake)
    g.judge = judge
    return None


@pages.route("/login", methods=["GET", "POST"])
def ask() -> Response:
    """The answer is the same for any address."""
    if request.method == "POST":
        mail_a_login_link(robot(), request.form.get("email", ""))
    return page("login", asked=request.method == "POST")


@pages.route("/login/<token>", methods=["GET", "POST"])
def enter(token: str) -> Response:
    """Mail scanners open links, so only the button spends one."""
    if not (judge := _listed("login", token)):
        return page("login", 410, asked=False, spent=True)
    if request.method != "POST":
        return page("enter", address=judge)
    tokens = robot().store.tokens
    with robot().store.transaction():
        if not _listed("login", token):
            return page("login", 410, asked=False, spent=True)
        tokens.spend(token)
        session = tokens.mint("session", judge, robot().now())
    response = make_response(redirect(url_for("tasks.listing"), 303))
    is_by_tls = request.is_secure or home().settings.pages.url == f"https://{request.host}"
    set_session(response, session, secure=is_by_tls)
    return response


@pages.post("/desk/logout")
def leave() -> Response:
    robot().store.tokens.spend(request.cookies[session_cookie()])
    response = make_response(redirect(url_for("public.contests"), 303))
    set_session(response, "")
    return response


def _listed(purpose: Purpose, token: str) -> str:
    address = robot().store.tokens.subject_of(purpose, token, robot().now())
    return address if address in home().settings.staff else ""
