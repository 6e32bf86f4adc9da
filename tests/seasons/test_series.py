from datetime import date

import pytest

from robot.demo.letters import letter
from robot.rules.series import Series
from tests.support.club import JUDGE
from tests.support.pages import fields_of, text_of
from tests.support.samples import log_letter
from tests.support.series import log_for, moment, name_of, send_logs, write_rules

A, B, C = "RA3AAA", "RA3BBB", "RA3CCC"


def subjects(club, call):
    return [each.subject.split(":")[0] for each in club.sent(f"{call.lower()}@example.org")]


def pass_time(pages, *when):
    pages.now = moment(*when)
    pages.poll()


def phase(pages, week):
    with pages.robot() as robot:
        published = robot.store.publications.of(name_of(week))
    return published and ("final" if published.version else "protests")


@pytest.mark.parametrize(
    ("calendar", "first", "days"),
    [
        (
            {"every": "month", "until": date(2027, 4, 30)},
            date(2027, 1, 12),
            ["01-12", "02-09", "03-09", "04-13"],
        ),
        (
            {"every": "month", "until": date(2027, 8, 31)},
            date(2027, 3, 30),
            ["03-30", "06-29", "08-31"],
        ),
        (
            {"every": "week", "until": date(2027, 1, 20), "skip": [date(2027, 1, 6)]},
            date(2027, 1, 6),
            ["01-13", "01-20"],
        ),
        (
            {"dates": [date(2027, 5, 1), date(2027, 2, 2)]},
            date(2027, 1, 6),
            ["01-06", "02-02", "05-01"],
        ),
    ],
)
def test_the_calendar(calendar, first, days):
    assert [f"{day:%m-%d}" for day in Series(**calendar).days(first)] == days


def test_a_round_keeps_its_local_hour_and_is_a_contest_wherever_one_is_named(club):
    write_rules(
        club, series={"every": "week", "until": date(2027, 12, 29), "skip": [date(2027, 5, 5)]}
    )
    assert len(club.status()["contests"]) == 51
    assert "18:00" in club.run("explain", "mini-2027-07-07").stdout
    assert "such as mini-2027-01-06" in club.run("judge", "mini", status=2).stderr
    assert "mini-2027-12-29" in club.run("contests").stdout and club.run("doctor")


@pytest.mark.parametrize(
    ("calendar", "said"),
    [
        ({"every": "week"}, "until which day"),
        ({"every": "week", "until": date(2026, 1, 1)}, "ends before"),
        (
            {"every": "week", "until": date(2027, 2, 1), "skip": [date(2027, 1, 14)]},
            "no round to skip",
        ),
        ({"every": "week", "until": date(2127, 2, 1)}, "1 to 600"),
    ],
)
def test_a_mistake_in_the_calendar_is_named(club, calendar, said):
    write_rules(club, series=calendar)
    assert said in club.run("contests", status=2).stderr


def test_a_change_reaches_only_the_rounds_still_to_come_unless_a_round_is_edited_itself(
    pages, club
):
    def score(week):
        return club.results(name_of(week))[A]["score"]

    write_rules(club)
    send_logs(pages, 0, [A, B])
    write_rules(
        club,
        points=[{"value": 5}],
        series={"dates": [date(2027, 1, 13)], "skip": [date(2027, 1, 6)]},
    )
    pages.poll()  # the robot is running, and sees the change before the next round begins
    send_logs(pages, 1, [A, B])
    assert (score(0), score(1)) == (1, 5)
    with (club.folder / "ours.toml").open("a") as file:
        file.write(f'[{name_of(0)}]\nextends = "{name_of(0)}"\npoints = [{{ value = 7 }}]\n')
    assert (score(0), score(1)) == (7, 5)


def test_the_form_edits_a_series_and_the_settings_list_it_once(pages, club):
    write_rules(club)
    send_logs(pages, 0, [A, B])
    judge = pages.judge()
    assert fields_of(judge.get("/desk/settings"))["contests"] == ["mini"]
    form = judge.get("/desk/settings/contest?parent=mini")
    (until,) = [name for name, value in fields_of(form).items() if value == ["27.01.2027"]]
    for _ in range(2):
        if until in fields_of(form):
            form = pages.submit(judge, form, action="save", **{until: "10.02.2027"})
    assert (
        len(club.status()["contests"]) == 6
        and "mini-2027" not in (club.folder / "ours.toml").read_text()
    )
    for path in ("/", "/mini/", "/desk/"):
        assert judge.get(path).text.count('class="card"') == 2 and "Still to come: 4" in text_of(
            judge.get(path)
        )
    assert pages.upload(log_for(0, C, [A, C]), contest="mini")["contest"] == name_of(0)


def test_last_weeks_log_is_not_told_that_all_is_done(pages, club):
    write_rules(club)
    send_logs(pages, 0, [A, B])
    for call in (A, C):
        club.deliver(
            log_letter(log_for(0, call, [A, B, C][: 2 + (call == C)]), call, text="вот"), moment(1)
        )
        pass_time(pages, 1)
        assert "за этап 06.01.2027" in club.reply.text and "13.01.2027" in club.reply.text
        assert "ничего делать не нужно" not in club.reply.text


