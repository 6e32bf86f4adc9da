"""A year of a weekly series that closes by itself, through real mail servers."""

import gc
import os
import random
import time
from collections import Counter
from contextlib import ExitStack
from dataclasses import replace
from datetime import timedelta
from functools import partial

from robot.demo.servers import imap_server, smtp_server
from robot.home.robot import load_home, open_robot
from robot.queries.tasks import desk_tasks
from robot.seasons.adding_up import standings_of
from robot.service.poll import poll
from tests.support.club import PASSWORD, Club, MoodyPostbox, mailbox_settings
from tests.support.samples import log_letter, other_call
from tests.support.series import day_of, log_for, moment, write_rules

_SUMMER = (day_of(11) + timedelta(days=4), day_of(42) + timedelta(days=4))  # in Berlin, 2027


def year(folder):
    """52 rounds of 60 logs, with a restart each week and a clock that is put back each month"""
    os.environ["LOGROBOT_PASSWORD"] = PASSWORD
    with ExitStack() as servers:
        postbox = MoodyPostbox()
        imap = servers.enter_context(imap_server("logs@example.org", PASSWORD))
        port = servers.enter_context(smtp_server(postbox))
        club = Club(folder / "home", mailbox_settings(imap, "logs@example.org"), port, postbox)
        costs = play(club, weeks=52, stations=60)
    yield f"{len(postbox.letters)} letters, none twice, and nothing waited for a person"
    first, last = min(costs[1:4]), min(costs[-3:])  # the least of three, since a machine is noisy
    yield f"a week at the start {first:.1f} s, at the end {last:.1f} s"
    yield f"ratio {last / first:.2f}, target 1.5"


def play(club, weeks, stations):
    """Gives each week's processor time. The first week has no earlier round to finish."""
    series = {"every": "week", "until": day_of(weeks - 1)}
    write_rules(club, {"points": "share", "best": 8}, series=series, automatic=True, protest_days=3)
    calls, chance, costs = (
        [other_call(number) for number in range(stations + 1)],
        random.Random(1),
        [],
    )
    for week in range(weeks + 1):
        hour = 18 if _SUMMER[0] <= day_of(week) < _SUMMER[1] else 19
        for call in chance.sample(calls, stations) if week < weeks else ():  # one forgets
            log = log_for(week, call, calls, hour, CLUB=f"Клуб {calls.index(call) % 5}")
            club.deliver(log_letter(log, call), moment(week))
        days = [0, 1, 2, 3, 1, 4, 5, 6] if week % 4 == 1 else range(7)
        gc.freeze()  # the servers' letters lie in this process, and are not the robot's cost
        started, home = time.thread_time(), load_home(club.folder)
        for day in days:
            with open_robot(replace(home, clock=partial(moment, week, day, 22))) as robot:
                assert poll(robot) == []
        costs.append(time.thread_time() - started)
    gc.unfreeze()
    _check(club, replace(home, clock=lambda: moment(weeks + 1)), weeks, stations)
    return costs[:-1]


def _check(club, home, weeks, stations):
    with open_robot(home) as robot:
        standings = standings_of(robot, robot.resources.season("cup"), published=True)
        assert [held.version for held in standings.rounds] == [1] * weeks
        assert not standings.is_provisional and desk_tasks(robot, [], []) == []
    sent = Counter((each.recipient, each.subject, each.text) for each in club.sent())
    kinds = Counter(subject.split()[0] for _, subject, _ in sent)
    assert max(sent.values()) == 1
    assert kinds["Отчёт"] == kinds["Предварительные"] == kinds["Итоги:"] == weeks * stations
    assert 0 < kinds["Ждём"] < weeks and kinds["Диплом:"]
