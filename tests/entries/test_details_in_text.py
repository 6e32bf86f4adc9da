"""Details in a letter's own words."""

import pytest

from robot.entries.details_in_text import read_details
from tests.support.samples import NAME


@pytest.mark.parametrize(
    ("line", "key", "value"),
    [
        (f"ФИО: {NAME}", "name", NAME),
        (f"1. Ф.И.О. спортсмена - {NAME}", "name", NAME),
        ("ф.и.о.: Пётр Ильич Образцов", "name", NAME),
        ("Фамилия: Образцов\nИмя: Пётр\nОтчество: Ильич", "name", NAME),
        ("Адрес места расположения радиостанции: с. Ямное", "address", "с. Ямное"),
        ("Адрес электронной почты: a@example.org", "email", "a@example.org"),
        ("Личный позывной — uа3qаа", "personal_call", "UA3QAA"),
        ("Адрес: Воронеж,\nул. Мира, д. 1\nкв. 5", "address", "Воронеж, ул. Мира, д. 1, кв. 5"),
        ("адрес воронеж мира 1-5", "address", "воронеж мира 1-5"),
        ("Адрес для наград - Воронеж, а/я 1", "address", "Воронеж, а/я 1"),
        ("Личный позывной: нет", "personal_call", "нет"),
        ("Категория радиостанции: 1", "licence", "1"),
        ("Выходная мощность передатчика: 100 Вт", "power", "100 Вт"),
        ("Дата рождения: 12.05.1975", "born", "1975"),
        ("г.р. 1975", "born", "1975"),
        ("Спортивный разряд: б/р", "rank", "б/р"),
        ("Разряд: кандидат в мастера спорта", "rank", "КМС"),
        ("Разряд: 1 юношеский", "rank", "1 юн."),
        ("тел. 8 (000) 000-00-01", "phone", "8 (000) 000-00-01"),
    ],
)
def test_labelled_lines(line, key, value):
    assert read_details(line)[0] == {key: value}


@pytest.mark.parametrize(
    "text",
    [
        f"{NAME}, UA3QAA, 1975 г.р., КМС, 1 категория, 100 Вт, тел. +7 000 000-00-01\n"
        "394000, г. Воронеж, ул. Примерная, д. 1",
        f"Уважаемый Юрий Петрович Судьин!\nЯ, {NAME} (UA3QAA), родился в 1975 году, КМС.\n"
        "Категория 1, мощность 100 Вт. Живу: 394000, г. Воронеж, ул. Примерная, д. 1\n"
        "+7 000 000-00-01\nТренер Наставников Олег Олегович, 1950 г.р., МС",
        f"{NAME}\n394000, г. Воронеж, ул. Примерная, д. 1\nUA3QAA\n1 кат.\n100 Вт\n1975 г.р.\nКМС\n"
        "+7 000 000-00-01",
    ],
)
def test_prose_with_a_greeting_or_a_coachs_signature(text):
    labelled, prose = read_details(text)
    assert prose | labelled == {
        "name": NAME,
        "address": "394000, г. Воронеж, ул. Примерная, д. 1",
        "personal_call": "UA3QAA",
        "licence": "1",
        "power": "100 Вт",
        "born": "1975",
        "rank": "КМС",
        "phone": "+7 000 000-00-01",
    }


@pytest.mark.parametrize(
    "text",
    [
        "Почта не работает, высылаю с работы",
        "Здравствуйте, Юрий Петрович Судьин! Спасибо за тест.",
        f"> ФИО: {NAME}",
        f"Спасибо\n-----Original Message-----\nФИО: {NAME}",
        "Телефон:\nРазряд:",
        "С уважением, тренер\nНаставников Олег Олегович",
    ],
)
def test_what_states_no_detail(text):
    assert read_details(text) == ({}, {})


def test_several_labels_may_share_a_line():
    labelled, _ = read_details(f"Ф.И.О.: {NAME}, Год рождения: 1961, Разряд: 1, Категория: 2")
    assert labelled == {"name": NAME, "born": "1961", "rank": "1", "licence": "2"}


def test_a_category_and_a_year_in_words():
    _, prose = read_details("категория вторая\nродился 5 мая 61 года")
    assert prose == {"licence": "вторая", "born": "1961"}


def test_our_own_receipt_gives_no_details_though_it_is_not_marked_as_quoted():
    receipt = "КВИТАНЦИЯ № 7\nСоревнования: Кубок области, 2010\nАдрес: 394000, г. Воронеж"
    assert read_details(f"Спасибо!\n\nlogs@example.org пишет:\n{receipt}") == ({}, {})


@pytest.mark.parametrize(
    ("text", "address", "born"),
    [
        ("иванов иван иванович\n05.03.1975\nворонеж, ленина 5-12", "воронеж, ленина 5-12", "1975"),
        (
            "иванов иван иванович, 5 марта 1975, воронеж ленина д 5 кв 12",
            "воронеж ленина д 5 кв 12",
            "1975",
        ),
        ("1961\nборисоглебск, советская 14", "борисоглебск, советская 14", "1961"),
        ("высылаю отчет номер 2", None, None),
        ("всем спасибо и удачи 73", None, None),
        ("работал 21.07.2012 на диапазонах 20-40", None, None),
    ],
)
def test_an_address_and_a_date_of_birth_need_no_labels(text, address, born):
    _, found = read_details(text)
    assert (found.get("address"), found.get("born")) == (address, born)
