"""A final version is kept whole, and what is published stays published."""

import json
import re
import shutil
from datetime import timedelta

import pytest

from robot.runs import versions
from robot.shipped_files import DATA as SHIPPED
from tests.support.club import BY_JUDGE, NOW, at
from tests.support.pages import path_in, text_of
from tests.support.samples import DATA, cabrillo, log_letter, pdf_text, rule_file, voronezh_letter

FINAL, PUBLISH = ("judge", "nrl-2011", "--final"), ("publish", "nrl-2011")


def contents(out):
    """PDFs and workbooks hold the time of their making, so the PDFs' text is compared."""
    return {
        path.relative_to(out): pdf_text(path) if path.suffix == ".pdf" else path.read_bytes()
        for path in out.glob("*/*")
        if path.suffix != ".xlsx"
    }


def own_rules(club, **changes):
    path = rule_file(club.folder, "nrl-2011", **changes)
    path.write_text(path.read_text("utf-8").replace("[ours", "[nrl-2011"), encoding="utf-8")
    club.configure(rules=path.name)


def phase(club, name="nrl-2011"):
    return {each["name"]: each["phase"] for each in club.status()["contests"]}[name]


def test_a_version_comes_back_whole_whatever_has_changed_since(played, tmp_path):
    played.decide("strike", "nrl-2011", "RA3AAA", 21)
    played.run(*FINAL, "--out", tmp_path / "then")
    played.run(*PUBLISH)
    played.take(log_letter(call="RA3BBB"), "2011-12-30T10:00:00")
    played.decide("undo", 1)
    played.decide("disqualify", "nrl-2011", "UA3TAA")
    played.decide("set", "nrl-2011", "RA3AAA", "name", "Примеров Иван Ильич")
    own_rules(played, title="Другой кубок", points=[{"value": 5}], awards=False)
    blocks = (SHIPPED / "call-blocks.csv").read_text(encoding="utf-8").replace("?3A,MA", "?3A,NN")
    (played.folder / "call-blocks.csv").write_text(blocks, encoding="utf-8")
    played.run(*FINAL)
    played.run("finals", "nrl-2011", "--results", 1, "--out", tmp_path / "now")
    assert contents(tmp_path / "now") == contents(tmp_path / "then")
    assert "version 3" in played.run("finals", "nrl-2011", "--results", 3, status=1).stderr


def test_a_later_heading_is_added_to_it_and_it_outlives_its_rule_file(club, tmp_path):
    club.configure(contests=["ours"], rules=str(rule_file(tmp_path, "nrl-2011")))
    club.take(log_letter())
    club.run("judge", "ours", "--final")
    rule_file(tmp_path, "nrl-2011", protocol={"venue": "Энск"})
    club.run("finals", "ours", "--out", tmp_path / "out")
    assert "Энск" in pdf_text(tmp_path / "out/judges/protocol.pdf")
    del club.settings["rules"]
    club.configure(contests=["nrl-2011"])
    club.run("finals", "ours", "--out", tmp_path / "out")
    assert "RA3AAA" in pdf_text(tmp_path / "out/judges/protocol.pdf")


def test_if_a_later_release_judges_otherwise_the_stored_papers_stand(played, tmp_path, monkeypatch):
    played.run(*FINAL, "--out", tmp_path / "then")
    monkeypatch.setattr(versions, "outcome_of", lambda results: "another")
    said = played.run("finals", "nrl-2011", "--out", tmp_path / "now").stderr
    then, now = (contents(tmp_path / name) for name in ("then", "now"))
    assert "as they were recorded" in said and len(now) == 5
    assert all(now[path] == then[path] for path in now if path.suffix != ".html")


