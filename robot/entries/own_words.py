"""A letter's text, without the earlier letters that it quotes."""

import re
from collections.abc import Iterator

from robot.text import one_line

_MOST_LINES = 6000
_HISTORY_STARTS = re.compile(r"(?i)-{2,} ?(original message|исходное сообщение)|_{10,}$")
_OUR_RECEIPT = re.compile(r"(?m)^(?:КВИТАНЦИЯ №|RECEIPT No\.) \d+\s+(?:Соревнования|Contest):")
_ATTRIBUTION = re.compile(r"(?i)(пишет|писал\(?а?\)?|wrote|@.*) ?:$|^(от|кому|from|to|дата|date):")


def all_lines(body: str) -> Iterator[str]:
    return (one_line(raw, 600) for raw in body.split("\n", _MOST_LINES)[:_MOST_LINES])


def own_lines(body: str) -> Iterator[str]:
    """The lines that the sender wrote, without what is quoted."""
    for line in all_lines(_OUR_RECEIPT.split(body, 1)[0]):
        if _HISTORY_STARTS.match(line):
            return
        if line and not line.startswith((">", "|")) and not _ATTRIBUTION.search(line):
            yield line
