"""The second step: a log that finds its contest late, and what a judge mends or takes back."""

import pytest

from robot.demo.letters import letter
from robot.setup.home_files import HomeFiles, tables_in, with_others_unchanged
from tests.support.club import JUDGE, NOW, ORGANIZER, at
from tests.support.pages import fields_of, text_of
from tests.support.samples import (
    DATA,
    DETAILS,
    NAME,
    cabrillo,
    log_letter,
    pdf_text,
    rows_of,
    rule_file,
    voronezh_letter,
)

PAPER = "/desk/nrl-2011/enter/paper"
CELLS = [cell for row in rows_of(DATA / "paper" / "clean.csv") for cell in row.values()]
TYPED = {"call": "RA3BBB", "when": "2011-12-05", "zone": "UTC", "detail-name": NAME}


def type_in(pages, judge, cells=CELLS, **changes):
    typed = TYPED | {"detail-address": "Москва, а/я 1", "cell": cells} | changes
    return pages.submit(judge, judge.get(PAPER), action="check", **typed)


@pytest.mark.parametrize("others", [["nrl-2011"], ["nrl-2011", "druzhba-2009"]])
def test_a_log_is_taken_once_its_contest_is_added(club, others):
    club.configure(contests=others)
    assert club.take(voronezh_letter(), "2012-07-21T17:00:00") == "rejected"
    club.configure(contests=[*others, "voronezh-2012"])
    for _ in range(2):
        club.run("poll")
    assert club.received("UA3QAA", "voronezh-2012") == at("2012-07-21T17:00:00")
    assert [each["outcome"] for each in club.status()["submissions"]] == ["accepted"]
    assert [sent.subject.split(":")[0] for sent in club.sent()] == [
        "Отчёт НЕ принят",
        "Отчёт принят",
    ]


def test_mended_dates_take_mailed_and_uploaded_logs_but_not_one_that_a_judge_refused(
    club, tmp_path
):
    wrong = [{"start": at("2011-11-25T18:00:00"), "end": at("2011-11-25T19:59:00")}]
    rules = rule_file(tmp_path, "nrl-2011", tours=wrong)
    club.configure(contests=["ours"], rules=str(rules))
    files = {f"{call}.log": cabrillo(call).encode() for call in ("RA3AAA", "RA3BBB")}
    assert (
        club.take(letter("coach@example.org", "RA3AAA RA3BBB", DETAILS, files))
        == "rejected rejected"
    )
    club.decide("refuse", 1, "--call", "RA3BBB")
    rule_file(tmp_path, "nrl-2011")
    club.run("poll")
    assert [entry["call"] for entry in club.status()["entries"]] == ["RA3AAA"]
    assert len(club.status()["submissions"]) == 2


def test_the_button_that_accepts_a_rejected_log_names_the_contest(pages, club):
    club.configure(contests=["nrl-2011"])
    club.take(voronezh_letter(), "2012-07-21T17:00:00")
    judge = pages.judge()
    for path in ("/desk/", "/desk/letters/1"):
        assert "Accept into: " in text_of(judge.get(path))
    shown = text_of(judge.get("/desk/decide?kind=accept&letter=1"))
    assert "The contest that the log goes into" in shown and "another contest’s log" in shown
    pages.submit(
        judge, judge.get("/desk/settings"), action="save", contests=["nrl-2011", "voronezh-2012"]
    )
    assert club.entry("UA3QAA")["contest"] == "voronezh-2012"