@pytest.mark.parametrize("version", [1, 2])
def test_an_earlier_releases_version_is_worked_out_again_and_then_kept(club, tmp_path, version):
    shutil.copy(DATA / "databases" / f"format-{version}.db", club.folder / "robot.db")
    club.decide("undo", 4)
    club.decide("disqualify", "nrl-2011", "UA3TAA")
    club.take(log_letter(call="RA3BBB"))
    own_rules(club, points=[{"value": 5}])
    done = club.run("finals", "nrl-2011", "--results", 1, "--out", tmp_path)
    scores = {entry["call"]: entry["score"] for entry in json.loads(done.stdout)["entries"]}
    assert "cannot" not in done.stderr and (tmp_path / "judges/awards.pdf").exists()
    assert sorted(path.stem[4:] for path in tmp_path.glob("site/log-*")) == sorted(scores)


def test_where_it_cannot_be_the_tables_are_given_and_the_rest_is_named(club, tmp_path):
    club.configure(contests=["ours"], rules=str(rule_file(tmp_path, "nrl-2011")))
    club.take(log_letter())
    club.run("judge", "ours", "--final")
    with club.robot() as robot:
        robot.store.db.execute("delete from kept_runs")  # as release 1.1 left it
    rule_file(tmp_path, "nrl-2011", points=[{"value": 5}])
    said = club.run("finals", "ours", "--out", tmp_path / "out").stderr
    assert "list of awards" in said and "cannot be worked out" in said
    assert "RA3AAA" in pdf_text(tmp_path / "out/judges/protocol.pdf")
    assert "RA3AAA" in (tmp_path / "out/site/index.html").read_text(encoding="utf-8")


def test_the_desk_and_the_entrant_keep_the_published_version(pages, played, tmp_path):
    pages.now, judge = NOW, pages.judge()
    for command in (FINAL, PUBLISH, ("poll",)):
        played.run(*command)
    private = path_in(played.sent("ra3aaa@example.org")[-1], "my")
    assert (
        "published final results stay" in played.decide("strike", "nrl-2011", "RA3AAA", 21).stdout
    )
    (tmp_path / "a.pdf").write_bytes(judge.get("/desk/nrl-2011/files/protocol.pdf").data)
    assert "Окончательные итоги, версия 1" in pdf_text(tmp_path / "a.pdf")
    assert "36 score after the cross-check" in text_of(pages.stranger.get(private))
    assert "have changed since they were published" in text_of(judge.get("/desk/"))


def test_a_contest_goes_through_its_phases(pages, played):
    def seen(now):
        pages.now = at(now)
        page = pages.judge().get("/desk/nrl-2011/results")
        return re.search(r'aria-current="step"\s*>\s*([\w ]+)', page.text)[1], text_of(page)

    def act(action):
        pages.judge().post("/desk/nrl-2011/results", data={"action": action})

    assert seen("2011-12-01T00:00:00")[0] == "Coming"
    assert seen("2011-12-02T18:30:00")[0] == "Running"
    assert seen("2011-12-03T00:00:00")[0] == "Taking logs"
    assert "next step Send preliminary results" in seen("2011-12-20T10:00:00")[1]
    assert phase(played) == "judging"
    act("preliminary")
    name, text = seen("2011-12-21T10:00:00")
    assert (name, phase(played)) == ("Protests", "protests") and "0 of 4 sent, 4 waiting" in text
    assert "next step Wait until" in text and "protests are taken until" in text
    assert "next step Make the final run" in seen("2011-12-26T10:00:00")[1]
    act("final")
    assert "next step Publish the final results" in seen("2011-12-26T10:00:00")[1]
    act("publish")
    assert "next step Wait for the results letters" in seen("2011-12-26T10:00:00")[1]
    pages.poll()
    assert "All is done" in seen("2011-12-26T10:00:00")[1] and phase(played) == "final"


def test_preliminary_results_withdraw_final_ones_only_if_told_to(played):
    for command in ((*PUBLISH, "--preliminary"), FINAL):
        played.run(*command)
    assert "protests are taken until" in played.run(*PUBLISH).stdout
    assert "--anyway" in played.run(*PUBLISH, "--preliminary", status=1).stderr
    assert phase(played) == "final"
    for command in ((*PUBLISH, "--preliminary", "--anyway"), PUBLISH, PUBLISH, ("poll",)):
        played.run(*command)
    letters = played.sent("ra3aaa@example.org")
    assert [letter.subject.split()[0] for letter in letters] == ["Предварительные", "Итоги:"] * 2
    assert "отозвали" in letters[2].text


