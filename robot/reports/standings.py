"""The rows of the results tables, for the site, the pages and `results.csv`."""

import csv
import io
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import groupby

from robot.judging.model import Station
from robot.judging.results import Results
from robot.judging.stations import region_name
from robot.radio.calls import file_stem
from robot.reports.public_names import PublicNames

_CSV_COLUMNS = (
    "table", "place", "call", "name", "region", "qsos", "counted", "points", "multipliers", "score",
)  # fmt: skip


@dataclass(frozen=True)
class Row:
    table: str  # empty for an entry that stands in none
    place: int | None
    call: str
    name: str
    region: str
    qsos: int
    counted: int
    points: int
    multipliers: int | None
    score: int
    is_disqualified: bool


@dataclass(frozen=True)
class Table:
    name: str  # empty for the entries without a place, and for the disqualified
    is_disqualified: bool
    rows: list[Row]


def standings(results: Results, names: PublicNames, language: str = "ru") -> list[Row]:
    """Each table's rows by place, then the entries without a place, and last the disqualified."""
    return _disqualified_last(_rows_of(results, names, language))


def stored_standings(table: bytes, disqualified: Collection[str]) -> list[Row]:
    """The same rows, from a `results.csv`, which does not tell who is disqualified."""
    return _disqualified_last(
        Row(
            cells["table"],
            int(cells["place"]) if cells["place"] else None,
            cells["call"],
            cells["name"],
            cells["region"],
            int(cells["qsos"]),
            int(cells["counted"]),
            int(cells["points"]),
            int(cells["multipliers"]) if cells["multipliers"] else None,
            int(cells["score"]),
            is_disqualified=cells["call"] in disqualified and not cells["place"],
        )
        for cells in _cells_in(table)
    )


def in_tables(rows: Iterable[Row]) -> list[Table]:
    """The standings, or one page of them, under their headings."""
    runs = groupby(rows, key=lambda row: (row.table, row.is_disqualified))
    return [Table(name, disqualified, list(alike)) for (name, disqualified), alike in runs]


def unplaced(results: Results) -> list[Station]:
    """The entries that stand in no table, though they are not disqualified."""
    return [
        station
        for station in results.stations
        if not station.places and not is_disqualified(station)
    ]


def disqualified(results: Results) -> list[Station]:
    return list(filter(is_disqualified, results.stations))


def needs_a_look(station: Station) -> bool:
    """Whether the results have a remark on it for the judges."""
    return bool(station.entry.missing or station.flags or station.findings)


def results_csv(results: Results, names: PublicNames) -> bytes:
    return rows_as_csv(_rows_of(results, names, "ru"))


def rows_as_csv(rows: Iterable[Row]) -> bytes:
    return _as_csv(
        [_never_a_formula(getattr(row, column)) for column in _CSV_COLUMNS] for row in rows
    )


def as_it_may_be_shown(table: bytes, names: PublicNames) -> bytes:
    """A stored `results.csv`, with only those names that may be public today."""
    return _as_csv(
        (cells | {"name": names.shown(cells["call"], cells["name"])}).values()
        for cells in _cells_in(table)
    )


def _rows_of(results: Results, names: PublicNames, language: str) -> list[Row]:
    in_no_table = [station for station in results.stations if not station.places]
    return [
        Row(
            table,
            station.places.get(table),
            station.call,
            names.of(station),
            region_name(station.qth, results.atlas, language),
            station.readable,
            len(station.counted),
            station.points,
            station.multipliers,
            station.score,
            is_disqualified(station),
        )
        for table, stations in (results.tables | {"": in_no_table}).items()
        for station in stations
    ]


def _disqualified_last(rows: Iterable[Row]) -> list[Row]:
    return sorted(rows, key=lambda row: row.is_disqualified)


def _cells_in(table: bytes) -> list[dict[str, str]]:
    return list(csv.DictReader(io.StringIO(table.decode("utf-8-sig"))))


def _as_csv(rows: Iterable[Iterable[object]]) -> bytes:
    """A file in UTF-8 with a mark, without which Excel would not read the Russian."""
    text = io.StringIO()
    csv.writer(text).writerows([_CSV_COLUMNS, *rows])
    return text.getvalue().encode("utf-8-sig")


def is_disqualified(station: Station) -> bool:
    return bool(station.entry.decided("disqualify"))


def page_of(call: str) -> str:
    return f"log-{file_stem(call)}.html"


def _never_a_formula(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(tuple("=+-@")) else cell
