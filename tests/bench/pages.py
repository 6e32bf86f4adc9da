"""What the pages cost as entries grow in number, and uploads beside a running poll."""

import json
import os
import statistics
import time
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

from tests.bench.home import CONTEST, club_with, simulated
from tests.bench.measure import against
from tests.support.club import JUDGE
from tests.support.dovecot import free_port
from tests.support.pages import JSON, multipart
from tests.support.samples import DETAILS, cabrillo, log_letter, other_call
from tests.support.service import eventually, service

_PUBLIC = ("/", "/{}/", "/{}/received", "/{}/results")
_DESK = ("", "letters", "letters/1", "decisions", "mail", "settings")
_OF_A_CONTEST = ("entries", "entries?q=ua", "entry?call=CALL", "missing", "results")


def pages(folder):
    """a page, once the results are computed: with 100 entries of 300 QSOs, then 1,000"""
    with ExitStack() as servers:
        visits = []
        for count in (100, 1000):
            club = club_with(folder / str(count) / f"home-{count}", simulated(count), servers)
            club.run("poll")
            club.run("judge", CONTEST, "--final", "--anyway")
            club.run("publish", CONTEST)
            club.run("poll")
            visits.append(visitor_of(club, served(club, servers, poll_seconds=3600)))
        paths = [
            *(path.format(CONTEST) for path in _PUBLIC),
            *(f"/desk/{path}" for path in _DESK),
            *(f"/desk/{CONTEST}/{path}" for path in _OF_A_CONTEST),
        ]
        for path in paths:
            rounds = [[visit(path) for visit in visits] for _ in range(22)][1:]
            small, large = map(statistics.median, zip(*rounds, strict=True))
            yield f"{path:<42}{small:6.1f} ms {large:6.1f} ms   times: {against(large / small, 3)}"


def uploads(folder):
    """fifty uploads at once, beside a poll of 300 letters"""
    mailed = [log_letter(_log(other_call(n)), other_call(n), text=DETAILS) for n in range(300)]
    calls = [other_call(number) for number in range(300, 350)]
    with ExitStack() as servers:
        club = club_with(folder / "home", mailed, servers)
        site = served(club, servers, poll_seconds=1)
        assert eventually(lambda: "letter " in (folder / "log").read_text())
        with ThreadPoolExecutor(len(calls)) as pool:
            answers = list(pool.map(lambda call: _upload(site, call), calls))
        eventually(lambda: len(club.postbox.letters) >= 350)
        stored = [it["call"] for it in club.status()["submissions"]]
        told = [to for to, _ in club.postbox.letters if to.startswith("rw")]
    once = sum(stored.count(call) == 1 for call in calls)
    answered = sum(answer == [call] for answer, call in zip(answers, calls, strict=True))
    yield f"stored once: {once}, answered on the page: {answered} {_all(once == answered == 50)}"
    yield f"receipts mailed, of 350: {len(told)} {_all(len({*told}) == len(told) == 350)}"


def _all(are):
    return f"(target all: {'met' if are else 'MISSED'})"


def _log(call):
    return cabrillo(call, 300, CONTEST, CONTEST=CONTEST)


def served(club, servers, web=(), **settings):
    listen = f"127.0.0.1:{free_port()}"
    servers.enter_context(
        service(club, os.environ, web={"listen": listen, **dict(web)}, **settings)
    )
    return f"http://{listen}"


def _opener():
    return urllib.request.build_opener(
        urllib.request.HTTPCookieProcessor(), urllib.request.ProxyHandler({})
    )


def visitor_of(club, site):
    browser, call = _opener(), club.status()["entries"][0]["call"]
    browser.open(club.run("login", JUDGE).stdout.strip(), b"")

    def milliseconds(path):
        started = time.perf_counter()
        with browser.open(site + path.replace("CALL", call)) as response:
            response.read()
        spent = 1000 * (time.perf_counter() - started)
        return spent if response.status == 200 else spent + milliseconds(path)

    return milliseconds


def _upload(site, call):
    body, kind = multipart(_log(call).encode(), email=f"{call.lower()}@example.org")
    request = urllib.request.Request(f"{site}/{CONTEST}/upload", body, kind | JSON)
    return [it["call"] for it in json.load(_opener().open(request))["submissions"]]
