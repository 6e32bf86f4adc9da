"""Recording the results of a contest that was judged elsewhere, from a sheet."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from robot.errors import Problem, RobotError, note, warning
from robot.home.robot import Robot
from robot.home.rounds import keep_begun_rounds
from robot.logs.paper.columns import Row as Cells
from robot.logs.paper.sheets import sheets_of
from robot.mail.letter import File
from robot.radio.calls import is_call, latin
from robot.reports.standings import Row, rows_as_csv
from robot.rules.contest import Contest
from robot.runs.hashes import sha256
from robot.seasons.telling import mail_the_diplomas, seasons_with
from robot.store.finals import IMPORTED, CheckReport, Final, Standing
from robot.store.publications import Publication

_HEADINGS = {
    "table": ("table", "group", "таблица", "группа", "подгруппа", "зачет"),
    "place": ("place", "место"),
    "call": ("call", "callsign", "позывной"),
    "name": ("name", "имя", "фио", "участник"),
    "region": ("region", "регион"),
    "club": ("club", "клуб"),
    "qsos": ("qsos", "связей", "связи"),
    "counted": ("counted", "засчитано", "подтверждено"),
    "points": ("points", "очки"),
    "multipliers": ("multipliers", "множитель", "множители"),
    "score": ("score", "результат", "итог", "итого"),
}
_COLUMN_OF = {heading: key for key, headings in _HEADINGS.items() for heading in headings}
_NEEDED = ("table", "call", "score")
_NO_PLACE = ("", "-", "–", "—")


def import_results(robot: Robot, contest: Contest, file: File, by: str = "") -> list[Problem]:
    """They become the next final version, and are public at once. Nobody is mailed them."""
    lines = _lines_in(file)
    read = (_row_of(cells, number, file.name) for number, cells in lines.items())
    spellings = {latin(name): name for name in contest.table_titles}
    rows = _with_places(
        [replace(row, table=spellings.setdefault(latin(row.table), row.table)) for row in read]
    )
    clubs = {latin(it["call"]): it["club"] for it in lines.values() if it.get("club")}
    _refuse_repeats(rows, file.name)
    table, store = rows_as_csv(rows), robot.store
    hashes = {IMPORTED: sha256([table.decode(), json.dumps(clubs)])}
    with store.transaction():
        last = store.finals.last(contest.name)
        if last and last.hashes == hashes:
            return [note("imported-before", version=last.version)]
        standings = _standings(rows)
        version = last.version + 1 if last else 1
        final = Final(contest.name, version, robot.now(), by, hashes, standings, eligible=[])
        reports = [CheckReport(call, "", "", "", "", "[]") for call in standings]
        store.finals.add(final, _as_json(rows, standings), table, reports, clubs)
        store.publications.set(Publication(contest.name, version, robot.now()), table)
        is_over = robot.now() > contest.end
        for season in seasons_with(robot, contest) if is_over else ():
            mail_the_diplomas(robot, season)
    keep_begun_rounds(robot)
    said = [note("imported", contest=contest, entries=len(standings), version=version)]
    if not is_over:
        said.append(warning("imported-too-early", contest=contest))
    if unplaced := [row.call for row in rows if not row.place]:
        said.append(warning("imported-without-a-place", calls=unplaced))
    if store.entries(contest):
        said.append(warning("imported-beside-logs"))
    if unknown := sorted({row.table for row in rows} - {"", *contest.table_titles}):
        said.append(
            warning("imported-other-tables", tables=unknown, known=list(contest.table_titles))
        )
    return said


def _lines_in(file: File) -> dict[int, dict[str, str]]:
    """The rows below the headings, by number. A title may stand above those."""
    for sheet in sheets_of(file.name, file.data, lambda cells: len(set(_columns(cells)) - {""})):
        for number, cells in sheet.rows.items():
            if set(columns := _columns(cells)) >= set(_NEEDED):
                below = {at: row for at, row in sheet.rows.items() if at > number}
                lines = {
                    at: dict(zip(columns, row, strict=False))
                    for at, row in below.items()
                    if _columns(row) != columns
                }
                if not lines:
                    raise RobotError("import-has-no-rows", file=file.name)
                return lines
    raise RobotError("import-lacks-columns", file=file.name)


def _columns(cells: Cells) -> list[str]:
    words = (re.sub(r"\W", "", cell.lower().replace("ё", "е")) for cell in cells)
    return [_COLUMN_OF.get(word, "") for word in words]


def _row_of(cells: Mapping[str, str], number: int, file: str) -> Row:
    def whole(key: str) -> int | None:
        """Excel may write a thousand as 1 000, and seven as 7,00."""
        text = re.sub(r"\s|[.,]0{1,2}$", "", cells.get(key, "")).removeprefix("'")
        if text in _NO_PLACE and key != "score":
            return None
        if not re.fullmatch(r"-?[0-9]{1,15}", text) or (key == "place" and int(text) < 1):
            raise RobotError("import-bad-cell", file=file, row=number, value=cells.get(key, ""))
        return int(text)

    if not is_call(call := latin(cells.get("call", ""))):
        raise RobotError("import-bad-call", file=file, row=number, value=cells.get("call", ""))
    if not cells.get("table") and whole("place"):
        raise RobotError("import-no-table", file=file, row=number)
    return Row(
        table=cells.get("table", ""),
        place=whole("place"),
        call=call,
        name=cells.get("name", ""),
        region=cells.get("region", ""),
        qsos=whole("qsos") or 0,
        counted=whole("counted") or 0,
        points=whole("points") or 0,
        multipliers=whole("multipliers"),
        score=whole("score") or 0,
        is_disqualified=False,
    )


def _with_places(rows: Sequence[Row]) -> list[Row]:
    """In the order of `results.csv`. A table that gives no places gets them by score."""
    placed = []
    for table in sorted(dict.fromkeys(row.table for row in rows), key=lambda name: not name):
        own = sorted((row for row in rows if row.table == table), key=lambda row: -row.score)
        if table and not any(row.place for row in own):
            places: dict[int, int] = {}
            own = [
                replace(row, place=places.setdefault(row.score, at))
                for at, row in enumerate(own, 1)
            ]
        placed += sorted(own, key=lambda row: row.place or len(rows) + 1)
    return placed


def _refuse_repeats(rows: Sequence[Row], file: str) -> None:
    seen = set()
    for row in rows:
        if (row.table, row.call) in seen:
            raise RobotError("import-call-twice", file=file, call=row.call, table=row.table)
        seen.add((row.table, row.call))


def _standings(rows: Sequence[Row]) -> dict[str, Standing]:
    standings: dict[str, Standing] = {}
    for row in sorted(rows, key=lambda row: row.call):
        places = standings.setdefault(row.call, Standing(row.score, {})).places
        places.update({row.table: row.place} if row.place else {})
    return standings


def _as_json(rows: Sequence[Row], standings: Mapping[str, Standing]) -> str:
    first = {row.call: row for row in reversed(rows)}
    entries: list[dict[str, object]] = [
        {
            "call": call,
            "counted": first[call].counted,
            "points": first[call].points,
            "multipliers": first[call].multipliers,
            "score": standing.score,
            "places": standing.places,
            "lines": [],
        }
        for call, standing in standings.items()
    ]
    return json.dumps({"entries": entries, "skipped": []}, ensure_ascii=False) + "\n"
