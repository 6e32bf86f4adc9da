"""What the form for a contest's rules starts from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from robot.errors import UsageError
from robot.home.resources import Resources
from robot.reports.words import Words
from robot.rule_form.draft import Opened
from robot.rules.files import Written
from robot.setup.contest_copies import (
    as_a_sample,
    blank,
    copy_of,
    first_day_in,
    free_name,
    name_in_year,
    samples,
    twin_of,
)
from robot.setup.home_files import rules_in


@dataclass(frozen=True)
class Beginning:
    start: str  # `blank`, or one of `edit`, `year`, `sample` and `file`, a colon, and a contest
    day: str = ""
    same: str = ""  # ticked if a sample is the organizer's own contest
    rule_file: str = ""  # the text of one that was uploaded

    @property
    def adds_a_contest(self) -> bool:
        return not self.start.startswith("edit:")

    @property
    def is_anothers(self) -> bool:
        return self.start.startswith("sample:") and not self.same

    def opened(
        self, resources: Resources, forward: Mapping[str, Sequence[str]], words: Words
    ) -> Opened:
        how, _, name = self.start.partition(":")
        if how == "blank":
            return Opened(blank(words))
        known = self._contests_for(how, resources)
        if name not in known:
            raise UsageError("no-such-contest", name=name, known=list(known))
        table, recipients = known[name], tuple(forward.get(name, ()))
        if how == "edit":
            return Opened(table, name, is_new=False, forward=recipients)
        if day := first_day_in(self.day):
            is_the_same = how != "file" and not self.is_anothers
            if is_the_same and (twin := twin_of(name, day, resources.written)):
                return replace(self, start=f"edit:{twin}").opened(resources, forward, words)
            table, name = copy_of(table, day), name_in_year(name, day.year)
        elif how != "file":
            raise UsageError("form-no-first-day")
        if self.is_anothers:
            return Opened(as_a_sample(table, words))
        name = free_name(name, resources.contests)
        return Opened(table, name, forward=recipients if how == "year" else ())

    def _contests_for(self, how: str, resources: Resources) -> Mapping[str, Written]:
        if how == "file":
            return rules_in(self.rule_file, resources.atlas)
        return samples() if how == "sample" else resources.written
