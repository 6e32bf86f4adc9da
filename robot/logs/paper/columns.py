"""What each column of a sheet holds, by its heading."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from robot.radio.calls import latin

Row = list[str]
Columns = dict[str, list[int]]  # an exchange may take several

NEEDED = ("time", "call", "sent", "received")
_HEADINGS = {  # the first that fits
    "remark": r"очк|point|отметк|примеч|судь|множ|mult|п/п|comment|remark",
    "date": r"дата|date|число",
    "time": r"врем|time|utc|мск|msk|gmt",
    "band": r"диап|частот|band|freq|мгц|кгц|[mk]hz",
    "mode": r"\bвид|режим|модул|mode|род раб",
    "own": r"(?:свой|мой|наш|собств\w+|my|own) +(?:позывн|call)",
    "call": r"позывн|call",
    "sent": r"перед|отправл|sent|\btx",
    "received": r"прин|получ|rec|rcv|\brx",
    "other call": r"корресп|станци|station",
    "exchange": r"номер|rst?\b|exch|\bnr\b|возраст|район",
}
_COMES_FIRST = re.compile(r"(?i)\brst?\b|рапорт|возраст|\bage\b|зона|\bzone")


def meanings_in(row: Sequence[str]) -> list[str]:
    return [
        next(
            (
                name
                for name, pattern in _HEADINGS.items()
                if re.search(pattern, cell, re.IGNORECASE)
            ),
            "",
        )
        for cell in row
    ]


def two_rows_as_one(upper: Row, lower: Row) -> Row:
    """Join two rows of headings.

    A merged heading stands in its first cell only, above the columns that it covers.
    """
    joined, covering = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        covering = above or (covering if below else "")
        joined.append(f"{covering} {below}".strip())
    return joined


def is_heading(row: Row) -> bool:
    """Whether a row is a heading: words with no call, time or value among them."""
    return not any(re.search(r"\d\d|[^\W\d]\d[^\W\d]", cell) for cell in row) and any(
        meanings_in(row)
    )


def columns_of(heading: Row, below: Sequence[Row], own: str) -> Columns:
    """Which columns hold what.

    With two calls that are not the sender's own, the first is `heard`: it is a listener's.
    """
    found: Columns = {}
    for index, meaning in enumerate(meanings_in(heading)):
        cells = {latin(row[index]) for row in below if row[index : index + 1] not in ([], [""])}
        is_own = meaning.endswith("call") and own in cells and len(cells) <= 2
        found.setdefault("own" if is_own else meaning.removeprefix("other "), []).append(index)
    calls, unnamed = found.get("call", []), found.pop("exchange", [])
    if len(calls) > 1:
        found["heard"], found["call"] = calls[:1], calls[1:2]
        if not ("sent" in found and "received" in found):
            unnamed = sorted(unnamed + found.pop("sent", []) + found.pop("received", []))
    if calls and not found.keys() & {"sent", "received"}:
        before = [index for index in unnamed if index < found["call"][0]]
        half = len(before) if 0 < len(before) < len(unnamed) else len(unnamed) // 2
        if "heard" in found or before:  # the order of two bare exchanges is plain only so
            found |= {"sent": unnamed[:half], "received": unnamed[half:]}
    for side in found.keys() & {"sent", "received"}:
        found[side].sort(key=lambda index: not _COMES_FIRST.search(heading[index]))
    return {
        name: indexes if name in ("sent", "received") else indexes[:1]
        for name, indexes in found.items()
        if indexes and name not in ("", "remark")
    }