def test_a_clock_that_is_put_back_moves_no_last_day_for_protests(pages, played):
    pages.now = NOW
    pages.judge().post("/desk/nrl-2011/results", data={"action": "preliminary"})
    for days in (0, -3, 0):
        pages.now = NOW + timedelta(days=days)
        pages.poll()
    assert "protests is 2011-12-25" in text_of(pages.stranger.get("/nrl-2011/"))


def test_a_winner_whose_letter_is_refused_is_told_once_that_the_diploma_is_void(played):
    for command in (FINAL, PUBLISH):
        played.run(*command)
    played.decide("refuse", 1)
    for command in (FINAL, PUBLISH, PUBLISH, ("poll",)):
        played.run(*command)
    (void,) = [
        letter for letter in played.sent("ra3aaa@example.org") if "недействителен" in letter.text
    ]
    assert "больше не входит" in void.text


def test_an_unticked_contest_hides_nothing_and_gets_no_twin(pages, played):
    pages.now, judge = NOW, pages.judge()
    for command in (FINAL, PUBLISH):
        played.run(*command)
    pages.submit(judge, judge.get("/desk/settings"), action="save", contests="druzhba-2009")
    for path in ("/nrl-2011/results", "/nrl-2011/received", "/desk/nrl-2011/entries"):
        assert "RA3AAA" in text_of(judge.get(path))
    assert 'value="nrl-2011"' in judge.get("/desk/settings").text
    assert pages.post().status_code == 404 and phase(played) == "final"
    again = judge.get("/desk/settings/contest?parent=nrl-2011&day=2011-12-02")
    pages.submit(judge, pages.submit(judge, again, action="check"), action="save")
    assert pages.site.live.current().settings.contests == ("druzhba-2009", "nrl-2011")


def test_the_first_draw_stands_unless_its_winner_loses_the_ticket(club, tmp_path):
    rules = rule_file(tmp_path, "voronezh-2012", lottery={"needs": []})
    club.configure(contests=["ours"], rules=str(rules))
    for call in ("UA3QAA", "UA3QAB", "UA3QAC"):
        club.take(voronezh_letter(call), "2012-07-21T17:00:00")

    def draw(seed):
        return club.json("lottery", "ours", "--seed", seed)

    def counting():
        club.run("judge", "ours", "--final", "--out", tmp_path / "out")
        with club.robot() as robot:
            draws = versions.draws_of(robot, robot.store.finals.last("ours"))
        return [draw.seed for draw in draws if not draw.void_for]

    assert counting() == []
    first = draw(1)
    assert "counts" not in first and draw(1) == first
    assert draw(2)["counts"] is False and first["winner"] in draw(2)["reason"]
    club.decide("disqualify", "ours", first["winner"])
    assert counting() == []  # the second was made too early to count
    assert "больше не отвечает условиям" in " ".join(
        pdf_text(tmp_path / "out/judges/protocol.pdf").split()
    )
    assert "counts" not in draw(3) and counting() == ["3"]
    assert pdf_text(tmp_path / "out/judges/awards.pdf").count("победитель") == 1
    club.decide("undo", 1)
    assert counting() == ["1"]


def test_a_file_that_a_judge_entered_gets_its_results_at_its_own_address(club, tmp_path):
    (tmp_path / "a.log").write_text(cabrillo(EMAIL="own@example.org"), encoding="utf-8")
    club.run("enter", "nrl-2011", tmp_path / "a.log", "--received", "2011-12-03", *BY_JUDGE)
    for command in (FINAL, PUBLISH, ("poll",)):
        club.run(*command)
    assert club.reply.recipient == "own@example.org"
