"""People are heard: protests, questions, pleas, and what they are told in turn."""

import pytest

from robot.demo.letters import letter
from robot.runs.publishing import publish_preliminary
from tests.support.club import JUDGE
from tests.support.samples import cabrillo, log_letter, pdf_text

ENTRANT, LATER = "rk3tww@example.org", "2011-12-20T10:00:00"
FINAL = ("judge", "nrl-2011", "--final")


def test_preliminary_reports_name_the_last_day_and_never_go_twice(played):
    for now in (LATER, "2011-12-22T10:00:00"):
        with played.robot(now) as robot:
            publish_preliminary(robot, robot.resources.contest("nrl-2011"))
    played.run("poll")
    (report,) = played.sent(ENTRANT)
    assert report.subject.startswith("Предварительные итоги") and "НАГРАДЫ" not in report.text
    assert "протестов — 25.12.2011" in report.text and "logs@example.org" in report.text
    assert played.take(letter(ENTRANT, "Протест", "Строка 20"), "2011-12-26T10:00:00") == "protest"
    assert "после последнего дня" in played.run("digest", lang="ru").stdout


def test_a_protest_is_numbered_quoted_ruled_on_and_printed(played, tmp_path):
    assert played.take(letter(ENTRANT, "Протест", "Прошу засчитать строку 20."), LATER) == "protest"
    assert "Его номер — 5" in played.reply.text and "Прошу засчитать строку 20." in played.digest()
    thanks = letter(ENTRANT, f"Re: {played.reply.subject}", "Спасибо", In_Reply_To=played.reply.id)
    assert played.take(thanks) == "ignored"
    assert "protest 5 has no ruling" in played.run(*FINAL, status=1).stderr
    assert "is a protest" in played.decide("refuse", 5, status=2).stderr

    played.run("decide", "rule", 5, "--judge", "Судья", "--reason", "Отклонён")
    played.run("poll")
    assert "Решение: Отклонён" in played.sent(ENTRANT)[-1].text
    played.run(*FINAL, "--out", tmp_path)
    protocol = pdf_text(tmp_path / "judges" / "protocol.pdf")
    assert "Прошу засчитать строку 20." in protocol and "Отклонён" in protocol


@pytest.mark.parametrize(
    ("subject", "text", "outcome", "quoted"),
    [
        ("Апелляция", "Мою ученицу сняли зря", "protest", True),
        ("RK3TWW", "Подаю протест: связь была", "protest", True),
        ("Вопрос", "До какого числа принимаете отчёты?", "ignored", True),
        ("Вопрос", "Как подать протест по итогам?", "ignored", True),
        ("Соревнования", "Протеста не будет, спасибо", "ignored", True),
        ("Дача", "Протестировал насос, отчёт за тобой", "ignored", False),
        ("Новости", "В городе акция протеста", "ignored", False),
        ("Апелляция по делу 2-15/2011", "Ваша жалоба принята судом", "ignored", False),
        ("Апелляция", "Верните связи RK3TWW, или пойду в суд", "protest", True),
        ("RK3TWW", "Прошу считать это письмо протестом, хорошо?", "protest", True),
        ("RK3TWW", "Я не согласен и протестую", "protest", True),
        ("Итоги", "Не подаю протест, но связь была", "ignored", True),
    ],
)
def test_what_is_about_the_contest_is_quoted_and_private_mail_is_not(
    played, subject, text, outcome, quoted
):
    assert played.take(letter("coach@example.org", subject, text), LATER) == outcome
    assert (text in played.digest()) == (text in played.run("show", 5).stdout) == quoted


def test_a_protest_in_an_attachment_is_pointed_out(played):
    played.take(letter(ENTRANT, "Протест", "", {"протест.txt": b"line 20"}), LATER)
    assert "“протест.txt”" in played.digest() and "logrobot export 5" in played.digest()


def test_a_stray_appeal_is_refused_without_a_word_of_it_in_the_protocol(played, tmp_path):
    assert played.take(letter("aunt@example.org", "Апелляция", "Про забор"), LATER) == "protest"
    assert "decide refuse 5" in played.digest()
    assert "is a protest" in played.decide("accept", 5, status=2).stderr
    played.decide("refuse", 5)
    played.run(*FINAL, "--out", tmp_path)
    played.run("poll")
    assert "забор" not in pdf_text(tmp_path / "judges" / "protocol.pdf")
    assert len(played.sent("aunt@example.org")) == 1


def test_a_complaint_that_is_not_called_a_protest_can_be_ruled_on(played, tmp_path):
    complaint = "Не согласен, засчитайте связь"
    assert played.take(letter(ENTRANT, "Итоги", complaint), LATER) == "ignored"
    assert "decide rule NUMBER" in played.digest()
    assert "nrl-2011 RK3TWW" in played.decide("rule", 5).stdout
    played.run(*FINAL, "--out", tmp_path)
    played.run("poll")
    assert "Решение: по протесту" in played.sent(ENTRANT)[-1].text
    assert complaint in pdf_text(tmp_path / "judges" / "protocol.pdf")


