"""What a field may know of the rest of the form."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, tzinfo
from zoneinfo import ZoneInfo

from robot.radio.atlas import Atlas
from robot.reports.words import Words
from robot.rules.contest import OVERALL
from robot.rules.files import Written

USUAL_ZONE = "Europe/Moscow"


@dataclass(frozen=True)
class Scene:
    table: Written
    rows: Mapping[str, Mapping[str, Written]]  # for each list of the form, its rows by their ids
    words: Words
    atlas: Atlas

    def phrase(self, code: str, **facts: object) -> str:
        return self.words.say(f"form-{code}", **facts)

    def hint(self, code: str) -> str:
        return self.phrase(f"{code}-hint") if self.words.knows(f"form-{code}-hint") else ""

    @property
    def clock(self) -> tzinfo:
        """The zone in which the form's times are typed."""
        if self.table.get("clock") == "utc":
            return UTC
        return ZoneInfo(self.table.get("timezone", USUAL_ZONE))

    @property
    def group_names(self) -> dict[str, str]:
        """By the ids of their rows, which stay the same when a group is renamed or moved."""
        groups = self.rows.get("groups", {})
        return {row: group.get("name", "") for row, group in groups.items()} or {"all": OVERALL}

    @property
    def table_names(self) -> dict[str, str]:
        """By the ids of the rows that they come from."""
        names = {}
        for row, table in (self.rows.get("tables") or {"0": {}}).items():
            if table.get("name"):
                names[row] = table["name"]
            else:
                prefix = table.get("prefix", "")
                names |= {f"{row}/{at}": prefix + name for at, name in self.group_names.items()}
        return names
