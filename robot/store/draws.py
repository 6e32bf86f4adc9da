"""Every draw of a lottery, so that nobody can try seeds unseen until a friend wins."""

import json
from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import datetime

from sqlite_utils import Database

from robot.errors import Problem, warning
from robot.store.database import stamp


@dataclass(frozen=True)
class Drawn:
    contest: str
    version: int  # of the final run
    seed: str
    time: datetime
    calls: list[str]  # that held a ticket; the final run stores them
    winner: str | None
    void_for: Problem | None = None  # why it does not count, as `weighed` finds

    @property
    def tickets(self) -> int:
        return len(self.calls)


def weighed(draws: Sequence[Drawn], tickets: Collection[str]) -> list[Drawn]:
    """The draws, each marked unless it is the one that counts while these calls hold tickets.

    The first stands, unless its winner has lost the ticket. One that was made while an earlier one
    stood never counts, or seeds could be tried in advance.
    """
    rightful: list[Drawn] = []
    marked = []
    for draw in draws:
        stood_then = [earlier for earlier in rightful if earlier.winner in draw.calls]
        stands_now = [earlier for earlier in rightful if earlier.winner in tickets]
        if stands_now:
            reason = warning("draw-void-earlier-stands", winner=stands_now[0].winner)
        elif stood_then:
            reason = warning("draw-void-earlier-stood", winner=stood_then[0].winner)
        elif draw.winner and draw.winner not in tickets:
            reason = warning("draw-void-ticket-lost", winner=draw.winner)
        elif tickets and not draw.winner:
            reason = warning("draw-void-no-tickets")
        else:
            reason = None
        marked.append(replace(draw, void_for=reason))
        if not stood_then:
            rightful.append(draw)
    return marked


class Draws:
    def __init__(self, db: Database) -> None:
        self._db = db

    def add(self, drawn: Drawn) -> None:
        """To repeat a draw in order to check it is no new draw."""
        row = asdict(drawn) | {"time": stamp(drawn.time), "tickets": drawn.tickets}
        del row["calls"], row["void_for"]
        self._db.table("draws").insert(row, ignore=True)

    def of(self, contest: str) -> list[Drawn]:
        rows = self._db.execute(
            "select version, seed, draws.time, eligible, winner"
            " from draws join finals using (contest, version)"
            " where contest = ? order by draws.rowid",
            [contest],
        )
        return [
            Drawn(contest, version, seed, datetime.fromisoformat(time), json.loads(calls), winner)
            for version, seed, time, calls, winner in rows
        ]
