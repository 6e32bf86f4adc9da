"""A club that runs the robot: its home folder, its mailbox, and the letters that it has sent."""

import asyncio
import json
import sqlite3
import subprocess
import sys
from collections import defaultdict
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from email import message_from_bytes, policy

import tomli_w
from click.testing import CliRunner
from imapclient import IMAPClient

from robot.cli.main import logrobot
from robot.demo.letters import letter
from robot.demo.servers import HOST, Postbox
from robot.home.robot import load_home, open_robot
from robot.radio.calls import file_stem
from robot.service.poll import poll
from robot.text import decode
from tests.support.samples import by_call, log_letter, log_of, rules

FIVE = ["voronezh-2012", "ural-cup-2015", "smolensk-2010", "nrl-2011", "druzhba-2009"]
ORGANIZER, JUDGE = "organizer@example.org", "judge@example.org"
PASSWORD = "secret"
NOW = datetime.fromisoformat("2011-12-20T10:00:00Z")
BY_JUDGE = ("--judge", "Судья", "--reason", "по протесту")


def with_files_up_to(size):
    """The command, for `Club.start`, under a limit that stands in for a full disk."""
    limit = f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({size}, {size}))"
    return ("-B", "-c", f"{limit}; import robot.__main__")


WITH_FULL_DISK = with_files_up_to(99_999)


def run(*args, status=0, typed=None, lang="en"):
    """The command, in this process."""
    result = CliRunner().invoke(logrobot, ["--lang", lang, *map(str, args)], input=typed)
    if not isinstance(result.exception, SystemExit | None):
        raise result.exception
    assert status in (None, result.exit_code), result.output
    assert "fault in the robot" not in result.stderr, result.stderr
    return result


def run_json(*args, status=0):
    return json.loads(run(*args, "--json", status=status).stdout)


def at(text):
    return datetime.fromisoformat(text + "Z") if isinstance(text, str) else text


def damage(database, table):
    """Overwrite the first page of a table or an index, as a failing disk would."""
    with closing(sqlite3.connect(database)) as db:
        (page,) = db.execute(
            "select rootpage from sqlite_master where name = ?", [table]
        ).fetchone()
        (size,) = db.execute("PRAGMA page_size").fetchone()
    with database.open("r+b") as file:
        file.seek((page - 1) * size)
        file.write(b"\xff" * size)


@dataclass
class MoodyPostbox(Postbox):
    """`refusals` maps "sender", a recipient, "data" or "data for RECIPIENT" to the answer."""

    refusals: dict = field(default_factory=dict)
    tries: int = 0
    dot_seconds: float = 0  # how long it takes to say that it has a letter

    async def handle_MAIL(self, server, session, envelope, address, options):  # noqa: N802
        self.tries += 1
        if "sender" not in self.refusals:
            envelope.mail_from = address
        return self.refusals.get("sender", "250 OK")

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        if address not in self.refusals:
            envelope.rcpt_tos.append(address)
        return self.refusals.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        refusal = self.refusals.get("data") or self.refusals.get(f"data for {envelope.rcpt_tos[0]}")
        answer = refusal or await super().handle_DATA(server, session, envelope)
        await asyncio.sleep(self.dot_seconds)
        return answer


class Sent:
    def __init__(self, recipient, raw):
        self.recipient, self.raw = recipient, raw
        self.message = message_from_bytes(raw, policy=policy.default)
        self.subject, self.id = str(self.message["Subject"]), self.message["Message-ID"]
        self.text = self.body("plain")
        self.files = {
            part.get_filename(): part.get_payload(decode=True)
            for part in self.message.iter_attachments()
        }

    def body(self, subtype):
        return self.message.get_body([subtype]).get_content().replace("\r\n", "\n")


def mailbox_settings(port, user):
    return {"host": HOST, "port": port, "security": "none", "user": user}


