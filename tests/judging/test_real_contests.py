"""Real contests against their official results. With -rP the tests print their figures."""

import re
from collections import Counter

import pytest

from robot.demo.letters import letter
from tests.support.club import run_json
from tests.support.samples import EXAMPLES, real, rows_of


def scored(name):
    logs = real(f"real/{name}") / "logs"
    return run_json("score", name, logs, "--rules", EXAMPLES / f"{name}.toml")["entries"]


def verdict_by_line(entries):
    return {(it["file"], str(it["line"])): it["verdict"] for e in entries for it in e["lines"]}


def assert_lz_scores(entries):
    official = rows_of(real("real/lz-field-2017") / "official-results.csv")
    assert len(official) == 47
    assert {entry["call"]: (entry["counted"], entry["score"]) for entry in entries} == {
        row["call"]: (int(row["confirmed"]), int(row["score"])) for row in official
    }


def test_lz_field_2017_gives_the_official_scores():
    assert_lz_scores(scored("lz-field-2017"))


def test_lz_field_2017_gives_the_official_scores_when_it_is_mailed_in(any_club):
    any_club.configure(contests=["lz-field-2017"], rules=str(EXAMPLES / "lz-field-2017.toml"))
    for number, path in enumerate(sorted((real("real/lz-field-2017") / "logs").iterdir())):
        raw = letter(f"{number}@example.org", path.stem, "", {path.name: path.read_bytes()})
        any_club.deliver(raw, "2017-08-20T10:00:00")
    any_club.run("poll")
    assert len(any_club.sent()) == 47
    assert_lz_scores(any_club.json("judge", "lz-field-2017")["entries"])


def test_nrau_cw_2022_agrees_with_the_official_checker():
    ours = verdict_by_line(scored("nrau-cw-2022"))
    official = rows_of(real("real/nrau-cw-2022") / "official-verdicts.csv")
    table = Counter((row["official"], ours[row["file"], row["line"]]) for row in official)
    for (theirs, verdict), count in sorted(table.items()):
        print(f"{theirs:<16} {verdict:<16} {count:6}")
    good = sum(count for (theirs, _), count in table.items() if theirs == "good")
    assert good - table["good", "ok"] - table["good", "dupe"] <= 5
    assert table["miscopied", "ok"] <= 20


def test_nrau_cw_2022_gives_the_published_score_wherever_the_checkers_agree_on_each_line():
    folder, entries = real("real/nrau-cw-2022"), scored("nrau-cw-2022")
    scores = {row["call"]: int(row["score"]) for row in rows_of(folder / "official-scores.csv")}
    prices = {"good": 2, "miscopied": 1, "no-log-credited": 1}
    rows = rows_of(folder / "official-verdicts.csv")
    points = {(row["file"], int(row["line"])): prices.get(row["official"], 0) for row in rows}
    others = [entry for entry in entries if entry["score"] != scores[entry["call"]]]
    print(f"{len(entries) - len(others)} of {len(entries)} scores are equal")
    assert len(entries) - len(others) >= 80
    for entry in others:
        assert any(it["points"] != points[it["file"], it["line"]] for it in entry["lines"])


@pytest.mark.parametrize("name", ["cq-ww-cw-2024", "cq-ww-rtty-2024", "cq-wpx-cw-2025"])
def test_a_large_log_scores_what_its_logger_claimed(name):
    log = real("real/world") / f"{name}.log"
    claimed = int(re.search(rb"CLAIMED-SCORE: (\d+)", log.read_bytes())[1])
    (entry,) = run_json("score", name, log, "--rules", EXAMPLES / f"{name}.toml")["entries"]
    print(f"{entry['score']} against {claimed}")
    assert entry["score"] == pytest.approx(claimed, rel=0.003)


def test_napoca_2016_confirms_what_the_peer_does_and_more():
    ours = verdict_by_line(scored("napoca-2016"))
    peer = [
        (r["file"], r["line"]) for r in rows_of(real("real/napoca-2016") / "peer-confirmed.csv")
    ]
    agreed = sum(ours[line] == "ok" for line in peer)
    in_all = Counter(ours.values())["ok"]
    print(f"ok: {agreed} of the peer's {len(peer)} lines, and {in_all} in all")
    assert agreed >= 0.99 * len(peer) and in_all > len(peer)


@pytest.mark.parametrize("name", ["lz-field-2017", "nrau-cw-2022", "napoca-2016", "yo-rro-2024"])
def test_check_reads_every_real_file_without_being_told_the_contest(name):
    folder = real(f"real/{name}") / "logs"
    found = run_json("check", folder, status=None)
    read = sum(log["qsos"] for log in found["logs"])
    unread = sum(it["code"] == "unreadable" for log in found["logs"] for it in log["problems"])
    print(f"{len(found['logs'])} logs, {read} lines read, {unread} unreadable")
    assert {log["file"] for log in found["logs"] if log["call"]} == {
        path.name for path in folder.iterdir()
    }
    assert read >= 0.995 * (read + unread)
