"""Groups, the tables of results, and teams."""

from typing import get_args

from robot.rule_form.fields import Cases, Choice, Fraction, Numbers, Text, Tick, Whole
from robot.rule_form.layout import Part, Rare, Rows, Said, Section
from robot.rule_form.radio_fields import GroupBands, Tables, Thing
from robot.rule_form.sections.conditions import (
    AGE,
    ENTRANTS,
    FROM,
    NOT_FROM,
    OPERATORS,
    POWER,
    QSO_BANDS,
    QSO_MODES,
    SEX,
)
from robot.rules.ranking import Region

_MODE = Cases(
    "who.mode",
    "group-mode",
    writes={
        "": {},
        "mix": {"who.mode": "MIX"},
        "cw": {"who.mode": "CW", "modes": "CW"},
        "ssb": {"who.mode": "SSB", "modes": "PH"},
    },
)

_NOTICE: list[Part] = [
    Text("title", "notice-title", required=True, wide=True),
    Fraction("qsos_lost_over", "qsos-lost"),
    Whole("who.anyone_older_than", "older-than"),
    Whole("who.more_operators_than", "more-operators"),
    Whole("who.more_watts_than", "more-watts"),
    Rare(
        "conditions",
        [Fraction("score_lost_over", "score-lost"), *ENTRANTS, Text("title_en", "title-en")],
    ),
]

GROUPS = Section(
    "groups",
    [
        Rows(
            "groups",
            "group-list",
            [
                Text("name", "group-name", required=True),
                Text("title", "group-title"),
                OPERATORS,
                _MODE,
                Rare(
                    "more-group",
                    [
                        FROM,
                        NOT_FROM,
                        GroupBands("bands", "group-bands"),
                        POWER,
                        AGE,
                        SEX,
                        Numbers("tours", "group-tours"),
                        Whole("best_tours", "best-tours"),
                        Text("title_en", "title-en"),
                        Tick("only_if_named", "only-if-named"),
                    ],
                ),
            ],
            is_ordered=True,
        ),
        Rare(
            "more-groups",
            [
                Tick("several_groups", "several-groups"),
                Rows("check_logs", "check-logs", _NOTICE),
                Rows("flags", "flags", _NOTICE),
            ],
        ),
    ],
)

_TEAMS = Rows(
    "standings",
    "standings",
    [
        Text("title", "standing-title"),
        Thing("by", "standing-by", ("", "club", *get_args(Region), "district"), required=True),
        Whole("best", "best", wide=True),
        Rare(
            "conditions",
            [
                Text("name", "standing-name", required=True),
                Text("title_en", "title-en"),
                Whole("min_entries", "team-at-least", default=1),
                Whole("winner_gets", "winner-gets"),
                Choice(
                    "several_clubs", "several-clubs", ("first", "each", "divided"), default="first"
                ),
                Tables("tables", "standing-tables"),
                *ENTRANTS,
            ],
        ),
    ],
    new={
        "clubs": {"name": Said("clubs-title"), "title": Said("clubs-title"), "by": "club"},
        "regions": {"name": Said("regions-title"), "title": Said("regions-title"), "by": "oblast"},
    },
)

TABLES = Section(
    "tables",
    [
        Rows(
            "tables",
            "table-list",
            [
                FROM,
                NOT_FROM,
                Rare(
                    "more-table",
                    [
                        Text("name", "table-name"),
                        Text("prefix", "table-prefix"),
                        Text("title", "table-title"),
                        Text("title_en", "title-en"),
                        Choice(
                            "each", "table-each", ("", "band", "mode", "tour", *get_args(Region))
                        ),
                        SEX,
                        AGE,
                        OPERATORS,
                        POWER,
                        QSO_MODES,
                        QSO_BANDS,
                    ],
                ),
            ],
            default=[{}],
            new={
                "home": {"prefix": Said("home-prefix")},
                "overall": {"name": "ALL", "title": Said("overall-title")},
                "women": {"name": "YL", "title": Said("women-title"), "who": {"sex": "female"}},
                "bands": {"each": "band"},
            },
        ),
        Choice("ties", "ties", ("shared", "confirmed-share"), default="shared", wide=True),
        _TEAMS,
    ],
)
