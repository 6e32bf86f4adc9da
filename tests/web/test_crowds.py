"""Deadline night, on the real server. Work is held up by blocked fakes, so nothing is timed."""

import http.client
import json
import socket
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

import pytest

from robot.home.web_settings import Web
from robot.queries import overview
from robot.service import pending
from robot.web import server, upload
from robot.web.app import app_of
from robot.web.turns import Turns
from tests.support.club import at
from tests.support.pages import JSON, URL, fields_of, multipart, text_of
from tests.support.samples import cabrillo, other_call
from tests.support.service import eventually

IN_TIME, TOO_LATE = at("2011-12-17T19:59:00"), at("2011-12-18T10:00:00")


class Served:
    def __init__(self, pages, servers, **web):
        pages.club.configure(web={"url": URL, **web})
        listening = servers.enter_context(socket.create_server(("127.0.0.1", 0)))
        self.pages, self.port, self.stamps = pages, listening.getsockname()[1], 0
        settings = pages.site.live.current().settings
        app, most = app_of(pages.site), settings.most_letter_bytes
        servers.enter_context(server.serving(app, listening, settings.pages, most, self._clock))

    def _clock(self):
        now = self.pages.now
        self.stamps += 1
        return now

    def ask(self, path, body=None, headers=()):
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)) as connection:
            connection.request("POST" if body else "GET", path, body, dict(headers))
            response = connection.getresponse()
            return response.status, response.read().decode()

    def upload(self, call, data=None, **headers):
        body, kind = multipart(data or cabrillo(call).encode(), email=f"{call}@example.org")
        return self.ask("/nrl-2011/upload", body, kind | headers)


@pytest.fixture
def hold_up(monkeypatch):
    """Makes a function wait until the event is set."""
    go_on = threading.Event()

    def patch(module, name, when=lambda *_: True):
        real = getattr(module, name)

        def held(*args):
            assert not when(*args) or go_on.wait(60)
            return real(*args)

        monkeypatch.setattr(module, name, held)
        return go_on

    yield patch
    go_on.set()


def test_uploads_that_wait_keep_the_time_they_came_and_hold_up_no_page(pages, servers, hold_up):
    pages.now, served, calls = IN_TIME, Served(pages, servers), [*map(other_call, range(30))]
    go_on = hold_up(pending, "answer_letter")
    with ThreadPoolExecutor(len(calls)) as pool:
        answers = pool.map(lambda call: served.upload(call, **JSON), calls)
        assert eventually(lambda: served.stamps == len(calls))
        pages.now = TOO_LATE
        assert served.ask("/")[0] == served.ask("/nrl-2011/")[0] == 200
        go_on.set()
        said = [json.loads(text)["submissions"][0] for _, text in answers]
    assert {(each["outcome"], each["received"]) for each in said} == {
        ("accepted", "2011-12-17T19:59:00Z")
    }


def test_heavy_previews_hold_up_no_page_no_light_preview_and_no_upload(pages, servers, hold_up):
    served, archive = Served(pages, servers), b"PK\x05\x06" + bytes(18)
    go_on = hold_up(upload, "practise", lambda _, sent, __: sent.files[0].data == archive)
    with ThreadPoolExecutor(12) as pool:
        previews = pool.map(lambda _: served.upload("RK3AAA", archive), range(12))
        assert eventually(lambda: pages.site.heavy_previews.waiting == 11)
        assert served.ask("/")[0] == 200
        assert "Agree and send" in served.upload("RA3AAA")[1]
        assert "accepted" in served.upload("RA3AAA", **JSON)[1]
        go_on.set()
        assert [status for status, _ in previews] == [200] * 12


def test_idle_connections_give_way_to_new_ones(pages, servers, monkeypatch):
    monkeypatch.setattr(server, "_MOST_CONNECTIONS", 10)
    served = Served(pages, servers)
    with ExitStack() as idle:
        for _ in range(100):
            idle.enter_context(socket.create_connection(("127.0.0.1", served.port)))
        assert "accepted" in served.upload("RA3AAA", **JSON)[1]


