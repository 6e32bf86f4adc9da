import pytest

from robot.logs.operators import read_operators
from robot.logs.people import Person
from robot.logs.reader import read_qsos
from tests.support.club import run_json
from tests.support.samples import cabrillo, judged, log_of, rules

CLEAN = {
    "nrl-2011": "QSO: 3550 CW 2011-12-02 1805 UA3TAA 599 NN01 RA3AAA 599 007",
    "druzhba-2009": "QSO: 7080 PH 2009-11-07 0805 UA3TAA 15 088 RA3AAA 12 1023",
    "voronezh-2012": "QSO: 14025 PH 2012-07-21 0805 UA3QAA 59 29 R31A 59 ABC",
}


def read(line, contest):
    (qso,) = read_qsos(log_of(cabrillo(qsos=[line])), rules(contest).layout)
    return qso


def meaning(line, contest):
    qso = read(line, contest)
    return qso.minute, qso.band, qso.mode, qso.call, qso.sent, qso.received, qso.verdict


@pytest.mark.parametrize(
    ("contest", "clean", "spellings"),
    [
        ("nrl-2011", "3550", ["3500", "3.5", "3,5", "80M", "3550.25"]),
        ("nrl-2011", "2011-12-02", ["02.12.2011", "2.12.11", "2011/12/02", "20111202"]),
        ("nrl-2011", "1805", ["18:05", "18.05", "18:05:30", "1805z"]),
        ("nrl-2011", "599 NN01", ["599NN01", "599 NN-01", "599 NN1", "5NN nn01", "599 NN 01"]),
        ("nrl-2011", "599 007", ["599007", "599 7", "599-007", "599 007 1"]),
        ("nrl-2011", "QSO: ", ["QSO:", "qso : ", "QSO "]),
        ("druzhba-2009", "15 088", ["15088", "15 88", "15/088", "59 15 088", "59 15088"]),
        ("druzhba-2009", "12 1023", ["121023"]),
        ("druzhba-2009", "PH", ["SSB", "ssb", "LSB", "FM"]),
        ("voronezh-2012", "59 29", ["5929", "59 029"]),
        ("voronezh-2012", "59 ABC", ["59ABC", "59 АВС"]),
    ],
)
def test_each_spelling_reads_as_the_clean_line(contest, clean, spellings):
    for spelling in spellings:
        line = CLEAN[contest].replace(clean, spelling)
        assert meaning(line, contest) == meaning(CLEAN[contest], contest), line


@pytest.mark.parametrize(
    ("clean", "broken", "cause"),
    [
        ("3550", "low", "frequency"),
        ("CW", "??", "mode"),
        ("2011-12-02", "2011-13-02", "date"),
        ("2011-12-02", "02/12/2011", "ambiguous-date"),
        ("1805", "1865", "time"),
        ("UA3TAA ", "", "own-call"),
        ("599 NN01", "599", "sent"),
        ("599 007", "599", "received"),
        (" RA3AAA 599 007", "", "call"),
        (" UA3TAA 599 NN01 RA3AAA 599 007", "", "short"),
    ],
)
def test_a_line_that_cannot_be_read_names_the_cause(clean, broken, cause):
    qso = read(CLEAN["nrl-2011"].replace(clean, broken), "nrl-2011")
    assert (qso.verdict, qso.cause, qso.line) == ("unreadable", cause, 6)


@pytest.mark.parametrize(
    ("call", "category", "group"),
    [
        ("UA3LAA", "SINGLE-OP ALL LOW CW", "A-CW"),
        ("UA3LAA", "MULTI-ONE ALL HIGH", "E"),
        ("UA3LAA", "SINGLE-OP 160M LOW", "G"),
        ("UA3LAA", "А-SSB", "A-SSB"),
        ("RA3AAA", "Е", "E"),
        ("RA3AAA", "A-CW", "B"),
        ("RA3AAA", "SWL", "F"),
    ],
)
def test_cabrillo_2_states_the_group_in_one_line(call, category, group):
    text = cabrillo(call, 3, "smolensk-2010", CATEGORY_OPERATOR=None, CATEGORY=category)
    assert judged("smolensk-2010", text).stations[0].group.name == group


