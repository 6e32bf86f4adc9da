"""The pages of a home that is set up."""

from dataclasses import replace

from flask import Flask, Response, g, request

from robot.service.upload_caps import note_cap
from robot.web import entrant, history, login, public, upload
from robot.web.clients import visitor
from robot.web.desk import (
    computer,
    decisions,
    diplomas,
    entering,
    entries,
    hosting,
    letters,
    mail,
    results,
    seasons,
    settings,
    stations,
    tasks,
)
from robot.web.guards import guarded_app, refuse
from robot.web.server import ARRIVED
from robot.web.site import Site, robot

_OPEN = (history, public, upload, login, entrant)
_DESK = (
    tasks,
    mail,
    letters,
    entries,
    decisions,
    entering,
    results,
    stations,
    seasons,
    hosting,
    diplomas,
    computer,
    settings,
)
_ROOM_FOR_FIELDS = 200_000
_MOST_FIELDS = 20_000  # a paper log has seven to a line


def app_of(site: Site) -> Flask:
    first = site.live.current()
    app = guarded_app(first.settings.pages, first.log)
    app.extensions["site"] = site

    @app.before_request
    def admit() -> Response | None:
        g.home = home = site.live.current()
        most = home.settings.most_letter_bytes + _ROOM_FOR_FIELDS
        request.max_content_length = request.max_form_memory_size = most
        if request.path == "/desk" or request.path.startswith("/desk/"):
            request.max_form_parts = _MOST_FIELDS
            return login.stranger_at_the_desk()
        if request.method == "POST":
            # A visitor's form counts as of when it came, however long it then waits.
            arrived = request.environ.get(ARRIVED) or home.clock()
            g.home = replace(home, clock=lambda: arrived)
            most_forms = home.settings.pages.forms_per_hour
            is_capped = request.endpoint != "login.enter"
            if is_capped and not site.clients.admit(visitor(), arrived, most_forms):
                note_cap(robot(), "forms_per_hour")
                refuse(429, "too-many-forms")
        return None

    @app.teardown_request
    def close(_: BaseException | None) -> None:
        if "to_close" in g:
            g.to_close.close()
        if request.method == "POST":
            first.has_mail_to_send.set()

    for module in _OPEN:
        app.register_blueprint(module.pages)
    for module in _DESK:
        app.register_blueprint(module.pages, url_prefix="/desk")
    return app
