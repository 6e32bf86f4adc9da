"""Telling an entry's owner that another log, or another's letter, now stands in place of theirs."""

from robot.entries.dossier import Dossier
from robot.home.robot import Robot
from robot.reports.replies import changed_hands, replacement_notice


def tell_of_replacement(robot: Robot, before: Dossier, after: Dossier, but_not: str = "") -> str:
    """Gives the address that was told, if any. `but_not` has been told already, by a reply."""
    if not (before.filed and before.entry and after.filed and after.entry):
        return ""
    old, new = ({file.log.text for file in it.files} for it in (before.filed, after.filed))
    is_replaced = (old - new and new - old) or changed_hands(before.filed, after.filed)
    owner = before.entry.sender or after.entry.sender
    is_replaced = is_replaced and not after.filed.taken[-1].corrects_the_address_of
    if is_replaced and owner != but_not and robot.may_write_to(owner):
        words = robot.resources.words(before.entry.language)
        draft = replacement_notice(before, after, words)
        if robot.queue("reply", owner, draft, letter=after.last_letter):
            return owner
    return ""
