"""The women's own tables, where an award places them apart."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from robot.reports.standings import Row, in_tables
from robot.reports.words import Words


def with_womens_tables(
    rows: Iterable[Row], womens_places: Mapping[str, Mapping[str, int]], words: Words
) -> Iterator[Row]:
    """Each table's rows, and after them those of its women. Their places are by table and call."""
    for table in in_tables(rows):
        yield from table.rows
        places = womens_places.get(table.name, {})
        name = words.say("womens-table", table=table.name)
        for row in table.rows:
            if row.call in places:
                yield replace(row, table=name, place=places[row.call])
