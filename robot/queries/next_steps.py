"""Where a contest stands, and the one thing to do next."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from robot.actions.on_contests import (
    DrawLottery,
    OnContest,
    Publish,
    PublishPreliminary,
    RecordFinal,
)
from robot.errors import Problem, note
from robot.home.phases import Phase, phase_of
from robot.home.robot import Robot
from robot.queries.overview import Summary
from robot.rules.contest import Contest
from robot.runs.open_items import logs_still_to_come, undecided_letters
from robot.store.publications import Publication

Step = tuple[Problem, OnContest[Any] | None]  # in words, and the action if it is one


@dataclass(frozen=True)
class Progress:
    contest: Contest
    phase: Phase
    summary: Summary
    publication: Publication | None
    letters: Counter[str]  # the entrants' results letters, by their state in the outbox
    next_step: Problem
    next_action: OnContest[Any] | None

    @property
    def other_actions(self) -> list[OnContest[Any]]:
        """What else may be done, out of turn."""
        name, has_a_final = self.contest.name, bool(self.summary.last_final)
        actions: list[OnContest[Any]] = [PublishPreliminary(name), RecordFinal(name)]
        if has_a_final:
            actions.append(Publish(name))
        if has_a_final and self.contest.lottery:
            actions.append(DrawLottery(name))
        return [action for action in actions if action != self.next_action]


def progress_of(robot: Robot, contest: Contest, summary: Summary) -> Progress:
    publications, phase = robot.store.publications, phase_of(robot, contest)
    publication, letters = publications.of(contest.name), publications.progress(contest.name)
    step, action = _next_step(robot, contest, phase, summary, publication)
    if step.code == "next-nothing" and letters["waiting"] + letters["failed"]:
        step = note("next-wait-for-letters")
    return Progress(contest, phase, summary, publication, letters, step, action)


def _next_step(
    robot: Robot, contest: Contest, phase: Phase, summary: Summary, published: Publication | None
) -> Step:
    name, final = contest.name, summary.last_final
    if phase.is_before_the_deadline:
        is_served = robot.home.takes_logs(name)
        return note("next-wait-for-logs" if is_served else "next-takes-no-logs"), None
    if final and final.is_imported and not summary.calls:
        return note("next-nothing"), None
    waits_for_a_judge = summary.undecided or any(undecided_letters(robot, contest))
    if contest.automatic and phase.name != "final" and not waits_for_a_judge:
        return note("next-by-itself"), None
    is_reopened = phase.takes_protests and published and final and final.time < published.time
    if final and summary.final_holds and not is_reopened:
        if not published or published.version != final.version:
            return note("next-publish", version=final.version), Publish(name)
        if summary.needs_a_draw:
            return note("next-draw"), DrawLottery(name)
        if not any(undecided_letters(robot, contest)):
            return note("next-nothing"), None
    if undecided := [*undecided_letters(robot, contest), *summary.undecided]:
        return note("next-settle", count=len(undecided)), None
    if phase.takes_protests and not summary.differs_from_published:
        return note("next-wait-for-protests"), None
    if phase.takes_protests:
        return note("next-preliminary-again"), PublishPreliminary(name)
    if to_come := next(logs_still_to_come(robot, contest), None):
        return note("next-wait-for-more", cause=to_come), None
    if not (published or final):
        return note("next-preliminary"), PublishPreliminary(name)
    return note("next-final-again" if final else "next-final"), RecordFinal(name)
