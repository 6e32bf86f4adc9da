import base64
import email
import email.policy
import re
import sqlite3
from contextlib import closing

import pytest

from robot.demo.letters import letter
from robot.logs.bare_logs import bare_text
from robot.logs.reader import read_log, read_qsos
from robot.unpacking.search import Limits, search_letter
from tests.support.club import BY_JUDGE, JUDGE, NOW
from tests.support.pages import path_in, text_of
from tests.support.samples import (
    DATA,
    cabrillo,
    edi,
    log_letter,
    pdf_text,
    rule_file,
    rules,
)

OWNER, PARENT = "tajnova@example.org", "parent@example.org"
SECRETS = ["Тайнов", "Скрытн", "Секретная", "000-77-77", "tajnova", "1997", "Учителев"]
HEADER = {
    "NAME": "Тайнова Мария Ильинична",
    "OPERATORS": "Тайнова, Мария, Ильинична, 1997, 2, RA3ZZZ\nУчителев Иван Ильич, тренер",
    "ADDRESS": "302000, Скрытноград, ул. Секретная, д. 3",
    "EMAIL": OWNER,
    "SOAPBOX": "Звоните: +7 000 000-77-77",
    "X_NOTE": "Тайнова Маша",
}


def erase(club, call="RA3ZZZ"):
    return club.run("erase", call, *BY_JUDGE).stdout


def readable(data):
    """A stored value in each form that it may have been written in."""
    yield from (data.decode(encoding, "replace") for encoding in ("utf-8", "cp1251"))
    yield re.sub(
        r"\\u(\w{4})", lambda found: chr(int(found[1], 16)), data.decode("utf-8", "replace")
    )
    if re.match(rb"(?:[\w-]+:.*\n(?:\s.*\n)*)*MIME-Version", data):
        message = email.message_from_bytes(data, policy=email.policy.default)
        yield str(message["Subject"])
        for part in message.walk():
            yield part.get_filename() or ""
            yield from readable(part.get_payload(decode=True) or b"")
    elif re.fullmatch(rb"[\w+/=\r\n]{70,}", data) and b"\n" in data:
        yield from readable(base64.b64decode(data))


def secrets_left(club):
    """By where they are. A year counts only as a number by itself."""
    places = {path.name: path.read_bytes() for path in club.folder.rglob("*") if path.is_file()}
    with closing(sqlite3.connect(club.folder / "robot.db")) as db:
        for (table,) in db.execute(
            "select name from sqlite_master where type = 'table'"
        ).fetchall():
            for number, row in enumerate(
                db.execute(f"select * from {table}") if table != "kept_files" else ()
            ):
                places |= {
                    f"{table} {number} {at}": it if isinstance(it, bytes) else str(it).encode()
                    for at, it in enumerate(row)
                }
    any_secret = re.compile("|".join(SECRETS).replace("1997", r"(?<![\w+/])1997(?![\w+/])"))
    found = {
        where: {it for text in readable(data) for it in any_secret.findall(text)}
        for where, data in places.items()
    }
    return {where: secrets for where, secrets in found.items() if secrets}


@pytest.fixture
def lived(pages, played):
    """RA3ZZZ has used every way in, and the contest is over."""
    club = played
    club.configure(forward={"nrl-2011": "panel@example.org"})
    log = cabrillo("RA3ZZZ", **HEADER)
    club.take(
        letter(
            OWNER,
            "RA3ZZZ Тайнова",
            "Телефон: +7 000 000-77-77",
            {"Тайнова.log": log.encode("cp1251")},
        ),
        "2011-12-03T09:00:00",
    )
    private = path_in(club.sent(OWNER)[0], "my")
    pages.stranger.post(
        private, data={"action": "protest", "words": "Прошу вернуть Марии Тайновой связь"}
    )
    pages.stranger.post(
        private, data={"action": "details", "detail-address": "Скрытноград, Секретная 4"}
    )
    pages.upload(cabrillo("RA3ZZZ", 11, **HEADER), OWNER)
    pages.upload(edi("RA3ZZZ", RName=HEADER["NAME"], RAdr1="Секретная 3"), OWNER)
    club.take(letter(PARENT, "Вопрос по соревнованиям", "Когда Тайнова Мария получит диплом?"))
    club.run("decide", "rule", 6, "--judge", "Судья", "--reason", "Тайновой отказать")
    club.decide("set", "nrl-2011", "RA3ZZZ", "born", "1997")
    club.run("digest", "--send")
    club.run("publish", "nrl-2011", "--preliminary")
    club.run("judge", "nrl-2011", "--final", "--anyway")
    club.take(letter(JUDGE, "JUDGE nrl-2011", ""))
    club.run("publish", "nrl-2011")  # these letters still wait
    return club


