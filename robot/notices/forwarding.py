"""Passing accepted logs on to another panel of judges."""

from robot.entries.details import details_set_by
from robot.home.robot import Robot
from robot.mail.compose import Draft
from robot.mail.letter import File
from robot.reports.as_cabrillo import converted_logs
from robot.rules.contest import Contest


def forward(robot: Robot, contest: Contest, call: str) -> None:
    """Queue a complete entry that came in time, unless it has gone on in this state before."""
    if not (recipients := robot.home.forwards_to(contest.name)):
        return
    dossier = robot.store.dossier(contest, call)
    filed, entry = dossier.filed, dossier.entry
    if not (filed and entry) or entry.missing or entry.late:
        return
    keys = [*contest.intake.required, *filed.stated.labelled, *details_set_by(dossier.decisions)]
    text = robot.staff_words.render("forward.txt", entry=entry, contest=contest, keys=keys)
    files = [File(file.log.file, file.original) for file in filed.files]
    draft = Draft(call, text, files=files + converted_logs(entry, contest, dossier.atlas))
    state = "+".join(str(submission.id) for submission in filed.taken)
    for recipient in recipients:
        robot.queue("forward", recipient, draft, once=f"forward {state} {recipient}")
