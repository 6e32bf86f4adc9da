"""The site and the digest in a real browser, with the network off."""

import pytest

from tests.support.browser import DESKTOP, PHONE
from tests.support.club import ORGANIZER, run
from tests.support.samples import DATA, cabrillo, expected_of, log_letter


@pytest.fixture(params=[PHONE, DESKTOP], ids=["phone", "desktop"])
def page(chromium, request):
    page, trouble = chromium.new_page(viewport=request.param, offline=True), []
    page.on("requestfailed", lambda failed: trouble.append(failed.url))
    page.on("pageerror", lambda error: trouble.append(error))
    yield page
    assert trouble == []


@pytest.fixture
def digest(played):
    played.take(log_letter(cabrillo(qsos=1), sender=f"{'long' * 15}@example.org"))
    played.run("digest", "--send")
    return played.sent(ORGANIZER)[0].body("html")


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.parametrize(("contest", "maps"), [("ural-cup-2015", 1), ("smolensk-2010", 0)])
def test_a_visitor_walks_from_the_results_to_every_report(page, tmp_path, contest, maps):
    case = DATA / "cases" / contest / "worked"
    run("score", contest, case / "logs", "--out", tmp_path, lang="ru")
    page.goto((tmp_path / "site" / "index.html").as_uri())
    assert page.locator("svg.chart rect").first.is_visible() and fits(page)
    assert page.locator("svg.map:has(line)").count() == maps

    for entry in expected_of(case):
        page.get_by_role("link", name=entry["call"], exact=True).first.click()
        assert page.locator("h1").inner_text() == entry["call"] and fits(page)
        assert str(entry["score"]) in page.locator(".tiles b").all_inner_texts()
        assert page.locator(".loss").count() == len(entry["lines"]) - entry["counted"]
        page.get_by_role("link", name="Итоги").click()

    page.get_by_role("link", name="Полученные отчёты").click()
    assert page.locator("td a").count() == len(expected_of(case)) and fits(page)


def test_while_logs_come_in_the_site_lists_them_without_scores(played, page, tmp_path):
    played.run("site", "nrl-2011", "--out", tmp_path / "out", lang="ru")
    assert [path.name for path in (tmp_path / "out" / "site").iterdir()] == ["index.html"]
    page.goto((tmp_path / "out" / "site" / "index.html").as_uri())
    assert page.locator("td b").all_inner_texts() == ["RA3AAA", "RK3TWW", "UA3-122-1", "UA3TAA"]
    assert page.locator("a").count() == 0 and fits(page)


def test_the_digest_fits_the_screen(digest, page):
    page.set_content(digest)
    assert page.locator("a[href^=mailto]").first.is_visible() and fits(page)


def test_women_who_are_placed_apart_have_a_table_on_the_site_and_a_place_in_the_letter(club):
    club.take(log_letter(cabrillo(NAME="Иванова Анна Петровна")))
    club.take(log_letter(call="RA3BBB"))
    club.run("judge", "nrl-2011", "--final", "--anyway", "--out", club.folder / "out")
    club.run("publish", "nrl-2011")
    club.run("poll")
    assert "SOAB-MIX, women" in (club.folder / "out/site/index.html").read_text("utf-8")
    assert "1 место из 1 в таблице SOAB-MIX, женщины" in club.sent("ra3aaa@example.org")[-1].text
    assert "женщины" not in club.sent("ra3bbb@example.org")[-1].text
    assert club.results()["RA3AAA"]["places"] == {"SOAB-MIX": 1}
