"""No ordinary event costs a log or stops the mail."""

import contextlib
import gc
import io
import logging
import os
import re
import signal
import socket
import subprocess
import threading
import tracemalloc
import urllib.request
import weakref

import py7zr
import pytest

from robot.demo.letters import letter
from robot.home import journal
from robot.judging import garbage
from robot.judging.results import judge
from robot.queries import overview
from robot.unpacking import child_process
from robot.web import submitting
from robot.web.desk import mail
from tests.service.test_faults import dying_in, outcomes
from tests.support.club import PASSWORD
from tests.support.dovecot import free_port
from tests.support.pages import text_of
from tests.support.samples import cabrillo, log_letter
from tests.support.service import eventually, service


def in_7z():
    data = io.BytesIO()
    with py7zr.SevenZipFile(data, "w") as archive:
        archive.writestr(cabrillo(), "RA3AAA.cbr")
    return letter("ra3aaa@example.org", "RA3AAA", "", {"log.7z": data.getvalue()})


@pytest.mark.parametrize(
    ("ended_by", "outcome"),
    [
        ("SIGINT", "accepted"),
        ("SIGTERM", "accepted"),
        ("SIGKILL", "accepted"),
        ("SIGSEGV", "rejected"),
    ],
)
def test_only_a_crash_of_the_child_is_the_archives_fault(
    club, tmp_path, monkeypatch, ended_by, outcome
):
    opener = tmp_path / "opener.py"
    opener.write_text(f"import signal\nsignal.raise_signal(signal.{ended_by})")
    club.deliver(in_7z())
    with monkeypatch.context() as patch:
        patch.setattr(child_process, "_OPENER", opener)
        club.run("poll")
    club.run("poll")
    assert outcomes(club) == [outcome] and len(club.sent()) == 1


def test_a_good_letter_that_was_at_hand_in_three_kills_is_answered_by_itself(club):
    club.deliver(log_letter())
    program = dying_in("robot.service.answering", "search_letter")
    assert [club.start("poll", program=program).wait() for _ in range(4)] == [9, 9, 9, 0]
    assert outcomes(club) == ["quarantined"]
    club.run("poll")
    assert outcomes(club) == ["accepted"] and "RA3AAA" in club.reply.subject


def test_a_letter_that_kills_its_own_process_too_stays_aside(club, monkeypatch):
    club.deliver(log_letter())
    program = dying_in("robot.service.answering", "search_letter")
    for _ in range(4):
        club.start("poll", program=program).wait()
    children = []

    def dies(command, **_):
        children.append(command)
        raise subprocess.CalledProcessError(-9, command)

    monkeypatch.setattr(subprocess, "run", dies)
    for _ in range(5):
        club.run("poll")
    assert (outcomes(club), len(children)) == (["quarantined"], 3)


@pytest.mark.parametrize("command", ["run", "start"])
def test_a_blocked_console_stops_neither_the_mail_nor_the_stop(club, command):
    club.configure(poll_seconds=0.2, web={"listen": f"127.0.0.1:{free_port()}"})
    unread, console = os.pipe()
    os.set_blocking(console, False)
    with contextlib.suppress(BlockingIOError):
        while True:
            os.write(console, b"." * 4096)
    os.set_blocking(console, True)
    with club.start(command, stdout=console, stderr=console) as process:
        try:
            club.deliver(log_letter())
            assert eventually(lambda: club.sent("ra3aaa@example.org"))
        finally:
            process.send_signal(signal.SIGTERM)
    os.close(unread), os.close(console)
    logged = (club.folder / journal.LOG_NAME).read_text(encoding="utf-8")
    assert process.returncode == 0 and "RA3AAA" in logged and "/login/" not in logged


def test_the_log_file_stays_small_and_has_no_password(club, monkeypatch):
    monkeypatch.setattr(journal, "_MOST_BYTES", 1000)
    with club.robot() as robot, journal.journal_in(club.folder):
        robot.home.check_passwords()
        for number in range(200):
            logging.getLogger("a library").error("%d: LOGIN %s failed", number, PASSWORD)
    logged = "".join(path.read_text() for path in club.folder.glob("robot.log*"))
    assert len(logged) < 2100 and "199: LOGIN *** failed" in logged and PASSWORD not in logged


