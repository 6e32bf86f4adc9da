"""A sample log, scored to show what a change of the rules does."""

from robot.checking.examples import example_log
from robot.checking.lone_log import Checked, check_log
from robot.home.robot import Home, Robot
from robot.mail.letter import File
from robot.rules.contest import Contest
from robot.runs.log_files import logs_of
from robot.setup.contest_copies import original


def sample_for(robot: Robot, contest: Contest, parent: str) -> str:
    """An entrant's log, or else a worked example of the contest or of the one that it copies."""
    for call in robot.store.submissions.calls(contest.name):
        if entry := robot.store.dossier(contest, call).entry:
            return entry.logs[0].text
    examples = contest.examples or original(parent or contest.name, robot.resources).examples
    return example_log(examples[0], contest) if examples else ""


def scored(sample: str, home: Home, name: str) -> Checked | None:
    """None if the home has no such contest, or the sample is no log."""
    found = logs_of(File("sample", sample.encode(errors="replace")), home.settings.limits, [])
    if not (found and (contest := home.resources.contests.get(name))):
        return None
    return check_log(found[0].log, [], contest, home.resources.atlas, home.clock())
