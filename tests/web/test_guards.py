import re
import socket
import threading
from datetime import timedelta

import pytest

from robot.web import worker
from tests.support.club import JUDGE, ORGANIZER, at
from tests.support.pages import JSON, URL, path_in, text_of
from tests.support.samples import DATA, NAME, cabrillo, log_letter
from tests.support.service import eventually, service

MARKUP = '<img src=x>"{{7*7}}'


def crawled(client, start, under="/"):
    """Every page that links lead to, but for files to save."""
    seen, waiting = {}, [start]
    while waiting:
        if (path := waiting.pop()) not in seen:
            seen[path] = response = client.get(path)
            links = re.findall(r'href="(/[^"#]*)', response.data.decode(errors="replace"))
            wanted = (it for it in links if not re.search(r"lang=|/files|backup|xlsx|css", it))
            waiting += [it.replace("&amp;", "&") for it in wanted if it.startswith(under)]
    return {path: page for path, page in seen.items() if page.mimetype.startswith("text/")}


def test_a_stranger_gets_nothing_from_any_route_of_the_desk(pages, played):
    rules = [it.rule for it in pages.app.url_map.iter_rules() if it.rule.startswith("/desk")]
    paths = [re.sub("<any.*>", "paper", it.replace("<name>", "nrl-2011")) for it in rules]
    assert len(paths) > 18
    for path in [*(re.sub("<.*>", "1", it) for it in paths), "/desk", "/desk/no-such-page"]:
        for response in (pages.stranger.get(path), pages.stranger.post(path)):
            assert response.status_code == 403 and "RA3AAA" not in response.text, path


def test_a_link_to_log_in_is_mailed_only_to_the_staff_and_works_once(pages, club):
    asked = [
        pages.stranger.post("/login", data={"email": it}) for it in ("x@example.org", JUDGE.upper())
    ]
    pages.poll()
    (letter,) = club.sent()
    assert asked[0].text == asked[1].text and letter.recipient == JUDGE
    link, judge = path_in(letter, "login"), pages.app.test_client()
    assert judge.get(link).text.count("<form") == 1 and judge.get("/desk/").status_code == 403
    cookie = judge.post(link).headers["Set-Cookie"]
    assert "HttpOnly" in cookie and judge.get("/desk/").status_code == 200
    assert pages.stranger.post(link).status_code == 410
    with pages.robot() as robot:
        stored = str(list(robot.store.db.query("select * from tokens")))
    assert re.search("=([0-9a-f]+)", cookie)[1] not in stored
    judge.post("/desk/logout")
    assert judge.get("/desk/").status_code == 403


def test_a_stranger_can_set_off_only_so_many_links_in_a_day(pages, club):
    for _ in range(15):
        pages.stranger.post("/login", data={"email": JUDGE})
    assert club.outbox() == (10, 0, 0)


def test_the_printed_link_is_only_for_the_staff_and_lasts_a_day(pages, club):
    assert "not among" in club.run("login", "x@example.org", status=2).stderr
    assert club.run("login", ORGANIZER).stdout.startswith(f"{URL}/login/")
    link = pages.login_path()
    pages.now += timedelta(days=1)
    assert pages.stranger.post(link).status_code == 410


def test_a_token_serves_only_its_own_purpose(pages, club):
    club.take(log_letter(cabrillo(EMAIL=JUDGE), sender=JUDGE))
    token = path_in(club.reply, "my").rpartition("/")[2]
    assert pages.stranger.post(f"/login/{token}").status_code == 410


def test_a_judge_taken_off_the_list_is_out_at_once_even_if_the_file_then_has_a_mistake(pages, club):
    judge, link = pages.judge(), pages.login_path()
    club.configure(judges=[], poll_seconds="soon")
    assert judge.get("/desk/").status_code == 503 and pages.upload()["outcome"] == "accepted"
    club.configure(poll_seconds=60)
    assert (judge.get("/desk/").status_code, judge.post(link).status_code) == (403, 410)


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Sec-Fetch-Site": "cross-site"}, 403),
        ({"Sec-Fetch-Site": "same-site", "Origin": "http://localhost"}, 403),
        ({"Origin": "https://other.example.org"}, 403),
        ({"Origin": "null"}, 403),
        ({"Origin": URL}, 200),
        ({"Sec-Fetch-Site": "same-origin"}, 200),
    ],
)
def test_a_form_from_another_site_is_refused(pages, club, headers, status):
    assert pages.post(headers=JSON | headers).status_code == status
    polled = pages.judge().post("/desk/mail", data={"action": "resend"}, headers=headers)
    assert polled.status_code == (303 if status == 200 else 403)
    assert len(club.status()["submissions"]) == (status == 200)


