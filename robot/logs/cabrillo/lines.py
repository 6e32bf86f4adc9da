"""A log's QSO lines: the tidy ones by look-ups, and the others with the help of the whole log."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from robot.logs.cabrillo.opening import read_opening
from robot.logs.cabrillo.readings import PLAIN, Layout, Reading, readings_of, without_exchange
from robot.logs.cabrillo.tags import QsoText, header_fields, qso_texts
from robot.logs.cabrillo.tidy import CHANNELS, MINUTES, cut_lines
from robot.logs.cabrillo.transmitters import tell_transmitters_from_values
from robot.logs.exchange import USUAL_REPORTS, Exchange, Words
from robot.logs.fields import USUAL_CALLS, is_in_russian
from robot.logs.model import Cause, Log, Qso, Quoted, UnreadableLineError
from robot.radio.calls import latin

_MOST_WORDS = 30
_TRANSMITTERS = frozenset("0123456789")
_NUMBERED: Layout = ((), ("transmitter",))
_CLOSE = 1  # a reading that costs no more than this above the best is its rival
_AS_THE_OTHER_LINES = 4
_SEPARATOR = re.compile(r"[;|\x00-\x1f]|,(?!\d)|(?<!\d),|(?<=\d{3}),(?=\d{3})")
_REST_OF_A_LINE = re.compile(r"[>\s]*((?:[A-Za-z0-9/-]{1,15}\s*){1,8}+)")


def read_qsos(log: Log, exchange: Exchange | None, listener: bool) -> list[Qso]:
    qsos: list[Qso] = []
    numbered: list[Qso] = []
    untidy = _Untidy(log, exchange, listener)
    channel_of, minute_of = CHANNELS.__getitem__, MINUTES.__getitem__
    call_of = USUAL_CALLS.__getitem__
    values_of = exchange.plain.__getitem__ if exchange else lambda _: ()
    text = log.text
    lines = [*text.split("\n"), ""]
    cut = cut_lines(text, exchange.width if exchange else 1)
    for number, pieces in enumerate(cut, log.first_line):
        channel, time, own, ours, call, theirs, transmitter = pieces
        try:
            if call and (sent := values_of(ours)) and (received := values_of(theirs)):
                (band, radio, mode), minute = channel_of(channel), minute_of(time)
                own, call = call_of(own), call_of(call)
                qso = Qso(log, number, minute, band, mode, own, call, sent, received, radio)
                qsos.append(qso)
                if transmitter:
                    qso.transmitter = transmitter
                    numbered.append(qso)
                continue
        except UnreadableLineError:
            pass
        at = number - log.first_line
        if lines[at].strip():
            qsos += untidy.read(number, lines[at], lines[at + 1])
    if numbered or untidy.lines:
        untidy.settle(qsos, numbered)
    if exchange and exchange.fields[-1].optional:
        tell_transmitters_from_values(qsos, exchange)
    return qsos


def is_understood(line: str) -> bool:
    """Whether a line without a QSO is a header line, a comment, or says nothing."""
    is_comment = line.lstrip().startswith(("#", "//"))
    is_header = any(key != "QTC" for key, _ in header_fields(line))  # no rule can score a QTC
    return is_comment or is_header or not any(map(str.isalnum, line))


@dataclass
class _Untidy:
    """The lines that take more than look-ups. Each has its readings until all have been seen."""

    log: Log
    exchange: Exchange | None
    listener: bool
    lines: list[tuple[Qso, list[Reading]]] = field(default_factory=list)

    def read(self, number: int, line: str, below: str) -> Iterator[Qso]:
        for text in qso_texts(line):
            qso = Quoted(self.log, number, 0, "", "", "", "", (), (), quote=text.whole)
            try:
                self._read_joining(qso, text, below if line.endswith(text.whole) else "")
            except UnreadableLineError as error:
                qso.verdict, qso.cause = "unreadable", error.cause
            if text.tag == "excluded":
                qso.verdict = "excluded"
            yield qso

    def settle(self, qsos: Sequence[Qso], numbered: Sequence[Qso]) -> None:
        """Give each line its reading, and mark those that depart from the log's layout."""
        set_apart = {*numbered, *(qso for qso, _ in self.lines)}
        tidy = [qso for qso in qsos if qso.call and qso not in set_apart]
        votes = Counter({PLAIN: len(tidy), _NUMBERED: len(numbered)})
        votes.update(found[0].layout for _, found in self.lines if not _rivals(found))
        usual, count = votes.most_common(1)[0]
        if count * 2 <= votes.total():
            usual = PLAIN
        for qso, readings in self.lines:
            _choose(qso, readings, usual)
        if "transmitter" not in usual[1]:
            for qso in numbered:
                qso.cause = "spare"
        else:
            for qso in tidy:
                if qso.text.split()[-1] in _TRANSMITTERS:
                    qso.cause = "column"

    def _read_joining(self, qso: Quoted, text: QsoText, below: str) -> None:
        """Read a line, joined with the next if it stops short."""
        if text.tag == "unclear":
            raise UnreadableLineError("tag")
        try:
            self._read(qso, text.fields)
        except UnreadableLineError as error:
            rest = _REST_OF_A_LINE.fullmatch(below)
            if not rest or is_understood(below) or any(qso_texts(below)):
                raise
            try:
                self._read(qso, f"{text.fields} {rest[1]}")
            except UnreadableLineError:
                raise error from None
            qso.quote, qso.lines = f"{qso.quote} {rest[1]}", 2

    def _read(self, qso: Qso, fields: str) -> None:
        words: Words = tuple(_SEPARATOR.sub(" ", fields).split(None, _MOST_WORDS)[:_MOST_WORDS])
        if self.listener and self.log.call in map(latin, words[4:5]):  # some put their own call
            words = words[:4] + words[5:]
        opening = read_opening(words, "" if self.listener else self.log.call)
        if self.exchange:
            readings = readings_of(opening.rest, opening.mode, self.exchange, self.listener)
        else:
            readings = [without_exchange(opening.rest)]
        qso.band, qso.khz, qso.mode, qso.minute, qso.own = opening[:5]
        if opening.has_spare:
            qso.cause = "spare"
        elif not fields.isascii() and any(map(is_in_russian, opening.rest)):
            qso.cause = "russian-call"
        if words[-1] in _TRANSMITTERS:
            qso.transmitter = words[-1]
        self.lines.append((qso, readings))


