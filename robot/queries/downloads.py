"""A contest's files, for a browser to save."""

import io
import tempfile
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from robot.errors import Problem, warning
from robot.home.robot import Robot
from robot.judging.awards import give_awards
from robot.judging.ranks import ranks_achieved
from robot.judging.results import Results
from robot.mail.letter import File
from robot.queries.stored_letters import logs_of_contest
from robot.rules.contest import Contest
from robot.runs.out_folder import write_outputs, write_version
from robot.runs.runs import preliminary_run
from robot.runs.versions import run_of_version, version_of
from robot.store.finals import Final
from robot.upkeep.backups import backup

AS_THINGS_STAND = 0  # in place of a version's number
_PROTOCOL, _AWARDS = ["protocol.pdf", "protocol.xlsx"], ["awards.pdf", "awards.xlsx"]


@dataclass(frozen=True)
class Shelf:
    """The files that can be had of one final version, or of the results as things stand."""

    final: Final | None
    files: list[str]
    lack: Problem | None = None

    @property
    def version(self) -> int:
        return self.final.version if self.final else AS_THINGS_STAND


def shelf_of_today(results: Results) -> Shelf:
    has_diplomas = any(awarded.award.diploma for awarded in give_awards(results))
    return Shelf(None, _names(_AWARDS, has_diplomas, bool(ranks_achieved(results))))


def shelves_of_versions(robot: Robot, contest: Contest) -> list[Shelf]:
    """The newest first."""
    shelves = []
    for final in reversed(robot.store.finals.of(contest.name)):
        if papers := robot.store.kept_runs.papers(final.contest, final.version):
            norms_are_new = bool(contest.protocol.norms) and not papers["extracts"]
            has_extracts = bool(papers["extracts"]) or (norms_are_new and _has_ranks(robot, final))
            shelves.append(Shelf(final, _names(_AWARDS, bool(papers["diplomas"]), has_extracts)))
        else:
            names = _names([], robot.store.finals.has_diplomas(final), has_extracts=False)
            lack = "version-imported" if final.is_imported else "version-in-part"
            shelves.append(Shelf(final, names, warning(lack, version=final.version)))
    return shelves


def usual_version(robot: Robot, contest: Contest) -> int:
    """What a link without a version gives: the published one, so that no later change shows."""
    publication = robot.store.publications.of(contest.name)
    return publication.version if publication else AS_THINGS_STAND


def files_of(robot: Robot, contest: Contest, version: int) -> dict[str, bytes]:
    """The judges' papers and the public site, by name."""
    language = robot.settings.language
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder)
        if version == AS_THINGS_STAND:
            write_outputs(preliminary_run(robot, contest), out, robot.resources, language)
        else:
            write_version(robot, version_of(robot, contest.name, version), out, language)
        papers = {file.name: file.data for file in _files_in(out / "judges")}
        return papers | {"site.zip": zipped(_files_in(out / "site"))}


def logs_zipped(robot: Robot, contest: Contest) -> bytes:
    return zipped(logs_of_contest(robot, contest))


def backup_of(robot: Robot) -> bytes:
    """Made in the home folder, since a temporary one may be too small or less private."""
    with tempfile.TemporaryDirectory(dir=robot.home.folder) as folder:
        return backup(robot, Path(folder)).read_bytes()


def zipped(files: Iterable[File]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in files:
            archive.writestr(file.name, file.data)
    return data.getvalue()


def _has_ranks(robot: Robot, final: Final) -> bool:
    run = run_of_version(robot, final)
    return bool(run and ranks_achieved(run.results))


def _names(awards: list[str], has_diplomas: bool, has_extracts: bool) -> list[str]:
    optional = {"diplomas.pdf": has_diplomas, "extracts.pdf": has_extracts}
    return [*_PROTOCOL, *awards, *(name for name, has in optional.items() if has), "site.zip"]


def _files_in(folder: Path) -> list[File]:
    return [File(path.name, path.read_bytes()) for path in sorted(folder.iterdir())]
