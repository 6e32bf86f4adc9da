"""The lines that stand as the standard has them, cut into pieces that can be looked up."""

import re
from functools import cache

from robot.logs.fields import DAYS, FREQUENCIES, MODES, TIMES
from robot.logs.model import Radio
from robot.memo import Memo
from robot.radio.bands import Band, Mode, OffBand

# Frequency and mode, date and time, own call, sent, call, received, transmitter.
Pieces = tuple[str, str, str, str, str, str, str]

# All white space but ` ` and `\n`. Replacing it is faster than a pattern that allows for it.
_OTHER_SPACES = (
    "\t\v\f\r\x1c\x1d\x1e\x1f\x85\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007"
    "\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000"
)


def cut_lines(text: str, width: int) -> list[Pieces]:
    """For each line its pieces, all empty unless it is tidy. An exchange has `width` words."""
    for space in _OTHER_SPACES:
        text = text.replace(space, " ")
    return _any_line(width).findall(text + "\n")


@cache
def _any_line(width: int) -> re.Pattern[str]:
    pieces = (" ++".join([r"\S++"] * words) for words in (2, 2, 1, width, 1, width))
    tidy = " *+QSO:" + "".join(f" ++({piece})" for piece in pieces) + " *+([0-9]?) *+"
    return re.compile(rf"{tidy}\n|.*\n")


def _channel(piece: str) -> tuple[Band | OffBand, Radio, Mode]:
    frequency, mode = piece.split()
    band, khz = FREQUENCIES[frequency]
    return band, (khz, ""), MODES[mode]


def _minute(piece: str) -> int:
    day, time = piece.split()
    return DAYS[day] + TIMES[time]


CHANNELS = Memo(_channel)
MINUTES = Memo(_minute)  # all lines of one minute share one number: a tenth less memory
