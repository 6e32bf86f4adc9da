"""`make faults`: the service under SIGKILLs and outages, against Dovecot and an SMTP server."""

import contextlib
import os
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path

import trustme

from robot.demo.servers import smtp_server
from tests.support.club import PASSWORD, Club, MoodyPostbox, mailbox_settings
from tests.support.dovecot import Dovecot, free_port, program
from tests.support.samples import cabrillo, log_letter, other_call

OUTAGES = (
    "smtp down",
    "imap down",
    "4xx",
    "sender blocked",
    "moved from spam",
    "new uidvalidity",
    "two at once",
)


class FaultTest:
    def __init__(self, folder, dovecot, seed):
        self._random, self._dovecot = random.Random(seed), dovecot
        self._smtp, self._smtp_port = contextlib.ExitStack(), free_port()
        imap = mailbox_settings(dovecot.port, "faults@example.org")
        self.club = Club(folder, imap, self._smtp_port, MoodyPostbox())
        self.club.configure(contests=["nrl-2011"], organizers=[], poll_seconds=0.2)
        self.calls, self.kills, self.kills_in_mid_work = [], 0, 0

    def run(self, letters, kills):
        with self._smtp:
            self._start_smtp()
            for round_ in range(kills):
                self._deliver(letters * (round_ + 1) // kills - len(self.calls))
                with self._outage(OUTAGES[round_ // 2 % len(OUTAGES)] if round_ % 2 == 0 else ""):
                    self._run_and_kill()
            self.club.run("poll", "--flush")
        return self.figures()

    def figures(self):
        status, ids = self.club.status(), defaultdict(list)
        for sent in self.club.sent():
            ids[sent.recipient].append(sent.id)
        submitted = Counter(
            it["call"] for it in status["submissions"] if it["outcome"] == "accepted"
        )
        return {
            "letters": len(self.calls),
            "kills": self.kills,
            "kills in mid-work": self.kills_in_mid_work,
            "submissions": len(status["submissions"]),
            "entered once": sum(submitted[call] == 1 for call in self.calls),
            "answered": sum(f"{call.lower()}@example.org" in ids for call in self.calls),
            "answered with two different replies": sum(len(set(it)) > 1 for it in ids.values()),
            "replies repeated": sum(len(it) - 1 for it in ids.values()),
            "still waiting or failed": status["outbox"]["waiting"] + status["outbox"]["failed"],
        }

    def _deliver(self, count):
        for _ in range(count):
            self.calls.append(call := other_call(len(self.calls)).replace("RW", "RA"))
            raw = log_letter(cabrillo(call, self._random.randint(5, 200)), call)
            self.club.deliver(raw, folder=self._random.choice(["INBOX"] * 4 + ["Спам"]))

    def _run_and_kill(self):
        """Start-up is slow and dull, so the random moment is counted from a line of the log."""
        command = self._random.choice([("run",), ("poll", "--flush")])
        with self.club.start(*command, stderr=subprocess.PIPE) as process:
            process.stderr.readline()
            time.sleep(self._random.uniform(0, 0.5))
            was_alive = process.poll() is None
            process.kill()
        if not was_alive:  # it finished first, so this kill did not count
            with self.club.start("run", stderr=subprocess.PIPE) as process:
                process.stderr.readline()
                time.sleep(self._random.uniform(0, 0.1))
                process.kill()
        status = self.club.status()
        self.kills += 1
        self.kills_in_mid_work += was_alive and status["outbox"]["sent"] < len(self.calls)

    @contextlib.contextmanager
    def _outage(self, kind):
        refusals = self.club.postbox.refusals
        with contextlib.ExitStack() as mending:
            mending.callback(refusals.clear)
            if kind == "smtp down":
                self._smtp.close()
                mending.callback(self._start_smtp)
            elif kind == "imap down":
                self._dovecot.stop()
                mending.callback(self._dovecot.start)
            elif kind == "4xx":
                refusals["data"] = "451 Try again later"
            elif kind == "sender blocked":
                refusals["sender"] = "550 5.7.1 Sender is blocked"
            elif kind == "moved from spam":
                with self.club.mailbox() as client:
                    client.select_folder("Спам")
                    client.move(client.search(), "INBOX")
            elif kind == "new uidvalidity":
                self._renumber()
            elif kind == "two at once":
                mending.enter_context(self.club.start("poll", "--flush", stderr=subprocess.DEVNULL))
            yield

    def _renumber(self):
        """Dovecot numbers a folder afresh when it has lost its lists."""
        for pattern in ("dovecot-uidlist", "dovecot.index*", "dovecot.list.index*"):
            for file in self._dovecot.folder.rglob(pattern):
                file.unlink()

    def _start_smtp(self):
        self._smtp.enter_context(smtp_server(self.club.postbox, self._smtp_port))


def holds(figures):
    letters = figures["letters"]
    return (
        figures["submissions"] == figures["entered once"] == figures["answered"] == letters
        and figures["answered with two different replies"]
        == figures["still waiting or failed"]
        == 0
        and figures["replies repeated"] <= figures["kills"]
    )


if __name__ == "__main__":
    if not program():
        sys.exit("The fault test needs Debian's dovecot-imapd, and root to start it.")
    os.environ["LOGROBOT_PASSWORD"] = PASSWORD
    with tempfile.TemporaryDirectory() as scratch, Dovecot(trustme.CA()) as server:
        found = FaultTest(Path(scratch), server, seed=1).run(letters=450, kills=30)
    for what, count in found.items():
        print(f"{count:5}  {what}")
    sys.exit(0 if holds(found) else "The promises do not hold.")
