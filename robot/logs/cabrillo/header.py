"""A Cabrillo log's header."""

import re
from collections import defaultdict
from dataclasses import replace

from robot.logs.cabrillo.tags import header_fields
from robot.logs.category import read_category
from robot.logs.fields import header_call
from robot.logs.model import Log
from robot.logs.operators import read_operators
from robot.logs.people import Person, surname_first
from robot.radio.calls import latin
from robot.text import one_line

_NO_QSO = re.compile(r"\n(?!QSO:)([^\n]+)")
_ADDRESS_KEYS = (
    "ADDRESS",
    "ADDRESS-CITY",
    "ADDRESS-STATE-PROVINCE",
    "ADDRESS-POSTALCODE",
    "ADDRESS-COUNTRY",
)
_LONGEST_OPERATORS = 3000


def read_header(file: str, text: str, first_line: int) -> Log:
    values: defaultdict[str, list[str]] = defaultdict(list)
    for line in _NO_QSO.findall("\n" + text):
        for key, value in header_fields(line):
            if value:
                values[key].append(
                    one_line(value, _LONGEST_OPERATORS if key == "OPERATORS" else 300)
                )

    def first(*keys: str) -> str:
        return next((values[key][0] for key in keys if key in values), "")

    def joined(*keys: str, by: str = " ") -> str:
        return by.join(line for key in keys for line in values.get(key, ()))

    def people(key: str) -> list[Person]:
        return [person for line in values.get(key, ()) for person in read_operators(line)]

    return Log(
        file=file,
        format="cabrillo",
        body=text.encode(errors="replace"),
        first_line=first_line,
        header={key: "\n".join(lines) for key, lines in values.items()},
        call=header_call(first("CALLSIGN")),
        contest=first("CONTEST"),
        category=read_category(
            joined("CATEGORY", "CATEGORY-OPERATOR"),
            mode=first("CATEGORY-MODE"),
            band=first("CATEGORY-BAND"),
            power=first("CATEGORY-POWER"),
            transmitter=first("CATEGORY-TRANSMITTER"),
            station=first("CATEGORY-STATION"),
            overlay=first("CATEGORY-OVERLAY"),
            assisted=first("CATEGORY-ASSISTED"),
        ),
        people=(*people("OPERATORS"), *(replace(coach, coach=True) for coach in people("COACH"))),
        details={
            "name": surname_first(first("NAME")),
            "addressee": first("NAME"),
            "address": one_line(joined(*_ADDRESS_KEYS, by=", ")),
            "email": first("EMAIL"),
            "phone": first("PHONE"),
        },
        remarks=joined("SOAPBOX", by="\n"),
        location=first("LOCATION", "RDA", "SECTION"),
        locator=latin(first("GRID-LOCATOR")),
    )
