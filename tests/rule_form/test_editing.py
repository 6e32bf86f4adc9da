"""What changes in the form do to the rules."""

import random
import re
from datetime import date

import pytest

from robot.home.resources import load_resources
from robot.radio.atlas import load_atlas
from robot.reports.words import words_for
from robot.rule_form.draft import Opened, filled
from robot.rule_form.places import Place, place_names
from robot.rule_form.scene import Scene
from robot.setup.contest_copies import as_a_sample, blank, copy_of, samples, with_copy
from robot.setup.home_files import HomeFiles, rules_in, tables_in
from robot.setup.rule_text import as_text, with_contest

WORDS = words_for("ru", None)
LEAST = {
    "title": "Кубок",
    "tours.0.start": ["2027-03-06", "09:00"],
    "tours.0.end": ["", "10:59"],
    "deadline": ["2027-03-13", ""],
}


def edited(sample, typed):
    table, typed = (samples()[sample], typed) if sample else (blank(WORDS), LEAST | typed)
    form = {name: [value] if isinstance(value, str) else value for name, value in typed.items()}
    return filled(Opened(table, "cup", is_new=False), form, load_atlas(), WORDS)


def slips(draft):
    return [(name, WORDS.explain(slip)) for name, _, slip in draft.slips]


def test_a_blank_form_needs_only_a_title_and_dates():
    draft = edited("", {})
    assert draft.slips == [] and f"{draft.contest.start:%H:%M}" == "06:00"
    assert "tours = [{ start = 2027-03-06T09:00:00+03:00, end =" in as_text("cup", draft.table)


def test_awards_and_the_example_follow_a_group_and_a_table_that_are_renamed():
    draft = edited(
        "nrl-2011", {"groups.5.name": "A", "groups.2.name": "B", "tables.0.prefix": "Н-"}
    )
    assert set(draft.contest.awards["medals"].tables) == {
        "B", "MOSTU", "SWL", "Н-B", "Н-MOSTU", "Н-SWL",
    }  # fmt: skip
    assert draft.contest.awards["best-cw"].tables == ("Н-SOAB-CW",)
    assert draft.table["examples"][0]["group"] == "A" and draft.example.slips == []


def test_an_award_whose_only_table_is_removed_does_not_pass_to_all_tables():
    draft = edited("voronezh-2012", {"groups": ["1", "2", "3"]})
    assert draft.contest is None
    assert [name for name, _ in slips(draft)] == [f"awards.{at}.tables" for at in (1, 5, 7)]


def test_an_award_keeps_its_other_tables_when_one_is_removed():
    draft = edited("voronezh-2012", {"groups": ["0", "2", "3"]})
    assert draft.contest.awards["youngest"].tables == ("B", "C")


def test_a_choices_wording_goes_when_that_choice_changes():
    ours = edited("smolensk-2010", {"cross_check.minutes": "5"}).contest.ours
    assert samples()["smolensk-2010"]["ours"].keys() - ours.keys() == {"cross_check.minutes"}


def test_what_the_form_cannot_show_is_named_and_kept_until_it_is_unticked():
    shown = [each for section in edited("ural-cup-2015", {}).sections for each in section.walk()]
    (kept,) = [each for each in shown if each.label == "границы региона"]
    renamed = {"tables.0.title": "Урал"}
    assert edited("ural-cup-2015", renamed).contest.tables[0].lies_within
    assert not edited("ural-cup-2015", renamed | {kept.name: ""}).contest.tables[0].lies_within


def test_a_new_price_goes_above_the_one_without_conditions_and_an_empty_row_is_left_out():
    typed = {"edit": "add points n1-row", "points.n1-row.value": "2", "multipliers": "n1-row"}
    draft = edited("", typed | {"points.n1-row.qsos.modes": "CW"})
    assert draft.table["points"] == [{"value": 2, "qsos": {"modes": "CW"}}, {"value": 1}]
    assert draft.slips == [] and "multipliers" not in draft.table


def test_a_kind_of_ones_own_can_be_sent_and_counted():
    typed = {
        "fields": "n1-row",
        "fields.n1-row.title": "членский номер",
        "fields.n1-row.shape": "М9, М99",
        "exchange.1.or": "own1",
        "multipliers": "n1-row",
        "multipliers.n1-row.each": "own1",
        "example.qsos": "3520 CW UA3QAA 599 M12\n3520 CW UA3QAB 599 M7\n3520 CW UA3QAC 599 001",
    }
    assert edited("", typed).example.station.score == 6


