"""Saving the settings and the rule file from a browser."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from robot.actions.action import Action, Done, Judge
from robot.errors import Problem, UsageError, note, warning
from robot.home.phases import phase_of
from robot.home.robot import Home, Robot
from robot.home.rounds import keep_begun_rounds
from robot.mail.letter import File
from robot.reports.diploma_look import PICTURES
from robot.reports.file_set import written_aside
from robot.rules.contest import Contest
from robot.runs.earlier_versions import keep_earlier_versions
from robot.setup.home_files import HomeFiles, files_of_home, remarks_on, save, tried_from_afar


@dataclass(frozen=True)
class SaveSettings(Action[Home]):
    """Gives the home as it then is."""

    files: HomeFiles
    seen: str  # the mark of the files that were edited

    def tried(self, judge: Judge) -> Home:
        """The home as it would be. Raises if the files must not be saved."""
        robot = judge.robot
        keep_begun_rounds(robot)
        after = tried_from_afar(self.files, robot.home, judge.name)
        if self.seen != files_of_home(robot.home).mark:
            raise UsageError("edited-meanwhile")
        for contest in robot.contests:
            is_on_file = robot.store.has_on_file(contest.name)
            if is_on_file and contest.name not in after.resources.contests:
                raise UsageError("contest-has-logs", contest=contest)
        return after

    def carry_out(self, judge: Judge) -> Done[Home]:
        robot, after = judge.robot, self.tried(judge)
        keep_earlier_versions(robot)
        save(self.files, after)
        robot.store.tokens.end_sessions(keep=after.settings.staff)
        return Done(after, [note("saved"), *consequences(robot, after), *remarks_on(after)])


def consequences(robot: Robot, after: Home) -> Iterator[Problem]:
    """What the change means for the logs and the results that are on file."""
    before = robot.resources
    for name, contest in after.resources.contests.items():
        is_served = name in after.settings.contests or after.resources.is_a_round(name)
        if name not in before.contests and not is_served:
            yield warning("added-but-not-served", contest=contest)
        is_changed = before.written.get(name) != after.resources.written[name]
        if is_changed and robot.store.has_on_file(name):
            yield from _for_its_logs(robot, contest, before.contests.get(name, contest))


def _for_its_logs(robot: Robot, contest: Contest, before: Contest) -> Iterator[Problem]:
    dossiers = robot.store.dossiers(contest)
    if calls := sorted({dossier.call for dossier in dossiers if dossier.no_longer_late}):
        yield warning("late-logs-to-accept", calls=calls)
    was_moved = (contest.deadline, contest.paper_deadline) != (
        before.deadline,
        before.paper_deadline,
    )
    if was_moved and (calls := [each.call for each in dossiers if each.is_past_todays_deadline]):
        yield warning("now-after-the-deadline", calls=calls)
    groups = {group.name for group in contest.groups}
    entries = (dossier.entry for dossier in dossiers if dossier.entry)
    if calls := [each.call for each in entries if each.set_by_judge("group") not in ("", *groups)]:
        yield warning("form-set-group-is-gone", calls=calls)
    if phase_of(robot, contest).name == "final":
        yield warning("published-results-stay")


@dataclass(frozen=True)
class SaveLook(Action[None]):
    """The diplomas' design and pictures. One bad picture saves nothing."""

    settings: Mapping[str, object]
    pictures: Mapping[str, File]
    removed: Sequence[str]

    def carry_out(self, judge: Judge) -> Done[None]:
        from robot.setup.pictures import reduced  # its library is slow to load

        home, look = judge.robot.home, judge.robot.resources.look
        pictures = {name: reduced(file, name) for name, file in self.pictures.items()}
        keeps_a_background = look.picture("background") and "background" not in self.removed
        if self.settings["design"] == "own" and not (
            "background" in pictures or keeps_a_background
        ):
            raise UsageError("design-needs-a-background")
        texts = files_of_home(home).with_settings({"diplomas": self.settings})
        after, folder = tried_from_afar(texts, home, judge.name), home.folder / "pictures"
        folder.mkdir(exist_ok=True)
        with written_aside() as files:
            files.drop(folder / PICTURES[name] for name in self.removed if name not in pictures)
            for name, data in pictures.items():
                files.write(folder / PICTURES[name], data)
        save(texts, after)
        if "background" in pictures and self.settings["design"] != "own":
            return Done(None, [note("saved"), warning("background-is-unused")])
        return Done(None, [note("saved")])
