"""ADIF logbooks, from their syntax to the receipt."""

import re

import pytest

from robot.demo.letters import letter
from robot.logs.adif.records import records_in
from robot.logs.reader import read_qsos
from tests.support.club import BY_JUDGE, run_json
from tests.support.samples import DATA, DETAILS, judged, log_of, real, rules

SENDER = "ua3laa@example.org"
WITHOUT_SENT = (DATA / "slips" / "adif-without-what-was-sent.adi").read_bytes()


def record(contest="nrl-2011", **changes):
    start = rules(contest).start
    usual = {
        "STATION_CALLSIGN": "RA3AAA",
        "CALL": "UA3TAA",
        "QSO_DATE": f"{start:%Y%m%d}",
        "TIME_ON": f"{start:%H%M}",
        "BAND": "40m",
        "MODE": "SSB",
        "RST_SENT": "59",
        "RST_RCVD": "59",
    }
    fields = (usual | changes).items()
    return " ".join(f"<{key}:{len(it)}>{it}" for key, it in fields if it is not None) + "<EOR>\n"


def mailed(text, subject="RA3AAA", words=""):
    return letter(SENDER, subject, words, {"log.adi": text.encode()})


@pytest.mark.parametrize(
    "text",
    [
        "<NAME:8>Иван<CALL:4>R3AA<EOR>",
        "<name:4>Иван<call:4:s>R3AA <eor>",
        "head <PROGRAMID>MixW<EOH><NAME:5>Иван <CALL:4>R3AA<QSLMSG:0><CALL:4>R3AA",
        "<NAME:6>Иван<CALL:3>R3AA words between <EOR>",
        "<ADX><HEADER><ADIF_VER>3</ADIF_VER></HEADER><RECORDS><RECORD>\n"
        "<NAME>&#1048;ван</NAME><CALL>R3AA</CALL></RECORD></RECORDS></ADX>",
    ],
)
def test_each_syntax_gives_the_same_record(text):
    assert [it.fields for it in records_in(text)] == [{"NAME": "Иван", "CALL": "R3AA"}]


def test_a_value_may_hold_a_bracket_and_a_lost_end_mark_loses_no_record():
    text = record(COMMENT="a<b>\nc").replace("<EOR>", "") + record(CALL="UA3TAB")
    first, second = records_in(text)
    assert (first.fields["COMMENT"], second.fields["CALL"], second.line) == ("a<b> c", "UA3TAB", 2)


@pytest.mark.parametrize(
    ("contest", "fields", "sent", "received"),
    [
        ("nrl-2011", {"STX": "3", "SRX": "0", "SRX_STRING": "NN-01"}, "59 3", "59 NN01"),
        ("nrl-2011", {"STX": "3", "SRX": "NN01"}, "59 3", "59 NN01"),
        ("nrl-2011", {"STX": "3", "SRX": "7", "CNTY": "NN-01"}, "59 3", "59 7"),
        ("nrl-2011", {"STX": "3", "COMMENT": "NN01"}, "59 3", "59 NN01"),
        ("nrl-2011", {"STX": "3", "MY_CNTY": "NN-05", "CNTY": "NN-01"}, "59 NN05", "59 NN01"),
        ("nrl-2011", {"STX": "3", "SRX_STRING": "NX01", "CNTY": "NN-01"}, "59 3", "59 NX01"),
        ("voronezh-2012", {"STX": "3", "SRX": "28", "ITUZ": "27"}, "59 ?", "59 28"),
        ("voronezh-2012", {"MY_ITU_ZONE": "29", "CQZ": "14", "ITUZ": "28"}, "59 29", "59 28"),
        ("voronezh-2012", {"STX_STRING": "59 29", "SRX_STRING": "ABC"}, "59 29", "59 ABC"),
        ("nrl-2011", {"RST_SENT": "59 003", "RST_RCVD": "59 NN01"}, "59 3", "59 NN01"),
        ("nrl-2011", {"STX": "3", "SRX": "12", "SRX_STRING": "NN"}, "59 3", "59 NN"),
        ("voronezh-2012", {"MY_CQ_ZONE": "16", "ITUZ": "28", "COMMENT": "TNX"}, "59 ?", "59 28"),
        ("voronezh-2012", {"STX_STRING": "29", "CQZ": "16"}, "", ""),
        ("druzhba-2009", {"STX_STRING": "15 3", "SRX": "12", "AGE": "12"}, "15 3", "12 12"),
        ("druzhba-2009", {"STX_STRING": "15 003", "SRX": "17009"}, "15 3", "17 9"),
        ("druzhba-2009", {"STX": "3", "STX_STRING": "15", "SRX": "9", "AGE": "17"}, "15 3", "17 9"),
        ("druzhba-2009", {"STX": "3", "SRX": "9", "SRX_STRING": "17"}, "? 3", "17 9"),
    ],
)
def test_the_exchange_is_found_wherever_a_logger_put_it(contest, fields, sent, received):
    (qso,) = judged(contest, record(contest, **fields)).stations[0].qsos
    assert (" ".join(qso.sent), " ".join(qso.received)) == (sent, received)


