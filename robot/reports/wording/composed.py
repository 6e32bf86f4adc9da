"""The codes whose words are put together from several phrases.

A function's parameters name its facts. An organizer's own phrase for the code gets the same facts,
so their names stay as they were released.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, Any, Protocol

from robot.entries.submission import Submission
from robot.errors import Problem
from robot.judging.awards import Awarded
from robot.judging.model import Decision, Station
from robot.logs.people import Person
from robot.radio.atlas import Atlas
from robot.reports.totals import Totals
from robot.rules.contest import Contest
from robot.rules.ranking import Standing

if TYPE_CHECKING:
    from robot.reports.words import Words
    from robot.store.finals import Final

_MOST_LOSERS_NAMED = 10
_INPUTS = ("logs", "rules", "decisions")
_DEGREES = {1: "I", 2: "II", 3: "III"}


# ---- Letters to entrants ----


def _score(words: Words, station: Station) -> str:
    formula = words.say("score-formula", station=station)
    return f"{formula} = {station.score}" if formula else str(station.score)


def _sum_of_scores(words: Words, station: Station) -> str:
    """Such as `120 (80m) + 45 (40m)`."""
    formula = " + ".join(f"{score} ({name})" for name, score in station.subtotals.items())
    if station.factor != 1:
        formula = f"({formula}) × {words.number(station.factor)}"
    return f"{formula} + {station.extra}" if station.extra else formula


def _score_formula(words: Words, station: Station) -> str:
    """Such as `120 × 7 + 50`. Empty where the score is just the points."""
    if station.subtotals:
        return _sum_of_scores(words, station)
    steps = []
    if station.multipliers is not None:
        steps.append(f"× {station.multipliers}")
    if station.factor != 1:
        steps.append(f"× {words.number(station.factor)}")
    if station.extra:
        steps.append(f"+ {station.extra}")
    return " ".join([str(station.points), *steps]) if steps else ""


def _person(words: Words, person: Person) -> str:
    details = [detail for detail in (person.name, person.born, person.rank, person.call) if detail]
    return words.say("person-coach" if person.coach else "person-operator", details=details)


def _quoted(words: Words, line: Problem, many_files: bool = False) -> str:
    """A line of a log under the problem that it has, or the count of those not shown."""
    if not line.line:
        return words.explain(line)
    return words.say("quoted-line", line=line.line, many_files=many_files, **line.facts)


def _kind(words: Words, kind: str, contest: Contest) -> str:
    """What a field of the exchange is called."""
    field = contest.fields.get(kind)
    if field and (title := words.pick(field.title, field.title_en)):
        return str(title)
    return words.say(f"kind-{kind}") if words.knows(f"kind-{kind}") else kind


def _any_of(words: Words, kinds: Sequence[str], contest: Contest) -> str:
    names = [words.say("kind", kind=kind, contest=contest) for kind in kinds]
    return words.say("either", options=names)


def _exchange_kinds(words: Words, contest: Contest) -> str:
    return ", ".join(_any_of(words, field, contest) for field in contest.exchange)


def _steady_kinds(words: Words, contest: Contest) -> str:
    """The parts of the exchange that are the same in every QSO."""
    fields = [
        [kind for kind in field if kind not in ("rst", "serial")] for field in contest.exchange
    ]
    return ", ".join(_any_of(words, field, contest) for field in fields if field)


def _subject_decision(words: Words, d: Decision, undone: bool) -> str:
    about = words.say("about-protest", number=d.subject) if d.kind == "rule" else d.call
    return words.say("subject-decision-undone" if undone else "subject-decision-made", about=about)


# ---- Results ----


def _team_name(words: Words, rule: Standing, name: str, atlas: Atlas) -> str:
    if rule.by == "oblast":
        return words.say(
            "team-oblast", code=name, oblast=atlas.oblast_name(name, words.language) or name
        )
    if rule.by == "federal-district":
        return words.say("federal-district", name=name)
    if rule.by == "country":
        return str(words.pick(atlas.in_russian(name), name))
    return name


def _cost(words: Words, it: Mapping[str, Any]) -> str:
    """Who bears witness to a finding, and who loses QSOs by it."""
    witnesses = words.say("cost-witnesses", partners=it["partners"], file=it["file"])
    own = words.say("cost-to-station" if it["lost"] else "cost-to-station-none", lost=it["lost"])
    others = words.say(
        "cost-to-partners" if it["losers"] else "cost-to-partners-none",
        lost=it["lost_by_partners"],
        calls=it["losers"][:_MOST_LOSERS_NAMED],
        has_more=len(it["losers"]) > _MOST_LOSERS_NAMED,
    )
    return f"{witnesses} {own}, {others}."


def _span(words: Words, minutes: int) -> str:
    hours, rest = divmod(minutes, 60)
    parts = []
    if hours:
        parts.append(words.say("span-hours", hours=hours))
    if rest:
        parts.append(words.say("span-minutes", minutes=rest))
    return " ".join(parts)


def _inputs_changed(words: Words, final: Final, previous: Final) -> str:
    inputs = [of for of in _INPUTS if final.hashes[of] != previous.hashes[of]]
    return words.say("inputs-differ" if inputs else "inputs-same", inputs=inputs)


# ---- The judges' files ----


def _protocol_value(words: Words, key: str, value: str | int) -> str:
    """The value of a rule's key."""
    if isinstance(value, bool):
        return words.say("protocol-value-yes" if value else "protocol-value-no")
    if isinstance(value, int) and key.endswith("minutes"):
        return words.say("protocol-value-minutes", value=value)
    code = f"protocol-value-{value}"
    return words.say(code) if words.knows(code) else str(value)


