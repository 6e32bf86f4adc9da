"""Random sequences of ordinary events, with the laws that must hold after each one."""

import itertools
import json
import os
import re
from contextlib import suppress
from datetime import timedelta

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from robot.actions.action import Judge
from robot.actions.decisions import Undo
from robot.actions.on_contests import DrawLottery, Publish, PublishPreliminary, RecordFinal
from robot.actions.on_details import HideName
from robot.actions.on_entries import CheckLog, Disqualify, Exclude, Set
from robot.actions.on_letters import Accept, Refuse
from robot.actions.on_lines import Count, Shift, Strike
from robot.actions.on_seasons import Announce, Remind
from robot.demo.servers import smtp_server
from robot.errors import RobotError
from robot.judging.awards import give_awards
from robot.reports.json_output import results_json
from robot.runs.runs import preliminary_run
from robot.runs.versions import draws_of, run_of_version
from robot.upkeep.backups import backup
from tests.support.club import JUDGE, ORGANIZER, Club, MoodyPostbox, at
from tests.support.pages import JSON, Pages, text_of
from tests.support.samples import cabrillo, log_letter, rule_file

pytestmark = pytest.mark.slow

CONTEST, CALLS = "ours", ["RA3AAA", "RA3BBB", "RA3CCC", "RA3DDD"]
calls, picks = st.sampled_from(CALLS), st.integers(0, 50)
senders = st.sampled_from([None, None, "other@example.org", "ra3aaa@example.org"])  # None: its own


def log_of(call, tours, sender):
    """Every station works every other once in each tour."""
    lines = [
        f"QSO: 3550 CW 2011-12-02 {18 + tour // 2}{tour % 2 * 30 + minute * 3:02} "
        f"{call} 599 001 {one if call == other else other} 599 001"
        for tour in range(tours)
        for minute, (one, other) in enumerate(itertools.combinations(CALLS, 2))
        if call in (one, other)
    ]
    return cabrillo(call, lines, ADDRESS=home_of(sender))


def home_of(sender):
    """A detail that only this sender gives."""
    return f"Энск, улица {sender.partition('@')[0].upper()}-Секретная, дом 1"


def links_in(letter):
    return re.findall(r"/(?:my|confirm)/\w{32}", letter.text)


def is_fit_for(reader, text):
    return set(re.findall(r"(\w+)-Секретная", text)) <= {reader.partition("@")[0].upper()}


def outcome_of(results):
    won = [(each.key, each.station.call, each.place) for each in give_awards(results)]
    return "".join(results_json(results)), won


