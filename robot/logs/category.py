"""What a log says about the category it enters."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from robot.radio.bands import Band, parse_band, parse_exact_mode, parse_mode
from robot.radio.calls import latin


def _any_of(spellings: str) -> re.Pattern[str]:
    """A pattern for any of these words.

    In either alphabet, for `latin` makes twins of some letters and leaves the rest.
    """
    return re.compile(rf"\b(?:{'|'.join(map(latin, spellings.split())).replace('*', '[^ ]*')})\b")


_MULTI = _any_of(
    "MULTI* MO MOP MOST* MOAB MOMB MOSB MOMT MS MM TEAM CLUB КОЛЛЕКТ* КОМАНД* КЛУБ* НЕСКОЛЬК*"
)
_SEVERAL = re.compile(r"\b(?:M (?:S|M|O|2)|(?:[2-9]|ДBA|TPИ) (?:OP|OПEP)[^ ]*)\b")
_SINGLE = _any_of("SINGLE* SO SOP SOAB SOSB SOMB SOLP SOHP INDIVIDUAL* ИНДИВИД* ОДИН* ЛИЧН*")
_LISTENER = _any_of("SWL LISTENER НАБЛЮД*")
_CHECK_LOG = _any_of("CHECK* КОНТРОЛ* ВНЕ")  # «вне зачёта»
_ALONE = re.compile(r"\b(?:SINGLE OP|SO(?:[AMS]B)?)\b")
_MIXED = _any_of("MIX* ALL ВСЕ СМЕШ*")
# Words that a category may hold without saying who operates.
_OTHER_WORDS = _any_of("HIGH LOW QRP HP LP NON ASSISTED BAND* MODE* M MHZ OP OPERATOR")
_OTHER_BANDS = ("LIGHT", "VHF-3-BAND", "VHF-FM-ONLY")
_BAND = re.compile(
    r"(?i)\b\d{1,3} ?[MМ]\b|\d+(?:[.,]\d+)? ?(?:[KMG]HZ|[КМГ]ГЦ|[CС][MМ])\b"  # with its unit
    r"|(?<![\d.,])(?:1[.,][89]|3[.,][5-8]|160|80|40)\b(?![.,]\d| ?(?:W|ВТ))"  # only a band
    r"|(?:SB|BAND|SINGLE-OP|\bSO)[-_ ]?(\d{2,5}|7)\b(?! ?(?:W|ВТ))"  # it stands in a band's place
)

_POWERS = {"HIGH": "HIGH", "HP": "HIGH", "LOW": "LOW", "LP": "LOW", "QRP": "QRP"}
_TRANSMITTERS = {"ONE": "ONE", "SINGLE": "ONE", "S": "ONE", "TWO": "TWO", "2": "TWO"}
_TRANSMITTERS |= {"MULTI": "UNLIMITED", "UNLIMITED": "UNLIMITED", "LIMITED": "LIMITED"}
_STATIONS = {word: word for word in ("FIXED", "PORTABLE", "MOBILE", "ROVER")}


@dataclass(frozen=True)
class Category:
    stated: str  # the entrant's own words, which may name a group outright
    multi: bool
    listener: bool
    check_log: bool
    mode: Literal["CW", "SSB", "FM", "MIX"]  # FM only where the contest has a rule for it
    band: Band | Literal[""]  # empty for all bands
    power: str  # this and the next three are Cabrillo's words, or empty
    transmitter: str
    station: str
    overlay: str
    assisted: bool
    says_who: bool  # whether it tells one operator from a team or a listener
    unclear: str  # what was not understood
    contradicts_itself: bool
    says_fm: bool = False


def words_of(text: str) -> list[str]:
    """A text's words and numbers: `SOSB-144` and `sosb144` both give SOSB, 144."""
    return re.findall(r"[^\W\d_]+|\d+", latin(text))


@lru_cache(maxsize=1000)
def read_category(
    stated: str,
    *,
    mode: str = "",
    band: str = "",
    power: str = "",
    transmitter: str = "",
    station: str = "",
    overlay: str = "",
    assisted: str = "",
) -> Category:
    """Read what a log says of its category.

    The separate values are Cabrillo 3's; Cabrillo 2 and EDI say everything in one line.
    """
    words = words_of(re.sub(r"(?i)(?:multi|single)[- ]?(band|mode)", r"\1", stated))
    text = " ".join(words)
    mode_words = words_of(mode) or words
    modes = set(map(parse_mode, mode_words))
    multi = bool(_MULTI.search(text) or _SEVERAL.search(text))
    listener = bool(_LISTENER.search(f"{text} {latin(transmitter)}"))
    check_log = bool(_CHECK_LOG.search(f"{text} {latin(transmitter)} {latin(overlay)}"))
    says_who = multi or listener or check_log or bool(_SINGLE.search(text))
    contradicts_itself = multi and bool(_ALONE.search(text))
    unclear = []
    if contradicts_itself or not (says_who or _is_understood(words)):
        unclear.append(stated)
    if not _is_understood(words_of(mode)):
        unclear.append(mode)
    if not (parse_band(band) or latin(band) in _OTHER_BANDS or _is_understood(words_of(band))):
        unclear.append(band)
    return Category(
        stated=stated.strip(),
        multi=multi,
        listener=listener,
        check_log=check_log,
        mode=_mode_entered(modes),
        band=(parse_band(band) if band else _band_in(stated)) or "",
        power=_first_of(_POWERS, [*words_of(power), *words]),
        transmitter=latin(transmitter) or _first_of(_TRANSMITTERS, words[1:] if multi else []),
        station=latin(station) or _first_of(_STATIONS, words),
        overlay=latin(overlay),
        assisted=bool(re.search(r"(?<!NON )\bASSISTED", " ".join(words_of(assisted)) or text)),
        says_who=says_who,
        says_fm=set(map(parse_exact_mode, mode_words)) - {None} == {"FM"},
        contradicts_itself=contradicts_itself,
        unclear=", ".join(filter(None, map(str.strip, unclear))),
    )


def _band_in(stated: str) -> Band | None:
    bands = (parse_band(match[1] or match[0]) for match in _BAND.finditer(stated))
    return next(filter(None, bands), None)


def _mode_entered(modes: Collection[str | None]) -> Literal["CW", "SSB", "MIX"]:
    has_cw, has_phone = "CW" in modes, "PH" in modes
    if "MIX" in modes or has_cw == has_phone:
        return "MIX"
    return "CW" if has_cw else "SSB"


def _first_of(meanings: Mapping[str, str], words: Iterable[str]) -> str:
    return next((meanings[word] for word in words if word in meanings), "")


def _is_understood(words: Iterable[str]) -> bool:
    return all(map(_is_known, words))


def _is_known(word: str) -> bool:
    is_band = word.isdigit() and parse_band(word)
    return bool(is_band or parse_mode(word) or _MIXED.match(word) or _OTHER_WORDS.match(word))
