"""Whole journeys in Chromium, against the service as a process of its own."""

import signal
import subprocess
import sys
import zipfile
from contextlib import contextmanager
from datetime import UTC, datetime

import pytest

from robot.demo.letters import letter
from tests.support.browser import Person, link_in
from tests.support.club import JUDGE, ORGANIZER, PASSWORD
from tests.support.dovecot import free_port
from tests.support.samples import NAME, cabrillo, log_letter, pdf_text, qso_lines, rule_file
from tests.support.service import eventually, service

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="stops the service by SIGTERM")


@contextmanager
def pages(club):
    listen = f"127.0.0.1:{free_port()}"
    web = {"listen": listen, "url": f"http://{listen}"}
    with service(club, web=web, contests=["nrl-2011"], poll_seconds=1) as log:
        yield web["url"]
    assert "failed" not in log()


def letter_to(club, address, saying):
    def found():
        return [it for it in club.sent(address) if saying in it.subject]

    assert eventually(found)
    return found()[-1]


def judge_at_the_desk(chromium, club):
    judge = Person(chromium)
    judge.open(club.run("login", JUDGE).stdout)
    judge.press("Войти")
    return judge


def record(judge, reason):
    judge.type("снование", reason)
    judge.press("Записать решение")


@contextmanager
def started(folder, log):
    """`logrobot start`, with no password in its environment."""
    command = [sys.executable, "-m", "robot", "--home", folder, "start"]
    with log.open("w") as file, subprocess.Popen(command, stdout=file, stderr=file) as process:
        try:
            assert eventually(lambda: "/login/" in log.read_text())
            yield link_in(log.read_text(), "login")
        finally:
            process.send_signal(signal.SIGTERM)


def test_from_the_wizard_to_the_first_receipt(club, tmp_path, monkeypatch, chromium):
    monkeypatch.delenv("LOGROBOT_PASSWORD")
    folder, log, volunteer = tmp_path / "empty", tmp_path / "log", Person(chromium)
    today = datetime.now(UTC).date()
    with started(folder, log) as link:
        volunteer.open(link)
        volunteer.sees("setup-begin", "Сначала вы введёте положение")
        volunteer.press("Начать")
        volunteer.page.get_by_label("Нижегородская радиолаборатория").check()
        volunteer.type("Первый день", f"{today.year - 1}-12-01")
        volunteer.press("Дальше")
        volunteer.type("Название соревнований", "Кубок нашего клуба")
        volunteer.type("Короткое имя", "kubok")
        volunteer.type("Последний день приёма отчётов: дата", f"{today.year + 1}-06-01")
        volunteer.sees("setup-rules")
        volunteer.press("Сохранить")
        volunteer.follow("Дальше: почтовый ящик")
        volunteer.type("Адрес, на который", club.imap["user"])
        volunteer.type("Пароль приложения", "wrong")
        volunteer.press("Проверить вход")
        for kind, server in (("IMAP", club.imap), ("SMTP", club.settings["smtp"])):
            volunteer.type(f"Сервер {kind}", server["host"])
            volunteer.type(f"Порт {kind}", str(server["port"]))
            volunteer.choose(f"Защита {kind}", "none")
        volunteer.page.get_by_label("не спрашивает пароль").check()
        volunteer.type("Пароль приложения", "wrong")
        volunteer.press("Проверить вход")
        volunteer.unfold("Yandex")
        volunteer.sees("setup-mailbox", "не принял логин или пароль", "Пароли приложений")
        volunteer.type("Пароль приложения", PASSWORD)
        volunteer.press("Проверить вход")
        volunteer.type("Адреса организаторов", ORGANIZER)
        volunteer.sees("setup-staff", "нет хранилища паролей")
        volunteer.press("Дальше")
        volunteer.sees("setup-check", "Кубок нашего клуба", "23:59:59 МСК", "отправит писем: 0")
        assert not (folder / "robot.toml").exists()

        log_text = cabrillo().replace("2011-12-02", f"{today.year - 1}-12-01")
        club.deliver(log_letter(log_text), datetime.now(UTC))
        volunteer.press("Запустить робота")
        assert "Кубок нашего клуба" in letter_to(club, "ra3aaa@example.org", "Отчёт принят").text
        volunteer.follow("Дела")
        volunteer.sees("desk-empty", "Участники: 1")
    kept = b"".join(path.read_bytes() for path in (log, *folder.rglob("*.*")))
    assert PASSWORD.encode() not in kept.replace(b"secrets", b"")

    club.deliver(log_letter(log_text.replace("RA3AAA", "RA3AAB"), "RA3AAB"), datetime.now(UTC))
    with started(folder, log) as link:
        volunteer.open(link)
        volunteer.press("Войти")
        volunteer.sees("desk-password", "не знает пароля")
        volunteer.type("Пароль приложения", PASSWORD)
        volunteer.press("Проверить и запомнить")
        letter_to(club, "ra3aab@example.org", "Отчёт принят")
        volunteer.press("всё ли исправно")
        volunteer.sees("desk-mail", "Вход на сервер IMAP", "Робот работает")