class Life(RuleBasedStateMachine):
    def __init__(self, club):
        super().__init__()
        self.club, self.rules, self.saved = club, {}, None
        self.write_rules()
        club.configure(contests=[CONTEST, "druzhba-2009"], rules="ours.toml")
        club.configure(limits={"replies_per_address": 1000})
        self.pages = Pages(club)
        self.desk = self.pages.judge()
        self.versions = {}  # the outcome of each, when it was recorded
        self.acknowledged = set()  # the logs' texts
        self.results_by_inputs = {}
        self.last_day = None

    def teardown(self):
        self.pages.site.close()

    def write_rules(self):
        lottery = {"cutoff": at("2011-12-10T00:00:00")}
        rule_file(self.club.folder, "nrl-2011", lottery=lottery, **self.rules)

    def act(self, action):
        """Gives what it gave, or None if it was refused."""
        with self.pages.robot() as robot, suppress(RobotError):
            return action.carry_out(Judge(robot, "Судья", "так решено")).result

    def start_again(self):
        now = self.pages.now
        self.pages.site.close()
        self.pages = Pages(self.club)
        self.pages.now = now
        self.desk = self.pages.judge()

    # ---- What may happen ----

    @initialize(count=st.integers(2, 4), is_over=st.booleans())
    def begin(self, count, is_over):
        for call in CALLS[:count]:
            self.mail_a_log(call, 3, sender=None)
        self.move_the_clock(20 if is_over else 0)

    @rule(call=calls, tours=st.integers(1, 4), sender=senders)
    def mail_a_log(self, call, tours, sender):
        sender = sender or f"{call.lower()}@example.org"
        log, text = log_of(call, tours, sender), f"Письмо {len(self.club.postbox.letters)}"
        self.club.deliver(log_letter(log, call, sender, text=text), self.pages.now)
        self.pages.poll()
        self.acknowledged.add(log)

    @rule(call=calls, tours=st.integers(1, 4), sender=senders)
    def upload_a_log(self, call, tours, sender):
        sender = sender or f"{call.lower()}@example.org"
        log = log_of(call, tours, sender)
        if self.pages.post(log, sender, CONTEST, JSON).status_code == 200:
            self.acknowledged.add(log)

    @rule(pick=picks)
    def use_a_link(self, pick):
        self.pages.poll()
        if links := [
            (each.recipient, path) for each in self.club.sent() for path in links_in(each)
        ]:
            reader, path = links[-1 - pick % len(links)]
            pages = [self.pages.stranger.get(path)]
            if path.startswith("/confirm/"):
                pages.append(self.pages.stranger.post(path, follow_redirects=True))
            assert all(page.status_code < 500 and is_fit_for(reader, page.text) for page in pages)

    @rule(kind=st.sampled_from([Remind, Announce]))
    def write_to_known_stations(self, kind):
        self.act(kind(CONTEST))
        with self.pages.robot() as robot:
            assert kind(CONTEST).recipients(robot) == []

    @rule(is_automatic=st.booleans())
    def let_it_close_by_itself(self, is_automatic):
        self.rules["automatic"] = is_automatic
        self.write_rules()
        self.pages.poll()

    @rule(call=calls)
    def hide_a_name(self, call):
        self.act(HideName(call))

    @rule(call=calls, pick=picks)
    def decide_on_an_entry(self, call, pick):
        line = 6 + pick % 3
        decisions = [
            Disqualify(CONTEST, call),
            CheckLog(CONTEST, call),
            Exclude(CONTEST, call, "SOAB-MIX"),
            Strike(CONTEST, call, line),
            Strike(CONTEST, call, line, both=True),
            Count(CONTEST, call, line),
            Shift(CONTEST, call, minutes=pick + 1),
            Set(CONTEST, call, "name", f"Примеров{'а' * (pick % 2)} Саша Ильич"),
        ]
        self.act(decisions[pick % len(decisions)])

    @rule(pick=picks, kind=st.sampled_from([Accept, Refuse]))
    def decide_on_a_letter(self, pick, kind):
        with self.pages.robot() as robot:
            letters = [each.letter for each in robot.store.submissions.listing()]
        self.act(kind(letters[pick % len(letters)]))

    @rule(pick=picks)
    def undo(self, pick):
        with self.pages.robot() as robot:
            in_force = robot.store.decisions.in_force(CONTEST)
        if in_force:
            assert self.act(Undo(in_force[pick % len(in_force)].id)).undone

    @rule(points=st.integers(1, 2), has_awards=st.booleans())
    def edit_the_rules(self, points, has_awards):
        self.rules = {"points": [{"value": points}]} | ({} if has_awards else {"awards": False})
        self.write_rules()

    @rule(is_ticked=st.booleans())
    def tick_the_contest(self, is_ticked):
        self.club.configure(contests=[CONTEST] * is_ticked + ["druzhba-2009"])
        self.pages.poll()

    @rule(anyway=st.booleans())
    def publish_preliminary(self, anyway):
        was_final = self.published_version()
        self.act(PublishPreliminary(CONTEST, anyway))
        assert self.published_version() == (0 if anyway else was_final)

    @rule(and_publish=st.booleans())
    def record_a_final_run(self, and_publish):
        run = self.act(RecordFinal(CONTEST, anyway=True))
        self.versions[run.final.version] = outcome_of(run.results)
        if and_publish:
            self.publish(anyway=False)
            assert self.published_version() == run.final.version

    @rule(anyway=st.booleans())
    def publish(self, anyway):
        self.act(Publish(CONTEST, anyway))

    @rule(seed=picks)
    def draw(self, seed):
        self.act(DrawLottery(CONTEST, str(seed)))

    @rule()
    def poll(self):
        self.pages.poll()

    @rule(days=st.sampled_from([-3, 1, 3, 20]))
    def move_the_clock(self, days):
        self.pages.now = max(self.pages.now + timedelta(days=days), at("2011-12-03T10:00:00"))
        self.desk = self.pages.judge()
        self.pages.poll()

    @rule()
    def restart(self):
        self.start_again()

    @rule()
    def make_a_backup(self):
        with self.pages.robot() as robot:
            file = self.club.folder.parent / f"{self.club.folder.name}.db"
            file.unlink(missing_ok=True)
            backup(robot, file)
        self.saved = (
            file,
            dict(self.versions),
            dict(self.rules),
            dict(self.club.settings),
            self.last_day,
        )

    @precondition(lambda self: self.saved)
    @rule()
    def lose_the_database_and_restore(self):
        """What was judged and mailed after the backup is forgotten. The logs must all come back."""
        file, versions, self.rules, chosen, self.last_day = self.saved
        self.versions, self.club.settings = dict(versions), dict(chosen)
        self.pages.site.close()
        for lost in [*self.club.folder.glob("robot.db*"), *self.club.folder.glob("*.toml")]:
            lost.unlink()
        self.club.run("restore", file)
        self.results_by_inputs.clear()
        self.club.postbox.letters.clear()
        self.start_again()
        self.pages.poll()

    # ---- What must hold ----

    def published_version(self):
        with self.pages.robot() as robot:
            publication = robot.store.publications.of(CONTEST)
        return publication.version if publication else 0

    @invariant()
    def a_version_never_changes(self):
        with self.pages.robot() as robot:
            for final in robot.store.finals.of(CONTEST):
                if final.judge != "Судья":  # it has closed by itself
                    outcome = outcome_of(run_of_version(robot, final).results)
                    self.versions.setdefault(final.version, outcome)
                results, _ = self.versions[final.version]
                assert robot.store.finals.results_json(final) == results
                assert (
                    outcome_of(run_of_version(robot, final).results) == self.versions[final.version]
                )
                assert (
                    sum(not draw.void_for and bool(draw.winner) for draw in draws_of(robot, final))
                    <= 1
                )

    @invariant()
    def the_last_day_for_protests_never_comes_nearer(self):
        with self.pages.robot() as robot:
            last_day = robot.store.publications.protests_until(CONTEST)
        assert not self.last_day or last_day >= self.last_day
        self.last_day = last_day

    @invariant()
    def the_same_logs_rules_and_decisions_give_the_same_results(self):
        """So an undone decision leaves no trace."""
        with self.pages.robot() as robot:
            run = preliminary_run(robot, robot.resources.contest(CONTEST))
            letters = [each.id for each in robot.store.submissions.of_contest(CONTEST)]
        inputs = str([letters, self.rules, [decision.id for decision in run.decisions]])
        outcome = outcome_of(run.results)
        assert self.results_by_inputs.setdefault(inputs, outcome) == outcome

    @invariant()
    def no_letter_shows_one_senders_details_to_another(self):
        for letter in self.club.sent():
            assert letter.recipient in (JUDGE, ORGANIZER) or is_fit_for(
                letter.recipient, letter.text
            )

    @invariant()
    def no_acknowledged_log_is_lost(self):
        with self.pages.robot() as robot:
            brought = (
                robot.store.submissions.of_letter(each.letter)
                for each in robot.store.submissions.listing()
            )
            on_file = {
                file.log.text.strip() for each in itertools.chain(*brought) for file in each.files
            }
        assert {log.strip() for log in self.acknowledged} <= on_file

    @invariant()
    def everybody_is_told_the_same_or_the_desk_says_what_waits(self):
        desk = text_of(self.desk.get(f"/desk/{CONTEST}/results"))
        with self.pages.robot() as robot:
            publication = robot.store.publications.of(CONTEST)
            run = preliminary_run(robot, robot.resources.contest(CONTEST))
        now = {station.call: station.score for station in run.results.stations}
        assert self.scores_on(self.desk.get(f"/desk/{CONTEST}/results")) == now
        public = self.scores_on(self.pages.stranger.get(f"/{CONTEST}/results"))
        if not publication:
            assert public == {}
            return
        if publication.version:
            entries = json.loads(self.versions[publication.version][0])["entries"]
            assert public == {entry["call"]: entry["score"] for entry in entries}
        assert public == now or "have changed since they were published" in desk
        if not re.search(r"of \d+ sent, \d+ waiting", desk):
            for call, (score, is_final) in self.last_letters().items():
                assert score == public.get(call), call
                assert score is None or is_final == bool(publication.version), call

    @staticmethod
    def scores_on(page):
        rows = re.findall(r'(?s)<td class="place">.*?</tr>', page.text)
        return {
            re.search(r"RA3\w{3}", row)[0]: int(re.findall(r"<b>(\d+)</b>", row)[-1])
            for row in rows
        }

    def last_letters(self):
        """By call: the score that the last letter with results gave, and whether as final."""
        told = {}
        for letter in self.club.sent():
            if re.search("(?i)итог", letter.subject) and "готово письмо" not in letter.text:
                score = re.search(
                    r"(?:Окончательный результат|Результат после проверки): .*?(\d+)$",
                    letter.text,
                    re.M,
                )
                is_final = "Предварительные" not in letter.subject
                told[re.search(r"RA3\w{3}", letter.subject)[0]] = score and int(score[1]), is_final
        return told


def test_the_laws_hold_whatever_happens_in_whatever_order(tmp_path, new_mailbox, servers):
    numbers = itertools.count()

    def a_new_life():
        postbox = MoodyPostbox()
        port = servers.enter_context(smtp_server(postbox))
        return Life(Club(tmp_path / f"home-{next(numbers)}", new_mailbox(), port, postbox))

    lives = int(os.environ.get("LIVES", 6))
    only_playing = [Phase.generate]  # to shrink a failure would take an hour
    run_state_machine_as_test(
        a_new_life,
        settings=settings(max_examples=lives, stateful_step_count=40, phases=only_playing),
    )
