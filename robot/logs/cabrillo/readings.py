"""Every way to read what follows the own call: sent exchange, the other call, received exchange."""

from collections.abc import Iterator
from typing import NamedTuple

from robot.logs.exchange import Exchange, Mark, Side, Words
from robot.logs.fields import CALLS
from robot.logs.kinds import EXACT, MENDED, MISFIT, STRAINED
from robot.logs.model import UnreadableLineError, Values
from robot.memo import Memo
from robot.radio.calls import is_usual_call, latin
from robot.radio.locators import is_locator

Layout = tuple[tuple[Mark, ...], tuple[Mark, ...]]  # what each side has beside its fields

PLAIN: Layout = ((), ())
_MOST_SPOTS = 8
_LOPSIDED = 2  # a logger that adds a report adds it on both sides
_UNHEARD = [Side(0, ())]


class Reading(NamedTuple):
    cost: int
    sent: Values
    call: str
    received: Values
    layout: Layout


class _Spot(NamedTuple):
    """Where the other call may stand."""

    cost: int
    before: Words
    call: str
    after: Words


def readings_of(words: Words, mode: str, exchange: Exchange, listener: bool) -> list[Reading]:
    """Every reading of a line's words, cheapest first. Raises if there is none."""
    spots = sorted(_spots(words, exchange.width))[:_MOST_SPOTS]
    readings = []
    for cost, before, call, after in spots:
        theirs = exchange.sides(after, mode) or (_unheard(after) if listener else [])
        for sent in map(_as_sent, exchange.sides(before, mode) if theirs else ()):
            for received in theirs:
                lopsided = ("report" in sent.marks) != ("report" in received.marks)
                total = cost + sent.cost + received.cost + (_LOPSIDED if lopsided else 0)
                layout = sent.marks, received.marks
                readings.append(Reading(total, sent.values, call, received.values, layout))
    if readings:
        return sorted(readings)
    if not spots or (spots[0].cost >= MISFIT and len(words) <= exchange.width + 1):
        raise UnreadableLineError("call")
    raise UnreadableLineError("received" if exchange.sides(spots[0].before, mode) else "sent")


def without_exchange(words: Words) -> Reading:
    """Read a line whose contest is not known.

    Where no contest is known, the other call is the call-like word nearest to the middle.
    """
    middle = len(words) // 2
    if len(words) % 2 and middle and _IS_PLAIN_CALL[words[middle]]:
        return Reading(0, words[:middle], CALLS[words[middle]], words[middle + 1 :], PLAIN)
    spots = sorted(
        _spots(words, middle),
        key=lambda spot: (
            is_locator(spot.call),
            spot.cost,
            abs(len(spot.before) - len(spot.after)),
        ),
    )
    if not spots:
        raise UnreadableLineError("call")
    return Reading(0, spots[0].before, spots[0].call, spots[0].after, PLAIN)


def _as_sent(side: Side) -> Side:
    """A side as the sent one, in which leftovers cost more.

    Only the line's end has a transmitter's number, or a right to a remark.
    """
    marks = tuple("spare" if mark == "transmitter" else mark for mark in side.marks)
    strain = 2 * side.marks.count("transmitter") + side.marks.count("remark")
    return Side(side.cost + strain, side.values, marks)


def _unheard(words: Words) -> list[Side]:
    """The readings of a side that a listener did not copy.

    A listener may have copied only one side.
    """
    return [Side(MISFIT, (), ("spare",))] if any(map(str.isalnum, words)) else _UNHEARD


def _spots(words: Words, width: int) -> Iterator[_Spot]:
    for at, word in enumerate(words):
        before, after = words[:at], words[at + 1 :]
        is_whole = bool(call := _CALL_IN[word])
        if is_whole:
            yield _Spot(EXACT if call == latin(word) else MENDED, before, call, after)
            if abs(at - width) == 1:  # swapped with its neighbour
                others = before + after
                yield _Spot(STRAINED + 1, others[:width], call, others[width:])
        elif 0 < at <= width + 1 and 2 <= len(word) <= 20 and any(map(str.isalpha, word)):
            yield _Spot(MISFIT + abs(at - width), before, CALLS[word], after)
        for cost, left, call, right in _GLUED[word]:
            yield _Spot(cost + STRAINED if is_whole else cost, before + left, call, right + after)
        if after and is_usual_call(joined := latin(word + after[0])):
            either_is_whole = is_whole or bool(_CALL_IN[after[0]]) or word.isdigit()
            yield _Spot(STRAINED if either_is_whole else MENDED, before, joined, after[1:])


def _call_in(word: str) -> str:
    try:
        return CALLS[word] if is_usual_call(CALLS[word]) else ""
    except UnreadableLineError:
        return ""


def _glued(word: str) -> list[tuple[int, Words, str, Words]]:
    """The ways to cut a word into a call and a value.

    Loggers with fixed columns let a long exchange run into the call: `SM01RA3AAA`.
    """
    word = latin(word)
    found: list[tuple[int, Words, str, Words]] = []
    if not 5 < len(word) < 25:
        return found
    for cut in range(2, len(word) - 1):
        left, right = word[:cut], word[cut:]
        if is_usual_call(right):
            # Of two places to cut, the one that leaves two letters of prefix is the likelier.
            is_odd = right[0].isdigit() or (left[-1].isalpha() and right[1].isdigit())
            found.append((MENDED + 1 if is_odd else MENDED, (left,), right, ()))
        if is_usual_call(left) and right[0].isdigit():
            found.append((MENDED, (), left, (right,)))
    return found


_CALL_IN = Memo(_call_in)
_GLUED = Memo(_glued)
_IS_PLAIN_CALL = Memo[str, bool](lambda word: is_usual_call(word) and not is_locator(word))
