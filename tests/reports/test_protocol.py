"""A protocol that can be handed in."""

import openpyxl
import pypdf

from tests.support.samples import cabrillo, log_letter, pdf_text

OURS = """
[nrl-2011]
extends = "nrl-2011"
cross_check.no_log = "credited"
multipliers = []
lottery.cutoff = 2011-12-10T00:00:00Z
"""
PANEL = """
protocol.judges = [
  { post = "Главный судья", name = "Судьин Ю. П.", category = "1К" },
  { post = "Судья", name = "Проверкин А. А.", signs = false },
]
protocol.norms = [
  { rank = "КМС", place = 1, min_entries = 8 },
  { rank = "1", percent_of_winner = 90 },
  { rank = "2", qsos = 8, sex = "female" },
]
"""
ENTRANTS = {
    "RA3AAA": (10, "Образцов Пётр Ильич"),
    "RA3AAB": (8, "Образцова Анна Ильинична"),
    "RA9CAA": (8, "Седов Олег Львович"),
    "RA3AAD": (12, "Юнов Ян Ильич"),
}


def handed_in(club, out, rules):
    """The judges are named only after the final run, which stays final."""
    (club.folder / "rules.toml").write_text(OURS, encoding="utf-8")
    club.configure(rules="rules.toml")
    for call, (qsos, name) in ENTRANTS.items():
        club.take(log_letter(cabrillo(call, qsos, NAME=name, CLUB="Волна"), call))
    club.decide("disqualify", "nrl-2011", "RA3AAD")
    club.run("judge", "nrl-2011", "--final")
    for seed in ("417", "<b>418", "417"):
        club.run("lottery", "nrl-2011", "--seed", seed)
    (club.folder / "rules.toml").write_text(OURS + rules, encoding="utf-8")
    club.run("judge", "nrl-2011", "--out", out)
    book = openpyxl.load_workbook(out / "judges" / "protocol.xlsx")
    return {sheet.title: list(sheet.iter_rows(values_only=True)) for sheet in book}


def test_it_has_the_heading_counts_women_ranks_draws_and_judges(club, tmp_path):
    sheets = handed_in(club, tmp_path, PANEL)
    rows = [(row[0], row[1], row[7], row[-1]) for row in sheets["Итоги"] if row[1] in ENTRANTS]
    assert rows == [
        *((1, "RA3AAA", "Волна", "1"), (2, "RA3AAB", "Волна", "2"), (2, "RA9CAA", "Волна", None)),
        *((1, "RA3AAA", "Волна", "1"), (2, "RA9CAA", "Волна", None)),
        (1, "RA3AAB", "Волна", "2"),
    ]
    assert [row[0] for row in sheets["Дисквалификации"] if row[3]] == ["Позывной", "RA3AAD"]
    assert [row[2] for row in sheets["Розыгрыш"] if row[2]] == ["Ключ", "417", "<b>418"]
    assert "&lt;b&gt;418" in (tmp_path / "site" / "index.html").read_text(encoding="utf-8")

    pages = pypdf.PdfReader(tmp_path / "judges" / "protocol.pdf").pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    signed, technical = text.split("/ Судьин Ю. П. /")
    for said in ("версия 1", "1450061811Я", "3 спортсмена, 2 региона России", "женщины", "1К"):
        assert said in signed
    assert "Как понято положение" in technical and "cross_check" not in text
    assert "/ Проверкин" not in text


def test_each_athlete_who_met_a_norm_has_an_extract_and_a_diploma_has_its_degree(club, tmp_path):
    handed_in(club, tmp_path, PANEL)
    first, second = pypdf.PdfReader(tmp_path / "judges" / "extracts.pdf").pages
    assert "Образцов Пётр" in first.extract_text() and "Образцова" not in first.extract_text()
    assert "Выполнен разряд 2" in " ".join(second.extract_text().split())
    diplomas = " ".join(pdf_text(tmp_path / "judges" / "diplomas.pdf").split())
    assert "II степени" in diplomas and "в группе «Один оператор, CW и SSB»" in diplomas
    assert "SOAB" not in diplomas


def test_without_norms_nobody_achieves_a_rank(club, tmp_path):
    sheets = handed_in(club, tmp_path, "")
    assert {row[-1] for row in sheets["Итоги"] if row[1] in ENTRANTS} == {None}
    assert not (tmp_path / "judges" / "extracts.pdf").exists()


def test_a_norm_for_women_is_measured_among_women(club, tmp_path):
    norm = '{ rank = "1", place = 1, percent_of_winner = 100, sex = "female" }'
    sheets = handed_in(club, tmp_path, f"protocol.norms = [{norm}]")
    assert {row[1] for row in sheets["Итоги"] if row[-1] == "1"} == {"RA3AAB"}
    extract = " ".join(pdf_text(tmp_path / "judges" / "extracts.pdf").split())
    assert "женщины" in extract and "1 станция" in extract and "Место 1" in extract


def test_the_disqualified_are_not_among_the_check_logs_on_the_site_or_in_the_run(club, tmp_path):
    handed_in(club, tmp_path, "")
    page = (tmp_path / "site" / "index.html").read_text(encoding="utf-8")
    for text in (page, club.run("judge", "nrl-2011", lang="ru").stdout):
        assert "RA3AAD" in text.split("Дисквалифицированы")[-1] and "Вне зачёта" not in text
