"""An entrant who uses English meets no Russian titles or regions."""

import json
import re

import pytest

from robot.radio.atlas import load_atlas
from robot.rules.ranking import Group
from robot.runs.hashes import hash_of_rules, is_hash_of_rules, sha256
from robot.store.finals import CheckReport, with_translation
from tests.support.club import FIVE
from tests.support.pages import text_of
from tests.support.samples import cabrillo, log_letter, pdf_text, rules

RUSSIAN = re.compile("[А-я]")


@pytest.mark.parametrize("name", FIVE)
def test_every_shipped_title_has_an_english_one(name):
    contest = rules(name)
    titles = [rule.title_en for rule in (*contest.groups, *contest.awards.values())]
    titles += contest.table_titles_in("en").values()
    assert all(titles) and not any(map(RUSSIAN.search, titles))


def test_every_region_has_an_english_name():
    regions = load_atlas().regions_in_english()
    assert regions["Алматы"] == "Almaty" and regions["Казахстан"] == "Kazakhstan"
    assert not any(map(RUSSIAN.search, regions.values()))


def test_a_groups_english_title_is_no_part_of_the_hash_though_a_release_made_it_so():
    def with_group(**titles):
        return rules("nrl-2011").model_copy(update={"groups": (Group(name="A", **titles),)})

    atlas, titled = load_atlas(), with_group(title_en="All")
    assert hash_of_rules(titled, atlas) == hash_of_rules(with_group(), atlas)
    released = sha256([titled.model_dump_json(exclude_unset=True), atlas.fingerprint])
    assert is_hash_of_rules(released, titled, atlas)


def test_a_stored_diploma_is_russian_for_the_judges_and_english_for_its_entrant():
    russian, english = {"heading": "Диплом", "call": "UN7A"}, {"heading": "Diploma", "call": "UN7A"}
    report = CheckReport("UN7A", "", "", "", "", json.dumps([with_translation(russian, english)]))
    assert (report.russian_diplomas, report.entrants_diplomas) == ([russian], [english])


def test_an_entrant_from_abroad_gets_the_results_and_the_diploma_in_english(club, tmp_path):
    line = "QSO: 3540 CW 2011-12-02 1800 DL1AAA 599 001 UA3TAA 599 NN01"
    log = cabrillo("DL1AAA", [line], NAME="Hans Muster", ADDRESS="Berlin")
    club.take(log_letter(log, "DL1AAA", text="My log is attached."), "2011-12-05T10:00:00")
    assert "SOAB-MIX — Single operator, CW and SSB" in club.reply.text
    club.decide("count", "nrl-2011", "DL1AAA", 6)
    club.run("judge", "nrl-2011", "--final", "--anyway")
    club.run("publish", "nrl-2011")
    club.run("poll")
    assert "Medal and diploma: place 1" in club.reply.text
    (tmp_path / "diploma.pdf").write_bytes(club.reply.files["DL1AAA-diploma.pdf"])
    diploma = pdf_text(tmp_path / "diploma.pdf")
    assert "is awarded to" in diploma and not RUSSIAN.search(diploma)


def test_the_served_results_have_english_titles_and_regions_and_the_womens_table(club, pages):
    log = cabrillo("RA3AAA", 3, NAME="Образцова Анна Ильинична")
    club.take(log_letter(log), "2011-12-05T10:00:00")
    club.run("publish", "nrl-2011", "--preliminary")
    shown = text_of(pages.stranger.get("/nrl-2011/results?lang=en"))
    assert all(
        text in shown for text in ("Single operator, CW and SSB", "Moscow", "SOAB-MIX, women")
    )
