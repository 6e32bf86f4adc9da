"""Telling people of the decisions that concern them."""

from robot.entries.dossier import owner_of
from robot.home.robot import Robot
from robot.judging.model import Decision
from robot.reports.replies import decision_notice
from robot.rules.contest import Contest


def tell_of_decision(
    robot: Robot, decision: Decision, contest: Contest, undone_for: str, but_not: str
) -> None:
    address, language = _whom_it_concerns(robot, decision, contest)
    if address != but_not and robot.may_write_to(address):
        words, ours = robot.resources.words(language), robot.settings.address
        draft = decision_notice(decision, contest, ours, words, undone_for=undone_for)
        robot.queue("reply", address, draft)


def _whom_it_concerns(robot: Robot, decision: Decision, contest: Contest) -> tuple[str, str]:
    """The author of the letter decided on, unless that may be a forger; or the entry's owner."""
    if decision.kind in ("enter", "dismiss"):  # they change nothing that the entrant sent
        return "", ""
    if not decision.call and decision.kind != "rule":
        return "", ""
    if decision.submission:
        letter = robot.store.submissions.get(decision.submission)
        is_believed = decision.kind != "refuse" or not (letter.doubts or letter.has("held-list"))
        return letter.author if is_believed else "", letter.language
    entry = robot.store.dossier(contest, decision.call or "").entry
    return (owner_of(entry), entry.language) if entry else ("", "")