def test_nothing_personal_is_left_and_all_else_is(lived, pages, tmp_path):
    before, entry = lived.results(), lived.entry("RA3ZZZ")
    assert len(secrets_left(lived)) > 20
    said = erase(lived)
    assert secrets_left(lived) == {}
    assert "in the mailbox" in said and "earlier backups" in said and "differ" not in said
    for station in (before["RA3ZZZ"], after := (now := lived.results())["RA3ZZZ"]):
        for line in station["lines"]:
            line.pop("file")
    assert now == before and after["places"] and lived.entry("RA3ZZZ") == entry | {"name": None}
    assert "recorded" not in lived.run("finals", "nrl-2011", "--out", tmp_path / "out").stderr
    assert not re.search("|".join(SECRETS), pdf_text(tmp_path / "out/judges/protocol.pdf"))
    assert "Тайнов" not in pages.stranger.get("/nrl-2011/results").text
    assert "changed" not in lived.run("publish", "nrl-2011").stdout
    lived.postbox.letters.clear()
    lived.run("poll")
    assert len(lived.sent()) == 4 and all("Тайнов" not in str(each.files) for each in lived.sent())
    assert erase(lived) == said and secrets_left(lived) == {} and lived.run("doctor")


def test_reading_the_mailbox_and_the_uploads_again_brings_nothing_back(lived, tmp_path):
    erase(lived)
    lived.run("backup", tmp_path.parent / f"{tmp_path.name}.db")
    for path in lived.folder.glob("robot.db*"):
        path.unlink()
    lived.run("restore", tmp_path.parent / f"{tmp_path.name}.db")
    with lived.robot() as robot:
        robot.store.db.execute("delete from folders")
    count = len(lived.status()["submissions"])
    lived.run("poll")
    assert secrets_left(lived) == {} and len(lived.status()["submissions"]) == count


def test_groups_tables_and_awards_that_rest_on_age_and_sex_stay(club, tmp_path):
    awards = {
        "youngest": {"title": "Самый юный", "by": "youth", "places": [1, 2]},
        "girl": {"title": "Юниорка", "who": {"sex": "female", "all_aged_at_most": 15}},
    }
    club.configure(
        contests=["ours"],
        rules=str(rule_file(tmp_path, "nrl-2011", awards=awards)),
    )
    for call, born in (("RA3AAA", 1999), ("RA3ZZZ", 1997), ("RA3BBB", 1990)):
        others = [other for other in ("RA3AAA", "RA3ZZZ", "RA3BBB") if other != call]
        lines = [
            f"QSO: 3550 CW 2011-12-02 1800 {call} 599 NN01 {other} 599 NN01" for other in others
        ]
        club.take(
            log_letter(cabrillo(call, lines, OPERATORS=f"Иванова, Анна, Ильинична, {born}"), call)
        )
    club.run("judge", "ours", "--final", "--out", tmp_path / "out")
    assert "Самый юный" in " ".join(pdf_text(tmp_path / "out/judges/awards.pdf").split())
    for call in ("RA3ZZZ", "RA3AAA"):
        assert "differ" not in erase(club, call)
    assert "changed" not in club.run("publish", "ours").stdout


def test_a_coachs_other_stations_keep_their_logs_and_their_owner(club):
    files = {
        f"{call}.log": cabrillo(call, **header).encode()
        for call, header in (("RA3ZZZ", HEADER), ("RA3BBB", {}))
    }
    club.take(letter("coach@example.org", "RA3ZZZ RA3BBB", "Тайнова Маша выступает впервые", files))
    erase(club)
    assert secrets_left(club) == {} and club.entry("RA3BBB")["name"]
    assert (
        club.take(log_letter(cabrillo("RA3BBB", 11), "RA3BBB", "coach@example.org")) == "accepted"
    )


def test_a_log_for_another_contest_is_taken_as_usual_afterwards(lived):
    erase(lived)
    assert lived.take(
        log_letter(cabrillo("RA3ZZZ", 5, "smolensk-2010", **HEADER), "RA3ZZZ"),
        "2010-09-26T10:00:00",
    ) in ("accepted", "incomplete", "late")
    assert "no letter" in lived.run("erase", "RA3YYY", *BY_JUDGE, status=2).stderr


