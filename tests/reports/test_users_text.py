"""A hostile name stays text in every output, and personal data stays off the site."""

import csv
import html

import openpyxl
import pytest

from robot.demo.letters import letter
from robot.mail.letter import read_parts
from robot.text import decode
from tests.support.club import ORGANIZER
from tests.support.samples import DATA, cabrillo, find_logs, log_letter, pdf_text, qso_lines

RAW = (DATA / "letters" / "hazards" / "09-markup-in-the-name.eml").read_bytes()
(LOG,) = find_logs("", decode(read_parts(RAW, 5).files[0].data))
HOSTILE = LOG.header["NAME"]
TYPST = '#panic["x"] *a* $b$ ] \\'


@pytest.fixture
def out(club, tmp_path):
    """The name stands as an addressee, as an entrant's name, in a subject and in a reason."""
    club.take(RAW)
    lines = [line[:-3] + "NN01" for line in qso_lines("RA3AAA", 10)]  # a multiplier, to win with
    address = TYPST + "'; drop table letters; --"
    club.take(log_letter(cabrillo(qsos=lines, NAME=HOSTILE, ADDRESS=address)))
    club.take(letter("a@example.org", f"RA3AAB {HOSTILE}", "", {f"{HOSTILE}.txt": b"no log"}))
    club.run("decide", "count", "nrl-2011", "RA3AAA", 6, "--judge", TYPST, "--reason", HOSTILE)
    club.run("judge", "nrl-2011", "--final", "--out", tmp_path / "out")
    return tmp_path / "out"


def test_in_letters(club, out):
    assert HOSTILE == "=1+1 <b>Образцов</b> {{ 7*7 }}"
    club.run("digest", "--send")
    assert f"Ф.И.О.: {HOSTILE}" in club.sent("ra3aaa@example.org")[0].text
    (digest,) = club.sent(ORGANIZER)
    assert HOSTILE in digest.text and html.escape(HOSTILE) in digest.body("html")
    assert club.entry("RA3AAA")["name"] == HOSTILE


def test_in_pages(out):
    pages = [path.read_text(encoding="utf-8") for path in (out / "site").glob("*.html")]
    assert sum(html.escape(HOSTILE) in page for page in pages) == 3
    assert not any("<b>Образцов" in page for page in pages)


def test_in_spreadsheets(out):
    for name in ("protocol.xlsx", "awards.xlsx"):
        sheets = openpyxl.load_workbook(out / "judges" / name)
        cells = [cell for sheet in sheets for row in sheet.iter_rows() for cell in row]
        assert HOSTILE in [cell.value for cell in cells]
        assert "f" not in {cell.data_type for cell in cells}
    with (out / "site" / "results.csv").open(encoding="utf-8-sig") as file:
        assert f"'{HOSTILE}" in [row["name"] for row in csv.DictReader(file)]


def test_in_pdfs(out):
    def shown(text, name):
        return "".join(text.split()) in "".join(pdf_text(out / "judges" / name).split())

    assert all(shown(HOSTILE, name) for name in ("protocol.pdf", "awards.pdf", "diplomas.pdf"))
    assert shown(TYPST, "protocol.pdf") and shown(TYPST, "awards.pdf")


@pytest.mark.parametrize("command", ["judge", "site"])
def test_the_site_shows_no_more_than_call_name_and_region(club, tmp_path, command):
    lines = [*qso_lines("RA3AAA", 3), "QSO: звоните +7 000 111-22-33"]
    header = {"NAME": "Юнов Ян 2003 г.р.", "EMAIL": "yan@example.org", "SOAPBOX": "школа № 57"}
    club.take(log_letter(cabrillo(qsos=lines, ADDRESS="ул. Тихая, д. 5", **header)))
    club.run(command, "nrl-2011", "--out", tmp_path / "out")
    site = "".join(p.read_text(encoding="utf-8") for p in (tmp_path / "out" / "site").iterdir())
    assert "Юнов Ян" in site and "Moscow" in site
    for private in ("2003", "@example.org", "111-22-33", "Тихая", "школа"):
        assert private not in site
