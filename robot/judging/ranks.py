"""The sport ranks that entries achieve, by the organizer's table of norms."""

from dataclasses import dataclass
from fractions import Fraction

from robot.judging.awards import placed_apart
from robot.judging.conditions import applies
from robot.judging.model import Station
from robot.judging.results import Results
from robot.rules.protocol import Norm


@dataclass(frozen=True)
class Achieved:
    rank: str
    table: str
    place: int
    rivals: list[Station]  # those among whom it took that place, itself included
    among: str  # "men" or "women", where the table places them apart


def ranks_achieved(results: Results) -> dict[Station, Achieved]:
    """The norms stand highest first, and the first that an entry meets in any table is its."""
    achieved: dict[Station, Achieved] = {}
    for norm in results.contest.protocol.norms:
        for table in results.tables:
            if not norm.tables or results.bases[table] in norm.tables:
                among, placed = _field(norm, table, results)
                rivals = [station for _, station in placed]
                if len(placed) < norm.min_entries:
                    continue
                for place, station in placed:
                    if _meets(norm, station, place, rivals[0], results):
                        won = Achieved(norm.rank, table, place, rivals, among)
                        achieved.setdefault(station, won)
    return achieved


def _field(norm: Norm, table: str, results: Results) -> tuple[str, list[tuple[int, Station]]]:
    """The rivals among whom a norm is measured, with their places.

    A norm for one sex is measured within that sex's table, where the protocol has one.
    """
    among = "women" if norm.sex == "female" else "men"
    if norm.sex and (apart := placed_apart(table, results)):
        return among, apart[among]
    return "", [(station.places[table], station) for station in results.tables[table]]


def _meets(norm: Norm, station: Station, place: int, winner: Station, results: Results) -> bool:
    share = Fraction(str(norm.percent_of_winner or 0)) / 100
    return (
        station.score >= (norm.score or 1)
        and station.score >= share * winner.score
        and len(station.counted) >= (norm.qsos or 0)
        and place <= (norm.place or place)
        and norm.sex in (None, station.entry.sex)
        and applies(norm, station, results.contest)
    )
