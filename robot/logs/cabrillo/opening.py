"""The five fields that open a QSO line: frequency, mode, date, time and the own call."""

import contextlib
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from robot.logs.exchange import Words
from robot.logs.fields import CALLS, DAYS, FREQUENCIES, MODES, TIMES
from robot.logs.model import UnreadableLineError
from robot.radio.bands import BANDS, Band, Mode, OffBand
from robot.radio.calls import is_usual_call

_LENGTH = 5
_LONGEST_GLUED = 24
_DATE = re.compile(r"\w[-./]\w+[-./]\w|\d{6}")


class Opening(NamedTuple):
    band: Band | OffBand
    khz: int
    mode: Mode
    minute: int
    own: str
    rest: Words
    has_spare: bool = False


def read_opening(words: Words, own: str) -> Opening:
    """Read a line's frequency, mode, date, time and own call.

    `own` is the call that should stand in it; empty in a listener's log.
    """
    with contextlib.suppress(UnreadableLineError):
        opening = _in_order(words)
        if opening.own == own or (is_usual_call(opening.own) and own not in words[3:7]):
            return opening
    if mended := _only(_with_one_slip_undone(words), own):
        return mended
    if mended := _only((words[:at] + words[at + 1 :] for at in range(_LENGTH)), own):
        return mended._replace(has_spare=True)
    lacks_own = len(words) > _LENGTH and words[4].isdigit() and own not in map(str.upper, words)
    if own and lacks_own and (mended := _only([(*words[:4], own, *words[4:])], own)):
        return mended
    if len(words) > _LENGTH and not any(map(_DATE.search, words[:_LENGTH])):
        raise UnreadableLineError("date")
    return _in_order(words)


def _in_order(words: Words) -> Opening:
    if len(words) <= _LENGTH:
        raise UnreadableLineError("short")
    (band, khz), mode = FREQUENCIES[words[0]], MODES[words[1]]
    minute = DAYS[words[2]] + TIMES[words[3]]
    if not any(map(str.isalpha, words[4])):
        raise UnreadableLineError("own-call")
    return Opening(band, khz, mode, minute, CALLS[words[4]], words[_LENGTH:])


def _only(candidates: Iterable[Words], own: str) -> Opening | None:
    found = set()
    for words in candidates:
        with contextlib.suppress(UnreadableLineError):
            opening = _in_order(words)
            if opening.band in BANDS and (
                opening.own == own if own else is_usual_call(opening.own)
            ):
                found.add(opening)
    return found.pop() if len(found) == 1 else None


def _with_one_slip_undone(words: Words) -> Iterator[Words]:
    for at, word in enumerate(words[:_LENGTH]):
        before, after = words[:at], words[at + 1 :]
        for cut in range(1, min(len(word), _LONGEST_GLUED)):
            yield *before, word[:cut], word[cut:], *after
        if after:
            yield *before, word + after[0], *after[1:]
            yield *before, after[0], word, *after[1:]
    if len(words) > _LENGTH:  # the date and the time stand first
        yield *words[2:4], *words[:2], *words[4:]
