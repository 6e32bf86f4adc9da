"""What must hold for any contest, on simulated ones and on small crowded ones."""

from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from robot.demo.loggers import log_files
from robot.demo.simulation import Plan, simulate
from robot.home.resources import load_resources
from robot.judging.model import COUNTED
from robot.judging.pairing import is_near
from robot.radio.atlas import load_atlas
from robot.reports.json_output import results_json
from robot.runs.log_files import score_files
from tests.support.club import FIVE
from tests.support.samples import cabrillo, judged, rules, verdicts

CALLS = ("RA3AAA", "RA3AAB", "UA9XYZ")
LINE = st.tuples(
    st.sampled_from(["3550", "3550", "7020"]),
    st.sampled_from(["CW", "CW", "PH"]),
    st.integers(0, 7),
    st.integers(1, 2),
    st.sampled_from([*CALLS, "UA9XYY"]),
    st.integers(1, 2),
)


@st.composite
def crowded_logs(draw):
    """Few calls, minutes and exchanges, so that each line has many possible counterparts."""
    return [
        cabrillo(
            own,
            [
                f"QSO: {khz} {mode} 2011-12-02 180{minute} {own} 599 {sent} {call} 599 {received}"
                for khz, mode, minute, sent, call, received in draw(st.lists(LINE, max_size=9))
            ],
        )
        for own in CALLS
    ]


def simulated_files(folder, name, **plan):
    players = simulate(rules(name), load_atlas(), Plan(logs=12, lines=300, **plan))
    for player in players:
        for file, text in log_files(player, rules(name)).items():
            (folder / file).write_bytes(text.encode())
    return sorted(folder.iterdir())


def scored(name, paths):
    return score_files(paths, rules(name), load_resources(paths[0].parent))[0]


@pytest.mark.parametrize("name", FIVE)
@settings(max_examples=8)
@given(seed=st.integers(0, 10**6), shuffler=st.randoms())
def test_the_order_of_files_changes_nothing(tmp_path_factory, name, seed, shuffler):
    paths = simulated_files(tmp_path_factory.mktemp("logs"), name, seed=seed, mistakes=0.4)
    shuffled = shuffler.sample(paths, len(paths))
    assert list(results_json(scored(name, shuffled))) == list(results_json(scored(name, paths)))


@pytest.mark.parametrize("name", FIVE)
@settings(max_examples=8)
@given(seed=st.integers(0, 10**6))
def test_a_contest_without_mistakes_loses_no_qso(tmp_path_factory, name, seed):
    paths = simulated_files(tmp_path_factory.mktemp("logs"), name, seed=seed, mistakes=0, absent=0)
    found = [verdict for log in verdicts(scored(name, paths)).values() for verdict in log]
    assert len(found) > 100 and set(found) == {"ok"}


@settings(max_examples=200)
@given(crowded_logs())
def test_no_line_confirms_two_in_whatever_order_the_logs_come(logs):
    results = judged("nrl-2011", *logs)
    for qso in (qso for station in results.stations for qso in station.qsos):
        if qso.verdict in COUNTED or qso.partner:
            assert qso.partner.partner is qso and qso.partner.log is not qso.log
    assert verdicts(judged("nrl-2011", *reversed(logs))) == verdicts(results)


def pass_of(a, b):
    """The first pass in which two lines may pair, straight from docs/judging.md."""
    miscopies = (a.received != b.sent) + (b.received != a.sent)
    agree = [a.band == b.band, a.mode == b.mode, abs(a.minute - b.minute) <= 2]
    named = [a.call == b.log.call, b.call == a.log.call]
    near = is_near(a.call, b.log.call) and is_near(b.call, a.log.call)
    if all(agree) and all(named):
        return 1, miscopies
    if all(agree) and any(named) and near and miscopies < 2:
        return 2, miscopies
    if all(named) and not miscopies and agree.count(False) == 1:
        return 3 + agree.index(False), 0
    return None


@settings(max_examples=300)
@given(crowded_logs())
def test_no_two_lines_would_rather_be_paired_with_each_other(logs):
    def rank(a, b):
        if not (b and (found := pass_of(a, b))):
            return (9,)
        return (*found, abs(a.minute - b.minute), a.minute + b.minute, a.line + b.line)

    lines = [qso for station in judged("nrl-2011", *logs).stations for qso in station.qsos]
    assert all(pass_of(qso, qso.partner) for qso in lines if qso.partner)
    for a, b in combinations(lines, 2):
        if a.log is not b.log:
            assert rank(a, b) >= min(rank(a, a.partner), rank(b, b.partner))
