"""The folders that `--out` writes."""

from pathlib import Path

from robot.errors import Problem, note
from robot.home.resources import Resources
from robot.panel.runs import Run
from robot.progress import Progress, unwatched
from robot.reports.judges_files import judges_files
from robot.reports.site import write_site


def write_outputs(
    run: Run, out: Path, resources: Resources, language: str, progress: Progress = unwatched
) -> Problem:
    write_site(run.results, out / "site", bool(run.final), resources.words(language), progress)
    private = out / "judges"
    private.mkdir(mode=0o700, exist_ok=True)
    (private / "diplomas.pdf").unlink(missing_ok=True)  # this run may give none
    for file in judges_files(run.results, run.decisions, run.final, resources.words("ru")):
        (private / file.name).write_bytes(file.data)
    return note("outputs-written", site=str(out / "site" / "index.html"), judges=str(private))
