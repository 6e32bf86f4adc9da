"""Setting a home up, step by step: first the rules, which can be tried, and then the mailbox."""

import secrets
import threading
from collections.abc import Callable
from pathlib import Path

from flask import (
    Blueprint,
    Flask,
    Response,
    current_app,
    g,
    make_response,
    redirect,
    request,
    url_for,
)

from robot.errors import Problem, RobotError
from robot.home.robot import Home, open_robot
from robot.home.web_settings import Web
from robot.service.poll import dry_run
from robot.setup.home_files import remarks_on
from robot.setup.providers import providers
from robot.setup.wizard_plan import STEPS, Plan
from robot.upkeep.restoring import OfferedBackup, about_the_settings
from robot.web import rule_pages
from robot.web.forms import files_sent
from robot.web.guards import guarded_app, refuse, session_cookie, set_session
from robot.web.pages import language, page
from robot.web.submitting import form_key
from robot.web.worker import Worker, outcome_of

pages = Blueprint("wizard", __name__)

MOST_BACKUP_BYTES = 4_000_000_000
_MOST_SENT_BYTES = 50_000_000
_MOST_FIELDS = 20_000


class Wizard:
    def __init__(self, folder: Path, web: Web, begin: Callable[[], Home]) -> None:
        self.plan, self.begin = Plan(folder, web), begin
        self.link, self.session = secrets.token_hex(16), ""
        self.lock, self.worker = threading.Lock(), Worker(most_kept=1)
        self.dry_runs_shown, self.form_saved = 0, ""
        self.backup = OfferedBackup(folder)


def wizard_app(wizard: Wizard, log: Callable[[Problem], None]) -> Flask:
    app = guarded_app(wizard.plan.web, log)
    app.extensions["wizard"] = wizard
    app.register_blueprint(pages)
    return app


@pages.before_request
def admit() -> None:
    g.is_wizard = True
    if request.endpoint == "wizard.enter":
        return
    if not _is(request.cookies.get(session_cookie(), ""), _wizard().session):
        refuse(403, "wizard-is-closed")
    g.judge = ""  # who may be told the cause of any fault
    request.max_content_length = request.max_form_memory_size = _MOST_SENT_BYTES
    request.max_form_parts = _MOST_FIELDS


@pages.route("/login/<token>", methods=["GET", "POST"])
def enter(token: str) -> Response:
    wizard = _wizard()
    with wizard.lock:
        if not _is(token, wizard.link):
            refuse(410, "wizard-is-closed")
        if request.method != "POST":
            return page("enter", address="")
        wizard.link, wizard.session = "", secrets.token_hex(16)
    response = _to(STEPS[0])
    set_session(response, wizard.session)
    return response


@pages.get("/")
@pages.get("/desk/")
def resume() -> Response:
    return _to(_wizard().plan.open_steps[-1])


@pages.route("/setup/contest", methods=["GET", "POST"])
def choose() -> Response:
    plan = _wizard().plan
    own, form = plan.own_contests, url_for(".rules")
    return rule_pages.choice("setup-contest", form, plan.resources, own, step="contest", plan=plan)


@pages.route("/setup/rules", methods=["GET", "POST"])
def rules() -> Response:
    wizard = _wizard()
    plan = wizard.plan
    if not (plan.contest or "start" in request.values):
        return resume()
    with wizard.lock:
        if form_key() == wizard.form_saved:  # by a double click
            return _to("trial")
        editing = rule_pages.Editing(plan.resources, plan.forward, otherwise=plan.contest)
        if editing.is_saving and not editing.awaits_a_look:
            plan.keep_rules(editing.draft)
            wizard.form_saved = form_key()
            return _to("trial")
    return editing.page("setup-rules", step="rules", plan=plan)


@pages.route("/setup/trial", methods=["GET", "POST"])
def trial() -> Response:
    plan = _wizard().plan
    if "trial" not in plan.open_steps:
        return resume()
    if request.method == "POST":
        plan.trial_logs = files_sent()
        return _to("trial")
    logs, resources = plan.trial_logs, plan.resources
    return rule_pages.trial("setup-trial", logs, plan.contest, resources, step="trial", plan=plan)


@pages.route("/setup/<any(mailbox, staff):step>", methods=["GET", "POST"])
def ask(step: str) -> Response:
    plan, slips = _wizard().plan, list[Problem]()
    if step not in plan.open_steps:
        return resume()
    if request.method == "POST":
        with _wizard().lock:
            slips = plan.take(step, request.form.to_dict(), language())
        if not slips:
            return _to(STEPS[STEPS.index(step) + 1])
    return page(
        f"setup-{step}",
        400 if slips else 200,
        step=step,
        slips=slips,
        plan=plan,
        form=plan.form(step, language()),
        providers=providers(),
    )


@pages.route("/setup/check", methods=["GET", "POST"])
def check() -> Response:
    wizard = _wizard()
    if "check" not in wizard.plan.open_steps:
        return resume()
    if request.method == "POST":
        return _start(wizard)
    home, mark = wizard.plan.home, wizard.plan.texts.mark
    job = wizard.worker.start(mark, wizard.dry_runs_shown, lambda: dry_run(home))
    letters, failures = outcome_of(job)
    wizard.dry_runs_shown += 1  # so a reload looks into the mailbox again
    return page(
        "setup-check",
        step="check",
        plan=wizard.plan,
        home=home,
        letters=letters,
        has_read_the_mail=not failures,
        slips=[*failures, *remarks_on(home)],
    )


@pages.route("/setup/restore", methods=["GET", "POST"])
def restore() -> Response:
    """First the backup's servers are shown. Only the second button lets the robot reach them."""
    wizard, mistakes = _wizard(), list[Problem]()
    request.max_content_length = MOST_BACKUP_BYTES
    with wizard.lock:
        try:
            if request.form.get("action") == "restore" and (ready := wizard.backup.ready):
                wizard.backup.put_in_place()
                return _enter_the_desk(wizard.begin()) if ready.settings else resume()
            if request.method == "POST":
                file = request.files.get("file")
                wizard.backup.take(file.stream if file else None)
        except RobotError as mistake:
            mistakes = [mistake.problem]
        ready = wizard.backup.ready
    about = about_the_settings(ready) if ready else []
    return page("setup-restore", 400 if mistakes else 200, ready=ready, about=about, slips=mistakes)


def _start(wizard: Wizard) -> Response:
    with wizard.lock:
        wizard.plan.write()
        return _enter_the_desk(wizard.begin())


def _enter_the_desk(home: Home) -> Response:
    response = make_response(redirect("/desk/", 303))
    with open_robot(home) as robot:
        for address in home.settings.staff[:1]:
            set_session(response, robot.store.tokens.mint("session", address, robot.now()))
    return response


def _to(step: str) -> Response:
    return make_response(redirect(f"/setup/{step}", 303))


def _is(given: str, secret: str) -> bool:
    return bool(secret) and secrets.compare_digest(given.encode(), secret.encode())


def _wizard() -> Wizard:
    found: Wizard = current_app.extensions["wizard"]
    return found
