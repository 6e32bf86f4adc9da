"""`logrobot score` on the cases in tests/data, and on folders as judges really have them."""

import shutil

import pytest

from robot.demo.letters import zipped
from tests.support.club import run, run_json
from tests.support.samples import CASES, NRL_WORKED, by_call, cabrillo, edi, expected_of


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.parent.name}-{case.name}")
def test_every_verdict_point_score_and_place_is_as_expected(case):
    found = run_json("score", case.parent.name, case / "logs")
    assert by_call(found["entries"]) == by_call(expected_of(case))
    assert found["skipped"] == []


def test_a_file_that_holds_no_log_is_skipped_with_its_reason(tmp_path):
    shutil.copytree(NRL_WORKED / "logs", tmp_path / "logs")
    (tmp_path / "logs" / "notes.txt").write_text("Позвонить Петрову", encoding="utf-8")
    (tmp_path / "logs" / "nobody.cbr").write_bytes(cabrillo(CALLSIGN=None).encode())
    found = run_json("score", "nrl-2011", tmp_path / "logs")
    assert by_call(found["entries"]) == by_call(expected_of(NRL_WORKED))
    reasons = {item["file"]: item["reason"] for item in found["skipped"]}
    assert "holds no log" in reasons["notes.txt"] and "no call" in reasons["nobody.cbr"]


def test_a_whole_contest_may_come_as_one_archive(tmp_path):
    files = {path.name: path.read_bytes() for path in (NRL_WORKED / "logs").iterdir()}
    (tmp_path / "all.zip").write_bytes(zipped(files))
    found = run_json("score", "nrl-2011", tmp_path / "all.zip")
    assert by_call(found["entries"]) == by_call(expected_of(NRL_WORKED))


@pytest.mark.parametrize(
    ("contest", "files", "counting"),
    [
        ("nrl-2011", {"a": cabrillo(qsos=6), "b": cabrillo(qsos=5)}, {"a"}),
        ("nrl-2011", {"a": cabrillo(qsos=5), "b": cabrillo(qsos=5)}, {"b"}),
        ("ural-cup-2015", {"a": edi(qsos=6), "b": edi(), "c": edi(band="432")}, {"a", "c"}),
    ],
)
def test_of_rival_files_the_longer_counts_and_on_a_tie_the_last(tmp_path, contest, files, counting):
    for name, text in files.items():
        (tmp_path / name).write_bytes(text.encode())
    found = run_json("score", contest, tmp_path)
    (entry,) = found["entries"]
    assert {line["file"] for line in entry["lines"]} == counting
    assert {item["file"] for item in found["skipped"]} == files.keys() - counting


def test_without_json_the_results_are_tables():
    lines = run("score", "nrl-2011", NRL_WORKED / "logs").stdout.splitlines()
    row = lines[lines.index("SOAB-MIX") + 2].split()
    assert (row[:2], row[-3:]) == (["1", "RA3AAA"], ["6", "6", "36"])
