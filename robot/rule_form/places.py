"""Where a station is, typed as a regulation says it: «Смоленская область, Беларусь, RK3Q»."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple, get_args

from robot.errors import UsageError
from robot.radio.atlas import Atlas
from robot.radio.calls import latin
from robot.reports.words import Words
from robot.rule_form.fields import Changes, Field, Typed
from robot.rule_form.keys import CannotShowError, as_list, tidy, value_at
from robot.rule_form.scene import Scene
from robot.rules.files import Written
from robot.rules.vocabulary import Continent
from robot.toml_files import closest

_KEYS = ("country", "continent", "oblast", "federal_district", "digit", "signs", "calls", "any_of")
_CALL = re.compile(r"(?:\w+/)?[A-Z0-9]{1,3}[0-9][A-Z0-9]*[A-Z](?:/\w+)?")
_WITH_DIGITS = re.compile(r"(.*?) *\([^\d()]*(\d(?:\D+\d)*)\)")
_PLAIN_WORDS = re.compile(r"\b(?:область|области|обл|край|края|республика|респ|oblast|г)\b")
_CASE_ENDING = re.compile(r"(?<=\w{3})(?:ая|ой|ий|ого|ия|ии|а|ы|и|ь)\b")


class Named(NamedTuple):
    key: str
    value: str


class Place(Field):
    """A list of places, of which a station must be in one."""

    widget = "place"

    @property
    def keys(self) -> Sequence[str]:
        return [f"{self.key}.{key}" for key in _KEYS]

    def show(self, stored: Written, scene: Scene) -> Typed:
        where = {key: value_at(stored, f"{self.key}.{key}") for key in _KEYS}
        stated = {key: value for key, value in where.items() if value is not None}
        return [", ".join(_items_of(stated, scene))]

    def read(self, typed: Typed, stored: Written, scene: Scene) -> Changes:
        items = re.findall(r"(?:\([^()]*\)|[^,;])+", " ".join(typed))
        found = [place for item in items if item.strip() for place in _read(item.strip(), scene)]
        where = _any_of(found)
        return {f"{self.key}.{key}": where.get(key) for key in _KEYS}


@cache
def place_names(atlas: Atlas, words: Words) -> dict[Named, str]:
    """Every place that has a name, the likeliest first."""
    names = {Named("country", "Russia"): words.pick("Россия", "Russia")}
    for code, name in atlas.oblast_names.items():
        names[Named("oblast", code)] = f"{name} ({code})"
    for district, _ in atlas.federal_districts.values():
        names[Named("federal_district", district)] = words.say(f"form-district-{district}")
    for continent in get_args(Continent):
        names[Named("continent", continent)] = words.say(f"form-continent-{continent.lower()}")
    for country in atlas.countries.all:
        name = words.pick(atlas.in_russian(country.name), country.name)
        if not re.search("[,;]", name) and name not in names.values():
            names[Named("country", country.name)] = name
    return names


def _items_of(where: Any, scene: Scene) -> list[str]:
    if not isinstance(where, dict):
        raise CannotShowError
    keys = sorted(where)
    if keys == ["any_of"]:
        return [item for inner in where["any_of"] for item in _items_of(inner, scene)]
    if keys in (["digit"], ["country", "digit"]):
        digits = scene.phrase(
            "place-digits", digits=[str(each) for each in as_list(where["digit"])]
        )
        countries = [_name_of("country", name, scene) for name in as_list(where.get("country"))]
        return [f"{country} {digits}".strip() for country in countries or [""]]
    if len(keys) > 1:
        raise CannotShowError
    return [_name_of(key, str(value), scene) for key in keys for value in as_list(where[key])]


def _name_of(key: str, value: str, scene: Scene) -> str:
    if key == "calls" and _CALL.fullmatch(latin(value)):
        return latin(value)
    if key == "signs" and value.lstrip("/").isalnum():
        return f"/{value.lstrip('/')}"
    if key == "country" and len(countries := scene.atlas.countries.named(value)) == 1:
        value = countries[0].name
    if name := place_names(scene.atlas, scene.words).get(Named(key, value)):
        return name
    raise CannotShowError


def _read(item: str, scene: Scene) -> list[Written]:
    names, words = place_names(scene.atlas, scene.words), latin(item).split()
    if exact := [place for place, name in names.items() if name.lower() == item.lower()]:
        return [{exact[0].key: exact[0].value}]
    if all(map(_CALL.fullmatch, words)):
        return [{"calls": call} for call in words]
    if re.fullmatch(r"/\w{1,4}", item):
        return [{"signs": latin(item[1:])}]
    if latin(item) in scene.atlas.oblast_names:
        return [{"oblast": latin(item)}]
    if found := _WITH_DIGITS.fullmatch(item):
        digits = {"digit": tidy([int(digit) for digit in re.findall(r"\d", found[2])])}
        return [place | digits for place in (_read(found[1], scene) if found[1] else [{}])]
    alike = [place for place, name in names.items() if _stem(name) == _stem(item)]
    if len(alike) == 1:
        return [{alike[0].key: alike[0].value}]
    if not alike and len(countries := scene.atlas.countries.named(item)) == 1:
        return [{"country": countries[0].name}]
    by_stem = {_stem(name): name for name in names.values()}
    guesses = [names[place] for place in alike] or [by_stem.get(closest(_stem(item), by_stem), "")]
    raise UsageError("form-slip-place", value=item, guesses=list(filter(None, guesses)))


@cache
def _stem(name: str) -> str:
    """The same for «Смоленская обл.», «Смоленской области» and «Смоленская область (SM)»."""
    plain = _PLAIN_WORDS.sub("", re.sub(r"\(.*\)", "", name.lower().replace("ё", "е")))
    return " ".join(re.findall(r"\w+", _CASE_ENDING.sub("", plain)))


def _any_of(places: list[Written]) -> Written:
    """One condition. Places of one kind share a list."""
    lists: dict[str, list[Any]] = {}
    for place in places:
        if len(place) == 1:
            ((key, value),) = place.items()
            lists.setdefault(key, []).extend(as_list(value))
    options = [{key: tidy(values)} for key, values in lists.items()]
    options += [place for place in places if len(place) > 1]
    return {"any_of": options} if len(options) > 1 else next(iter(options), {})
