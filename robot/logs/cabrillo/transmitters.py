"""Telling the transmitter's column from an optional last field, which it looks like."""

from collections.abc import Sequence

from robot.logs.exchange import Exchange
from robot.logs.kinds import ABSENT
from robot.logs.model import Qso

_DIGITS = frozenset("0123456789")


def tell_transmitters_from_values(qsos: Sequence[Qso], exchange: Exchange) -> None:
    """Move a lone last digit out of the exchange, if the whole log shows it to be a column.

    Where the log leaves that open, the lines stay as read and are marked as doubtful.
    """
    lines = [qso for qso in qsos if qso.received]
    last_words = {qso: qso.text.split()[-1] for qso in lines}
    numbered = [qso for qso in lines if last_words[qso] in _DIGITS]
    suspects = {
        qso: at
        for qso in numbered
        if not qso.transmitter and (at := _optional_end(qso, exchange)) is not None
    }
    if not suspects or 2 * len(numbered) <= len(lines):
        return
    digits = {last_words[qso] for qso in numbered}
    is_shown_by_a_full_line = any(qso.transmitter for qso in numbered)
    if not (is_shown_by_a_full_line or digits <= {"0", "1"}):
        return
    # Many stations may send a 1 where the field has few values, but not as a member's number.
    has_many_values = bool(exchange.fields[-1].exact["10"])
    is_one_number_for_many = has_many_values and len({qso.call for qso in suspects}) > 1
    is_column = is_shown_by_a_full_line or "0" in digits or is_one_number_for_many
    if not is_column or len(numbered) < len(lines):
        for qso in suspects:
            qso.cause = qso.cause or "column"
        return
    for qso in numbered:
        if qso in suspects:
            at = suspects[qso]
            qso.received = (*qso.received[:at], ABSENT, *qso.received[at + 1 :])
        elif qso.cause == "spare":
            qso.cause = ""
        qso.transmitter = last_words[qso]


def _optional_end(qso: Qso, exchange: Exchange) -> int | None:
    """The field that took the line's last word, if a station need not send that field."""
    filled = [at for at, value in enumerate(qso.received) if value != ABSENT]
    return filled[-1] if filled and exchange.fields[filled[-1]].optional else None
