"""Published results, ready to post: as plain text, as BBCode for a forum, and as a picture."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from robot.reports.standings import Table
from robot.reports.words import Words

_MOST_ROWS_IN_A_PICTURE = 80  # a messenger shrinks a longer one until it cannot be read
_LEAST_ROWS_OF_A_TABLE = 3


@dataclass(frozen=True)
class Post:
    title: str
    tables: Sequence[Table]  # those with places
    titles: Mapping[str, str]  # of the tables

    def as_text(self, words: Words, *, bbcode: bool = False) -> str:
        """In BBCode, users' text loses its square brackets, which would be taken for tags."""
        plain = (lambda text: text.translate(str.maketrans("[]", "()"))) if bbcode else str
        return words.render("post-bbcode.txt" if bbcode else "post.txt", post=self, plain=plain)

    def as_picture(self, words: Words) -> bytes:
        from robot.reports.judges_files import picture_of  # heavy

        most = max(_LEAST_ROWS_OF_A_TABLE, _MOST_ROWS_IN_A_PICTURE // max(len(self.tables), 1))
        tables = []
        for table in self.tables:
            shown = [row for row in table.rows if (row.place or 0) <= most][: 2 * most]
            more = len(table.rows) - len(shown)
            tables.append(
                {
                    "title": self.heading(table),
                    "rows": [[row.place, row.call, row.name, row.score] for row in shown],
                    "more": words.say("post-more", count=more) if more else "",
                }
            )
        return picture_of("post.typ", {"title": self.title, "tables": tables}, words)

    def heading(self, table: Table) -> str:
        return " — ".join(filter(None, [table.name, self.titles.get(table.name)]))
