"""Letters without a log: missing details, failed attempts, and mail that is not for the robot."""

import re
from dataclasses import replace
from datetime import timedelta
from itertools import islice

from robot.checking.routing import is_named
from robot.entries.details import Stated, wanted_of
from robot.entries.details_in_text import exchange_in, filled_in, looks_like_an_answer, read_details
from robot.entries.dossier import Dossier
from robot.entries.submission import Submission
from robot.errors import Problem, error, note
from robot.intake.appeals import is_about_the_contest, own_words
from robot.intake.context import Answer, Context, Letter
from robot.intake.taking import take
from robot.judging.stations import station_of
from robot.radio.calls import calls_in, without_calls
from robot.rules.series import series_of

_ATTEMPTS_END = timedelta(days=30)
_LINK = re.compile(r"https?://(?![\w.]{0,20}(?:qrz\.|trk\.mail|aka\.ms|avast))[^\s/]{1,99}/\S{2}")
_QUOTED_OR_OUR_LINK = re.compile(r"(?m)^>.*|/(?:my|confirm|login)/[0-9a-f]{32}")
_SPEAKS_OF_A_LOG = re.compile(r"(?i)отч[её]т|\blogs?\b|\bлоги?\b")
_MOST_NAMED = 10


def follow_up(letter: Letter, context: Context) -> Answer:
    if letter.envelope.origin != "person":
        return ignore(letter, context)
    if not letter.contents.over_limit and (answer := _complete(letter, context)):
        return answer
    if not _is_attempt(letter, context):
        return ignore(letter, context)
    contents = letter.contents
    found = [contents.over_limit] if contents.over_limit else contents.others[:_MOST_NAMED]
    if not found:
        found = [error("found-link" if _has_link(contents.text) else "found-nothing")]
    formats = sorted({contest.format for contest in context.contests})
    standing = map(_standing, islice(context.each_entry_from(letter.envelope.sender), _MOST_NAMED))
    return _reject(letter, context, *found, note("what-to-send", formats=formats), *standing)


def ignore(letter: Letter, context: Context) -> Answer:
    """Leave a letter without a reply. A note says why the digest should list it, if it should."""
    envelope, contents = letter.envelope, letter.contents
    reasons = {
        "ignored-with-log": any(not found.quoted for found in contents.logs),
        "ignored-from-entrant": context.is_entrant(envelope.sender),
        "ignored-with-call": calls_in(envelope.subject)
        or (envelope.origin == "person" and calls_in(contents.text[:2000])),
    }
    problems = [note(code, origin=envelope.origin) for code, found in reasons.items() if found]
    if not reasons["ignored-with-log"] and is_about_the_contest(letter, context):
        is_entrant = bool(reasons["ignored-from-entrant"])
        problems = [note("ignored-about-contest", words=own_words(letter), entrant=is_entrant)]
    return Answer(replace(letter.submission("ignored", context.atlas), problems=problems[:1]))


def _entries_meant(letter: Letter, context: Context) -> list[Dossier]:
    """The sender's entries, narrowed down by each place in the letter that names some of them."""
    sender, meant = letter.envelope.sender, None
    for named in (
        context.records.calls_answered_by(letter.envelope.references[-1:]),
        calls_in(letter.envelope.subject),
        calls_in(re.sub(r"(?m)^>.*", "", letter.contents.text[:5000])),
    ):
        fewer = {call for call in named if meant is None or call in meant}
        if fewer and context.is_entrant(sender, fewer):
            meant = fewer
    own = sorted(context.each_entry_from(sender, meant), key=lambda dossier: dossier.contest.start)
    # Of a station's rounds in a series, only the last can be meant.
    return list(
        {(series_of(it.contest.name) or it.contest.name, it.call): it for it in own}.values()
    )


