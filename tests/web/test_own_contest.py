"""A volunteer enters a regulation in the blank form, in Chromium, before there is a mailbox."""

import pytest

from robot.demo.letters import letter, zipped
from tests.support.browser import Person
from tests.support.club import run_json
from tests.support.samples import DATA, by_call, cabrillo, expected_of
from tests.web.test_journeys import judge_at_the_desk, pages, started

pytestmark = pytest.mark.browser


class Volunteer(Person):
    """He finds each field by its words, within the section or the row that he looks at."""

    def at(self, heading):
        row = self.page.get_by_role("group", name=heading, exact=True)
        section = self.page.locator("section", has=self.page.locator("h2", has_text=heading))
        self.part = row.or_(section)
        return self

    def add(self, button, row):
        self.press(button)
        return self.at(row)

    def field(self, label):
        return self.unfolded(self.part.get_by_label(label).first)

    def unfolded(self, field):
        for summary in field.locator("xpath=ancestor::details[not(@open)]/summary").all():
            summary.click()
        return field

    def fill(self, label, text):
        self.field(label).fill(text)
        return self

    def pick(self, label, words):
        labelled = self.part.locator("label", has_text=label).locator("select").first
        self.unfolded(labelled).select_option(label=words)
        return self

    def tick(self, *labels, on=True):
        for label in labels:
            box = self.part.get_by_role("checkbox", name=label, exact=True, include_hidden=True)
            self.unfolded(box.first).set_checked(on)
        return self

    def period(self, day, start, end, split=""):
        self.fill("Начало: дата", day).fill("Начало: время", start)
        return self.fill("Последняя минута: время", end).fill("Длительность тура", split)

    def listeners(self):
        self.at("Начисление очков").tick("Есть зачёт наблюдателей")
        self.part = self.page.locator("#listeners")
        return self

    def groups(self, *groups):
        for number, (name, operators, mode) in enumerate(groups, 1):
            self.add("Добавить группу", f"Группа {number}").fill("Обозначение", name)
            self.pick("Состав", operators).pick("Вид работы", mode)


def voronezh(he):
    he.at("Время проведения").pick("Всё время", "всемирное, UTC")
    he.at("Период 1").period("2012-07-21", "07:00", "14:59")
    he.at("Диапазоны и виды работы").tick("80 м", on=False).tick("20 м", "15 м", "10 м")
    he.at("Часть 2").pick("Что передают", "зона ITU или CQ").pick("Или вместо", "код из трёх букв")
    he.at("Повторные связи").tick("в разных турах", on=False)
    he.at("Вариант 1").pick("В принятом номере", "код из трёх букв")
    for number, (points, same) in enumerate((("1", "зона ITU или CQ"), ("3", "континент")), 2):
        he.add("Добавить вариант очков", f"Вариант {number}").fill("Очков", points)
        he.pick("У обеих станций", same)
    he.add("Добавить вариант очков", "Вариант 4").fill("Очков", "5")
    for number, thing in enumerate(("зона ITU или CQ", "код из трёх букв"), 1):
        he.add("Добавить множитель", f"Множитель {number}").pick("Что даёт", thing)
        he.tick("на каждом диапазоне")
    he.at("Судейство").fill("Допустимое расхождение", "3").pick("снимается", "у того, кто ошибся")
    he.pick("нет отчёта", "связь засчитывается")
    he.tick("Снимать связь с невозможным номером, даже если сверить не с чем")
    he.groups(
        ("D", "коллективная станция", "любой"),
        ("A", "один оператор", "только CW"),
        ("B", "один оператор", "только SSB"),
        ("C", "один оператор", "любой"),
    )
    he.at("Зачёт 1").fill("Участник из", "Воронежская область")
    he.at("Отчёты").fill("Последний день приёма отчётов: дата", "2012-07-30")


