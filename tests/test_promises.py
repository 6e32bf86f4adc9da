"""What a release promised still holds. Its frozen files are in `tests/data/releases`."""

import json
import shutil
import sqlite3
from contextlib import closing
from datetime import datetime

import pytest

from robot.errors import Problem
from robot.home.settings import Settings
from robot.radio.atlas import load_atlas
from robot.reports.causes import grouped
from robot.reports.wording.book import book_of
from robot.rules.contest import Contest
from robot.rules.files import contest_in, load_contests
from robot.runs.hashes import hash_of_rules, sha256
from robot.shipped_files import DATA as SHIPPED_DATA
from robot.toml_files import read_toml
from tests.support.club import FIVE, run_json
from tests.support.samples import CASES, DATA, by_call, expected_of, log_letter, real, rules
from tests.support.surface import command_lines, outputs, toml_keys

RELEASES = DATA / "releases"
FORMATS = {"1.0": 1, "1.1": 2}  # of each release's database
EXAMPLES = sorted(path.parent for path in RELEASES.glob("*/*/rules.toml"))


def frozen(path):
    return json.loads(path.read_text(encoding="utf-8"))


def release_and_name(example):
    return f"{example.parent.name}-{example.name}"


@pytest.fixture(params=FORMATS)
def release(request):
    return RELEASES / request.param


def as_released(now, then):
    """`now` without the keys that were added since."""
    if isinstance(then, dict) and isinstance(now, dict):
        return {key: as_released(now[key], then[key]) for key in then if key in now}
    if isinstance(then, list) and isinstance(now, list) and len(now) == len(then):
        return list(map(as_released, now, then))
    return now


@pytest.fixture
def upgraded(club, release):
    """The club with the release's database, whose letters still lie in the mailbox."""
    sample = DATA / "databases" / f"format-{FORMATS[release.name]}.db"
    shutil.copy(sample, club.folder / "robot.db")
    with closing(sqlite3.connect(club.folder / "robot.db")) as db:
        db.row_factory = sqlite3.Row
        for row in db.execute("select * from letters join raw_letters on id = letter").fetchall():
            if not dict(row).get("uploaded_to"):
                club.deliver(row["raw"], datetime.fromisoformat(row["received"]))
    return club


@pytest.mark.parametrize(
    ("part", "names"),
    [
        ("commands", command_lines),
        ("settings", lambda: toml_keys(Settings)),
        ("rules", lambda: toml_keys(Contest)),
    ],
)
def test_no_command_option_setting_or_rule_key_has_vanished(release, part, names):
    assert set(frozen(release / "surface.json")[part]) - set(names()) == set()


def test_no_json_key_or_output_file_has_vanished(release, upgraded, tmp_path):
    assert (
        set(frozen(release / "surface.json")["outputs"]) - set(outputs(upgraded, tmp_path)) == set()
    )


def test_each_code_that_a_database_may_hold_still_has_its_words(release):
    codes = book_of("ru", None).keys() & book_of("en", None).keys()
    assert set(frozen(release / "surface.json")["stored codes"]) - codes == set()


@pytest.mark.parametrize("case", EXAMPLES, ids=release_and_name)
def test_an_example_rule_file_gives_the_same_verdicts_and_scores(case):
    now = run_json("score", case.name, case / "logs", "--rules", case / "rules.toml")
    then = frozen(case / "results.json")
    assert as_released(now, then) == then


@pytest.mark.parametrize(
    "case", [it for it in EXAMPLES if (it / "real-scores.json").exists()], ids=release_and_name
)
def test_an_example_rule_file_gives_the_same_scores_of_the_real_contest(case):
    logs = real(f"real/{case.name}/logs")
    entries = run_json("score", case.name, logs, "--rules", case / "rules.toml")["entries"]
    assert {it["call"]: it["score"] for it in entries} == frozen(case / "real-scores.json")


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.parent.name}-{case.name}")
def test_a_copy_of_the_shipped_rules_gives_the_same_results(release, case):
    rules = release / "contests.toml"
    now = by_call(run_json("score", case.parent.name, case / "logs", "--rules", rules)["entries"])
    then = by_call(expected_of(case))
    assert now.keys() == then.keys() and as_released(now, then) == then


@pytest.mark.parametrize("name", FIVE)
def test_a_final_run_of_the_release_does_not_look_stale_for_a_change_of_our_rules(release, name):
    """It holds a hash of the rules, in which even a reworded choice would count."""
    then = load_contests(load_atlas(), release / "contests.toml")[name]
    stored = sha256([then.model_dump_json(exclude_unset=True), load_atlas().fingerprint])
    corrected = read_toml(SHIPPED_DATA / "earlier-contests.toml")  # their results were wrong
    contest = contest_in(name, corrected[name]) if name in corrected else rules(name)
    assert hash_of_rules(contest, load_atlas()) == stored


def test_on_its_database_poll_and_publish_send_nothing_a_second_time(upgraded):
    before = upgraded.status()
    for command in (("poll", "--flush"), ("publish", "nrl-2011"), ("poll", "--flush")):
        upgraded.run(*command)
    sent = upgraded.sent()
    assert len(sent) == len({letter.recipient for letter in sent}) == before["outbox"]["waiting"]
    assert all(letter.subject.startswith("Итоги") for letter in sent)
    assert upgraded.status()["submissions"] == before["submissions"]


@pytest.mark.parametrize("release", [RELEASES / "1.0"], ids=["1.0"])
def test_a_new_final_run_on_its_database_tells_nobody_that_verdicts_changed(upgraded):
    upgraded.run("judge", "nrl-2011", "--final", "--anyway")
    upgraded.run("publish", "nrl-2011")
    upgraded.run("poll")
    corrections = [it.text for it in upgraded.sent() if "ИСПРАВЛЕННЫЕ" in it.text]
    assert corrections and not any("решения по вашим связям" in it for it in corrections)


def test_an_organizers_own_phrases_and_template_keep_their_flat_names(club):
    shutil.copytree(RELEASES / "1.0" / "home", club.folder, dirs_exist_ok=True)
    assert club.take(log_letter()) == "accepted"
    assert club.reply.text.startswith("Радиоклуб благодарит за участие!")
    assert "КВИТАНЦИЯ № 1" in club.reply.text
    assert club.reply.text.endswith("Судейская коллегия радиоклуба\n")


def test_the_desk_words_a_count_of_lines_as_the_release_stored_it():
    line = Problem("unreadable", "error", {"file": "a.cbr", "text": "QSO:", "cause": "short"}, 7)
    more = Problem("more-lines", "warning", {"like": "unreadable", "count": 113})
    ((cause, lines),) = grouped([line, more])
    assert cause.facts["count"] == 114 and lines[-1] == more
