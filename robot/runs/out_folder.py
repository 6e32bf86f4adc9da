"""The folders that `--out` writes: the public site, and the judges' papers."""

from pathlib import Path

from robot.checking.review import Review
from robot.errors import Problem, note
from robot.home.resources import Resources
from robot.home.robot import Robot
from robot.progress import Progress, unwatched
from robot.reports.file_set import FileSet, written_aside
from robot.reports.judges_files import PAPERS, judges_files
from robot.reports.papers import Papers, papers_of
from robot.reports.public_names import PublicNames
from robot.reports.site import write_logs_received, write_site, write_stored_results
from robot.reports.standings import as_it_may_be_shown
from robot.rules.contest import Contest
from robot.runs.runs import Run
from robot.runs.stored_papers import stored_papers, stored_table, title_of
from robot.runs.versions import published_preliminary_run, run_of_version, version_of
from robot.store.finals import Final
from robot.store.publications import PRELIMINARY


def write_outputs(
    run: Run, out: Path, resources: Resources, language: str, progress: Progress = unwatched
) -> Problem:
    with written_aside() as files:
        write_site(
            run.results,
            out / "site",
            resources.words(language),
            progress,
            files,
            final=bool(run.final),
            names=PublicNames(resources.public_names, run.hidden_names),
            draws=run.draws,
        )
        papers = papers_of(run.results, run.decisions, run.draws, run.final, resources.words("ru"))
        _write_papers(papers, out / "judges", resources, files)
    return _written_to(out)


def write_version(
    robot: Robot, final: Final, out: Path, language: str, progress: Progress = unwatched
) -> list[Problem]:
    """A final version's site and papers. Says so if some of them can no longer be made."""
    resources = robot.resources
    if run := run_of_version(robot, final, progress):
        return [write_outputs(run, out, resources, language, progress)]
    papers, lack = stored_papers(robot, final)
    words = resources.words(language)
    with written_aside() as files:
        title = title_of(robot, final, words)
        write_stored_results(title, stored_table(robot, final), out / "site", words, files)
        _write_papers(papers, out / "judges", resources, files)
    return [_written_to(out), lack]


def write_public_site(robot: Robot, contest: Contest, folder: Path) -> None:
    """What anybody may see now: the published results, or else the list of logs received."""
    words, names, name = robot.staff_words, robot.public_names(contest.name), contest.name
    if not (publication := robot.store.publications.of(name)):
        reviews = (
            Review(it, contest, robot.resources.atlas) for it in robot.store.entries(contest)
        )
        entries = [(review.station, len(review.readable)) for review in reviews]
        write_logs_received(entries, contest, robot.resources.atlas, folder, words, names)
        return
    is_final = publication.version != PRELIMINARY
    run = (
        run_of_version(robot, version_of(robot, name, publication.version))
        if is_final
        else published_preliminary_run(robot, name)
    )
    with written_aside() as files:
        if run:
            write_site(
                run.results,
                folder,
                words,
                unwatched,
                files,
                final=is_final,
                names=names,
                draws=run.draws,
            )
        else:
            table = as_it_may_be_shown(robot.store.publications.results_csv(publication), names)
            write_stored_results(words.dated(contest), table, folder, words, files, final=is_final)


def _write_papers(papers: Papers, folder: Path, resources: Resources, files: FileSet) -> None:
    folder.mkdir(mode=0o700, exist_ok=True)
    files.drop(folder / name for name in PAPERS)  # an earlier run's, if this one gives none
    for file in judges_files(papers, resources.words("ru"), resources.look):
        files.write(folder / file.name, file.data)


def _written_to(out: Path) -> Problem:
    site, judges = out / "site" / "index.html", out / "judges"
    return note("outputs-written", site=str(site), judges=str(judges))
