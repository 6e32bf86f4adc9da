"""Deadline night: how late an upload is stamped behind a crowd, and how long pages take."""

import http.client
import io
import json
import socket
import threading
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from datetime import datetime
from urllib.parse import urlsplit

from tests.bench.home import CONTEST, club_with, filled, simulated
from tests.bench.measure import against
from tests.bench.pages import served, visitor_of
from tests.support.pages import JSON, multipart
from tests.support.samples import cabrillo, other_call

_PAGES = ("/", f"/{CONTEST}/received", "/desk/", f"/desk/{CONTEST}/entries")


def crowds(folder):
    """uploads and pages behind a crowd, in a home with 100 entries of 300 QSOs"""
    for crowd in (_uploads, _previews, _idle_browsers):
        with ExitStack() as stack:
            club = filled(club_with(folder / crowd.__name__ / "home", [], stack), simulated(100))
            site = served(club, stack, poll_seconds=5, web={"forms_per_hour": 10_000})
            visit = visitor_of(club, site)
            for path in _PAGES:
                visit(path)
            pool = stack.enter_context(ThreadPoolExecutor(201))
            others = crowd(site, pool, stack)
            last = pool.submit(_upload, site, 999)
            slowest = max(map(visit, _PAGES))
            while not all(job.done() for job in [*others, last]):
                slowest = max(slowest, *map(visit, _PAGES))
                time.sleep(0.5)
            late = max(job.result() for job in [*others, last])
        yield f"{crowd.__doc__:<38}stamped late by, s: {against(late, 1)}"
        yield f"{'':<38}slowest page, s: {against(slowest / 1000, 1)}"


def _uploads(site, pool, _):
    """200 uploads at once"""
    together = threading.Barrier(201)
    jobs = [pool.submit(_upload, site, number, together.wait) for number in range(200)]
    together.wait()
    return jobs


def _previews(site, pool, _):
    """12 previews of an archive of 30 logs"""
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as zipped:
        for call in map(other_call, range(30)):
            zipped.writestr(f"{call}.log", cabrillo(call, 1000, CONTEST, CONTEST=CONTEST))

    def preview():
        _post(site, *multipart(archive.getvalue()))
        return 0

    jobs = [pool.submit(preview) for _ in range(12)]
    time.sleep(0.2)
    return jobs


def _idle_browsers(site, _, stack):
    """200 browsers with 3 idle sockets"""
    for _ in range(600):
        stack.enter_context(socket.create_connection(("127.0.0.1", urlsplit(site).port)))
    return []


def _upload(site, number, wait=lambda: None):
    """By how many seconds its stamp is after its last byte was sent. Stamps are whole seconds."""
    call = other_call(number)
    log = cabrillo(call, 300, CONTEST, CONTEST=CONTEST).encode()
    body, kind = multipart(log, email=f"{call}@example.org")
    wait()
    sent, answer = _post(site, body, kind | JSON)
    (submission,) = json.loads(answer)["submissions"]
    return max(0, datetime.fromisoformat(submission["received"]).timestamp() - sent)


def _post(site, body, headers):
    with closing(http.client.HTTPConnection(urlsplit(site).netloc)) as connection:
        connection.request("POST", f"/{CONTEST}/upload", body, headers)
        sent, response = time.time(), connection.getresponse()
        assert response.status == 200
        return sent, response.read()
