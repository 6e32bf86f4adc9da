"""A log saved again by another program reads the same as the clean one."""

import re

import pytest

from robot.logs.reader import read_qsos
from robot.text import decode
from tests.support.samples import DATA, cabrillo, find_logs, log_of, rules

SAMPLES = {
    contest.name: decode(min((contest / "simulated" / "logs").iterdir()).read_bytes())
    for contest in sorted((DATA / "cases").iterdir())
}
ENCODINGS = ["cp1251", "koi8-r", "cp866", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"]
TWINS = str.maketrans("ABEKMHOPCTYX", "АВЕКМНОРСТУХ")
EDITS = {
    "CR": lambda text: text.replace("\n", "\r"),
    "CR LF": lambda text: text.replace("\n", "\r\n"),
    "CR CR LF": lambda text: text.replace("\n", "\r\r\n"),
    "no last line end": str.rstrip,
    "Ctrl-Z": lambda text: text + "\x1a",
    "lower case": str.lower,
    "capitals": str.upper,
    "tabs": lambda text: re.sub(" +", "\t", text),
    "no-break spaces": lambda text: text.replace(" ", "\xa0"),
    "spaces at the ends": lambda text: text.replace("\n", "  \n "),
    "blank lines": lambda text: text.replace("\n", "\n\n"),
    "text around": lambda text: f"Добрый день!\nВот отчёт:\n\n{text}\n--\n73, Пётр\n",
    "no end mark": lambda text: re.sub(r"END-OF-LOG:|\[END.*", "", text),
    "Cyrillic twins": lambda text: re.sub(
        r"\b[A-Z]{1,2}\d+[A-Z]*\b", lambda word: word[0].translate(TWINS), text
    ),
    "slashed zeros": lambda text: re.sub(r"(?<=[A-Z])0(?=[A-Z])", "Ø", text),
}


def meaning(data, contest):
    (log,) = find_logs("log", decode(data))
    qsos = read_qsos(log, rules(contest).layout, log.category.listener)
    lines = [(q.minute, q.band, q.mode, q.own, q.call, q.sent, q.received, q.verdict) for q in qsos]
    people = [(person.name.lower(), person.born, person.rank) for person in log.people]
    group = (log.category.multi, log.category.mode, log.category.band, log.category.listener)
    return log.call, log.details["name"].lower(), log.locator, log.band, group, people, lines


@pytest.mark.parametrize("contest", SAMPLES)
@pytest.mark.parametrize("edit", EDITS)
def test_in_another_form(contest, edit):
    clean = SAMPLES[contest]
    assert meaning(EDITS[edit](clean).encode(), contest) == meaning(clean.encode(), contest)


@pytest.mark.parametrize("contest", SAMPLES)
@pytest.mark.parametrize("case", [str, str.upper, str.lower])
def test_in_another_encoding(contest, case):
    text = case(SAMPLES[contest])
    for encoding in ENCODINGS:
        found = meaning(text.encode(encoding, "replace"), contest)
        assert found == meaning(text.encode(), contest), encoding


@pytest.mark.parametrize("name", ["Ли Ян", "ЮЩЕНКО ЯКОВ", "Ёлкин Фёдор", "цой пётр ильич"])
@pytest.mark.parametrize("encoding", ["cp1251", "koi8-r", "cp866"])
def test_one_short_name_is_enough_to_tell_the_code_page(name, encoding):
    data = cabrillo(NAME=name, ADDRESS=None).encode(encoding)
    assert log_of(decode(data)).details["name"] == name


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Jörg Müller", "cp1252"), ("Åke Sjöström", "latin-1"), ("Łukasz Żółkowski", "cp1250")],
)
def test_names_from_abroad_are_not_taken_for_russian(name, encoding):
    data = cabrillo(NAME=name, ADDRESS=None).encode(encoding)
    assert log_of(decode(data)).details["name"] == name


def test_a_declared_charset_is_only_a_hint():
    assert decode("Образцов Пётр".encode("cp1251"), "koi8-r") == "Образцов Пётр"