def smolensk(he):
    he.at("Диапазоны и виды работы").tick("160 м", "20 м")
    he.at("Период 1").period("2010-09-25", "06:00", "07:59", "30").tick("160 м", "80 м")
    he.add("Добавить период", "Период 2").period("2010-09-25", "09:00", "10:59", "30")
    he.tick("40 м", "20 м")
    he.at("Часть 2").pick("Или вместо", "район RDA (SM01)")
    he.at("Контрольный номер").fill("Какие бывают районы", "SM")
    for number, (points, thing) in enumerate((("6", "позывной"), ("10", "район RDA (SM01)")), 1):
        he.add("Добавить бонус", f"Бонус {number}").fill("Сколько очков", points)
        he.pick("За каждый новый", thing).tick("на каждом диапазоне")
    he.listeners().fill("Сколько раз можно", "5")
    he.pick("Повторные наблюдения", "ограничены для каждого позывного")
    he.tick("в каждом туре")
    single = "один оператор"
    he.groups(
        ("F", "наблюдатель", "любой"),
        ("E", "коллективная станция", "любой"),
        ("G", single, "любой"),
        ("A-CW", single, "только CW"),
        ("A-SSB", single, "только SSB"),
        *((name, single, "любой") for name in ("A-MIX", "D", "C", "B")),
    )
    he.at("Группа 3").tick("160 м")
    for number in (4, 5, 6):
        he.at(f"Группа {number}").fill("Участник из", "Смоленской области")
    he.at("Группа 7").fill("Кроме участников из", "Россия")
    he.at("Группа 8").fill("Участник из", "Россия (цифры 8, 9, 0)")
    he.at("Группа 9").fill("Участник из", "Россия")
    he.at("Отчёты").fill("Последний день приёма отчётов: дата", "2010-10-05")


def nrl(he):
    he.at("Время проведения").pick("Всё время", "всемирное, UTC")
    he.at("Период 1").period("2011-12-02", "18:00", "19:59", "30")
    he.at("Часть 2").pick("Или вместо", "район RDA (SM01)")
    he.at("Контрольный номер").fill("Какие бывают районы", "NN")
    he.at("Повторные связи").tick("Между повторами должна быть связь с другой станцией")
    he.add("Добавить множитель", "Множитель 1").pick("Что даёт", "район RDA (SM01)")
    he.tick("в каждом туре", "на каждом диапазоне", "каждым видом работы")
    he.listeners()
    he.fill("за двустороннее", "1").fill("за одностороннее", "0")
    he.pick("Повторные наблюдения", "ограничены для одной и той же пары станций")
    he.tick("на каждом диапазоне")
    he.groups(
        ("SWL", "наблюдатель", "любой"),
        ("MOSTU", "коллективная станция", "любой"),
        ("MOST", "коллективная станция", "любой"),
        ("SOAB-CW", "один оператор", "только CW"),
        ("SOAB-SSB", "один оператор", "только SSB"),
        ("SOAB-MIX", "один оператор", "любой"),
    )
    he.at("Группа 2").fill("Не старше", "19")
    he.at("Зачёт 1").fill("Кроме участников из", "Нижегородская обл.")
    he.add("Отдельный зачёт для своей области", "Зачёт 2").fill("Участник из", "NN")
    he.fill("Приставка", "NN-")
    he.at("Отчёты").fill("Последний день приёма отчётов: дата", "2011-12-17")


