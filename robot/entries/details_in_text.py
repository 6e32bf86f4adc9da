"""The details that a letter's text states, in labelled lines or in prose."""

import re

from robot.entries.labels import one_label_each, read_labelled
from robot.entries.own_words import all_lines, own_lines
from robot.entries.tidying import Details, none_stated
from robot.logs.exchange import Exchange
from robot.logs.kinds import MENDED


def read_details(body: str) -> tuple[Details, Details]:
    """What a text states in labelled lines, and what it seems to state in prose."""
    from robot.entries.prose import read_prose  # slow to compile, and few logs have remarks

    labelled: Details = {}
    prose = []
    for line in one_label_each(own_lines(body)):
        # In a long line, more may follow the first label.
        if not read_labelled(line, labelled) or re.search("[,;]", line) or len(line.split()) > 4:
            prose.append(line)
    parts = [labelled.pop(part, "") for part in ("surname", "first_name", "patronymic")]
    if any(parts):
        labelled.setdefault("name", " ".join(filter(None, parts)))
    return labelled, read_prose(prose)


def filled_in(body: str) -> Details:
    """The labelled lines of what is quoted: some fill in our form where it stands."""
    details: Details = {}
    for line in all_lines(body):
        if ":" in line:
            read_labelled(line.lstrip(">| "), details)
    return details


def looks_like_an_answer(body: str) -> bool:
    """A few words that state something, and are neither thanks nor a question."""
    words = " ".join(list(own_lines(body))[:3])
    states = re.search(r"(?i)\b(?!73\b)\d|^(?:нет|none)\b", words)
    return bool(states and len(words.split()) < 8 and "?" not in words)


def exchange_in(body: str, exchange: Exchange) -> Details:
    """What a short answer says was sent, with no label: «передавал SM-01»."""
    fields = [field for field in exchange.fields if "rst" not in field]
    lines = list(own_lines(body))[:3]
    if lines and len(lines[0].split()) < 3 and (none := none_stated(lines[0])):
        return {"exchange": none}
    words = re.findall(r"\b[^\W\d]{2}[- ]\d\d\b|\w+", " ".join(lines))[:30]
    # A bare number is the answer only where nothing else is said.
    is_terse = len(words) < 8 and read_details("\n".join(lines)) == ({}, {})
    found = {
        value
        for word in words
        for field in fields
        if (not word.isdigit() or (is_terse and word != "73"))
        and (any(map(str.isdigit, word)) or len(words) == 1)
        and (read := field.read[word.replace(" ", "-")]).cost <= MENDED
        and (kind := field.kind_of(value := read.value))
        and kind.base != "serial"
    }
    return {"exchange": found.pop()} if len(found) == 1 else {}