def _diploma_degree(words: Words, it: Awarded) -> str:
    numeral = _DEGREES.get(it.place or 0)
    if numeral and it.award.by == "score":
        return words.say("diploma-degree-earned", numeral=numeral)
    return ""


def _diploma_table(words: Words, it: Awarded, title: str | None) -> str:
    if title and it.place and it.table != "OVERALL":
        return words.say("diploma-table-titled", title=title)
    return ""


def _diploma_reason(words: Words, it: Awarded, title: str | None) -> str:
    if not it.place:
        return words.say("diploma-for-terms")
    is_coach = it.person and it.person.coach
    parts = [words.say("diploma-for-coaching" if is_coach else "diploma-for-place", place=it.place)]
    if it.among:
        parts.append(words.say(f"diploma-among-{it.among}"))
    if it.table == "OVERALL":
        parts.append(words.say("diploma-overall"))
    elif it.table:
        parts.append(words.say("diploma-in-group", table=it.table, title=title))
    return " ".join(parts)


# ---- Organizers' mail and the terminal ----


def _news(words: Words, it: Submission, is_decided: bool = False) -> str:
    """A letter's line in the digest."""
    text = words.say("news-letter", it=it)
    if it.has("plea"):
        text += ". " + words.say("news-plea", words=it.words)
        if not is_decided:
            text += " " + words.say("news-how-to-accept", letter=it.letter, call=it.call)
    return text


def _marks(words: Words, it: Submission) -> str:
    """What is unusual about a letter. Each mark starts with a semicolon."""
    formats = [problem.facts["format"] for problem in it.problems if problem.code == "other-format"]
    marks = [words.say("mark-other-format", format=formats[0])] if formats else []
    if it.way in ("upload", "paper"):
        marks.append(words.say(f"mark-{it.way}"))
    marks += [words.say(f"mark-{code}") for code in ("replaced", "mended") if it.has(code)]
    marks += [words.say(f"mark-{doubt.code}") for doubt in it.doubts]
    return "".join(f"; {mark}" for mark in marks)


