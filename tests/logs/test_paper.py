import io
from datetime import UTC, date, datetime, time

import openpyxl
import pytest

from robot.errors import RobotError
from robot.logs.fields import to_datetime
from robot.logs.paper import read_paper
from robot.logs.reader import read_qsos
from robot.reports.words import MOSCOW
from tests.support.samples import rules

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


def read(data, zone=UTC):
    return read_qsos(read_paper("sheet", data, "UA3QAA", zone), rules("voronezh-2012").layout)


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
        read(SHEETS["plain"].replace("mode", "?").encode())
    assert refusal.value.problem.facts["missing"] == ["mode"]
