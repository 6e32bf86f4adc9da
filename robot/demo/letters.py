"""The demo's letters: good ones, faulty ones and a late one."""

import io
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import make_msgid

from robot.demo.loggers import log_files
from robot.demo.simulation import Plan, Player, simulate
from robot.radio.atlas import Atlas
from robot.rules.contest import Contest

CONTEST = "voronezh-2012"
ADDRESS = "logs@example.org"
FROM_ABROAD = "DL0XYZ"

_PLAN = Plan(logs=12, lines=3200, seed=7, absent=15, oblast="VR", locals_=1)
_PEOPLE = (
    ("Образцов Пётр Ильич", 1961, "КМС"),
    ("Примерова Анна Сергеевна", 1996, "2"),
    ("Макетов Олег Иванович", 1948, "МС"),
    ("Шаблонов Илья Юрьевич", 1999, "б/р"),
    ("Эскизова Вера Львовна", 1975, "1"),
    ("Пробников Семён Ильич", 1983, "б/р"),
    ("Наброскин Юрий Петрович", 1957, "1"),
    ("Моделев Артём Олегович", 1990, "3"),
    ("Черновиков Глеб Львович", 1968, "КМС"),
    ("Вымыслова Ольга Ильинична", 1988, "2"),
    ("Условный Роман Глебович", 1979, "б/р"),
    ("Муляжев Денис Романович", 1952, "1"),
)
_TEAMS = {  # which entrants have a second operator
    2: ("Макетова Дарья Олеговна", 1995, "3"),
    3: ("Шаблонов Егор Юрьевич", 1997, "б/р"),
    6: ("Наброскин Иван Юрьевич", 1984, "2"),
}


def letter(
    sender: str, subject: str, text: str = "", files: Mapping[str, bytes] = {}, **headers: str
) -> bytes:
    message = EmailMessage(SMTP)
    usual = {"From": sender, "To": ADDRESS, "Subject": subject}
    for name, value in (usual | {"Message_ID": make_msgid(domain="example.org")} | headers).items():
        message[name.replace("_", "-")] = value
    message.set_content(text)
    for name, data in files.items():
        message.add_attachment(data, "application", "octet-stream", filename=name)
    return message.as_bytes()


def zipped(files: Mapping[str, bytes]) -> bytes:
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as opened:
        for name, data in files.items():
            opened.writestr(name, data)
    return archive.getvalue()


def demo_letters(contest: Contest, atlas: Atlas) -> Iterator[tuple[datetime, bytes]]:
    """Each with the time at which the mail server gets it."""
    entrants = [_Entrant(p, contest, n) for n, p in enumerate(simulate(contest, atlas, _PLAN))]
    *careful, zipper, hasty, silent, twice, moscow, late = entrants
    scan = {"log.pdf": b"%PDF-1.4\n"}
    in_time = [
        *(entrant.letter() for entrant in careful),
        zipper.letter(files={"отчёт.zip": zipped(zipper.files())}),
        hasty.letter(subject="Мой отчёт"),
        silent.letter(text="Высылаю отчёт. 73!"),
        twice.letter(files=twice.files(leave_out=9)),
        twice.letter(),
        letter(f"{FROM_ABROAD.lower()}@example.org", FROM_ABROAD, "My log. 73!", scan),
        letter("friend@example.org", "Рыбалка", "Едем в субботу?"),
        hasty.letter(),
        moscow.letter(files=moscow.files(hours_fast=4)),
    ]
    for index, raw in enumerate(in_time):
        yield contest.end + timedelta(minutes=21 + 17 * index), raw
    yield contest.deadline + timedelta(minutes=40), late.letter()


@dataclass(frozen=True)
class _Entrant:
    player: Player
    contest: Contest
    number: int

    def letter(
        self, subject: str = "", text: str = "", files: Mapping[str, bytes] | None = None
    ) -> bytes:
        call, (name, born, rank) = self.player.call, _PEOPLE[self.number]
        details = (
            f"Ф.И.О.: {name}\nАдрес: 394000, г. Воронеж, ул. Примерная, д. {self.number + 1}\n"
            f"Личный позывной: {call}\nКатегория: 2\nМощность: 100 Вт\nГод рождения: {born}\n"
            f"Разряд: {rank}\nТелефон: +7 000 000-00-{self.number:02}\n"
        )
        sender = f"{call.lower()}@example.org"
        return letter(sender, subject or call, text or details, files or self.files())

    def files(self, leave_out: int = 0, hours_fast: int = 0) -> dict[str, bytes]:
        lines = [it._replace(minute=it.minute + 60 * hours_fast) for it in self.player.lines]
        player = replace(self.player, lines=lines[: len(lines) - leave_out])
        header: dict[str, str] = {}
        if self.number in _TEAMS:
            people = (_PEOPLE[self.number], _TEAMS[self.number])
            operators = "\n".join(f"{name}, {born}, {rank}" for name, born, rank in people)
            header = {"CATEGORY-OPERATOR": "MULTI-OP", "OPERATORS": operators}
        texts = log_files(player, self.contest, header)
        return {name: text.encode("cp1251") for name, text in texts.items()}
