"""Reading a judge's command from the subject of a letter."""

import re
from dataclasses import dataclass
from typing import Any

from rapidfuzz.distance import OSA

from robot.actions.action import Action
from robot.actions.catalogue import actions
from robot.actions.on_letters import OnLetter
from robot.home.robot import Robot
from robot.mail.letter import Envelope
from robot.radio.calls import is_call, latin
from robot.text import folded

_QUESTIONS = (("STATUS", "СТАТУС"), ("JUDGE", "ПОДСЧЕТ"))  # they change nothing
_ACTIONS = {action.subjects[0]: action for action in actions().values() if action.subjects}
_SPELLINGS = (*_QUESTIONS, *(action.subjects for action in _ACTIONS.values()))
_VERBS = {word: spellings[0] for spellings in _SPELLINGS for word in spellings}
_SUBJECT = re.compile(r"(\w+):? ?([^\[]*?)(?: ?\[ ?([0-9a-fA-F]{12}) ?\].*)?\.?")
_LETTER = re.compile(
    r"(?i)(?:(?:по |on )?(?:письм[оу]|отч[её]т|протесту?|letter|log|protest) ?)?"
    r"(?:№|#|No?\.?)? ?([0-9]{1,9})(?: (\S+))?"
)


@dataclass(frozen=True)
class Command:
    verb: str  # in English
    word: str  # the verb in the judge's language
    values: dict[str, str]  # a contest's name, or a letter's number and perhaps a call
    code: str

    @property
    def action(self) -> Action[Any] | None:
        """None for a question."""
        return _ACTIONS[self.verb].from_form(self.values) if self.verb in _ACTIONS else None

    @property
    def target(self) -> str:
        return " ".join(filter(None, self.values.values()))

    def __str__(self) -> str:
        return f"{self.verb} {self.target}"

    @property
    def as_typed(self) -> str:
        return f"{self.word} {self.target}"


def command_in(envelope: Envelope, robot: Robot) -> Command | None:
    match = _SUBJECT.fullmatch(envelope.topic)
    if not (match and _is_from_a_judge(envelope, robot) and (verb := _VERBS.get(folded(match[1])))):
        return None
    is_on_a_letter = verb in _ACTIONS and issubclass(_ACTIONS[verb], OnLetter)
    values = _letter(match[2]) if is_on_a_letter else _contest(match[2], robot)
    return Command(verb, folded(match[1]), values, (match[3] or "").lower()) if values else None


def is_near_miss(envelope: Envelope, robot: Robot) -> bool:
    """Whether a short subject names a contest, or starts with nearly a command's word."""
    words = re.findall(r"[\w-]+", folded(envelope.topic))
    if not (_is_from_a_judge(envelope, robot) and 0 < len(words) <= 4):
        return False
    if any(name.upper() in words for name in robot.resources.contests):
        return True
    return any(_is_typo_of(verb, words[0]) for verb in (*_VERBS, "HELP", "ПОМОЩЬ"))


def _is_typo_of(verb: str, word: str) -> bool:
    return OSA.distance(word, verb) <= (2 if len(verb) > 6 else 1)


def _is_from_a_judge(envelope: Envelope, robot: Robot) -> bool:
    return envelope.origin == "person" and envelope.sender in robot.settings.judges


def _letter(words: str) -> dict[str, str]:
    match = _LETTER.fullmatch(words)
    if not match or (match[2] and not is_call(latin(match[2]))):
        return {}
    return {"letter": match[1], "call": latin(match[2] or "")}


def _contest(words: str, robot: Robot) -> dict[str, str]:
    """A name with a hyphen is meant as one even if it is unknown; "Final log" is no command."""
    if not words:
        first, *others = robot.home.served
        return {} if others else {"contest": first.name}
    names = {name.lower(): name for name in robot.resources.contests}
    if words.lower() in names or re.fullmatch(r"\w+-[\w-]+", words):
        return {"contest": names.get(words.lower(), words)}
    return {}
