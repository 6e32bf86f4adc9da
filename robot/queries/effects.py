"""What an action would change, found by carrying it out and taking it back."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from robot.actions.action import Action, Done, Judge
from robot.home.robot import Robot
from robot.judging.model import Station
from robot.judging.results import Results, judge
from robot.queries.differences import changes_in
from robot.queries.overview import Overviews
from robot.rules.contest import Contest

T = TypeVar("T")


@dataclass(frozen=True)
class Outcome:
    """An entry's score and places, and what the score is made of."""

    score: int
    places: dict[str, int]
    counted: int = field(compare=False)
    points: int = field(compare=False)
    multipliers: int | None = field(compare=False)


Move = tuple[str, Outcome | None, Outcome | None]  # a call, before and after


@dataclass(frozen=True)
class Effect(Generic[T]):
    done: Done[T]
    moves: list[Move]
    changes: dict[str, list[tuple[str, object, object]]]  # in the entries themselves, by call

    @property
    def changing_hands(self) -> list[str]:
        """The entries that pass from one address to another."""
        return [
            call
            for call, facts in self.changes.items()
            if any(key == "owner" and before for key, before, _ in facts)
        ]


def effect_of(
    robot: Robot,
    action: Action[T],
    overviews: Overviews,
    look_at: Callable[[Done[T], Results], None] = lambda *_: None,
) -> Effect[T]:
    """Nothing is stored, and nobody is told. `look_at` is shown the results as they would be."""
    with suppress(_TakenBack), robot.store.transaction():
        done = action.carry_out(Judge(robot))
        contest = robot.resources.contests.get(done.contest or "")
        entries = robot.store.entries(contest) if contest else []
        raise _TakenBack
    if not contest:
        return Effect(done, [], {})
    before = overviews.judged(robot, contest)
    after = judge(entries, contest, robot.resources.atlas)
    look_at(done, after)
    changes = {
        station.call: changes_in(before.stations[station.call], station, contest)
        for station in after.stations
        if station.call in before.stations
    }
    changed = {call: facts for call, facts in changes.items() if facts}
    return Effect(done, moves_between(before.run.results, after), changed)


def moves_under(robot: Robot, changed: Contest, overviews: Overviews) -> list[Move]:
    """Whose score or place would differ if a contest had these rules."""
    before = overviews.judged(robot, robot.resources.contest(changed.name))
    after = judge(robot.store.entries(changed), changed, robot.resources.atlas)
    return moves_between(before.run.results, after)


def moves_between(before: Results, after: Results) -> list[Move]:
    """The entries whose score or place differs. Those that only change places come last."""
    old, new = ({each.call: _outcome(each) for each in side.stations} for side in (before, after))
    moves = [(call, old.get(call), new.get(call)) for call in sorted({*old, *new})]
    return sorted((move for move in moves if move[1] != move[2]), key=_keeps_its_score)


def _keeps_its_score(move: Move) -> bool:
    _, old, new = move
    return bool(old and new and old.score == new.score)


def _outcome(station: Station) -> Outcome:
    counted = len(station.counted)
    return Outcome(station.score, station.places, counted, station.points, station.multipliers)


class _TakenBack(Exception):  # noqa: N818
    pass
