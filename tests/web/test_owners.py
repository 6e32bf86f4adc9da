"""Nobody sees or takes another's entry, and a typed address must be proved."""

from datetime import timedelta

import pytest

from robot.demo.letters import letter
from tests.support.club import NOW, at
from tests.support.pages import URL, Pages, fields_of, path_in, text_of
from tests.support.samples import cabrillo, edi, log_letter, other_call

OWNER, OTHER, TYPO = "ra3aaa@example.org", "other@example.org", "ra3aab@example.org"
HOME, WHO = "улица Тайная 7", "Тайнова Мария Ильинична"
WHOLE = cabrillo(NAME=WHO, ADDRESS=HOME, qsos=12)


def all_sent_to(club, address):
    return "\n".join(each.text for each in club.sent(address))


def owner_of(pages, call="RA3AAA", contest="nrl-2011"):
    with pages.robot() as robot:
        return robot.store.dossier(robot.resources.contest(contest), call).owner


def use_the_last_link(pages, club, address):
    pages.poll()
    path = path_in(club.sent(address)[-1], "confirm")
    answer = pages.submit(pages.stranger, pages.stranger.get(path))
    pages.poll()
    return answer


def reply_to(club, address, text):
    last = club.sent(address)[-1]
    return letter(address, f"Re: {last.subject}", text, In_Reply_To=last.message["Message-ID"])


def publish(club):
    club.run("judge", "nrl-2011", "--final", "--anyway")
    said = club.run("publish", "nrl-2011")
    club.run("poll")
    return said.stdout + said.stderr


@pytest.mark.parametrize("is_proved", [False, True])
def test_a_stranger_who_came_first_neither_sees_nor_gets_the_real_log(pages, club, is_proved):
    pages.upload(cabrillo(qsos=1), OTHER)
    if is_proved:
        use_the_last_link(pages, club, OTHER)
    assert pages.upload(WHOLE, OWNER)["outcome"] == "held"
    pages.poll()
    assert "/confirm/" not in club.sent(OTHER)[-1].text
    assert "not the earlier one" in text_of(pages.judge().get("/desk/"))
    club.decide("accept", 2)
    pages.poll()
    assert any(HOME in each.text and "/my/" in each.text for each in club.sent(OWNER))
    assert owner_of(pages) == OWNER and "not confirmed" not in publish(club)
    assert "Тайн" not in all_sent_to(club, OTHER) and OWNER not in all_sent_to(club, OTHER)
    assert club.sent(OWNER)[-1].files and "Итоги" not in club.sent(OTHER)[-1].subject


def test_what_a_former_owner_added_is_not_shown_to_the_next(pages, club):
    club.take(log_letter(cabrillo(ADDRESS=None), sender=OTHER))
    club.take(log_letter(cabrillo(qsos=12, ADDRESS=None)))
    club.take(letter(OTHER, "RA3AAA", f"Адрес: {HOME}"))
    club.decide("accept", 2)
    club.take(log_letter(cabrillo(qsos=12, ADDRESS=None), text="ещё раз"))
    assert club.reply.recipient == OWNER and HOME not in all_sent_to(club, OWNER)


def test_a_typed_address_gets_the_details_and_the_results_once_its_link_is_used(pages, club):
    pages.upload(WHOLE)
    pages.poll()
    assert "not confirmed: RA3AAA" in publish(club)
    assert all(
        not each.files and "/my/" not in each.text and "Тайн" not in each.text
        for each in club.sent()
    )
    assert "Тайн" not in pages.stranger.get(path_in(club.reply, "confirm")).text
    assert "not confirmed" in text_of(pages.judge().get("/desk/nrl-2011/entry?call=RA3AAA"))
    pages.now = NOW + timedelta(days=9000)
    assert HOME in use_the_last_link(pages, club, OWNER).text
    receipt, results = club.sent()[2:]
    assert HOME in receipt.text and results.files and club.outbox()[0] == 0


@pytest.mark.parametrize(("words", "proves"), [("Да, это я", True), ("Вы ошиблись адресом", False)])
def test_without_a_url_a_reply_proves_the_address(pages, club, words, proves):
    pages.site.close()
    pages = Pages(club, url=None)
    pages.stranger.post(
        "/nrl-2011/upload",
        data={"text": WHOLE, "email": OWNER, "action": "send"},
        base_url="http://localhost",
    )
    pages.poll()
    assert "http" not in club.reply.text and "reply to this letter" in club.reply.text
    club.deliver(reply_to(club, OWNER, words), pages.now)
    pages.poll()
    assert (HOME in all_sent_to(club, OWNER)) == proves
    assert (words in club.digest()) != proves
    pages.site.close()


