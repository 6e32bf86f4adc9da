"""What a reply says about one log: which problems come first, and what the entrant is to do."""

from dataclasses import dataclass
from functools import cached_property

from robot.checking.review import Review
from robot.entries.submission import Submission
from robot.errors import Problem
from robot.intake.context import Answer
from robot.logs.people import Person
from robot.reports.as_cabrillo import logbooks_of
from robot.reports.causes import Cause, grouped
from robot.rules.contest import Contest


def headline_of(submission: Submission) -> str:
    """The outcome, except that a question about details must not read as a log rejected."""
    is_about_details = submission.has("which-entry") or submission.has("answer-unclear")
    return "unclear" if is_about_details else submission.outcome


@dataclass(frozen=True)
class Told:
    answer: Answer
    contest: Contest | None

    @property
    def submission(self) -> Submission:
        return self.answer.submission

    @property
    def receipt(self) -> Review | None:
        return self.answer.receipt

    @property
    def number(self) -> int:
        """A receipt that is sent again keeps its first number."""
        return self.answer.first_letter or self.submission.letter

    @property
    def headline(self) -> str:
        return headline_of(self.submission)

    @cached_property
    def _causes(self) -> list[Cause]:
        return grouped(self.submission.problems)

    @property
    def foremost(self) -> list[Problem]:
        """The errors and notes about the log as a whole. They follow the headline."""
        return [cause.problem for cause in self._causes if _is_foremost(cause)]

    @property
    def remarks(self) -> list[Cause]:
        """The warnings, and all that quotes lines."""
        return [cause for cause in self._causes if not _is_foremost(cause)]

    @property
    def is_taken(self) -> bool:
        return bool(self.receipt) and self.submission.outcome not in ("rejected", "held")

    def details_to_ask_for(self, problem: Problem) -> list[str]:
        is_asking = problem.code == "details-missing" and self.is_taken
        return list(problem.facts["keys"]) if is_asking else []

    @property
    def needs_nothing(self) -> bool:
        only_notes = all(cause.problem.severity == "note" for cause in self._causes)
        is_unranked_by_a_rule = self.submission.has("check-log-rule")  # a slip may be behind it
        is_in_order = self.submission.outcome != "late" and not is_unranked_by_a_rule
        return bool(self.receipt) and only_notes and is_in_order

    @property
    def how_to_mend(self) -> str:
        """The code of the advice under the remarks. Empty where mending would change nothing."""
        if not self.is_taken or self.submission.outcome == "late":
            return ""
        quotes_lines = any(cause.lines for cause in self.remarks)
        return "how-to-mend-lines" if quotes_lines else "how-to-correct"

    @property
    def is_discreet(self) -> bool:
        """A stranger who sends a copy of someone's log learns nothing about the entry."""
        return self.submission.outcome == "duplicate" and not self.receipt

    @property
    def is_converted(self) -> bool:
        return bool(self.receipt and logbooks_of(self.receipt.entry))

    @property
    def details(self) -> dict[str, str]:
        """Those that the receipt repeats. The group and the operators have lines of their own."""
        if not self.receipt:
            return {}
        intake, stated = self.receipt.contest.intake, self.receipt.entry.details
        keys = (*intake.required, *intake.wanted, "name", "address", "exchange")
        shown = [key for key in keys if key in stated and key not in ("group", "operators")]
        return {key: stated[key] for key in shown}

    @property
    def team(self) -> list[Person]:
        """A lone operator is named among the details, unless the rules ask for a list."""
        if not self.receipt:
            return []
        people = list(self.receipt.entry.people)
        is_listed = len(people) > 1 or "operators" in self.receipt.contest.intake.required
        return people if is_listed else []


def _is_foremost(cause: Cause) -> bool:
    is_about_the_whole = (
        cause.problem.severity != "warning" or cause.problem.code == "earlier-round"
    )
    return is_about_the_whole and not cause.lines
