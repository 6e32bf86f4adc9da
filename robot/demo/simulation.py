"""A made-up contest under any rules, with the mistakes that people make. A seed fixes it."""

import random
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from string import ascii_uppercase
from typing import NamedTuple

from robot.radio.atlas import Atlas
from robot.radio.bands import Band, Mode
from robot.rules.consistency import districts_of
from robot.rules.contest import Contest

_RUSSIAN = ("UA", "RA", "RK", "RN", "RU", "RV", "RW", "RX", "RZ")
_FOREIGN = ("DL", "OK", "SP", "UR", "EW", "UN", "LZ", "JA", "K")
_ZONES = {"EU": "29", "AS": "31", "NA": "08"}
_MINUTES_ON_A_BAND = 15
_MISTAKES = ("call", "call", "exchange", "exchange", "exchange", "omitted", "time", "band", "dupe")


class Line(NamedTuple):
    minute: int
    band: Band
    mode: Mode
    sent: tuple[str, ...]
    call: str
    received: tuple[str, ...]


@dataclass(eq=False)
class Player:
    """A station on the air."""

    call: str
    exchange: list[str | None]  # None where the serial goes
    sends_a_log: bool
    lines: list[Line] = field(default_factory=list)
    serials: Counter[str] = field(default_factory=Counter)  # by band, where each has its own
    just_worked: str = ""

    def next_exchange(self, mode: Mode, count: str) -> tuple[str, ...]:
        self.serials[count] += 1
        rst, serial = "599" if mode == "CW" else "59", f"{self.serials[count]:03}"
        return tuple([rst if value == "rst" else value or serial for value in self.exchange])


@dataclass(frozen=True)
class Plan:
    logs: int
    lines: int  # in all logs together, roughly
    seed: int = 1
    mistakes: float = 0.05  # the share of lines with one
    absent: float = 0.1  # stations that send no log, per log
    oblast: str = ""  # where the locals live; by default where the contest's districts are
    locals_: float = 0.3


def simulate(contest: Contest, atlas: Atlas, plan: Plan) -> list[Player]:
    """The stations that send a log, each with its lines in time order."""
    simulation = _Simulation(contest, atlas, plan)
    simulation.play()
    entrants = [player for player in simulation.players if player.sends_a_log]
    for player in entrants:
        player.lines.sort(key=lambda line: line.minute)
    return entrants