class Club:
    def __init__(self, folder, imap, smtp_port, postbox):
        self.folder, self.imap, self.postbox = folder, imap, postbox
        self.settings = {
            "address": "logs@example.org",
            "contests": FIVE,
            "organizers": [ORGANIZER],
            "judges": [JUDGE],
            "imap": [imap],
            "smtp": {"host": HOST, "port": smtp_port, "security": "none"},
        }
        self._last_received = at("2011-12-03T10:00:00")
        folder.mkdir(parents=True, exist_ok=True)
        self.configure()

    def configure(self, **changes):
        self.settings |= changes
        fresh = self.folder / "robot.toml.new"  # a running service must not see half of it
        fresh.write_text(tomli_w.dumps(self.settings), encoding="utf-8")
        fresh.replace(self.folder / "robot.toml")

    def configure_smtp(self, **changes):
        self.configure(smtp=self.settings["smtp"] | changes)

    @contextmanager
    def mailbox(self, imap=None):
        imap = imap or self.imap
        with IMAPClient(HOST, imap["port"], ssl=False) as client:
            client.login(imap["user"], PASSWORD)
            yield client

    def deliver(self, raw, received=None, folder="INBOX", imap=None):
        """By default a minute after the last letter."""
        self._last_received = at(received) or self._last_received + timedelta(minutes=1)
        with self.mailbox(imap) as client:
            if folder != "INBOX" and not client.folder_exists(folder):
                client.create_folder(folder)
            client.append(folder, raw, msg_time=self._last_received)

    def deliver_logs(self, count):
        for last in "ABCDEFGHIJKLMNOP"[:count]:
            self.deliver(log_letter(call=f"RA3AA{last}"))

    def mail_in(self, case):
        """A letter for each station of a case, with the details that its log may lack."""
        contest, files = rules(case.parent.name), defaultdict(dict)
        for path in sorted((case / "logs").iterdir()):
            files[log_of(decode(path.read_bytes())).call][path.name] = path.read_bytes()
        details = "Мощность: 100 Вт\nТелефон: +7 000 000-00-01\nРазряд: б/р"
        for number, call in enumerate(files):
            raw = letter(f"{file_stem(call).lower()}@example.org", call, details, files[call])
            self.deliver(raw, contest.end + timedelta(minutes=number + 1))
        self.run("poll")
        self.postbox.letters.clear()

    def decide(self, *args, **options):
        return self.run("decide", *args, *BY_JUDGE, **options)

    def results(self, contest="nrl-2011"):
        return by_call(self.json("judge", contest)["entries"])

    def take(self, raw, received=None):
        """Deliver a letter and poll. Gives the outcomes of its submissions, joined."""
        before = len(self.status()["submissions"])
        self.deliver(raw, received)
        self.run("poll")
        with self.robot() as robot:
            found = sorted(robot.store.submissions.listing(), key=lambda it: it.id)[before:]
        return " ".join(submission.outcome for submission in found)

    def run(self, *args, **options):
        return run("--home", self.folder, *args, **options)

    def json(self, *args, status=0):
        return run_json("--home", self.folder, *args, status=status)

    def start(self, *args, program=("-m", "robot"), **options):
        """The command, as a process of its own."""
        command = [sys.executable, *program, "--lang", "en", "--home", self.folder, *args]
        return subprocess.Popen(command, **options)

    def robot(self, now=None):
        home = load_home(self.folder)
        return open_robot(replace(home, clock=lambda: at(now)) if now else home)

    def poll_at(self, minutes):
        """With the clock this long after `NOW`."""
        with self.robot(NOW + timedelta(minutes=minutes)) as robot:
            return poll(robot)

    def outbox(self):
        return tuple(self.status()["outbox"].values())  # waiting, sent, failed

    def status(self):
        return self.json("status")

    def entry(self, call):
        (entry,) = [entry for entry in self.status()["entries"] if entry["call"] == call]
        return entry

    def received(self, call, contest="nrl-2011"):
        with self.robot() as robot:
            return robot.store.dossier(robot.resources.contest(contest), call).entry.received

    def digest(self):
        return self.run("digest").stdout

    def sent(self, to=None):
        return [Sent(*letter) for letter in self.postbox.letters if to in (None, letter[0])]

    @property
    def reply(self):
        return Sent(*self.postbox.letters[-1])
