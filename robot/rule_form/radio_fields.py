"""The fields whose options come from the contest: bands, modes, kinds of the exchange, tables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from robot.errors import UsageError
from robot.logs.kinds import KINDS
from robot.radio.bands import BANDS, MODES, parse_band, parse_exact_mode
from robot.rule_form.fields import Changes, Choice, Field, Ticks, Typed
from robot.rule_form.keys import CannotShowError, as_list, tidy, value_at
from robot.rule_form.scene import USUAL_ZONE, Scene
from robot.rules.files import Written

HF = ("160m", "80m", "40m", "20m", "15m", "10m")
VHF = ("144MHz", "432MHz", "1296MHz")
_UNLIMITED = "always"
_ZONES = (
    "Europe/Kaliningrad", USUAL_ZONE, "Europe/Samara", "Asia/Yekaterinburg", "Asia/Omsk",
    "Asia/Novosibirsk", "Asia/Krasnoyarsk", "Asia/Irkutsk", "Asia/Yakutsk", "Asia/Vladivostok",
    "Asia/Magadan", "Asia/Kamchatka", "UTC",
)  # fmt: skip


class Zone(Choice):
    def cases(self, scene: Scene) -> Mapping[str, Changes]:
        zones = [*_ZONES, scene.table.get(self.key, USUAL_ZONE)]
        return {zone: self.holding(zone) for zone in zones}

    def words_for(self, case: str, scene: Scene) -> str:
        return scene.phrase(f"zone-{case.rpartition('/')[2].lower()}") if case in _ZONES else case


class Bands(Ticks):
    """Some of the contest's bands. Their usual neighbours are offered too, lest one be missing."""

    def offered(self, scene: Scene) -> set[str]:
        own = {self.as_text(band, scene) for band in as_list(scene.table.get("bands"))}
        return own.union(*(usual for usual in (HF, VHF) if own.intersection(usual))) or set(HF)

    def options(self, typed: Typed, scene: Scene) -> dict[str, str]:
        offered = self.offered(scene).union(typed)
        return {band: scene.words.band(band) for band in BANDS if band in offered}

    def as_text(self, value: Any, scene: Scene) -> str:
        return str(parse_band(str(value)))


class Modes(Ticks):
    def offered(self, scene: Scene) -> set[str]:
        return {self.as_text(mode, scene) for mode in as_list(scene.table.get("modes"))}

    def options(self, typed: Typed, scene: Scene) -> dict[str, str]:
        offered = self.offered(scene).union(typed, ("CW", "PH"))
        return {mode: scene.phrase(f"mode-{mode.lower()}") for mode in MODES if mode in offered}

    def as_text(self, value: Any, scene: Scene) -> str:
        return str(parse_exact_mode(str(value)))


class AllBands(Bands):
    usual = (*HF, *VHF)

    def offered(self, scene: Scene) -> set[str]:
        return set(BANDS)


class AllModes(Modes):
    usual = ("CW", "PH", "RY", "DG")

    def offered(self, scene: Scene) -> set[str]:
        return set(MODES)


class GroupBands(Bands):
    """The bands that count. A group of one band takes those who enter that band."""

    @property
    def keys(self) -> Sequence[str]:
        return [self.key, "who.band"]

    def show(self, stored: Written, scene: Scene) -> Typed:
        bands, entered = super().show(stored, scene), value_at(stored, "who.band")
        if entered and bands != [self.as_text(entered, scene)]:
            raise CannotShowError
        return bands

    def read(self, typed: Typed, stored: Written, scene: Scene) -> Changes:
        bands = super().read(typed, stored, scene)[self.key]
        return {self.key: bands, "who.band": bands if isinstance(bands, str) else None}


@dataclass(frozen=True)
class Scope(Ticks):
    """In each tour, on each band, in each mode. With no tick it is the whole contest."""

    among: Sequence[str] = ("tour", "band", "mode")
    family: str = "form-scope"

    def stored_in(self, stored: Written) -> Any:
        return [part for part in as_list(value_at(stored, self.key)) if part != "contest"]


@dataclass(frozen=True)
class OncePer(Scope):
    """Where a call counts again. A file that does not say sets no limit."""

    among: Sequence[str] = ("tour", "band", "mode", _UNLIMITED)
    family: str = "form-once-per"

    def stored_in(self, stored: Written) -> Any:
        return _UNLIMITED if value_at(stored, self.key) is None else super().stored_in(stored)

    def read(self, typed: Typed, stored: Written, scene: Scene) -> Changes:
        scope = super().read(typed, stored, scene)[self.key]
        if _UNLIMITED in typed and scope != _UNLIMITED:
            raise UsageError("form-slip-limited-or-not")
        return {self.key: None if scope == _UNLIMITED else scope or "contest"}


def own_kinds(scene: Scene) -> dict[str, str]:
    """The kinds that the contest adds to the exchange, with their titles."""
    fields = scene.table.get("fields", {})
    titles = {name: scene.words.titled({"title": name} | own) for name, own in fields.items()}
    return {name: title for name, title in titles.items() if name not in KINDS}


class Thing(Choice):
    """One of `among`, or a kind of the contest's own."""

    def cases(self, scene: Scene) -> Mapping[str, Changes]:
        return {name: self.holding(name or None) for name in (*self.among, *own_kinds(scene))}

    def words_for(self, case: str, scene: Scene) -> str:
        if not case:
            return scene.phrase(f"{self.label}-none")
        return own_kinds(scene).get(case) or scene.phrase(f"thing-{case}")


class SentKinds(Ticks):
    def options(self, typed: Typed, scene: Scene) -> dict[str, str]:
        sent = [kind for part in scene.table.get("exchange", []) for kind in part.split("-or-")]
        known = {kind: scene.phrase(f"thing-{kind}") for kind in KINDS} | own_kinds(scene)
        return {kind: known[kind] for kind in (*sent, *typed) if kind in known}


class Tables(Field):
    """Tables are ticked by the ids of their rows, so a tick follows a table that is renamed."""

    widget = "ticks"

    def options(self, typed: Typed, scene: Scene) -> dict[str, str]:
        names = scene.table_names
        offered = {row: name for row, name in names.items() if name}
        if self._are_all_gone(typed, scene):
            offered[next(filter(None, typed))] = scene.phrase("table-gone")
        return offered

    def show(self, stored: Written, scene: Scene) -> Typed:
        names = as_list(self.stored_in(stored))
        return [row for row, name in scene.table_names.items() if name in names]

    def read(self, typed: Typed, stored: Written, scene: Scene) -> Changes:
        if self._are_all_gone(typed, scene):  # no tick at all would mean every table
            raise UsageError("form-slip-tables-gone")
        names = {name for row, name in scene.table_names.items() if row in typed}
        return self.holding(tidy(sorted(names)))

    def _are_all_gone(self, typed: Typed, scene: Scene) -> bool:
        return any(typed) and scene.table_names.keys().isdisjoint(typed)
