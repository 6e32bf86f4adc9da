"""DXCC countries and continents, from `cty.dat`."""

import re
from dataclasses import dataclass, replace

from robot.radio.calls import base_call

RUSSIA = "Russia"
_RUSSIAN_PREFIXES = {"UA", "UA2", "UA9", "R1FJ"}
_NOT_A_PLACE = {"P", "M", "A", "B", "J", "N", "QRP", "QRPP", "LH", "FF", "YL", "JR", "SWL"}
_AT_SEA_OR_IN_THE_AIR = {"MM", "AM"}
_ALIAS = re.compile(r"(=?[A-Z0-9/]+)[^,{]*(?:\{(\w\w)\}[^,]*)?")


@dataclass(frozen=True, slots=True)
class Country:
    name: str
    continent: str
    state: str  # the same as the name, except that Russia is several DXCC countries


class Countries:
    def __init__(self, cty: str) -> None:
        self._by_alias: dict[str, Country] = {}
        self.names: set[str] = set()
        for record in cty.split(";"):
            fields = [field.strip() for field in record.split(":")]
            if len(fields) != 9 or fields[7].startswith("*"):
                continue
            name, continent, prefix = fields[0], fields[3], fields[7]
            country = Country(name, continent, RUSSIA if prefix in _RUSSIAN_PREFIXES else name)
            self.names |= {country.name, country.state}
            for alias, elsewhere in _ALIAS.findall(fields[8]):
                self._by_alias[alias] = (
                    replace(country, continent=elsewhere) if elsewhere else country
                )

    def of(self, call: str) -> Country | None:
        if exact := self._by_alias.get("=" + call):
            return exact
        prefix = operating_prefix(call)
        if exact := self._by_alias.get("=" + prefix):
            return exact
        for length in range(min(len(prefix), 8), 0, -1):
            if country := self._by_alias.get(prefix[:length]):
                return country
        return None


def operating_prefix(call: str) -> str:
    """What tells where a station is: DL for DL/UA3AAA, UA9 for UA3AAA/9, else the call."""
    base = base_call(call)
    for position, part in enumerate(call.split("/")):
        if part == base or not part or (position and part in _NOT_A_PLACE):
            continue
        if position and part in _AT_SEA_OR_IN_THE_AIR:
            return ""
        if not part.isdigit():
            return part
        home = re.match(r"(.[A-Z]*)(\d)", base)
        if home and len(part) == 1 and part != home[2]:
            return home[1] + part
    return base
