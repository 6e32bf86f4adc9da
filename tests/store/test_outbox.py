import random

import pytest

from robot.mail.compose import Draft, compose_apart, encoded, encoded_size, put_together
from robot.mail.letter import File
from tests.support.club import NOW, Sent

TABLE = File("results.csv", random.Random(1).randbytes(100_000))


def queue(outbox, draft, once=None):
    composed = _, rest, files = compose_apart(draft, "logs@example.org", "a@example.org", NOW)
    outbox.add("report", "a@example.org", draft.subject, composed, NOW, once=once)
    return put_together(rest, {at: encoded(file) for at, file in files.items()})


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
    attached = Sent("a@example.org", composed[0]).message.iter_attachments()
    assert [part.get_payload(decode=True) for part in attached] == [f.data for f in draft.files]
    assert all(encoded_size(file) == len(encoded(file)) for file in draft.files)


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
