"""No award goes out over an open doubt."""

import pytest

from tests.support.club import BY_JUDGE
from tests.support.samples import DATA, cabrillo, log_letter, voronezh_letter

NAMES = ("Иванов", "Петров", "Сидоров", "Юнов")
FOUR = "\n".join(
    f"{name}, Ян, Ильич, 1990, 1, UA3QA{name_of}, 1"
    for name, name_of in zip(NAMES, "BCDE", strict=True)
)
FINAL = ("judge", "voronezh-2012", "--final")


@pytest.fixture
def team_of_four(club):
    letter = voronezh_letter(CATEGORY_OPERATOR="MULTI-OP", OPERATORS=FOUR)
    assert club.take(letter, "2012-07-22T10:00:00") == "accepted"
    return club


@pytest.mark.parametrize(
    "decision",
    [("dismiss", "eligibility"), ("check-log",), ("disqualify",), ("exclude", "D")],
    ids=lambda decision: decision[0],
)
def test_a_flag_on_a_winner_is_a_task_and_stops_the_final_run_until_decided(team_of_four, decision):
    club, (kind, *values) = team_of_four, decision
    assert "more than three operators" in club.digest()
    assert "UA3QAA would win an award" in club.run(*FINAL, status=1).stderr
    club.decide(kind, "voronezh-2012", "UA3QAA", *values)
    club.run(*FINAL)
    club.decide("undo", 1)
    club.run(*FINAL, status=1)


def test_the_results_tell_a_flag_that_a_judge_has_settled_from_an_open_one(team_of_four):
    club, dismissed = team_of_four, "A judge has decided to leave it as it is."
    assert dismissed not in club.run("judge", "voronezh-2012").stdout
    club.decide("dismiss", "voronezh-2012", "UA3QAA", "eligibility")
    after_the_flag = club.run("judge", "voronezh-2012").stdout.split("more than three operators")[1]
    assert dismissed in after_the_flag.splitlines()[1]


def test_a_dismissal_does_not_hide_a_doubt_that_comes_later(club):
    log = cabrillo("UA3TAA", CATEGORY_POWER="HIGH")
    club.take(log_letter(log, "UA3TAA"), "2011-12-05T10:00:00")
    club.decide("dismiss", "nrl-2011", "UA3TAA", "eligibility")
    assert "Nothing needs a person" in club.digest()
    log = cabrillo("UA3TAA", CATEGORY_POWER="HIGH", OPERATORS=FOUR)
    club.take(log_letter(log, "UA3TAA"), "2011-12-06T10:00:00")
    assert "doubtful eligibility" in club.digest() and "100 W" not in club.digest()


def test_an_entry_leaves_one_table_and_stays_in_the_other(club):
    def places():
        entries = club.json("judge", "ural-cup-2015")["entries"]
        return next(entry["places"] for entry in entries if entry["call"] == "RA9AAA")

    club.mail_in(DATA / "cases" / "ural-cup-2015" / "worked")
    before = places()
    command = ("decide", "exclude", "ural-cup-2015", "RA9AAA")
    assert "SOMB, OVERALL" in club.run(*command, "MOMB", *BY_JUDGE, status=2).stderr
    club.run(*command, "somb", *BY_JUDGE)
    assert places() == {"OVERALL": before["OVERALL"]}
