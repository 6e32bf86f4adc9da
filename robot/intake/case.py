"""One station's log from one letter, on its way to an outcome."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from robot.checking.batches import Batch
from robot.entries.details import Stated
from robot.entries.dossier import Dossier
from robot.entries.submission import Submission
from robot.errors import Problem
from robot.intake.context import Context, Letter
from robot.mail.addresses import canonical
from robot.rules.contest import Contest


@dataclass
class Case:
    letter: Letter
    context: Context
    batch: Batch
    submission: Submission  # as the steps so far have left it

    @property
    def contest(self) -> Contest:
        """The log's contest. Every log that is not rejected has one."""
        assert self.batch.contest
        return self.batch.contest

    @cached_property
    def dossier(self) -> Dossier:
        return self.context.records.dossier(self.contest, self.batch.call)

    @property
    def is_final(self) -> bool:
        return self.context.records.is_final(self.contest)

    @property
    def may_correct_a_mistyped_address(self) -> bool:
        """Whether the entry's address has only been typed, and this log comes from another."""
        is_unproved = self.context.records.is_unproved(self.dossier)
        return is_unproved and not self.dossier.is_open_to(self.submission.sender)

    def amend(self, **changes: Any) -> None:
        self.submission = replace(self.submission, **changes)

    def tell(self, *problems: Problem) -> None:
        self.amend(problems=[*self.submission.problems, *problems])


def open_case(batch: Batch, stated: Stated, letter: Letter, context: Context) -> Case:
    submission = replace(
        letter.submission("accepted", context.atlas, batch.call or None),
        contest=batch.contest.name if batch.contest else None,
        qsos=batch.qsos if batch.files else None,
        files=batch.files,
        stated=stated,
        author=_author(batch, letter, context),
        problems=batch.problems,
    )
    return Case(letter, context, batch, submission)


def _author(batch: Batch, letter: Letter, context: Context) -> str:
    """The entrant's address.

    Organizers pass on other people's logs, and sometimes send their own.
    """
    sender, forwarded_from = letter.envelope.sender, letter.contents.forwarded_from
    if sender not in context.staff or any(
        canonical(log.details["email"]) == sender for log in batch.logs
    ):
        return sender
    return "" if forwarded_from in context.staff else forwarded_from
