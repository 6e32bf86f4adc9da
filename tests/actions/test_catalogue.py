"""An action is the same whichever front it comes through."""

import shlex

import pytest

from robot.actions.catalogue import actions, decision_in, decisions
from robot.actions.on_entries import Set
from robot.actions.on_letters import Accept
from robot.actions.on_lines import Correct, Shift
from robot.cli.main import logrobot
from robot.demo.letters import letter
from robot.reports.words import command_line, words_for
from tests.support.club import BY_JUDGE
from tests.support.pages import text_of
from tests.support.samples import cabrillo

EXAMPLES = [
    Accept(12, "RA3AAA/P"),
    Set("nrl-2011", "RA3AAA", "name", "Образцов Пётр Ильич"),
    Shift("nrl-2011", "RA3AAA", hours=-4, minutes=-7, band="144MHz"),
    Correct("nrl-2011", "RA3AAA", "band", "40m", was="80m", lines="14,20-31"),
]


@pytest.mark.parametrize("action", EXAMPLES, ids=lambda action: action.kind)
def test_an_action_comes_back_from_its_form_and_from_its_command(action):
    assert decision_in(action.form) == action
    _, _, kind, *words = shlex.split(command_line(action.arguments))
    parsed = logrobot.commands["decide"].commands[kind].make_context(kind, words).params
    assert decisions()[kind](**{key: value for key, value in parsed.items() if value}) == action


@pytest.mark.parametrize("language", ["ru", "en"])
def test_each_decision_has_a_button_and_each_mailed_action_its_words(language):
    say = words_for(language, None).say
    assert all(say(f"button-{kind}") for kind in decisions())
    worded_apart = {"undo", "shift", "correct", "dismiss"}  # see reports/decision_words.py
    worded_apart |= {"merge-clubs"}  # it is recorded as a `set` for each entry
    facts = {"subject": "name", "value": "Образцов"}
    assert all(say(f"decided-{kind}", **facts) for kind in decisions().keys() - worded_apart)
    mailed = [kind for kind, action in actions().items() if action.subjects]
    assert mailed and all("12" in say(f"confirm-{kind}", target="12") for kind in mailed)


def test_a_detail_may_be_named_in_russian_wherever_it_is_set(club, tmp_path):
    (tmp_path / "a.log").write_text(cabrillo(), encoding="utf-8")
    details = ("--set", "ФИО=Примеров Иван Ильич", "--set", "клуб=Эфир")
    club.run(
        "enter", "nrl-2011", tmp_path / "a.log", "--received", "2011-12-03", *details, *BY_JUDGE
    )
    assert club.entry("RA3AAA")["name"] == "Примеров Иван Ильич"
    assert "Club: Эфир" in club.run("decide", "list").stdout


def test_the_digest_and_the_desk_list_the_same_missing_logs(club, pages):
    lines = [
        f"QSO: 3550 CW 2011-12-02 180{n} {own} 599 00{n} {other} 599 00{n}"
        for n, own, other in (
            (1, "RA3AAA", "RA3BBC"),
            (2, "RA3AAA", "RW9ZZZ"),
            (1, "RA3BBB", "RA3AAA"),
        )
    ]
    for call, qsos in (("RA3AAA", lines[:2]), ("RA3BBB", lines[2:])):
        files = {"a.log": cabrillo(call, qsos).encode()}
        club.take(letter(f"{call.lower()}@example.org", call, "", files))
    for listed in (club.digest(), text_of(pages.judge().get("/desk/nrl-2011/missing"))):
        assert "RW9ZZZ" in listed and "RA3BBC" not in listed  # that one is a miscopy


def test_the_terminal_speaks_an_organizers_own_words(club):
    own = 'outbox-counts.en = "The post: {{ waiting }}"\n'
    (club.folder / "phrases-terminal.toml").write_text(own, encoding="utf-8")
    (club.folder / "regulation.txt.j2").write_text("Ask the club.\n", encoding="utf-8")
    assert "The post: 0" in club.run("status").stdout
    assert club.run("explain", "nrl-2011").stdout == "Ask the club.\n"


def test_public_names_is_read_alike_by_every_command(played, tmp_path):
    played.configure(public_names="false")
    played.run("judge", "nrl-2011", "--out", tmp_path)
    assert "Образцов" not in (tmp_path / "site" / "results.csv").read_text(encoding="utf-8-sig")
