"""A QSO's exchanges as they stand in its line, to quote: `09009`, and not `9 9`."""

from typing import Literal

from robot.logs.model import Qso
from robot.radio.calls import latin

_OWN_CALL_AT = 4  # the first place in a Cabrillo line where it may stand


def as_written(qso: Qso, side: Literal["sent", "received"]) -> str:
    """A part of a QSO line in the entrant's own spelling.

    A line whose parts cannot be told apart by its calls is quoted as it was read.
    """
    values: tuple[str, ...] = getattr(qso, side)
    sides = {"cabrillo": _in_cabrillo, "edi": _in_edi}.get(qso.log.format)
    words = sides(qso)[side == "received"] if sides else []
    return " ".join(words or values)


def _in_cabrillo(qso: Qso) -> tuple[list[str], list[str]]:
    words = qso.text.split()[_OWN_CALL_AT:]
    plain = list(map(latin, words))
    if plain.count(qso.own) != 1 or plain.count(qso.call) != 1:
        return [], []
    own, call = plain.index(qso.own), plain.index(qso.call)
    if call < own:
        return [], []
    return words[own + 1 : call], words[call + 1 : len(words) - bool(qso.transmitter)]


def _in_edi(qso: Qso) -> tuple[list[str], list[str]]:
    columns = qso.text.split(";")
    if len(columns) < 10:
        return [], []
    sent = [*columns[4:6], qso.log.header.get("PEXCH", ""), qso.log.locator]
    return " ".join(sent).split(), " ".join(columns[6:10]).split()
