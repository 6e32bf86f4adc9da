"""Who has a lottery ticket, and a draw that anyone can check."""

import hashlib
from collections.abc import Iterable

from robot.judging.conditions import applies
from robot.judging.model import Entry, Station
from robot.judging.results import Results
from robot.judging.scoring import Scorer
from robot.rules.contest import Contest
from robot.rules.vocabulary import Need


def before_cutoff(entry: Entry, contest: Contest) -> bool | None:
    """Whether an electronic log came in time for the lottery; None where there is none."""
    if not contest.lottery:
        return None
    return not entry.paper and (entry.received or contest.end) <= contest.lottery.cutoff


def tally(
    needs: Iterable[Need], station: Station, contest: Contest, scorer: Scorer
) -> list[tuple[Need, int]]:
    """Each need that applies to a station, with how much it has towards it."""
    return [
        (need, scorer.towards(need, station)) for need in needs if applies(need, station, contest)
    ]


def meets(needs: Iterable[Need], station: Station, contest: Contest, scorer: Scorer) -> bool:
    return all(
        need.at_least <= have and (need.at_most is None or have <= need.at_most)
        for need, have in tally(needs, station, contest, scorer)
    )


def has_ticket(station: Station, contest: Contest, scorer: Scorer) -> bool:
    lottery = contest.lottery
    return bool(
        lottery
        and before_cutoff(station.entry, contest)
        and not station.unranked
        and station.score
        and applies(lottery, station, contest)
        and meets(lottery.needs, station, contest, scorer)
    )


def eligible(results: Results) -> list[str]:
    contest = results.contest
    claimed = contest.lottery and contest.lottery.count == "claimed"
    stations = map(results.claimed, results.stations) if claimed else results.stations
    return [station.call for station in stations if has_ticket(station, contest, results.scorer)]


def ticket(seed: str, call: str) -> str:
    return hashlib.sha256(f"{seed} {call}".encode()).hexdigest()


def draw(seed: str, calls: Iterable[str]) -> str | None:
    return min(calls, key=lambda call: ticket(seed, call), default=None)
