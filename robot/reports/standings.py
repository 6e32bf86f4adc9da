"""The results as rows that may be shown to anyone."""

import csv
import io
import re
from collections.abc import Iterable
from dataclasses import astuple, dataclass, fields

from robot.judging.model import Station
from robot.judging.results import Results
from robot.judging.stations import region_name
from robot.radio.calls import file_stem

_BEHIND_A_NAME = re.compile(r"[,;(]| \S*(?:@|\d{3})|^\S*@|(?<=[^\W\d_])[ .:/–—-]*\d|^\d")


@dataclass(frozen=True)
class Row:
    table: str
    place: int | None
    call: str
    name: str
    region: str
    qsos: int
    counted: int
    points: int
    multipliers: int | None
    score: int


def standings(results: Results, names: bool, language: str = "ru") -> dict[str, list[Row]]:
    """Each table's rows by place; entries that stand in no table come last, under ""."""

    def row(table: str, station: Station) -> Row:
        return Row(
            table,
            station.places.get(table),
            station.call,
            public_name(station) if names else "",
            region_name(station.qth, results.atlas, language),
            station.readable,
            len(station.counted),
            station.points,
            station.multipliers,
            station.score,
        )

    tables = results.tables | {"": [station for station in results.stations if not station.places]}
    return {name: [row(name, s) for s in stations] for name, stations in tables.items() if stations}


def results_csv(results: Results, names: bool) -> bytes:
    rows = (row for table in standings(results, names).values() for row in table)
    return _as_csv(map(_never_a_formula, astuple(row)) for row in rows)


def rows_in(table: bytes) -> list[dict[str, str]]:
    return list(csv.DictReader(io.StringIO(table.decode("utf-8-sig"))))


def without_names(table: bytes) -> bytes:
    """For results that were stored before names were switched off."""
    return _as_csv((row | {"name": ""}).values() for row in rows_in(table))


def _as_csv(rows: Iterable[Iterable[object]]) -> bytes:
    """UTF-8 with a mark, without which Excel would not read the Russian."""
    text = io.StringIO()
    csv.writer(text).writerows([[field.name for field in fields(Row)], *rows])
    return text.getvalue().encode("utf-8-sig")


def is_disqualified(station: Station) -> bool:
    return bool(station.entry.decided("disqualify"))


def public_name(station: Station) -> str:
    """People put an age, a year, a phone or an address behind their name; those stay private."""
    return _BEHIND_A_NAME.split(station.entry.name)[0].strip()


def page_of(call: str) -> str:
    return f"log-{file_stem(call)}.html"


def _never_a_formula(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(tuple("=+-@")) else cell
