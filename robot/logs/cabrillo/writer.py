"""Writing a log as Cabrillo, to show what was understood of another format."""

from collections.abc import Iterable, Mapping

from robot.logs.exchange import Exchange
from robot.logs.fields import to_datetime
from robot.logs.model import Qso, Values
from robot.radio.bands import BANDS, lowest_khz
from robot.text import one_line


def write_cabrillo(header: Mapping[str, str], qsos: Iterable[Qso], exchange: Exchange) -> bytes:
    """A log as a Cabrillo file. A value of several lines repeats its key."""
    lines = [
        "START-OF-LOG: 3.0",
        *(f"{key}: {line}" for key, text in header.items() for line in text.splitlines()),
        *(_line(qso, exchange) for qso in qsos),
        "END-OF-LOG:",
    ]
    return "".join(f"{line}\r\n" for line in lines).encode()


def _line(qso: Qso, exchange: Exchange) -> str:
    if not qso.call:
        return f"X-UNREAD: {one_line(qso.text)}"
    khz = qso.khz or next((lowest_khz(band) for band in BANDS if band == qso.band), qso.band)
    tag = "X-QSO" if qso.verdict == "excluded" else "QSO"
    return (
        f"{tag}: {khz:>5} {qso.mode} "
        f"{to_datetime(qso.minute):%Y-%m-%d %H%M} {qso.own:<13} {_side(qso.sent, exchange):<10} "
        f"{qso.call:<13} {_side(qso.received, exchange)}"
    )


def _side(values: Values, exchange: Exchange) -> str:
    return " ".join(
        value.zfill(3) if "serial" in field and value.isdigit() else value
        for value, field in zip(values, exchange.fields, strict=False)
    )
