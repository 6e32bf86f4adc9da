"""A contest's files, for a browser to save."""

import io
import tempfile
import zipfile
from collections.abc import Iterable
from pathlib import Path

from robot.home.robot import Robot
from robot.mail.letter import File
from robot.queries.stored_letters import export_contest
from robot.runs.out_folder import write_outputs
from robot.runs.runs import Run
from robot.upkeep.backups import backup


def files_of(robot: Robot, run: Run) -> dict[str, bytes]:
    """The judges' papers, the public site and the logs, by name."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder)
        write_outputs(run, out, robot.resources, robot.settings.language)
        export_contest(robot, run.results.contest, out / "logs")
        folders = {f"{name}.zip": zipped(_files_in(out / name)) for name in ("site", "logs")}
        return {file.name: file.data for file in _files_in(out / "judges")} | folders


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


def _files_in(folder: Path) -> list[File]:
    return [File(path.name, path.read_bytes()) for path in sorted(folder.iterdir())]
