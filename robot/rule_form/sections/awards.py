"""Awards, the prize draw, and the protocol."""

from robot.rule_form.fields import Choice, Fraction, Moment, Numbers, Text, Tick, Ticks, Whole
from robot.rule_form.layout import Rare, Rows, Said, Section, Switched
from robot.rule_form.radio_fields import Tables, Thing
from robot.rule_form.sections.conditions import AGE, ENTRANTS, QSOS, SEX, STATION, THINGS

_NEEDS = Rows(
    "needs",
    "needs",
    [
        Whole("at_least", "at-least", required=True),
        Choice("count", "count", ("qsos", "points", "multipliers", "score"), default="qsos"),
        STATION,
        Rare(
            "conditions",
            [
                Thing("each", "need-each", ("", *THINGS)),
                Whole("at_most", "at-most"),
                *QSOS[1:],
                *ENTRANTS,
                Text("title", "need-title"),
                Text("title_en", "title-en"),
            ],
        ),
    ],
)

AWARDS = Section(
    "awards",
    [
        Rows(
            "awards",
            "award-list",
            [
                Text("title", "award-title", required=True),
                Numbers("places", "places"),
                Tables("tables", "award-tables"),
                Tick("diploma", "diploma"),
                Rare(
                    "more-award",
                    [
                        _NEEDS,
                        Whole("min_entries", "min-entries", default=0),
                        Choice("by", "award-by", ("score", "qsos", "youth"), default="score"),
                        Tick("pooled", "pooled"),
                        Tick("women_apart", "women-apart"),
                        *ENTRANTS,
                        AGE,
                        SEX,
                        *QSOS[:3],
                        Ticks("also", "also", ("coaches", "members"), "form-also"),
                        Tick("lottery", "for-tickets"),
                        Text("title_en", "title-en"),
                        Tick("enabled", "enabled", default=True),
                    ],
                ),
            ],
            named="award",
            new={
                "places": {"title": Said("diploma-title"), "places": [1, 2, 3], "diploma": True},
                "needs": {"title": Said("diploma-title"), "needs": [{}], "diploma": True},
            },
        ),
        Tick("certificates", "certificates"),
        Switched(
            "lottery",
            "lottery",
            [
                Moment("cutoff", "cutoff", required=True),
                Choice("count", "lottery-count", ("counted", "claimed"), default="counted"),
                _NEEDS,
                Rare("for-whom", ENTRANTS),
            ],
        ),
    ],
)

PROTOCOL = Section(
    "protocol",
    [
        Text("protocol.organizer", "organizer", wide=True),
        Text("protocol.venue", "venue"),
        Text("protocol.approver", "approver", wide=True),
        Text("protocol.discipline_code", "discipline"),
        Rows(
            "protocol.judges",
            "judges",
            [
                Text("post", "post", required=True),
                Text("name", "judge-name", required=True),
                Text("category", "category"),
                Text("region", "judge-region"),
                Tick("signs", "signs", default=True),
            ],
        ),
        Rare(
            "more-protocol",
            [
                Rows(
                    "protocol.norms",
                    "norms",
                    [
                        Text("rank", "rank", required=True),
                        Whole("qsos", "norm-qsos"),
                        Fraction("percent_of_winner", "norm-percent"),
                        Whole("place", "norm-place"),
                        Rare(
                            "conditions",
                            [
                                Whole("score", "norm-score"),
                                Whole("min_entries", "min-entries", default=1),
                                Choice("sex", "sex", ("", "female", "male")),
                                Tables("tables", "award-tables"),
                                *ENTRANTS,
                            ],
                        ),
                    ],
                    is_ordered=True,
                )
            ],
        ),
    ],
)
