import io
import re
import tomllib
from datetime import date

import pytest

from robot.actions import catalogue
from robot.setup.contest_copies import samples
from tests.support.club import FIVE, JUDGE, ORGANIZER, at
from tests.support.pages import URL, fields_of, text_of
from tests.support.samples import cabrillo, log_letter, qso_lines
from tests.support.surface import commands

WHO = {"contest": "nrl-2011", "call": "RA3AAA"}


def decisions(club):
    with club.robot() as robot:
        return robot.store.decisions.listing()


def test_the_desk_offers_every_decision_that_the_commands_do():
    kinds = {name.split()[1] for name, _ in commands() if name.startswith("decide ")}
    assert kinds - {"list"} == catalogue.decisions().keys()


@pytest.mark.parametrize(
    "order",
    [
        {"kind": "set", "field": "group", "value": "SOAB-CW"},
        {"kind": "check-log"},
        {"kind": "disqualify"},
        {"kind": "shift", "minutes": "−30"},
        {"kind": "correct", "field": "band", "value": "40m", "was": "80m"},
        {"kind": "count", "line": "15"},
        {"kind": "strike", "line": "17"},
    ],
    ids=lambda order: order["kind"],
)
def test_the_effect_shown_is_the_effect_had_and_undoing_takes_it_back(pages, played, order):
    judge, before = pages.judge(), played.results()
    shown = judge.get("/desk/decide", query_string=WHO | order).text
    assert decisions(played) == [] and played.outbox()[0] == 0
    pages.decide(judge, **WHO, **order)
    after = played.results()
    moved = {
        call: (str(before[call]["score"]), str(it["score"]))
        for call, it in after.items()
        if (it["score"], it["places"]) != (before[call]["score"], before[call]["places"])
    }
    row = r"(?s)<b>([\w-]+)</b></td>\s*<td>\s*<b>(\d+)</b>.*?<td>\s*<b>(\d+)</b>"
    rows = re.findall(row, shown)
    assert moved and {call: scores for call, *scores in rows} == {
        c: list(s) for c, s in moved.items()
    }
    assert [(it.judge, it.reason) for it in decisions(played)] == [(JUDGE, "по протесту")]
    pages.decide(judge, kind="undo", number="1")
    assert played.results() == before


def test_a_findings_button_is_its_remedy(pages, club):
    club.take(log_letter(cabrillo(qsos=qso_lines("RA3AAA", 10, hours_fast=4))))
    judge = pages.judge()
    remedy = re.search(r'href="([^"]*kind=shift[^"]*)"', judge.get("/desk/").text)[1]
    pages.submit(judge, judge.get(remedy.replace("&amp;", "&")), reason="МСК")
    assert [(it.kind, it.value) for it in decisions(club)] == [("shift", "-240")]
    assert "Nothing needs a person" in text_of(judge.get("/desk/"))


def test_a_decision_needs_a_reason_and_a_fresh_look_and_is_recorded_once(pages, played):
    judge = pages.judge()
    shown = judge.get("/desk/decide", query_string=WHO | {"kind": "disqualify"})
    assert "Give a reason" in text_of(pages.submit(judge, shown, reason=" "))
    played.decide("strike", "nrl-2011", "RA3AAA", 14)
    again = pages.submit(judge, shown, reason="мощность")
    assert "look at the effect again" in text_of(again) and len(decisions(played)) == 1
    for _ in range(2):
        assert "No. 2 is recorded" in text_of(pages.submit(judge, again))
    assert [it.reason for it in decisions(played)[1:]] == ["мощность"]


def test_a_value_that_will_not_do_brings_the_form_back(pages, played):
    order = WHO | {"kind": "set", "field": "born", "value": "давно"}
    response = pages.judge().get("/desk/decide", query_string=order)
    assert response.status_code == 400 and fields_of(response)["value"] == ["давно"]


def test_the_desk_sees_what_the_mail_and_the_commands_change(pages, played):
    judge = pages.judge()
    assert "Entries: 4" in text_of(judge.get("/desk/nrl-2011/entries"))
    played.take(log_letter(call="RA3BBB"))
    assert "Entries: 1" in text_of(judge.get("/desk/nrl-2011/entries?q=ra3bbb образцов"))
    assert "RW0ZAA 1" in text_of(judge.get("/desk/nrl-2011/missing"))
    played.decide("refuse", 5)
    assert "Entries: 4" in text_of(judge.get("/desk/nrl-2011/entries"))


def test_a_file_is_entered_only_as_it_was_shown(pages, club):
    judge, path = pages.judge(), "/desk/nrl-2011/enter/file"
    file = io.BytesIO(cabrillo().encode()), "a.log"
    shown = judge.post(path, data={"file": file, "when": "2011-12-17T23:30", "zone": "local"})
    changed = pages.submit(judge, shown, action="enter", reason="с флешки", zone="UTC")
    assert changed.status_code == 400 and club.status()["entries"] == []
    pages.submit(judge, shown, action="enter", reason="с флешки")
    assert (club.received("RA3AAA"), club.entry("RA3AAA")["status"]) == (
        at("2011-12-17T19:30:00"),
        "accepted",
    )


