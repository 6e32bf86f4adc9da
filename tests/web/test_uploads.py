import io
import json
import threading
import zipfile
from datetime import timedelta

import pytest

from robot.demo.letters import letter
from tests.support.club import JUDGE, ORGANIZER, at, run_json
from tests.support.pages import JSON, URL, fields_of, path_in, text_of
from tests.support.samples import cabrillo, edi, log_letter, other_call, qso_lines

OWNER, RIVAL = "ra3aaa@example.org", "rival@example.org"


def entry_of(pages, call="RA3AAA", contest="nrl-2011"):
    with pages.robot() as robot:
        return robot.store.dossier(robot.resources.contest(contest), call).entry


def test_a_script_gets_what_status_and_check_would_say(pages, club, tmp_path):
    lines = [line.replace("2011-12-02", "2011-13-42") for line in qso_lines("RA3AAA", 30)]
    log = cabrillo(qsos=qso_lines("RA3AAA", 5) + lines)
    (tmp_path / "отчёт.log").write_text(log, encoding="utf-8")
    answer = pages.upload(log)
    (checked,) = run_json("check", tmp_path / "отчёт.log", status=1)["logs"]
    assert answer.pop("problems") == checked["problems"] and len(checked["problems"]) >= 30
    assert [answer] == club.status()["submissions"]
    assert (answer["received"], answer["outcome"]) == ("2011-12-03T10:00:00Z", "accepted")
    pages.poll()
    assert "КВИТАНЦИЯ № 1" in club.sent(OWNER)[0].text and "through the site" in club.digest()


def test_an_archive_of_edi_files_is_one_entry(pages, club):
    pages.now, data = at("2015-08-03T10:00:00"), io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for band in ("144 MHz", "432 MHz"):
            archive.writestr(f"{band}.edi", edi(band=band).encode("cp1251"))
    assert pages.upload(data.getvalue(), contest="ural-cup-2015")["qsos"] == 10


@pytest.mark.parametrize(("data", "code"), [(b"\xff\xd8\xff", "found-image"), (b"", "found-empty")])
def test_what_is_no_log_is_rejected_and_tells_nothing_of_the_address(pages, data, code):
    pages.upload()
    answers = [pages.upload(data, email) for email in (OWNER, RIVAL)]
    assert answers[0] == answers[1] and answers[0]["problems"][0]["code"] == code


@pytest.mark.parametrize(
    "email", ["", "nobody", "a@b", "a@example.org\r\nBcc: b@example.org", "logs@example.org"]
)
def test_without_a_usable_address_nothing_is_stored(pages, club, email):
    response = pages.post(email=email, headers=JSON)
    assert (response.status_code, response.json["error"]["code"]) == (400, "bad-sender")
    assert club.status()["submissions"] == []


@pytest.mark.parametrize("size", [9_000, 600_000])
def test_past_the_size_limit_comes_413(pages, club, size):
    club.configure(limits={"letter_mb": 0.01})
    for headers in (JSON, None):
        response = pages.post(b"x" * size, headers=headers)
        assert response.status_code == 413 and "0.01 MB" in response.text
    assert club.status()["submissions"] == []


def test_a_long_pasted_log_is_taken(pages):
    log = cabrillo(qsos=9000)
    response = pages.stranger.post("/nrl-2011/upload", data={"text": log})
    assert len(log) > 500_000 and "9000 QSOs read" in text_of(response)


@pytest.mark.parametrize(
    ("cap", "same_address"),
    [
        ({"forms_per_hour": 2}, False),
        ({"uploads_per_day": 2}, False),
        ({"uploads_per_address": 2}, True),
        ({"upload_mb_per_day": 0.003}, False),
    ],
)
def test_past_a_cap_nothing_is_stored_until_time_has_passed(pages, club, cap, same_address):
    club.configure(web={"url": URL, **cap})

    def status(number):
        email = OWNER if same_address else f"{number}@example.org"
        return pages.post(cabrillo(other_call(number)), email, headers=JSON).status_code

    assert [status(number) for number in range(3)] == [200, 200, 429]
    assert len(club.status()["submissions"]) == 2
    pages.now += timedelta(days=1)
    assert status(2) == 200


