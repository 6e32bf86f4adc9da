"""What needs a person now."""

from flask import Blueprint, Response

from robot.queries.public import phase_of
from robot.web.desk.judged import overview
from robot.web.desk.mail import state_of_the_mail
from robot.web.pages import page, paged
from robot.web.site import home, robot
from robot.web.submitting import told

pages = Blueprint("tasks", __name__)


@pages.get("/")
def listing() -> Response:
    return page(
        "desk",
        notices=told(),
        overview=(found := overview()),
        tasks=paged(found.tasks, 20),
        phases=[(contest, phase_of(robot(), contest)) for contest in home().served],
        mail=state_of_the_mail(),
        now=robot().now(),
    )
