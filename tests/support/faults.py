"""`make faults`: the service under SIGKILLs and outages, against Dovecot and an SMTP server."""

import contextlib
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path

import trustme

from tests.support.club import PASSWORD, Club, MoodyPostbox, mailbox_settings
from tests.support.dovecot import Dovecot, free_port, program
from tests.support.outages import Outages
from tests.support.samples import cabrillo, log_letter, other_call


class FaultTest:
    def __init__(self, folder, dovecot, seed):
        self._random = random.Random(seed)
        imap = mailbox_settings(dovecot.port, "faults@example.org")
        self.club = Club(folder, imap, free_port(), MoodyPostbox())
        self.club.configure(contests=["nrl-2011"], organizers=[], poll_seconds=0.2)
        self.club.configure_smtp(user="logs@example.org")
        self._outages = Outages(self.club, dovecot)
        self.calls, self.kills, self.kills_in_mid_work = [], 0, 0

    def run(self, letters, kills):
        """A round for each kill. Each kind of outage gets one round, and the rest are calm."""
        rounds = list(self._outages.kinds)
        while len(rounds) < kills:
            rounds.insert(self._random.randrange(len(rounds)), None)
        with self._outages:
            for number, outage in enumerate(rounds, 1):
                self._deliver(letters * number // len(rounds) - len(self.calls))
                with contextlib.ExitStack() as mending:
                    complaint = outage and outage(mending)
                    said = self._run_and_kill()
                    if complaint and complaint not in said:  # killed before it met the outage
                        said = self._start("poll", "--flush").communicate()[1]
                        assert complaint in said, (outage.__name__, said)
            self.club.run("poll", "--flush")
        return self.figures()

    def figures(self):
        status, ids = self.club.status(), defaultdict(list)
        for sent in self.club.sent():
            if sent.subject.startswith("Отчёт принят"):
                ids[sent.recipient].append(sent.id)
        submitted = Counter(
            it["call"] for it in status["submissions"] if it["outcome"] == "accepted"
        )
        return {
            "letters": len(self.calls),
            "kills": self.kills,
            "kills in mid-work": self.kills_in_mid_work,
            "forged or list mail": self._outages.to_be_held,
            "held": sum(it["outcome"] == "held" for it in status["submissions"]),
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
            self._outages.last_call = call

    def _start(self, *command):
        options = self._outages.start_options
        return self.club.start(*command, stderr=subprocess.PIPE, encoding="utf-8", **options)

    def _run_and_kill(self):
        """Gives what the process said. A poll that ends before its kill does not count."""
        killed, said = self._kill(self._random.choice([("run",), ("poll", "--flush")]), 0.5)
        self.kills_in_mid_work += killed and self.club.status()["outbox"]["sent"] < len(self.calls)
        self.kills += killed or self._kill(("run",), 0.1)[0]
        return said

    def _kill(self, command, within_seconds):
        """Start-up is slow and dull, so the random moment is counted from a line of the log."""
        with self._start(*command) as process:
            said = process.stderr.readline()
            time.sleep(self._random.uniform(0, within_seconds))
            process.kill()
            said += process.stderr.read()
        return process.returncode == -signal.SIGKILL, said


def holds(figures):
    letters = figures["letters"]
    return (
        figures["entered once"] == figures["answered"] == letters
        and figures["submissions"] - letters == figures["held"] == figures["forged or list mail"]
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