def _complete(letter: Letter, context: Context) -> Answer | None:
    if not (own := _entries_meant(letter, context)):
        return None
    stated = Stated(*read_details(letter.contents.text))
    waiting = [d for d in own if d.entry and d.entry.missing] or [d for d in own if _lacks(d)]

    def giving(dossier: Dossier) -> Submission:
        submission = letter.submission("accepted", context.atlas, dossier.call)
        text, lacks = letter.contents.text, _lacks(dossier)
        in_our_form = {key: value for key, value in filled_in(text).items() if key in lacks}
        told = Stated(in_our_form).then(stated)
        if "exchange" in lacks and "exchange" not in told.labelled:
            told = told.then(Stated({}, exchange_in(text, dossier.contest.layout)))
        return replace(submission, contest=dossier.contest.name, stated=told, mends=True, author="")

    helped = [d for d in waiting if _gains(d, d.plus(giving(d)))]
    if not helped:
        return _ask_again(letter, waiting, context)
    if len(waiting) > 1:
        return _reject(letter, context, error("which-entry", calls=[d.call for d in waiting]))
    if letter.doubt or context.records.is_final(helped[0].contest):
        why = error("held-unproven") if letter.doubt else error("held-final")
        return Answer(replace(giving(helped[0]), outcome="held", problems=[why]))
    return take(giving(helped[0]), helped[0])


def _ask_again(letter: Letter, waiting: list[Dossier], context: Context) -> Answer | None:
    """Tell an entrant that an answer was not understood.

    An entrant who answered our question must not think that the answer was taken.
    """
    contents = letter.contents
    missing = [
        key
        for dossier in waiting[:1]
        if dossier.entry and dossier.is_incomplete
        for key in dossier.entry.missing
    ]
    if contents.others or not (missing and looks_like_an_answer(contents.text)):
        return None
    return _reject(letter, context, error("answer-unclear", keys=missing))


def _lacks(dossier: Dossier) -> set[str]:
    if not (entry := dossier.entry):
        return set()
    flags = station_of(entry, dossier.contest, dossier.atlas).flags
    unclear = ["group"] if any(flag.code == "category-unclear" for flag in flags) else []
    return {*entry.missing, *wanted_of(entry, dossier.contest), *unclear}


def _gains(before: Dossier, after: Dossier) -> bool:
    """Whether a letter brings an entry nearer to complete.

    Half of an operator's details is a gain too: the other half may follow.
    """
    assert before.entry and after.entry
    more_of_operator = "operators" in _lacks(before) and before.entry.people != after.entry.people
    return more_of_operator or bool(_lacks(before) - _lacks(after))


def _is_attempt(letter: Letter, context: Context) -> bool:
    topic, contents = letter.envelope.topic, letter.contents
    if letter.received > max(contest.deadline for contest in context.contests) + _ATTEMPTS_END:
        return False
    # Only a letter's size is often past its limit in private mail.
    is_past_a_limit = contents.over_limit and contents.over_limit.code != "limit-letter"
    if is_past_a_limit or any(not found.quoted for found in contents.logs):
        return True
    calls = calls_in(topic)
    carries = bool(contents.others or contents.over_limit) or _has_link(contents.text)
    if carries:
        is_shut = contents.over_limit or any(
            other.code == "found-signed" for other in contents.others
        )
        names_a_contest = any(is_named(contest, topic) for contest in context.contests)
        return bool(calls or names_a_contest or (is_shut and _SPEAKS_OF_A_LOG.search(topic)))
    just_a_call = len(calls) == 1 and not any(map(str.isalnum, without_calls(topic)))
    own = context.each_entry_from(letter.envelope.sender, calls)
    return just_a_call and not any(dossier.entry and not dossier.entry.missing for dossier in own)


def _has_link(text: str) -> bool:
    return _LINK.search(_QUOTED_OR_OUR_LINK.sub("", text[:20_000])) is not None


def _standing(dossier: Dossier) -> Problem:
    missing = dossier.entry.missing if dossier.entry else ()
    return note("entry-stands", call=dossier.call, keys=list(missing))


def _reject(letter: Letter, context: Context, *problems: Problem) -> Answer:
    stated = Stated(*read_details(letter.contents.text))  # for the phone in the digest
    submission = letter.submission("rejected", context.atlas)
    return Answer(replace(submission, problems=problems, stated=stated))
