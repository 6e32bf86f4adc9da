"""An organizer's own templates and phrases: each works, or `doctor` names it."""

import shutil

import pytest

from robot.reports.words import Words
from robot.shipped_files import TEMPLATES
from robot.upkeep.overrides import PAGE_GLOBALS, stale_overrides
from robot.web.pages import PageWords
from tests.support.club import BY_JUDGE
from tests.support.samples import DATA

RELEASED = DATA / "releases" / "1.1" / "home"


def named(folder):
    return [(problem.code, *problem.facts.values()) for problem in stale_overrides(folder)]


def test_released_overrides_still_word_the_letters_and_the_site(club, played, tmp_path):
    def said():
        played.run("judge", "nrl-2011", "--out", tmp_path / "out")
        return played.run("judge", "nrl-2011").stdout

    shipped = said()
    shutil.copytree(RELEASED, club.folder, dirs_exist_ok=True)
    assert said() == shipped and "RA3AAA — accepted, 8 QSOs" in played.digest()
    assert "RA3AAA" in (tmp_path / "out" / "site" / "index.html").read_text(encoding="utf-8")
    played.run("judge", "nrl-2011", "--final", "--anyway", "--out", tmp_path / "out", *BY_JUDGE[:2])
    played.run("publish", "nrl-2011")
    played.run("poll")
    assert any("Судейство завершено" in letter.text for letter in played.sent())


def test_doctor_names_the_released_overrides_that_no_longer_fit(club):
    shutil.copytree(RELEASED, club.folder, dirs_exist_ok=True)
    files = {facts[1] for facts in named(club.folder)}
    assert files == {"web-desk-parts.html.j2", "phrases-results.toml"}
    said = club.run("doctor").stdout
    assert "nothing uses the phrase part-teams" in said
    assert "web-desk-parts.html.j2 needs what the robot does not give" in said


def test_fresh_copies_of_all_that_is_shipped_are_not_named(tmp_path):
    for file in TEMPLATES.glob("*/*"):
        shutil.copy(file, tmp_path)
    assert named(tmp_path) == []


@pytest.mark.parametrize(
    ("file", "text", "expected"),
    [
        ("receipt.txt.j2", "", ("own-file-unread", "receipt.txt.j2")),
        ("phrases-ours.toml", "", ("own-file-unread", "phrases-ours.toml")),
        (
            "phrases-letters.toml",
            'greeting.ru = "Привет"',
            ("own-phrase-unused", "phrases-letters.toml", "greeting"),
        ),
        (
            "phrases-letters.toml",
            'odd-call.ru = "{{ call }} {{ sign }}"',
            ("own-words-need", "phrases-letters.toml: odd-call", ["sign"]),
        ),
        (
            "protest.txt.j2",
            '{% from "table.txt.j2" import grid %}{{ say("gone") }}{{ lost | shout }}{{ protest }}',
            ("own-words-need", "protest.txt.j2", ["gone", "grid", "lost", "shout"]),
        ),
        ("table.txt.j2", "", ("own-template-lacks", "table.txt.j2", ["table"])),
    ],
)
def test_each_kind_of_stale_override_is_named(tmp_path, file, text, expected):
    (tmp_path / file).write_text(text, encoding="utf-8")
    assert named(tmp_path) == [expected]


def test_what_an_organizer_adds_for_their_own_template_is_not_named(tmp_path):
    (tmp_path / "protest.txt.j2").write_text('{% include "ours.j2" %}')
    (tmp_path / "ours.j2").write_text('{{ say("greeting") }}')
    (tmp_path / "phrases-letters.toml").write_text('greeting.en = "Hello"')
    assert named(tmp_path) == []
    assert Words("en", tmp_path).render("protest.txt") == "Hello"


def test_doctor_knows_what_every_page_is_given():
    on_pages, elsewhere = PageWords("en", None).jinja, Words("en", None).jinja
    assert on_pages.globals.keys() - elsewhere.globals.keys() == PAGE_GLOBALS
    assert on_pages.filters.keys() == elsewhere.filters.keys()
