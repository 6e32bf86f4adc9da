"""Where a station is: its country, continent and oblast."""

import csv
import hashlib
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from robot.errors import UsageError
from robot.radio.calls import latin
from robot.radio.countries import RUSSIA, Countries, operating_prefix
from robot.shipped_files import DATA, own_or_shipped
from robot.text import decode

_BLOCKS_REALLOTTED = 2010
_CALL_BLOCK = re.compile(r"(.[A-Z]*)(\d)(?:\d*([A-Z]))?")
_DISTRICT_CODE = re.compile(r"([A-Z]{2})[- ]?\d{0,2}\b")


@dataclass(frozen=True, slots=True)
class Qth:
    """Where a station is. Anything that is not known is empty."""

    country: str
    state: str
    continent: str
    oblast: str
    digit: str


class Atlas:
    def __init__(self, home: Path | None) -> None:
        self._home = home
        self._digest = hashlib.sha256()
        self.countries = Countries(self._text("cty.dat"))
        if RUSSIA not in self.countries.names:
            raise UsageError("bad-data-file", file=str(own_or_shipped(home, DATA / "cty.dat")))
        oblasts = self._rows("oblasts.csv", "code", "country", "name")
        self.oblast_names = {code: name for code, _, name in oblasts}
        self._oblast_codes = {(state, code[-2:]): code for code, state, _ in oblasts}
        self._blocks = {
            (state, block): (oblast, earlier or oblast)
            for state, block, oblast, earlier in self._rows(
                "call-blocks.csv", "country", "block", "oblast", "before_2010"
            )
        }
        self.districts = [code for (code,) in self._rows("districts.csv", "code")]

    @property
    def fingerprint(self) -> str:
        return self._digest.hexdigest()

    def qth(self, call: str, year: int, location: str = "") -> Qth:
        """`location` is the station's own LOCATION line, which beats the oblast of its call."""
        country = self.countries.of(call)
        if country is None:
            return Qth("", "", "", "", "")
        block = _CALL_BLOCK.match(operating_prefix(call))
        prefix, digit, letter = block.groups("") if block else ("", "", "")
        stated = _DISTRICT_CODE.match(latin(location))
        oblast = self._oblast_codes.get((country.state, stated[1])) if stated else None
        oblast = oblast or self._oblast_of_block(country.state, prefix, digit, letter, year)
        return Qth(country.name, country.state, country.continent, oblast, digit)

    def _oblast_of_block(self, state: str, prefix: str, digit: str, letter: str, year: int) -> str:
        for block in (
            f"{prefix}{digit}?",
            f"{prefix}?{letter}",
            f"{prefix}??",
            f"?{digit}{letter}",
            f"??{letter}",
            f"?{digit}?",
        ):
            if allotted := self._blocks.get((state, block)):
                now, earlier = allotted
                return earlier if year < _BLOCKS_REALLOTTED else now
        return ""

    def _text(self, name: str) -> str:
        text = decode(own_or_shipped(self._home, DATA / name).read_bytes())
        self._digest.update(text.encode())
        return text

    def _rows(self, name: str, *columns: str) -> list[list[str]]:
        try:
            rows = csv.DictReader(self._text(name).splitlines(), restval="")
            return [[row[column].strip() for column in columns] for row in rows]
        except (KeyError, csv.Error):
            file = own_or_shipped(self._home, DATA / name)
            raise UsageError("bad-data-file", file=str(file)) from None


@cache
def load_atlas(home: Path | None = None) -> Atlas:
    return Atlas(home)
