import io
from datetime import UTC, date, datetime, time

import openpyxl
import pytest

from robot.errors import RobotError
from robot.logs.fields import to_datetime
from robot.logs.paper.reader import Paper, read_paper
from robot.logs.reader import read_qsos
from robot.reports.words import MOSCOW
from tests.support.club import BY_JUDGE, run
from tests.support.samples import DATA, rules

QSOS = [
    ("2012-07-21 07:05", "40m", "CW", "RA3AAA", ("599", "29"), ("599", "29")),
    ("2012-07-21 14:30", "20m", "PH", "R31A", ("59", "29"), ("59", "ABC")),
]
SHEETS = {
    "plain": "date,time,band,mode,call,sent,received\n"
    "2012-07-21,0705,40m,CW,RA3AAA,599 29,599 29\n2012-07-21,1430,20m,SSB,R31A,59 29,59 ABC\n",
    "Russian Excel": "Отчёт UA3QAA;;;;;;\n\nДата;Время;Диапазон;Вид;Позывной;Передано;Принято\n"
    "21.07.2012;7:05;7,0;ТЛГ;ra3aaa;59929;59929\n;;;;;;\n21.07.2012;14:30;14;ТЛФ;R31А;5929;59АВС\n",
    "columns in another order, split and dittoed": "№\tПозывной\tДата\tВремя UTC\tЧастота\t"
    "Вид работы\tRST перед.\tНомер перед.\tRST прин.\tНомер прин.\n"
    "1\tRA3AAA\t21.07.12\t705\t7020\tCW\t599\t29\t599\t29\n"
    "2\tR31A\t\t1430\t14150\tPH\t59\t29\t59\tABC\n",
}


def read(data, zone=UTC, name="voronezh-2012", call="UA3QAA"):
    contest = rules(name)
    log = read_paper(
        "sheet", data, Paper(call, zone, contest.schedule, contest.bands, contest.modes)
    )
    return read_qsos(log, contest.layout, log.category.listener)


def read_nrl(data, call="RA3AAA"):
    return read(data.encode() if isinstance(data, str) else data, name="nrl-2011", call=call)


def meaning(qsos):
    return [
        (f"{to_datetime(q.minute):%Y-%m-%d %H:%M}", q.band, q.mode, q.call, q.sent, q.received)
        for q in qsos
    ]


@pytest.mark.parametrize("name", SHEETS)
@pytest.mark.parametrize("encoding", ["cp1251", "utf-8-sig", "utf-16"])
def test_a_csv_file_as_people_type_it(name, encoding):
    assert meaning(read(SHEETS[name].encode(encoding))) == QSOS


def test_a_workbook_with_real_dates_times_and_numbers():
    book, file = openpyxl.Workbook(), io.BytesIO()
    sheet = book.create_sheet("Связи")
    sheet.append(["Бумажный отчёт"])
    sheet.append(["Дата", "Время", "Диапазон", "Вид", "Позывной", "Передано", "Принято"])
    sheet.append([date(2012, 7, 21), time(7, 5), 7.0, "CW", "RA3AAA", 59929, "599 29"])
    sheet.append([datetime.fromisoformat("2012-07-21"), 1430, 14, "SSB", "R31A", "59 29", "59 ABC"])
    book.save(file)
    assert meaning(read(file.getvalue())) == QSOS


@pytest.mark.parametrize(
    ("typed", "improved"),
    [
        ("2012-07-21", ["41111", "21-Jul-12", "21 июля 2012 г.", '"July 21, 2012"']),
        ("0705", ["0.295138889", "7:05:00"]),
        ("3.5", ["03.май", "2012-05-03"]),
        ("CW", ["тлг."]),
    ],
)
def test_what_a_spreadsheet_makes_of_a_value_reads_as_what_was_typed(typed, improved):
    sheet = SHEETS["plain"].replace("40m", "3.5")
    for value in improved:
        assert meaning(read(sheet.replace(typed, value).encode())) == meaning(read(sheet.encode()))


def test_moscow_time_becomes_utc_by_the_offset_of_that_day():
    moscow = SHEETS["plain"].replace("0705", "1105").replace("1430", "1830")
    assert meaning(read(moscow.encode(), MOSCOW)) == QSOS


def test_a_bad_row_is_named_by_its_number_in_the_sheet():
    good, bad = read(SHEETS["Russian Excel"].replace("14:30", "полдень").encode())
    assert (good.line, bad.line, bad.cause) == (4, 6, "time")


