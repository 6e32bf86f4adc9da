"""What the pages share: the home, a request's robot, and the work done for all requests."""

import secrets
from collections.abc import Callable, Hashable
from contextlib import ExitStack
from dataclasses import dataclass, field
from typing import TypeVar

from flask import abort, current_app, g, request

from robot.home.live import LiveHome
from robot.home.robot import Home, Robot, open_robot
from robot.queries.overview import Overviews
from robot.rules.contest import Contest
from robot.service.upload_caps import Visitors
from robot.web.clients import Clients
from robot.web.turns import Turns
from robot.web.worker import Worker, outcome_of

T = TypeVar("T")

_SECONDS_IN_A_CROWD = 0.2


@dataclass
class Site:
    live: LiveHome
    # Apart, so that neither a judge's long job nor a stranger's visits hold up the other.
    public: Worker = field(default_factory=lambda: Worker(most_kept=100))
    judged: Worker = field(default_factory=lambda: Worker(most_kept=12))
    deeds: Worker = field(default_factory=lambda: Worker(most_kept=200))
    errands: Worker = field(default_factory=lambda: Worker(most_kept=20))  # to mail servers
    overviews: Overviews = field(default_factory=Overviews)  # only for the jobs of `judged`
    clients: Clients = field(default_factory=Clients)
    visitors: Visitors = field(default_factory=Visitors)  # only in a turn of `uploading`
    # Forms take turns at each step, or hundreds of threads would share the one core with all else.
    reading: Turns = field(default_factory=Turns)
    uploading: Turns = field(default_factory=Turns)
    light_previews: Turns = field(default_factory=Turns)
    heavy_previews: Turns = field(default_factory=Turns)
    secret: str = field(default_factory=secrets.token_hex, repr=False)
    _staff: list[str] | None = None

    def with_robot(self, work: Callable[[Robot], T]) -> Callable[[], T]:
        def job() -> T:
            with open_robot(self.live.current()) as robot:
                return work(robot)

        return job

    def end_sessions_of_the_removed(self, robot: Robot) -> None:
        """Or they would work again if the address were listed again."""
        if self._staff != (staff := robot.settings.staff):
            robot.store.tokens.end_sessions(keep=staff)
            self._staff = staff

    def close(self) -> None:
        for worker in (self.public, self.judged, self.deeds, self.errands):
            worker.close()


def site() -> Site:
    found: Site = current_app.extensions["site"]
    return found


def home() -> Home:
    found: Home = g.home
    return found


def robot() -> Robot:
    """Open until the request ends."""
    if "robot" not in g:
        g.to_close = ExitStack()
        g.robot = g.to_close.enter_context(open_robot(home()))
    found: Robot = g.robot
    return found


def shown(name: str) -> Contest:
    """The contest of this page. One that takes no more logs is still shown, if it has any."""
    if not home().takes_logs(name) and all(each.name != name for each in robot().contests):
        abort(404)
    g.contest = home().resources.contest(name)
    return home().resources.contest(name)


def worked_out(
    worker: Worker, key: Hashable, work: Callable[[Robot], T], *, may_lag: bool = False
) -> T:
    """Done again only after the database, the settings or the rules have changed.

    While uploads queue up, a page that `may_lag` does not wait: it may lack the last few of them.
    """
    last_submission, *all_else = robot().store.version()
    basis = site().live.generation, *all_else
    lags = may_lag and request.method != "POST" and site().uploading.waiting > 0
    job = worker.start(key, (basis, last_submission), site().with_robot(work), keep_earlier=lags)
    if request.method == "POST":  # it cannot come again
        return job.result()
    if not lags:
        return outcome_of(job)
    version, earlier = worker.last_finished(key)
    is_fit = earlier and version[0] == basis
    return outcome_of(job, _SECONDS_IN_A_CROWD, earlier if is_fit else None)
