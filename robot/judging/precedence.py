"""Which decisions stand, where a later one takes the place of an earlier."""

from collections.abc import Hashable, Iterable, Sequence

from robot.judging.model import Decision


def replacements(decisions: Iterable[Decision]) -> dict[int, int]:
    """For each decision that a later one has replaced, the number of that one.

    It comes back into force if the later one is undone.
    """
    by_matter: dict[Hashable, list[Decision]] = {}
    replaced: dict[int, int] = {}
    for later in (decision for decision in decisions if not decision.undone):
        standing = by_matter.setdefault(_matter(later), [])
        replaced |= {old.id: later.id for old in standing if _extent(old) <= _extent(later)}
        standing[:] = [*(old for old in standing if old.id not in replaced), later]
    return replaced


def standing(decisions: Sequence[Decision]) -> list[Decision]:
    replaced = replacements(decisions)
    return [each for each in decisions if not each.undone and each.id not in replaced]


def repeated_by(new: Decision, in_force: Sequence[Decision]) -> Decision | None:
    """The decision that already says the same, unless something has been decided over it since."""
    on_the_matter = [old for old in in_force if _interferes(old, new)]
    return on_the_matter[-1] if on_the_matter and _says(on_the_matter[-1]) == _says(new) else None


def _says(decision: Decision) -> Hashable:
    return decision.kind, decision.subject, decision.value, decision.submission


def _interferes(one: Decision, other: Decision) -> bool:
    """To name the operators also sets the first one's details."""
    both_set = one.kind == other.kind == "set"
    return _matter(one) == _matter(other) or (
        both_set and "operators" in (one.subject, other.subject)
    )


def _matter(decision: Decision) -> Hashable:
    """What it decides on. Of two decisions on one matter the later holds."""
    entry = decision.contest, decision.call
    if decision.kind in ("accept", "refuse"):
        return entry, "letter", decision.submission
    if decision.kind in ("count", "strike"):
        return entry, "line", decision.subject, decision.value
    if decision.kind == "shift":
        return entry, "clock"
    if decision.kind == "correct":
        field, _, _ = decision.value.partition(" ")
        return entry, "correct", field
    return entry, decision.kind, decision.subject, decision.submission


def _extent(decision: Decision) -> set[str]:
    """The part of its matter that it covers: a shift's files by band, or a correction's lines."""
    marks = decision.subject.splitlines()
    if decision.kind == "shift":
        return {mark.split(" ")[1] for mark in marks}
    return set(marks) if decision.kind == "correct" else set()
