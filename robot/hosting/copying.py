"""Bringing the hosted copy up to date.

Each folder there holds a list of the files that are ours, with their hashes. So a restored or
moved robot still knows what it may replace, and what has not changed.
"""

import hashlib
import json
import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import timedelta

from robot.errors import Problem, RobotError, note, warning
from robot.home.hosting_settings import Hosting
from robot.home.robot import Robot
from robot.hosting.ftp import Folder, connected_to
from robot.hosting.sites import sites_of
from robot.store.notes import HOSTING_DOWN, HOSTING_TRIED
from robot.text import digest_of

OUR_LIST = "logrobot-files.json"

_OUR_KIND_OF_NAME = re.compile(r"[\w-]+\.(?:html|csv)")
_PAUSE_AFTER_A_FAILURE = timedelta(minutes=10)  # hosts ban an address that keeps failing to log in


def copy_to_hosting(robot: Robot, *, at_once: bool = True) -> list[Problem]:
    """Gives the failure, if there is one. Nothing connects while nothing has changed."""
    hosting, notes, now = robot.settings.hosting, robot.store.notes, robot.now()
    tried = notes.get(HOSTING_DOWN) and notes.get(HOSTING_TRIED)
    if not hosting or (tried and not at_once and tried <= now < tried + _PAUSE_AFTER_A_FAILURE):
        return []
    with robot.alone("hosting"):
        try:
            _copy_what_changed(robot, hosting)
        except RobotError as failure:
            notes.first_seen(HOSTING_DOWN, now, failure.problem)
            notes.set(HOSTING_TRIED, now)
            return [failure.problem]
        notes.clear(HOSTING_DOWN)
        return []


def try_hosting(hosting: Hosting) -> list[Problem]:
    """Log in, and write and remove one file."""
    try:
        with connected_to(hosting) as folder:
            folder.write("logrobot-test.txt", b"")
            folder.remove("logrobot-test.txt")
    except RobotError as failure:
        return [failure.problem]
    in_clear = [warning("hosting-in-clear")] if hosting.security == "none" else []
    return [note("hosting-is-fine", server=hosting.name), *in_clear]


def _copy_what_changed(robot: Robot, hosting: Hosting) -> None:
    notes, place = robot.store.notes, digest_of(f"{hosting.login} {hosting.folder}")
    keyed = {f"hosted {site.name} {place} {site.mark}": site for site in sites_of(robot)}
    if not (changed := {key: site for key, site in keyed.items() if not notes.get(key)}):
        return
    in_the_way: list[str] = []
    for key, site in changed.items():
        if robot.home.stopping.is_set():
            return
        files = site.files()  # before connecting, for a server hangs up on a long silence
        for earlier in notes.starting(f"hosted {site.name} "):
            notes.clear(earlier)
        with connected_to(hosting) as top, top.inside(site.name) as folder:
            others = _make_the_same(folder, files)
        in_the_way += [f"{site.name}/{name}" for name in others]
        if not others:
            notes.set(key, robot.now())
    if in_the_way:
        raise RobotError("hosting-has-other-files", files=in_the_way[:5])


def _make_the_same(folder: Folder, files: Mapping[str, bytes]) -> list[str]:
    """Gives the names that somebody else's files have taken. Those stay as they are."""
    there = _our_files_in(folder)
    others = [name for name in files if name not in there and folder.has(name)]
    wanted = {
        name: hashlib.sha256(data).hexdigest() for name, data in files.items() if name not in others
    }
    if wanted == there:
        return others
    changed = [name for name in wanted if wanted[name] != there.get(name)]
    # They are claimed first, so that after a break they are still known as ours.
    folder.write(OUR_LIST, json.dumps(there | dict.fromkeys(changed, "")).encode())
    for name in sorted(changed, key=lambda name: name == "index.html"):  # it links to the rest
        folder.write(name, files[name])
    for name in there.keys() - wanted.keys():
        folder.remove(name)
    folder.write(OUR_LIST, json.dumps(wanted).encode())
    return others


def _our_files_in(folder: Folder) -> dict[str, str]:
    with suppress(ValueError, AttributeError):
        listed = json.loads(folder.read(OUR_LIST)) if folder.has(OUR_LIST) else {}
        return {name: mark for name, mark in listed.items() if _OUR_KIND_OF_NAME.fullmatch(name)}
    return {}
