"""Bands and modes, from the many ways they are written."""

import re
from functools import lru_cache
from typing import Literal, NewType

from robot.radio.calls import latin

Band = Literal[
    "160m", "80m", "60m", "40m", "30m", "20m", "17m", "15m", "12m", "10m",
    "50MHz", "70MHz", "144MHz", "222MHz", "432MHz", "902MHz", "1296MHz", "2320MHz", "3400MHz",
    "5700MHz", "10000MHz", "24000MHz", "47000MHz", "76000MHz", "122000MHz", "134000MHz",
    "241000MHz",
]  # fmt: skip
Mode = Literal["CW", "PH", "FM", "AM", "RY", "DG", "TV", "MIX"]
OffBand = NewType("OffBand", str)  # a frequency outside every band, as it was written

# Edges in MHz, wide enough for the round figures that people write for a band.
_EDGES: dict[Band, tuple[float, float]] = {
    "160m": (1.8, 2),
    "80m": (3.5, 4),
    "60m": (5.25, 5.45),
    "40m": (7, 7.3),
    "30m": (10.1, 10.15),
    "20m": (14, 14.35),
    "17m": (18, 18.2),
    "15m": (21, 21.45),
    "12m": (24.8, 25),
    "10m": (28, 29.7),
    "50MHz": (50, 54),
    "70MHz": (70, 71),
    "144MHz": (144, 148),
    "222MHz": (220, 225),
    "432MHz": (420, 450),
    "902MHz": (900, 928),
    "1296MHz": (1200, 1300),
    "2320MHz": (2300, 2450),
    "3400MHz": (3300, 3475),
    "5700MHz": (5600, 5925),
    "10000MHz": (10000, 10500),
    "24000MHz": (24000, 24250),
    "47000MHz": (47000, 47200),
    "76000MHz": (75000, 81000),
    "122000MHz": (120000, 123000),
    "134000MHz": (134000, 141000),
    "241000MHz": (241000, 250000),
}
BANDS = tuple(_EDGES)
_ORDER: dict[str, int] = {band: index for index, band in enumerate(BANDS)}
_WAVELENGTHS: dict[str, Band] = {
    **{band.upper(): band for band in BANDS if band.endswith("m")},
    "6M": "50MHz",
    "4M": "70MHz",
    "2M": "144MHz",
    "1.25M": "222MHz",
    "70CM": "432MHz",
    "33CM": "902MHz",
    "23CM": "1296MHz",
    "13CM": "2320MHz",
    "9CM": "3400MHz",
    "6CM": "5700MHz",
    "3CM": "10000MHz",
    "1.25CM": "24000MHz",
    "6MM": "47000MHz",
    "4MM": "76000MHz",
    "2.5MM": "122000MHz",
    "2MM": "134000MHz",
    "1MM": "241000MHz",
}
_MHZ_PER_UNIT = {"KHZ": 0.001, "MHZ": 1, "GHZ": 1000, "G": 1000}
_FREQUENCY = re.compile(r"([0-9]{1,9}(?:\.[0-9]{0,9})?)(KHZ|MHZ|GHZ|G)?")

# MIX is a QSO whose mode is not stated, or differs between its two directions.
_SPELLINGS: dict[Mode, tuple[str, ...]] = {
    "CW": ("CW", "A1A", "ТЛГ", "ТЕЛЕГРАФ"),
    "PH": ("PH", "SSB", "USB", "LSB", "PHONE", "FONE", "J3E", "ТЛФ", "ТЕЛЕФОН"),
    "FM": ("FM", "ЧМ"),
    "AM": ("AM",),
    "RY": ("RY", "RTTY"),
    "DG": ("DG", "DI", "DIGI", "PSK", "PSK31", "PSK63", "FT4", "FT8"),
    "TV": ("TV", "SSTV", "ATV"),
    "MIX": ("MIX", "MIXED"),
}
_SIDEBAND = re.compile(r"(?<=CW|TY|FM)[-_]?(?:[ULRN]|[UL]SB|REV)$")
MODES = tuple(_SPELLINGS)
VOICE_MODES = ("PH", "FM", "AM")  # their report has two digits
_MODE_BY_SPELLING = {latin(word): mode for mode, words in _SPELLINGS.items() for word in words}


def parse_band(text: str) -> Band | None:
    """The band of a frequency (`3532`, `3.5`, `1,3 GHz`) or a wavelength (`80M`, `80`)."""
    return _parse(text)[0]


def parse_khz(text: str) -> int:
    """A frequency in kilohertz; 0 where the text names only a band."""
    return _parse(text)[1]


@lru_cache(maxsize=1000)
def _parse(text: str) -> tuple[Band | None, int]:
    text = latin("".join(text.upper().replace("ГЦ", "HZ").replace("Г", "G").split()))
    text = text.replace(",", ".")
    if band := _WAVELENGTHS.get(text) or _WAVELENGTHS.get(text.removesuffix("M") + "M"):
        return band, 0
    if not (match := _FREQUENCY.fullmatch(text)):
        return None, 0
    factors = [_MHZ_PER_UNIT[match[2]]] if match[2] else [0.001, 1, 1000]
    for factor in factors:
        mhz = round(float(match[1]) * factor, 6)
        for band, (low, high) in _EDGES.items():
            if low <= mhz <= high:
                is_rounded = factor >= 1 and len(match[1].partition(".")[2]) < 2
                return band, 0 if is_rounded or mhz == low else int(round(mhz * 1000, 3))
    return None, 0


def parse_mode(text: str) -> Mode | None:
    """The mode that a word names, as most contests count it: FM is phone."""
    mode = parse_exact_mode(text)
    return "PH" if mode == "FM" else mode


def parse_exact_mode(text: str) -> Mode | None:
    """The mode that a word names, with FM apart. A radio may add the sideband: `CW-U`, `CWR`."""
    text = latin(text.strip())
    return _MODE_BY_SPELLING.get(text) or _MODE_BY_SPELLING.get(_SIDEBAND.sub("", text))


def band_order(band: str) -> int:
    """The key that sorts bands, lowest frequency first."""
    return _ORDER.get(band, len(BANDS))


def lowest_khz(band: Band) -> int:
    return round(_EDGES[band][0] * 1000)
