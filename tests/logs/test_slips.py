"""Each reported slip, put in the place of a clean log of a worked case."""

import shutil

import pytest

from robot.demo.letters import letter
from robot.home.resources import load_resources
from robot.runs.log_files import score_files
from tests.support.club import run_json
from tests.support.samples import DATA, rows_of, rules

SLIPS = rows_of(DATA / "slips" / "expected.csv")


def judged(row, folder):
    resources = load_resources(folder)
    return score_files([folder], resources.contest(row["contest"]), resources)[0].stations


def whole(station):
    people = [(it.name, it.born, it.rank, it.coach) for it in station.entry.people]
    details = {key: it for key, it in station.entry.details.items() if key != "group"}
    # edi-address-of-the-site.edi has no town or postcode, so no reader could give them.
    details["address"] = details.get("address", "").removeprefix("123456, Энск, ")
    return station.call, station.score, station.places, station.group.name, people, details


def codes(path, row):
    logs = run_json("check", path, "--contest", row["contest"], status=None)["logs"]
    return {it["code"] for log in logs for it in log["problems"]}


@pytest.mark.parametrize("row", SLIPS, ids=lambda row: row["file"])
def test_a_slip_is_understood_or_named(row, tmp_path, request):
    logs, slip = DATA / "cases" / row["contest"] / "worked" / "logs", DATA / "slips" / row["file"]
    shutil.copytree(logs, tmp_path / "logs", ignore=lambda *_: [row["replaces"]])
    shutil.copy(slip, tmp_path / "logs")
    clean, slipped = judged(row, logs), judged(row, tmp_path / "logs")
    (own,) = [it for it in slipped if any(log.file == row["file"] for log in it.entry.logs)]
    if row["right"].startswith("group"):
        assert own.group.name == row["right"].split()[1]
    elif row["right"] == "same scores":
        assert [it.score for it in slipped] == [it.score for it in clean]
    elif row["right"] == "same":
        assert list(map(whole, slipped)) == list(map(whole, clean))
    elif list(map(whole, slipped)) != list(map(whole, clean)):
        assert codes(slip, row) - codes(logs / row["replaces"], row)
        club = request.getfixturevalue("club")
        raw = letter("a@example.org", own.call, "", {slip.name: slip.read_bytes()})
        club.take(raw, rules(row["contest"]).deadline)
        assert "ничего делать не нужно" not in club.reply.text
        assert "ОБРАТИТЕ ВНИМАНИЕ" in club.reply.text