@pytest.mark.parametrize(("zone", "hours"), [("UTC", ("18:", "19:")), ("local", ("22:", "23:"))])
def test_a_paper_log_is_reopened_as_typed_and_corrected(pages, played, zone, hours):
    judge = pages.judge()
    cells = [cell.replace("18:", hours[0]).replace("19:", hours[1]) for cell in CELLS]
    shown = type_in(pages, judge, cells, call="RA3BBV", zone=zone)
    assert "The cross-check will take these QSOs" in text_of(shown) and "Line 1." in text_of(shown)
    pages.submit(judge, shown, action="enter")
    assert "letter=5" in judge.get("/desk/nrl-2011/entry?call=RA3BBV").text
    again = judge.get(f"{PAPER}?letter=5")
    held = fields_of(again)
    assert held["cell"][: len(cells)] == cells
    assert [held[name] for name in TYPED] == [["RA3BBV"], ["2011-12-05"], [zone], [NAME]]
    pages.submit(judge, pages.submit(judge, again, action="check", call="RA3BBB"), action="enter")
    assert "RA3BBV" not in played.results() and played.entry("RA3BBB")["qsos"] == 5
    stale = pages.submit(judge, again, action="check")
    assert "is not entered now" in text_of(stale)


def test_the_paper_form_names_what_is_wrong_and_keeps_what_was_typed(pages, club):
    judge = pages.judge()
    assert "field “Call”" in text_of(type_in(pages, judge, call=""))
    assert "before the contest" in text_of(type_in(pages, judge, when="2011-11-05"))
    shown = type_in(pages, judge, ["32.12.2011", *CELLS[1:]])
    back = pages.submit(judge, shown, action="enter", reason="...")
    assert "Give a reason" in text_of(back) and fields_of(back)["cell"][0] == "32.12.2011"
    pages.submit(judge, shown, action="enter", cell=CELLS)  # a mended cell takes one press
    assert club.entry("RA3BBB")["qsos"] == 5


def test_the_paper_form_says_why_initials_will_not_do(pages):
    judge = pages.judge()
    cells = ["21.07.2012", "07:05", "14025", "CW", "UA3QAB", "599 29", "599 29"]
    typed = TYPED | {"when": "2012-07-25", "detail-name": "Иванов И.И.", "cell": cells}
    shown = pages.submit(
        judge, judge.get("/desk/voronezh-2012/enter/paper"), action="check", **typed
    )
    assert "not a full name" in text_of(shown)


def test_a_late_paper_log_is_admitted_by_a_button_and_stays_so_until_its_entering_is_undone(
    pages, club
):
    pages.now, judge = NOW, pages.judge()
    pages.submit(judge, type_in(pages, judge, when="2012-02-01"), action="enter")
    for path in ("/desk/", "/desk/nrl-2011/entry?call=RA3BBB", "/desk/letters/1"):
        assert "kind=accept" in judge.get(path).text, path
    pages.decide(judge, kind="accept", letter=1)
    pages.submit(
        judge, pages.submit(judge, judge.get(f"{PAPER}?letter=1"), action="check"), action="enter"
    )
    assert club.entry("RA3BBB")["status"] == "accepted"
    assert club.decide("undo", 3).stdout.count("UNDONE") == 2
    assert club.status()["entries"] == [] and "late log" not in text_of(judge.get("/desk/"))
    assert "Enter it again" in club.decide("accept", 2, status=2).stderr


def test_a_second_shift_says_that_it_replaces_the_first_and_only_it_is_printed(played, tmp_path):
    played.decide("shift", "nrl-2011", "RA3AAA", "--minutes", 7)
    assert (
        "replaces decision No. 1"
        in played.decide("shift", "nrl-2011", "RA3AAA", "--minutes", 1).stdout
    )
    assert "REPLACED by No. 2" in played.run("decide", "list").stdout
    played.run("judge", "nrl-2011", "--out", tmp_path)
    protocol = " ".join(pdf_text(tmp_path / "judges/protocol.pdf").split())
    assert "на 1 минуту" in protocol and "на 7 минут" not in protocol
    assert "No. 1 stands again" in played.decide("undo", 2).stdout


def test_a_repeated_decision_is_neither_recorded_nor_mailed_again(played):
    played.decide("disqualify", "nrl-2011", "RA3AAA")
    assert "decided already" in played.decide("disqualify", "nrl-2011", "RA3AAA").stdout
    for kind in ("strike", "count", "strike"):  # each of these changes something
        played.decide(kind, "nrl-2011", "UA3TAA", 15)
    assert played.run("decide", "list").stdout.count("\n") == played.outbox()[0] == 4