@pytest.mark.parametrize(
    ("sender", "subject", "text", "task", "due"),
    [
        (
            PARENT,
            "Отзыв согласия",
            "Я мать оператора RA3AAA, отзываю своё согласие.",
            "RA3AAA: erasing",
            "2012-01-04",
        ),
        (
            "ra3aaa@example.org",
            "Просьба",
            "Удалите, пожалуйста, мои данные",
            "RA3AAA: erasing",
            "2012-01-04",
        ),
        (
            PARENT,
            "Отзыв согласия на обработку персональных данных",
            "Прошу за сына.",
            "names no call",
            "2012-01-04",
        ),
        (PARENT, "RA3AAA", "Please delete my son's personal data", "RA3AAA: erasing", "2012-01-04"),
        (
            "ra3aaa@example.org",
            "Re: RA3AAA",
            "Не публикуйте мою фамилию на сайте",
            "RA3AAA: hiding",
            "2011-12-08",
        ),
    ],
)
def test_a_request_becomes_a_task_with_its_due_date(
    pages, played, sender, subject, text, task, due
):
    assert played.take(letter(sender, subject, text), "2011-12-05T10:00:00") == "ignored"
    assert played.reply.recipient == sender
    for shown in (text_of(pages.judge().get("/desk/")), played.digest()):
        assert task in shown and due in shown


@pytest.mark.parametrize(
    "text",
    [
        "Удалите дубли из отчёта RA3AAA",
        "Исправьте мои данные",
        "Скидка! Чтобы удалить данные, нажмите",
    ],
)
def test_other_letters_are_no_such_request(played, text):
    played.take(letter(PARENT, "Письмо", text))
    assert "due by" not in played.digest()


def test_the_desk_warns_first_and_tells_afterwards_and_the_task_closes(pages, played):
    pages.now = NOW
    played.take(log_letter(cabrillo("RA3ZZZ", **HEADER), "RA3ZZZ", OWNER))
    private, judge = path_in(played.reply, "my"), pages.judge()
    assert "is received" in text_of(
        pages.stranger.post(private, data={"action": "erase"}, follow_redirects=True)
    )
    assert "/desk/station?kind=erase&amp;call=RA3ZZZ" in judge.get("/desk/").text
    asked = judge.get("/desk/station?kind=erase&call=RA3ZZZ")
    assert "cannot be undone" in text_of(asked) and pages.submit(judge, asked).status_code == 400
    told = text_of(pages.submit(judge, asked, reason="просьба Тайновой"))
    assert (
        "Copies remain" in told
        and "details is asked for" not in told
        and secrets_left(played) == {}
    )
    assert pages.stranger.get(private).status_code == 404
    for path in (
        "/desk/nrl-2011/entry?call=RA3ZZZ",
        "/desk/letters/5",
        "/desk/letters/6",
        "/desk/letters",
    ):
        assert judge.get(path).status_code == 200


def test_a_bare_log_has_the_same_qsos_on_the_same_lines():
    def marks(log):
        return [
            (it.line, it.minute, it.band, it.mode, it.call, it.sent, it.received, it.verdict)
            for it in read_qsos(log)
        ]

    paths = [
        path
        for path in DATA.rglob("*")
        if path.suffix.lower() in (".log", ".cbr", ".edi", ".adi", ".adx")
    ]
    raws = (letter(OWNER, "log", "", {path.name: path.read_bytes()}) for path in paths)
    logs = [found.log for raw in raws for found in search_letter(raw, Limits()).logs]
    assert {log.format for log in logs} == {"cabrillo", "edi", "adif"}
    for log in logs:
        bare = read_log(log.file, log.format, bare_text(log, None, (), str), log.first_line)
        assert marks(bare) == marks(log) and (bare.call, bare.category) == (
            log.call,
            log.category,
        ), log.file
        assert not bare.people and not bare.details.get("name") and not bare.details.get("address")


@pytest.mark.parametrize("where", ["<SRX:1>7", "<NOTES:4>NN01"])
def test_a_logbooks_remarks_keep_at_most_the_exchange(where):
    record = "<CALL:6>UA3TAA<QSO_DATE:8>20111202<TIME_ON:4>1800<BAND:3>80m<MODE:2>CW<STX:1>1"
    text = f"<EOH>\n{record}<RST_RCVD:3>599{where}<COMMENT:21>Adifov tel 8900111223<EOR>"
    log, layout = read_log("a.adi", "adif", text), rules("nrl-2011").layout
    bare = bare_text(log, layout, (), str)
    assert "Adifov" not in bare and "8900" not in bare
    assert (
        read_qsos(read_log("a.adi", "adif", bare), layout)[0].received
        == read_qsos(log, layout)[0].received
    )