def test_a_refused_final_run_offers_to_go_on_and_a_stale_one_is_not_published(pages, played):
    judge, path = pages.judge(), "/desk/nrl-2011/results"

    def act(action, **more):
        return text_of(judge.post(path, data={"action": action, **more}, follow_redirects=True))

    assert "Make the final run anyway" in act("final")
    assert "recorded as version 1" in act("final", anyway="yes")
    played.decide("disqualify", "nrl-2011", "RA3AAA")
    assert "Nothing is sent" in act("publish")
    assert "not published" in text_of(pages.stranger.get("/nrl-2011/results"))


def test_a_draw_is_recorded_and_shown_with_the_published_results(pages, club):
    club.run("judge", "voronezh-2012", "--final")
    club.run("publish", "voronezh-2012")
    pages.judge().post("/desk/voronezh-2012/results", data={"action": "lottery", "seed": "417"})
    assert "“417 CALL”" in text_of(pages.stranger.get("/voronezh-2012/results"))


@pytest.mark.parametrize("parent", samples())
def test_any_contest_can_be_copied_to_a_new_day_and_edited_twice(pages, club, parent):
    judge = pages.judge()
    form = judge.get("/desk/settings/contest", query_string={"parent": parent, "day": "2027-03-13"})
    typed = {"title": "Кубок клуба", "protocol.venue": "Энск"}
    tried = pages.submit(judge, form, action="check", **typed)
    assert "not saved yet" in text_of(tried) and club.settings["contests"] == FIVE
    pages.submit(judge, tried, action="save")
    name = pages.site.live.current().settings.contests[-1]
    form = judge.get("/desk/settings/contest", query_string={"parent": name})
    form = pages.submit(judge, form, edit="add protocol.judges n1-row")
    typed = {
        "deadline": ["2027-05-01", ""],
        "paper_deadline": ["", ""],
        "protocol.judges.n1-row.post": "Главный судья",
        "protocol.judges.n1-row.name": "Образцов П. И.",
    }
    tried = pages.submit(judge, form, action="check", forward=ORGANIZER, **typed)
    assert "Saved" in text_of(pages.submit(judge, tried, action="save"))
    home = pages.site.live.current()
    contest = home.resources.contest(name)
    assert (contest.title, contest.protocol.venue) == ("Кубок клуба", "Энск")
    assert abs(contest.start.date() - date(2027, 3, 13)).days <= 1
    assert f"{contest.deadline.astimezone(contest.zone):%F %T}" == "2027-05-01 23:59:59"
    assert (contest.protocol.judges[0].post, home.settings.forward) == (
        "Главный судья",
        {name: (ORGANIZER,)},
    )


def test_an_edit_keeps_the_rule_files_comments_and_dotted_keys(pages, club):
    own = '# Наши правила\n[cup]\nextends = "nrl-2011"  # как у них\n'
    own += 'protocol.venue = "Энск"\n[cup.cross_check]\nminutes = 5\n'
    (club.folder / "own.toml").write_text(own, encoding="utf-8")
    club.configure(rules="own.toml", contests=["cup"])
    judge = pages.judge()
    form = judge.get("/desk/settings/contest?parent=cup")
    typed = {"protocol.organizer": "Клуб", "tours.0.start": ["2011-12-02", "17:30"]}
    pages.submit(judge, pages.submit(judge, form, action="check", **typed), action="save")
    text = (club.folder / "own.toml").read_text(encoding="utf-8")
    saved = tomllib.loads(text)["cup"]
    assert (
        "# Наши правила" in text
        and "# как у них" in text
        and saved["cross_check"] == {"minutes": 5}
    )
    assert saved["protocol"] == {"venue": "Энск", "organizer": "Клуб"}
    assert saved["tours"][0]["start"] == at("2011-12-02T17:30:00")


def test_the_sample_is_scored_by_the_old_rules_and_the_new(pages, played):
    judge = pages.judge()
    rules = '[nrl-2011]\nextends = "nrl-2011"\npoints = [{ value = 2 }]\n'
    tried = pages.submit(judge, judge.get("/desk/settings/texts"), rules=rules, contest="nrl-2011")
    assert "7 × 7 = 49 by the rules as saved 14 × 7 = 98 by the new rules" in text_of(tried)
    assert played.results()["RA3AAA"]["score"] == 36
    pages.submit(judge, tried, action="save")
    assert played.results()["RA3AAA"]["score"] == 72


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda text: text.replace("judges", "jugdes"), "jugdes"),
        (lambda text: text + "\n[", "not valid TOML"),
        (lambda text: text.replace("127.0.0.1", "localhost"), "only on the robot’s computer"),
        (lambda text: f'rules = "../x.toml"\n{text}', "only on the robot’s computer"),
        (
            lambda text: text.replace(f'"{JUDGE}",', "").replace(f'"{ORGANIZER}",', ""),
            "shut you out",
        ),
    ],
)
def test_settings_that_will_not_do_are_not_saved_and_stay_as_typed(pages, club, change, said):
    judge, file = pages.judge(), club.folder / "robot.toml"
    before = file.read_text()
    form = judge.get("/desk/settings/texts")
    response = pages.submit(judge, form, action="save", settings=change(before))
    assert said in text_of(response) and file.read_text() == before
    assert fields_of(response)["settings"][0].split() == change(before).split()