@pytest.mark.parametrize(
    ("typed", "where", "says"),
    [
        ({"tours.0.end": ["", "08:00"]}, "tours.0.end", "Конец раньше начала"),
        ({"tours.0.end": ["", "11:00"]}, "tours.0.end", "поставьте 11:59"),
        ({"tours.0.start": ["0027-03-06", "09:00"]}, "tours.0.start", "Проверьте год"),
        ({"deadline": ["2027-03-01", ""]}, "deadline", "раньше конца"),
        ({"bands": ""}, "bands", "Заполните"),
        ({"points.0.value": "два"}, "points.0.value", "целое число"),
        ({"points.0.value": ""}, "points.0.value", "Заполните"),
        ({"points.0.measure": "km"}, "points.0.measure", "локатор"),
        ({"points.0.qsos.bands": "20m"}, "points.0.qsos.bands", "20 м не отмечен"),
        ({"points.0.qsos.received": "zone"}, "points.0.qsos.received", "нет в контрольном"),
        ({"points.0.qsos.station": "Смаленская"}, "points.0.qsos.station", "Смоленская обл."),
        ({"points": ["0", "n1-row"], "points.n1-row.value": "2"}, "points.n1-row", "«Вариант 1»"),
        ({"cross_check.minutes": "500"}, "cross_check.minutes", "120"),
        ({"districts": "VR"}, "districts", "VR01-VR39"),
        ({"best_tours": "2"}, "best_tours", "Туров всего 1"),
        ({"penalties.dupe": "0"}, "penalties.dupe", "больше 0"),
        ({"cross_check.credited_in_logs": "3"}, "cross_check.credited_in_logs", "нет отчёта"),
        ({"repeats.gap_minutes": "5", "repeats.once_per": ""}, "repeats.gap_minutes", "Повторные"),
        ({"segments": "n1-row", "segments.n1-row.khz": "3560-3510"}, "segments.n1-row.khz", "кГц"),
        ({"awards.0.lottery": "on"}, "awards.0.lottery", "Есть розыгрыш приза"),
        ({"awards.0.places": ""}, "awards.0.places", "получат все"),
        ({"awards": "n1-needs"}, "awards.n1-needs.needs.0.at_least", "Заполните"),
        ({"tables": ["0", "n1-home"]}, "tables.n1-home.where", "из какой области"),
        (
            {"protocol.judges": "n1-row", "protocol.judges.n1-row.name": "Образцов"},
            "protocol.judges.n1-row.post",
            "Заполните",
        ),
        (
            {"protocol.norms": "n1-row", "protocol.norms.n1-row.rank": "2"},
            "protocol.norms.n1-row",
            "хотя бы одно",
        ),
    ],
)
def test_a_slip_is_told_at_its_field_and_names_no_key(typed, where, says):
    name, said = slips(edited("", typed))[0]
    assert name == where and says in said and not re.search("[a-z]{3}", said)


@pytest.mark.parametrize("language", ["ru", "en"])
def test_every_place_that_is_offered_is_read_as_itself(language):
    scene = Scene({}, {}, words_for(language, None), load_atlas())
    for (key, value), name in place_names(scene.atlas, scene.words).items():
        assert Place("where", "from").read([name], {}, scene)[f"where.{key}"] == value, name


@pytest.mark.parametrize(
    ("typed", "where"),
    [
        ("Москва, Московской области", {"oblast": ["MA", "MO"]}),
        ("Республика Татарстан; Пермский край", {"oblast": ["TA", "PM"]}),
        ("RК3Q R3AA", {"calls": ["RK3Q", "R3AA"]}),
        ("Беларусь, Азия", {"any_of": [{"country": "Belarus"}, {"continent": "AS"}]}),
    ],
)
def test_places_are_typed_as_a_regulation_has_them(typed, where):
    assert edited("", {"tables.0.where": typed}).table["tables"] == [{"where": where}]


def test_a_copy_of_a_sample_keeps_nothing_of_whose_it_was():
    table = as_a_sample(copy_of(samples()["smolensk-2010"], date(2027, 3, 6)), WORDS)
    assert not {"title", "title_en", "known_as", "ours", "protocol", "examples"} & table.keys()
    assert [award["title"] for award in table["awards"].values()] == ["Диплом"]


def test_editing_one_year_never_changes_another(tmp_path):
    files = with_copy(HomeFiles(""), "nrl-2011", date(2027, 12, 3), load_resources(tmp_path), "new")
    copy = tables_in(files)["new"]
    files = with_contest(files, "nrl-2011", edited("nrl-2011", {"points.0.value": "5"}).table)
    assert "extends" not in files.rules and tables_in(files)["new"] == copy
    assert tables_in(files)["nrl-2011"]["points"] == [{"value": 5}]


@pytest.mark.parametrize("sample", ["", "nrl-2011", "ural-cup-2015", "rdxc-2026"])
def test_whatever_is_typed_gives_rules_that_load_or_a_slip_in_words(sample):
    chance, start = random.Random(sample), edited(sample, {})
    shown = [each for section in start.sections for each in section.walk() if each.name]
    junk = ["", "0", "1", "-1", "999999999", "1,5", '"<b>', "я" * 300, "RA3AAA", "on", "(", "\\"]
    for _ in range(25):
        typed = {"example.qsos": chance.choice([*junk, "3520 CW UA3QAA 599 001"])}
        for field in chance.sample(shown, 3):
            edits = [button.edit for button in field.buttons]
            typed |= {"edit": chance.choice(edits)} if edits else {}
            typed |= {} if edits else {field.name: chance.choice([*field.options] or junk)}
        draft = edited(sample, typed)
        assert draft.contest or any(slip.severity == "error" for *_, slip in draft.slips), typed
        assert all(said for _, said in slips(draft))
        if draft.contest:
            assert rules_in(as_text("cup", draft.table), load_atlas()) == {"cup": draft.table}