def test_it_closes_by_itself_and_a_computer_that_was_off_still_gives_the_full_days(pages, club):
    write_rules(club, automatic=True)
    send_logs(pages, 0, [A, B])
    states = []
    for days in (2, 20, 20, 25, 26, 27):
        pass_time(pages, 0, days)
        states.append(phase(pages, 0))
    assert states == [None, "protests", "protests", "protests", "final", "final"]
    assert subjects(club, A) == [
        "Отчёт принят",
        "Предварительные итоги",
        "Итоги",
    ] and not club.sent(JUDGE)


def test_a_protest_stops_it_and_the_judges_are_told_once(pages, club):
    write_rules(club, automatic=True)
    send_logs(pages, 0, [A, B])
    pass_time(pages, 0, 3)
    send_logs(pages, 1, [A, B])
    club.deliver(letter("ra3aaa@example.org", "Протест", "Связь была"), moment(1, 0, 22))
    for days in (0, 2, 2, 3):
        pass_time(pages, 1, days, 22)
    assert phase(pages, 0) == "protests" and len(club.sent(JUDGE)) == 1
    club.decide("rule", 5)
    pages.poll()
    assert phase(pages, 0) == "final"


def test_known_stations_are_reminded_once_and_stop_at_a_word(pages, club):
    write_rules(club, automatic=True)
    send_logs(pages, 0, [A, B, C])
    pages.upload(log_for(0, "RA3DDD", [A, "RA3DDD"]), "typed@example.org", name_of(0))
    send_logs(pages, 1, [A], worked=[A, B, C, "RA3DDD"])
    judge = pages.judge()
    assert "ra3bbb@example.org" in judge.get(f"/desk/{name_of(1)}/missing").text
    assert "Send letters: 2" in text_of(judge.get(f"/desk/{name_of(1)}/write/remind"))
    for days, count in ((1, 0), (2, 1), (2, 1)):
        pass_time(pages, 1, days, 1 + 9 * count)
        assert sum(each.startswith("Ждём") for each in subjects(club, B)) == count
    reminder = club.sent("ra3bbb@example.org")[-1]
    assert "в 1 отчёте" in reminder.text and "15.01.2027" in reminder.text
    assert reminder.message["List-Unsubscribe"] == "<mailto:logs@example.org?subject=stop>"
    assert "nobody to write to" in club.run("remind", name_of(1)).stdout
    club.deliver(
        letter("ra3bbb@example.org", f"Re: {reminder.subject}", "Стоп!\n> Ваш позывной"), pages.now
    )
    pages.poll()
    assert ["queued: 2" in club.run("announce", name_of(2)).stdout for _ in range(2)] == [
        True,
        False,
    ]


def test_invitations_wait_behind_receipts_and_leave_them_room(pages, club):
    write_rules(club)
    calls = [f"RA3A{letter}" for letter in "ABCDEFGH"]
    send_logs(pages, 0, calls)
    club.configure_smtp(max_per_day=8)
    club.postbox.letters.clear()
    club.run("announce", name_of(2))
    with pages.robot() as robot:
        robot.store.db.execute("update outbox set due = '2000' where state = 'waiting'")
    send_logs(pages, 1, [A])
    club.deliver(log_letter(log_for(1, B, [A, B]), B), pages.now)
    send_logs(pages, 1, [C], [A, C])
    assert [each.subject[:5] for each in club.sent()] == ["Отчёт", *["Пригл"] * 5, "Отчёт", "Отчёт"]


def test_a_judge_answers_a_question_from_the_desk(pages, played):
    played.take(letter("parent@example.org", "Вопрос по соревнованиям", "Когда будут итоги?"))
    judge = pages.judge()
    assert "kind=answer" in judge.get("/desk/").text
    pages.decide(judge, kind="answer", letter=5)
    played.run("poll")
    assert (
        played.reply.text.startswith("по протесту")
        and "kind=answer" not in judge.get("/desk/").text
    )
    assert "Когда" not in str(played.run("judge", "nrl-2011").stdout)


def test_next_years_series_moves_its_calendar(club):
    write_rules(club)
    club.run("next-year", "mini", "2028-01-05")
    assert "mini-2028-2028-01-26" in club.run("contests").stdout


@pytest.mark.parametrize("subject", ["Протест", "Протест: Минитест, 06.01.2027"])
def test_a_protest_goes_to_the_round_whose_results_are_out(pages, club, subject):
    write_rules(club, automatic=True)
    send_logs(pages, 0, [A, B])
    send_logs(pages, 1, [A, B])
    club.deliver(letter("ra3aaa@example.org", subject, "Связь была"), pages.now)
    pages.poll()
    assert club.status()["submissions"][-1]["contest"] == name_of(0)


def test_a_round_held_while_the_computer_was_off_keeps_its_rules(pages, club):
    write_rules(club)
    pass_time(pages, 0, -1)
    for call in (A, B):
        club.deliver(log_letter(log_for(0, call, [A, B]), call), moment(0))
    write_rules(club, points=[{"value": 5}], automatic=True)
    pass_time(pages, 0, 4)
    send_logs(pages, 1, [A, B])
    assert [club.results(name_of(week))[A]["score"] for week in (0, 1)] == [1, 5]
