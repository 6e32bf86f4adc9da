"""What holds for every request and every answer, in the wizard too."""

import re
from collections.abc import Callable
from datetime import timedelta
from typing import NoReturn
from urllib.parse import urlsplit

from flask import Flask, Response, g, jsonify, request
from werkzeug.exceptions import HTTPException, SecurityError

from robot.errors import Problem, RobotError, UsageError, error, log_traceback, problem_of
from robot.home.web_settings import Web
from robot.shipped_files import TEMPLATES, own_or_shipped
from robot.store.tokens import LIFE
from robot.web.pages import LANGUAGES, page, words
from robot.web.worker import NotReadyError

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self';"
        " base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",  # a link's secret is in its path
}
_STYLE = TEMPLATES / "web" / "web.css"
_LAST_RESORT = "Страница не открывается. This page cannot be shown."


class RefusalError(Exception):
    """A request that is turned down, for a reason that its sender may know."""

    def __init__(self, status: int, problem: Problem) -> None:
        super().__init__(status, problem.code)
        self.status, self.problem = status, problem


def refuse(status: int, code: str, **facts: object) -> NoReturn:
    raise RefusalError(status, error(code, **facts))


def guarded_app(web: Web, log: Callable[[Problem], None]) -> Flask:
    app = Flask("logrobot", static_folder=None)
    app.config.update(MAX_CONTENT_LENGTH=1_000_000)
    app.before_request(lambda: _refuse_other_sites(web))
    app.after_request(_with_headers)
    app.register_error_handler(Exception, lambda fault: _page_about(fault, log))
    app.add_url_rule("/web.css", "style", _style)
    app.add_url_rule("/favicon.ico", "icon", lambda: Response(status=204))
    return app


def wants_json() -> bool:
    return (
        request.accept_mimetypes.best_match(["text/html", "application/json"]) == "application/json"
    )


def session_cookie() -> str:
    """Its name. Browsers share cookies between the ports of a host, and so between two robots."""
    return f"session-{urlsplit(request.host_url).port or ''}"


def set_session(response: Response, token: str, *, secure: bool = False) -> None:
    life = LIFE["session"] if token else timedelta(0)
    response.set_cookie(session_cookie(), token, life, httponly=True, samesite="Lax", secure=secure)


def _refuse_other_sites(web: Web) -> None:
    """A browser says where a form stood. A script says nothing, and has no cookie to misuse."""
    if re.sub(r":[0-9]+$", "", request.host.lower()) not in web.hosts:
        raise SecurityError  # Werkzeug's own list of hosts cannot hold an IPv6 address
    if request.method in ("GET", "HEAD", "OPTIONS"):
        return
    if source := request.headers.get("Sec-Fetch-Site"):
        is_ours = source in ("same-origin", "none")
    else:
        origin = request.headers.get("Origin")
        is_ours = origin is None or origin in (web.url, request.host_url.rstrip("/"))
    if not is_ours:
        refuse(403, "other-site")


def _with_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    # A browser can go Back to the answer to a form only if it was allowed to keep it.
    is_an_answer = request.method == "POST" and response.mimetype == "text/html"
    response.headers.setdefault(
        "Cache-Control", "private, no-cache" if is_an_answer else "no-store"
    )
    if (chosen := request.args.get("lang")) in LANGUAGES:
        response.set_cookie("lang", chosen, timedelta(days=365), samesite="Lax")
    return response


def _style() -> Response:
    own = g.home.resources.own_templates if "home" in g else None
    style = own_or_shipped(own, _STYLE).read_bytes()
    return Response(style, mimetype="text/css", headers={"Cache-Control": "max-age=600"})


def _page_about(fault: Exception, log: Callable[[Problem], None]) -> Response:
    """A stranger is never told the cause of a fault of ours: it may name files and servers."""
    if isinstance(fault, SecurityError):
        return Response(words().say("other-host"), 400, mimetype="text/plain")
    if isinstance(fault, RefusalError):
        status, problem = fault.status, fault.problem
    elif isinstance(fault, HTTPException):
        status = fault.code or 400
        most = g.home.settings.limits.letter_mb if "home" in g else 1
        problem = error("limit-letter", limit=most) if status == 413 else error("no-page")
    elif isinstance(fault, NotReadyError):
        status, problem = 202, error("not-ready")
    else:
        is_judges_slip = "judge" in g and isinstance(fault, UsageError)
        status = 400 if is_judges_slip else 500
        if not is_judges_slip:
            log_traceback(fault)
            log(error("log-page-failed", page=request.endpoint, cause=problem_of(fault)))
        problem = problem_of(fault) if "judge" in g else error("page-failed")
    try:
        response = _answer(status, problem)
    except RobotError:
        response = Response(_LAST_RESORT, mimetype="text/plain")
    response.status_code = status
    if status == 202:
        response.headers["Refresh"] = "2"
    elif status == 429:
        response.headers["Retry-After"] = "3600"
    return response


def _answer(status: int, problem: Problem) -> Response:
    if wants_json():
        return jsonify(error={"code": problem.code, "message": words().explain(problem)})
    return page("message", problem=problem, status=status)
