"""The organizers' digest: what needs a person first, then the news."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from robot.entries.submission import Submission
from robot.errors import Problem
from robot.mail.compose import Draft
from robot.reports.words import Words
from robot.rules.contest import Contest


@dataclass(frozen=True)
class Task:
    """Something that only a person can settle."""

    kind: str
    who: str
    letter: int | None
    reasons: list[Problem]
    commands: list[str]
    sender: str = ""
    phone: str = ""


@dataclass(frozen=True)
class Totals:
    contest: Contest
    by_group: list[tuple[str, int]]
    check_logs: int
    before_cutoff: int
    eligible: list[str]
    absent: list[tuple[str, int]]  # calls without a log, and in how many logs each stands
    time_left: timedelta


@dataclass(frozen=True)
class Digest:
    time: datetime
    tasks: list[Task]
    news: list[Submission]
    decided: set[int]  # the submissions on which a judge has decided
    passed_over: list[tuple[Submission, str]]  # ignored letters worth a look, with their subjects
    totals: list[Totals]
    waiting: int
    desk: str  # its address, where pages are served

    @property
    def quotes_someone(self) -> bool:
        return any(submission.words for submission, _ in self.passed_over)


def digest_letter(digest: Digest, words: Words) -> Draft:
    return Draft(
        words.say("subject-digest", digest=digest),
        words.render("digest.txt", digest=digest),
        words.render("digest.html", digest=digest),
    )
