import pytest

from robot.logs.category import read_category
from robot.logs.operators import read_operators
from tests.support.club import run
from tests.support.samples import cabrillo, judged

TWO = [("Юнов Ян Ильич", 1995), ("Седов Олег Львович", 1980)]


@pytest.mark.parametrize(
    "line",
    [
        "Юнов Ян Ильич 1995 Седов Олег Львович 1980",
        "Юнов, Ян, Ильич, 1995, КМС, UA8AB, 2, Седов, Олег, Львович, 1980, 1, UA8AC, 1",
        "Юнов;Ян;Ильич;1995;Седов;Олег;Львович;1980",
        "1) Юнов Ян Ильич (1995 г.р.) 2) Седов Олег Львович (1980)",
        "Юнов Ян Ильич 95 г.р. 2 р. и Седов Олег Львович 01.02.80 к.м.с.",
        "UA8AB Ян Ильич Юнов 1995, UA8AC Олег Львович Седов 1980",
    ],
)
def test_a_team_in_one_line_is_two_people(line):
    assert [(it.name, it.born, it.unclear) for it in read_operators(line)] == [
        (*it, "") for it in TWO
    ]


@pytest.mark.parametrize(
    ("line", "names"),
    [
        ("Юнов Ян, Седов Олег", ["Юнов Ян", "Седов Олег"]),
        ("Юнов Я.И. Седов М.С.", ["Юнов Я.И.", "Седов М.С."]),
        ("Мастеров, Ян, Ильич, 1995, мастер спорта", ["Мастеров Ян Ильич"]),
        ("Юнов Ян Ильич, 1995, тренер Седов Олег", ["Юнов Ян Ильич", "Седов Олег"]),
    ],
)
def test_names_are_told_apart(line, names):
    assert [it.name for it in read_operators(line)] == names


@pytest.mark.parametrize(
    ("line", "born", "unclear"),
    [
        ("Юнов, Ян, Ильич, 92, КМС", 1992, "92"),
        ("Юнов, Ян, Ильич, 15, КМС", None, "15"),
        ("Юнов, Ян, Ильич, 19995", None, "19995"),
        ("Юнов, Ян, Ильич, 1995, г. Энск", 1995, "г. Энск"),
        ("Юнов Ян Седов Олег", None, "Юнов Ян Седов Олег"),
    ],
)
def test_what_is_not_certain_is_named(line, born, unclear, tmp_path):
    assert [(it.born, it.unclear) for it in read_operators(line)] == [(born, unclear)]
    (tmp_path / "log").write_text(cabrillo(OPERATORS=line), encoding="utf-8")
    assert f"“{unclear}” is unclear" in run("check", tmp_path).stdout


@pytest.mark.parametrize("stated", ["MO", "M/S", "Коллективная", "команда", "2 оператора", "MOST"])
def test_a_team_is_known_by_its_usual_names(stated):
    assert read_category(stated).multi and not read_category(stated).unclear


@pytest.mark.parametrize("header", [{"CATEGORY_OPERATOR": "Юниоры"}, {"CATEGORY_MODE": "ключ"}])
def test_a_category_that_is_not_understood_is_named_to_the_entrant_and_the_judge(header):
    (flag,) = judged("nrl-2011", cabrillo(**header)).stations[0].flags
    assert (flag.code, flag.facts["stated"]) == ("category-unclear", *header.values())


def test_a_category_that_contradicts_itself_is_named_though_it_names_a_group():
    log = cabrillo(CATEGORY="SOAB-MIX", CATEGORY_OPERATOR="MULTI-OP")
    assert [it.code for it in judged("nrl-2011", log).stations[0].flags] == ["category-unclear"]


@pytest.mark.parametrize(
    "header", [{"CATEGORY": "вне зачета"}, {"CATEGORY_TRANSMITTER": "CHECKLOG"}]
)
def test_a_check_log_is_asked_for_in_any_line_of_the_category(header):
    assert judged("nrl-2011", cabrillo(**header)).stations[0].unranked.code == "check-log-asked"


@pytest.mark.parametrize("header", [{"MODE": "CW"}, {"CATEGORY_OVERLAY": "SOAB-CW"}])
def test_a_mode_or_a_group_under_another_key_is_understood(header):
    assert judged("nrl-2011", cabrillo(**header)).stations[0].group.name == "SOAB-CW"


def test_numbered_operators_and_a_coach_have_lines_of_their_own():
    header = {"OPERATOR1": "Юнов Ян Ильич 1995", "Оператор 2": "Седов Олег Львович 1980"}
    log = cabrillo(**header, ТРЕНЕР="Наставников Олег Олегович")
    people = judged("nrl-2011", log).stations[0].entry.people
    assert [(it.name, it.born) for it in people[:2]] == TWO
    assert [it.coach for it in people] == [False, False, True]


@pytest.mark.parametrize("surname", ["Первов", "Второв", "Третьяк", "Первак"])
def test_a_surname_that_starts_like_a_rank_is_a_surname(surname):
    (person,) = read_operators(f"{surname} Олег Ильич, 1996, второй")
    assert (person.name, person.rank) == (f"{surname} Олег Ильич", "2")