def test_from_an_upload_to_its_receipt_and_a_confirmed_correction(club, chromium):
    rules = rule_file(club.folder, "nrl-2011", deadline=datetime(2099, 1, 1, tzinfo=UTC))
    rules.write_text(rules.read_text().replace("[ours]", "[nrl-2011]"))
    club.configure(rules=rules.name)
    lines, entrant = qso_lines("RA3AAA", 10), Person(chromium)
    spoilt = cabrillo(
        qsos=[*lines[:9], lines[9].replace(" 2011-12-02", " 2011-13-42")], ADDRESS=None
    )
    with pages(club) as site:
        entrant.open(site)
        entrant.sees("contests", "Отчёты принимаются до")
        entrant.follow("2011")
        entrant.sees("contest", "Контрольный номер")
        entrant.follow("Проверить и отправить")
        entrant.sees("upload")
        entrant.attach("отчёт.cbr", spoilt.encode("cp1251"))
        entrant.press("Проверить")
        entrant.sees("preview", "ещё не отправлен", "2011-13-42", "результат до проверки")
        assert entrant.page.get_by_label("Ф.И.О.").first.input_value() == NAME
        assert club.status()["submissions"] == []

        entrant.type("E-mail", "ra3aaa@example.org")
        entrant.type("Адрес", "214000, Смоленск, ул. Ленина, д. 1")
        entrant.press("Согласиться и отправить")
        entrant.sees("receipt", "Отчёт RA3AAA принят", "Письмо № 1")
        entrant.page.go_back()
        assert "ещё не отправлен" in entrant.text  # and not the browser's page about the form
        plain = letter_to(club, "ra3aaa@example.org", "Отчёт принят")
        assert "ул. Ленина" not in plain.text  # until the address is proved
        entrant.open(link_in(plain.text, "confirm"))
        entrant.press("Да, подтверждаю")
        assert eventually(lambda: len(club.sent("ra3aaa@example.org")) > 1)
        receipt = club.sent("ra3aaa@example.org")[1]
        entrant.open(site)
        entrant.follow("2011")
        assert "КВИТАНЦИЯ № 1" in receipt.text and "ул. Ленина, д. 1" in receipt.text

        entrant.follow("Отправить отчёт")
        entrant.type("вставьте текст", cabrillo(ADDRESS=None))
        entrant.press("Проверить")
        entrant.type("E-mail", "ra3aaa@example.org")
        entrant.press("Согласиться и отправить")
        entrant.sees("receipt-held", "на него придёт ссылка")
        entrant.open(link_in(letter_to(club, "ra3aaa@example.org", "Подтвердите").text, "confirm"))
        entrant.sees("confirm", "2011-13-42", "было 9, в новом отчёте 10")
        entrant.press("Да, это мой")
        entrant.sees("confirmed", "Время получения осталось прежним")

        entrant.open(link_in(receipt.text, "my"))
        entrant.type("Адрес", "214000, Смоленск, ул. Ленина, д. 2")
        entrant.press("Сохранить данные")
        entrant.sees("my", "письма № 1, 2, 3", "Письмо № 3")
        entrant.follow("Полученные отчёты")
        entrant.sees("received", "RA3AAA", "10")


def test_from_a_held_log_to_a_decision_and_its_undoing(played, chromium):
    played.deliver(log_letter(call="RA3BBB"))
    second, plea = cabrillo("RA3BBB", qsos=12), "Прошу взять этот файл"
    played.deliver(log_letter(second, "RA3BBB", "coach@example.org", text=plea))
    question = "До какого числа принимаете отчёты соревнований?"
    played.deliver(letter("asker@example.org", "Вопрос", question))
    judge = Person(chromium)
    with pages(played) as site:
        judge.open(f"{site}/desk/")
        judge.sees("login", "Пароль не нужен")
        judge.type("e-mail", JUDGE)
        judge.press("Прислать ссылку")
        judge.open(link_in(letter_to(played, JUDGE, "Вход").text, "login"))
        judge.press("Войти")
        judge.sees("desk", "RA3BBB: второй отчёт ждёт решения", "До какого числа", "Прошу взять")
        judge.follow("Письмо № 6")
        judge.sees("desk-letter", "было 10, в новом отчёте 12")
        judge.follow("Принять")
        judge.sees("desk-decide", "ещё не записано")
        assert played.entry("RA3BBB")["qsos"] == 10
        record(judge, "Тренер подтвердил по телефону")
        assert "Записано решение № 1" in judge.text and played.entry("RA3BBB")["qsos"] == 12

        judge.follow("Решения")
        judge.sees("desk-decisions", JUDGE, "Тренер подтвердил")
        judge.follow("Отменить решение")
        record(judge, "Ошибся письмом")
        assert "Отменено решение № 1" in judge.text and played.entry("RA3BBB")["qsos"] == 10
        judge.follow("Письма")
        judge.sees("desk-letters", "coach@example.org")


