"""Reading a judge's command from the subject of a letter."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from rapidfuzz.distance import OSA

from robot.actions.action import BLANK, Action, is_option
from robot.actions.catalogue import actions
from robot.actions.decisions import Undo
from robot.actions.on_details import OnStation
from robot.actions.on_entries import OnEntry
from robot.actions.on_letters import NO_CALL, OnLetter
from robot.home.robot import Robot
from robot.mail.letter import Envelope
from robot.radio.calls import is_call, latin
from robot.text import folded

_QUESTIONS = (("STATUS", "СТАТУС"), ("JUDGE", "ПОДСЧЕТ"))  # they change nothing
_ACTIONS = {action.subjects[0]: action for action in actions().values() if action.subjects}
_ANY_DECISION = ("DECIDE", "РЕШИТЬ")  # the rest of the subject is as on the command line
_SPELLINGS = (*_QUESTIONS, _ANY_DECISION, *(action.subjects for action in _ACTIONS.values()))
_VERBS = {word: spellings[0] for spellings in _SPELLINGS for word in spellings}
_SUBJECT = re.compile(r"(\w+):? ?([^\[]*?)(?: ?\[ ?([0-9a-fA-F]{12}) ?\].*)?\.?")
_OPTION = re.compile(r" --(\w+)=(\S+)")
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
    kind: str = ""  # of the action, where the verb does not tell it

    @property
    def action(self) -> Action[Any] | None:
        """None for a question."""
        if self.kind:
            return actions()[self.kind].from_form(self.values)
        return _ACTIONS[self.verb].from_form(self.values) if self.verb in _ACTIONS else None

    @property
    def target(self) -> str:
        if self.kind:
            return _as_words(self.kind, self.values)
        return " ".join(filter(None, self.values.values()))

    def __str__(self) -> str:
        return f"{self.verb} {self.target}"

    @property
    def as_typed(self) -> str:
        return f"{self.word} {self.target}"


def command_in(envelope: Envelope, robot: Robot) -> Command | None:
    return _command_in(envelope.topic, robot) if _is_from_a_judge(envelope, robot) else None


def is_an_organizers_command(envelope: Envelope, robot: Robot) -> bool:
    """The digest's prepared letters also reach organizers who are no judges."""
    is_an_organizer = envelope.origin == "person" and envelope.sender in robot.settings.organizers
    return is_an_organizer and bool(_command_in(envelope.topic, robot))


def _command_in(subject: str, robot: Robot) -> Command | None:
    match = _SUBJECT.fullmatch(subject)
    if not (match and (verb := _VERBS.get(folded(match[1])))):
        return None
    code = (match[3] or "").lower()
    if verb in _ANY_DECISION:
        kind, _, rest = match[2].partition(" ")
        values = _values_of(kind, rest) if _is_given_by_mail(kind) else {}
        return Command(verb, folded(match[1]), values, code, kind) if values else None
    is_on_a_letter = verb in _ACTIONS and issubclass(_ACTIONS[verb], OnLetter)
    values = _letter(match[2]) if is_on_a_letter else _contest(match[2], robot)
    return Command(verb, folded(match[1]), values, code) if values else None


def subject_for(action: Action[Any], language: str) -> str:
    """The subject that gives an action. A value that it lacks is a blank to fill in."""
    values = {name: value for name, value in action.form.items() if name != "kind"}
    spelling = 1 if language == "ru" else 0
    if action.subjects and values.get("call") != NO_CALL:
        return " ".join([action.subjects[spelling], *values.values()])
    return f"{_ANY_DECISION[spelling]} {_as_words(action.kind, values)}"


def _is_given_by_mail(kind: str) -> bool:
    action = actions().get(kind)
    return bool(action and issubclass(action, OnLetter | OnEntry | OnStation | Undo))


def _as_words(kind: str, values: Mapping[str, str]) -> str:
    every = fields(actions()[kind])
    plain = [values.get(each.name, BLANK) for each in every if not is_option(each)]
    named = [
        f"--{each.name}={values[each.name]}"
        for each in every
        if is_option(each) and each.name in values
    ]
    return " ".join([kind, *plain, *named])


def _values_of(kind: str, words: str) -> dict[str, str]:
    """The last plain value may have spaces in it. Empty unless all of them are there."""
    every = fields(actions()[kind])
    names = [each.name for each in every if not is_option(each)]
    named = dict(_OPTION.findall(words))
    plain = _OPTION.sub("", words).strip().split(None, len(names) - 1)
    if len(plain) != len(names) or not named.keys() <= {each.name for each in every}:
        return {}
    return dict(zip(names, plain, strict=True)) | named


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
