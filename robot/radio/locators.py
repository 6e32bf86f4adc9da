"""Maidenhead locators and the distance between them."""

import math
import re
from collections.abc import Iterable

from robot.memo import Memo

_LOCATOR = re.compile(r"[A-R]{2}[0-9]{2}[A-X]{2}")
_NOWHERE = (math.nan,) * 3


def is_locator(text: str) -> bool:
    return _LOCATOR.fullmatch(text) is not None


def is_square(text: str) -> bool:
    return is_locator(text + "AA")


def centre(locator: str) -> tuple[float, float]:
    """Latitude and longitude, in degrees, of the middle of a locator or a square."""

    def along(field: str, square: str, subsquare: str = "") -> float:
        inside = (ord(subsquare) - 65 + 0.5) / 24 if subsquare else 0.5
        return (ord(field) - 65) * 10 + int(square) + inside - 90

    return along(*locator[1::2]), 2 * along(*locator[0::2])


def _on_unit_sphere(locator: str) -> tuple[float, ...]:
    if not (is_locator(locator) or is_square(locator)):
        return _NOWHERE
    north, east = map(math.radians, centre(locator))
    return math.cos(north) * math.cos(east), math.cos(north) * math.sin(east), math.sin(north)


_POINTS = Memo(_on_unit_sphere)


def kilometres(one: str, other: str, km_per_degree: float) -> int | None:
    """Whole kilometres along the great circle; None if either is no locator or square."""
    return all_kilometres([one], [other], km_per_degree)[0]


def all_kilometres(
    ones: Iterable[str], others: Iterable[str], km_per_degree: float
) -> list[int | None]:
    chords = map(math.dist, map(_POINTS.__getitem__, ones), map(_POINTS.__getitem__, others))
    asin, km_per_half_radian = math.asin, math.degrees(2) * km_per_degree
    # Half a millimetre rounds to six decimals, so that exactly 139 km is not cut to 138.
    return [
        None
        if math.isnan(chord)
        else int(asin(chord / 2 if chord < 2 else 1) * km_per_half_radian + 5e-7)
        for chord in chords
    ]


def rings(one: str, other: str) -> int | None:
    """In which ring of squares around one locator the other lies: 0 in the same square."""
    if not (is_square(one[:4]) and is_square(other[:4])):
        return None
    (north, east), (other_north, other_east) = centre(one[:4]), centre(other[:4])
    degrees_across = abs(east - other_east)
    squares_across = min(degrees_across, 360 - degrees_across) / 2
    return round(max(abs(north - other_north), squares_across))