@pytest.mark.parametrize(
    ("contest", "place", "value"),
    [("voronezh-2012", "ITUZ", "28"), ("nrl-2011", "COMMENT", "NN01")],
)
def test_a_counter_in_the_place_of_the_received_number_is_passed_over(contest, place, value):
    usual = {"STX": "3", "STX_STRING": "29", place: value}
    text = "".join(record(contest, SRX=str(n), **usual) for n in range(1, 6))
    assert {qso.received[1] for qso in judged(contest, text).stations[0].qsos} == {value}


def test_a_name_in_the_place_of_the_operators_call_is_no_call(club):
    club.take(mailed(record(STX="1", SRX="7", STATION_CALLSIGN=None, OPERATOR="Ivan")))
    assert club.entry("RA3AAA")["qsos"] == 1 and "IVAN" not in club.reply.text


def test_of_a_whole_logbook_the_contest_is_taken_and_the_rest_is_counted(club):
    others = [record(QSO_DATE="20100101", STATION_CALLSIGN="RA3OLD")] * 3 + [record(TIME_ON="1200")]
    inside = [record(STX=str(n), SRX="7", CALL=f"UA{n}TAA") for n in (1, 2, 3)]
    assert club.take(mailed("".join(others + inside))) == "accepted"
    assert club.entry("RA3AAA")["qsos"] == 3 and "пропущены, их 4" in club.reply.text


def test_a_logbook_in_moscow_time_is_kept_for_the_judge_to_shift(club):
    assert club.take(mailed(record(STX="1", SRX="7", TIME_ON="2205"))) == "accepted"
    assert "спешат на 4 часа" in club.reply.text


def test_the_call_may_come_from_the_subject_at_no_cost_in_time(club):
    text = record(STX="1", SRX="7", STATION_CALLSIGN=None)
    assert club.take(mailed(text, "Отчёт"), "2011-12-17T10:00:00") == "rejected"
    assert club.take(mailed(text, "RA3AAA"), "2011-12-19T10:00:00") == "accepted"
    assert club.take(mailed(text, "Re: RA3AAA")) == "duplicate"


@pytest.mark.parametrize(
    "answer",
    [
        *("SM01", "Передавал SM-01, 73!", "Мой контрольный номер: sm 01", "район СМ-01"),
        "> Не хватает данных\n>\n> Мой контрольный номер: SM01\n>\n> Станция: UA3LAA",
    ],
)
def test_what_was_sent_is_asked_for_and_a_plain_reply_supplies_it(club, answer):
    raw = letter(SENDER, "UA3LAA", "", {"log.adi": WITHOUT_SENT})
    assert club.take(raw, "2010-10-05T10:00:00") == "incomplete"
    assert "что вы передавали" in club.reply.text
    assert club.take(letter(SENDER, "Re: UA3LAA", answer), "2010-10-07T10:00:00") == "accepted"
    log = log_of(club.reply.files["UA3LAA.cbr"].decode())
    assert {qso.sent[1] for qso in read_qsos(log, rules("smolensk-2010").layout)} == {"SM01"}
    assert club.received("UA3LAA", "smolensk-2010").day == 5