@pytest.mark.parametrize("language", ["ru", "en"])
def test_details_typed_into_the_preview_reach_the_entry_as_typed(pages, club, language):
    pages.now = at("2012-07-21T15:00:00")
    pages.stranger.get(f"/?lang={language}")
    preview = pages.post(cabrillo("UA3QAA", 5, "voronezh-2012"), "", "voronezh-2012")
    details = {
        "group": "A",
        "name": "Примеров Иван Петрович",
        "address": "394000, Воронеж, ул. Мира, д. 5, кв. 7",
        "personal_call": "UA3QAB",
        "licence": "2",
        "power": "100 Вт",
        "born": "1961",
        "rank": "КМС",
        "phone": "+7 000 000-00-01",
    }
    typed = {f"detail-{key}": value for key, value in details.items()}
    assert club.status()["submissions"] == []
    pages.submit(pages.stranger, preview, action="send", email=OWNER, **typed)
    entry = entry_of(pages, "UA3QAA", "voronezh-2012")
    assert details.items() <= entry.details.items() and entry.missing == ()


def test_a_team_is_typed_one_to_a_line(pages):
    preview = pages.post(cabrillo(CATEGORY_OPERATOR="MULTI-OP"))
    team = "Первов Олег Ильич, 1996, 1\r\nПримерова Анна Сергеевна, 1997, б/р\r\n"
    team += "Образцов Пётр Ильич, 1960, тренер"
    again = pages.submit(pages.stranger, preview, action="check", **{"detail-operators": team})
    pages.submit(pages.stranger, again, action="send")
    people = [(it.name.split()[0], it.born, it.coach) for it in entry_of(pages).people]
    assert people == [("Первов", 1996, False), ("Примерова", 1997, False), ("Образцов", 1960, True)]


def test_a_detail_that_will_not_do_comes_back_as_typed(pages, club):
    typed = {"detail-born": "давно", "detail-address": "Энск, а/я 5"}
    back = pages.submit(pages.stranger, pages.post(), action="send", **typed)
    assert back.status_code == 400 and "Year of birth" in text_of(back)
    assert fields_of(back)["detail-address"] == ["Энск, а/я 5"] and not club.status()["submissions"]


@pytest.mark.parametrize(("minutes", "outcome"), [(30, "accepted"), (61, "late")])
def test_time_over_the_preview_costs_nothing_and_a_double_click_stores_once(
    pages, club, minutes, outcome
):
    pages.now = at("2011-12-17T19:59:00")
    preview = pages.post()
    pages.now += timedelta(minutes=minutes)
    for _ in range(2):
        assert "Letter No. 1." in text_of(pages.submit(pages.stranger, preview, action="send"))
    assert [it["outcome"] for it in club.status()["submissions"]] == [outcome]


def test_the_preview_says_that_the_deadline_has_passed(pages):
    assert "The deadline was" not in text_of(pages.post())
    pages.now = at("2011-12-18T10:00:00")
    assert "The deadline was 2011-12-17" in text_of(pages.post())


def test_the_time_of_one_file_is_not_lent_to_another(pages, club):
    pages.now = at("2011-12-17T19:59:00")
    ticket = fields_of(pages.post())["ticket"]
    pages.now += timedelta(minutes=30)
    pages.post(cabrillo(qsos=11), ticket=ticket, action="send")
    assert club.status()["submissions"][0]["outcome"] == "late"