def test_an_automatic_reply_proves_nothing(pages, club):
    pages.upload(WHOLE)
    pages.poll()
    club.deliver(
        letter(OWNER, "Re: RA3AAA", "Я в отпуске", Auto_Submitted="auto-replied"), pages.now
    )
    pages.poll()
    assert HOME not in all_sent_to(club, OWNER)


def test_a_mistyped_address_is_corrected_on_the_page_that_answers(pages, club):
    answer = pages.submit(pages.stranger, pages.post(WHOLE, TYPO), action="send")
    pages.poll()
    path = answer.text.split('action="')[1].split('"')[0]
    assert pages.submit(pages.stranger, answer, path, **{"right-email": "oops"}).status_code == 400
    for _ in range(2):
        assert "is corrected" in text_of(
            pages.submit(pages.stranger, answer, path, **{"right-email": OWNER})
        )
    assert pages.stranger.post(path_in(club.sent(TYPO)[0], "confirm")).status_code == 410
    club.deliver(reply_to(club, TYPO, "Что это?"), pages.now)
    assert HOME in use_the_last_link(pages, club, OWNER).text
    assert len(club.sent(TYPO)) == 1 and club.received("RA3AAA", "nrl-2011") == at(
        "2011-12-03T10:00:00"
    )
    club.take(log_letter(cabrillo(qsos=13)))
    assert pages.submit(pages.stranger, answer, path, **{"right-email": OTHER}).status_code == 410


@pytest.mark.parametrize("way", ["upload", "mail"])
def test_the_same_log_under_the_right_address_goes_to_a_judge_and_keeps_its_time(pages, club, way):
    pages.upload(WHOLE, TYPO)
    pages.now = at("2011-12-25T10:00:00")
    if way == "upload":
        assert pages.upload(WHOLE, OWNER)["outcome"] == "held"
    else:
        assert club.take(log_letter(WHOLE), "2011-12-25T10:00:00") == "held"
    club.decide("accept", 2)
    assert owner_of(pages) == OWNER and club.received("RA3AAA", "nrl-2011") == at(
        "2011-12-03T10:00:00"
    )


def test_a_judge_hands_an_entry_over_wholly_and_can_take_that_back(pages, club):
    club.take(log_letter(sender=OTHER, text=f"Адрес: {HOME}"))
    private = path_in(club.reply, "my")
    club.decide("set", "nrl-2011", "RA3AAA", "email", OWNER)
    assert club.take(log_letter(cabrillo(qsos=11), sender=OTHER)) == "held"
    assert (
        club.take(log_letter(sender=OTHER, text="снова")) == "duplicate"
        and HOME not in club.reply.text
    )
    assert pages.stranger.get(private).status_code == 404 and OWNER not in all_sent_to(club, OTHER)
    club.decide("undo", 1)
    assert pages.stranger.get(private).status_code == 200
    club.decide("set", "nrl-2011", "RA3AAA", "email", OWNER)
    assert club.take(log_letter(cabrillo(qsos=12))) == "accepted" and HOME in club.reply.text
    assert OWNER not in all_sent_to(club, OTHER)


def test_results_follow_an_address_that_is_set_after_they_were_sent(pages, club):
    pages.upload(WHOLE, TYPO)
    publish(club)
    assert "Send them again" in club.decide("set", "nrl-2011", "RA3AAA", "email", OWNER).stdout
    club.run("publish", "nrl-2011")
    club.take(reply_to(club, TYPO, "да"))
    assert club.sent(OWNER)[-1].files and not any(each.files for each in club.sent(TYPO))
    assert "Тайн" not in all_sent_to(club, TYPO)


@pytest.mark.parametrize("changes", ["details", "qsos"])
def test_of_two_corrections_the_newer_stands_in_whichever_order_they_are_confirmed(
    pages, club, changes
):
    club.take(log_letter(), "2011-12-03T09:00:00")
    for number in (1, 2):
        pages.now += timedelta(minutes=1)
        log = cabrillo(qsos=10 + number * (changes == "qsos"))
        pages.submit(
            pages.stranger,
            pages.post(log),
            action="send",
            **{"detail-address": f"Энск, а/я {number}"},
        )
    pages.poll()
    older, newer = (path_in(each, "confirm") for each in club.sent(OWNER)[1:])
    assert "is not taken yet" in text_of(pages.stranger.get(path_in(club.sent()[0], "my")))
    assert [pages.stranger.post(path).status_code for path in (newer, older)] == [200, 410]
    assert fields_of(pages.stranger.get(path_in(club.sent()[0], "my")))["detail-address"] == [
        "Энск, а/я 2"
    ]
    assert "To do: 0" in text_of(pages.judge().get("/desk/"))


