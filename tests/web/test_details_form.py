"""What a form shows, it reads back."""

import itertools
from datetime import timedelta

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from robot.reports.public_names import name_alone
from tests.support.club import at
from tests.support.pages import fields_of, path_in, text_of
from tests.support.samples import cabrillo, edi, log_letter, other_call, rules

SHIPPED = ["nrl-2011", "voronezh-2012", "smolensk-2010", "druzhba-2009", "ural-cup-2015"]
VALUES = {
    "name": [
        "Петрова Мария Ивановна",
        "Ли Сан",
        "Иванов И.И.",
        "Тренер Анна-Мария де Круз",
        "Smith John",
    ],
    "addressee": ["Петров Иван Ильич"],
    "address": ["394000, Воронеж, ул. Мира, д. 5, тел: 5", "Энск; а/я 7", "PO Box 1, Oslo"],
    "born": ["1996", "2001", "1950"],
    "rank": ["1", "2", "3 юн.", "КМС", "б/р"],
    "personal_call": ["RK3EAA", "UA3-122-1", "нет"],
    "licence": ["1", "2", "4"],
    "power": ["100 Вт", "5"],
    "phone": ["+7 000 000-00-01", "нет"],
}
LOGGED = [
    "Образцов, Пётр, Ильич, 1995, КМС, RA3ZZZ, 2",
    "Первов, Олег, Ильич, 1996, 2, 3\nСтаров Иван Ильич, тренер",
    None,
]
numbers = itertools.count()


def shown_in(page):
    fields = fields_of(page)
    return {
        name: value
        for name, (value, *_) in fields.items()
        if name.startswith(("detail-", "operator-", "coach-"))
    }


def people_in(fields):
    """A person whose fields are all empty is none, and those below move up."""
    people = {}
    for name, value in fields.items():
        if not name.startswith("detail-"):
            people.setdefault(name.rsplit("-", 1)[0], []).append(value)
    return [
        (who[0], values)
        for who, values in people.items()
        if (values[0] if who[0] == "c" else any(values))
    ]


@pytest.mark.slow
@pytest.mark.parametrize("contest", SHIPPED)
@settings(
    max_examples=12, deadline=None, phases=[Phase.generate], suppress_health_check=list(HealthCheck)
)
@given(data=st.data())
def test_the_private_page_reads_back_whatever_was_saved(pages, club, contest, data):
    call, kind = other_call(next(numbers)), data.draw(st.sampled_from(["SINGLE-OP", "MULTI-OP"]))
    if contest == "ural-cup-2015":
        log = edi(call, PSect={"SINGLE-OP": "SOMB", "MULTI-OP": "MOMB"}[kind])
    else:
        log = cabrillo(
            call, 3, contest, CATEGORY_OPERATOR=kind, OPERATORS=data.draw(st.sampled_from(LOGGED))
        )
    pages.now = rules(contest).end + timedelta(hours=1)
    club.configure(web={"url": "https://logs.example.org", "forms_per_hour": 10_000})
    club.deliver(log_letter(log, call), pages.now)
    pages.poll()
    page = pages.stranger.get(path_in(club.sent(f"{call.lower()}@example.org")[0], "my"))
    for _ in range(2):
        before, shown = shown_in(page), shown_in(page)
        open_to_change = [name for name in shown if name.split("-")[-1] in VALUES]
        for name in data.draw(st.lists(st.sampled_from(open_to_change), max_size=5)):
            shown[name] = data.draw(st.sampled_from(["", *VALUES[name.split("-")[-1]]]))
        page = pages.submit(pages.stranger, page, page.request.path, action="details", **shown)
        back = shown_in(page)
        if not shown.get("detail-addressee"):  # then the entrant gets the awards
            back.pop("detail-addressee", None)
        assert page.status_code == 200 or "No detail has changed" in text_of(page)
        if people_in(back) != people_in(before):  # a group that nobody named follows the ages
            back.pop("detail-group", None)
        details = [name for name in back if name in shown and name.startswith("detail-")]
        assert [back[name] for name in details] == [shown[name] for name in details]
        if people_in(back):
            assert people_in(back) == people_in(shown)


