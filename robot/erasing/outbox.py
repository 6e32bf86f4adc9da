"""Erasing details from our own letters, sent or still waiting."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from robot.erasing.traces import GAP, Traces, names_a_call
from robot.home.robot import Robot
from robot.mail.compose import Draft, compose_apart, read_back
from robot.mail.letter import File
from robot.reports.public_names import PublicNames
from robot.reports.standings import as_it_may_be_shown
from robot.store.outbox import Outgoing


@dataclass(frozen=True)
class OutboxErasure:
    robot: Robot
    calls: Collection[str]
    addresses: Collection[str]  # that are this station's alone
    letters: Collection[int]  # that came from it alone
    traces: Traces

    def carry_out(self) -> None:
        outbox = self.robot.store.outbox
        for out in outbox.every():
            is_sent = out.state == "sent"
            if self._is_its_own(out) and not is_sent:
                outbox.drop(out.id)
            elif self._is_its_own(out):
                self._replace(out, Draft(GAP, ""))
            else:
                draft = read_back(outbox.message(out.id))
                if (bare := self._without_traces(out, draft)) != draft:
                    self._replace(out, Draft(bare.subject, "") if is_sent else bare)

    def _is_its_own(self, out: Outgoing) -> bool:
        is_about_it = out.kind != "staff" and not out.letter and self._names_it(out.subject)
        return out.recipient in self.addresses or out.letter in self.letters or is_about_it

    def _names_it(self, text: str) -> bool:
        return names_a_call(text, self.calls)

    def _without_traces(self, out: Outgoing, draft: Draft) -> Draft:
        """Another entrant's report may name the call, but says nothing of the person."""
        may_tell_of_it = out.kind != "report" and self._names_it(draft.text)
        scrub = self.traces.out_of_own if may_tell_of_it else self.traces.out_of_others
        # The judges' papers cannot be searched, and a reply's logs may be this station's.
        keeps_files = not (may_tell_of_it or (out.kind == "staff" and draft.files))
        files = [
            self._bare(file) for file in draft.files if keeps_files or file.name == "results.csv"
        ]
        text, html = scrub(draft.text), "" if may_tell_of_it else scrub(draft.html)
        return replace(draft, subject=scrub(draft.subject), text=text, html=html, files=files)

    def _bare(self, file: File) -> File:
        if file.name != "results.csv" or not self._names_it(file.data.decode()):
            return file
        return File(file.name, as_it_may_be_shown(file.data, PublicNames(True, self.calls)))

    def _replace(self, out: Outgoing, draft: Draft) -> None:
        robot = self.robot
        recipient = "" if out.recipient in self.addresses else out.recipient
        composed = compose_apart(draft, robot.settings.address, recipient, robot.now())
        robot.store.outbox.rewrite(out, recipient, draft.subject, composed)