def _rivals(readings: Sequence[Reading]) -> list[Reading]:
    """The readings that are nearly as good as the first, and say something else."""
    best = readings[0]
    return [
        rival
        for rival in readings[1:]
        if rival.cost - best.cost <= _CLOSE and rival[1:4] != best[1:4]
    ]


def _choose(qso: Qso, readings: list[Reading], usual: Layout) -> None:
    if usual != PLAIN:
        readings = sorted(
            reading._replace(cost=reading.cost - _AS_THE_OTHER_LINES)
            if reading.layout == usual
            else reading
            for reading in readings
        )
    best, rivals = readings[0], _rivals(readings)
    if rivals and rivals[0].cost == best.cost:
        qso.verdict, qso.cause = qso.verdict or "unreadable", "ambiguous"
        return
    qso.sent, qso.call, qso.received = best[1:4]
    qso.cause = qso.cause or _doubt(best, usual) or ("ambiguous" if rivals else "")
    if "transmitter" not in best.layout[1]:
        qso.transmitter = ""


def _doubt(reading: Reading, usual: Layout) -> Cause | None:
    """What a logger adds to every line is understood. In one line it may be half of a value."""
    sides = zip((reading.sent, reading.received), reading.layout, usual, strict=True)
    for values, marks, expected in sides:
        if "strained" in marks:
            return "strained"
        if set(marks) - (set(expected) - {"spare", "remark"}):
            return "spare"
        lacks = set(expected) - set(marks)
        if values and (
            ("report" in lacks and values[0] in (*USUAL_REPORTS, "57", "58", "579"))
            or ("transmitter" in lacks and values[-1] in _TRANSMITTERS)
        ):
            return "column"
    return None
