"""What the shipped contests once got wrong."""

import pytest

from robot.judging.awards import give_awards
from tests.support.samples import cabrillo, judged


def test_on_site_stations_do_not_count_as_qsos_with_voronezh_oblast():
    def log(call, *worked):
        lines = [
            f"QSO: 14025 CW 2012-07-21 080{minute} {call} 599 29 {other}"
            for minute, other in enumerate(worked)
        ]
        return cabrillo(call, lines)

    on_site = log("UA3QAA", "R32K 599 ABC", "R33Q 599 XYZ")
    awards = give_awards(judged("voronezh-2012", on_site, log("UA3QBB", "UA3QZZ 599 29")))
    assert [won.station.call for won in awards if won.key == "most-with-oblast"] == ["UA3QBB"]


@pytest.mark.parametrize(("call", "group"), [("UA9XAA", "B"), ("UA9FAA", "B"), ("UA9CAA", "C")])
def test_komi_and_perm_are_in_european_russia(call, group):
    line = f"QSO: 3520 CW 2010-09-25 0200 {call} 599 001 UA3LAA 599 SM01"
    assert judged("smolensk-2010", cabrillo(call, [line])).stations[0].group.name == group
