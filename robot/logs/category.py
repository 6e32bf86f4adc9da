"""What a log says about the category it enters."""

import re
from dataclasses import dataclass
from typing import Literal

from robot.radio.bands import Band, parse_band
from robot.radio.calls import latin


@dataclass(frozen=True)
class Category:
    stated: str  # the entrant's own words, which may name a group outright
    multi: bool
    listener: bool
    check_log: bool
    mode: Literal["CW", "SSB", "MIX"]
    band: Band | Literal[""]  # empty for all bands
    high_power: bool


def words_of(text: str) -> list[str]:
    """`SOSB-144` and `sosb144` both give SOSB, 144."""
    return re.findall(r"[^\W\d_]+|\d+", latin(text))


def read_category(
    stated: str, *, mode: str = "", band: str = "", power: str = "", transmitter: str = ""
) -> Category:
    """The separate values are Cabrillo 3's; Cabrillo 2 and EDI say everything in one line."""
    words = set(words_of(stated))
    modes = set(words_of(mode)) or words
    cw, phone = "CW" in modes, bool(modes & {"SSB", "PH", "PHONE", "FM"})
    mixed = cw == phone or bool(modes & {"MIX", "MIXED"})
    stated_band = re.search(r"\b\d{1,3} ?M\b", latin(stated))
    return Category(
        stated=stated.strip(),
        multi=any(word.startswith("MULTI") for word in words_of(_without_multiband(stated))),
        listener="SWL" in words.union(words_of(transmitter)) or "НАБЛЮД" in stated.upper(),
        check_log=any(word.startswith("CHECK") for word in words) or "КОНТРОЛ" in stated.upper(),
        mode="MIX" if mixed else "CW" if cw else "SSB",
        band=parse_band(band or (stated_band[0] if stated_band else "")) or "",
        high_power="HIGH" in words.union(words_of(power)),
    )


def _without_multiband(stated: str) -> str:
    return re.sub(r"(?i)multi[- ]?(band|mode)", "", stated)
