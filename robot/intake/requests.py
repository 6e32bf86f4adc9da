"""What a person asks about personal details: to erase them, or to keep a name off the pages."""

import re
from dataclasses import replace

from robot.entries.own_words import own_lines
from robot.entries.submission import Submission
from robot.entries.typed_details import withholds_the_name
from robot.errors import note
from robot.intake.appeals import is_about_the_contest, own_words
from robot.intake.context import Answer, Context, Letter
from robot.radio.calls import calls_in

_DETAILS = r"(?:данны[ех]|сведени[яй]|информаци[юи]|data|details|information)"
_NAME = r"(?:им(?:я|ени|ена)|фамили[юи]|ф\.?и\.?о|names?)"
_NEARBY = r"(?:,? [\w/'’]+){0,5}?,? "
_ERASE = r"(?:удали(?:те|ть)|удалени[ею]|сотрите|стереть|уничтож\w+|erased?|deleted?|removed?)"
_DO_NOT_SHOW = r"не (?:надо |нужно )?(?:публик|показыв|размещ)\w+"
_HIDE = (
    rf"(?:{_DO_NOT_SHOW}|уб(?:ерите|рать)|скр(?:ойте|ыть)|{_ERASE}|hide|n['’o]t (?:publish|show))"
)
_TO_ERASE = re.compile(
    r"(?i)(?:отзыв\w*|отозвать)(?: \w+){0,2} согласи|согласие(?: \w+){0,6} отзыва"
    r"|прекра\w+ обработк|withdraw\w*(?: \w+){0,2} consent|right to be forgotten"
    rf"|\b{_ERASE}{_NEARBY}{_DETAILS}\b|\b{_DETAILS}{_NEARBY}{_ERASE}\b"
)
_TO_HIDE = re.compile(rf"(?i){_HIDE}{_NEARBY}{_NAME}\b|\b{_NAME}{_NEARBY}{_DO_NOT_SHOW}")
_OF_PERSONAL_DATA = re.compile(r"(?i)персональн|согласи|personal|consent|реб[её]нк|сына|дочер")
_STOP = re.compile(r"(?i)\W*(?:стоп|stop|unsubscribe|отпис\w+|отпишите(?: меня)?|хватит)\W*")
_MOST_CALLS = 20


def request_in(letter: Letter, context: Context) -> Answer | None:
    """The answer to a request, if the letter makes one. A judge carries it out."""
    if letter.envelope.origin != "person" or (letter.uploaded and not letter.by_link):
        return None
    text = f"{letter.envelope.topic} {own_words(letter)}"
    code = "asks-to-erase" if _TO_ERASE.search(text) else "asks-to-hide-name"
    if code == "asks-to-hide-name" and not _TO_HIDE.search(text):
        return None
    calls = _calls_meant(text, letter, context)
    if not (calls or _OF_PERSONAL_DATA.search(text) or is_about_the_contest(letter, context)):
        return None
    return request(code, calls, own_words(letter) or letter.envelope.subject, letter, context)


def asks_to_stop(letter: Letter) -> bool:
    """Whether its subject or its text is the one word that ends reminders and invitations."""
    if letter.uploaded or letter.contents.logs or not letter.envelope.sender:
        return False
    first_line = next(iter(own_lines(letter.contents.text[:2000])), "")
    return any(_STOP.fullmatch(text) for text in (letter.envelope.topic, first_line))


def request(code: str, calls: list[str], words: str, letter: Letter, context: Context) -> Answer:
    asked = note(code, calls=calls, words=words)
    return Answer(replace(letter.submission("ignored", context.atlas), problems=[asked]))


def with_the_wish_for_the_name(answer: Answer, letter: Letter) -> Answer:
    """An upload's form asks whether the name may be published."""
    submission: Submission = answer.submission
    if not (letter.uploaded and withholds_the_name(letter.contents.text)):
        return answer
    if submission.outcome == "rejected" or not (answer.receipt or submission.outcome == "held"):
        return answer
    problems = [*submission.problems, note("name-withheld")]
    return replace(answer, submission=replace(submission, problems=problems))


def _calls_meant(text: str, letter: Letter, context: Context) -> list[str]:
    """The calls that it names and that are on file; or else its sender's own."""
    named = [
        call
        for call in dict.fromkeys(calls_in(text)[:_MOST_CALLS])
        if any(context.records.dossier(each, call).submissions for each in context.every_contest)
    ]
    own = [dossier.call for dossier in context.entries_from(letter.envelope.sender)]
    return named or list(dict.fromkeys(own))[:_MOST_CALLS]
