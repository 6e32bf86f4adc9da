"""Decisions on a club, which concern every entry that names it."""

import re
from dataclasses import dataclass

from robot.actions.action import Judge
from robot.actions.decisions import Decide
from robot.actions.on_entries import Set
from robot.errors import Problem, UsageError, warning
from robot.home.robot import Robot
from robot.judging.clubs import club_key, counts_several_clubs, mergers_in
from robot.judging.model import Decision, Entry


@dataclass(frozen=True)
class MergeClubs(Decide):
    """Give all the spellings of a club this one."""

    kind, command = "merge-clubs", "decide merge-clubs"

    contest: str = ""
    club: str = ""

    def decision(self, judge: Judge) -> Decision:
        return self._corrections(judge.robot)[0].decision(judge)

    def along_with_it(self, judge: Judge) -> list[Decide]:
        return [*self._corrections(judge.robot)[1:]]

    def warnings(self, robot: Robot) -> list[Problem]:
        calls = [correction.call for correction in self._corrections(robot)]
        return [warning("clubs-merged", club=self.club, calls=calls)]

    def calls_concerned(self, robot: Robot) -> set[tuple[str, str]]:
        return {(self.contest, call) for call in robot.store.submissions.calls(self.contest)}

    def _corrections(self, robot: Robot) -> list[Set]:
        contest = robot.resources.contest(self.contest)
        entries = {entry.call: entry for entry in robot.store.entries(contest)}
        for merger in mergers_in(contest, entries.values()):
            if club_key(self.club) in map(club_key, merger.calls):
                others = {name for name in merger.calls if club_key(name) != club_key(self.club)}
                calls = sorted({call for name in others for call in merger.calls[name]})
                between = r"([\n,;])" if counts_several_clubs(contest) else r"(\n)"
                return [
                    Set(self.contest, call, "club", self._respelt(entries[call], others, between))
                    for call in calls
                ]
        raise UsageError("nothing-to-merge", club=self.club)

    def _respelt(self, entry: Entry, others: set[str], between: str) -> str:
        """An entry's clubs, with only this one's spelling replaced."""
        pieces = re.split(between, entry.club_lines)
        return "".join(
            piece.replace(piece.strip(), self.club) if piece.strip() in others else piece
            for piece in pieces
        )
