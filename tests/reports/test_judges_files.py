import openpyxl
import pypdf
import pytest

from tests.support.club import run
from tests.support.samples import DATA, NRL_WORKED, pdf_text, rules


@pytest.fixture
def folder(club, tmp_path):
    club.mail_in(DATA / "cases" / "druzhba-2009" / "worked")
    people = "Юнов Ян Ильич, 1995, КМС; Седов Олег Львович, 1950, тренер"
    club.decide("set", "druzhba-2009", "UA9CAA", "operators", people)
    club.decide("dismiss", "druzhba-2009", "UA9CAA", "eligibility")  # it sent another age
    club.run("judge", "druzhba-2009", "--final", "--out", tmp_path / "out")
    return tmp_path / "out" / "judges"


def rows_in(path):
    book = openpyxl.load_workbook(path)
    return [row for sheet in book for row in sheet.iter_rows(values_only=True)]


def test_the_protocol_has_people_decisions_choices_and_signature_lines(folder):
    rows = rows_in(folder / "protocol.xlsx")
    row = next(row for row in rows if row[1] == "UA9CAA")
    assert row[2:7] == (
        "Юнов Ян Ильич",
        "1995",
        "КМС",
        "Свердловская обл.",
        "Седов Олег Львович",
    )
    in_sheets = " ".join(str(cell) for row in rows for cell in row)
    for text in (in_sheets, " ".join(pdf_text(folder / "protocol.pdf").split())):
        for said in ("Юнов Ян Ильич", "по протесту", "Главный судья", "версия 1", "15.02.2010"):
            assert said in text
    assert all(why in in_sheets for why in rules("druzhba-2009").ours.values())


def test_each_award_has_its_postal_address_and_each_diploma_its_page(folder):
    awards = [row for row in rows_in(folder / "awards.xlsx") if row[0] == "Диплом СРР"]
    assert all("ул. Примерная" in row[5] for row in awards)
    assert "Седов Олег Львович (тренер)" in [row[3] for row in awards]
    assert len(pypdf.PdfReader(folder / "diplomas.pdf").pages) == len(awards)
    assert "Образец" not in pdf_text(folder / "diplomas.pdf")


def test_files_from_a_run_that_is_not_final_say_so(tmp_path):
    run("score", "nrl-2011", NRL_WORKED / "logs", "--out", tmp_path)
    assert "Предварительные итоги" in pdf_text(tmp_path / "judges" / "protocol.pdf")
    assert "Образец" in pdf_text(tmp_path / "judges" / "diplomas.pdf")
