import pytest

from robot.radio.atlas import load_atlas
from robot.radio.bands import parse_band
from robot.radio.calls import calls_in, file_stem
from robot.radio.locators import kilometres
from tests.support.samples import DATA, rows_of

USA = "United States of America"


def test_the_24_distances_of_the_iaru_handbook():
    rows = rows_of(DATA / "iaru-distances.csv")
    assert len(rows) == 24
    found = [kilometres(row["from"], row["to"], 111.2) + 1 for row in rows]
    assert found == [int(row["points"]) for row in rows]


def test_a_whole_number_of_kilometres_is_not_cut_short_by_rounding():
    assert kilometres("MO05AA", "MO06AG", 111.2) == 139  # 1.25° along a meridian


@pytest.mark.parametrize(
    ("band", "spellings"),
    [
        ("160m", ["1800", "1.8", "1,9", "160", "160M"]),
        ("80m", ["3500", "3532.5", "3.5", "3,5 МГц", "80M", "80 м"]),
        ("40m", ["7", "7080", "7.0", "40"]),
        ("10m", ["28", "28500", "10M"]),
        ("144MHz", ["144", "145 MHz", "144300", "2M"]),
        ("432MHz", ["430 MHz", "432MHz", "70cm"]),
        ("1296MHz", ["1,3 GHz", "1.3 GHz", "1.2G", "1296"]),
        ("10000MHz", ["10 GHz", "10G", "10368 MHz"]),
        ("222MHz", ["222", "1.25m"]),
        ("902MHz", ["902", "33cm"]),
        ("122000MHz", ["122G", "122 GHz", "123G"]),
        (None, ["", "ALL", "5000", "-7"]),
    ],
)
def test_a_band_is_known_by_any_of_its_spellings(band, spellings):
    assert [parse_band(text) for text in spellings] == [band] * len(spellings)


@pytest.mark.parametrize(
    ("call", "year", "place"),
    [
        ("UA3QAA", 2012, ("European Russia", "EU", "VR")),
        ("RA9AAA", 2015, ("Asiatic Russia", "AS", "CB")),
        ("UA2FAA", 2012, ("Kaliningrad", "EU", "KA")),
        ("UA3QAA/P", 2012, ("European Russia", "EU", "VR")),
        ("UA3QAA/9", 2012, ("Asiatic Russia", "AS", "")),
        ("DL/UA3QAA", 2012, ("Fed. Rep. of Germany", "EU", "")),
        ("IT9AAA", 2012, ("Italy", "EU", "")),
        ("TA1AA", 2012, ("Asiatic Turkey", "EU", "")),
        ("IG9AA", 2012, ("Italy", "AF", "")),
        ("VP2V/AA7V", 2012, ("British Virgin Islands", "NA", "")),
        ("VK9X/K1A", 2012, ("Christmas Island", "OC", "")),
        ("K1A/VK9X", 2012, ("Christmas Island", "OC", "")),
        ("KG4XX", 2012, ("Guantanamo Bay", "NA", "")),
        *((call, 2012, (USA, "NA", "")) for call in ("KG4X", "KG4XXX", "KL5NL/4", "KH2XX/6")),
        ("MM/DL1AA", 2012, ("Scotland", "EU", "")),
        ("UA3QAA/MM", 2012, ("", "", "")),
    ],
)
def test_where_a_call_is(call, year, place):
    found = load_atlas().qth(call, year)
    assert (found.country, found.continent, found.oblast) == place


def test_the_prefix_of_a_call():
    calls = "N8BJQ HG19XY PA/N8BJQ N8BJQ/KH9 N8BJQ/4 N8BJQ/P N8BJQ/MM RAEM 9A/DL1AA 3DA0AA F/K1AA/P"
    found = map(load_atlas().countries.wpx_prefix, calls.split())
    assert " ".join(found) == "N8 HG19 PA0 KH9 N4 N8 N8 RA0 9A0 3DA0 F0"


def test_blocks_that_were_allotted_anew_follow_the_contests_year():
    moved = [
        row for row in rows_of(DATA.parents[1] / "data" / "call-blocks.csv") if row["before_2010"]
    ]
    assert moved
    for row in moved:
        call = f"UA{row['block'][1:]}AA"
        found = [load_atlas().qth(call, year).oblast for year in (2009, 2010)]
        assert found == [row["before_2010"], row["oblast"]], call


def test_oblasts_of_different_countries_never_share_a_code():
    codes = [row["code"] for row in rows_of(DATA.parents[1] / "data" / "oblasts.csv")]
    assert len(codes) == len(set(codes))


def test_calls_are_found_in_any_case_and_alphabet():
    text = "Отчёт ua3qаа/р, RKØAXX и UA3-170-1 за 2012 год"
    assert calls_in(text) == ["UA3QAA/P", "RK0AXX", "UA3-170-1"]


def test_a_call_as_a_file_name_names_no_folder():
    assert file_stem("../UA3QAA/P") == "___UA3QAA_P"
