"""Where a logbook keeps one side of the exchange."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from robot.logs.exchange import Exchange
from robot.logs.kinds import ABSENT, MENDED, MISFIT, STRAINED, Kind
from robot.logs.model import UNSTATED, Values
from robot.radio.bands import parse_exact_mode
from robot.radio.calls import latin

Fields = Mapping[str, str]

STATED = "STATED"  # no field of ADIF: what the entrant told us that the station sent
_CQ_ZONES = 40
REMARKS = ("COMMENT", "NOTES", "QTH")  # zLog keeps what it received in the last
_COURTESIES = frozenset(
    [
        "TNX",
        "TKS",
        "THX",
        "QSL",
        "QSO",
        "QRP",
        "QRZ",
        "PSE",
        "GUD",
        "DUP",
        "LOTW",
        "TU",
        "FB",
        "GL",
        "OK",
        "73",
        "88",
    ]
)
_SHORTEST_COUNT = 4


@dataclass(frozen=True)
class Places:
    report: str
    number: str
    typed: tuple[str, ...]  # what the operator typed in the contest
    by_kind: Mapping[str, tuple[str, ...]]  # loggers often look these up, so they come last


RECEIVED = Places(
    "RST_RCVD",
    "SRX",
    ("SRX_STRING", "APP_N1MM_EXCHANGE1", "APP_N1MM_MISCTEXT", "APP_N1MM_HQ", "RX_PWR"),
    {
        "locator": ("GRIDSQUARE",),
        "district": ("CNTY", "STATE"),
        "square": ("GRIDSQUARE",),
        "zone": ("ITUZ", "CQZ"),
        "age": ("AGE",),
        "word": ("STATE", "ARRL_SECT", "PRECEDENCE", "NAME"),
        "number": ("CHECK",),
    },
)
SENT = Places(
    "RST_SENT",
    "STX",
    ("STX_STRING", STATED),
    {
        "locator": ("MY_GRIDSQUARE",),
        "district": ("MY_CNTY", "MY_STATE"),
        "square": ("MY_GRIDSQUARE",),
        "zone": ("MY_ITU_ZONE", "MY_CQ_ZONE"),
        "word": ("MY_STATE", "MY_ARRL_SECT"),
        "number": (),
    },
)


def _usual_places(kind: Kind, places: Places) -> Sequence[str]:
    """The ADIF fields in which loggers keep a kind of value.

    Zones that end at 40 are CQ's, those that end lower the contest's own, and others ITU's.
    """
    usual = places.by_kind.get(kind.base, places.by_kind["number" if kind.numeric else "word"])
    if kind.base == "zone":
        if not kind.bounds or kind.bounds[-1] > _CQ_ZONES:
            return usual[:1]
        return usual[1:] if kind.bounds[-1] == _CQ_ZONES else ()
    return () if kind.base in ("serial", "code", "rst") else usual


def _counts_up(numbers: Sequence[str]) -> bool:
    return (
        len(numbers) >= _SHORTEST_COUNT
        and all(number.isdecimal() and len(number) < 9 for number in numbers)
        and all(int(later) == int(earlier) + 1 for earlier, later in pairwise(numbers))
    )


def _remarks_in_use(records: Sequence[Fields], places: Places) -> list[str]:
    """Those that most records have. Beside an exchange that was typed, `QTH` is a town."""

    def is_usual(place: str) -> bool:
        return 2 * sum(place in fields for fields in records) > len(records)

    is_typed = any(map(is_usual, places.typed))
    return [place for place in REMARKS if is_usual(place) and not (is_typed and place == "QTH")]


def _never_counted(number: str) -> bool:
    return number.lstrip("0") in ("", "1")


class SideReader:
    """Reads one side's exchange from a logbook's records.

    For each field, the places are ranked by how many records they fit.
    """

    def __init__(
        self, exchange: Exchange, places: Places, records: Sequence[Fields], counts_on: bool
    ) -> None:
        """`counts_on` is whether the station may send a serial where others send something else."""
        self._exchange, self._places, self._counts_on = exchange, places, counts_on
        self._padding = (
            "00" if exchange.width - exchange.has_report > 1 else "0"
        )  # 09001 has an age
        self._remarks = _remarks_in_use(records, places)
        numbers = [fields.get(places.number, "") for fields in records]
        # A counter is never a zone, but one number throughout may be no counter.
        is_steady = len(set(numbers)) == 1 and len(records) > 2 and not _never_counted(numbers[0])
        self._is_counter = _counts_up(numbers) if places is RECEIVED else not is_steady
        self._ranked = [self._rank(at, records) for at in range(exchange.width)]
        pairs = [pair for fields in records if (pair := self._both_serials(fields))]
        agreeing = sum(typed == number for typed, number in pairs)
        self._repeats_the_serial = 2 * agreeing >= len(pairs) > 0

    def read(self, fields: Fields, mode: str) -> Values:
        """One record's exchange. A field that no place gives is `UNSTATED`."""
        values = self._as_typed(fields, mode)
        if UNSTATED in values and self._places is RECEIVED:
            in_remarks = (self._whole(fields, place, mode) for place in self._remarks)
            values = next(filter(None, in_remarks), values)
        if self._repeats_the_serial and (pair := self._both_serials(fields)):
            at = self._exchange.places_of("serial")[0][
                0
            ]  # a correction is made in the number alone
            return (*values[:at], pair[1], *values[at + 1 :])
        return values

    def is_in_two_minds(self, fields: Fields) -> bool:
        """Whether a record has two serials, of which neither is a mere counter."""
        pair = self._both_serials(fields)
        is_comparable = self._repeats_the_serial or not self._is_counter
        return bool(pair and pair[0] != pair[1] and is_comparable)

    def _both_serials(self, fields: Fields) -> tuple[str, str] | None:
        """The serial received, as it was typed and as the logger's number has it."""
        places, number = self._places, fields.get(self._places.number, "")
        serials = self._exchange.places_of("serial")
        if places is SENT or not (serials and number.isdecimal() and places.typed[0] in fields):
            return None
        at = serials[0][0]
        typed = self._whole(fields, places.typed[0], parse_exact_mode(fields.get("MODE", "")) or "")
        is_whole_exchange = self._whole(fields, places.number, "")
        if not (typed and typed[at].isdecimal() and number.strip("0")) or is_whole_exchange:
            return None
        return typed[at], self._exchange.fields[at].read[number].value

    def _as_typed(self, fields: Fields, mode: str) -> Values:
        for place in (*self._places.typed, self._places.number, self._places.report):
            if whole := self._whole(fields, place, mode):
                return whole
        return tuple(self._value(at, fields) for at in range(self._exchange.width))

    def _whole(self, fields: Fields, place: str, mode: str) -> Values:
        """The exchange as typed into one place, with or without the report."""
        text = fields.get(place, "")
        is_one_value = place not in self._places.typed and len(text) < 5
        is_padded_number = place == self._places.number and text.startswith(self._padding)
        if not text or place == STATED or is_one_value or is_padded_number:
            return ()
        words = text.split()
        needs_report = self._exchange.has_report and place != self._places.report
        report = [fields.get(self._places.report, UNSTATED)] if needs_report else []
        sides = [*self._exchange.sides(report + words, mode), *self._exchange.sides(words, mode)]
        best = min(sides, key=lambda side: side.cost, default=None)
        is_sure = best and best.cost < MISFIT - 1 and set(best.marks) <= {"report"}
        return best.values if best and is_sure else ()

    def _value(self, at: int, fields: Fields) -> str:
        field = self._exchange.fields[at]
        if "rst" in field:
            return field.read[fields.get(self._places.report, UNSTATED)].value
        typed, looked_up = self._ranked[at]
        if miscopy := self._miscopy(at, fields):
            return miscopy
        if values := [value for place in typed for value in self._fitting(at, fields, place)]:
            return min(values, key=str.isdigit)  # a number beside a district is a mere counter
        found = (value for place in looked_up for value in self._fitting(at, fields, place))
        return self._typed_last(at, fields) or next(found, ABSENT if field.optional else UNSTATED)

    def _typed_last(self, at: int, fields: Fields) -> str:
        """What the operator typed for a field.

        Where the exchange has no other field, this is it, and no look-up may mend it.
        """
        words = fields.get(self._places.typed[0], "").split()
        if not words or self._exchange.width - self._exchange.has_report != 1:
            return ""
        cost, value = self._exchange.fields[at].read[words[-1]]
        return latin(words[-1]) if cost == STRAINED else value

    def _miscopy(self, at: int, fields: Fields) -> str:
        """What was typed where no place gives a valid value.

        Letters that were typed and fit nothing may be half of the value: `NN` beside 12.
        """
        if self._places is SENT or any(self._fitting(at, fields, self._places.typed[0])):
            return ""
        typed = self._typed_last(at, fields)
        return typed if typed.isalpha() else ""

    def _rank(self, at: int, records: Sequence[Fields]) -> tuple[list[str], list[str]]:
        places, field = self._places, self._exchange.fields[at]
        by_kind = [place for kind in field.kinds for place in _usual_places(kind, places)]
        typed = [places.number, *places.typed] if "serial" in field else [*places.typed]
        typed += [places.number] if "serial" not in field else []
        if places is SENT and "serial" in field:  # the own district beats the logger's counter
            typed, by_kind = typed + by_kind, []
        elif places is SENT:  # and so does the own zone
            typed, by_kind = list(places.typed), [*by_kind, places.number]
        remarks = self._remarks if places is RECEIVED else []
        fits = Counter(
            place
            for fields in records
            for place in (*typed, *remarks, *by_kind)
            if any(self._fitting(at, fields, place))
        )
        remarks = [place for place in remarks if fits[place] * 2 > len(records)]
        if remarks and self._is_counter:
            typed.remove(places.number)
        return sorted(typed, key=lambda place: -fits[place]), remarks + by_kind

    def _fitting(self, at: int, fields: Fields, place: str) -> Iterator[str]:
        """The one word of a place that can be this field, if there is just one."""
        if place not in fields:
            return
        field, words = self._exchange.fields[at], fields[place].split()
        if len(words) > 1 and words[0] == fields.get(self._places.report):
            del words[0]
        if place in REMARKS:
            words = [word for word in words if word.upper().strip("!,.") not in _COURTESIES]
        if (
            len(words) == 1
            and words[0].isdigit()
            and not self._may_be_its_number(at, fields, place)
        ):
            return
        values = {
            reading.value
            for reading in map(field.read.__getitem__, words)
            if reading.cost <= MENDED
        }
        yield from values if len(values) == 1 else ()

    def _may_be_its_number(self, at: int, fields: Fields, place: str) -> bool:
        field, number = self._exchange.fields[at], self._places.number
        if "serial" in field:
            is_only_kind = len(field.kinds) == 1
            if place in (number, STATED):
                return place == number and (self._counts_on or is_only_kind)
            # Beside an age or a zone, a lone number in the text is that, and not the serial.
            return not any(
                kind.numeric
                for other in self._exchange.fields
                if other is not field
                for kind in other.kinds
            )
        has_serial = any("serial" in other for other in self._exchange.fields)
        if place == number:
            return not (self._is_counter or has_serial)
        is_the_serial_again = has_serial and fields[place] == fields.get(number)
        return not (is_the_serial_again and place in self._places.typed and place != STATED)