@pytest.mark.parametrize("answer", ["03", "Мой контрольный номер: 03", "передавал 59 см 3"])
def test_an_answer_that_is_not_understood_is_asked_for_again(club, answer):
    club.take(letter(SENDER, "UA3LAA", "", {"log.adi": WITHOUT_SENT}), "2010-10-05T10:00:00")
    assert club.take(letter(SENDER, "Re: ваш ответ", answer), "2010-10-06T10:00:00") == "rejected"
    assert "не понял ответа" in club.reply.text and "НЕ принят" not in club.reply.text
    assert "Мой контрольный номер: …" in club.reply.text
    assert club.entry("UA3LAA")["status"] == "incomplete"


def test_a_station_that_sent_only_serials_says_so_in_one_word(club):
    text = record("smolensk-2010", STATION_CALLSIGN="UA3LAA", BAND="80m", STX="1", SRX="7")
    assert club.take(mailed(text, "UA3LAA", DETAILS), "2010-10-05T10:00:00") == "incomplete"
    assert club.take(letter(SENDER, "Re: UA3LAA", "Нет"), "2010-10-06T10:00:00") == "accepted"


def test_a_judge_may_state_what_was_sent(club):
    club.take(letter(SENDER, "UA3LAA", "", {"log.adi": WITHOUT_SENT}), "2010-10-05T10:00:00")
    club.run("decide", "set", "smolensk-2010", "UA3LAA", "exchange", "SM01", *BY_JUDGE)
    assert club.entry("UA3LAA")["status"] == "accepted"


def test_forwards_and_exports_carry_the_cabrillo_and_the_judge_sees_the_format(club, tmp_path):
    club.configure(forward={"voronezh-2012": "panel@example.org"})
    text = record("voronezh-2012", STX_STRING="29", SRX="28", FREQ="7.1005")
    club.take(mailed(text, words=DETAILS), "2012-07-22T10:00:00")
    files = club.sent("panel@example.org")[0].files
    assert files["log.adi"] == text.encode()
    assert b"7100 PH 2012-07-21 0700 RA3AAA" in files["RA3AAA.cbr"]
    for what in (1, "voronezh-2012"):
        club.run("export", what, "--out", tmp_path / str(what))
        assert {path.suffix for path in (tmp_path / str(what)).iterdir()} >= {".adi", ".cbr"}
    assert "came as ADIF" in club.run("judge", "voronezh-2012").stdout
    assert "ADIF" in club.digest()


def test_every_record_of_the_real_exports_is_read():
    folder = real("real/adif")
    found = {log["file"]: log["qsos"] for log in run_json("check", folder)["logs"]}
    ends = {
        path.name: len(re.findall(rb"(?i)<eor>", path.read_bytes())) for path in folder.iterdir()
    }
    assert found == ends


@pytest.mark.parametrize("counter", ["1", "00001"])
def test_a_counter_that_stands_still_is_not_the_zone_sent(counter):
    text = record("voronezh-2012", STX=counter, MY_ITU_ZONE="29", SRX_STRING="28") * 4
    qsos = read_qsos(log_of(text), rules("voronezh-2012").layout)
    assert {qso.sent for qso in qsos} == {("59", "29")}


def test_dxlogs_unclaimed_qso_is_excluded():
    text = record(STX="1", SRX_STRING="NN01", APP_DXLOG_XQSO="Y")
    assert [qso.verdict for qso in read_qsos(log_of(text), rules("nrl-2011").layout)] == [
        "excluded"
    ]
