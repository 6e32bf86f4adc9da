"""A second log as its difference from the first, and an entry as a decision would change it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from robot.checking.details_form import team_of
from robot.entries.dossier import Dossier
from robot.entries.submission import LogFile, Submission
from robot.judging.lottery import before_cutoff
from robot.judging.model import Station
from robot.logs.bare_logs import bare_text
from robot.rules.contest import Contest

Lines = list[tuple[int, str]]


@dataclass(frozen=True, order=True)
class Change:
    line: int
    is_added: bool
    text: str


@dataclass(frozen=True)
class Difference:
    replaces: bool  # or else it adds a band, or a log for another group
    qsos_before: int
    changes: list[Change]  # by line, so that a changed one stands beside what it was
    with_details: bool


def difference(new: Submission, dossier: Dossier, *, only_qsos: bool = False) -> Difference | None:
    """From the files that it has replaced, or would replace. None if it is a first log."""
    is_taken = dossier.filed and any(it.id == new.id for it in dossier.filed.taken)
    others = [it for it in dossier.submissions if it.id < new.id or not is_taken]
    if not (new.files and (filed := replace(dossier, submissions=others).filed)):
        return None
    old = [it for it in filed.files if any(it in filed.replaced_by(file) for file in new.files)]
    before, after = (list(_lines(files, only_qsos)) for files in (old, new.files))
    changes = [*_only_in(before, after, False), *_only_in(after, before, True)]
    return Difference(bool(old), sum(file.qsos for file in old), sorted(changes), not only_qsos)


def changes_in(
    before: Station, after: Station, contest: Contest
) -> list[tuple[str, object, object]]:
    """What an entry says, where it differs: a key, the old value and the new."""
    old, new = _facts_of(before, contest), _facts_of(after, contest)
    return [(key, old.get(key), new.get(key)) for key in old | new if old.get(key) != new.get(key)]


def _facts_of(station: Station, contest: Contest) -> dict[str, object]:
    entry = station.entry
    return {
        "owner": entry.sender,
        "received": entry.received,
        "before_cutoff": before_cutoff(entry, contest),
        "qsos": station.readable,
        **entry.details,
        "group": station.group.name,
        "operators": team_of(entry) if len(entry.people) > 1 else None,
    }


def _only_in(lines: Lines, others: Lines, added: bool) -> Iterator[Change]:
    spare = Counter(text for _, text in others)
    for number, text in lines:
        spare[text] -= 1
        if spare[text] < 0:
            yield Change(number, added, text)


def _lines(files: Iterable[LogFile], only_qsos: bool) -> Iterator[tuple[int, str]]:
    for log in (file.log for file in files):
        text = bare_text(log, None, (), str) if only_qsos else log.text
        for number, line in enumerate(text.split("\n"), log.first_line):
            if words := line.split():
                yield number, " ".join(words)
