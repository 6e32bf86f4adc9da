"""The geometry of the site's chart and map. The templates draw them as SVG."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from robot.judging.model import Station
from robot.logs.fields import to_datetime, to_minute
from robot.logs.model import Qso
from robot.radio.locators import centre, is_locator
from robot.rules.contest import Contest

_MOST_COLUMNS = 36
_STEPS = (5, 10, 15, 30, 60, 120, 360, 720, 1440)
_MOST_PATHS = 1500
_MAP_WIDTH = 1000

Point = tuple[float, float]


@dataclass(frozen=True)
class Column:
    label: str
    blocks: list[tuple[int, int, int]]  # the band's number, QSOs below, QSOs


@dataclass(frozen=True)
class Chart:
    minutes: int  # in a column
    top: int
    columns: list[Column]
    bands: list[tuple[str, int]]


@dataclass(frozen=True)
class Map:
    height: float
    grid: list[tuple[Point, Point, str]]  # each square's corner, size and name
    paths: list[tuple[Point, Point]]
    dots: list[tuple[Point, str, bool]]  # where, which calls, and whether to label it
    labels: list[tuple[Point, str]]  # the first call of each dot that has room for one


def chart_of(qsos: Iterable[Qso], contest: Contest) -> Chart | None:
    """QSOs over time as columns, stacked by band. None if there are none."""
    start = to_minute(contest.start)
    length = to_minute(contest.end) + 1 - start
    step = next(step for step in _STEPS if length <= step * _MOST_COLUMNS)
    counts = Counter(((qso.minute - start) // step, qso.band) for qso in qsos)
    columns = []
    totals: Counter[str] = Counter()
    for index in range(math.ceil(length / step)):
        blocks, below = [], 0
        for number, band in enumerate(contest.bands):
            if count := counts[index, band]:
                blocks.append((number, below, count))
                below += count
                totals[band] += count
        columns.append(Column(f"{to_datetime(start + index * step):%H:%M}", blocks))
    top = max(sum(count for *_, count in column.blocks) for column in columns)
    if not top:
        return None
    return Chart(step, top, columns, [(band, totals[band]) for band in contest.bands])


def map_of(stations: Sequence[Station], contest: Contest) -> Map | None:
    """The counted QSOs as straight lines over the grid of locators."""
    if not (places := contest.layout.places_of("locator")):
        return None
    at = places[0][0]
    calls: dict[str, set[str]] = {}
    paths: Counter[tuple[str, str]] = Counter()
    for qso in (qso for station in stations for qso in station.counted if qso.received):
        here, there = qso.sent[at], qso.received[at]
        if is_locator(here) and is_locator(there):
            calls.setdefault(here, set()).add(qso.own)
            calls.setdefault(there, set()).add(qso.call)
            paths[min(here, there), max(here, there)] += 1
    if not paths:
        return None
    grid = _Grid([centre(locator) for locator in calls])
    spots = {locator: grid.project(*centre(locator)) for locator in sorted(calls)}
    labels: list[tuple[Point, str]] = []
    dots = []
    for locator, (x, y) in spots.items():
        has_room = all(abs(x - a) > 150 or abs(y - b) > 30 for (a, b), _ in labels)
        if has_room:
            labels.append(((x, y), min(calls[locator])))
        dots.append(((x, y), " ".join(sorted(calls[locator])), has_room))
    lines = [(spots[one], spots[other]) for (one, other), _ in paths.most_common(_MOST_PATHS)]
    return Map(grid.height, grid.squares(), lines, dots, labels)


class _Grid:
    """A flat projection that is true to scale at its middle latitude."""

    def __init__(self, points: Sequence[Point]) -> None:
        norths, easts = zip(*points, strict=True)
        # Squares of 2° by 1° for a region; fields of 20° by 10° for anything wider.
        self._step = 1 if max(easts) - min(easts) < 30 and max(norths) - min(norths) < 20 else 10
        self._south = math.floor(min(norths) / self._step) * self._step
        self._north = (math.floor(max(norths) / self._step) + 1) * self._step
        self._west = math.floor(min(easts) / self._step / 2) * self._step * 2
        self._east = (math.floor(max(easts) / self._step / 2) + 1) * self._step * 2
        squeeze = max(0.2, math.cos(math.radians((self._south + self._north) / 2)))
        while (self._east - self._west) * squeeze < self._north - self._south:
            self._west, self._east = self._west - 2 * self._step, self._east + 2 * self._step
        self._per_east = _MAP_WIDTH / (self._east - self._west)
        self._per_north = self._per_east / squeeze
        self.height = round((self._north - self._south) * self._per_north, 1)

    def project(self, north: float, east: float) -> Point:
        x, y = (east - self._west) * self._per_east, (self._north - north) * self._per_north
        return round(x, 1), round(y, 1)

    def squares(self) -> list[tuple[Point, Point, str]]:
        size = round(2 * self._step * self._per_east, 1), round(self._step * self._per_north, 1)
        return [
            (self.project(north + self._step, east), size, self._name(north, east))
            for north in range(self._south, self._north, self._step)
            for east in range(self._west, self._east, 2 * self._step)
        ]

    def _name(self, north: int, east: int) -> str:
        column, row = (east + 180) % 360 // 2, north + 90
        name = f"{chr(65 + column // 10)}{chr(65 + row // 10)}{column % 10}{row % 10}"
        return name if self._step == 1 else name[:2]
