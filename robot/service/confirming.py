"""An owner's confirmation of a held upload. Like the upload, it outlives the database.

It is kept as an empty file beside the upload's copy. The database notes each that it has seen.
"""

from contextlib import suppress

from robot.entries.submission import Submission
from robot.home.robot import Robot
from robot.radio.calls import file_stem
from robot.service.answering import NoLongerReadError, answer_again
from robot.upkeep.upload_copies import folder_of_copies, write_through

_CONFIRMED = "confirmed "


def confirm(robot: Robot, held: Submission, owner: str) -> list[Submission]:
    """Answer the upload again, as if the owner had mailed it then. Call it in a transaction."""
    answered, name = answer_again(robot, held, owner), _name_of(robot, held)
    robot.store.notes.set(_CONFIRMED + name, robot.now())
    write_through(folder_of_copies(robot) / f"{name}.confirmed")
    return answered


def confirm_again(robot: Robot) -> None:
    """Repeat, in their order, the confirmations that a restored database does not know of."""
    store = robot.store
    known = set(store.notes.starting(_CONFIRMED))
    kept = folder_of_copies(robot).glob("*.confirmed")
    lost = [path for path in kept if _CONFIRMED + path.stem not in known]
    for path in sorted(lost, key=lambda path: path.stat().st_mtime_ns):
        with suppress(NoLongerReadError), store.transaction():
            number = store.letters.number_of(path.stem.partition("-")[0])
            if not number or store.letters.is_pending(number):
                continue
            if not store.notes.get(_CONFIRMED + path.stem):
                store.notes.set(_CONFIRMED + path.stem, robot.now())
                _confirm_what_waits(robot, number, path.stem)


def _confirm_what_waits(robot: Robot, letter: int, name: str) -> None:
    for held in robot.store.submissions.of_letter(letter):
        if held.has("held-upload") and _name_of(robot, held) == name:
            contest = robot.resources.contest(held.contest or "")
            dossier = robot.store.dossier(contest, held.call or "")
            if dossier.owner and not dossier.decision_on(held):
                answer_again(robot, held, dossier.owner)


def _name_of(robot: Robot, held: Submission) -> str:
    letter = robot.store.letters.get(held.letter)
    assert letter
    return f"{letter.fingerprint}-{file_stem(held.call or '')}"
