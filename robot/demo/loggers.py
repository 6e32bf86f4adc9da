"""A made-up station's log, as a logger would write it."""

from collections.abc import Mapping
from functools import cache

from robot.demo.simulation import Line, Player
from robot.logs.fields import to_datetime
from robot.radio.bands import Band, lowest_khz
from robot.rules.contest import Contest


def log_files(player: Player, contest: Contest, header: Mapping[str, str] = {}) -> dict[str, str]:
    """File names and texts. `header` adds to a Cabrillo header, or replaces its values."""
    if contest.format == "cabrillo":
        return {f"{player.call}.cbr": _cabrillo(player, contest, header)}
    bands = sorted({line.band for line in player.lines})
    return {f"{player.call}-{band}.edi": _edi(player, contest, band) for band in bands}


def _cabrillo(player: Player, contest: Contest, header: Mapping[str, str]) -> str:
    usual = {
        "START-OF-LOG": "3.0",
        "CONTEST": contest.name.upper(),
        "CALLSIGN": player.call,
        "CATEGORY-OPERATOR": "SINGLE-OP",
        "CATEGORY-MODE": "MIXED",
    }
    head = [
        f"{key}: {value}"
        for key, values in {**usual, **header}.items()
        for value in values.split("\n")
    ]
    qsos = [
        f"QSO: {_khz(line.band):>5} {line.mode} {_time(line.minute, '%Y-%m-%d %H%M')} "
        f"{player.call:<13} {' '.join(line.sent):<10} {line.call:<13} {' '.join(line.received)}"
        for line in player.lines
    ]
    return "\r\n".join([*head, *qsos, "END-OF-LOG:", ""])


def _edi(player: Player, contest: Contest, band: Band) -> str:
    lines = [line for line in player.lines if line.band == band]
    head = [
        "[REG1TEST;1]",
        f"TName={contest.name}",
        f"PCall={player.call}",
        f"PWWLo={lines[0].sent[-1]}",
        "PSect=SOMB",
        f"PBand={band}",
        f"[QSORecords;{len(lines)}]",
    ]
    return "\r\n".join([*head, *map(_record, lines), "[END;]", ""])


def _record(line: Line) -> str:
    (rst, serial, _), (their_rst, their_serial, locator) = line.sent, line.received
    mode = 2 if line.mode == "CW" else 1
    return (
        f"{_time(line.minute, '%y%m%d;%H%M')};{line.call};{mode};{rst};{serial};"
        f"{their_rst};{their_serial};;{locator};0;;;;"
    )


@cache
def _khz(band: Band) -> int:
    return lowest_khz(band) + 25


@cache
def _time(minute: int, pattern: str) -> str:
    return format(to_datetime(minute), pattern)