def test_a_missing_column_is_named():
    with pytest.raises(RobotError) as refusal:
        read(SHEETS["plain"].replace("sent", "?").encode())
    assert refusal.value.problem.facts["missing"] == ["sent"]


CLEAN = (DATA / "paper" / "clean.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize("path", sorted((DATA / "paper").iterdir()), ids=lambda path: path.name)
def test_each_reported_sheet_holds_the_five_qsos_of_the_clean_one(path):
    qsos = read_nrl(path.read_bytes())
    assert meaning(qsos) == meaning(read_nrl(CLEAN)) and len(qsos) == 5
    assert {(qso.verdict, qso.cause) for qso in qsos} == {("", "")}


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ("02.12.2011", "12/02/2011"),
        ("02.12.2011", "2 декабря"),
        ("02.12.2011", ""),
        ("18:01", "01"),
        ("3.5,CW,RA4HAA", '-"-,CW,RA4HAA'),
        ("3.5,CW,RA4HAA", "-//-,CW,RA4HAA"),
        ("599 004", "599ОО4"),
        ("Позывной,", "Корреспондент,"),
        ("Принято", "Номер принятый,Заявленные очки,Отметки судей"),
        ("02.12.2011,18:40,7", "02.12.2011,,7,,,,\n,18:40,"),
    ],
)
def test_what_only_the_contest_or_the_row_above_settles(clean, typed):
    assert meaning(read_nrl(CLEAN.replace(clean, typed))) == meaning(read_nrl(CLEAN))


def test_bare_minutes_after_later_ones_are_of_the_next_hour():
    rows = [f"02.12.2011,{time},3.5,CW,RA4HAA,599 003,599 017" for time in ("18:45", "10")]
    qsos = read_nrl("\n".join(["Дата,Время,Диапазон,Вид,Позывной,Передано,Принято", *rows]))
    assert [it[0] for it in meaning(qsos)] == ["2011-12-02 18:45", "2011-12-02 19:10"]


def test_a_row_that_lacks_its_call_and_exchange_is_named():
    qsos = read_nrl(CLEAN.replace("RA4HAA,599 003,599 017", ",599 003,"))
    assert [qso.line for qso in qsos if qso.verdict == "unreadable"] == [4]


def test_a_second_sheets_rows_are_numbered_from_a_thousand():
    qsos = read_nrl((DATA / "paper" / "sheet-per-band.xlsx").read_bytes())
    assert [qso.line for qso in qsos] == [2, 3, 4, 1002, 1003]


@pytest.mark.parametrize(
    "headings",
    [
        "Позывной 1,Номер 1,Позывной 2,Номер 2",
        "Позывной,Передал,Корреспондент,Передал",
        "Call,Sent,Call,Received",
    ],
)
def test_a_listeners_sheet_has_two_calls(headings):
    sheet = f"Дата,Время,Диапазон,{headings}\n2.12,1800,3.5,UA3TAA,599 NN01,RA3AAA,599 001\n"
    sheet += ",1801,,RK3TWW,59 NN05,RA3AAA,\n"
    assert [(q.mode, q.own, q.sent, q.call, q.received) for q in read_nrl(sheet, "UA3-170-1")] == [
        ("CW", "UA3TAA", ("599", "NN01"), "RA3AAA", ("599", "1")),
        ("PH", "RK3TWW", ("59", "NN05"), "RA3AAA", ()),
    ]


@pytest.mark.parametrize("lang", ["ru", "en"])
@pytest.mark.parametrize(
    ("call", "cells", "group"),
    [
        ("RA3AAA", ["UA3TAA", "599 001", "599 NN01"], "SOAB-MIX"),
        ("R3A-12", ["UA3TAA", "599 NN01", "RA3AAA", "599 001"], "SWL"),
    ],
)
def test_the_blank_sheet_is_read_once_it_is_filled_in(club, tmp_path, lang, call, cells, group):
    path = tmp_path / "log.xlsx"
    run("blank", "nrl-2011", "--out", path, *["--listener"] * (group == "SWL"), lang=lang)
    book = openpyxl.load_workbook(path)
    book.active.append(["02.12.2011", "18:00", "3.5", "CW", *cells])
    book.save(path)
    run("blank", "nrl-2011", "--out", path, status=2)
    options = ("--call", call, "--postmark", "2011-12-05", "--zone", "UTC", *BY_JUDGE)
    club.run("paper", "nrl-2011", path, *options)
    assert (club.entry(call)["qsos"], club.entry(call)["group"]) == (1, group)
