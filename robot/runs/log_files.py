"""Checking and scoring logs that lie in files, with no mailbox and no database."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from robot.checking.batches import qsos_of
from robot.checking.competing_files import outdone
from robot.checking.lone_log import Checked, check_log
from robot.entries.details import make_entry
from robot.entries.logbooks import fitted
from robot.errors import Problem, UsageError, error, warning
from robot.home.resources import Resources
from robot.judging.model import Entry
from robot.judging.results import Results, judge
from robot.logs.model import Log, readable
from robot.mail.letter import File
from robot.progress import Progress, unwatched
from robot.rules.contest import Contest
from robot.text import decode, one_line
from robot.unpacking.limits import Limits
from robot.unpacking.search import Found, search_file

Skipped = list[tuple[str, Problem]]  # a file's name, and why it is not used

# A whole contest may come as one archive.
JUDGES_LIMITS = Limits(files=20_000, unpacked_mb=500, qso_lines=10**6, unpack_seconds=600)


def check_files(
    paths: Sequence[Path],
    named: Contest | None,
    resources: Resources,
    progress: Progress = unwatched,
) -> tuple[list[Checked], Skipped]:
    skipped: Skipped = []
    contests = [contest for contest in resources.contests.values() if not contest.series]
    now = datetime.now(UTC)
    logs = progress([item.log for item in logs_in(paths, Limits(), skipped)], "reading")
    return [check_log(log, contests, named, resources.atlas, now) for log in logs], skipped


def score_files(
    paths: Sequence[Path], contest: Contest, resources: Resources, progress: Progress = unwatched
) -> tuple[Results, Skipped]:
    skipped: Skipped = []
    logs = (item.log for item in logs_in(paths, JUDGES_LIMITS, skipped, progress))
    entries, skipped = entries_of(logs, contest, resources, skipped)
    return judge(entries, contest, resources.atlas, progress), skipped


def logs_in(
    paths: Sequence[Path], limits: Limits, skipped: Skipped, progress: Progress = unwatched
) -> Iterator[Found]:
    for path in progress(files_under(paths), "opening"):
        yield from logs_of(read_file(path), limits, skipped)


def logs_of(file: File, limits: Limits, skipped: Skipped) -> list[Found]:
    """What holds no log is added to `skipped`."""
    contents = search_file(file, limits)
    if contents.over_limit:
        skipped.append((file.name, contents.over_limit))
        return []
    skipped += [(other.facts["file"] or file.name, other) for other in contents.others]
    if not (contents.logs or contents.others):
        skipped.append((file.name, error("found-text", file=file.name)))
    return contents.logs


def read_file(path: Path) -> File:
    try:
        return File(one_line(decode(os.fsencode(path.name))), path.read_bytes())
    except OSError as cause:
        raise UsageError("cannot-read", file=str(path), cause=cause.strerror) from None


def files_under(paths: Sequence[Path]) -> list[Path]:
    files = [
        file
        for path in paths
        for file in (sorted(filter(Path.is_file, path.rglob("*"))) if path.is_dir() else [path])
    ]
    if not files:
        raise UsageError("no-files", paths=list(map(str, paths)))
    return list(dict.fromkeys(files))


def entries_of(
    logs_found: Iterable[Log], contest: Contest, resources: Resources, skipped: Skipped
) -> tuple[list[Entry], Skipped]:
    """Also gives `skipped`, in order, with the logs that are of no use added."""
    by_call: defaultdict[str, list[Log]] = defaultdict(list)
    for found in logs_found:
        log = fitted(found, contest, found.file.replace("_", " "))
        by_call[log.call].append(log)
    skipped += [(log.file, error("no-call", format=log.format)) for log in by_call.pop("", [])]
    entries = []
    for logs in by_call.values():
        dropped = outdone(
            logs, contest, resources.atlas, lambda log: readable(qsos_of(log, contest))
        )
        for log, used in dropped.items():
            skipped.append((log.file, warning("rival-file", file=log.file, used=used.file)))
        counting = sorted((log for log in logs if log not in dropped), key=lambda log: log.file)
        entry = make_entry(counting, contest, resources.atlas)
        # No details are required here, but without what was sent the partners lose their QSOs.
        entries.append(replace(entry, missing=("exchange",) * ("exchange" in entry.missing)))
    return entries, sorted(skipped, key=lambda item: item[0])
