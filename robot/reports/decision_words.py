"""What a stored decision says, as the phrase that words it."""

from robot.errors import Problem, note
from robot.judging.model import Decision


def gist_of(decision: Decision) -> Problem:
    """Its phrase is `decided-` and its kind, unless the words depend on what was decided."""
    subject, value = decision.subject, decision.value
    if decision.kind == "set" and subject in ("group", "sex"):
        return note(f"decided-{subject}", value=value)
    if decision.kind == "shift":
        way = "back" if int(value) < 0 else "on"
        return note(f"decided-shift-{way}", minutes=abs(int(value)))
    if decision.kind == "correct":
        field, _, value = value.partition(" ")
        what = field if field in ("call", "band", "mode") else "exchange"
        lines = len(subject.splitlines())
        return note(f"decided-correct-{what}", field=field, value=value, lines=lines)
    return note(f"decided-{decision.kind}", subject=subject, value=value)
