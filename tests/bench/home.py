"""What the work in a home costs, as letters and entries grow in number."""

import os
import shutil
from contextlib import ExitStack
from datetime import timedelta

import trustme

from robot.demo.letters import letter
from robot.demo.loggers import log_files
from robot.demo.servers import imap_server, smtp_server
from robot.demo.simulation import Plan, simulate
from robot.mail.arrivals import Arrival
from robot.mail.headers import fingerprint
from robot.radio.atlas import load_atlas
from robot.service.pending import answer_pending
from tests.bench.measure import LOGROBOT, against, compared, cost_of
from tests.support import dovecot
from tests.support.club import PASSWORD, Club, MoodyPostbox, mailbox_settings
from tests.support.samples import DETAILS, cabrillo, log_letter, other_call, rules

CONTEST = "voronezh-2012"
_SAME = 1.1  # two runs of the very same work differ by this much


def senders(folder):
    """a poll of 300 letters: from 300 addresses, then from one"""
    for kind in (logs, logs_then_details, rejected_then_mended):
        with ExitStack() as servers:
            clubs = [
                club_with(folder / f"{kind.__name__}-{name}", kind(sender_of), servers)
                for name, sender_of in (("many", _own_address), ("one", _secretary))
            ]
            yield compared(kind.__doc__, *_fastest_afresh(clubs, "poll"), _SAME)
            assert [len(club.postbox.letters) for club in clubs] == [300, 300]


def entries(folder):
    """100 entries of 300 QSOs, then 1,000"""
    with ExitStack() as servers:
        clubs = [club_with(folder / str(n), simulated(n), servers) for n in (100, 1000)]
        yield compared("a poll, all answered", *_fastest_afresh(clubs, "poll"), 11)
        assert [len(club.postbox.letters) for club in clubs] == [100, 1000]
        yield compared("a poll, nothing new", *_fastest_afresh(clubs, "poll"), 11)
        yield compared("a digest", *_fastest_afresh(clubs, "digest"), 11)
        final = ("judge", CONTEST, "--final", "--out", folder / "outputs")
        yield compared("a final run, all outputs", *_fastest_afresh(clubs, *final), 11)
        before = [_megabytes(club) for club in clubs]
        yield compared("publish", *_fastest_afresh(clubs, "publish", CONTEST), 11)
        yield _added(clubs, before)


def ties(folder, counts=(300, 3000)):
    """300 entries that all have one score, then 3,000"""
    with ExitStack() as servers:
        clubs = [filled(club_with(folder / str(n), [], servers), _tied(n)) for n in counts]
        for title, *command in (
            ("a final run", "judge", CONTEST, "--final"),
            ("publish", "publish", CONTEST),
        ):
            before = [_megabytes(club) for club in clubs]
            yield compared(title, *_fastest_afresh(clubs, *command, rounds=1), 11)
            yield _added(clubs, before)


def _tied(count):
    for call in map(other_call, range(10, 10 + count)):
        yield _log(call, _own_address, 5, DETAILS)


def _added(clubs, before):
    small, large = (_megabytes(club) - was for club, was in zip(clubs, before, strict=True))
    times = against(large / small, 11)
    return f"{'…adds to the database':<26}{small:14.1f} MB  {large:14.1f} MB   times: {times}"


def filled(club, letters, received=None):
    """With these letters answered and no reply left to send, without any mail server."""
    with club.robot() as robot, robot.store.transaction():
        for raw in letters:
            arrival = Arrival(raw, received or rules(CONTEST).end, len(raw), whole=True)
            robot.store.letters.add(arrival, fingerprint(raw))
        answer_pending(robot)
        for out in robot.store.outbox.waiting(None):
            robot.store.outbox.mark_sent(out, rules(CONTEST).end)
    return club


def logs(sender_of):
    """logs"""
    return [_log(call, sender_of, text=DETAILS) for call in map(other_call, range(300))]


def logs_then_details(sender_of):
    """logs, then their details"""
    calls = list(map(other_call, range(150)))
    details = [letter(sender_of(call), call, DETAILS) for call in calls]
    return [_log(call, sender_of) for call in calls] + details


def rejected_then_mended(sender_of):
    """rejected, then mended"""
    calls = list(map(other_call, range(150)))
    return [_log(call, sender_of, qsos, DETAILS) for qsos in (0, 150) for call in calls]


def _own_address(call):
    return f"{call.lower()}@example.org"


def _secretary(_):
    return "secretary@example.org"


def _log(call, sender_of, qsos=150, text=""):
    log = cabrillo(call, qsos, CONTEST, CONTEST=CONTEST)
    return log_letter(log, call, sender_of(call), text=text)


def simulated(count, qsos=300):
    for player in simulate(rules(CONTEST), load_atlas(), Plan(count, count * qsos)):
        (log,) = log_files(player, rules(CONTEST)).values()
        yield log_letter(log, player.call, text=DETAILS)


def club_with(folder, letters, servers):
    os.environ["LOGROBOT_PASSWORD"] = PASSWORD
    user, postbox = f"{folder.name}@example.org", MoodyPostbox()
    if dovecot.program():
        port = servers.enter_context(dovecot.Dovecot(trustme.CA())).port
    else:
        port = servers.enter_context(imap_server(user, PASSWORD))
    smtp_port = servers.enter_context(smtp_server(postbox))
    club = Club(folder, mailbox_settings(port, user), smtp_port, postbox)
    club.configure(limits={"replies_per_address": 1000})
    with club.mailbox() as client:
        for number, raw in enumerate(letters, 1):
            client.append("INBOX", raw, msg_time=rules(CONTEST).end + timedelta(seconds=number))
    club.status()  # makes the database
    return club


def _fastest_afresh(clubs, *args, rounds=3):
    """The clubs take turns, and each round starts from the database as it is now."""

    def once(club):
        shutil.copy(club.folder / "before.db", club.folder / "robot.db")
        shutil.rmtree(club.folder.parent / "outputs", ignore_errors=True)
        club.postbox.letters.clear()
        return cost_of((*LOGROBOT, "--home", club.folder, *args), club.folder / "out")

    for club in clubs:
        shutil.copy(club.folder / "robot.db", club.folder / "before.db")
    costs = [[once(club) for club in clubs] for _ in range(rounds)]
    return [min(column) for column in zip(*costs, strict=True)]


def _megabytes(club):
    return (club.folder / "robot.db").stat().st_size / 2**20
