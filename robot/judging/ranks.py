"""The sport ranks that entries achieve, by the organizer's table of norms."""

from dataclasses import dataclass
from fractions import Fraction

from robot.judging.conditions import applies
from robot.judging.model import Station
from robot.judging.results import Results
from robot.rules.protocol import Norm


@dataclass(frozen=True)
class Achieved:
    rank: str
    table: str


def ranks_achieved(results: Results) -> dict[Station, Achieved]:
    """The norms stand highest first, and the first that an entry meets in any table is its."""
    achieved: dict[Station, Achieved] = {}
    for norm in results.contest.protocol.norms:
        for table, stations in results.tables.items():
            is_meant = not norm.tables or results.bases[table] in norm.tables
            for station in stations if is_meant and len(stations) >= norm.min_entries else ():
                if _meets(norm, station, table, results):
                    achieved.setdefault(station, Achieved(norm.rank, table))
    return achieved


def _meets(norm: Norm, station: Station, table: str, results: Results) -> bool:
    share = Fraction(str(norm.percent_of_winner or 0)) / 100
    return (
        station.score >= (norm.score or 1)
        and station.score >= share * results.tables[table][0].score
        and len(station.counted) >= (norm.qsos or 0)
        and station.places[table] <= (norm.place or station.places[table])
        and norm.sex in (None, station.entry.sex)
        and applies(norm, station, results.contest)
    )