def test_the_pages_answer_only_to_their_own_names(pages):
    hosts = ("other.example.org", "logs.example.org", "127.0.0.1:8080")
    assert [pages.stranger.get("/", headers={"Host": it}).status_code for it in hosts] == [
        400,
        200,
        200,
    ]


@pytest.mark.parametrize("language", ["ru", "en"])
def test_every_page_opens_and_users_text_stays_text(pages, played, language):
    log = cabrillo("RA3BBB", NAME=MARKUP, CLUB=MARKUP, ADDRESS=MARKUP, CATEGORY_POWER=MARKUP)
    played.take(log_letter(log.replace("END-OF", f"QSO: {MARKUP}\nEND-OF"), "RA3BBB", text=MARKUP))
    private = path_in(played.reply, "my")
    played.take(
        log_letter(cabrillo("RA3BBB", 3, NAME=MARKUP), sender="x@example.org", subject=MARKUP)
    )
    played.take(log_letter(cabrillo("RA3CCC"), "RA3CCC"), "2011-12-19T10:00:00")
    played.run("decide", "check-log", "nrl-2011", "UA3TAA", "--reason", MARKUP, "--judge", MARKUP)
    played.run("publish", "nrl-2011", "--preliminary")
    judge = pages.judge()
    judge.get(f"/?lang={language}")
    found = crawled(judge, "/desk/") | crawled(judge, private) | {"preview": pages.post(log)}
    assert len(found) > 150 and pages.logged == []
    for path, response in found.items():
        assert response.status_code == 200, (path, text_of(response))
        assert "<img" not in response.text and "logrobot decide" not in response.text, path
        assert "default-src 'none'" in response.headers["Content-Security-Policy"]


def test_public_pages_show_nothing_private_and_no_results_before_they_are_published(pages, club):
    club.mail_in(DATA / "cases" / "druzhba-2009" / "worked")
    pages.now = at("2009-12-31T00:00:00")
    club.take(log_letter(cabrillo(NAME=f"{NAME}, 9 лет", EMAIL="hidden@example.org")))
    club.run("judge", "druzhba-2009", "--final", "--anyway")
    assert "not published" in text_of(pages.stranger.get("/druzhba-2009/results"))
    club.run("publish", "druzhba-2009")
    found = crawled(pages.stranger, "/")
    everything = " ".join(map(text_of, found.values()))
    assert "Final results" in everything and NAME in everything
    assert not re.search(r"@|\b9 лет|а/я|ул\.|\+7", everything)
    club.configure(public_names=False)
    assert NAME not in " ".join(text_of(pages.stranger.get(path)) for path in found)


def test_public_results_stay_as_published_whatever_is_decided_later(pages, played):
    played.run("publish", "nrl-2011", "--preliminary")
    before = text_of(pages.stranger.get("/nrl-2011/results"))
    played.decide("disqualify", "nrl-2011", "RA3AAA")
    assert (
        "Preliminary results" in before
        and text_of(pages.stranger.get("/nrl-2011/results")) == before
    )


@pytest.mark.parametrize(
    ("now", "said"),
    [
        ("2011-12-01T00:00:00", "It starts on"),
        ("2011-12-02T19:00:00", "The contest is on"),
        ("2011-12-17T18:00:00", "Time left: 1 h 59 min"),
        ("2011-12-17T20:00:00", "Judging is under way"),
    ],
)
def test_the_contests_page_follows_its_phase(pages, now, said):
    pages.now = at(now)
    assert said in text_of(pages.stranger.get("/nrl-2011/"))


def test_a_failing_page_is_logged_and_tells_a_stranger_no_cause(pages, club):
    (club.folder / "web-contests.html.j2").write_text("{{ misspelt }}")
    club.configure()
    response = pages.stranger.get("/")
    assert response.status_code == 500 and "misspelt" not in response.text
    assert "misspelt" in str(pages.logged[-1]) and club.take(log_letter()) == "accepted"


def test_a_page_that_waits_for_the_cross_check_refreshes_by_itself(pages, played, monkeypatch):
    judge = pages.judge()
    with monkeypatch.context() as patch, (ahead := threading.Lock()):
        patch.setattr(worker, "PATIENCE_SECONDS", 0)
        pages.site.judged.start("ahead of it", None, ahead.acquire)
        response = judge.get("/desk/")
    assert (response.status_code, response.headers["Refresh"]) == (202, "2")
    assert judge.get("/desk/").status_code == 200


def test_with_the_port_taken_mail_goes_on_and_health_fails(club):
    taken = socket.create_server(("127.0.0.1", 0))
    with taken, service(club, web={"listen": f"127.0.0.1:{taken.getsockname()[1]}"}) as log:
        club.deliver(log_letter())
        assert eventually(lambda: club.sent("ra3aaa@example.org"))
        assert eventually(lambda: "have been down" in club.run("health", status=1).stderr)
    assert "Cannot serve pages" in log()
