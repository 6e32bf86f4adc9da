"""A contest's rules on the desk: the effect of a change, rule files, trials, and clubs."""

import io

import pytest

from robot.demo.letters import letter
from robot.runs.hashes import hash_of_rules
from tests.support.club import FIVE
from tests.support.pages import fields_of, text_of
from tests.support.samples import NRL_WORKED, cabrillo, rule_file

NRL = "/desk/settings/contest?parent=nrl-2011"


def saved(pages, judge, form, **typed):
    checked = pages.submit(judge, form, action="check", **typed)
    return pages.submit(judge, checked, action="save")


@pytest.mark.parametrize("name", FIVE)
def test_a_page_that_is_sent_back_as_it_came_writes_no_rules(pages, club, name):
    judge, before = pages.judge(), pages.site.live.current().resources
    assert "Saved" in text_of(
        saved(pages, judge, judge.get(f"/desk/settings/contest?parent={name}"))
    )
    after = pages.site.live.current().resources
    assert after.rules is None
    assert len({hash_of_rules(each.contest(name), each.atlas) for each in (before, after)}) == 1


def test_saving_first_shows_whose_score_would_change(pages, played):
    judge = pages.judge()
    shown = pages.submit(judge, judge.get(NRL), action="save", **{"points.0.value": "2"})
    assert "RA3AAA 36" in text_of(shown) and " 72 " in text_of(shown)
    assert played.results()["RA3AAA"]["score"] == 36
    changed_again = pages.submit(judge, shown, action="save", **{"points.0.value": "3"})
    assert " 108 " in text_of(changed_again) and played.results()["RA3AAA"]["score"] == 36
    for _ in range(2):
        assert "Saved" in text_of(pages.submit(judge, changed_again, action="save"))
    assert played.results()["RA3AAA"]["score"] == 108


def test_a_form_is_refused_only_if_its_own_rules_were_changed_meanwhile(pages, club):
    judge = pages.judge()
    first, second = judge.get(NRL), judge.get(NRL)
    club.configure(digest_at="07:00")
    assert "Saved" in text_of(saved(pages, judge, first, title="Первое"))
    assert "another window" in text_of(saved(pages, judge, second, title="Второе"))
    assert pages.site.live.current().resources.contest("nrl-2011").title == "Первое"


@pytest.mark.parametrize("name", ["desk", "nrl-2011"])
def test_a_short_name_must_be_free(pages, name):
    judge, start = pages.judge(), {"start": "sample:nrl-2011", "day": "2027-03-06"}
    form = judge.get("/desk/settings/contest", query_string=start)
    assert "of that name already" in text_of(saved(pages, judge, form, title="Кубок", name=name))


def test_a_rule_file_is_passed_on(pages):
    judge = pages.judge()
    file = pages.submit(judge, judge.get(NRL), action="download").data
    offered = judge.post("/desk/settings/add", data={"file": (io.BytesIO(file), "правила.toml")})
    saved(pages, judge, pages.submit(judge, offered, "/desk/settings/contest"), name="ours")
    home = pages.site.live.current()
    assert home.settings.contests[-1] == "ours"
    assert home.resources.written["ours"] == home.resources.written["nrl-2011"]


@pytest.mark.parametrize("data", [b"", b"\x89PNG\x00\xff", b"[cup]\ntitle = 1", b"a = 1"])
def test_a_file_that_has_no_rules_is_refused(pages, data):
    answer = pages.judge().post("/desk/settings/add", data={"file": (io.BytesIO(data), "a.toml")})
    assert answer.status_code == 400 and "/tmp" not in text_of(answer)


def test_last_years_logs_are_judged_by_this_years_rules(pages):
    judge = pages.judge()
    saved(pages, judge, judge.get(f"{NRL}&day=2027-12-03"))
    logs = [(io.BytesIO(log.read_bytes()), log.name) for log in (NRL_WORKED / "logs").iterdir()]
    shown = text_of(judge.post("/desk/settings/trial/nrl-2027", data={"file": logs}))
    assert "logs are of 2011-12-02" in shown and "6 6 36" in shown


def test_checking_the_text_leaves_it_as_typed(pages):
    judge, rules = pages.judge(), '[cup]\r\nextends = "nrl-2011"\r\n'
    checked = pages.submit(judge, judge.get("/desk/settings/texts"), action="check", rules=rules)
    assert fields_of(checked)["rules"] == [rules]


def test_a_clubs_spellings_are_merged_and_parted_in_one_step(pages, club, tmp_path):
    standings = [{"name": "clubs", "by": "club", "several_clubs": "each"}]
    club.configure(
        contests=["ours"], rules=str(rule_file(tmp_path, "nrl-2011", standings=standings))
    )
    spellings = {"RA3AAA": "Эфир", "RA3BBB": "РК Эфир", "RA3CCC": "Волна, радиоклуб «Эфир»"}
    for call, spelling in spellings.items():
        files = {"a.log": cabrillo(call, CLUB=spelling).encode()}
        club.take(letter(f"{call.lower()}@example.org", call, "", files))

    def clubs():
        with pages.robot() as robot:
            return [entry.club for entry in robot.store.entries(robot.resources.contest("ours"))]

    judge = pages.judge()
    assert "look like one club" in text_of(judge.get("/desk/ours/results"))
    pages.decide(judge, kind="merge-clubs", contest="ours", club="Эфир")
    assert clubs() == ["Эфир", "Эфир", "Волна, Эфир"]
    assert "look like one club" not in text_of(judge.get("/desk/ours/results"))
    assert "no other spellings" in club.decide("merge-clubs", "ours", "Эфир", status=2).stderr
    pages.decide(judge, kind="undo", number=1)
    assert clubs() == list(spellings.values())


def test_a_time_in_the_zone_utc_is_given_once(pages):
    judge = pages.judge()
    shown = text_of(pages.submit(judge, judge.get(NRL), action="check", timezone="UTC"))
    assert "18:00 UTC" in shown and "UTC (" not in shown


def test_renaming_a_group_that_a_judge_has_set_shows_where_the_entry_goes(pages, played):
    played.decide("set", "nrl-2011", "RA3AAA", "group", "MOST")
    judge = pages.judge()
    shown = pages.submit(judge, judge.get(NRL), action="save", **{"groups.2.name": "TEAMS"})
    assert "RA3AAA" in text_of(shown) and "no longer" in text_of(shown)