def test_while_uploads_queue_the_desk_does_not_wait_for_judging(pages, hold_up):
    pages.upload()
    judge, queue = pages.judge(), pages.site.uploading
    assert "Entries: 1" in text_of(judge.get("/desk/"))
    pages.upload(cabrillo("RA3BBB"))
    go_on = hold_up(overview, "judge_for_the_desk")
    with ThreadPoolExecutor(1) as pool, queue.turn():
        pool.submit(pages.upload, cabrillo("RA3CCC"))
        assert eventually(lambda: queue.waiting)
        assert "Entries: 1" in text_of(judge.get("/desk/"))
    go_on.set()
    assert "Entries: 3" in text_of(judge.get("/desk/"))


def test_turns_go_by_rank_and_then_by_order():
    turns, order = Turns(), []

    def take(name, rank):
        with turns.turn(rank):
            order.append(name)

    with ThreadPoolExecutor(3) as pool, turns.turn():
        for waiting, (name, rank) in enumerate([("late", 1), ("later", 1), ("urgent", 0)], 1):
            pool.submit(take, name, rank)
            assert eventually(lambda waiting=waiting: turns.waiting == waiting)
    assert order == ["urgent", "late", "later"]


def test_a_huge_upload_gets_the_promised_json(pages, servers):
    status, text = Served(pages, servers).upload("RA3AAA", bytes(70 * 2**20), **JSON)
    assert (status, json.loads(text)["error"]["code"]) == (413, "limit-letter")


@pytest.mark.parametrize(
    ("proxy", "second"), [("localhost", 200), ("127.0.0.1", 200), ("127.0.0.9", 429)]
)
def test_only_the_proxy_says_who_a_visitor_is(pages, servers, proxy, second):
    served = Served(pages, servers, proxy=proxy, forms_per_hour=1)
    visitors = [{"X-Forwarded-For": f"192.0.2.{last}"} for last in (1, 2, 1)]
    assert [served.upload("RA3AAA", **each)[0] for each in visitors] == [200, second, 429]


def test_pages_answer_to_an_ipv6_host(pages):
    assert Web(listen="[::1]:8080").local_url == "http://[::1]:8080"
    hosts = ("[::1]:8080", "[::2]:8080")
    statuses = [pages.stranger.get("/", headers={"Host": host}).status_code for host in hosts]
    assert statuses == [200, 400]


def full_disk(*_):
    raise sqlite3.OperationalError("database or disk is full")


def test_an_upload_that_is_stored_but_not_answered_is_told_so(pages, club, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(pending, "answer_letter", full_disk)
        by_script = pages.post(headers=JSON)
        by_hand = pages.submit(pages.stranger, pages.post(cabrillo("RA3BBB")), action="send")
    assert (by_script.status_code, by_script.json["pending"]["letter"]) == (202, 1)
    assert by_hand.status_code == 202 and "letter No. 2" in text_of(by_hand)
    pages.poll()
    assert [each["outcome"] for each in club.status()["submissions"]] == ["accepted"] * 2


@pytest.mark.parametrize("failing", ["os.fsync", "sqlite_utils.Database.commit"])
def test_an_upload_that_gets_500_is_not_entered(pages, club, monkeypatch, failing):
    club.status()
    with monkeypatch.context() as patch:
        patch.setattr(failing, full_disk)
        assert pages.post(headers=JSON).status_code == 500
    pages.poll()
    assert club.status()["submissions"] == [] and not list(club.folder.glob("uploads/*"))


def test_a_decision_that_failed_is_made_when_it_is_sent_again(pages, club, monkeypatch):
    pages.upload()
    judge = pages.judge()
    order = {"kind": "disqualify", "contest": "nrl-2011", "call": "RA3AAA"}
    form = fields_of(judge.get("/desk/decide", query_string=order)) | {"reason": "по протесту"}
    with monkeypatch.context() as patch:
        patch.setattr("robot.store.decisions.Decisions.add", full_disk)
        assert "disk is full" in judge.post("/desk/decide", data=form, follow_redirects=True).text
    for _ in range(2):
        assert "disk" not in text_of(judge.post("/desk/decide", data=form, follow_redirects=True))
    with pages.robot() as robot:
        assert len(robot.store.decisions.in_force("nrl-2011")) == 1
