"""An automatic contest closes by itself: a reminder, preliminary results, and then final ones."""

from datetime import datetime, timedelta

from robot.errors import Problem, RobotError, note
from robot.home.robot import Robot
from robot.mail.compose import Draft
from robot.rules.contest import Contest
from robot.runs.invitations import REMINDER, to_remind, write_to
from robot.runs.publishing import publish, publish_preliminary
from robot.runs.runs import changes_since, final_run, inputs_of
from robot.store.notes import LAST_WHOLE_FETCH
from robot.text import digest_of

_REMINDER_AHEAD = timedelta(hours=24)


def close_contests(robot: Robot) -> None:
    """Each step waits until the mailbox has been read past its moment, so no letter is too late."""
    if not (read_until := robot.store.notes.get(LAST_WHOLE_FETCH)):
        return
    read_until = min(read_until, robot.now())
    with robot.alone("closing"):
        for contest in robot.home.served:
            if contest.automatic and read_until > contest.end and not robot.home.stopping.is_set():
                _take_the_next_step(robot, contest, read_until)


def _take_the_next_step(robot: Robot, contest: Contest, read_until: datetime) -> None:
    store = robot.store
    published = store.publications.of(contest.name)
    if (published and published.version) or not store.has_on_file(contest.name):
        return
    if robot.now() <= contest.deadline:
        _remind_once(robot, contest)
    elif read_until <= contest.deadline or store.letters.pending(received_by=contest.deadline):
        return
    elif not published:
        robot.log(
            note("log-closing", contest=contest.name, said=publish_preliminary(robot, contest)[0])
        )
    elif read_until > _end_of_protests(robot, contest):
        _finish(robot, contest)


def _remind_once(robot: Robot, contest: Contest) -> None:
    done = f"reminded {contest.name}"
    if robot.now() >= contest.deadline - _REMINDER_AHEAD and not robot.store.notes.get(done):
        write_to(robot, REMINDER, contest, to_remind(robot, contest))
        robot.store.notes.set(done, robot.now())


def _end_of_protests(robot: Robot, contest: Contest) -> datetime:
    """Letters that left late, or have not left yet, still give their readers the full days."""
    publications = robot.store.publications
    is_sending = publications.progress(contest.name)["waiting"]
    last_sent = robot.now() if is_sending else publications.last_sent(contest.name)
    ends = (
        publications.protests_until(contest.name),
        last_sent and last_sent + timedelta(days=contest.protest_days),
        contest.paper_deadline or contest.deadline,
    )
    return max(end for end in ends if end)


def _finish(robot: Robot, contest: Contest) -> None:
    """What stopped it once is looked at again only after something has changed."""
    notes, name = robot.store.notes, contest.name
    state = digest_of(
        repr((robot.store.version(), robot.resources.written[name], robot.now().date()))
    )
    if notes.get(stopped := f"stopped {name} {state}"):
        return
    for earlier in notes.starting(f"stopped {name} "):
        notes.clear(earlier)
    try:
        last = robot.store.finals.last(name)
        if not last or changes_since(last, inputs_of(robot, contest)):
            final_run(robot, contest, robot.staff_words.say("by-the-robot"))
        robot.log(note("log-closing", contest=name, said=publish(robot, contest)[0]))
    except RobotError as refusal:
        with robot.store.transaction():
            _tell_the_judges(robot, contest, refusal.problem)
            notes.set(stopped, robot.now())


def _tell_the_judges(robot: Robot, contest: Contest, refusal: Problem) -> None:
    words, settings = robot.staff_words, robot.settings
    reasons = refusal.facts.get("reasons", [refusal])
    text = words.render(
        "closing-waits.txt", contest=contest, reasons=reasons, site=settings.pages.site
    )
    draft = Draft(words.say("subject-closing-waits", contest=contest), text)
    for judge in settings.judges or settings.organizers:
        robot.queue("staff", judge, draft, once=f"closing waits {contest.name} {judge}")
