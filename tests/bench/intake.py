"""What taking letters costs, as the mailbox and the letters grow."""

import contextlib
import os
import time

import trustme

from robot.demo.servers import imap_server, smtp_server
from robot.entries.details_in_text import read_details
from robot.logs.reader import read_qsos
from robot.mail.letter import read_envelope
from robot.unpacking.limits import Limits
from robot.unpacking.search import search_letter
from tests.bench.measure import LOGROBOT, against, cost_of, fastest
from tests.support import dovecot
from tests.support.awkward import SHAPES
from tests.support.club import PASSWORD, Club, MoodyPostbox, at, mailbox_settings
from tests.support.samples import cabrillo, log_letter, other_call, rules


def intake(folder):
    """200 letters, then 2,000, each with a log of 150 QSOs, fetched, read and answered"""
    os.environ["LOGROBOT_PASSWORD"] = PASSWORD
    yield f"IMAP server: {'Dovecot' if dovecot.program() else 'pymap (Dovecot needs root)'}"
    with contextlib.ExitStack() as servers:
        clubs = [_club(folder / str(count), count, servers) for count in (200, 2000)]
        polls = [(*LOGROBOT, "--home", club.folder, "poll") for club in clubs]
        small, large = map(min, zip(*(_first_polls(clubs, polls) for _ in range(3)), strict=True))
        times = against(large.seconds / small.seconds, 12)
        yield f"the first poll  {small}  {large}   times: {times}"
        yield f"peak MB: {against(large.mb, 200)}"
        small, large = fastest(polls, folder / "out", rounds=5)
        yield f"nothing new     {small}  {large}   times: {large.seconds / small.seconds:.2f}"


def readers(folder):
    """letters that repeat one awkward piece 5,000 times, then 50,000"""
    ratios = {name: _growth(shape(5000), shape(50_000)) for name, shape in SHAPES.items()}
    worst = max(ratios, key=ratios.get)
    median = sorted(ratios.values())[len(ratios) // 2]
    yield f"{len(ratios)} shapes; times: median {median:.1f}, worst {ratios[worst]:.1f} ({worst})"


def _first_polls(clubs, polls):
    for club in clubs:
        (club.folder / "robot.db").unlink(missing_ok=True)
        club.postbox.letters.clear()
    costs = [cost_of(poll, clubs[0].folder / "out") for poll in polls]
    assert [len(club.postbox.letters) for club in clubs] == [200, 2000]
    return costs


def _club(folder, letters, servers):
    user, postbox = f"{letters}@example.org", MoodyPostbox()
    if dovecot.program():
        port = servers.enter_context(dovecot.Dovecot(trustme.CA())).port
    else:
        port = servers.enter_context(imap_server(user, PASSWORD))
    smtp_port = servers.enter_context(smtp_server(postbox))
    club = Club(folder, mailbox_settings(port, user), smtp_port, postbox)
    with club.mailbox() as client:
        for call in map(other_call, range(letters)):
            raw = log_letter(cabrillo(call, 150), call)
            client.append("INBOX", raw, msg_time=at("2011-12-03T10:00:00"))
    return club


def _growth(small, large):
    """The small letter is read ten times over, so that both timings meet the same noise."""
    rounds = [(_reading_time([small] * 10), _reading_time([large])) for _ in range(7)]
    tenfold, whole = map(min, zip(*rounds, strict=True))
    return 10 * whole / tenfold


def _reading_time(letters):
    start = time.perf_counter()
    for raw in letters:
        read_envelope(raw)
        contents = search_letter(raw, Limits())
        read_details(contents.text)
        for found in contents.logs:
            read_qsos(found.log, rules("nrl-2011").layout if found.log.format != "edi" else None)
    return time.perf_counter() - start
