"""Which QSOs count: the exchange, repeats and the cross-check."""

from robot.rule_form.fields import (
    Cases,
    Choice,
    Districts,
    Fraction,
    Text,
    TextList,
    Tick,
    Typed,
    Whole,
)
from robot.rule_form.layout import Rare, Rows, Section
from robot.rule_form.radio_fields import OncePer, Scope, SentKinds, Thing
from robot.rule_form.scene import Scene
from robot.rule_form.sections.conditions import CODES, ENTRANTS, KINDS, QSOS, STATION
from robot.rules.files import Written


class _IfCompared(Choice):
    """It may stay open only in a file whose logs are not compared."""

    def options(self, typed: Typed, scene: Scene) -> dict[str, str]:
        options = super().options(typed, scene)
        return {case: text for case, text in options.items() if case or case in typed}


def _as_row(part: str) -> Written:
    """`zone-or-code` as the two fields of its row. A third kind has none, and is kept."""
    return dict(zip(("kind", "or", "others"), part.split("-or-", 2), strict=False))


def _as_part(row: Written) -> str:
    return "-or-".join(dict.fromkeys(row[key] for key in ("kind", "or", "others") if key in row))


EXCHANGE = Section(
    "exchange",
    [
        Rows(
            "exchange",
            "parts",
            [Thing("kind", "kind", ("", *KINDS), required=True), Thing("or", "or", ("", *KINDS))],
            required=True,
            is_ordered=True,
            unpack=_as_row,
            pack=_as_part,
        ),
        Districts("districts", "districts", wide=True),
        Rare(
            "more-exchange",
            [
                Rows(
                    "fields",
                    "own-kinds",
                    [
                        Text("title", "own-title", wide=True),
                        TextList("shape", "own-shape"),
                        TextList("values", "own-values"),
                        Rare(
                            "more",
                            [
                                Whole("digits", "own-digits"),
                                Text("title_en", "title-en"),
                                Tick("optional", "own-optional"),
                            ],
                        ),
                    ],
                    named="own",
                ),
                Choice("serials.per", "serials", ("", "contest", "band", "tour")),
                Choice("locators_from", "locators", ("exchange", "header"), default="exchange"),
            ],
        ),
    ],
)

REPEATS = Section(
    "repeats",
    [
        OncePer("repeats.once_per", "once-per"),
        Rare(
            "more-repeats",
            [
                Whole("repeats.gap_minutes", "gap", default=0),
                Scope("repeats.gap_per", "gap-per", family="form-gap-per"),
                Tick("repeats.other_call_between", "other-call"),
                Tick("repeats.either_will_do", "either"),
                Tick("repeats.same_whatever_it_signs", "whatever-it-signs"),
                Thing("repeats.again_from_another", "again-from", ("", *CODES)),
                Rows("only", "only", [STATION, Rare("conditions", [*QSOS[1:], *ENTRANTS])]),
            ],
        ),
    ],
)

CROSS_CHECK = Section(
    "cross-check",
    [
        Whole("cross_check.minutes", "minutes", wide=True),
        _IfCompared("cross_check.loser", "loser", ("both", "who-erred", "")),
        _IfCompared("cross_check.no_log", "no-log", ("lost", "credited", "")),
        Rare(
            "more-cross-check",
            [
                Whole("cross_check.credited_in_logs", "credited-in"),
                Whole("part_credit.unchecked.percent", "unchecked-percent"),
                Tick("cross_check.compare_modes", "compare-modes", default=True),
                SentKinds("cross_check.ignore_fields", "ignore-fields"),
                TextList("cross_check.ignore_signs", "ignore-signs", wide=True),
                Tick("cross_check.impossible_is_busted", "impossible"),
                Tick("cross_check.spare_partners", "spare-partners"),
                Fraction("penalties.busted-call", "penalty-call"),
                Fraction("penalties.busted-exchange", "penalty-exchange"),
                Fraction("penalties.not-in-log", "penalty-not-in-log"),
                Fraction("penalties.dupe", "penalty-dupe"),
                Cases(
                    "cross_check.enabled",
                    "checked",
                    writes={"": {}, "off": {"cross_check.enabled": False}},
                ),
            ],
        ),
    ],
)
