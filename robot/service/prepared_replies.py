"""How a task is settled from the digest itself: by a prepared letter, or by a link to the desk."""

from dataclasses import dataclass
from typing import Any
from urllib.parse import quote, urlencode

from robot.actions.action import Action
from robot.queries.digest_tasks import DatedTask
from robot.reports.words import Words
from robot.service.command_subjects import subject_for


@dataclass(frozen=True)
class Way:
    label: str
    address: str
    subject: str = ""  # of the letter, if the address is one


def ways_to_settle(dated: DatedTask, desk: str, ours: str, words: Words) -> list[Way]:
    """The desk shows a decision's effect first, so it is used wherever there is one."""
    task, ways = dated.task, []
    for action in task.actions:
        label = words.say(task.button_for(action), action=action, contest=dated.contest).strip()
        ways.append(
            _on_the_desk(action, label, desk) if desk else _by_mail(action, label, ours, words)
        )
    if task.chore and desk:
        ways.append(Way(words.say("digest-to-the-mail"), f"{desk}mail"))
    return ways


def _on_the_desk(action: Action[Any], label: str, desk: str) -> Way:
    page = "decide" if action.is_a_decision else "station"
    return Way(label, f"{desk}{page}?{urlencode(action.form)}")


def _by_mail(action: Action[Any], label: str, ours: str, words: Words) -> Way:
    """Its text is the reason. A judge must word a ruling or an answer, so those have none."""
    subject = subject_for(action, words.language)
    reason = "" if action.kind in ("rule", "answer") else words.say("prepared-reason")
    fields = urlencode({"subject": subject, "body": reason}, quote_via=quote)
    return Way(label, f"mailto:{ours}?{fields}", subject)
