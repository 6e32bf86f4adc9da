"""The words by which a person can be known, and taking them out of a text."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from robot.entries.details import Stated, make_entry
from robot.entries.submission import Submission
from robot.entries.tidying import EMAIL, PHONE
from robot.judging.model import Decision, Entry
from robot.logs.operators import read_operators
from robot.logs.people import Person
from robot.radio.atlas import Atlas
from robot.radio.calls import is_call, latin

PERSONAL = ("name", "addressee", "address", "born", "phone", "email", "operators")
GAP = "…"

_SHORTEST_VALUE = 6  # a shorter one would be found where it is not meant
_SHORTEST_WORD = 4
_NOTHING = re.compile(r"(?!)")


@dataclass(frozen=True)
class Traces:
    values: Collection[str]  # whole names, addresses, phones and e-mails
    years: Collection[str]
    shared: Collection[str] = ()  # those of the values that other entries have too

    def out_of_others(self, text: str) -> str:
        """For a text about somebody else, where only a whole value can be this person's."""
        return self._unshared.sub(GAP, text)

    def out_of_a_log(self, text: str) -> str:
        """For QSO lines, whose numbers must stay."""
        return self._whole.sub(GAP, text)

    def out_of_own(self, text: str) -> str:
        """For a text about this person, where any part of a name or an address may be theirs."""
        for pattern in (self._whole, EMAIL, self._parts):
            text = pattern.sub(GAP, text)
        return PHONE.sub(lambda found: GAP if _is_a_phone(found[0]) else found[0], text)

    @cached_property
    def _whole(self) -> re.Pattern[str]:
        return _any_of(map(_spelled_loosely, self.values))

    @cached_property
    def _unshared(self) -> re.Pattern[str]:
        return _any_of(_spelled_loosely(each) for each in self.values if each not in self.shared)

    @cached_property
    def _parts(self) -> re.Pattern[str]:
        """Capitalised words in any of their Russian cases, postal codes, and dates of birth."""
        words = {word for each in self.values for word in re.findall(r"[^\W\d_]{3,}|\d{6}", each)}
        stems = (
            re.escape(word[: max(_SHORTEST_WORD, len(word) - 1)]) + r"[^\W\d_]{0,3}"
            for word in words
            if not word[0].islower()
        )
        dates = (rf"(?:\d\d?[./]\d\d?[./])?{year}" for year in self.years)
        return _any_of([*stems, *dates], between=r"[^\W_]")


def names_a_call(text: str, calls: Collection[str]) -> bool:
    return any(re.search(rf"(?<![\w/]){re.escape(call)}(?![\w/])", text) for call in calls)


def values_of(entry: Entry) -> set[str]:
    details = [entry.details.get(key, "") for key in PERSONAL if key not in ("born", "operators")]
    logged = [log.details.get(key, "") for log in entry.logs for key in PERSONAL]
    return _usable([*details, *logged, *_names_of(entry.people)])


def traces_in(
    submissions: Iterable[Submission], decisions: Iterable[Decision], atlas: Atlas
) -> Traces:
    """Also from the logs and words that were replaced, refused or undone."""
    values: set[str] = set()
    people: list[Person] = []
    told = [{decision.subject: decision.value} for decision in decisions if decision.kind == "set"]
    for submission in submissions:
        told += [dict(submission.stated.labelled), dict(submission.stated.prose)]
        for log in (file.log for file in submission.files):
            entry = make_entry([log], None, atlas, Stated())
            values |= values_of(entry)
            people += [*log.people, *entry.people]
    for details in told:
        lines = details.get("operators", "").splitlines()
        people += [person for line in lines for person in read_operators(line)]
        values |= _usable(details.get(key, "") for key in PERSONAL if key != "operators")
    years = {details["born"] for details in told if details.get("born")}
    years |= {str(person.born) for person in people if person.born}
    return Traces(values | _usable(_names_of(people)), years)


def _names_of(people: Iterable[Person]) -> Iterator[str]:
    for person in people:
        surname, *rest = person.name.split() or [""]
        yield person.name
        if rest:
            yield from (f"{surname} {rest[0]}", " ".join([*rest, surname]), f"{rest[0]} {surname}")


def _usable(values: Iterable[str]) -> set[str]:
    return {each for each in values if len(each) >= _SHORTEST_VALUE and not is_call(latin(each))}


def _is_a_phone(text: str) -> bool:
    return sum(map(str.isdigit, text)) >= 10 and not re.search(r"\d{4}-\d\d-\d\d", text)


def _spelled_loosely(value: str) -> str:
    """With any spaces, commas and line breaks between its words."""
    return r"[\s,]+".join(map(re.escape, re.findall(r"[^\s,]+", value)))


def _any_of(patterns: Iterable[str], between: str = r"\w") -> re.Pattern[str]:
    longest_first = "|".join(sorted(filter(None, patterns), key=len, reverse=True))
    if not longest_first:
        return _NOTHING
    return re.compile(rf"(?<!{between})(?:{longest_first})(?!{between})", re.IGNORECASE)
