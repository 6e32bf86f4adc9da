import io

import openpyxl
import pytest

from tests.bench.year import play
from tests.support.club import BY_JUDGE
from tests.support.pages import fields_of, text_of
from tests.support.samples import pdf_text
from tests.support.series import moment, name_of, send_logs, write_rules

A, B, C, D = "RA3AAA", "RA3BBB", "RA3CCC", "RA3DDD"
SCORES = [
    {A: 200, B: 160, C: 100},
    {A: 150, B: 200, C: 200, D: 50},
    {A: 90, B: 120, C: 0, D: 60},
    {A: 400, C: 180, D: 100},
]
CLUBS = {A: "Эфир", B: "Волна", C: "«волна»", D: "Эфир"}


def import_all(club, tmp_path):
    for week, scores in enumerate(SCORES):
        rows = "".join(f"SO,{call},{score},{CLUBS[call]}\n" for call, score in scores.items())
        (tmp_path / "r.csv").write_text(f"table,call,score,club\n{rows}", encoding="utf-8")
        club.run("import-results", name_of(week), tmp_path / "r.csv")


@pytest.mark.parametrize(
    ("rules", "table"),
    [
        ({"best": 3}, [(1, A, 750), (2, B, 480), (2, C, 480), (4, D, 210)]),
        ({}, [(1, A, 840), (2, B, 480), (2, C, 480), (4, D, 210)]),
        ({"points": "share", "best": 3}, [(1, B, 2800), (2, A, 2750), (3, C, 1950), (4, D, 1000)]),
        ({"points": "place", "best": 3}, [(1, A, 2667), (1, B, 2667), (3, C, 2000), (4, D, 917)]),
        ({"points": "rounds", "min_rounds": 4}, [(1, A, 4), (1, C, 4), (None, B, 3), (None, D, 3)]),
        ({"points": [10, 6]}, [(1, A, 26), (1, B, 26), (3, C, 16), (4, D, 0)]),
    ],
)
def test_the_worked_seasons(club, tmp_path, rules, table):
    write_rules(club, rules)
    import_all(club, tmp_path)
    season = club.json("season", "cup")
    assert [(row["place"], row["call"], row["total"]) for row in season["tables"]["SO"]] == table
    if rules.get("points") == "place":
        assert [(row["name"], row["total"]) for row in season["clubs"]] == [
            ("«волна»", 4667),
            ("Эфир", 4083),
        ]


def test_its_page_its_papers_a_stations_page_and_the_records(pages, club, tmp_path):
    write_rules(club, {"best": 3})
    assert "provisional" in text_of(pages.stranger.get("/cup/"))
    import_all(club, tmp_path)
    assert "1 RA3AAA 750 200 150 (90) 400" in (shown := text_of(pages.stranger.get("/cup/")))
    assert (
        "are final" in shown
        and "(90)" in club.run("season", "cup", "--out", tmp_path / "out").stdout
    )
    assert "(90)" in (tmp_path / "out/site/index.html").read_text(encoding="utf-8")
    assert (
        "Образец" not in (diplomas := pdf_text(tmp_path / "out/judges/diplomas.pdf"))
        and A in diplomas
    )
    assert "27.01.2027 SO 3 of 3 100" in text_of(pages.stranger.get(f"/station?q={D}"))
    assert "RA3AAA Минитест, 27.01.2027 400" in text_of(
        pages.stranger.get(f"/{name_of(0)}/records")
    )
    judge = pages.judge()
    assert judge.get("/desk/seasons/cup?file=protocol.pdf").data.startswith(b"%PDF")
    for path in (
        "/desk/",
        f"/desk/{name_of(0)}/results",
        f"/{name_of(0)}/results",
        "/desk/seasons/cup",
    ):
        assert judge.get(path).status_code == 200
    for command in (
        ("publish", name_of(0)),
        ("finals", name_of(0), "--out", tmp_path / "v1"),
        ("judge", name_of(0)),
    ):
        club.run(*command)


