"""What public files say of a child."""

import re

from tests.support.samples import cabrillo, log_letter

NAME = "Примерова Анна Сергеевна"


def public_text(club, tmp_path):
    club.configure(contests=["druzhba-2009"])
    for call, sent, other, copied in (("RA3AAA", 47, "RA3AAB", 63), ("RA3AAB", 62, "RA3AAA", 47)):
        line = f"QSO: 7080 PH 2009-11-07 0801 {call} {sent}001 {other} {copied}001"
        log = cabrillo(call, [line], NAME=f"{NAME} {sent} лет")
        club.take(log_letter(log, call), "2009-11-08T10:00:00")
    club.run("judge", "druzhba-2009", "--out", tmp_path / "results", lang="ru")
    club.run("site", "druzhba-2009", "--out", tmp_path / "received")
    text = "".join(path.read_text(encoding="utf-8") for path in tmp_path.glob("*/site/*"))
    return re.sub(r"(?s)<style.*?</style>|<[^>]*>", " ", text)


def test_no_public_file_shows_an_age(club, tmp_path):
    text = public_text(club, tmp_path)
    assert NAME in text and "Ошибка в номере" in text and "0801 RA3AAA" in text
    assert not re.search("47|62|63", text)


def test_a_setting_leaves_out_the_names(club, tmp_path):
    club.configure(public_names=False)
    text = public_text(club, tmp_path)
    assert "RA3AAA" in text and "Примерова" not in text
