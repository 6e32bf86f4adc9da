from datetime import timedelta

import pytest

from robot.reports.replies import replacement_notice
from robot.reports.words import words_for
from tests.support.club import BY_JUDGE
from tests.support.samples import cabrillo

SHEET = "Дата;Время;Диапазон;Вид;Позывной;Передано;Принято\n"
SHEET += "21.07.2012;07:05;7;CW;DL1AAA;599 29;599 28\n"
LINE = "QSO: 7020 CW 2012-07-21 0710 UA3QAA 599 29 DL1AAB 599 28"


@pytest.mark.parametrize(("first", "had_a_ticket"), [("paper", False), ("file", True)])
def test_only_a_log_that_was_in_the_draw_is_said_to_drop_out(club, tmp_path, first, had_a_ticket):
    def dossier():
        with club.robot() as robot:
            (only,) = robot.store.dossiers(robot.resources.contest("voronezh-2012"))
            return only

    def enter(line, received):
        (tmp_path / "log.cbr").write_text(cabrillo("UA3QAA", [line]), encoding="utf-8")
        club.run("enter", "voronezh-2012", tmp_path / "log.cbr", "--received", received, *BY_JUDGE)

    if first == "paper":
        (tmp_path / "sheet.csv").write_text(SHEET, encoding="utf-8")
        options = ("--call", "UA3QAA", "--postmark", "2012-07-21", "--zone", "UTC", *BY_JUDGE)
        club.run("paper", "voronezh-2012", tmp_path / "sheet.csv", *options)
    else:
        enter(LINE, "2012-07-21 16:00")
    before = dossier()
    cutoff = before.contest.lottery.cutoff
    assert before.filed.received <= cutoff
    enter(LINE.replace("DL1AAB", "DL1AAC"), f"{cutoff + timedelta(days=1):%Y-%m-%d %H:%M}")
    notice = replacement_notice(before, dossier(), words_for("en", None))
    assert ("no longer in the draw" in notice.text) == had_a_ticket
