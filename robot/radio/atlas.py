"""Where a station is: its country, continent and oblast."""

import copy
import csv
import hashlib
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from robot.errors import UsageError
from robot.radio.calls import latin
from robot.radio.countries import RUSSIA, Countries
from robot.shipped_files import DATA, own_or_shipped
from robot.text import decode

_BLOCKS_REALLOTTED = 2010
_DISTRICTS_REDRAWN = 2019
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
    names: frozenset[str] = frozenset()  # of its country
    federal_district: str = ""


class Atlas:
    def __init__(self, home: Path | None) -> None:
        self._home = home
        self._digest = hashlib.sha256()
        self.files: dict[str, str] = {}  # the texts that it was read from, by name
        self.countries = Countries(self._text("cty.dat"), _shipped_names() if home else {})
        if not self.countries.named(RUSSIA):
            raise UsageError("bad-data-file", file=str(own_or_shipped(home, DATA / "cty.dat")))
        oblasts = self._rows("oblasts.csv", "code", "country", "name")
        self.oblast_names = {code: name for code, _, name in oblasts}
        self.oblast_states = {code: state for code, state, _ in oblasts}
        self._oblast_codes = {(state, code[-2:]): code for code, state, _ in oblasts}
        self._blocks = {
            (state, block): (oblast, earlier or oblast)
            for state, block, oblast, earlier in self._rows(
                "call-blocks.csv", "country", "block", "oblast", "before_2010"
            )
        }
        self.districts = [code for (code,) in self._rows("districts.csv", "code")]
        # A final run stores this, so a file that a later release adds must not be part of it.
        self.fingerprint = self._digest.hexdigest()
        self.federal_districts = {
            oblast: (district, earlier)
            for oblast, district, earlier in self._rows(
                "federal-districts.csv", "oblast", "federal_district", "before_2019"
            )
        }
        in_russian = self._rows("countries-ru.csv", "prefix", "name")
        self._in_russian = {row[0]: row[1] for row in in_russian}
        self._in_english = {row[0]: row[1] for row in self._rows("oblasts-en.csv", "code", "name")}

    def oblast_name(self, code: str, language: str) -> str:
        """Empty for an unknown code. One that an organizer has added keeps its own name."""
        name = self.oblast_names.get(code, "")
        return name if language == "ru" else self._in_english.get(code, name)

    def regions_in_english(self) -> dict[str, str]:
        """Oblasts and countries by their Russian names, which is how results store them."""
        states = {country.state for country in self.countries.all}
        return {self.in_russian(state): state for state in sorted(states)} | {
            name: self.oblast_name(code, "en") for code, name in self.oblast_names.items()
        }

    def in_russian(self, country: str) -> str:
        """One that a rule file or a newer `cty.dat` has added keeps its own name."""
        if country.lower() == RUSSIA.lower():
            return "Россия"
        found = self.countries.named(country)
        return self._in_russian.get(found[0].prefix, found[0].name) if found else country

    def qth(self, call: str, year: int, location: str = "") -> Qth:
        """Where a call is.

        `location` is the station's own LOCATION line, which beats the oblast of its call.
        """
        country = self.countries.of(call)
        if country is None:
            return Qth("", "", "", "", "")
        block = _CALL_BLOCK.match(self.countries.operating_prefix(call))
        prefix, digit, letter = block.groups("") if block else ("", "", "")
        stated = _DISTRICT_CODE.match(latin(location))
        oblast = self._oblast_codes.get((country.home_state, stated[1])) if stated else None
        oblast = oblast or self._oblast_of_block(country.home_state, prefix, digit, letter, year)
        qth = Qth(country.name, country.state, country.continent, "", digit, country.names)
        return self.in_oblast(qth, oblast, year)

    def in_oblast(self, qth: Qth, oblast: str, year: int) -> Qth:
        now, earlier = self.federal_districts.get(oblast, ("", ""))
        district = earlier or now if year < _DISTRICTS_REDRAWN else now
        return Qth(qth.country, qth.state, qth.continent, oblast, qth.digit, qth.names, district)

    def with_countries(self, countries: Countries) -> "Atlas":
        other = copy.copy(self)
        other.countries = countries
        return other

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
        self.files[name] = text
        return text

    def _rows(self, name: str, *columns: str) -> list[list[str]]:
        try:
            rows = csv.DictReader(self._text(name).splitlines(), restval="")
            return [[row[column].strip() for column in columns] for row in rows]
        except (KeyError, csv.Error):
            file = own_or_shipped(self._home, DATA / name)
            raise UsageError("bad-data-file", file=str(file)) from None


def _shipped_names() -> dict[str, str]:
    """The countries' names in the shipped `cty.dat`, by main prefix.

    A rule file written against our `cty.dat` must work with one that renames a country.
    """
    return {country.prefix: country.name for country in load_atlas().countries.all}


@cache
def load_atlas(home: Path | None = None) -> Atlas:
    return Atlas(home)