def test_a_second_upload_says_at_once_that_a_judge_must_decide(pages, club):
    pages.now = at("2012-07-21T15:00:00")
    pages.upload(cabrillo("UA3QAA", 5, "voronezh-2012"), OWNER, "voronezh-2012")
    again = pages.upload(cabrillo("UA3QAA", 6, "voronezh-2012"), OWNER, "voronezh-2012")
    assert [each["code"] for each in again["problems"]] == ["held-upload", "held-once"]


def test_another_band_is_worded_as_an_addition(pages, club):
    pages.now = at("2015-08-03T10:00:00")
    for band in ("144 MHz", "432 MHz"):
        pages.upload(edi(band=band), contest="ural-cup-2015")
    pages.poll()
    assert "replaces nothing" in text_of(pages.stranger.get(path_in(club.reply, "confirm")))


def test_a_coach_is_told_that_later_receipts_wait_and_one_link_proves_them_all(pages, club):
    def send(number):
        return text_of(
            pages.submit(pages.stranger, pages.post(cabrillo(other_call(number))), action="send")
        )

    assert ["within a day" in send(number) for number in range(12)] == [False] * 10 + [True] * 2
    use_the_last_link(pages, club, OWNER)
    assert "not confirmed" not in publish(club)


def test_the_private_page_has_the_last_day_the_diploma_and_a_word_on_late_protests(pages, played):
    pages.now = NOW
    pages.judge().post("/desk/nrl-2011/results", data={"action": "preliminary"})
    pages.poll()
    private = path_in(played.sent(OWNER)[-1], "my")
    shown = text_of(pages.stranger.get(private))
    assert (
        "last day for protests is 2011-12-25" in shown
        and "diploma" not in shown.split("Personal")[0]
    )
    publish(played)
    assert "time for protests is over" in text_of(pages.stranger.get(private))
    assert pages.stranger.get(f"{private}/diploma.pdf").data.startswith(b"%PDF")


@pytest.mark.parametrize(("ticked", "is_shown"), [({}, False), ({"publish": "on"}, True)])
def test_a_name_from_the_form_is_published_only_with_its_own_consent(pages, club, ticked, is_shown):
    pages.submit(pages.stranger, pages.post(WHOLE), action="send", **ticked)
    pages.upload(cabrillo("RA3BBB"), OTHER)  # a script is not asked
    shown = pages.stranger.get("/nrl-2011/received").text
    assert (WHO in shown) == is_shown and "Образцов" in shown


def test_a_hidden_name_goes_from_all_that_is_public_and_changes_no_result(pages, club, tmp_path):
    club.take(log_letter(WHOLE))
    private = path_in(club.reply, "my")
    publish(club)

    def is_public():
        club.run("finals", "nrl-2011", "--out", tmp_path)
        texts = [path.read_text("utf-8") for path in tmp_path.glob("site/*")]
        texts += [pages.stranger.get(f"/nrl-2011/{name}").text for name in ("received", "results")]
        return {WHO in text for text in texts}

    pages.stranger.post(private, data={"action": "hide-name"})
    assert is_public() == {False}
    pages.stranger.post(private, data={"action": "show-name"})
    assert is_public() == {True}
    club.run("hide-name", "ra3aaa")
    assert is_public() == {False} and "changed" not in text_of(pages.judge().get("/desk/"))


def test_letters_follow_the_language_that_the_entrant_used(pages, club):
    pages.stranger.get("/?lang=en")
    pages.submit(pages.stranger, pages.post(cabrillo("UN7AAA")), action="send")
    pages.poll()
    assert club.reply.subject.startswith("Log accepted") and URL in club.reply.text
    club.take(log_letter(call="UN7BBB", text="Hello, here is my log. Thank you"))
    assert club.reply.subject.startswith("Log accepted")
    club.take(log_letter(call="UN7CCC", text="Sent from my iPhone"))
    assert club.reply.subject.startswith("Отчёт принят")


def test_a_search_without_a_hit_does_not_say_that_no_log_has_come(pages, played):
    assert "Logs received: 4" in text_of(pages.stranger.get("/nrl-2011/received?q=ZZ"))


def test_the_answer_about_consent_is_no_plea(pages):
    pages.now = at("2011-12-25T10:00:00")
    assert "passed on" not in text_of(pages.submit(pages.stranger, pages.post(), action="send"))
