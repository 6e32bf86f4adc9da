"""The pages of a home that is set up."""

from flask import Flask, Response, g, request

from robot.web import entrant, login, public, upload
from robot.web.desk import decisions, entering, entries, letters, mail, results, settings, tasks
from robot.web.guards import guarded_app, refuse
from robot.web.site import Site

_OPEN = (public, upload, login, entrant)
_DESK = (tasks, mail, letters, entries, decisions, entering, results, settings)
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
        client, cap = request.remote_addr or "", home.settings.pages.forms_per_hour
        is_capped = request.method == "POST" and request.endpoint != "login.enter"
        if is_capped and not site.clients.admit(client, home.clock(), cap):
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
