"""The folders that `--out` writes."""

from pathlib import Path

from robot.errors import Problem, note
from robot.home.resources import Resources
from robot.progress import Progress, unwatched
from robot.reports.file_set import written_aside
from robot.reports.judges_files import judges_files
from robot.reports.site import write_site
from robot.runs.runs import Run


def write_outputs(
    run: Run, out: Path, resources: Resources, language: str, progress: Progress = unwatched
) -> Problem:
    site, private = out / "site", out / "judges"
    with written_aside() as files:
        words, names = resources.words(language), resources.public_names
        write_site(
            run.results,
            site,
            words,
            progress,
            files,
            final=bool(run.final),
            names=names,
            draws=run.draws,
        )
        private.mkdir(mode=0o700, exist_ok=True)
        files.drop([private / "diplomas.pdf", private / "extracts.pdf"])  # this run may give none
        for file in judges_files(
            run.results, run.decisions, run.draws, run.final, resources.words("ru")
        ):
            files.write(private / file.name, file.data)
    return note("outputs-written", site=str(site / "index.html"), judges=str(private))