@pytest.mark.parametrize(
    ("shipped", "enter"),
    [("voronezh-2012", voronezh), ("smolensk-2010", smolensk), ("nrl-2011", nrl)],
)
def test_a_regulation_entered_from_a_blank_form_scores_as_the_shipped_file(
    shipped, enter, tmp_path, chromium
):
    folder, he = tmp_path / "home", Volunteer(chromium)
    cases = sorted((DATA / "cases" / shipped).iterdir())
    with started(folder, tmp_path / "log") as link:
        he.open(link)
        he.press("Начать")
        he.press("Ввести своё положение")
        he.at("Название").fill("Название соревнований", "Наш кубок").fill("Короткое имя", "cup")
        enter(he)
        he.press("Проверить")
        he.sees(f"form-{shipped}", "Ошибок нет")
        he.press("Сохранить")
        logs = {path.name: path.read_bytes() for path in (cases[-1] / "logs").iterdir()}
        he.attach("logs.zip", zipped(logs))
        he.press("Посчитать итоги")
        he.sees(f"trial-{shipped}", "Правила сохранены", *by_call(expected_of(cases[-1])))
    assert [path.name for path in folder.iterdir()] == ["our-contests.toml"]
    for case in cases:
        found = run_json("score", "cup", case / "logs", "--rules", folder / "our-contests.toml")
        assert by_call(found["entries"]) == by_call(expected_of(case))


def test_slips_are_told_at_their_fields_and_a_few_qsos_are_scored(tmp_path, chromium):
    he = Volunteer(chromium)
    with started(tmp_path / "home", tmp_path / "log") as link:
        he.open(link)
        he.press("Начать")
        he.sees("setup-contest", "Туры по 30 минут")
        he.press("Ввести своё положение")
        he.sees("form-blank", "Заполните поля со звёздочкой")
        he.at("Название").fill("Название соревнований", "Наш кубок")
        he.field("Название соревнований").press("Enter")
        he.page.get_by_role("status").wait_for()
        he.sees("form-slips", "Название → Короткое имя. Заполните это.")
        he.at("Название").fill("Короткое имя", "cup")
        he.at("Период 1").period("2027-03-06", "21:00", "23:00", "30")
        he.at("Отчёты").fill("Последний день приёма отчётов: дата", "2027-03-13")
        he.press("Сохранить")
        assert "Период 1 → Длительность тура, минут. Период длится 121 мин." in he.text
        he.at("Период 1").fill("Последняя минута: время", "22:59")
        he.add("Добавить вариант очков", "Вариант 1").fill("Очков", "2").tick("CW")
        he.type("Связи, по одной", "3520 CW UA3QAA 599 001\n3620 SSB UA3QAA 59 002\n" * 2)
        he.press("Посчитать очки")
        he.sees("form-example", "Результат: 3", "повтор")
        he.page.get_by_label("как контрольный пример").check()
        he.press("Сохранить")
    saved = (tmp_path / "home" / "our-contests.toml").read_text(encoding="utf-8")
    assert '"3520 CW UA3QAA 599 001 = 2"' in saved and '599 001 = dupe"' in saved


@pytest.fixture
def two_spellings(club):
    for call, spelling in (("RA3AAA", "Эфир"), ("RA3BBB", "РК Эфир")):
        files = {"a.log": cabrillo(call, CLUB=spelling).encode()}
        club.take(letter(f"{call.lower()}@example.org", call, "", files))


def test_on_the_desk_a_change_shows_its_effect_and_clubs_are_merged(club, two_spellings, chromium):
    with pages(club):
        judge = judge_at_the_desk(chromium, club)
        judge.follow("Настройки")
        judge.follow("Добавить соревнования")
        judge.sees("desk-choose", "Ваши соревнования, на новую дату")
        judge.follow("Настройки")
        judge.follow("проба на старых отчётах")
        judge.sees("desk-trial")
        judge.follow("Поправить правила")
        judge.choose("Если нет отчёта корреспондента", "credited")
        judge.page.get_by_role("group", name="Множитель 1").get_by_text("Убрать").click()
        judge.press("Зачёт клубов")
        judge.page.get_by_role("group", name="Командный зачёт 1").wait_for()
        judge.press("Сохранить")
        judge.sees("desk-moves", "Что изменится в итогах", "RA3BBB")
        judge.press("Сохранить")
        judge.follow("Дела")
        judge.follow("Итоги и протокол")
        judge.sees("desk-clubs", "Похоже, это один клуб")
        judge.press("Объединить в один клуб")
        judge.sees("desk-merge", "записывается участникам")
