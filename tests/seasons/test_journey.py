"""The pages of series, seasons and personal details, in Chromium."""

import sys

import pytest

from tests.seasons.test_seasons import import_all
from tests.support.browser import Person, link_in
from tests.support.club import JUDGE
from tests.support.dovecot import free_port
from tests.support.samples import cabrillo
from tests.support.series import name_of, write_rules
from tests.support.service import eventually, service

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="stops the service by SIGTERM")


def test_from_a_season_to_an_erasure(club, tmp_path, chromium):
    write_rules(club, {"points": "share", "best": 3})
    import_all(club, tmp_path)
    url = f"http://127.0.0.1:{free_port()}"
    web = {"listen": url.removeprefix("http://"), "url": url}
    with service(club, web=web, contests=["mini", "nrl-2011"], poll_seconds=1):
        visitor, judge = Person(chromium), Person(chromium)
        visitor.open(url)
        visitor.sees("contests-with-a-series", "Минитест")
        visitor.follow("Сезон 2027")
        visitor.sees("season", "(750)", "Клубы")
        visitor.follow("RA3BBB")
        visitor.sees("station", "1 из 4")
        visitor.open(f"{url}/{name_of(0)}/records")
        visitor.sees("records", "400")

        visitor.open(f"{url}/nrl-2011/upload")
        visitor.attach("log", cabrillo(CATEGORY_OPERATOR="MULTI-OP").encode())
        visitor.press("Проверить")
        visitor.sees("preview-team", "Оператор 2", "Тренер")
        visitor.type("E-mail", "typo@example.org")
        visitor.press("Согласиться и отправить")
        visitor.unfold("В адресе ошибка")
        visitor.sees("receipt-typed", "typo@example.org")
        visitor.type("Правильный e-mail", "right@example.org")
        visitor.press("Исправить адрес")
        assert eventually(lambda: club.sent("right@example.org"))
        visitor.open(link_in(club.sent("right@example.org")[0].text, "confirm"))
        visitor.sees("prove", "RA3AAA")
        visitor.press("подтверждаю")
        visitor.unfold("Удалить личные данные")
        visitor.press("Попросить судей")
        visitor.sees("my-asked-to-erase", "передана судьям")

        judge.open(club.run("login", JUDGE).stdout)
        judge.press("Войти")
        judge.sees("desk-with-a-series", "просят удалить")
        judge.follow("Удалить личные данные")
        judge.sees("desk-erase", "Отменить это нельзя")
        judge.type("снование", "по просьбе участника")
        judge.press("Удалить личные данные")
        judge.sees("desk-erased", "Копии остались")
        for name, path in {
            "desk-season-form": "settings/season?name=cup",
            "desk-import": f"{name_of(0)}/import",
            "desk-announce": f"{name_of(0)}/write/announce",
        }.items():
            judge.open(f"{url}/desk/{path}")
            judge.sees(name)