def test_a_disqualified_entrys_missing_details_stop_no_final_run(club):
    club.take(voronezh_letter(text=""), "2012-07-22T10:00:00")
    club.run("judge", "voronezh-2012", "--final", status=1)
    club.decide("disqualify", "voronezh-2012", "UA3QAA")
    assert "version 1" in club.run("judge", "voronezh-2012", "--final").stdout


def test_a_counted_miscopy_brings_the_multiplier_that_was_really_sent(club):
    line = "QSO: 14025 CW 2012-07-21 07{} {} 599 {} {} 599 {}"
    ours = [
        line.format("00", "UA3QAA", 29, "UA3QAB", 29),
        line.format("05", "UA3QAA", 29, "UA3QAC", 28),
    ]
    club.take(voronezh_letter("UA3QAA", ours), "2012-07-22T10:00:00")
    club.take(voronezh_letter("UA3QAC", [line.format("05", "UA3QAC", 29, "UA3QAA", 29)]))
    before = club.results("voronezh-2012")["UA3QAA"]
    club.decide("count", "voronezh-2012", "UA3QAA", before["lines"][1]["line"])
    after = club.results("voronezh-2012")["UA3QAA"]
    assert (after["counted"], after["multipliers"]) == (2, before["multipliers"])
    club.decide("count", "voronezh-2012", "UA3QAA", before["lines"][1]["line"], "--both")
    assert club.results("voronezh-2012")["UA3QAC"]["counted"] == 1


def test_a_qso_is_struck_from_both_and_comes_back_to_both(played):
    before = played.results()
    played.decide("strike", "nrl-2011", "RA3AAA", 21, "--both")
    lost = [before[call]["counted"] - now["counted"] for call, now in played.results().items()]
    assert sorted(lost) == [0, 0, 1, 1]
    played.decide("undo", 1)
    assert played.results() == before and played.outbox()[0] == 4


def test_a_team_leaders_corrected_name_reaches_the_papers(played, tmp_path):
    played.decide("set", "nrl-2011", "RK3TWW", "name", "Исправленов Иван Ильич")
    played.run("judge", "nrl-2011", "--final", "--out", tmp_path)
    assert "Исправленов" in pdf_text(tmp_path / "judges/diplomas.pdf")


def test_an_edit_of_one_year_leaves_the_year_that_extends_it():
    rules = '[a]\nextends = "nrl-2011"\n[b]\nextends = "a"\nprotocol.venue = "Энск"\n'
    before = HomeFiles("", rules)
    edited = before.with_rules({"a": {"title": "Кубок-2026"}})
    tables = tables_in(with_others_unchanged(before, edited, "a"))
    assert tables["b"] == tables_in(before)["b"] and tables["a"]["title"] == "Кубок-2026"


@pytest.mark.parametrize(
    ("rules", "said"),
    [
        (
            '[nrl-2011]\nextends = "nrl-2011"\ndeadline = 2011-12-02T20:02:30Z',
            "new deadline: UA3TAA",
        ),
        ('[cup]\nextends = "nrl-2011"', "takes no logs yet"),
    ],
)
def test_saving_the_rules_says_what_follows(pages, played, rules, said):
    judge = pages.judge()
    assert said in text_of(
        pages.submit(judge, judge.get("/desk/settings/texts"), action="save", rules=rules)
    )


def test_a_contest_cannot_take_the_desks_own_name(pages, club):
    judge = pages.judge()
    form = judge.get("/desk/settings/texts")
    settings = fields_of(form)["settings"][0].replace('"nrl-2011"', '"desk"')
    typed = {"settings": settings, "rules": '[desk]\nextends = "nrl-2011"'}
    assert "Choose another" in text_of(pages.submit(judge, form, action="save", **typed))


