"""The public site: static pages that need no network and show only call, name and region.

An exchange that holds an age is never shown, for a miscopy may have put the age in any field.
"""

import re
from collections.abc import Sequence
from operator import attrgetter
from pathlib import Path
from typing import Any

from robot.judging.awards import womens_places
from robot.judging.model import Station
from robot.judging.results import Results
from robot.judging.stations import region_name
from robot.logs.fields import to_datetime
from robot.logs.model import Qso
from robot.progress import Progress
from robot.radio.atlas import Atlas
from robot.reports.charts import chart_of, map_of
from robot.reports.check_reports import report_on
from robot.reports.file_set import FileSet, written_aside
from robot.reports.public_names import PublicNames
from robot.reports.standings import (
    Row,
    Table,
    in_tables,
    page_of,
    results_csv,
    standings,
    stored_standings,
)
from robot.reports.womens_tables import with_womens_tables
from robot.reports.words import Words
from robot.rules.contest import Contest
from robot.store.draws import Drawn

# What an earlier run left. The organizer's own files may stand beside it.
_OURS = re.compile(r"log-[0-9_-]*[A-Z][A-Z0-9_-]*\.html|received\.html|results\.csv")


def write_site(
    results: Results,
    folder: Path,
    words: Words,
    progress: Progress,
    files: FileSet,
    *,
    final: bool,
    names: PublicNames,
    draws: Sequence[Drawn],
) -> None:
    contest = results.contest
    site = _Site(files, folder, contest, results.atlas, words, names, judged=True, final=final)
    on_air = [station for station in results.stations if not station.category.listener]
    women = {table: womens_places(table, results) for table in results.tables}
    tables = in_tables(with_womens_tables(standings(results, names, words.language), women, words))
    site.write(
        "index.html",
        "site-results.html",
        standings=tables,
        tables=_as_released(tables, words),
        results=results,
        draws=draws,
        chart=chart_of((qso for station in on_air for qso in station.counted), contest),
        map=map_of(on_air, contest),
    )
    entries = [(station, station.readable) for station in results.stations]
    site.write("received.html", "site-received.html", entries=entries)
    for station in progress(results.stations, "writing"):
        site.write(
            page_of(station.call),
            "site-report.html",
            report=report_on(station, results, words, exchanges=not _has_ages(contest)),
            chart=chart_of(station.counted, contest),
            map=map_of([station], contest),
        )
    files.write(folder / "results.csv", results_csv(results, names))


def write_stored_results(
    title: str, table: bytes, folder: Path, words: Words, files: FileSet, *, final: bool = True
) -> None:
    """The one page that can be made of a stored `results.csv`."""
    _clear(folder, files)
    tables = in_tables(stored_standings(table, ()))
    page = words.render("site-stored.html", title=title, standings=tables, final=final)
    files.write(folder / "index.html", page.encode())
    files.write(folder / "results.csv", table)


def write_logs_received(
    entries: Sequence[tuple[Station, int]],
    contest: Contest,
    atlas: Atlas,
    folder: Path,
    words: Words,
    names: PublicNames,
) -> None:
    """A page of who has sent a log, with nothing that would help a rival."""
    with written_aside() as files:
        site = _Site(files, folder, contest, atlas, words, names, judged=False, final=False)
        site.write("index.html", "site-received.html", entries=entries)


def _as_released(tables: Sequence[Table], words: Words) -> dict[str, list[Row]]:
    """The shape that an organizer's copy of a released `site-results.html.j2` expects."""
    heading = words.say("unplaced-disqualified")
    return {heading if table.is_disqualified else table.name: table.rows for table in tables}


def _has_ages(contest: Contest) -> bool:
    return bool(contest.layout.places_of("age"))


def _without_exchanges(qso: Qso) -> str:
    when = f"{to_datetime(qso.minute):%Y-%m-%d %H%M}"
    return f"{qso.khz or qso.band} {qso.mode} {when} {qso.own} … {qso.call} …"


def _clear(folder: Path, files: FileSet) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    files.drop(path for path in folder.iterdir() if _OURS.fullmatch(path.name))


class _Site:
    def __init__(
        self,
        files: FileSet,
        folder: Path,
        contest: Contest,
        atlas: Atlas,
        words: Words,
        names: PublicNames,
        **state: bool,
    ) -> None:
        self._files, self._folder, self._words = files, folder, words
        self._shared = {
            "contest": contest,
            "page_of": page_of,
            "public_name": names.of,
            "quoted_line": _without_exchanges if _has_ages(contest) else attrgetter("text"),
            "region_of": lambda station: region_name(station.qth, atlas, words.language),
            **state,
        }
        _clear(folder, files)

    def write(self, name: str, template: str, **context: Any) -> None:
        page = self._words.render(template, **self._shared, **context)
        self._files.write(self._folder / name, page.encode())
