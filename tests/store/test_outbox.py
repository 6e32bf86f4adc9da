import random

import pytest

from robot.mail.compose import Draft, compose
from robot.mail.letter import File
from tests.support.club import NOW

TABLE = File("results.csv", random.Random(1).randbytes(100_000))


def queue(outbox, draft, once=None):
    composed = compose(draft, "logs@example.org", "a@example.org", NOW)
    outbox.add("report", "a@example.org", draft.subject, composed, NOW, once=once)
    return composed[1]


@pytest.mark.parametrize(
    "draft",
    [
        Draft("No files", "Текст", "<p>Текст</p>"),
        Draft("Twice", "Текст", files=[TABLE, File("empty.txt", b""), TABLE]),
        Draft("A long name", "", files=[File("Отчёт " * 20, b"QSO")]),
        Draft("Looks like one", "\nContent-Disposition: attachment\n\nQSO - 73\n", files=[TABLE]),
    ],
    ids=lambda draft: draft.subject,
)
def test_a_letter_is_sent_byte_for_byte_as_it_was_composed(club, draft):
    with club.robot() as robot:
        composed = [queue(robot.store.outbox, draft) for _ in range(2)]
        assert [robot.store.outbox.message(number) for number in (1, 2)] == composed


def test_a_file_that_many_letters_carry_is_stored_once(club):
    club.status()
    before = (club.folder / "robot.db").stat().st_size
    with club.robot() as robot:
        for number in range(20):
            files = [TABLE, File("own.txt", b"%d" % number)]
            queue(robot.store.outbox, Draft("Итоги", "", files=files))
    assert (club.folder / "robot.db").stat().st_size - before < 2 * len(TABLE.data)


def test_a_letter_that_is_not_queued_again_leaves_the_first_as_it_was(club):
    with club.robot() as robot:
        first = queue(robot.store.outbox, Draft("Итоги", ""), once="key")
        queue(robot.store.outbox, Draft("Итоги", "", files=[TABLE]), once="key")
        assert robot.store.outbox.message(1) == first
        assert robot.store.db.table("attachments").count == 0
