"""A sample log, scored to show what a change of the rules does."""

from robot.checking.examples import example_log
from robot.checking.lone_log import Checked, check_log
from robot.home.robot import Home, Robot
from robot.mail.letter import File
from robot.rules.contest import Contest
from robot.runs.log_files import logs_of


def sample_for(robot: Robot, contest: Contest) -> str:
    """An entrant's log, or else a worked example."""
    for call in robot.store.submissions.calls(contest.name):
        if entry := robot.store.dossier(contest, call).entry:
            return entry.logs[0].text
    return example_log(contest.examples[0], contest) if contest.examples else ""


def scored(sample: str, home: Home, name: str) -> Checked | None:
    """None if the home has no such contest, or the sample is no log."""
    found = logs_of(File("sample", sample.encode(errors="replace")), home.settings.limits, [])
    if not (found and (contest := home.resources.contests.get(name))):
        return None
    return check_log(found[0].log, [], contest, home.resources.atlas, home.clock())