def test_from_a_protest_to_its_ruling(played, chromium):
    call, before = next(
        it for it in played.results().items() if it[1]["counted"] < len(it[1]["lines"])
    )
    entrant = Person(chromium)
    with pages(played):
        judge = judge_at_the_desk(chromium, played)
        judge.follow("Итоги и протокол")
        judge.press("Разослать предварительные")
        report = letter_to(played, f"{call.lower()}@example.org", "Предварительные итоги")
        entrant.open(private := link_in(report.text, "my"))
        entrant.follow("Оспорить")
        entrant.type("С чем вы не согласны", "Связь была, есть запись эфира")
        entrant.press("Подать протест")
        entrant.sees("my-protest", "Протест передан судьям", "Ждёт решения")

        judge.follow("Дела")
        assert "есть запись эфира" in judge.text
        judge.page.get_by_role("link", name=call, exact=True).first.click()
        judge.sees("desk-entry", "Незасчитанные связи")
        judge.follow("Засчитать")
        judge.sees("desk-effect", call, "Станет")
        record(judge, "По записи эфира")
        judge.follow("Дела")
        judge.follow("Вынести решение")
        record(judge, "Протест удовлетворён")
        assert (
            "удовлетворён"
            in letter_to(played, f"{call.lower()}@example.org", "Решение судей: обращ").text
        )
        entrant.open(private)
        entrant.sees("my-ruling", "Решение судей: Протест удовлетворён")
    assert played.results()[call]["counted"] == before["counted"] + 1


def test_from_a_paper_log_and_the_final_run_to_a_diploma(played, chromium):
    visitor = Person(chromium, "en-GB")
    with pages(played) as site:
        judge = judge_at_the_desk(chromium, played)
        judge.follow("Участники")
        judge.sees("desk-entries", "Участники: 4")
        judge.follow("Нет отчёта")
        judge.sees("desk-missing")
        judge.follow("Внести отчёт")
        judge.type("Позывной", "RA3BBB")
        judge.type("Дата на штемпеле", "2011-12-05")
        judge.choose("Время в отчёте", "UTC")
        _, khz, mode, day, time, _, *rest = qso_lines("RA3BBB", 1)[0].split()
        half = len(rest) // 2
        cells = [
            day,
            time,
            khz,
            mode,
            rest[half],
            " ".join(rest[:half]),
            " ".join(rest[half + 1 :]),
        ]
        for at, cell in enumerate(cells):
            judge.page.locator("input[name=cell]").nth(at).fill(cell)
        judge.type("Ф.И.О.", NAME)
        judge.type("Адрес", "101000, Москва, а/я 1")
        judge.press("Проверить")
        judge.sees("desk-paper", "ещё не внесён", "RA3BBB: принят, связей: 1")
        judge.press("Внести отчёт")

        judge.follow("Настройки")
        judge.sees("desk-settings")
        judge.follow("2011")
        judge.type("Проводящая организация", "Радиоклуб «Эфир»")
        judge.press("Проверить")
        judge.sees("desk-contest", "Правила словами", "пока не сохранены")
        judge.press("Сохранить")
        judge.follow("как текст")
        judge.sees("desk-texts")

        judge.follow("Дела")
        judge.follow("Итоги и протокол")
        judge.unfold("что-то другое")
        judge.press("Подвести итоги")
        judge.sees("desk-results", "записаны: версия 1")
        visitor.open(f"{site}/nrl-2011/results")
        assert "not published yet" in visitor.text
        judge.press("Разослать окончательные")

        winner = max(played.results().values(), key=lambda it: it["score"])["call"]
        assert winner in pdf_text(judge.download("Дипломы"))
        assert "Радиоклуб «Эфир»" in pdf_text(judge.download("Протокол, PDF"))
        assert "index.html" in zipfile.ZipFile(judge.download("Сайт с итогами")).namelist()
        assert judge.download("резервную копию").read_bytes().startswith(b"SQLite")
        report = letter_to(played, f"{winner.lower()}@example.org", "Итоги")
        assert f"{winner}-diploma.pdf" in report.files
        visitor.follow("Results")
        visitor.sees("results", "Final results", winner, "RA3BBB")
