"""The service with its pages, and `start`, which sets a home up first if it is empty."""

import os
import socket
import sys
import threading
import webbrowser
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from filelock import FileLock, Timeout

from robot.errors import Problem, RobotError, log_traceback, note, problem_of, warning
from robot.home.live import LiveHome
from robot.home.robot import Home, is_running, load_home, open_robot
from robot.home.web_settings import Web
from robot.notices.links import login_link
from robot.service import schedule
from robot.shipped_files import SETTINGS_NAME
from robot.store.notes import PAGES_DOWN
from robot.upkeep import autostart
from robot.web.app import app_of
from robot.web.server import listen, serving
from robot.web.site import Site
from robot.web.wizard import MOST_BACKUP_BYTES, Wizard, wizard_app

Tell = Callable[[Problem], None]

_PORTS_TO_TRY = range(Web().port, Web().port + 100)


def run(
    home: Home, once_serving: Callable[[], None] = lambda: None, *, at_any_port: bool = False
) -> None:
    """Pages that cannot be served are a trouble to report, and no reason to stop the mail.

    With `at_any_port` the desk is served anyhow, since mail may wait for a password from there.
    """
    live = LiveHome(home)
    with ExitStack() as stack:
        with open_robot(home) as robot:
            try:
                trouble = stack.enter_context(pages_of(live, at_any_port=at_any_port))
            except Exception as fault:
                if at_any_port:
                    raise
                log_traceback(fault)
                home.log(problem_of(fault))
                if not _is_served(home.folder):
                    robot.store.notes.first_seen(PAGES_DOWN, robot.now(), problem_of(fault))
            else:
                if trouble:
                    robot.store.notes.first_seen(PAGES_DOWN, robot.now(), trouble)
                else:
                    robot.store.notes.clear(PAGES_DOWN)
                once_serving()
        schedule.run(live)


@contextmanager
def pages_of(live: LiveHome, *, at_any_port: bool = False) -> Iterator[Problem | None]:
    """Gives the trouble, if they are not where the settings say."""
    home = live.current()
    web, trouble = home.settings.pages, None
    try:
        at = listen(web)
    except RobotError:
        if not at_any_port:
            raise
        wanted, (web, at) = web, free_port()
        trouble = warning("pages-moved", listen=wanted.listen, url=web.local_url)
    with (
        at,
        _serving_lock(home.folder),
        closing(Site(live)) as site,
        serving(app_of(site), at, web, home.settings.most_letter_bytes, home.clock),
    ):
        home.log(trouble or note("log-pages", url=web.local_url))
        yield trouble


def start_unattended(folder: Path, log: Tell) -> None:
    """As at logon: no browser opens, and with no window to show a failure, it is logged."""
    try:
        run(replace(load_home(folder), log=log), at_any_port=True)
    except Exception as fault:
        log(problem_of(fault))
        raise


def start(folder: Path, log: Tell, tell: Tell) -> None:
    if not (folder / SETTINGS_NAME).exists():
        _set_up_and_run(folder, log, tell)
        return
    home = replace(load_home(folder), log=log)
    autostart.renew(folder)
    if _is_served(folder):
        tell(note("already-running"))
        open_the_desk(home, tell)
    elif is_running(folder):
        raise RobotError("running-without-pages")
    else:
        run(home, lambda: open_the_desk(home, tell), at_any_port=True)


def open_the_desk(home: Home, tell: Tell) -> None:
    if not home.settings.staff:
        tell(note("nobody-listed"))
        return
    with open_robot(home) as robot:
        link = login_link(robot, home.settings.staff[0], on_this_computer=True)
        trouble = robot.store.notes.cause(PAGES_DOWN)
    if trouble and trouble.code == "pages-moved":
        link = link.replace(home.settings.pages.local_url, trouble.facts["url"])
    _open(link, "open-desk", tell)


def free_port() -> tuple[Web, socket.socket]:
    for port in _PORTS_TO_TRY[:-1]:
        with suppress(RobotError):
            return (web := Web(listen=f"127.0.0.1:{port}")), listen(web)
    return (web := Web(listen=f"127.0.0.1:{_PORTS_TO_TRY[-1]}")), listen(web)


def _set_up_and_run(folder: Path, log: Tell, tell: Tell) -> None:
    """The desk takes the wizard's place at the same address, within its last request."""
    web, at = free_port()
    sites: list[Site] = []
    is_set_up = threading.Event()

    def begin() -> Home:
        sites.append(Site(LiveHome(replace(load_home(folder), log=log))))
        apps.append(app_of(sites[0]))
        is_set_up.set()
        return sites[0].live.current()

    wizard = Wizard(folder, web, begin)
    apps = [wizard_app(wizard, log)]
    with at, serving(lambda *call: apps[-1](*call), at, web, MOST_BACKUP_BYTES // 2):
        _open(f"{web.local_url}/login/{wizard.link}", "open-wizard", tell)
        while not is_set_up.wait(1):  # on Windows a wait without an end would not see Ctrl-C
            pass
        with _serving_lock(folder), closing(sites[0]) as site:
            schedule.run(site.live)


def _serving_lock(folder: Path) -> FileLock:
    return FileLock(folder / "pages.lock", timeout=5)


def _is_served(folder: Path) -> bool:
    """A busy port alone might be another program's, which must not be handed a link."""
    try:
        with _serving_lock(folder).acquire(timeout=0):
            return False
    except Timeout:
        return True


def _open(link: str, code: str, tell: Tell) -> None:
    """Without a screen the link is only printed, or a text browser would take the terminal."""
    tell(note(code, link=link))
    screens = ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")
    if sys.platform in ("win32", "darwin") or any(map(os.environ.get, screens)):
        threading.Thread(target=webbrowser.open, args=[link], daemon=True).start()