def test_a_removed_judges_session_is_over_and_only_an_organizer_removes_an_organizer(pages, club):
    judge, organizer = pages.judge(), pages.judge(ORGANIZER)
    refusal = pages.submit(judge, judge.get("/desk/settings"), action="save", organizers=JUDGE)
    assert "Only an organizer" in text_of(refusal)
    for judges in ("", JUDGE):
        pages.submit(organizer, organizer.get("/desk/settings"), action="save", judges=judges)
    assert judge.get("/desk/").status_code == 403


def test_the_desk_reads_cyrillic_calls_offers_only_papers_that_exist_and_knows_moscow(
    pages, club, tmp_path
):
    club.take(log_letter(call="RX3KCO"))
    judge = pages.judge()
    assert "Entries: 1" in text_of(judge.get("/desk/nrl-2011/entries?q=RX3КСО"))
    assert "diplomas.pdf" not in judge.get("/desk/nrl-2011/results").text
    assert "is -240" in text_of(judge.get("/desk/decide?kind=shift&contest=nrl-2011&call=RX3KCO"))


def test_decisions_follow_a_reopened_paper_log_unless_their_detail_is_typed_anew(pages, played):
    judge = pages.judge()
    pages.submit(judge, type_in(pages, judge, call="RA3BBV"), action="enter")
    played.decide("set", "nrl-2011", "RA3BBV", "name", "Вернов Иван Ильич")
    played.decide("set", "nrl-2011", "RA3BBV", "club", "Цна")
    again = judge.get(f"{PAPER}?letter=5")
    assert fields_of(again)["detail-name"] == ["Вернов Иван Ильич"]
    typed = {"call": "RA3BBB", "detail-name": "Третьев Иван Ильич"}
    pages.submit(judge, pages.submit(judge, again, action="check", **typed), action="enter")
    shown = text_of(judge.get("/desk/nrl-2011/entry?call=RA3BBB"))
    assert "Третьев" in shown and "Цна" in shown and "Вернов" not in shown
    with played.robot() as robot:
        assert robot.store.decisions.in_force("nrl-2011", "RA3BBV") == []


def test_an_undone_dismissal_stops_publishing_and_is_a_task_again(club):
    team = "Первов Олег Ильич, 1995\nВторов Иван Ильич"
    club.take(log_letter(cabrillo(CATEGORY_OPERATOR=None, CATEGORY="MOSTU", OPERATORS=team)))
    assert "not every operator has a year" in club.digest()
    club.decide("dismiss", "nrl-2011", "RA3AAA", "eligibility")
    club.run("judge", "nrl-2011", "--final")
    club.run("digest", "--send")
    club.decide("undo", 1)
    assert "not every operator has a year" in club.digest()
    assert "RA3AAA" in club.run("publish", "nrl-2011", status=1).stderr


def test_a_decision_after_publishing_stays_in_the_digest_until_it_is_published(played):
    for decision in (None, ("disqualify", "nrl-2011", "RA3AAA")):
        if decision:
            played.decide(*decision)
            assert "out of date" in played.digest()
        for command in (
            ("judge", "nrl-2011", "--final"),
            ("publish", "nrl-2011"),
            ("digest", "--send"),
        ):
            played.run(*command)
    assert "out of date" not in played.digest()


def test_a_no_calls_a_command_off_and_an_organizer_is_told_who_may_give_one(played):
    played.take(letter(JUDGE, "FINAL nrl-2011", ""))
    played.take(letter(JUDGE, f"Re: {played.reply.subject}", "Нет, не надо! Я ошибся."))
    played.run("finals", "nrl-2011", status=1)
    played.take(letter(ORGANIZER, "FINAL nrl-2011", ""))
    assert played.reply.recipient == ORGANIZER and "только судьи" in played.reply.text


def test_a_power_in_the_remarks_is_flagged(club):
    club.take(log_letter(cabrillo("RA3TBB", SOAPBOX="Мощность 500 Вт"), "RA3TBB"))
    assert "100" in club.digest() and "dismiss nrl-2011 RA3TBB" in club.digest()
