"""Telling people of the decisions that concern them."""

from dataclasses import replace

from robot.entries.dossier import Dossier, owner_of
from robot.entries.submission import Submission
from robot.home.robot import Robot
from robot.judging.model import Decision
from robot.mail.addresses import canonical
from robot.mail.compose import Draft
from robot.mail.letter import read_envelope
from robot.notices.owners import Addressee, release_letters
from robot.reports.replies import decision_notice, receipt_for_a_new_owner
from robot.rules.contest import Contest
from robot.text import digest_of


def tell_of_decision(
    robot: Robot, decision: Decision, contest: Contest, undone_for: str, but_not: str
) -> None:
    address, language = _whom_it_concerns(robot, decision, contest)
    if address != but_not and robot.may_write_to(address):
        words, ours = robot.resources.words(language), robot.settings.address
        if decision.subject == "email" and canonical(decision.value) != address:
            decision = replace(decision, value="…")  # it is somebody else's
        draft = decision_notice(decision, contest, ours, words, undone_for=undone_for)
        if decision.kind == "set":
            Addressee(robot, address, [(contest.name, decision.call or "")], words).send(
                "reply", draft
            )
        else:
            robot.queue("reply", address, draft)


def tell_of_handing_over(robot: Robot, before: Dossier, after: Dossier, but_not: str) -> None:
    """The former owner learns that letters go elsewhere now, and not where.

    The new one gets the receipt and the private link, as any owner has.
    """
    was_unproved = robot.store.is_unproved(before)
    for address in {before.owner, after.owner}:
        release_letters(robot, address)
    if not (before.entry and after.entry and after.filed) or before.owner == after.owner:
        return
    facts = {"call": before.call, "contest": before.contest}
    if not was_unproved and before.owner != but_not and robot.may_write_to(before.owner):
        words = robot.resources.words(before.entry.language)
        text = f"{words.say('handed-over', **facts)}\n\n{words.say('signature')}\n"
        robot.queue("reply", before.owner, Draft(words.say("subject-handed-over", **facts), text))
    if before.owner and robot.may_write_to(after.owner):
        words = robot.resources.words(after.entry.language)
        draft = receipt_for_a_new_owner(after, words)
        Addressee(robot, after.owner, [(after.contest.name, after.call)], words).send(
            "reply", draft
        )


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


def tell_the_answer(robot: Robot, question: Submission, answer: str) -> None:
    """The same answer to one letter goes once."""
    words, asked = (
        robot.resources.words(question.language),
        robot.store.letters.raw(question.letter),
    )
    envelope = read_envelope(asked or b"")
    text = f"{answer}\n\n{words.say('answer-signature', question=question)}\n"
    once = f"answer {question.letter} {digest_of(answer)}"
    draft = Draft(f"Re: {envelope.topic}", text)
    robot.queue(
        "reply", question.sender, draft, answering=envelope, letter=question.letter, once=once
    )
