"""The sets of letters in tests/data, each against its expected.csv."""

import os
from collections import Counter

import pytest

from tests.support.club import FIVE, at
from tests.support.samples import DATA, rows_of

SERVED = {
    "basics": ["voronezh-2012"],
    "forms": FIVE,
    "hazards": FIVE,
    "reported": FIVE,
    "new": FIVE,
}


def mail_in(club, name):
    club.configure(contests=SERVED[name])
    rows = rows_of(DATA / "letters" / name / "expected.csv")
    for row in {row["file"]: row for row in rows}.values():
        raw = (DATA / "letters" / name / row["file"]).read_bytes()
        club.deliver(raw, at(row["received"][:-1]), row["folder"])
    return rows


def as_text(value):
    return str(value).lower() if isinstance(value, bool) else str(value)


@pytest.mark.parametrize("name", SERVED)
def test_every_letter_gets_its_outcome_entry_and_reply(any_club, name):
    rows = mail_in(any_club, name)
    any_club.run("poll")
    status = any_club.status()

    looked_at = sorted((row for row in rows if row["outcome"]), key=lambda row: row["received"])
    for row, submission in zip(looked_at, status["submissions"], strict=True):
        stated = {key: row[key] for key in submission if row[key]}
        assert {key: as_text(submission[key]) for key in stated} == stated, row["file"]
        for key, _, value in (item.partition("=") for item in row["entry"].split(";") if item):
            assert as_text(any_club.entry(row["call"])[key]) == value, row["file"]

    answered = {row["file"]: row["sender"] for row in rows if row["reply"] == "yes"}
    replies = [sent.recipient for sent in any_club.sent() if sent.message["In-Reply-To"]]
    assert Counter(replies) == Counter(answered.values())
    assert status["outbox"] == {"waiting": 0, "sent": len(any_club.sent()), "failed": 0}


def test_a_second_poll_does_nothing_and_the_mailbox_is_unchanged(any_club):
    def contents():
        with any_club.mailbox() as client:
            client.select_folder("INBOX", readonly=True)
            return client.fetch(client.search(), ["FLAGS", "INTERNALDATE", "RFC822.SIZE"])

    mail_in(any_club, "basics")
    before = contents()
    any_club.run("poll")
    status, sent = any_club.status(), len(any_club.sent())

    assert any_club.run("poll").output == ""
    assert (any_club.status(), len(any_club.sent())) == (status, sent)
    assert contents() == before


@pytest.mark.parametrize("zone", ["Pacific/Kiritimati", "America/Los_Angeles"])
def test_the_machines_time_zone_makes_no_difference(any_club, zone):
    rows = mail_in(any_club, "basics")
    assert any_club.start("poll", env=os.environ | {"TZ": zone}).wait() == 0

    found = [(it["received"], it["outcome"]) for it in any_club.status()["submissions"]]
    assert found == [(row["received"], row["outcome"]) for row in rows if row["outcome"]]
    assert "21.07.2012 15:30 UTC (19:30 МСК)" in any_club.sent()[0].text
