"""What an action would change, found by carrying it out and taking it back."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Generic, TypeVar

from robot.actions.action import Action, Done, Judge
from robot.home.robot import Robot
from robot.judging.results import Results, judge
from robot.queries.differences import changes_in
from robot.queries.overview import Overview
from robot.store.finals import Standing

T = TypeVar("T")

Move = tuple[str, Standing | None, Standing | None]  # a call, before and after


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


def effect_of(robot: Robot, action: Action[T], before: Overview) -> Effect[T]:
    """Nothing is stored, and nobody is told."""
    with suppress(_TakenBack), robot.store.transaction():
        done = action.carry_out(Judge(robot))
        judged = before.contests.get(done.contest or "")
        entries = robot.store.entries(judged.run.results.contest) if judged else []
        raise _TakenBack
    if not judged:
        return Effect(done, [], {})
    contest = judged.run.results.contest
    after = judge(entries, contest, robot.resources.atlas)
    changes = {
        station.call: changes_in(judged.stations[station.call], station, contest)
        for station in after.stations
        if station.call in judged.stations
    }
    changed = {call: facts for call, facts in changes.items() if facts}
    return Effect(done, moves_between(judged.run.results, after), changed)


def moves_between(before: Results, after: Results) -> list[Move]:
    """The entries whose score or place differs. Those that only change places come last."""
    old, new = _standings(before), _standings(after)
    moves = [(call, old.get(call), new.get(call)) for call in sorted({*old, *new})]
    return sorted((move for move in moves if move[1] != move[2]), key=_keeps_its_score)


def _keeps_its_score(move: Move) -> bool:
    _, old, new = move
    return bool(old and new and old.score == new.score)


def _standings(results: Results) -> dict[str, Standing]:
    return {station.call: Standing(station.score, station.places) for station in results.stations}


class _TakenBack(Exception):  # noqa: N818
    pass
