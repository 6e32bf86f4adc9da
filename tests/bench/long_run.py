"""What a change costs as a home grows old, and as it comes to serve many contests."""

import statistics
from contextlib import ExitStack
from datetime import timedelta

import psutil
import tomli_w

from robot.demo.loggers import log_files
from robot.demo.simulation import Plan, simulate
from robot.home.robot import load_home
from robot.radio.atlas import load_atlas
from robot.rules.next_year import moved_to
from tests.bench.home import CONTEST, club_with, filled, simulated
from tests.bench.measure import against
from tests.bench.pages import served, visitor_of
from tests.support.samples import DETAILS, log_letter, rules


def long_run(folder, changes=1000):
    """the service's memory, with 300 entries of 100 QSOs: each decision is followed by the desk"""
    with ExitStack() as stack:
        club = filled(club_with(folder / "home", [], stack), simulated(300, qsos=100))
        visit = visitor_of(club, served(club, stack, poll_seconds=60))
        service, held = _service_of(club), []
        call = club.status()["entries"][0]["call"]
        for number in range(changes):
            club.decide("set", CONTEST, call, "power", number + 1)
            visit("/desk/")
            held.append(service.memory_info().rss / 2**20)
    first, last = held[19], held[-1]
    yield f"after 20 changes {first:.0f} MB, after {changes} {last:.0f}, at most {max(held):.0f}"
    yield f"times: {against(last / first, 1.25)}"


def contests(folder):
    """the desk's first page after a decision: beside 10 contests of 20 logs, then 100"""
    with ExitStack() as stack:
        homes = []
        for count in (10, 100):
            club = _with_contests(club_with(folder / str(count) / f"of-{count}", [], stack), count)
            visit = visitor_of(club, served(club, stack, poll_seconds=3600))
            visit("/desk/")
            homes.append((club, visit))
        call = homes[0][0].status()["entries"][0]["call"]

        def milliseconds(club, visit, power):
            club.decide("set", "round-0", call, "power", power)
            return visit("/desk/")

        rounds = [[milliseconds(*home, power) for home in homes] for power in range(1, 22)]
    small, large = map(statistics.median, zip(*rounds, strict=True))
    yield f"{small:6.1f} ms {large:6.1f} ms   times: {against(large / small, 1.25)}"


def _with_contests(club, count):
    """Weekly rounds, each with the same 20 stations."""
    first, weeks = rules(CONTEST), [timedelta(weeks=number) for number in range(count)]
    table = load_home(club.folder).resources.written[CONTEST]
    written = {
        f"round-{number}": moved_to(table, first.start.date() + later)
        for number, later in enumerate(weeks)
    }
    (club.folder / "rules.toml").write_text(tomli_w.dumps(written), encoding="utf-8")
    club.configure(rules="rules.toml", contests=list(written))
    players = simulate(first, load_atlas(), Plan(20, 20 * 50))
    logs = {player.call: "".join(log_files(player, first).values()) for player in players}
    for later in weeks:
        days = f"{first.start:%Y-%m-%d}", f"{first.start + later:%Y-%m-%d}"
        letters = [log_letter(log.replace(*days), call, text=DETAILS) for call, log in logs.items()]
        filled(club, letters, first.end + later)
    return club


def _service_of(club):
    (found,) = [each for each in psutil.Process().children() if str(club.folder) in each.cmdline()]
    return found
