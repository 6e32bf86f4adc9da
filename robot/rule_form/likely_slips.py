"""What a form makes easy to leave half done, though the rules are valid."""

from collections.abc import Iterator

from robot.errors import warning
from robot.rules.consistency import Mistake
from robot.rules.contest import Contest
from robot.rules.files import Written


def likely_slips(contest: Contest, written: Written) -> Iterator[Mistake]:
    for number, tour in enumerate(written["tours"], 1):
        if tour["start"].minute % 30 == 0 == tour["end"].minute % 30:
            yield f"tours[{number}].end", warning("form-slip-ends-on-the-hour")
    for name, award in contest.awards.items():
        if not award.enabled:
            yield f"awards.{name}.enabled", warning("form-slip-award-off")
        elif award.is_for_everyone and not (award.places or award.needs or award.lottery):
            yield f"awards.{name}.places", warning("form-slip-award-for-all")
    if contest.listeners and not any(group.who.listener for group in contest.groups):
        yield "groups", warning("form-slip-no-listeners-group")
    taken = set()
    for number, table in enumerate(contest.tables, 1):
        if (names := (table.name or table.prefix, table.each)) in taken:
            yield f"tables[{number}]", warning("form-slip-same-tables")
        taken.add(names)
        if table.prefix and not (table.name or table.each or table.qsos) and table.is_for_everyone:
            yield f"tables[{number}].where.oblast", warning("form-slip-home-is-anywhere")