def test_a_form_does_not_undo_what_was_changed_while_it_was_open(pages, club):
    judge = pages.judge()
    form = judge.get("/desk/settings")
    club.configure(organizers=[])
    assert "Someone else" in text_of(pages.submit(judge, form, action="save"))
    assert "Saved" in text_of(
        pages.submit(judge, judge.get("/desk/settings"), action="save", digest_at="07:30")
    )
    settings = pages.site.live.current().settings
    assert (settings.organizers, str(settings.digest_at), settings.contests) == (
        (),
        "07:30:00",
        tuple(FIVE),
    )


def test_the_digest_points_to_the_desk(pages, club):
    pages.upload(), pages.upload(cabrillo(qsos=12))
    assert f"at the desk: {URL}/desk/" in club.digest()


def test_accepting_a_strangers_upload_shows_what_it_does_to_the_entry(pages, club):
    club.take(log_letter())
    pages.upload(cabrillo(ADDRESS="Энск, а/я 5"), "rival@example.org")
    shown = text_of(pages.judge().get("/desk/decide?kind=accept&letter=2"))
    assert "passes to another address" in shown and "Энск, а/я 5" in shown
    assert "Letters go to ra3aaa@example.org rival@example.org" in shown


def test_the_desk_says_first_that_a_later_log_would_still_stand(pages, club):
    for qsos in (14, 5, 13):
        club.take(log_letter(cabrillo(qsos=qsos)))
    assert "refuse letter 3" in text_of(pages.judge().get("/desk/decide?kind=accept&letter=2"))


def test_saving_a_later_deadline_names_the_late_logs_that_meet_it(pages, club):
    pages.now = at("2011-12-19T10:00:00")
    pages.submit(pages.stranger, pages.post(), action="send", plea="Лежал в больнице, простите")
    judge = pages.judge()
    assert "Лежал в больнице" in text_of(judge.get("/desk/"))
    form = judge.get("/desk/settings/contest?parent=nrl-2011")
    shown = pages.submit(judge, form, action="save", deadline=["2011-12-25", ""])
    assert "new deadline: RA3AAA" in text_of(pages.submit(judge, shown, action="save"))
    assert text_of(judge.get("/desk/")).count("a late log") == 1
    assert pages.upload()["outcome"] == "held"


@pytest.mark.parametrize("lists", [{"judges": "jugde@example.org"}, {"organizers": ""}])
def test_a_slip_in_the_lists_locks_nobody_out(pages, lists):
    judge = pages.judge()
    back = pages.submit(judge, judge.get("/desk/settings"), action="save", **lists)
    assert back.status_code == 400 and judge.get("/desk/settings").status_code == 200


def test_a_value_to_change_starts_as_it_stands(pages, played):
    judge = pages.judge()
    group = judge.get("/desk/decide", query_string=WHO | {"kind": "set", "field": "group"})
    assert fields_of(group)["value"] == [played.entry("RA3AAA")["group"]]
    assert "RA3AAA" in text_of(judge.get("/desk/nrl-2011/entries?q=петр"))


def test_a_title_that_has_its_year_gets_no_second(pages):
    judge = pages.judge()
    form = judge.get("/desk/settings/contest?parent=nrl-2011")
    checked = pages.submit(judge, form, action="check", title="Кубок-2011")
    pages.submit(judge, checked, action="save")
    shown = text_of(pages.stranger.get("/?lang=ru"))
    assert "Кубок-2011" in shown and "2011, 2011" not in shown


def test_the_judge_and_the_entrant_hear_that_a_second_log_misses_the_draw(pages, club):
    pages.now, details = at("2012-07-22T10:00:00"), "Мощность: 100 Вт\nТелефон: нет"
    for qsos, received in ((10, "2012-07-21T17:53:00"), (12, "2012-07-21T18:10:00")):
        log = cabrillo("UA3QAA", qsos, "voronezh-2012")
        club.take(log_letter(log, subject="UA3QAA", text=details), received)
    judge = pages.judge()
    shown = text_of(judge.get("/desk/decide?kind=accept&letter=2"))
    assert "In time for the prize draw yes no" in shown
    pages.decide(judge, kind="accept", letter=2)
    pages.poll()
    assert "больше не участвуете" in club.reply.text


def test_the_disqualified_are_not_shown_as_check_logs(pages, played):
    pages.now = at("2012-01-10T10:00:00")
    judge = pages.judge()
    pages.decide(judge, kind="disqualify", **WHO)
    judge.post("/desk/nrl-2011/results", data={"action": "preliminary"})
    for path in ("/desk/nrl-2011/entries", "/desk/nrl-2011/results", "/nrl-2011/results"):
        assert text_of(judge.get(path)).count("disqualified") == 1