class _Simulation:
    def __init__(self, contest: Contest, atlas: Atlas, plan: Plan) -> None:
        self._contest, self._atlas, self._plan = contest, atlas, plan
        self._random = random.Random(plan.seed)
        self._worked: set[Hashable] = set()
        self.players = list(self._cast())

    def play(self) -> None:
        rng, schedule = self._random, self._contest.schedule
        entrants = self.players[: self._plan.logs]
        # A QSO gives two lines, unless the other station sends no log.
        qsos = round(self._plan.lines / (1 + len(entrants) / len(self.players)))
        modes = [mode for mode in self._contest.modes if mode != "MIX"]
        on_band: dict[Band, list[Player]] = {}
        band_of: dict[Player, Band] = {}
        spell = None
        for minute in sorted(rng.choices(list(schedule), k=qsos)):
            if spell != (now := (minute // _MINUTES_ON_A_BAND, schedule[minute].bands)):
                spell, bands, on_band = now, sorted(now[1]), defaultdict(list)
                for player in self.players:
                    band_of[player] = rng.choice(bands)
                    on_band[band_of[player]].append(player)
            for _ in range(10):
                one = rng.choice(entrants)
                other = rng.choice(on_band[band_of[one]])
                if self._may_meet(one, other, band_of[one]):
                    self._meet(one, other, minute, band_of[one], rng.choice(modes))
                    break

    def _may_meet(self, one: Player, other: Player, band: Band) -> bool:
        """Once on a band, and never twice running, is within every contest's rules."""
        if one is other or one.just_worked == other.call or other.just_worked == one.call:
            return False
        key = min(one.call, other.call), max(one.call, other.call), band
        is_new = key not in self._worked
        self._worked.add(key)
        return is_new

    def _meet(self, one: Player, other: Player, minute: int, band: Band, mode: Mode) -> None:
        serials = self._contest.serials
        count = band if serials and "band" in serials.per else ""
        ours, theirs = one.next_exchange(mode, count), other.next_exchange(mode, count)
        one.just_worked, other.just_worked = other.call, one.call
        one.lines += self._as_logged(Line(minute, band, mode, ours, other.call, theirs))
        other.lines += self._as_logged(Line(minute, band, mode, theirs, one.call, ours))

    def _as_logged(self, line: Line) -> list[Line]:
        rng = self._random
        if rng.random() >= self._plan.mistakes:
            return [line]
        match rng.choice(_MISTAKES):
            case "call":
                return [line._replace(call=self._miscopied(line.call))]
            case "exchange":
                *rest, last = line.received
                return [line._replace(received=(*rest, self._miscopied(last)))]
            case "time":
                return [line._replace(minute=line.minute + rng.randint(1, 12))]
            case "band":
                return [line._replace(band=rng.choice(self._contest.bands))]
            case "dupe":
                return [line, line._replace(minute=line.minute + 1)]
        return []

    def _miscopied(self, word: str) -> str:
        alphabet = "123456789" if word[-1].isdigit() else ascii_uppercase[:24]
        return word[:-1] + self._random.choice(alphabet.replace(word[-1], ""))

    def _cast(self) -> Iterator[Player]:
        rng, plan, contest = self._random, self._plan, self._contest
        oblast = plan.oblast or "".join(contest.districts)[:2]
        blocks = [f"{digit}{letter}" for digit in "1346890" for letter in ascii_uppercase]
        home = [b for b in blocks if oblast and self._oblast_of(f"UA{b}AA") == oblast]
        calls: set[str] = set()
        while len(calls) < plan.logs * (1 + plan.absent):
            sends_a_log = len(calls) < plan.logs
            if home and sends_a_log and rng.random() < plan.locals_:
                start = rng.choice(_RUSSIAN) + rng.choice(home)
            else:
                start = rng.choice(_RUSSIAN if rng.random() < 0.8 else _FOREIGN) + rng.choice(
                    blocks
                )
            call = start + self._letters(2)
            if call not in calls:
                calls.add(call)
                exchange = [self._value(kinds, call, sends_a_log) for kinds in contest.exchange]
                yield Player(call, exchange, sends_a_log)

    def _value(self, kinds: tuple[str, ...], call: str, sends_a_log: bool) -> str | None:
        rng, atlas = self._random, self._atlas
        if own_fields := [name for name in kinds if name in self._contest.fields]:
            return self._own_value(own_fields[0])
        if "district" in kinds:
            all_ = [d for item in self._contest.districts for d in districts_of(item, atlas)]
            if own := [district for district in all_ if district[:2] == self._oblast_of(call)]:
                return rng.choice(own)
        if "code" in kinds and (len(kinds) == 1 or (not sends_a_log and rng.random() < 0.15)):
            return self._letters(3)
        values = {
            "rst": "rst",
            "zone": _ZONES.get(atlas.qth(call, self._contest.year).continent, "45"),
            "age": str(rng.randint(10, 18)),
            "locator": f"{rng.choice('LM')}O{rng.randint(0, 9)}{rng.randint(2, 8)}"
            + self._letters(2),
            "word": self._letters(2),
        }
        if unusual := {"square", "latitude", "longitude"}.intersection(kinds):
            degrees = rng.randint(40, 70)
            return {"square": values["locator"][:4], "latitude": f"{degrees}N"}.get(
                unusual.pop(), f"{degrees}O"
            )
        return next((values[kind] for kind in kinds if kind in values), None)

    def _own_value(self, name: str) -> str:
        field, kind, rng = self._contest.fields[name], self._contest.kinds[name], self._random
        if kind.bounds:
            return str(rng.choice(kind.bounds))
        return rng.choice(field.values) if field.values else self._letters((*field.letters, 3)[0])

    def _oblast_of(self, call: str) -> str:
        return self._atlas.qth(call, self._contest.year).oblast

    def _letters(self, count: int) -> str:
        return "".join(self._random.choices(ascii_uppercase[:24], k=count))