def test_a_mailed_ruling_has_no_signature_and_its_answer_is_not_rationed(played):
    played.configure(limits={"replies_per_address": 1})
    played.take(letter(ENTRANT, "Протест", "Строка 20"), LATER)
    ruling = "Отклонён.\n\nС уважением, судья\n+7 000 000-00-09"
    played.take(letter(JUDGE, "Решение по протесту № 5", ruling))
    assert played.reply.subject.startswith("РЕШЕНИЕ 5 [")
    played.take(letter(JUDGE, f"Re: {played.reply.subject}", "Да"))
    assert played.sent(JUDGE)[-1].text.endswith("Основание: Отклонён.\n")


def test_a_protest_beside_a_log_is_heard_too(club):
    assert club.take(log_letter(subject="Протест RA3AAA")) == "accepted protest"
    assert len(club.sent()) == 2


@pytest.mark.parametrize(
    ("text", "is_a_plea"),
    [
        ("Причина опоздания: лежал в больнице", True),
        ("Ф.И.О.: Больницын Пётр Ильич\nАдрес: Энск, ул. Мира, д. 5\nГод рождения: 1961", False),
    ],
)
def test_details_are_no_plea_but_a_reason_after_a_colon_is(club, text, is_a_plea):
    assert club.take(log_letter(text=text), LATER) == "late"
    assert (text.split("\n")[0] in club.digest()) == is_a_plea


def test_the_digest_offers_to_accept_a_plea_only_until_it_is_decided(club):
    club.take(log_letter(text="Лежал в больнице, прошу принять."), LATER)
    assert "decide accept 1" in club.digest()
    club.decide("accept", 1)
    assert "RA3AAA — accepted" in club.digest() and "decide accept 1" not in club.digest()


def test_a_plea_beside_a_late_log_is_quoted_and_a_judge_accepts_it_by_mail(club):
    club.configure(contests=["nrl-2011"])
    assert club.take(log_letter(text="Лежал в больнице, прошу принять."), LATER) == "late"
    assert "Лежал в больнице" in club.digest()
    club.take(letter(JUDGE, "принять 1", ""))
    assert "основание" in club.reply.text
    club.take(letter(JUDGE, "Принять №1", "Причина уважительная"))
    assert club.entry("RA3AAA")["status"] == "checklog"
    club.take(letter(JUDGE, f"Re: {club.reply.subject}", "Да"))
    assert club.entry("RA3AAA")["status"] == "accepted"
    assert "Основание: Причина уважительная" in club.sent("ra3aaa@example.org")[-1].text
    assert club.take(letter(JUDGE, "подсчет")) == "command" and "RA3AAA" in club.reply.text


@pytest.mark.parametrize("subject", ["STAUTS nrl-2011", "ПРИНЯТЬ", "Итоги", "посчитай nrl-2011"])
def test_a_judges_near_miss_gets_help_and_a_strangers_does_not(club, subject):
    club.take(letter("stranger@example.org", subject))
    club.take(letter(JUDGE, subject))
    (answer,) = club.sent()
    assert answer.recipient == JUDGE and "ПРИНЯТЬ 12" in answer.text


def test_an_entrant_is_told_of_a_decision_and_of_its_undoing(club):
    club.take(log_letter(cabrillo()))
    club.decide("disqualify", "nrl-2011", "RA3AAA")
    club.decide("undo", 1)
    club.run("poll")
    _, made, undone = club.sent("ra3aaa@example.org")
    assert "дисквалификация" in made.text and "по протесту" in made.text
    assert undone.subject == "Решение отменено: RA3AAA"


def test_the_report_has_bands_miscopies_uniques_and_the_diploma(played):
    played.take(log_letter(call="RA3AAB"))
    for command in (FINAL, ("publish", "nrl-2011"), ("poll",)):
        played.run(*command)
    texts = "".join(sent.text for sent in played.sent())
    for said in ("80 м: связей", "КТО ПРИНЯЛ ВАС С ОШИБКОЙ", "с ошибкой): RW0ZAA", "НАГРАДЫ"):
        assert said in texts
    assert played.sent(ENTRANT)[0].files["RK3TWW-diploma.pdf"].startswith(b"%PDF")


def test_a_corrected_report_withdraws_the_earlier_awards_and_lists_the_decisions(played):
    publishing = (FINAL, ("publish", "nrl-2011"), ("poll",))
    for command in publishing:
        played.run(*command)
    played.decide("shift", "nrl-2011", "RK3TWW", "--minutes", "-1")
    played.decide("disqualify", "nrl-2011", "RK3TWW")
    for command in publishing:
        played.run(*command)
    report = played.sent(ENTRANT)[-1].text
    assert "в силе только те, что названы в этом" in report and "НАГРАДЫ" not in report
    assert "сдвинуть время связей на 1 минуту назад. Основание: по протесту" in report
