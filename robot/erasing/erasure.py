"""Erasing a station's names, addresses, years of birth, phones and e-mails, in every contest."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import cached_property

from robot.entries.submission import REQUESTS, Submission
from robot.erasing.kept_facts import facts_after, header_keys_in, youngest_winners
from robot.erasing.letters import erased, scrubbed, text_of, write_anew
from robot.erasing.outbox import OutboxErasure
from robot.erasing.traces import PERSONAL, Traces, traces_in, values_of
from robot.erasing.versions import erase_from_results, essence_of, keeping_the_versions
from robot.errors import Problem, UsageError, note, warning
from robot.home.journal import LOG_NAME, OLDER_LOG_NAME
from robot.home.robot import Robot
from robot.judging.model import Decision, Erased
from robot.mail.addresses import canonical
from robot.radio.calls import base_call, latin
from robot.rules.contest import Contest
from robot.runs.runs import inputs_of
from robot.runs.versions import kept_rules
from robot.store.database import leave_no_trace
from robot.upkeep.upload_copies import write_copy


def calls_of_the_station(robot: Robot, typed: str) -> list[str]:
    """The calls on file that are this one, with or without a sign such as /P."""
    wanted = base_call(latin(typed.strip()))
    known = {*robot.store.submissions.every_call(), *dict(robot.store.finals.contests_by_call())}
    if not (calls := sorted(call for call in known if base_call(call) == wanted)):
        raise UsageError("no-such-station", call=latin(typed.strip()))
    return calls


def erase(robot: Robot, call: str, judge: str, reason: str) -> list[Problem]:
    """Gives what the judge is told, with where copies remain."""
    with robot.store.transaction():
        erasure = _Erasure(robot, calls_of_the_station(robot, call))
        said = erasure.carry_out(judge, reason)
    for number in erasure.letters_changed:
        write_copy(robot, number)
    _clear_the_journal(robot, erasure.traces)
    if not leave_no_trace(robot.store.db):
        said.append(warning("erased-but-file-is-busy"))
    return [*said, warning("copies-remain")]


class _Erasure:
    """All that it needs to know is read before anything is changed."""

    def __init__(self, robot: Robot, calls: Sequence[str]) -> None:
        self._robot, self._store, self._calls = robot, robot.store, calls
        self._every = robot.store.submissions.listing()
        self._by_call = [each for each in self._every if each.call in calls]
        in_results = {name for call, name in robot.store.finals.contests_by_call() if call in calls}
        self._contests = sorted(
            in_results | {each.contest for each in self._by_call if each.contest}
        )
        self.letters_changed: set[int] = set()

    def carry_out(self, judge: str, reason: str) -> list[Problem]:
        robot, traces, known = self._robot, self.traces, self._robot.resources.contests
        contests = [known[name] for name in self._contests if name in known]
        before = {each.name: inputs_of(robot, each).judged() for each in contests}
        youngest = {name: youngest_winners(results) for name, results in before.items()}
        bare = [self._erased(each, youngest.get(each.contest or "", {})) for each in self._own]
        renamed = {
            old.log.file: new.log.file
            for was, now in zip(self._own, bare, strict=True)
            for old, new in zip(was.files, now.files, strict=True)
            if old.log.file != new.log.file
        }
        own_letters, namesakes = self._own_letters, self._namesakes
        with ExitStack() as stack:
            for name in self._contests:
                stack.enter_context(keeping_the_versions(robot, name))
            self._erase_from_letters(bare)
            self._erase_from_decisions()
            for name in self._contests:
                erase_from_results(robot, name, self._calls, renamed, traces)
        OutboxErasure(robot, self._calls, self._addresses, own_letters, traces).carry_out()
        self._store.tokens.void_for(self._calls, self._addresses)
        self._store.addresses.forget(self._addresses)
        self._store.notes.clear_where(lambda text: traces.out_of_others(text) != text)
        for call in self._calls:
            self._store.wishes.note_erasure(call, robot.now(), judge, traces.out_of_own(reason))
        said = [note("erased", calls=self._calls, contests=self._contests)]
        for contest in contests:
            if essence_of(inputs_of(robot, contest).judged()) != essence_of(before[contest.name]):
                said.append(warning("erasing-moved-results", contest=contest))
        return said + ([warning("named-elsewhere", calls=namesakes)] if namesakes else [])

    # ---- What is the station's ----

    @cached_property
    def _with_its_logs(self) -> list[Submission]:
        """A protest that bears its call may be a rival's."""
        numbers = (each.id for each in self._by_call if each.outcome != "protest")
        return [self._store.submissions.get(number) for number in numbers]

    @cached_property
    def _decisions(self) -> list[Decision]:
        return [each for each in self._store.decisions.listing() if each.call in self._calls]

    @cached_property
    def _addresses(self) -> set[str]:
        """Those that neither another station nor the staff uses. A coach's may be shared."""
        own = {address for each in self._with_its_logs for address in (each.sender, each.author)}
        own |= {each.sender for each in self._requests}
        own |= {canonical(each) for each in self._found.values if "@" in each}
        others = [each for each in self._every if each.call and each.call not in self._calls]
        used = {
            it for each in others if each.outcome != "protest" for it in (each.sender, each.author)
        }
        given = (each for each in self._store.decisions.listing() if each.subject == "email")
        used |= {canonical(each.value) for each in given if each.call not in self._calls}
        return own - used - {"", *self._robot.settings.staff, *self._robot.settings.own_addresses}

    @cached_property
    def _requests(self) -> list[Submission]:
        """The letters that asked for this, and for nothing that is still to be done."""
        done = {*self._calls, *self._store.wishes.erasures()}
        return [
            each
            for each in self._every
            for asked in each.problems
            if asked.code in REQUESTS and set(asked.facts["calls"]) & set(self._calls)
            if set(asked.facts["calls"]) <= done
        ]

    @cached_property
    def _own(self) -> list[Submission]:
        """Also the letters from its addresses that brought no log."""
        numbers = {each.id for each in (*self._with_its_logs, *self._requests)}
        numbers |= {each.id for each in self._every if each.sender in self._addresses}
        return [self._store.submissions.get(number) for number in sorted(numbers)]

    @cached_property
    def _own_letters(self) -> set[int]:
        """Those that brought nothing of other stations."""
        numbers = {each.id for each in self._own}
        mixed = {each.letter for each in self._every if each.id not in numbers}
        return {each.letter for each in self._own} - mixed

    @cached_property
    def _found(self) -> Traces:
        return traces_in(self._with_its_logs, self._decisions, self._robot.resources.atlas)

    @cached_property
    def _values_of_others(self) -> dict[str, set[str]]:
        known, found = self._robot.resources.contests, dict[str, set[str]]()
        for name in self._contests:
            for entry in self._store.entries(known[name]) if name in known else ():
                if entry.call not in self._calls:
                    found.setdefault(entry.call, set()).update(values_of(entry))
        return found

    @cached_property
    def traces(self) -> Traces:
        found = self._found
        shared = {each for values in self._values_of_others.values() for each in values}
        shared |= {
            each for each in found.values if "@" in each and canonical(each) not in self._addresses
        }
        return Traces({*found.values, *self._addresses}, found.years, shared - self._addresses)

    @property
    def _namesakes(self) -> list[str]:
        """The other entries in which one of its people is named in full."""
        names = {
            each
            for each in self._found.values
            if len(each.split()) > 2 and each.replace(" ", "").isalpha()
        }
        return sorted(call for call, values in self._values_of_others.items() if values & names)

    # ---- The changes ----

    def _erased(self, submission: Submission, youngest: dict[str, int]) -> Submission:
        contest = self._robot.resources.contests.get(submission.contest or "")
        if not (contest and submission.call in self._calls):
            return erased(submission, Erased(), contest, (), self.traces)
        rules = list(self._rules_of(contest))
        dossier = self._store.dossier(contest, submission.call or "")
        facts = facts_after(submission, dossier, rules, youngest)
        return erased(submission, facts, contest, header_keys_in(rules), self.traces)

    def _rules_of(self, contest: Contest) -> Iterator[Contest]:
        yield contest
        for final in self._store.finals.of(contest.name):
            if kept := self._store.kept_runs.get(contest.name, final.version):
                with suppress(UsageError):
                    yield kept_rules(self._robot, contest.name, kept)

    def _erase_from_letters(self, bare: Sequence[Submission]) -> None:
        robot, traces, own = self._robot, self.traces, {each.id for each in bare}
        for submission in bare:
            self._store.submissions.rewrite(submission)
        for number in {each.letter for each in bare}:
            write_anew(robot, number, traces.out_of_own, is_wholly_own=number in self._own_letters)
            self.letters_changed.add(number)
        senders = {each.sender for each in self._with_its_logs}
        for other in self._every:
            if other.id not in own and (not other.qsos or other.sender in senders):
                self._erase_from_anothers(other)

    def _erase_from_anothers(self, other: Submission) -> None:
        """A question, a protest or a coach's other letter may speak of this station's people."""
        scrub = self.traces.out_of_own if other.call in self._calls else self.traces.out_of_others
        self._store.submissions.set_outcome(
            other.id, other.outcome, *scrubbed(other.problems, scrub)
        )
        text = text_of(self._robot, other.letter)
        if other.letter not in self.letters_changed and scrub(text) != text:
            write_anew(self._robot, other.letter, scrub, is_wholly_own=False)
            self.letters_changed.add(other.letter)

    def _erase_from_decisions(self) -> None:
        submissions = {each.id for each in self._own}
        for decision in self._store.decisions.listing():
            is_own = decision.call in self._calls or decision.submission in submissions
            if is_own or decision.contest in self._contests:
                self._store.decisions.rewrite(_bare_decision(decision, self.traces, is_own))


def _bare_decision(decision: Decision, traces: Traces, is_own: bool) -> Decision:
    scrub = traces.out_of_own if is_own else traces.out_of_others
    value = scrub(decision.value) if decision.kind == "rule" else decision.value
    if is_own and decision.kind == "set" and decision.subject in PERSONAL:
        value = ""
    when, colon, why = decision.undone.partition(": ")
    return replace(
        decision, value=value, reason=scrub(decision.reason), undone=when + colon + scrub(why)
    )


def _clear_the_journal(robot: Robot, traces: Traces) -> None:
    """It names senders."""
    for path in (robot.home.folder / name for name in (LOG_NAME, OLDER_LOG_NAME)):
        if path.exists():
            text = path.read_text(encoding="utf-8", errors="replace")
            path.write_text(traces.out_of_others(text), encoding="utf-8")
