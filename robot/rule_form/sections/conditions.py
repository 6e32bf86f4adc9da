"""The conditions that many rules share: on the entrant, and on the QSO."""

from dataclasses import dataclass
from typing import get_args

from robot.rule_form.fields import Cases, Choice, Numbers, Ticks, Typed, Whole
from robot.rule_form.keys import value_at
from robot.rule_form.places import Place
from robot.rule_form.radio_fields import Bands, Modes, Thing
from robot.rule_form.scene import Scene
from robot.rules.files import Written
from robot.rules.vocabulary import BuiltInKind, OfTheCall

KINDS = get_args(BuiltInKind)
CODES = ("district", "zone", "code", "locator", "square", "age", "word")
THINGS = tuple(dict.fromkeys(("district", "oblast", *get_args(OfTheCall), *CODES, "field")))


@dataclass(frozen=True)
class Operators(Cases):
    """A single operator is no listener, whether the file says so or not."""

    def show(self, stored: Written, scene: Scene) -> Typed:
        stated = value_at(stored, "who.operators"), value_at(stored, "who.listener")
        return ["single"] if stated == ("single", None) else super().show(stored, scene)


OPERATORS = Operators(
    "who.operators",
    "operators",
    writes={
        "": {},
        "single": {"who.operators": "single", "who.listener": False},
        "multi": {"who.operators": "multi"},
        "listeners": {"who.listener": True},
        "senders": {"who.listener": False},
    },
)
FROM = Place("where", "from")
NOT_FROM = Place("where.unless", "not-from")
SEX = Choice("who.sex", "sex", ("", "female", "male"))
AGE = Whole("who.all_aged_at_most", "aged-at-most")
POWER = Ticks("who.power", "power", ("HIGH", "LOW", "QRP"), "form-power")
ENTRANTS = (FROM, NOT_FROM, OPERATORS, POWER)

QSO_MODES = Modes("qsos.modes", "qso-modes")
QSO_BANDS = Bands("qsos.bands", "qso-bands")
STATION = Place("qsos.station", "station")
NOT_STATION = Place("qsos.station.unless", "not-station")
RECEIVED = Thing("qsos.received", "received", ("", *CODES, "serial"))
SAME = Thing("qsos.same", "same", ("", *(t for t in THINGS if t not in ("call", "word"))))
TOURS = Numbers("qsos.tours", "qso-tours")
QSOS = (STATION, NOT_STATION, RECEIVED, SAME, QSO_MODES, QSO_BANDS, TOURS)