def test_a_second_upload_is_answered_alike_and_changes_nothing_until_the_owner_confirms(
    pages, club
):
    club.take(log_letter(), "2011-12-03T09:00:00")
    club.postbox.letters.clear()
    answers = [pages.upload(cabrillo(qsos=12), email) for email in (RIVAL, OWNER, ORGANIZER)]
    assert answers[0] == answers[1] == answers[2] and answers[0]["outcome"] == "held"
    assert OWNER not in json.dumps(answers) and club.entry("RA3AAA")["qsos"] == 10
    club.run("poll")
    assert URL not in club.sent(RIVAL)[0].text + club.sent(ORGANIZER)[0].text
    assert len(club.sent(OWNER)) == 3 and RIVAL not in club.sent(OWNER)[0].text

    assert ["/confirm/" in each.text for each in club.sent(OWNER)] == [False, True, False]

    link = path_in(club.sent(OWNER)[1], "confirm")
    assert pages.stranger.get(link).text.count("<form") == 1 and club.entry("RA3AAA")["qsos"] == 10
    pages.now += timedelta(days=2)
    assert [pages.stranger.post(link).status_code for _ in range(2)] == [200, 410]
    entry = entry_of(pages)
    assert (entry.sender, entry.received) == (OWNER, at("2011-12-03T10:00:00"))
    assert club.entry("RA3AAA")["qsos"] == 12


def test_the_same_log_again_is_a_duplicate_whoever_uploads_it(pages, club):
    club.take(log_letter(), "2011-12-03T09:00:00")
    answers = [pages.upload(email=email) for email in (OWNER, RIVAL)]
    assert answers[0] == answers[1] and answers[0]["outcome"] == "duplicate"


@pytest.mark.parametrize("qsos", [10, 12])
def test_a_second_upload_stands_as_previewed_and_keeps_what_it_lacks(pages, club, qsos):
    pages.now = at("2012-07-21T15:00:00")

    def preview(qsos):
        return pages.post(cabrillo("UA3QAA", qsos, "voronezh-2012"), OWNER, "voronezh-2012")

    typed = {"detail-group": "A", "detail-address": "Энск, а/я 5", "detail-power": "100 Вт"}
    pages.submit(pages.stranger, preview(10), action="send", **typed)
    pages.poll()
    pages.stranger.post(path_in(club.reply, "confirm"))
    shown = fields_of(second := preview(qsos))
    assert shown["detail-group"] != ["A"] and shown["detail-power"] == [""]
    pages.submit(pages.stranger, second, action="send")
    pages.poll()
    link = path_in(club.reply, "confirm")
    assert "as in the log itself" in text_of(pages.stranger.get(link))
    if "only a judge" in text_of(pages.stranger.post(link)):
        club.decide("accept", 2)
    assert [club.entry("UA3QAA")["group"]] == shown["detail-group"]
    details = entry_of(pages, "UA3QAA", "voronezh-2012").details
    assert [details["address"]] == shown["detail-address"] and details["power"] == "100 Вт"


@pytest.mark.parametrize("voided_by", ["a judge", "time"])
def test_a_link_to_confirm_can_become_void(pages, club, voided_by):
    pages.upload(), pages.upload(cabrillo(qsos=12))
    pages.poll()
    if voided_by == "time":
        pages.now += timedelta(days=3)
    else:
        club.decide("refuse", 2)
    assert pages.stranger.post(path_in(club.reply, "confirm")).status_code == 410
    assert club.entry("RA3AAA")["qsos"] == 10


def test_a_confirmed_upload_still_meets_the_contests_rule_of_one_log(pages, club):
    pages.now = at("2012-07-21T15:00:00")
    for qsos in (10, 12):
        pages.upload(cabrillo("UA3QAA", qsos, "voronezh-2012"), contest="voronezh-2012")
    pages.poll()
    assert "only a judge" in text_of(pages.stranger.post(path_in(club.reply, "confirm")))
    assert club.entry("UA3QAA")["qsos"] == 10


