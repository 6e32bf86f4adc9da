"""What a person says to the judges: a protest, a plea, or a question."""

import re
from dataclasses import replace

from robot.checking.routing import holds_the_name, is_named
from robot.entries.labels import read_labelled
from robot.entries.own_words import own_lines
from robot.entries.typed_details import CONSENTS
from robot.errors import note
from robot.intake.context import Answer, Context, Letter
from robot.radio.calls import calls_in
from robot.rules.contest import Contest
from robot.text import one_line

_DAYS = ("%d.%m.%Y", "%Y-%m-%d")  # as the title of a round has its day
_MOST_QUOTED = 1000
_MOST_FILES_NAMED = 5
_LEAST_WORDS_OF_A_PLEA = 3
_PROTEST = r"(?:протест(?:а|у|ом|е|ую|уем)?|апп?елл?яци\w+|опротестов\w+|обжалу\w+|protest|appeal)"
_NAMES_A_PROTEST = re.compile(rf"(?i)\b{_PROTEST}\b")
_IS_NONE = re.compile(
    rf"(?i)\b(?:не|нет|без|no|not)(?: \w+){{0,2}} {_PROTEST}\b"
    rf"|\b{_PROTEST}(?: у \w+)? (?:нет|не будет|не пода|подавать не)"
)
_FILES_ONE = re.compile(
    r"(?i)(?<!не )\b(?:протесту(?:ю|ем)\b|(?:пода(?:ю|[её]м)|заявля(?:ю|ем)|примите|считайте"
    rf"|прошу (?:вас )?(?:считать|принять|рассмотреть))(?: \w+){{0,4}} {_PROTEST}\b)"
)
_ANOTHER_COURT = re.compile(
    r"(?i)\b(?:суд(?:а|е|у|ом|ебн\w+)?|по делу|иск(?:а|у|ов\w+)?|прокур\w+|налог\w+|гибдд|[ео]гэ"
    r"|court|donat\w+)\b"
)
_SURE_SIGNS = re.compile(r"(?i)соревнован|контест|судейск|\bсудьям\b|\bcontest|\bqsos?\b|cabrillo")
_HINTS = (
    re.compile(r"(?i)отч[её]т|\blogs?\b|\bлог(?:и|а|ов)?\b|\bсвяз[ьие]й?\b"),
    re.compile(r"(?i)\bсрок|до какого|принима[ею]те|deadline|итог|протокол|диплом|results"),
    re.compile(r"(?i)\bсудь[яие]|засчит|чемпионат|\bкуб(?:ок|к)|позывн|judge"),
)
_FORMALITY = re.compile(
    r"(?i)(?:здравствуй|добрый|уважаем|с уважением|отправлено|hello|dear|sent from|73)"
    r"[^.!,]*[.!,]?\s*"
)


def own_words(letter: Letter) -> str:
    return one_line(" ".join(own_lines(letter.contents.text[:20_000])), _MOST_QUOTED)


def protest_in(letter: Letter, context: Context) -> Answer | None:
    """The answer to a protest, if the letter is one.

    A question about protests is none, nor is a letter on some other matter.
    """
    envelope = letter.envelope
    if envelope.origin != "person":
        return None
    lines = own_lines(letter.contents.text[:20_000])
    sentences = [sentence for line in lines for sentence in re.split(r"(?<=[.!?]) ", line)]
    # A reply keeps the subject of the protest that it follows up.
    follows_up = envelope.topic != envelope.subject and _answers_us(letter, context)
    topic = "" if follows_up else envelope.topic
    if not any(map(_calls_itself_a_protest, [topic, *sentences])):
        return None
    text = f"{envelope.topic} {own_words(letter)}"
    is_plain = _NAMES_A_PROTEST.match(topic) and not _ANOTHER_COURT.search(text)
    if not (is_plain or is_about_the_contest(letter, context)):
        return None
    own = context.entries_from(envelope.sender)
    named = calls_in(text)

    def likelihood(contest: Contest) -> tuple[object, ...]:
        return (
            any(f"{contest.first_day:{way}}" in letter.envelope.subject + text for way in _DAYS),
            is_named(contest, text) or _has_its_title(contest, text),
            any(dossier.contest is contest for dossier in own),
            context.records.takes_protests(contest, letter.received),
            any(context.records.dossier(contest, call).entry for call in named[:5]),
            context.records.is_final(contest) or letter.received > contest.deadline,
            -abs(letter.received - contest.end),
        )

    contest = max(context.every_contest, key=likelihood)
    calls = [dossier.call for dossier in own if dossier.contest is contest]
    call = next(iter([contest for contest in named if contest in calls] or calls or named), None)
    submission = letter.submission("protest", context.atlas, call)
    said = [note("protest-says", words=own_words(letter) or envelope.subject)]
    if files := [other.facts.get("file", "") for other in letter.contents.others]:
        said.append(note("protest-has-files", files=files[:_MOST_FILES_NAMED]))
    return Answer(replace(submission, contest=contest.name, problems=said))


def _has_its_title(contest: Contest, text: str) -> bool:
    """Our letters have it in their subjects. People leave out the year and the quotes."""
    titles = (re.sub(r"\d{4}", "", title) for title in (contest.title, contest.title_en))
    return any(holds_the_name(text, title) for title in titles)


def with_plea(answer: Answer, letter: Letter) -> Answer:
    """What an entrant wrote beside a log that only a judge can take, other than details."""
    submission = answer.submission
    if submission.outcome not in ("late", "held") or letter.envelope.origin != "person":
        return answer
    lines = own_lines(letter.contents.text[:20_000])
    prose = (
        _FORMALITY.sub("", line)
        for line in lines
        if not (read_labelled(line, {}) or line in CONSENTS)
    )
    if len(re.findall(r"[^\W\d]{2,}", " ".join(prose))) < _LEAST_WORDS_OF_A_PLEA:
        return answer
    plea = note("plea", words=own_words(letter))
    return replace(answer, submission=replace(submission, problems=[*submission.problems, plea]))


def is_about_the_contest(letter: Letter, context: Context) -> bool:
    """The mailbox may be a private one, and a report or a town's name alone proves nothing."""
    return letter.envelope.origin == "person" and _hints(letter, context) >= 2


def _hints(letter: Letter, context: Context) -> int:
    text = f"{letter.envelope.topic} {own_words(letter)}"
    is_sure = _SURE_SIGNS.search(text) or _answers_us(letter, context)
    hints = [
        *(hint.search(text) for hint in (*_HINTS, _NAMES_A_PROTEST)),
        any(is_named(contest, text) for contest in context.every_contest),
        calls_in(text) or context.entries_from(letter.envelope.sender),
    ]
    return (2 if is_sure else 0) + sum(map(bool, hints))


def _answers_us(letter: Letter, context: Context) -> bool:
    return context.records.is_ours(letter.envelope.references)


def _calls_itself_a_protest(sentence: str) -> bool:
    if _FILES_ONE.search(sentence):
        return True
    is_question = sentence.endswith("?") and not _NAMES_A_PROTEST.match(sentence)
    return bool(_NAMES_A_PROTEST.search(sentence)) and not (
        is_question or _IS_NONE.search(sentence)
    )
