"""Writing to an entry's owner. Nothing personal goes to an address that was only typed.

Such a letter is withheld in the outbox until the address is proved, and a plain one goes meanwhile.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from robot.home.robot import Robot
from robot.mail.compose import Draft
from robot.mail.letter import Envelope
from robot.notices.links import owned_by, proof_link, with_private_links
from robot.reports.words import Words
from robot.store.outbox import Kind

Entries = Sequence[tuple[str, str]]  # contests' names with calls


@dataclass(frozen=True)
class Addressee:
    """A person, and the entries that a letter to them is about."""

    robot: Robot
    address: str
    entries: Entries
    words: Words
    answering: Envelope | None = None
    letter: int | None = None

    @property
    def unproved(self) -> Entries:
        """The entries for which this address has only been typed."""
        if self.robot.store.addresses.is_proved(self.address):
            return []
        owned = ((entry, owned_by(self.robot, *entry, self.address)) for entry in self.entries)
        return [entry for entry, dossier in owned if dossier and dossier.owner_was_only_typed]

    def send(self, kind: Kind, personal: Draft, meanwhile: Draft | None = None) -> int:
        """Gives the personal letter's number in the outbox."""
        personal = with_private_links(self.robot, personal, self.address, self.entries, self.words)
        if not (unproved := self.unproved):
            return self._queue(kind, personal)
        if meanwhile:
            self.send_plain(kind, meanwhile)
        number = self._queue("reply" if kind == "courtesy" else kind, personal)
        self.robot.store.outbox.withhold(number, unproved)
        return number

    def send_plain(self, kind: Kind, plain: Draft) -> None:
        """A letter with nothing personal in it. It says how to prove the address, if need be."""
        if unproved := self.unproved:
            link = proof_link(self.robot, self.address, unproved)
            code = "prove-by-link" if link else "prove-by-reply"
            plain = replace(plain, text=f"{plain.text}\n{self.words.say(code, link=link)}\n")
        self._queue(kind, plain)

    def _queue(self, kind: Kind, draft: Draft) -> int:
        robot = self.robot
        return robot.queue(kind, self.address, draft, answering=self.answering, letter=self.letter)


def prove(robot: Robot, address: str) -> bool:
    """Gives whether letters had been waiting for that."""
    with robot.store.transaction():
        robot.store.addresses.prove(address)
        return release_letters(robot, address)


def release_letters(robot: Robot, address: str) -> bool:
    """Let go what may now be sent, and drop what is about entries that have left this address."""
    outbox, has_released = robot.store.outbox, False
    for number, entries in outbox.withheld(address):
        dossiers = [owned_by(robot, contest, call, address) for contest, call in entries]
        if not all(dossiers):
            outbox.drop(number)
        elif not any(dossier and robot.store.is_unproved(dossier) for dossier in dossiers):
            outbox.release(number, robot.now())
            has_released = True
    return has_released