def test_an_addressee_that_the_form_shows_stays_when_the_name_is_changed(pages, club):
    pages.now = rules("druzhba-2009").end + timedelta(hours=1)
    club.configure(web={"url": "https://logs.example.org"})
    log = cabrillo("RK3EAA", 3, "druzhba-2009", OPERATORS=None)
    club.deliver(log_letter(log, "RK3EAA"), pages.now)
    pages.poll()
    page = pages.stranger.get(path_in(club.sent("rk3eaa@example.org")[0], "my"))
    for typed in ({"operator-2-name": "Иванов И.И."}, {"operator-1-name": "Петрова Мария"}):
        typed = shown_in(page) | typed
        page = pages.submit(pages.stranger, page, page.request.path, action="details", **typed)
        assert shown_in(page)["detail-addressee"] == "Образцов Пётр Ильич"


def test_in_druzhba_a_rank_typed_as_the_hint_says_is_a_rank(pages, club):
    pages.now = at("2009-11-08T10:00:00")
    typed = {"detail-operators": "Петрова Мария Ивановна, 1996, 2, RK3EAA"}
    pages.post(
        cabrillo("RK3EAA", 3, "druzhba-2009"), contest="druzhba-2009", action="send", **typed
    )
    shown = fields_of(
        pages.judge().get("/desk/decide?kind=set&contest=druzhba-2009&call=RK3EAA&field=operators")
    )
    assert (shown["operator-1-rank"], shown["operator-1-licence"]) == (["2"], [""])


def test_a_judge_mends_one_operators_name_and_nothing_else(pages, played):
    judge, path = (
        pages.judge(),
        "/desk/decide?kind=set&contest=nrl-2011&call=RK3TWW&field=operators",
    )
    typed = {name: value for name, (value,) in fields_of(judge.get(path)).items()}
    typed["operator-2-name"] = "Новиков Олег Ильич"
    pages.decide(judge, **typed)
    assert {name: value for name, (value,) in fields_of(judge.get(path)).items()} == typed


@pytest.mark.parametrize(
    "typed", [{"detail-born": "2061"}, {"detail-power": "сто"}, {"operator-1-born": "1066 г."}]
)
def test_what_cannot_be_is_not_saved(pages, club, typed):
    assert (
        pages.post(action="send", **typed).status_code == 400 and not club.status()["submissions"]
    )


@pytest.mark.parametrize(
    ("addressee", "now"),
    [
        ("Петров Пётр Ильич", "Петрос Пётр Ильич"),
        ("Петров Олег Ильич", "Петров Олег Ильич"),
        ("Петров П.И.", "Петрос Пётр Ильич"),
    ],
)
def test_a_corrected_name_reaches_the_addressee_but_not_a_brother(club, addressee, now):
    club.take(log_letter(cabrillo(NAME=addressee, OPERATORS="Петров, Пётр, Ильич, 1996")))
    club.decide("set", "nrl-2011", "RA3AAA", "name", "Петрос Пётр Ильич")
    with club.robot() as robot:
        assert robot.store.entries(rules("nrl-2011"))[0].details["addressee"] == now


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("Сидоров Вася г. Орёл ул. Детская дом 3", "Сидоров Вася"),
        ("Сидоров Вася двенадцать лет", "Сидоров Вася"),
        ("СИДОРОВ ВАСЯ ДВЕНАДЦАТЬ ЛЕТ", "СИДОРОВ ВАСЯ"),
        ("Сидоров Василий Ильич Орёл Детская 3", "Сидоров Василий Ильич"),
        ("Сидоров Вася из Орла", "Сидоров Вася"),
        ("John Smith aged twelve", "John Smith"),
        ("Городецкий Иван Ильич", "Городецкий Иван Ильич"),
        ("Иванов С. Петрович", "Иванов С. Петрович"),
        ("Алиев Рашид Гасан оглы", "Алиев Рашид Гасан оглы"),
        ("Jan van der Berg", "Jan van der Berg"),
    ],
)
def test_only_the_name_is_public(written, name):
    assert name_alone(written) == name
