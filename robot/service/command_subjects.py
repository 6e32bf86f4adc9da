"""Reading a judge's command from the subject of a letter."""

import re
from dataclasses import dataclass

from rapidfuzz.distance import OSA

from robot.home.robot import Robot
from robot.mail.letter import Envelope
from robot.radio.calls import is_call, latin
from robot.text import folded

ON_A_LETTER = ("ACCEPT", "REFUSE", "RULE")
_IN_RUSSIAN = {
    "СТАТУС": "STATUS",
    "ПОДСЧЕТ": "JUDGE",
    "ИТОГИ": "FINAL",
    "РАЗОСЛАТЬ": "PUBLISH",
    "ПРИНЯТЬ": "ACCEPT",
    "ОТКЛОНИТЬ": "REFUSE",
    "РЕШЕНИЕ": "RULE",
}
_VERBS = _IN_RUSSIAN | {verb: verb for verb in _IN_RUSSIAN.values()}
_SUBJECT = re.compile(r"(\w+):? ?([^\[]*?)(?: ?\[ ?([0-9a-fA-F]{12}) ?\].*)?\.?")
_LETTER = re.compile(
    r"(?i)(?:(?:по |on )?(?:письм[оу]|отч[её]т|протесту?|letter|log|protest) ?)?"
    r"(?:№|#|No?\.?)? ?([0-9]{1,9})(?: (\S+))?"
)


@dataclass(frozen=True)
class Command:
    verb: str
    target: str  # a contest's name, or a letter's number and perhaps a call
    code: str
    word: str = ""  # the verb in the judge's language

    def __str__(self) -> str:
        return f"{self.verb} {self.target}"

    @property
    def as_typed(self) -> str:
        return f"{self.word or self.verb} {self.target}"


def command_in(envelope: Envelope, robot: Robot) -> Command | None:
    match = _SUBJECT.fullmatch(envelope.topic)
    if not (match and _is_from_a_judge(envelope, robot) and (verb := _VERBS.get(folded(match[1])))):
        return None
    target = _letter(match[2]) if verb in ON_A_LETTER else _contest(match[2], robot)
    return Command(verb, target, (match[3] or "").lower(), folded(match[1])) if target else None


def is_near_miss(envelope: Envelope, robot: Robot) -> bool:
    """A short subject that starts with a command's word, or nearly so."""
    words = re.findall(r"[\w-]+", folded(envelope.topic))
    if not (_is_from_a_judge(envelope, robot) and 0 < len(words) <= 4):
        return False
    contests = {name.upper() for name in robot.resources.contests}
    return not contests.isdisjoint(words) or any(
        OSA.distance(words[0], verb) <= 1 + (len(verb) > 6) for verb in (*_VERBS, "HELP", "ПОМОЩЬ")
    )


def _is_from_a_judge(envelope: Envelope, robot: Robot) -> bool:
    return envelope.origin == "person" and envelope.sender in robot.settings.judges


def _letter(words: str) -> str:
    match = _LETTER.fullmatch(words)
    if not match or (match[2] and not is_call(latin(match[2]))):
        return ""
    return f"{match[1]} {latin(match[2] or '')}".strip()


def _contest(words: str, robot: Robot) -> str:
    """A name with a hyphen is meant as one even if it is unknown; "Final log" is no command."""
    if not words:
        first, *others = robot.home.served
        return "" if others else first.name
    names = {name.lower(): name for name in robot.resources.contests}
    return names.get(words.lower()) or (words if re.fullmatch(r"\w+-[\w-]+", words) else "")
