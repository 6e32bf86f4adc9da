"""Points, bonuses and multipliers, and how listeners score."""

from robot.rule_form.fields import Cases, Choice, Fraction, Tick, Whole
from robot.rule_form.layout import Rare, Rows, Section, Switched
from robot.rule_form.radio_fields import Scope, Thing
from robot.rule_form.sections.conditions import (
    ENTRANTS,
    NOT_STATION,
    QSO_BANDS,
    QSO_MODES,
    QSOS,
    RECEIVED,
    SAME,
    STATION,
    THINGS,
    TOURS,
)

_MEASURE = Cases(
    "measure", "measure", writes={"": {}, "km": {"per_km": True}, "ring": {"per_ring": True}}
)
_PER = Scope("per", "per")
_PART_OF_IT = (
    Whole("first", "first"),
    Whole("last", "last"),
    Tick("letters_only", "letters-only"),
)

_POINTS = Rows(
    "points",
    "points",
    [
        Whole("value", "value"),
        QSO_MODES,
        RECEIVED,
        STATION,
        Rare("more-price", [_MEASURE, SAME, QSO_BANDS, NOT_STATION, TOURS, *ENTRANTS]),
    ],
    required=True,
    is_ordered=True,
    catch_all=["value"],
)

_BONUSES = Rows(
    "bonuses",
    "bonuses",
    [
        Whole("value", "bonus-value", wide=True),
        Thing("each", "bonus-each", ("", *THINGS)),
        _PER,
        Rare(
            "conditions",
            [*QSOS, *ENTRANTS, _MEASURE, *_PART_OF_IT, Tick("after_multipliers", "added-last")],
        ),
    ],
)

_MULTIPLIERS = Rows(
    "multipliers",
    "multipliers",
    [
        Thing("each", "each", ("", *THINGS), required=True),
        _PER,
        Rare(
            "conditions",
            [
                *QSOS,
                *ENTRANTS,
                Whole("weight", "weight", default=1),
                Choice("always", "always", ("", "own")),
                *_PART_OF_IT,
            ],
        ),
    ],
)

_LISTENERS = Switched(
    "listeners",
    "listeners",
    [
        Whole("two_way", "two-way", default=3),
        Whole("one_way", "one-way", default=1),
        Choice(
            "repeats",
            "heard-again",
            ("free", "pair-once", "call-limited", "call-earns-once"),
            default="free",
            wide=True,
        ),
        Whole("limit", "heard-limit", default=1),
        Scope("per", "heard-per"),
        Rare(
            "more",
            [
                Tick("multipliers", "heard-multipliers"),
                Choice(
                    "priced_as",
                    "priced-as",
                    ("listed", "both-stations", "first-station"),
                    default="listed",
                    wide=True,
                ),
                Whole("gap_minutes", "gap", default=0),
                Scope("gap_per", "gap-per", family="form-gap-per"),
            ],
        ),
    ],
)

_TIMES = Fraction("times", "times", required=True)

SCORE = Section(
    "score",
    [
        _POINTS,
        _BONUSES,
        _MULTIPLIERS,
        _LISTENERS,
        Rare(
            "more-score",
            [
                Whole("best_tours", "best-tours"),
                Choice("score_per", "score-per", ("", "band", "mode", "tour")),
                Rows(
                    "factors",
                    "factors",
                    [
                        _TIMES,
                        QSO_BANDS,
                        Rare(
                            "conditions",
                            [
                                *(condition for condition in QSOS if condition is not QSO_BANDS),
                                *ENTRANTS,
                            ],
                        ),
                    ],
                ),
                Rows("score_factors", "score-factors", [_TIMES, *ENTRANTS]),
                Fraction("distance.km_per_degree", "km-per-degree", default=111.2),
                Whole("distance.add_km", "add-km", default=1),
            ],
        ),
    ],
)
