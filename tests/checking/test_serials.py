"""Serials that must start at 001 and run on."""

import pytest

from tests.support.club import run_json
from tests.support.made_up import log, rules_in
from tests.support.samples import other_call


def problems(tmp_path, per, serials):
    """A serial is sent on 80 m, or with a `*` on 40 m. A `?` is a line that cannot be read."""
    lines = [
        f"{n} {7020 if '*' in serial else 3520} {'??' if serial == '?' else 'CW'} "
        f"599 {serial.strip('*')} > {other_call(n)} 599 {n + 7}"
        for n, serial in enumerate(serials.split())
    ]
    (tmp_path / "a.log").write_text(log("UA3AAA", *lines), "utf-8")
    rules = ("--rules", rules_in(tmp_path, f'serials.per = "{per}"'))
    status = 1 if "?" in serials else 0
    (checked,) = run_json("check", tmp_path / "a.log", *rules, status=status)["logs"]
    (entry,) = run_json("score", "ours", tmp_path / "a.log", *rules)["entries"]
    assert entry["findings"] == [] and entry["score"] == len(lines) - serials.count("?")
    return [problem for problem in checked["problems"] if "serial" in problem["code"]]


@pytest.mark.parametrize(
    ("per", "serials"), [("contest", "1 2 3* 4"), ("band", "1 2 1* 3 2*"), ("contest", "1 ? 3")]
)
def test_serials_that_run_on_draw_no_warning(tmp_path, per, serials):
    assert problems(tmp_path, per, serials) == []


@pytest.mark.parametrize(
    ("per", "serials", "code", "words"),
    [
        ("contest", "101 102 103", "serial-start", "has 101 for 001"),
        ("band", "1 2 3* 4*", "serial-start", "(40 m) has 003 for 001"),
        ("contest", "1 2 33 4 5", "serial-break", "(breaks: 1): line 8 (80 m) has 033 for 003"),
        ("contest", "1 2 5 6", "serial-break", "(breaks: 1)"),
        ("contest", "1 2 2 3", "serial-break", "has 002 for 003"),
        ("contest", "1 2 1* 2*", "serial-break", "has 001 for 003"),
    ],
)
def test_a_breach_is_one_warning_and_costs_nothing(tmp_path, per, serials, code, words):
    (problem,) = problems(tmp_path, per, serials)
    assert (problem["code"], problem["severity"]) == (code, "warning")
    assert words in problem["message"]
