"""One visitor cannot use up the day for the others, and a cap that is reached is told."""

from datetime import timedelta

import pytest

from tests.support.pages import JSON, URL, path_in, text_of
from tests.support.samples import cabrillo, log_letter, other_call

PHOTO = b"\xff\xd8\xff" + bytes(400_000)


def status_from(pages, visitor, log, email="any@example.org"):
    pages.stranger.environ_base["REMOTE_ADDR"] = visitor
    return pages.post(log, email, headers=JSON).status_code


def test_one_visitors_photos_stop_nobody_else_and_the_judges_are_told(pages, club):
    club.configure(web={"url": URL, "upload_mb_per_day": 1})
    assert [status_from(pages, "192.0.2.1", PHOTO) for _ in range(3)] == [200, 200, 429]
    assert status_from(pages, "192.0.2.2", cabrillo()) == 200
    judge = pages.judge()
    assert "1.0 MB of uploads are used up" in text_of(judge.get("/desk/"))
    pages.now += timedelta(days=1)
    assert "used up" not in text_of(judge.get("/desk/"))


def test_many_visitors_together_get_only_twice_the_cap(pages, club):
    club.configure(web={"url": URL, "uploads_per_day": 2})
    statuses = [status_from(pages, f"192.0.2.{n}", cabrillo(other_call(n))) for n in range(5)]
    assert statuses == [200, 200, 200, 200, 429]


@pytest.mark.parametrize("cap", ["uploads_per_day", "uploads_per_address"])
def test_no_strangers_uploads_stop_an_owners_protest(pages, club, cap):
    club.configure(web={"url": URL, cap: 1})
    club.take(log_letter())
    link = path_in(club.reply, "my")
    assert [status_from(pages, "192.0.2.1", PHOTO, "ra3aaa@example.org") for _ in "12"] == [
        200,
        429,
    ]
    protest = {"action": "protest", "words": "Связь была"}
    assert pages.stranger.post(link, data=protest).status_code == 303
    assert pages.stranger.post(link, data=protest).status_code == (
        429 if cap == "uploads_per_address" else 303
    )


def test_the_cap_on_forms_is_told_too(pages, club):
    club.configure(web={"url": URL, "forms_per_hour": 1})
    assert [pages.post().status_code for _ in range(2)] == [200, 429]
    assert "used up the forms" in text_of(pages.judge().get("/desk/"))
