"""The contest's name, its time, its bands, and the logs that it asks for."""

from typing import Any, get_args

from robot.errors import UsageError
from robot.mail.addresses import is_address
from robot.rule_form.fields import (
    Choice,
    Day,
    Days,
    Deadline,
    End,
    Fraction,
    Moment,
    Spans,
    Text,
    TextList,
    Tick,
    Ticks,
    Whole,
)
from robot.rule_form.keys import as_list
from robot.rule_form.layout import Rare, Rows, Section
from robot.rule_form.radio_fields import AllBands, AllModes, Bands, Modes, Zone
from robot.rule_form.scene import USUAL_ZONE
from robot.rule_form.sections.conditions import ENTRANTS
from robot.rules.contest import Detail
from robot.rules.files import is_contest_name


class ShortName(Text):
    def from_text(self, text: str) -> Any:
        if not is_contest_name(name := "-".join(text.split())):
            raise UsageError("form-slip-short-name")
        return name


class Addresses(TextList):
    def from_text(self, text: str) -> Any:
        addresses = super().from_text(text.replace(" ", ","))
        for address in as_list(addresses):
            if not is_address(address):
                raise UsageError("form-slip-address", value=address)
        return addresses


def titles(is_new: bool) -> Section:
    short_name = [ShortName("name", "short-name", required=True, wide=True)] if is_new else []
    others = [Text("title_en", "title-en", wide=True), TextList("known_as", "known-as", wide=True)]
    return Section(
        "titles",
        [
            Text("title", "title", required=True, wide=True),
            *short_name,
            Rare("more-titles", others),
        ],
    )


TIME = Section(
    "time",
    [
        Zone("timezone", "timezone", default=USUAL_ZONE),
        Choice("clock", "clock", ("", "utc")),
        Rows(
            "tours",
            "tours",
            [
                Moment("start", "start", required=True),
                End("end", "end", required=True),
                Whole("split_minutes", "split", wide=True),
                Rare("more-tour", [Bands("bands", "tour-bands"), Modes("modes", "tour-modes")]),
            ],
            required=True,
        ),
        Rare(
            "series",
            [
                Choice("series.every", "series-every", ("", "week", "month")),
                Day("series.until", "series-until"),
                Days("series.skip", "series-skip", wide=True),
                Days("series.dates", "series-dates", wide=True),
            ],
        ),
    ],
)

_BEYOND = Choice("beyond", "beyond", ("lost", "flagged"), default="lost")

BANDS = Section(
    "bands-and-modes",
    [
        AllBands("bands", "bands", required=True),
        AllModes("modes", "modes", required=True),
        Rare(
            "more-bands",
            [
                Rows(
                    "segments",
                    "segments",
                    [
                        Spans("khz", "khz", required=True, wide=True),
                        Modes("modes", "segment-modes"),
                    ],
                ),
                Rows(
                    "band_changes",
                    "band-changes",
                    [
                        Whole("at_most", "changes-at-most"),
                        Choice(
                            "per", "changes-per", ("contest", "tour", "hour"), default="contest"
                        ),
                        Whole("stay_minutes", "stay"),
                        _BEYOND,
                        Rare("for-whom", [*ENTRANTS, Tick("each_transmitter", "each-transmitter")]),
                    ],
                ),
                Rows(
                    "time_limits",
                    "time-limits",
                    [
                        Fraction("hours", "hours", required=True),
                        Whole("break_minutes", "break", default=60),
                        _BEYOND,
                        Rare("for-whom", ENTRANTS),
                    ],
                ),
            ],
        ),
    ],
)

LOGS = Section(
    "logs",
    [
        Deadline("deadline", "deadline", required=True),
        Tick("automatic", "automatic"),
        Choice("format", "format", ("cabrillo", "edi"), default="cabrillo"),
        Ticks("intake.wanted", "wanted", get_args(Detail), "detail"),
        Rare(
            "more-logs",
            [
                Ticks("intake.required", "required", get_args(Detail), "detail"),
                Tick("takes_paper", "takes-paper", default=True),
                Deadline("paper_deadline", "paper-deadline"),
                Choice("intake.second_log", "second-log", ("replaces", "held"), default="replaces"),
                Choice(
                    "intake.subject",
                    "subject",
                    ("call-wanted", "call-required"),
                    default="call-wanted",
                ),
                Choice(
                    "intake.operators_order",
                    "operators-order",
                    ("rank-first", "licence-first"),
                    default="rank-first",
                ),
                Tick("intake.in_russian", "in-russian"),
                Whole("protest_days", "protest-days", default=5),
                Whole("protocol_days", "protocol-days"),
                Text("forwards_logs_to", "forwards-to"),
                Addresses("forward", "forward"),
            ],
        ),
    ],
)
