"""Everything in a log is either understood or named. With -rP the tests print their figures."""

import random
from collections import Counter

import pytest

from robot.checking.review import Review
from robot.demo.loggers import log_files
from robot.demo.simulation import Plan, simulate
from robot.entries.details import make_entry
from robot.radio.atlas import load_atlas
from tests.support.club import FIVE, run_json
from tests.support.samples import EXAMPLES, find_logs, real, rows_of, rules
from tests.support.slips import SLIPS

ROUNDS = 1400


def reviewed(text, contest):
    """What each line says, and the lines that are named."""
    entry = make_entry(find_logs("log", text), contest, load_atlas())
    review = Review(entry, contest, load_atlas())
    said = {
        q.line: (q.minute, q.band, q.mode, q.call, q.sent, q.received, q.verdict == "excluded")
        for q in review.station.qsos
    }
    return said, {problem.line for problem in review.problems if problem.line}


def good_logs(contest):
    players = simulate(contest, load_atlas(), Plan(30, 500, mistakes=0))
    texts = [text for player in players for text in log_files(player, contest).values()]
    return [(text, *reviewed(text, contest)) for text in texts]


@pytest.mark.parametrize("name", FIVE)
def test_a_slipped_line_reads_as_the_good_one_or_is_named(name):
    contest, rng = rules(name), random.Random(name)
    logs, joint = good_logs(contest), ";" if contest.format == "edi" else " "
    assert not any(named for *_, named in logs)
    fates, silent = Counter(), []
    while fates.total() < ROUNDS:
        text, good, _ = rng.choice(logs)
        lines, number = text.split("\r\n"), rng.choice(list(good))
        words = lines[number - 1].split(";" if joint == ";" else None)
        if (slipped := SLIPS[rng.choice(list(SLIPS))](words, rng)) == words:
            continue
        lines[number - 1] = joint.join(slipped)
        said, named = reviewed("\n".join(lines), contest)
        fate = "understood" if said == good else "named" if number in named else "silent"
        fates[fate] += 1
        silent += [lines[number - 1]] * (fate == "silent")
    print(dict(fates), *silent, sep="\n")
    assert fates["silent"] * 200 < ROUNDS and fates["understood"] > fates["named"]


def test_lines_that_are_officially_good_seldom_draw_a_warning():
    folder, name = real("real/nrau-cw-2022"), "nrau-cw-2022"
    options = ("--contest", name, "--rules", EXAMPLES / f"{name}.toml")
    logs = run_json("check", folder / "logs", *options, status=None)["logs"]
    codes = {(log["file"], str(it["line"])): it["code"] for log in logs for it in log["problems"]}
    rows = rows_of(folder / "official-verdicts.csv")
    good = [(row["file"], row["line"]) for row in rows if row["official"] == "good"]
    warned = Counter(codes[line] for line in good if line in codes)
    print(f"{warned.total()} of {len(good)}: {dict(warned)}")
    assert warned.total() * 200 < len(good)
