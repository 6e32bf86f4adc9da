"""What a reader of Russian alone meets."""

import re

import pytest

from robot.cli.main import logrobot
from robot.cli.russian import translated
from robot.radio.atlas import load_atlas
from robot.reports.check_reports import report_letter
from robot.reports.words import words_for
from tests.support.club import run
from tests.support.samples import cabrillo, edi, judged
from tests.support.surface import commands


def test_every_command_and_option_has_its_help_in_templates_terminal_russian_toml():
    every = [logrobot, *logrobot.commands.values(), *dict(commands()).values()]
    texts = [getattr(it, "help", "") for c in every for it in (c, *c.params)]
    assert [text for text in texts if text and translated(text) == text] == []


def test_help_is_russian_and_then_english_again():
    said = run("decide", "shift", "--help", lang="ru").stdout
    assert "[КЛЮЧИ] СОРЕВНОВАНИЯ ПОЗЫВНОЙ" in said and "Показать эту справку" in said
    assert "Судейство:" in run("--help", lang="ru").stdout
    assert run("decide", "shift", "--help").stdout.isascii()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("jugde", "Нет команды 'jugde'"),
        ("judge", "Не хватает аргумента 'СОРЕВНОВАНИЯ'"),
        ("judge nrl-2011 --finl", "--final"),
        ("judge nrl-2011 сейчас", "Лишнее слово: сейчас"),
        ("show семь", "не то число"),
        ("lottery nrl-2011", "Не хватает ключа '--seed'"),
        ("lottery nrl-2011 --seed", "нужно значение"),
    ],
)
def test_a_usage_error_is_russian(words, cause):
    said = run(*words.split(), lang="ru", status=2).stderr
    assert cause in said and not re.search("Usage|Error|Try|Did you", said)


def test_every_country_has_a_russian_name():
    atlas = load_atlas()
    atlas = atlas.with_countries(atlas.countries.with_wae())
    assert [it.name for it in atlas.countries.all if atlas.in_russian(it.name).isascii()] == []
    assert (atlas.in_russian("Bulgaria"), atlas.in_russian("DL")) == ("Болгария", "Германия")


def test_a_report_quotes_exchanges_as_they_were_written():
    line = "QSO: 14150 PH 2009-11-07 0805 {} {} {} {}"
    logs = (
        cabrillo("RA3AAA", [line.format("RA3AAA", "15001", "UA9CAA", "09009")]),
        cabrillo("UA9CAA", [line.format("UA9CAA", "09 008", "RA3AAA", "15001")]),
    )
    results = judged("druzhba-2009", *logs)
    draft, _ = report_letter(results.stations[0], results, words_for("ru", None), "", (), None)
    assert "записано 09009, передано 09 008" in draft.text


def test_so_does_a_report_on_an_edi_log():
    (qso,) = judged("ural-cup-2015", edi(qsos=1)).stations[0].qsos
    written = words_for("ru", None).say("why-busted-exchange", qso=qso, other=qso)
    assert "59 001" in written and "59 1 " not in written


def test_init_and_doctor_name_what_is_promised_and_switched_off(club, tmp_path):
    options = ["--address", "logs@example.org", "--contest", "voronezh-2012"]
    for said in (
        run("--home", tmp_path / "new", "init", *options, "--contest", "nrl-2011").stdout,
        club.run("doctor", status=None).stdout,
    ):
        assert "forwarding is off" in said and "Диплом «НРЛ»" in said
    club.configure(forward={"voronezh-2012": "panel@example.org"})
    assert "forwarding is off" not in club.run("doctor", status=None).stdout