def test_results_letters_give_the_standing_and_the_diploma_goes_once_at_the_end(pages, club):
    write_rules(club, {"last_day": moment(1).date()}, automatic=True)
    for week, calls in enumerate([[A, B, C], [A, B]]):
        send_logs(pages, week, calls)
    for days in (3, 9, 9):
        pages.now = moment(1, days)
        pages.poll()
    *_, first, second, diploma = [
        it for it in club.sent("ra3aaa@example.org") if "Предв" not in it.subject
    ]
    assert "сейчас 1 место, сумма 2" in first.text and ": 1 место, сумма 3" in second.text
    club.run("publish", name_of(1))
    assert diploma.subject.startswith("Диплом") and diploma.files and club.outbox()[0] == 0


def as_excel(rows):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize(
    "sheet",
    [
        "Итоги\nГруппа;Позывной;Имя;Итог\nSO;rа3aaa;Образцов;1\xa0200,00\n;;;\n".encode("cp1251"),
        "table\tcall\tname\tscore\nSO\tRA3AAA\tОбразцов Пётр\t1200\n".encode("utf-16"),
        as_excel([["Score", "Call", "Name", "Table"], [1200.0, A, "Образцов Пётр", "SO"]]),
    ],
    ids=["russian-csv", "unicode-text", "xlsx"],
)
def test_a_sheet_as_excel_saves_it_is_imported_once_and_can_be_erased(pages, club, tmp_path, sheet):
    write_rules(club, {})
    (tmp_path / "r").write_bytes(sheet)
    said = [club.run("import-results", name_of(0), tmp_path / "r").stdout for _ in range(2)]
    assert "already" in said[1] and club.json("season", "cup")["tables"]["SO"][0]["total"] == 1200
    assert "Образцов" in pages.stranger.get("/cup/").text
    club.run("erase", A, *BY_JUDGE)
    assert "Образцов" not in pages.stranger.get("/cup/").text


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("call,score\nRA3AAA,1", "no row has the headings"),
        ("table,call,score\nSO,RA3AAA,1.200", "row 2"),
        ("table,call,score\nSO,RA3AAA,", "row 2"),
        ("table,call,score\nSO,Итого,5", "is not a call"),
        ("table,call,score\nSO,RA3AAA,5\nSO,ra3aaa,6", "twice"),
    ],
)
def test_a_bad_sheet_records_nothing(club, tmp_path, text, said):
    write_rules(club, {})
    (tmp_path / "r.csv").write_text(text, encoding="utf-8")
    assert said in club.run("import-results", name_of(0), tmp_path / "r.csv", status=1).stderr
    assert club.json("season", "cup")["tables"] == {}


def test_a_season_is_made_edited_and_removed_on_the_desk(pages, club):
    write_rules(club)
    judge = pages.judge()
    typed = {"title": "Сезон", "of": "mini", "points": "list", "list": "10, 6", "best": "8"}
    pages.submit(judge, judge.get("/desk/settings/season"), action="save", **typed)
    form = judge.get("/desk/settings/season?name=season-1")
    assert all(fields_of(form)[key] == [value] for key, value in typed.items())
    sheet = (io.BytesIO(b"table;call;score\nSO;RA3AAA;5"), "r.csv")
    pages.submit(judge, judge.get(f"/desk/{name_of(0)}/import"), file=sheet)
    pages.submit(judge, form, action="save", points="score", best="", diplomas="")
    assert club.json("season", "season-1")["tables"]["SO"][0]["total"] == 5
    pages.submit(judge, judge.get("/desk/settings/season?name=season-1"), action="remove")
    assert "no season" in club.run("season", "season-1", status=2).stderr


@pytest.mark.slow
def test_a_short_year_needs_nobody_and_sends_nothing_twice(club):
    assert len(play(club, weeks=6, stations=3)) == 6


def test_a_table_is_known_however_it_is_spelt_and_a_row_without_a_place_is_named(club, tmp_path):
    write_rules(club, {})
    (tmp_path / "r.csv").write_text("table,place,call,score\nOverall,1,RA3AAA,5\noverall,,RA3BBB,4")
    assert "no season: RA3BBB" in club.run("import-results", name_of(0), tmp_path / "r.csv").stdout
    assert list(club.json("season", "cup")["tables"]) == ["OVERALL"]