@pytest.mark.parametrize(
    ("line", "rank", "licence", "coach"),
    [
        ("Юнов, Ян, Ильич, 1995, КМС, UA8AB, 2", "КМС", "2", False),
        ("Юнов, Ян, Ильич, 1995, 2, UA8AB, KMC", "КМС", "2", False),
        ("Юнов Ян Ильич, 1995 г.р., 1 юн., UA8AB, 4", "1 юн.", "4", False),
        ("Юнов, Ян, Ильич, 1995, б/р, UA8AB, 3", "б/р", "3", False),
        ("Юнов, Ян, Ильич, 1995, 1, UA8AB, МСМК, тренер", "МСМК", "1", True),
    ],
)
def test_ermaks_rank_and_licence_are_told_apart_by_content(line, rank, licence, coach):
    assert read_operators(line) == [Person("Юнов Ян Ильич", 1995, rank, "UA8AB", licence, coach)]


@pytest.mark.parametrize(("contest", "rank"), [("voronezh-2012", "1"), ("druzhba-2009", "3")])
def test_where_both_are_digits_the_contests_order_decides(contest, rank):
    text = cabrillo(contest=contest, OPERATORS="Юнов, Ян, Ильич, 1995, 1, UA8AB, 3")
    assert judged(contest, text).stations[0].entry.operators[0].rank == rank


def test_plain_cabrillo_lists_calls_as_operators():
    assert [it.call for it in read_operators("ua3qaa, UA3QAB @RK3QWA")] == ["UA3QAA", "UA3QAB"]


JUNIOR = "Юнов, Ян, Ильич, 1993, 1, {}, 2"
TEAM = "\n".join(map(JUNIOR.format, ["UA8AB", "UA8AC", "UA8AD"]))
COACH = "Седов, Олег, Львович, 1964, 1, UA8ZZ, MC, Тренер"


@pytest.mark.parametrize(
    ("call", "header", "group", "operators", "coaches"),
    [
        ("UA8AB", {"OPERATORS": JUNIOR.format("UA8AB")}, "SO", 1, 0),
        ("UA8WWW", {"CATEGORY_OPERATOR": "MULTI-OP", "OPERATORS": f"{TEAM}\n{COACH}"}, "MO", 3, 1),
        (
            "UA8-123",
            {
                "CATEGORY_TRANSMITTER": "SWL",
                "OPERATORS": f"Юнов, Ян, Ильич, 1993, 1, UA8-123,\n{COACH}",
            },
            "SWL",
            1,
            1,
        ),
    ],
)
def test_ermak_logs_laid_out_as_druzhba_asks(tmp_path, call, header, group, operators, coaches):
    own = "UA8AB" if group == "SWL" else call
    line = f"QSO: 14150 PH 2009-11-07 0900 {own} 16 001 RK3WWW 13 1001"
    usual = {"CATEGORY_OVERLAY": "JR", "LOCATION": "AB01", "NAME": "Юнов Я И", "SOAPBOX": "73"}
    text = cabrillo(call, [line], **usual | header).replace("\n", "  \r\n")
    (tmp_path / "log.cbr").write_bytes(text.encode("cp1251"))

    (found,) = run_json("check", tmp_path)["logs"]
    assert [found[key] for key in ("call", "contest", "group", "name", "qsos", "problems")] == [
        *(call, "druzhba-2009", group, "Юнов Ян Ильич", 1, [])
    ]
    (station,) = judged("druzhba-2009", text).stations
    assert [(it.name, it.born) for it in station.entry.operators] == [
        ("Юнов Ян Ильич", 1993)
    ] * operators
    assert [(it.name, it.rank) for it in station.entry.coaches] == [
        ("Седов Олег Львович", "МС")
    ] * coaches
    assert station.category.listener == (group == "SWL") and station.places == {group: 1}