def test_an_owner_is_asked_only_so_often_and_the_page_says_so(pages, club):
    club.configure(limits={"replies_per_address": 2})
    pages.upload()
    said = [pages.upload(cabrillo(qsos=11 + n), f"{n}@example.org") for n in range(3)]
    assert ["a link comes there" in it["problems"][0]["message"] for it in said] == [
        True,
        True,
        False,
    ]
    pages.poll()
    assert len(club.sent(OWNER)) == 3 and club.outbox()[0] == 0


def test_an_upload_is_never_a_judges_command(pages, club):
    answer = pages.upload(b"hello", JUDGE, call="STATUS nrl-2011")
    pages.poll()
    assert answer["outcome"] == "rejected" and "НЕ принят" in club.sent(JUDGE)[0].subject


def test_uploads_beside_a_poll_are_each_stored_once_and_answered(pages, club):
    def upload(call):
        file = io.BytesIO(cabrillo(call).encode()), "a.log"
        form = {"file": file, "email": f"{call.lower()}@example.org"}
        pages.app.test_client().post("/nrl-2011/upload", data=form, headers=JSON)

    threads = [threading.Thread(target=upload, args=[other_call(n)]) for n in range(12)]
    for thread in threads:
        thread.start()
    while any(thread.is_alive() for thread in threads):
        pages.poll()
    pages.poll()
    assert [it["outcome"] for it in club.status()["submissions"]] == ["accepted"] * 12
    assert len({it.recipient for it in club.sent()}) == len(club.sent()) == 12


def test_the_private_link_goes_to_the_owner_alone_and_dies_with_the_ownership(pages, club):
    club.take(letter(ORGANIZER, "RA3AAA", "", {"a.log": cabrillo(EMAIL=OWNER).encode()}))
    assert URL not in club.reply.text
    club.take(log_letter())
    link = path_in(club.reply, "my")
    assert [pages.stranger.get(link).status_code for _ in range(2)] == [200, 200]
    assert pages.stranger.get(link[:-1]).status_code == 404
    club.decide("set", "nrl-2011", "RA3AAA", "email", RIVAL)
    assert pages.stranger.get(link).status_code == 404


def test_without_a_url_letters_carry_no_private_link(pages, club):
    club.configure(web={})
    club.take(log_letter())
    assert "/my/" not in club.reply.text


def test_thanks_above_our_unquoted_link_is_no_failed_attempt(pages, club):
    club.take(log_letter())
    link = URL + path_in(club.reply, "my")
    assert club.take(letter(OWNER, "Re: Отчёт принят: RA3AAA", f"Спасибо!\n\n{link}")) == "ignored"


def test_after_the_deadline_the_owner_gives_only_what_lacks(pages, club):
    club.take(log_letter(cabrillo(ADDRESS=None)))
    pages.now = at("2011-12-18T10:00:00")
    typed = {
        "detail-address": "101000, Москва, а/я 2",
        "detail-group": "SOAB-CW",
        "action": "details",
    }
    pages.submit(pages.stranger, pages.stranger.get(path_in(club.reply, "my")), **typed)
    entry = entry_of(pages)
    assert (entry.details["address"], entry.late) == ("101000, Москва, а/я 2", False)
    assert club.entry("RA3AAA")["group"] == "SOAB-MIX"


def test_the_private_page_shows_no_partners_line_before_publishing_nor_others_protests(pages, club):
    ours = "QSO: 3550 CW 2011-12-02 1800 RA3AAA 599 001 RA3AAB 599 002"
    theirs = "QSO: 3550 CW 2011-12-02 1800 RA3AAB 599 777 RA3AAA 599 001"
    club.take(log_letter(cabrillo("RA3AAB", [theirs]), "RA3AAB"))
    club.take(log_letter(cabrillo(qsos=[ours])))
    link = path_in(club.reply, "my")
    assert club.take(letter(RIVAL, "Протест", "RA3AAA превышал мощность")) == "protest"
    assert "599 777" not in pages.stranger.get(link).text
    club.run("publish", "nrl-2011", "--preliminary")
    page = pages.stranger.get(link).text
    assert "599 777" in page and "превышал" not in page
