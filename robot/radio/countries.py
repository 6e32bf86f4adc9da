"""Countries and continents, from `cty.dat`."""

import copy
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from robot.radio.calls import base_call

RUSSIA = "Russia"
_RUSSIAN_PREFIXES = {"UA", "UA2", "UA9", "R1FJ"}
_EVERYDAY_NAMES = {"K": ("USA", "United States"), "DL": ("Germany",), "OK": ("Czechia",)}
_NOT_A_PLACE = {"P", "M", "A", "B", "E", "J", "N", "QRP", "QRPP", "LH", "FF", "YL", "JR", "SWL"}
_NOT_A_PLACE |= {"AG", "AE", "KT", "R"}
_AT_SEA_OR_IN_THE_AIR = {"MM", "AM"}
_ALIAS = re.compile(r"(=?[A-Z0-9/]+)[^,{]*(?:\{(\w\w)\}[^,]*)?")
_AMERICAN = re.compile(r"A[A-L]|[KNW]")
_NOT_GUANTANAMO = re.compile(r"KG4(?:[A-Z]|[A-Z]{3})")


@dataclass(frozen=True, slots=True)
class Country:
    name: str
    continent: str
    state: str  # the same as the name, except that Russia is several DXCC countries
    prefix: str  # the main one, which stays when a newer file renames the country
    names: frozenset[str]  # all that a rule file may call it, in lower case
    cut_from: str = ""  # the state in which a rule file's own country lies

    @property
    def home_state(self) -> str:
        """The state whose oblasts its stations are in."""
        return self.cut_from or self.state


class Countries:
    """The DXCC list. `with_wae` and `plus` give longer ones."""

    def __init__(self, cty: str, earlier_names: Mapping[str, str] = {}) -> None:
        self._by_alias: dict[str, Country] = {}
        self._wae_only: dict[str, Country] = {}
        self._also_on: dict[str, set[str]] = {}
        self.all: list[Country] = []
        for record in cty.split(";"):
            fields = [field.strip() for field in record.split(":")]
            if len(fields) != 9:
                continue
            name, continent, prefix = fields[0], fields[3], fields[7].removeprefix("*")
            state = RUSSIA if prefix in _RUSSIAN_PREFIXES else name
            names = {name, state, prefix, earlier_names.get(prefix, name)}
            names.update(_EVERYDAY_NAMES.get(prefix, ()))
            country = Country(name, continent, state, prefix, frozenset(map(str.lower, names)))
            is_wae = fields[7].startswith("*")
            if not is_wae:
                self.all.append(country)
            for alias, elsewhere in _ALIAS.findall(fields[8]):
                (self._wae_only if is_wae else self._by_alias)[alias] = (
                    replace(country, continent=elsewhere) if elsewhere else country
                )
        # European Turkey is no DXCC country, but it is still in Europe.
        for alias, part in self._wae_only.items():
            whole = self.of(alias.removeprefix("="))
            if whole and whole.continent != part.continent:
                self._by_alias[alias] = replace(whole, continent=part.continent)
                self._also_on.setdefault(whole.name, set()).add(part.continent)

    def with_wae(self) -> "Countries":
        return self._with(self._wae_only)

    def plus(
        self, name: str, continent: str, prefixes: Iterable[str], calls: Iterable[str]
    ) -> "Countries":
        """The list with one more country. A part of Russia stays in Russia."""
        added = {}
        for alias in (*prefixes, *(f"={call}" for call in calls)):
            whole = self.of(alias.removeprefix("="))
            cut_from = whole.home_state if whole else ""
            state = RUSSIA if cut_from == RUSSIA else name
            names = frozenset((name.lower(), state.lower()))
            added[alias] = Country(name, continent, state, name, names, cut_from)
        return self._with(added)

    def named(self, name: str) -> list[Country]:
        return [country for country in self.all if name.lower() in country.names]

    def continents(self, country: Country) -> set[str]:
        """The continents that a country lies on. Turkey has two."""
        return {country.continent, *self._also_on.get(country.name, ())}

    def of(self, call: str) -> Country | None:
        if exact := self._by_alias.get("=" + call):
            return exact
        prefix = self.operating_prefix(call)
        if exact := self._by_alias.get("=" + prefix):
            return exact
        if _NOT_GUANTANAMO.fullmatch(prefix):
            prefix = "K"
        for length in range(min(len(prefix), 8), 0, -1):
            if country := self._by_alias.get(prefix[:length]):
                return country
        return None

    def operating_prefix(self, call: str) -> str:
        """What tells where a station is: DL for DL/UA3AAA, UA9 for UA3AAA/9, else the call."""
        home, place = self._home_and_place(call)
        if place in _AT_SEA_OR_IN_THE_AIR and not call.startswith(place):
            return ""
        block = re.match(r"(.[A-Z]*)(\d)", home)
        if not (place.isdigit() and len(place) == 1 and block):
            return home if place.isdigit() else place or home
        if _AMERICAN.match(home):  # KL5NL/4 has left Alaska
            return f"K{place}"
        return home if place == block[2] else block[1] + place

    def wpx_prefix(self, call: str) -> str:
        """The call up to its last digit: N8 for N8BJQ, PA0 for PA/N8BJQ, N4 for N8BJQ/4."""
        home, place = self._home_and_place(call)
        if place in _AT_SEA_OR_IN_THE_AIR and not call.startswith(place):
            place = ""
        written = home if not place or place.isdigit() else place
        digit = re.match(r".+\d", written)
        prefix = digit[0] if digit else written[: 2 if written == home else None] + "0"
        return prefix[:-1] + place if place.isdigit() else prefix

    def _home_and_place(self, call: str) -> tuple[str, str]:
        if "/" not in call:
            return call, ""
        first, *others = call.split("/")
        parts = [first, *(part for part in others if part and part not in _NOT_A_PLACE)]
        # VK9X/K1A: both look like calls, but only one is a prefix.
        home = base_call("/".join([part for part in parts if part not in self._by_alias] or parts))
        places = [part for part in parts if part != home]
        after_the_call = places if first == home else places[1:]
        afloat = [part for part in after_the_call if part in _AT_SEA_OR_IN_THE_AIR]
        return home, next(iter(afloat + places), "")

    def _with(self, aliases: Mapping[str, Country]) -> "Countries":
        longer = copy.copy(self)
        longer._by_alias = {**self._by_alias, **aliases}
        longer.all = [*self.all, *{country.name: country for country in aliases.values()}.values()]
        return longer