@pytest.mark.parametrize("debug", ["", "1"])
def test_debugging_gives_faults_of_pages_and_letters_a_traceback(pages, monkeypatch, caplog, debug):
    monkeypatch.setenv("LOGROBOT_DEBUG", debug)
    monkeypatch.setattr("robot.service.answering.search_letter", lambda *_: 1 / 0)
    monkeypatch.setattr("robot.web.history.phase_of", lambda *_: 1 / 0)
    pages.upload(), pages.stranger.get("/")
    assert caplog.text.count("Traceback") == (2 if debug else 0)


def test_with_the_port_taken_start_serves_the_desk_elsewhere_and_only_once(club):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        web = {"listen": f"127.0.0.1:{taken.getsockname()[1]}"}
        with service(club, command="start", web=web) as log:
            assert "Another program has" in log()
            second = club.run("start").stdout
            link = re.search(r"http://\S+/login/\S+", second)[0]
            assert "already running" in second and web["listen"] not in link
            assert (
                urllib.request.build_opener(urllib.request.ProxyHandler({})).open(link).status
                == 200
            )


def test_start_runs_no_second_robot_beside_one_without_pages(club):
    with service(club):
        assert "without pages" in club.run("start", status=1).stderr


def test_the_desk_says_why_the_mailbox_is_down_and_not_that_all_is_well(pages, club):
    club.configure(imap=[club.imap | {"port": free_port()}])
    with pages.robot() as robot:
        mail.poll(robot)
    desk = pages.judge().get("/desk/")
    said = text_of(desk)
    assert "Mail is not being read" in said and "is working" not in said
    assert "refused" in said and 'value="doctor"' in desk.text


def test_a_hanging_mail_server_is_named_and_holds_up_no_decision(pages, monkeypatch):
    pages.upload()
    judge, answers = pages.judge(), threading.Event()
    monkeypatch.setattr(mail, "poll", lambda _: answers.wait(60) and [])
    with monkeypatch.context() as patch:
        patch.setattr(submitting, "PATIENCE_SECONDS", 0)
        waiting = judge.post("/desk/mail", data={"action": "poll"}, follow_redirects=True)
    assert "has not answered yet" in text_of(waiting) and waiting.headers["Refresh"]
    decided = pages.decide(judge, kind="disqualify", contest="nrl-2011", call="RA3AAA")
    assert decided.status_code == 200
    answers.set()


def test_a_contest_judged_earlier_is_freed_by_the_next(played, monkeypatch):
    monkeypatch.setattr(garbage, "_WORTH_A_SEARCH", 1)
    with played.robot() as robot:
        contest = robot.resources.contest("nrl-2011")

        def judged_log():
            results = judge(robot.store.entries(contest), contest, robot.resources.atlas)
            return weakref.ref(results.stations[0].qsos[0].log)

        logs = [judged_log() for _ in range(5)]
    assert [log() for log in logs[:-1]] == [None] * 4 and gc.isenabled()


def test_a_decision_has_only_its_own_contest_judged_again(pages, monkeypatch):
    pages.upload()
    judge, judged, real = pages.judge(), [], overview.judge_for_the_desk
    judge.get("/desk/")

    def counting(robot, contest):
        judged.append(contest.name)
        return real(robot, contest)

    monkeypatch.setattr(overview, "judge_for_the_desk", counting)
    pages.decide(judge, kind="disqualify", contest="nrl-2011", call="RA3AAA")
    assert judge.get("/desk/").status_code == 200 and set(judged) == {"nrl-2011"}


def test_a_photos_preview_takes_little_more_memory_than_the_photo(pages):
    photo = b"\xff\xd8\xff" + bytes(8_000_000)
    pages.post(photo[:100])
    tracemalloc.start()
    try:
        assert "would be rejected" in text_of(pages.post(photo))
        assert tracemalloc.get_traced_memory()[1] < 3 * len(photo)
    finally:
        tracemalloc.stop()