def _totals(words: Words, it: Totals) -> list[str]:
    """A contest's lines in the digest."""
    groups = [f"{group} — {entries}" for group, entries in it.by_group]
    lines = [words.say("totals-entries", ranked=it.ranked, groups=groups, check_logs=it.check_logs)]
    if it.outsiders:
        lines.append(words.say("totals-outsiders", count=it.outsiders))
    if it.contest.lottery:
        lines.append(words.say("totals-lottery", in_time=it.before_cutoff, eligible=it.eligible))
    if it.absent:
        calls = [f"{call} ({logs})" for call, logs in it.absent]
        lines.append(words.say("totals-absent", calls=calls))
    return lines


def _time_to_go(words: Words, it: Totals) -> str:
    """To the deadline, and to the draw's cutoff."""
    days, hours = it.time_left.days, it.time_left.seconds // 3600
    deadline = words.local(it.contest.deadline, it.contest.zone)
    code = "totals-time-left" if days >= 0 else "totals-closed"
    said = words.say(code, days=days, hours=hours, deadline=deadline)
    if lottery := it.contest.lottery:
        left = it.time_left - (it.contest.deadline - lottery.cutoff)
        code = "totals-cutoff-ahead" if left > timedelta() else "totals-cutoff-passed"
        said += " " + words.say(code, left=_time_left(words, left))
    return said


def _age(words: Words, waited: timedelta) -> str:
    if waited.days > 0:
        return words.say("age-days", days=waited.days)
    hours = int(waited.total_seconds() // 3600)
    return words.say("age-hours" if hours > 0 else "age-fresh", hours=hours)


def _log_letter(
    words: Words, number: int, sender: str, outcomes: Sequence[tuple[str, str | None]]
) -> str:
    told = [
        " ".join(filter(None, [words.say(f"outcome-{outcome}"), call]))
        for outcome, call in outcomes
    ]
    return words.say("log-letter-outcomes", number=number, sender=sender, outcomes=told)


def _demo_outcomes(words: Words, outcomes: Sequence[tuple[str, int]]) -> str:
    told = [words.say("demo-outcome", outcome=outcome, count=count) for outcome, count in outcomes]
    return words.say("demo-answered", outcomes=told)


# ---- Pages ----


class _Phase(Protocol):
    name: str
    now: datetime
    until: datetime | None


def _phase(words: Words, phase: _Phase, contest: Contest) -> str:
    until = phase.until.astimezone(contest.zone) if phase.until else None
    left = _time_left(words, phase.until - phase.now) if phase.until else ""
    is_over = phase.name == "protests" and phase.until and phase.until < phase.now
    code = "phase-protests-over" if is_over else f"phase-{phase.name}"
    return words.say(code, contest=contest, until=until, left=left)


def _time_left(words: Words, left: timedelta) -> str:
    hours, minutes = divmod(left.seconds // 60, 60)
    code = "left-days" if left.days else "left-hours"
    return words.say(code, days=left.days, hours=hours, minutes=minutes)


Compose = Callable[..., str | list[str]]

COMPOSED: dict[str, Compose] = {
    "score": _score,
    "phase": _phase,
    "score-formula": _score_formula,
    "person": _person,
    "quoted": _quoted,
    "kind": _kind,
    "exchange-kinds": _exchange_kinds,
    "steady-kinds": _steady_kinds,
    "subject-decision": _subject_decision,
    "team-name": _team_name,
    "cost": _cost,
    "span": _span,
    "inputs-changed": _inputs_changed,
    "protocol-value": _protocol_value,
    "diploma-degree": _diploma_degree,
    "diploma-table": _diploma_table,
    "diploma-reason": _diploma_reason,
    "news": _news,
    "marks": _marks,
    "totals": _totals,
    "time-to-go": _time_to_go,
    "age": _age,
    "log-letter": _log_letter,
    "demo-outcomes": _demo_outcomes,
}
